// The functions that ship with the package. Each is `run` in NAME.eff, with NAME.ml and NAME.mjs beside it.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { UsageError } from "../driver/errors.ts";

export type Group = "paper" | "community" | "everyday" | "library" | "apps" | "cliffs";
export type Size = "small" | "quick" | "full" | "large";

/** `stored` programs keep continuations in data, and `pure` ones are polymorphic code with no effects. */
export type Style = "handlers" | "stored" | "pure";

interface Trial {
  readonly input: number;
  readonly answer: number;
}

/** Slowdown factors from other runs: the paper's own, over its twins, and those measured for this project, over direct code. */
export interface Published {
  readonly unsimplified?: number;
  readonly simplified?: number;
  readonly eff2021?: number;
  readonly ocaml5?: number;
  readonly effekt?: number;
}

export interface Benchmark {
  readonly name: string;
  readonly group: Group;
  readonly title: string;
  readonly style: Style;
  /** Only the community's programs have a published large input. */
  readonly sizes: Readonly<Record<Exclude<Size, "large">, Trial>> & { readonly large?: Trial };
  readonly published?: Published;
}

/** The folder is a different number of levels above a source file and above a bundled chunk. */
export function benchmarkFolder(): string {
  for (let folder = dirname(fileURLToPath(import.meta.url)); folder !== dirname(folder); folder = dirname(folder)) {
    const candidate = join(folder, "fixtures", "benchmarks");
    if (existsSync(join(candidate, "catalogue.json"))) return candidate;
  }
  throw new UsageError("The benchmark programs (fixtures/benchmarks) are missing. Install unplugin-eff again.");
}

export function loadCatalogue(): readonly Benchmark[] {
  return JSON.parse(readFileSync(join(benchmarkFolder(), "catalogue.json"), "utf8"));
}
