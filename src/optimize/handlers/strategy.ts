// Chooses how one handler is compiled away: as calls, as an exception, with a cell, or by passing continuations.

import { run, splice } from "../../ir/build.ts";
import { isAbortive } from "../../ir/declaration.ts";
import { BUILTIN, LIBRARY, nameOfKey } from "../../ir/name.ts";
import type { Block, Clause, Handle } from "../../ir/term.ts";
import { someComputation } from "../../ir/traverse.ts";
import { threshold } from "../../threshold.ts";
import type { Locals } from "../analysis/local-functions.ts";
import { blockMayPerform, type Wanted } from "../analysis/performs.ts";
import { type HandlerReport, type Optimizer, spend } from "../optimizer.ts";
import { clauseCopiesSize } from "./clause-functions.ts";
import { handleByContinuations } from "./cps.ts";
import { handleDirectly } from "./direct.ts";
import { type Localised, localise } from "./localise.ts";
import { findReach, type Reach } from "./reach.ts";

interface Decision extends Omit<HandlerReport, "at"> {
  /** Null if nothing changes. */
  readonly replacement: Block | null;
  /** The replacement is that of the handler with a cell, and so has been applied to the state already. */
  readonly usesCell?: boolean;
}

interface Situation {
  readonly handle: Handle;
  /** The same with its state in a cell, if it is a state handler. */
  readonly celled: Handle | null;
  /** The operations that, from here, may lead to a continuation being resumed twice or later. */
  readonly capturing: Wanted;
  readonly locals: Locals;
}

/** Up to this much is copied just to turn an exception into a jump. */
const SHORT_COPY = threshold(60, 8);

const AS_EXCEPTION = {
  outcome: "exception",
  reason: "no clause that is left resumes, so it needs no continuation",
} as const;

const isTail = ({ resume }: Clause): boolean => resume === "tail";
const isNever = ({ resume }: Clause): boolean => resume === "never";

/** Operations that programs declare are there to be handled; the others mostly reach the top level. */
function isDeclared(operation: string): boolean {
  const { module } = nameOfKey(operation);
  return module !== BUILTIN && module !== LIBRARY;
}

export function decide(situation: Situation, optimizer: Optimizer): Decision {
  const { handle, celled, capturing, locals } = situation;
  const { environment } = optimizer;
  const clauses = new Map(handle.clauses.map((clause) => [clause.operation.key, clause]));
  const keep = (reason: string): Decision =>
    isAllAbortive(handle, optimizer)
      ? { ...AS_EXCEPTION, replacement: null }
      : { outcome: "stayed", reason, replacement: null };

  const localised = localise(handle.body, (operation) => clauses.has(operation), locals, optimizer);
  if (!localised) return keep("the functions that perform its operations are too large to copy");
  const reach = findReach(localised.body, clauses, locals, environment);
  if (typeof reach === "string") return keep(reach);
  if (!reach.performsAny) {
    const steps = [...handle.body.steps, run(handle.parameter, handle.body.result)];
    const replacement = { steps, result: splice(handle.returned, steps) };
    return { outcome: "removed", reason: "its body performs none of its operations", replacement };
  }

  const copied = clauseCopiesSize(handle, localised.body, environment);
  if (copied > 0 && localised.size + copied >= optimizer.fuel)
    return keep("its polymorphic clauses are too large to copy to each `perform`");

  // A loop is best with its state in an argument, but a deeper recursion would need a continuation at each level.
  const cellPays =
    celled &&
    (reach.passed.size > 0 || reach.underRecursion((clause) => !isTail(clause))) &&
    !reach.lets(capturing) &&
    !celled.clauses.some((clause) => isTail(clause) && blockMayPerform(clause.body, capturing, locals, environment));
  const decision = replace(cellPays ? celled : handle, localised, reach, situation, optimizer);
  if (typeof decision === "string") return keep(decision);
  if (decision.replacement) spend(optimizer, localised.size + copied);
  if (!cellPays) return decision;
  return { ...decision, reason: `its state became a mutable cell, and ${decision.reason}`, usesCell: true };
}

function isAllAbortive({ clauses }: Handle, { environment }: Optimizer): boolean {
  return clauses.every(({ operation }) => isAbortive(environment.operation(operation)));
}

function replace(
  handle: Handle,
  { body, size }: Localised,
  reach: Reach,
  { capturing, locals }: Situation,
  optimizer: Optimizer,
): Decision | string {
  const { environment } = optimizer;
  const answers = handle.clauses.filter(isTail);
  const inAnswers = (wanted: Wanted): boolean =>
    answers.some((clause) => blockMayPerform(clause.body, wanted, locals, environment));
  const isNested = reach.passed.size > 0;
  if (isNested && inAnswers((operation) => reach.passed.has(operation))) {
    return "an inner handler would take what its clauses perform";
  }
  if (handle.clauses.every(isTail)) {
    const replacement = handleDirectly(handle, body, reach, optimizer);
    return { outcome: "removed", reason: "every clause resumes last, so each is a function call", replacement };
  }

  // Leaving a deep recursion by an exception costs less than giving each level a continuation. But an exception
  // handler would keep the handlers around it from passing continuations, so none of those may need to.
  const left = new Set(handle.clauses.filter(isNever).map(({ operation }) => operation.key));
  const leaving: Wanted = (operation) => left.has(operation);
  const canBeException = left.size + answers.length === handle.clauses.length && !inAnswers(leaving);
  const lets = (wanted: Wanted): boolean => reach.lets(wanted) || inAnswers(wanted);
  const pays = (): boolean =>
    reach.underRecursion(isNever)
      ? !lets((operation) => isDeclared(operation) && capturing(operation))
      : isAllAbortive(handle, optimizer) && size > SHORT_COPY && !lets(isDeclared);
  if (canBeException && (isNested || pays())) {
    const unmarked = someComputation(body, (each) => each.kind === "perform" && leaving(each.operation.key));
    const changes = answers.length > 0 || unmarked;
    return { ...AS_EXCEPTION, replacement: changes ? handleDirectly(handle, body, reach, optimizer) : null };
  }

  if (isNested) return "its continuations would hold an inner handler, which is still there";
  const replacement = handleByContinuations(handle, body, reach, optimizer);
  const reason = "its clauses became functions, and continuations their arguments";
  return replacement ? { outcome: "removed", reason, replacement } : "its body performs too many operations in a row";
}
