import { accessSync, chmodSync, constants, readFileSync, realpathSync, rmSync, statSync } from "node:fs";
import { relative } from "node:path";
import { buffer } from "node:stream/consumers";
import { toDiagnostic } from "../diagnostics/diagnostic.ts";
import { createLocator } from "../diagnostics/locator.ts";
import { reasonOf, UsageError } from "../driver/errors.ts";
import { format } from "../editor/format/format.ts";
import { renameOnto, writeTemporary } from "../host/atomic.ts";
import { decode, encodingOf } from "../syntax/decode.ts";
import { sourceFiles } from "./flags.ts";
import { report } from "./report.ts";

/** In the encoding that it came in. Null once a problem has been reported. */
function formatBytes(bytes: Buffer, name: string): Buffer | null {
  const { text, problem } = decode(bytes);
  if (problem) {
    report([toDiagnostic(problem, createLocator(name, text).location)]);
    return null;
  }
  const encoding = encodingOf(bytes);
  const result = format(new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes), name);
  if (!result.ok) {
    report(result.diagnostics);
    return null;
  }
  const encoded = Buffer.from(result.text, encoding === "utf-8" ? "utf8" : "utf16le");
  return encoding === "utf-16be" ? encoded.swap16() : encoded;
}

/** All or nothing, through a symbolic link, and with the permissions that the file had. */
function replaceFile(path: string, content: Buffer): void {
  const real = realpathSync(path);
  accessSync(real, constants.W_OK);
  const temporary = writeTemporary(real, content, 0o600);
  try {
    chmodSync(temporary, statSync(real).mode);
    renameOnto(temporary, real);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Gives the exit status for one file. */
function formatSource(name: string, before: Buffer, check: boolean, save: (after: Buffer) => void): number {
  const after = formatBytes(before, name);
  if (!after) return 1;
  if (!check) save(after);
  else if (!after.equals(before)) {
    console.log(name);
    return 1;
  }
  return 0;
}

function formatFile(path: string, check: boolean): number {
  const name = relative(process.cwd(), path).replaceAll("\\", "/");
  try {
    if (!statSync(path).isFile()) throw new UsageError("it is not a regular file");
    const before = readFileSync(path);
    return formatSource(name, before, check, (after) => {
      if (!after.equals(before)) replaceFile(path, after);
    });
  } catch (error) {
    console.error(`effc: ${name} cannot be formatted: ${reasonOf(error)}.`);
    return 2;
  }
}

export async function fmtCommand(
  given: readonly string[],
  { check = false }: { readonly check?: boolean },
): Promise<number> {
  const paths = given.filter((path) => path !== "-");
  let status = 0;
  for (const path of paths.length > 0 ? sourceFiles(paths) : []) status = Math.max(status, formatFile(path, check));
  if (paths.length === given.length) return status;
  const input = await buffer(process.stdin);
  return Math.max(
    status,
    formatSource("<stdin>", input, check, (after) => process.stdout.write(after)),
  );
}
