// The state of printing one top-level function or value: what its variables are called.
import { present } from "../../invariant.ts";
import type { Signature } from "../../ir/declaration.ts";
import type { Variable } from "../../ir/name.ts";
import type { Computation } from "../../lower/form.ts";
import { localStem, RELIED_ON, stem } from "./identifiers.ts";
import { atom, type Term } from "./term.ts";
import type { Usage } from "./usage.ts";
import type { Variants } from "./variants.ts";

interface Named {
  readonly name: string;
  readonly stem: string;
  readonly before: number;
  /** A variable that has taken this name, and how it was written until then. */
  rebinds?: readonly [id: number, term: Term];
}

export interface Printing {
  readonly signature: Signature;
  readonly variants: Variants;
  readonly counts: Usage["counts"];
  /** How each variable in scope is written. */
  readonly variables: Map<number, Term>;
  /** Temporaries whose computation is written where they are used. */
  readonly moved: Map<number, Computation>;
  /** The variables that have been written so far. */
  readonly written: Map<number, number>;
  /** No name is ever shadowed: these are in scope, or are globals that the code mentions. */
  readonly taken: Set<string>;
  /** For each stem, how many of its names are taken. */
  readonly numbers: Map<string, number>;
  /** The names in scope, oldest first, each with its stem's number before it was made. */
  readonly trail: Named[];
  /** What the runtime gives a clause for these of its computations: its handler's site, or a way to discard. */
  readonly given: Map<Computation, string>;
  /** In an export, which must check what callers give it: a word that keeps its type variables from other exports'. */
  readonly border: string | null;
  /** The code must remain a value in OCaml's eyes, or lose its polymorphism. */
  readonly generalised: boolean;
}

export function startPrinting(
  usage: Usage,
  { signature, variants, generalised, border }: Pick<Printing, "signature" | "variants" | "generalised" | "border">,
): Printing {
  const taken = new Set([...RELIED_ON, ...Array.from(usage.globals.values(), ({ name }) => stem(name))]);
  const { counts } = usage;
  const tables = { variables: new Map(), moved: new Map(), written: new Map(), numbers: new Map() };
  return { signature, variants, generalised, border, counts, ...tables, taken, trail: [], given: new Map() };
}

export function freshName(text: string, { taken, numbers, trail }: Printing): string {
  const stem = text === "" ? "" : localStem(text);
  const before = numbers.get(stem) ?? 0;
  for (let number = before + 1; ; number++) {
    const name = stem === "" ? `t${number}` : number === 1 ? stem : `${stem}_${number}`;
    if (taken.has(name)) continue;
    taken.add(name);
    numbers.set(stem, number);
    trail.push({ name, stem, before });
    return name;
  }
}

/** Frees the names made since the trail had this length, for the next branch or function to use again. */
export function leaveScope(length: number, { taken, numbers, trail, variables }: Printing): void {
  for (const { name, stem, before, rebinds } of trail.splice(length).reverse()) {
    if (rebinds) variables.set(...rebinds);
    taken.delete(name);
    numbers.set(stem, before);
  }
}

export function isUsed(variable: Variable, printing: Printing): boolean {
  return printing.counts.has(variable.id);
}

export function bind(variable: Variable, printing: Printing): string {
  if (!isUsed(variable, printing)) return "_";
  const name = freshName(variable.text, printing);
  const outer = printing.variables.get(variable.id);
  if (outer) present(printing.trail.at(-1), "name").rebinds = [variable.id, outer];
  printing.variables.set(variable.id, atom(name));
  return name;
}

export function printVariable({ id, text }: Variable, { variables, written }: Printing): Term {
  written.set(id, (written.get(id) ?? 0) + 1);
  return present(variables.get(id), `variable ${text}#${id}`);
}
