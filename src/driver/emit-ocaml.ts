import { duneProject, type Executable, linkModules, type OcamlModule, ocamlPrinter } from "../emit/ocaml/index.ts";
import { OCAML_PREFIX } from "../options.ts";
import { UsageError } from "./errors.ts";
import { declarationsOnly, type Emitted, type LinkOptions, link, type Outcome } from "./link.ts";
import type { Program } from "./program.ts";

export const OCAML_BACKEND = { target: "ocaml", printer: ocamlPrinter } as const;

export interface OcamlOptions extends Pick<LinkOptions, "exports"> {
  readonly executables?: readonly Executable[];
  readonly prefix?: string | undefined;
  /** Dune libraries for externals, each of the form `OCAML_LIBRARY`. */
  readonly libraries?: readonly string[] | undefined;
}

/** One OCaml module for each file, after those for the types and operations of the library. */
export function emitOcamlModules(
  program: Program,
  options: OcamlOptions = {},
): Outcome & { readonly modules: readonly OcamlModule[] } {
  const libraries = program.libraries
    .filter(({ parameters, types, operations }) => parameters.length === 0 && types.length + operations.length > 0)
    .map(declarationsOnly);
  // A program that is built without exports is about to be run.
  const alone = options.exports === false ? program.entries : [];
  const { output, ...outcome } = link(program, OCAML_BACKEND, { ...options, alone }, (linked) =>
    linkModules([...libraries, ...linked.modules], linked.environment),
  );
  return { ...outcome, modules: output ?? [] };
}

/** A whole dune project, runtime included. */
export function emitOcaml(
  program: Program,
  options: OcamlOptions = {},
): Emitted & { readonly modules: readonly OcamlModule[] } {
  const { modules, ...outcome } = emitOcamlModules(program, options);
  const { prefix = OCAML_PREFIX.default } = options;
  const libraries = [`${prefix}_modules`, `${prefix}_runtime`];
  const namesake = modules.find(({ name }) => libraries.includes(name.toLowerCase()));
  if (namesake) {
    throw new UsageError(
      `The module of ${namesake.id} would hide the library ${namesake.name}. Rename the file, or choose another prefix.`,
    );
  }
  return { ...outcome, modules, files: outcome.ok ? duneProject(modules, options) : [] };
}
