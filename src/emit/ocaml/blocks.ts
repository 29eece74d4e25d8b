import { nth } from "../../invariant.ts";
import type { Variable } from "../../ir/name.ts";
import { isIrrefutable, type Pattern } from "../../ir/pattern.ts";
import type { CastTypes } from "../../lower/cast.ts";
import type { Binding, Block, Computation, Step } from "../../lower/form.ts";
import { printComputation } from "./computations.ts";
import { isShort, onlyReturns } from "./continuations.ts";
import { type Doc, group, join, LINE, NEWLINE } from "./doc.ts";
import { printCast, printExpression, printFunction } from "./expressions.ts";
import { apart, cutBlock, type Part, pairs, redirect } from "./long-blocks.ts";
import { printPattern } from "./patterns.ts";
import { bind, freshName, isUsed, leaveScope, type Printing, printVariable } from "./printing.ts";
import { moveTemporaries } from "./temporaries.ts";
import { apply, atLeast, atom, binding, conditional, LEVEL, letIn, sequence, type Term } from "./term.ts";

type Binder = Extract<Step, { readonly kind: "let" | "bind" }>;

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
  // A part may be needed only by others of the same line, and OCaml does not warn of a name like this.
  const names = parts.map(({ needed }) => atom(needed.length > 0 ? freshName("_part", printing) : "()"));
  for (const [index, { needed }] of parts.entries()) redirect(needed, nth(names, index), printing);
  const name = pairs(names);
  if (!parts.some(isMonadic)) return { line: letIn(name.doc, apart(sequence(lines, given))), name };
  return { line: bindLine(apart(sequence(lines, apply("Eff_monad.lift", [given]))), name.doc), name };
}

/** A last step whose result is only passed on, which must stay a tail call. */
function printLastStep(step: Binder, casts: readonly CastTypes[], result: Computation, printing: Printing): Term {
  const term = printComputation(step.computation, printing);
  const isMonadic = step.kind === "bind";
  if (isMonadic && casts.length === 0) return term;
  const given = isMonadic ? apply("Eff_monad.value", [term]) : term;
  const cast = casts.reduce((inner, types) => printCast(types, inner, printing), given);
  return result.kind === "return" ? apply("Eff_monad.lift", [cast]) : cast;
}

/** `value` is the direct result of a monadic computation, or its like, and the block goes on with it. */
export function printWith(variable: Variable, value: Term, rest: Block, printing: Printing): Term {
  const scope = printing.trail.length;
  const { binders, used } = printBinders([variable], rest.steps, 0, printing);
  const binder = nth(binders, 0);
  const body = printBlock({ steps: rest.steps.slice(used), result: rest.result }, printing);
  leaveScope(scope, printing);
  return binder === "_" ? body : sequence([letIn(binder, value)], body);
}

/** Prints the same code a second time, which is no new use of its variables. */
export function again(printing: Printing): Printing {
  return { ...printing, written: new Map() };
}

/** A bind before a short rest, which needs a closure only if it has to wait. */
function printShortBind({ variable, computation }: Binder, rest: Block, printing: Printing): Term {
  const term = printComputation(computation, printing);
  const outcome = atom(freshName("", printing));
  const later = apply("Eff_monad.later", [outcome, printFunction([variable], rest, again(printing))]);
  const now = printWith(variable, apply("Eff_monad.value", [outcome]), rest, printing);
  return sequence([letIn(outcome.doc, term)], conditional(apply("Eff_monad.waits", [outcome]), later, now));
}

function printEnd({ steps, result }: Block, lines: Doc[], printing: Printing): Term {
  const last = steps.at(-1);
  const passed = last?.kind === "let" || last?.kind === "bind" ? last : null;
  const casts = passed && printing.border === null && onlyReturns(passed.variable, { steps: [], result });
  if (casts) {
    printSteps(steps.slice(0, -1), lines, printing);
    return printLastStep(passed, casts, result, printing);
  }
  const index = steps.findLastIndex(({ kind }) => kind === "bind");
  const step = steps[index];
  const rest = { steps: steps.slice(index + 1), result };
  const isInline = step?.kind === "bind" && isShort(rest);
  printSteps(isInline ? steps.slice(0, index) : steps, lines, printing);
  return isInline ? printShortBind(step, rest, printing) : printComputation(result, printing);
}

export function printBlock(block: Block, printing: Printing): Term {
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
  const result = printEnd({ steps: block.steps.slice(done), result: block.result }, lines, printing);
  leaveScope(scope, printing);
  return sequence(lines, result);
}
