import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";

export const root = resolve(import.meta.dirname, "..");

function filesUnder(path) {
  if (!existsSync(join(root, path))) return [];
  if (!statSync(join(root, path)).isDirectory()) return [path];
  const names = readdirSync(join(root, path)).filter((name) => name !== "_build");
  return names.sort().flatMap((name) => filesUnder(`${path}/${name}`));
}

/** A hash of everything that the package is made from. The cache drops what another build wrote. */
export function buildId() {
  const hash = createHash("sha256");
  for (const path of ["src", "plugin", "runtime-js", "runtime-ocaml", "scripts", "package.json"].flatMap(filesUnder)) {
    const content = readFileSync(join(root, path));
    hash.update(`${path}\0${content.length}\0`).update(content);
  }
  return hash.digest("hex");
}
