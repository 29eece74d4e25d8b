// The package's root: the compiler as one function.
import type { Diagnostic } from "./diagnostics/diagnostic.ts";
import { createCompiler } from "./driver/compiler.ts";
import { emitJs } from "./driver/emit-js.ts";
import { emitOcaml } from "./driver/emit-ocaml.ts";
import { memoryHost, normalizeId } from "./driver/host.ts";
import type { OutputFile } from "./driver/link.ts";
import { type DefinitionScheme, schemesOf } from "./driver/schemes.ts";
import type { JsSourceMap } from "./emit/js/index.ts";
import { SIMPLIFY_LEVELS, type SimplifyLevel, type Target } from "./options.ts";

export type { DefinitionScheme, Diagnostic, OutputFile };

export interface CompileOptions {
  /** Names the source in diagnostics and maps. `#use` paths start from its folder. Default: "main.eff". */
  readonly filename?: string;
  /** The files that `#use` can reach, by paths from the same folder as `filename`. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** Default: "js". */
  readonly target?: Target;
  /** Default: "all". */
  readonly simplify?: SimplifyLevel;
  /** Default: true. */
  readonly optimize?: boolean;
  /** Default: true. */
  readonly stdlib?: boolean;
}

export interface CompileResult {
  /** No diagnostic is an error. */
  readonly ok: boolean;
  /** The source's ES module or OCaml module. Null unless `ok`. */
  readonly code: string | null;
  /** JavaScript only. */
  readonly map: JsSourceMap | null;
  /** JavaScript only: the module's TypeScript declarations. */
  readonly declarations: string | null;
  /** A whole output folder: an ES module, map and declarations for each file, or a dune project. */
  readonly files: readonly OutputFile[];
  /** The source's top-level values, in order. */
  readonly schemes: readonly DefinitionScheme[];
  readonly diagnostics: readonly Diagnostic[];
}

function checkCall(source: unknown, { target = "js", simplify = "all" }: CompileOptions): void {
  if (typeof source !== "string" && !(source instanceof Uint8Array)) {
    throw new TypeError("compile: the source must be a string or a Uint8Array.");
  }
  if (target !== "js" && target !== "ocaml") throw new TypeError('compile: `target` must be "js" or "ocaml".');
  if (!SIMPLIFY_LEVELS.includes(simplify)) {
    throw new TypeError(`compile: \`simplify\` must be one of ${SIMPLIFY_LEVELS.join(", ")}.`);
  }
}

/** Reads and writes nothing, and never runs the program. An error in the program is a diagnostic, never thrown. */
export function compile(source: string | Uint8Array, options: CompileOptions = {}): CompileResult {
  checkCall(source, options);
  const { filename = "main.eff", target = "js", simplify, optimize, stdlib } = options;
  const id = normalizeId(filename);
  const host = memoryHost({ ...options.files, [id]: source });
  const program = createCompiler({ host, settings: { simplify, optimize, stdlib } }).check([id]);
  const common = { code: null, map: null, declarations: null, schemes: schemesOf(program, id) };
  if (target === "js") {
    const { modules, ...emitted } = emitJs(program, { packageRuntime: true });
    return { ...common, ...emitted, ...modules[0] };
  }
  const { modules, ...emitted } = emitOcaml(program);
  return { ...common, ...emitted, code: modules.at(-1)?.text ?? null };
}
