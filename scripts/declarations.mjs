import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { root } from "./sources.mjs";

const RELATIVE_IMPORT = /(?:from |import\()"(\.[^"]*\.ts)"/g;

/** Writes the type declarations of `entries` and of the files that those mention, and no others. */
export function writeDeclarations(entries, folder) {
  const all = mkdtempSync(join(tmpdir(), "eff-types-"));
  try {
    const flags = [
      "--noEmit",
      "false",
      "--noCheck",
      "--declaration",
      "--emitDeclarationOnly",
      "--rootDir",
      root,
      "--outDir",
      all,
    ];
    execFileSync(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), ...flags], {
      cwd: root,
      stdio: "inherit",
    });
    const reached = new Set(entries);
    for (const source of reached) {
      const path = source.replace(/\.ts$/, ".d.ts");
      cpSync(join(all, path), join(folder, path));
      for (const [, specifier] of readFileSync(join(all, path), "utf8").matchAll(RELATIVE_IMPORT)) {
        reached.add(posix.join(source, "..", specifier));
      }
    }
  } finally {
    rmSync(all, { recursive: true, force: true });
  }
}
