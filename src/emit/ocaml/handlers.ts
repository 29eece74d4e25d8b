import type { Handle } from "../../lower/form.ts";
import { again, printBlock, printWith } from "./blocks.ts";
import { printClause } from "./clauses.ts";
import { isShort, onlyCatches } from "./continuations.ts";
import { join } from "./doc.ts";
import { printFunction } from "./expressions.ts";
import { bind, freshName, isUsed, leaveScope, type Printing, printVariable } from "./printing.ts";
import { type Arm, apply, atom, conditional, enclosed, lambda, match, type Term, tuple } from "./term.ts";

/** The value clause, and the list of the others. */
function printClauses({ parameter, returned, clauses, monadic }: Handle, printing: Printing): Term[] {
  const finish = printFunction([parameter], returned, printing);
  const terms: Term[] = [];
  for (const clause of clauses) terms.push(printClause(clause, monadic, printing));
  return [finish, enclosed("[", terms, "]")];
}

/** A monadic body that has to wait takes the handler with it. */
function printValueCase(handle: Handle, printing: Printing): Arm {
  const { parameter, returned } = handle;
  if (!handle.bodyMonadic) return { pattern: bind(parameter, printing), body: printBlock(returned, printing) };
  const outcome = atom(freshName("", printing));
  const later = apply("Eff_monad.guard", [outcome, ...printClauses(handle, again(printing))]);
  const now = printWith(parameter, apply("Eff_monad.value", [outcome]), returned, printing);
  return { pattern: outcome.doc, body: conditional(apply("Eff_monad.waits", [outcome]), later, now) };
}

/** OCaml's exception cases, like Eff's clauses, are outside what they guard. */
function printTry(handle: Handle, printing: Printing): Term {
  const scrutinee = printBlock(handle.body, printing);
  const scope = printing.trail.length;
  const arms = [printValueCase(handle, printing)];
  for (const { operation, parameter, body } of handle.clauses) {
    leaveScope(scope, printing);
    const raised = atom(freshName("raised", printing));
    const operands = [raised, atom({ kind: "operation", name: operation })];
    arms.push({
      pattern: join(["exception ", raised.doc, " when ", apply("Eff_monad.carries", operands).doc]),
      body: printWith(parameter, apply("Eff_monad.argument", operands), body, printing),
    });
  }
  leaveScope(scope, printing);
  return match(scrutinee, arms);
}

export function printHandle(handle: Handle, printing: Printing): Term {
  if (!handle.bodyMonadic) return printTry(handle, printing);
  const catches = onlyCatches(handle, printing.signature);
  if (catches && isShort(handle.returned) && handle.clauses.every(({ body }) => isShort(body)))
    return printTry(handle, printing);
  const body = lambda(["()"], printBlock(handle.body, printing));
  if (!handle.cell || !isUsed(handle.cell, printing)) {
    const runner = catches ? "catch" : handle.monadic ? "handle" : "handle_direct";
    return apply(`Eff_monad.${runner}`, [body, ...printClauses(handle, printing)]);
  }
  // The handler is made anew around each copy of the cell.
  const cell = printVariable(handle.cell, printing);
  const scope = printing.trail.length;
  const copy = bind(handle.cell, printing);
  const make = lambda([copy], tuple(printClauses(handle, printing)));
  leaveScope(scope, printing);
  return apply("Eff_monad.handle_state", [body, cell, make]);
}
