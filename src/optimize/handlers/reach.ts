// Finds the functions of a handler's body through which its operations pass, or why that cannot be known.
import { stronglyConnected } from "../../graph-components.ts";
import { boundLambda } from "../../ir/build.ts";
import type { Block, Clause, Computation, Value } from "../../ir/term.ts";
import { innerBlocks, operands, valueParts } from "../../ir/traverse.ts";
import { analyseFlow, type Flow, type FlowClass } from "../analysis/flow.ts";
import { findMakers, type Locals } from "../analysis/local-functions.ts";
import { blockMayPerform, globalMayPerform, type Wanted } from "../analysis/performs.ts";
import type { OptimizeEnvironment } from "../optimizer.ts";

/** The handlers and `check`s that stand between some code and its function's caller, innermost first. */
interface Guard {
  readonly computation: Computation;
  readonly outer: Guard | null;
}

/** The body itself, a class of functions in it, or a single function of an open class. */
interface Code {
  /** The class, if it is closed. */
  readonly functions: FlowClass | null;
  readonly calls: { readonly callee: Code; readonly last: boolean; readonly guard: Guard | null }[];
  readonly callers: Code[];
  readonly performs: Clause[];
  /** What stands around those of its operations that are the handler's. */
  readonly guards: Guard[];
  /** Why its operations cannot all be seen. */
  obstacle: string | null;
  /** Each says whether one of its calls or operations may be among those wanted. */
  readonly effects: ((wanted: Wanted) => boolean)[];
}

export interface Reach {
  readonly flow: Flow;
  /** The closed classes that run under the handler. */
  readonly live: ReadonlySet<FlowClass>;
  /** Those through which an operation passes whose clause is picked. */
  through(pick: (clause: Clause) => boolean): ReadonlySet<FlowClass>;
  /** Whether such an operation can come from inside a recursion that is no loop. */
  underRecursion(pick: (clause: Clause) => boolean): boolean;
  readonly performsAny: boolean;
  /** The operations of the inner handlers that the handler's own pass through. None of those captures a continuation. */
  readonly passed: ReadonlySet<string>;
  /** Whether the body may perform such an operation, among those that are not the handler's. */
  lets(wanted: Wanted): boolean;
}

/** What the inner handlers take, or why a clause could not be called from under them. */
function passedOperations(guards: readonly Guard[], handled: Wanted): Set<string> | string {
  const passed = new Set<string>();
  const all = new Set(guards);
  for (const { computation, outer } of all) {
    if (outer) all.add(outer);
    if (computation.kind !== "handle") return "its operations pass through a `check`";
    for (const { operation, resume } of computation.clauses) {
      if (typeof resume !== "string")
        return `its operations pass through the handler of ${operation.text}, which stayed`;
      if (handled(operation.key)) return `an inner handler also takes ${operation.text}`;
      passed.add(operation.key);
    }
  }
  return passed;
}

/** Gives a sentence when the handler must stay. Functions from outside that may perform are already copied in. */
export function findReach(
  body: Block,
  clauses: ReadonlyMap<string, Clause>,
  locals: Locals,
  environment: OptimizeEnvironment,
): Reach | string {
  const flow = analyseFlow(body);
  const makers = findMakers(body, environment);
  const handled: Wanted = (operation) => clauses.has(operation);
  const make = (functions: FlowClass | null): Code => ({
    functions,
    calls: [],
    callers: [],
    performs: [],
    guards: [],
    obstacle: null,
    effects: [],
  });
  const root = make(null);
  const byClass = new Map<FlowClass, Code>();
  const named = new Map<number, Code>();
  const codeOf = (value: Value): Code => {
    const functions = flow.of(value);
    const code = byClass.get(functions) ?? make(functions.open ? null : functions);
    if (!functions.open) byClass.set(functions, code);
    return code;
  };

  function value(given: Value): void {
    if (given.kind === "lambda") block(given.body, codeOf(given), true, null);
    else for (const part of valueParts(given)) value(part);
  }

  function apply(callee: Value, owner: Code, last: boolean, guard: Guard | null): void {
    const id = callee.kind === "variable" ? callee.variable.id : -1;
    const code = flow.of(callee).open ? named.get(id) : codeOf(callee);
    const outer = locals.functions.get(id)?.entry.lambda.body;
    const global = callee.kind === "global" ? callee.name : (makers.get(id) ?? locals.makers.get(id));
    if (code) {
      owner.calls.push({ callee: code, last, guard });
      code.callers.push(owner);
    } else if (outer) owner.effects.push((wanted) => blockMayPerform(outer, wanted, locals, environment));
    else if (global && !globalMayPerform(global, handled, environment)) {
      owner.effects.push((wanted) => globalMayPerform(global, wanted, environment));
    } else if (callee.kind === "global" && environment.facts(callee.name).controls) {
      owner.obstacle ??= "its operations may pass through `protect`, `Host.attempt` or a task";
    } else if (callee.kind === "global" && environment.facts(callee.name).kind !== "data") {
      owner.obstacle ??= `it calls \`${callee.name.text}\`, which is too large to copy`;
    } else owner.obstacle ??= "it calls a function that is not known until the program runs";
  }

  function computation(given: Computation, owner: Code, last: boolean, guard: Guard | null): void {
    for (const operand of operands(given)) value(operand);
    if (given.kind === "apply") apply(given.callee, owner, last, guard);
    if (given.kind === "perform" || given.kind === "abort") {
      const clause = clauses.get(given.operation.key);
      if (clause) owner.performs.push(clause);
      if (clause && guard) owner.guards.push(guard);
      if (!clause) owner.effects.push((wanted) => wanted(given.operation.key));
    }
    const isMatch = given.kind === "match";
    for (const inner of innerBlocks(given)) {
      block(inner, owner, last && isMatch, isMatch ? guard : { computation: given, outer: guard });
    }
  }

  function block({ steps, result }: Block, owner: Code, last: boolean, guard: Guard | null): void {
    for (const step of steps) {
      const lambda = boundLambda(step);
      if (step.kind === "unpack") value(step.value);
      else if (step.kind === "let" && !lambda) computation(step.computation, owner, false, guard);
      else {
        const bindings = step.kind === "rec" ? step.bindings : lambda ? [{ variable: step.variable, lambda }] : [];
        for (const each of bindings) named.set(each.variable.id, codeOf(each.lambda));
        for (const each of bindings) block(each.lambda.body, named.get(each.variable.id) ?? root, true, null);
      }
    }
    computation(result, owner, last, guard);
  }

  block(body, root, true, null);
  const live = new Set([root]);
  for (const code of live) for (const { callee } of code.calls) live.add(callee);
  const reaching = (pick: (clause: Clause) => boolean): Set<Code> => {
    const found = new Set([...live].filter((code) => code.performs.some(pick)));
    for (const code of found) for (const caller of code.callers) found.add(caller);
    return found;
  };
  const touching = reaching(() => true);

  const guards = [...live].flatMap((code) => [
    ...code.guards,
    ...code.calls.flatMap(({ callee, guard }) => (guard && touching.has(callee) ? guard : [])),
  ]);
  const passed = passedOperations(guards, handled);
  if (typeof passed === "string") return passed;
  for (const code of live) if (code.obstacle) return code.obstacle;
  for (const code of touching) {
    if (code !== root && !(code.functions && live.has(code))) return "a function that performs its operations escapes";
  }
  const classes = (codes: Iterable<Code>): Set<FlowClass> =>
    new Set([...codes].flatMap((code) => code.functions ?? []));
  return {
    flow,
    live: classes(live),
    through: (pick) => classes(reaching(pick)),
    underRecursion(pick) {
      const codes = reaching(pick);
      return stronglyConnected(codes, (code) => code.calls.map(({ callee }) => callee)).some((component) => {
        const cycle = new Set(component);
        return component.some(
          (code) => codes.has(code) && code.calls.some(({ callee, last }) => !last && cycle.has(callee)),
        );
      });
    },
    passed,
    performsAny: touching.size > 0,
    lets: (wanted) => [...live].some((code) => code.effects.some((effect) => effect(wanted))),
  };
}
