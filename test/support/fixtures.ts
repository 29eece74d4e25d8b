// A fixture is NAME.eff, with its transcript in NAME.out, and perhaps its input in NAME.in and its standard error in
// NAME.err. Without NAME.out, its first comment says how it must fail. Subfolders hold files for `#use`.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { filesUnder } from "./folders.ts";
import type { Source } from "./programs.ts";

export interface Fixture {
  /** Such as "agreed/values". */
  readonly name: string;
  readonly file: string;
  readonly source: Source;
  readonly input: string;
  readonly stdout: string;
  readonly stderr: string;
  /** What follows `line` or `says` in the first comment. */
  readonly failure: string;
}

export function fixturesIn(group: string): Fixture[] {
  const folder = join(import.meta.dirname, "../../fixtures", group);
  const read = (path: string): string =>
    existsSync(join(folder, path)) ? readFileSync(join(folder, path), "utf8") : "";
  const files = filesUnder(folder).filter((path) => path.endsWith(".eff"));
  const used = Object.fromEntries(files.filter((path) => path.includes("/")).map((path) => [path, read(path)]));
  return files
    .filter((file) => !(file in used))
    .map((file) => {
      const stem = file.slice(0, -".eff".length);
      return {
        name: `${group}/${stem}`,
        file,
        source: { [file]: read(file), ...used },
        input: read(`${stem}.in`),
        stdout: read(`${stem}.out`),
        stderr: read(`${stem}.err`),
        failure: read(file).match(/^\(\* (?:line|says) (.*?) \*\)/)?.[1] ?? "",
      };
    });
}
