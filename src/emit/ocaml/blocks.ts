import { nth } from "../../invariant.ts";
import type { Variable } from "../../ir/name.ts";
import { isIrrefutable, type Pattern } from "../../ir/pattern.ts";
import type { Binding, Block, Step } from "../../lower/form.ts";
import { printComputation } from "./computations.ts";
import { type Doc, group, join, LINE, NEWLINE } from "./doc.ts";
import { printExpression, printFunction } from "./expressions.ts";
import { apart, cutBlock, type Part, pairs, redirect } from "./long-blocks.ts";
import { printPattern } from "./patterns.ts";
import { bind, freshName, isUsed, leaveScope, type Printing, printVariable } from "./printing.ts";
import { moveTemporaries } from "./temporaries.ts";
import { apply, atLeast, atom, binding, LEVEL, letIn, sequence, type Term } from "./term.ts";

/** OCaml passes a tuple's items in registers, and a tail call needs them all to fit. */
function suitsParameter(pattern: Pattern): boolean {
  return isIrrefutable(pattern) && (pattern.kind !== "tuple" || pattern.items.length < 8);
}

/**
 * Binds variables. One that is only taken apart, by the steps from `from` on, is written as that pattern;
 * `used` counts those steps.
 */
export function printBinders(
  variables: readonly Variable[],
  steps: readonly Step[],
  from: number,
  printing: Printing,
): { binders: Doc[]; used: number } {
  let used = 0;
  const binders = variables.map((variable) => {
    const step = steps[from + used];
    const isUnpacked =
      step?.kind === "unpack" && step.value.kind === "variable" && step.value.variable.id === variable.id;
    if (!isUnpacked || printing.counts.get(variable.id) !== 1 || !suitsParameter(step.pattern))
      return bind(variable, printing);
    used++;
    return atLeast(LEVEL.atom, printPattern(step.pattern, [], printing));
  });
  return { binders, used };
}

function bindLine(computation: Term, binder: Doc): Doc {
  return join([atLeast(LEVEL.compare + 1, computation), " ", { kind: "bind" }, " fun ", binder, " ->"]);
}

function printRecursive(bindings: readonly Binding[], printing: Printing): Doc {
  const { written, counts } = printing;
  const ids = bindings.map(({ variable }) => variable.id);
  const names = bindings.map(({ variable }) => bind(variable, printing));
  const callees = new Map<number, readonly number[]>();
  const parts: Doc[] = [];
  for (const [index, { variable, lambda }] of bindings.entries()) {
    const name = nth(names, index) === "_" ? freshName("_unused", printing) : nth(names, index);
    const before = ids.map((id) => written.get(id));
    parts.push(group(binding(name, printFunction(lambda.parameters, lambda.body, printing))));
    callees.set(
      variable.id,
      ids.filter((id, other) => written.get(id) !== before[other]),
    );
  }
  // The user may have written a function that nothing reaches, which OCaml would point out.
  const reached = new Set(ids.filter((id) => written.get(id) !== counts.get(id)));
  for (const id of reached) for (const callee of callees.get(id) ?? []) reached.add(callee);
  const recursive = ids.some((id) => written.has(id)) ? " rec " : " ";
  const lines = ids.map((id, index) => {
    const attribute = counts.has(id) && !reached.has(id) ? '[@warning "-26"]' : "";
    return join([index === 0 ? `let${attribute}${recursive}` : `and${attribute} `, nth(parts, index)]);
  });
  return group(join(lines, NEWLINE), LINE, "in");
}

function printSteps(steps: readonly Step[], lines: Doc[], printing: Printing): void {
  for (let index = 0; index < steps.length; index++) {
    const step = nth(steps, index);
    if (step.kind === "rec") lines.push(printRecursive(step.bindings, printing));
    else if (step.kind === "unpack") {
      const value = printExpression(step.value, printing);
      const after: Doc[] = [];
      const pattern = printPattern(step.pattern, after, printing);
      lines.push(
        join([letIn(atLeast(LEVEL.atom, pattern), { doc: value.doc, level: value.level }), ...after], NEWLINE),
      );
    } else if (!printing.moved.has(step.variable.id)) {
      const { variable, computation } = step;
      const term = printComputation(computation, printing);
      const { binders, used } = printBinders([variable], steps, index + 1, printing);
      const binder = nth(binders, 0);
      index += used;
      const givesUnit = computation.kind === "primitive" && ["write_cell", "echo"].includes(computation.primitive);
      if (step.kind === "bind") lines.push(bindLine(term, binder));
      else if (givesUnit && !isUsed(variable, printing)) lines.push(join([term.doc, ";"]));
      else lines.push(letIn(binder, used > 0 || binder === "_" ? { doc: term.doc, level: term.level } : term));
    }
  }
}

function isMonadic({ steps }: Part): boolean {
  return steps.some(({ kind }) => kind === "bind");
}

/** Gives its line, and what that calls the part's variables. Several parts are printed as one, made of them. */
function printParts(parts: readonly Part[], printing: Printing): { line: Doc; name: Term } {
  const scope = printing.trail.length;
  const lines: Doc[] = [];
  const [only] = parts.length === 1 ? parts : [];
  if (only) printSteps(only.steps, lines, printing);
  const inner = only ? [] : parts.map((part) => printParts([part], printing));
  for (const { line } of inner) lines.push(line);
  const given = pairs(only?.needed.map((each) => printVariable(each, printing)) ?? inner.map(({ name }) => name));
  leaveScope(scope, printing);
  const names = parts.map(({ needed }) => atom(needed.length > 0 ? freshName("part", printing) : "()"));
  for (const [index, { needed }] of parts.entries()) redirect(needed, nth(names, index), printing);
  const name = pairs(names);
  if (!parts.some(isMonadic)) return { line: letIn(name.doc, apart(sequence(lines, given))), name };
  return { line: bindLine(apart(sequence(lines, apply("Eff.return", [given]))), name.doc), name };
}

/** `m >>= fun x -> return x` is `m`, which the runtime can then treat as a tail call. */
function withoutLastBind(block: Block): Block {
  const last = block.steps.at(-1);
  const { result } = block;
  if (last?.kind !== "bind" || result.kind !== "return" || result.value.kind !== "variable") return block;
  return result.value.variable.id === last.variable.id
    ? { steps: block.steps.slice(0, -1), result: last.computation }
    : block;
}

export function printBlock(whole: Block, printing: Printing): Term {
  const block = withoutLastBind(whole);
  if (block.steps.length === 0) return printComputation(block.result, printing);
  const scope = printing.trail.length;
  moveTemporaries(block, printing);
  const lines: Doc[] = [];
  const parts = cutBlock(block, printing);
  // Each bind nests all that follows in a function, and ocamlopt reads that once for each function around it.
  const together = parts.some(isMonadic) ? Math.ceil(parts.length / 8) : 1;
  for (let from = 0; from < parts.length; from += together)
    lines.push(printParts(parts.slice(from, from + together), printing).line);
  const done = parts.reduce((sum, { steps }) => sum + steps.length, 0);
  printSteps(block.steps.slice(done), lines, printing);
  const result = printComputation(block.result, printing);
  leaveScope(scope, printing);
  return sequence(lines, result);
}
