// A clause, as the cheapest of the runtime's kinds that can run it.
import type { Variable } from "../../ir/name.ts";
import { isControlCall } from "../../lower/control.ts";
import type { Block, Case, Clause, Computation } from "../../lower/form.ts";
import type { Doc } from "./doc.ts";
import { printFunction } from "./expressions.ts";
import { freshName, leaveScope, type Printing } from "./printing.ts";
import { apply, atom, lambda, letIn, sequence, type Term } from "./term.ts";

/** Deeper matches are not looked into, and get a dearer kind. */
const DEEPEST = 8;

/** A monadic block as a direct one, if it does nothing but return or leave. */
function withoutReturns({ steps, result }: Block, room = DEEPEST): Block | null {
  if (room === 0 || steps.some(({ kind }) => kind === "bind")) return null;
  if (result.kind === "return") return { steps, result: { kind: "value", value: result.value } };
  if (result.kind === "abort" || result.kind === "fail") return { steps, result };
  if (result.kind !== "match") return null;
  const cases: Case[] = [];
  for (const { pattern, body } of result.cases) {
    const direct = withoutReturns(body, room - 1);
    if (!direct) return null;
    cases.push({ pattern, body: direct });
  }
  return { steps, result: { ...result, cases } };
}

/** Collects the block's aborts and last performs, unless it also calls or binds something. */
function isLeaf({ steps, result }: Block, exits: Set<Computation>, room = DEEPEST): boolean {
  const isPlain = (computation: Computation): boolean => {
    switch (computation.kind) {
      case "perform":
      case "abort":
        exits.add(computation);
        return true;
      case "match":
        return computation.cases.every(({ body }) => isLeaf(body, exits, room - 1));
      case "value":
      case "return":
      case "fail":
        return true;
      case "primitive":
        return !isControlCall(computation);
      case "call":
      case "handle":
      case "force":
      case "check":
        return false;
    }
  };
  return (
    room > 0 &&
    steps.every((step) => step.kind !== "bind" && (step.kind !== "let" || isPlain(step.computation))) &&
    isPlain(result)
  );
}

function printTail({ parameter, body }: Clause, monadic: boolean, printing: Printing): [string, Term] {
  const answer = monadic ? withoutReturns(body) : body;
  const exits = new Set<Computation>();
  const leaf = isLeaf(body, exits);
  if (answer) return [leaf && exits.size === 0 ? "leaf" : "answer", printFunction([parameter], answer, printing)];
  if (!leaf) return ["tail", printFunction([parameter], body, printing)];
  return ["forwarding", printForwarding(parameter, body, exits, printing)];
}

/** fun site -> let onward = Eff_monad.onward site Op.ask in fun x -> … onward x: each clause outside is found once. */
function printForwarding(parameter: Variable, body: Block, exits: Iterable<Computation>, printing: Printing): Term {
  const scope = printing.trail.length;
  const site = freshName("site", printing);
  const lines: Doc[] = [];
  for (const exit of exits) {
    const name = exit.kind === "perform" ? freshName("onward", printing) : site;
    printing.given.set(exit, name);
    if (exit.kind !== "perform") continue;
    lines.push(letIn(name, apply("Eff_monad.onward", [atom(site), atom({ kind: "operation", name: exit.operation })])));
  }
  const code = printFunction([parameter], body, printing);
  leaveScope(scope, printing);
  return lambda([site], sequence(lines, code));
}

/** A clause that first takes the means to drop its continuation, for the use of these computations. */
function printDiscarding(
  discarders: readonly Computation[],
  parameters: readonly Variable[],
  body: Block,
  printing: Printing,
): Term {
  const scope = printing.trail.length;
  const name = freshName("dropping", printing);
  for (const discarder of discarders) printing.given.set(discarder, name);
  const code = printFunction(parameters, body, printing);
  leaveScope(scope, printing);
  return lambda([name, ...(code.lambda?.parameters ?? [])], code.lambda?.body ?? code);
}

function printCode(clause: Clause, monadic: boolean, printing: Printing): [string, Term] {
  const { parameter, resume, body } = clause;
  if (resume === "tail") return printTail(clause, monadic, printing);
  if (resume === "never") return ["never", printFunction([parameter], body, printing)];
  const discarders = body.steps.flatMap((step) =>
    step.kind === "let" && step.computation.kind === "primitive" && step.computation.primitive === "discarder"
      ? step.computation
      : [],
  );
  if (discarders.length > 0) return ["discarding", printDiscarding(discarders, [parameter, resume], body, printing)];
  return ["general", printFunction([parameter, resume], body, printing)];
}

export function printClause(clause: Clause, monadic: boolean, printing: Printing): Term {
  const [kind, code] = printCode(clause, monadic, printing);
  return apply(`Eff_monad.${kind}`, [atom({ kind: "operation", name: clause.operation }), code]);
}
