import { emitOcaml } from "../driver/emit-ocaml.ts";
import { outputNames } from "../driver/output-names.ts";
import type { Program } from "../driver/program.ts";
import { executableTarget } from "../emit/ocaml/index.ts";
import { buildExecutables } from "../host/dune.ts";
import { type BinaryFile, type Written, writeOutputs } from "../host/output.ts";
import { nth } from "../invariant.ts";
import type { Destination, Prepared } from "./build.ts";

export function prepareOcaml(
  program: Program,
  { folder, owner, executable, prefix, libraries }: Destination,
): Prepared {
  const nameOf = outputNames(program.entries, []);
  const executables = executable ? program.entries.map((entry) => ({ name: nameOf(entry), entry })) : [];
  const { ok, diagnostics, files } = emitOcaml(program, { executables, prefix, libraries });

  async function binaries(signal?: AbortSignal): Promise<BinaryFile[]> {
    const names = executables.map(({ name }) => name);
    const programs = names.length > 0 ? await buildExecutables(folder, names.map(executableTarget), { signal }) : [];
    return names.map((name, index) => ({ path: `${name}.exe`, program: nth(programs, index) }));
  }

  async function write(signal?: AbortSignal): Promise<Written> {
    const sources = writeOutputs(folder, files, { owner });
    // They have an owner of their own, so that the last good ones stay when dune fails.
    const programs = writeOutputs(folder, await binaries(signal), { owner: `${owner} executables` });
    return {
      written: [...sources.written, ...programs.written],
      unchanged: [...sources.unchanged, ...programs.unchanged],
      removed: [...sources.removed, ...programs.removed],
    };
  }

  return { ok, diagnostics, write };
}
