// Removes handlers from the innermost outwards, so that a stack of them fuses into one piece of code.
import { isAbortive } from "../syntax/declaration.ts";
import type { Block, Clause, Definition, Handle } from "../syntax/term.ts";
import { run, splice } from "./build.ts";
import { handleByContinuations } from "./handler-cps.ts";
import { handleDirectly } from "./handler-direct.ts";
import { findReach } from "./handler-reach.ts";
import { type LocalGroup, localFunctions } from "./local-functions.ts";
import { localise } from "./localise.ts";
import { type HandlerReport, type Optimizer, spend } from "./optimizer.ts";
import { blockMayPerform, type Wanted } from "./performs.ts";
import { classifyClause } from "./resumptions.ts";
import { mapComputation, mapDefinition, rewriter, someComputation } from "./traverse.ts";

interface Attempt extends Omit<HandlerReport, "at"> {
  /** Null if nothing changes. */
  readonly replacement: Block | null;
}

function stays(reason: string): Attempt {
  return { outcome: "stayed", reason, replacement: null };
}

/** Up to this much is copied just to turn an exception into a jump. */
const SHORT_COPY = 60;

const AS_EXCEPTION = { outcome: "exception", reason: "no clause resumes, so it is an exception handler" } as const;

function attempt(handle: Handle, locals: ReadonlyMap<number, LocalGroup>, optimizer: Optimizer): Attempt {
  const { environment, fresh } = optimizer;
  const clauses = new Map(handle.clauses.map((clause) => [clause.operation.key, clause]));
  const handled: Wanted = (operation) => clauses.has(operation);
  const abortive = handle.clauses.every(({ operation }) => isAbortive(environment.operation(operation)));
  const keep = (reason: string): Attempt => (abortive ? { ...AS_EXCEPTION, replacement: null } : stays(reason));

  const localised = localise(handle.body, handled, locals, optimizer);
  if (!localised) return keep("the functions that perform its operations are too large to copy");
  const { body, size } = localised;
  const reach = findReach(body, clauses, locals, environment);
  if (typeof reach === "string") return keep(reach);
  const done = (replacement: Block, reason: string): Attempt => {
    spend(optimizer, size);
    return { outcome: "removed", reason, replacement };
  };

  if (!reach.performsAny) {
    const steps = [...handle.body.steps, run(handle.parameter, handle.body.result)];
    const replacement = { steps, result: splice(handle.returned, steps) };
    return { outcome: "removed", reason: "its body performs none of its operations", replacement };
  }
  const is = (resume: Clause["resume"]) => (clause: Clause) => clause.resume === resume;
  if (handle.clauses.every(is("tail"))) {
    return done(handleDirectly(handle, body, reach, fresh), "every clause resumes last, so each is a function call");
  }

  // Leaving a deep recursion by an exception costs less than giving each level a continuation. But an exception
  // handler would keep the handlers around it from being removed, so it is for the outermost.
  const leaving: Wanted = (operation) => clauses.get(operation)?.resume === "never";
  const answers = handle.clauses.filter(is("tail"));
  const byException =
    handle.clauses.every(({ resume }) => typeof resume === "string") &&
    !reach.others &&
    (reach.underRecursion(is("never")) || (abortive && size > SHORT_COPY)) &&
    !answers.some((clause) => blockMayPerform(clause.body, leaving, locals, environment));
  if (byException) {
    const unmarked = someComputation(body, (each) => each.kind === "perform" && leaving(each.operation.key));
    if (answers.length === 0 && !unmarked) return { ...AS_EXCEPTION, replacement: null };
    return { ...done(handleDirectly(handle, body, reach, fresh), ""), ...AS_EXCEPTION };
  }
  const passed = handleByContinuations(handle, body, reach, fresh);
  if (!passed) return keep("its body performs too many operations in a row");
  return done(passed, "its clauses became functions, and continuations their arguments");
}

/** One layer of handlers. What is left of each must be simplified before the next layer can see through it. */
export function removeHandlers(
  definition: Definition,
  optimizer: Optimizer,
  report: (report: HandlerReport) => void,
): Definition {
  const locals = localFunctions(definition);
  let replaced = 0;
  const go = rewriter({
    computation(old, before) {
      const earlier = replaced;
      const computation = mapComputation(old, go);
      if (computation.kind !== "handle" || replaced > earlier) return computation;
      const handle = { ...computation, clauses: computation.clauses.map(classifyClause) };
      const { outcome, reason, replacement } = attempt(handle, locals, optimizer);
      report({ at: handle.at, outcome, reason });
      if (!replacement) return handle;
      replaced++;
      optimizer.changed = true;
      return splice(replacement, before);
    },
  });
  return mapDefinition(definition, go);
}
