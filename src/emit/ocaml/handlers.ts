import type { Block, Clause, Handle } from "../../lower/form.ts";
import { printBlock } from "./blocks.ts";
import { join } from "./doc.ts";
import { printFunction } from "./expressions.ts";
import { bind, freshName, isUsed, leaveScope, type Printing, printVariable } from "./printing.ts";
import { type Arm, apply, atom, enclosed, lambda, letIn, match, sequence, type Term, tuple } from "./term.ts";

/** A monadic block as a direct one, if it does nothing but return or leave. */
function withoutReturns({ steps, result }: Block, room = 8): Block | null {
  if (room === 0 || steps.some(({ kind }) => kind === "bind")) return null;
  if (result.kind === "return") return { steps, result: { kind: "value", value: result.value } };
  if (result.kind === "abort" || result.kind === "fail") return { steps, result };
  if (result.kind !== "match") return null;
  const cases = result.cases.flatMap(({ pattern, body }) => {
    const direct = withoutReturns(body, room - 1);
    return direct ? [{ pattern, body: direct }] : [];
  });
  return cases.length === result.cases.length ? { steps, result: { ...result, cases } } : null;
}

function printClause({ operation, parameter, resume, body }: Clause, monadic: boolean, printing: Printing): Term {
  const answer = resume === "tail" && (monadic ? withoutReturns(body) : body);
  const kind = resume === "never" ? "Never" : resume !== "tail" ? "General" : answer ? "Answer" : "Tail";
  const code = printFunction(typeof resume === "string" ? [parameter] : [parameter, resume], answer || body, printing);
  return apply(`Eff_monad.${kind}`, [tuple([atom({ kind: "operation", name: operation }), code])]);
}

/** OCaml's exception cases, like Eff's clauses, are outside what they guard. */
function printTry({ body, clauses, parameter, returned }: Handle, printing: Printing): Term {
  const scrutinee = printBlock(body, printing);
  const scope = printing.trail.length;
  const arms: Arm[] = [{ pattern: bind(parameter, printing), body: printBlock(returned, printing) }];
  for (const clause of clauses) {
    leaveScope(scope, printing);
    const raised = atom(freshName("raised", printing));
    const operands = [raised, atom({ kind: "operation", name: clause.operation })];
    const unpacked = isUsed(clause.parameter, printing)
      ? [letIn(bind(clause.parameter, printing), apply("Eff_monad.argument", operands))]
      : [];
    arms.push({
      pattern: join(["exception ", raised.doc, " when ", apply("Eff_monad.carries", operands).doc]),
      body: sequence(unpacked, printBlock(clause.body, printing)),
    });
  }
  leaveScope(scope, printing);
  return match(scrutinee, arms);
}

export function printHandle(handle: Handle, printing: Printing): Term {
  if (!handle.bodyMonadic) return printTry(handle, printing);
  const body = lambda(["()"], printBlock(handle.body, printing));
  const returned = printFunction([handle.parameter], handle.returned, printing);
  const clauses: Term[] = [];
  for (const clause of handle.clauses) clauses.push(printClause(clause, handle.monadic, printing));
  if (handle.cell && isUsed(handle.cell, printing)) {
    // The handler is made anew around each copy of the cell, which takes over its name.
    const cell = printVariable(handle.cell, printing);
    const make = lambda([cell.doc], tuple([returned, enclosed("[", clauses, "]")]));
    return apply("Eff_monad.handle_state", [body, cell, make]);
  }
  const runner = handle.monadic ? "Eff_monad.handle" : "Eff_monad.handle_direct";
  return apply(runner, [body, returned, enclosed("[", clauses, "]")]);
}
