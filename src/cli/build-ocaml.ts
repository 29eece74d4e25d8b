import { readFileSync } from "node:fs";
import { emitOcaml } from "../driver/emit-ocaml.ts";
import { outputNames } from "../driver/output-names.ts";
import type { Program } from "../driver/program.ts";
import { executableTarget } from "../emit/ocaml/index.ts";
import { builtPath, duneBuild } from "../host/dune.ts";
import { type BinaryFile, type Written, writeOutputs } from "../host/output.ts";
import type { Destination, Prepared } from "./build.ts";

export function prepareOcaml(program: Program, { folder, owner, executable }: Destination): Prepared {
  const nameOf = outputNames(program.entries, []);
  const executables = executable ? program.entries.map((entry) => ({ name: nameOf(entry), entry })) : [];
  const { ok, diagnostics, files } = emitOcaml(program, { executables });

  async function buildExecutables(signal?: AbortSignal): Promise<BinaryFile[]> {
    const names = executables.map(({ name }) => name);
    if (names.length > 0) await duneBuild(folder, { targets: names.map(executableTarget), profile: "release", signal });
    return names.map((name) => ({
      path: `${name}.exe`,
      program: readFileSync(builtPath(folder, executableTarget(name))),
    }));
  }

  async function write(signal?: AbortSignal): Promise<Written> {
    const sources = writeOutputs(folder, files, { owner });
    // They have an owner of their own, so that the last good ones stay when dune fails.
    const programs = writeOutputs(folder, await buildExecutables(signal), { owner: `${owner} executables` });
    return {
      written: [...sources.written, ...programs.written],
      unchanged: [...sources.unchanged, ...programs.unchanged],
      removed: [...sources.removed, ...programs.removed],
    };
  }

  return { ok, diagnostics, write };
}
