import { nth } from "../../invariant.ts";
import type { Case, Computation, Expression } from "../../lower/form.ts";
import { printBlock } from "./blocks.ts";
import type { Doc } from "./doc.ts";
import { printCall, printEach, printExpression, printIf } from "./expressions.ts";
import { printHandle } from "./handlers.ts";
import { printPattern } from "./patterns.ts";
import { printPrimitive } from "./primitives.ts";
import { leaveScope, type Printing } from "./printing.ts";
import { printShapeOf } from "./shapes.ts";
import { type Arm, apply, atom, lambda, match, sequence, type Term } from "./term.ts";

/** What the first of two cases matches, if they are the branches of an `if`. */
function firstBranch(cases: readonly Case[]): boolean | null {
  const [first, second] = cases.map(({ pattern }) => pattern);
  if (cases.length !== 2 || first?.kind !== "constant" || first.constant.kind !== "bool") return null;
  return second?.kind === "wildcard" || second?.kind === "constant" ? first.constant.value : null;
}

function printMatch(scrutinee: Term, cases: readonly Case[], printing: Printing): Term {
  if (cases.length === 0) return apply("Eff_primitive.absurd", [scrutinee]);
  const arms: Arm[] = [];
  for (const each of cases) {
    const scope = printing.trail.length;
    const after: Doc[] = [];
    const pattern = printPattern(each.pattern, after, printing).doc;
    arms.push({ pattern, body: sequence(after, printBlock(each.body, printing)) });
    leaveScope(scope, printing);
  }
  const first = firstBranch(cases);
  if (first === null) return match(scrutinee, arms);
  return printIf(scrutinee, nth(arms, first ? 0 : 1).body, nth(arms, first ? 1 : 0).body);
}

/** Only a variable can hold a computation that an OCaml caller has passed as a value. */
function returnFor(value: Expression, { border }: Printing): string {
  if (border !== null) return "Eff.return";
  return value.kind === "variable" ? "Eff_monad.return" : "Eff_monad.lift";
}

export function printComputation(computation: Computation, printing: Printing): Term {
  switch (computation.kind) {
    case "value":
      return printExpression(computation.value, printing);
    case "primitive":
      return printPrimitive(computation, printEach(computation.args, printing), printing);
    case "call":
      return printCall(printExpression(computation.callee, printing), printEach(computation.args, printing));
    case "match":
      return printMatch(printExpression(computation.scrutinee, printing), computation.cases, printing);
    case "return":
      return apply(returnFor(computation.value, printing), [printExpression(computation.value, printing)]);
    case "perform":
    case "abort": {
      const given = printing.given.get(computation);
      const operation = atom({ kind: "operation", name: computation.operation });
      const argument = printExpression(computation.argument, printing);
      if (!given) return apply(`Eff_monad.${computation.kind}`, [operation, argument]);
      if (computation.kind === "perform") return apply(atom(given), [argument]);
      return apply("Eff_monad.abort_from", [atom(given), operation, argument]);
    }
    case "fail":
      return apply("Eff_primitive.no_case", [atom({ kind: "position", at: computation.at })]);
    case "force":
      return apply(printing.border === null ? "Eff_monad.value" : "Eff_monad.force", [
        printBlock(computation.body, printing),
      ]);
    case "check":
      return apply("Eff_top.check", [
        atom({ kind: "position", at: computation.at }),
        printShapeOf(computation.shape, printing),
        lambda(["()"], printBlock(computation.body, printing)),
      ]);
    case "handle":
      return printHandle(computation, printing);
  }
}
