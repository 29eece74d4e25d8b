// Handlers, and the computations under them.
import { apply, perform, someCall, type Typed, usesGiving } from "./calls.ts";
import { answerType, operationClauses, type Plan, valueClause } from "./clauses.ts";
import { type Code, code } from "./code.ts";
import { bind, type Context, chance, choose, freshName, note, pick, pickLate, someType } from "./context.ts";
import { expression, followedBy } from "./expressions.ts";
import {
  arg,
  DIVISION,
  EMPTY,
  GET,
  hasFunction,
  INT,
  list,
  type Operation,
  PRINT,
  PUT,
  type Type,
  type,
  UNIT,
} from "./types.ts";

function someOperations(context: Context): Operation[] {
  const chosen = new Set([pick(context, context.repertoire)]);
  while (chance(context, 45)) chosen.add(pick(context, context.repertoire));
  if (chosen.has(PUT) && context.repertoire.includes(GET)) chosen.add(GET);
  if (chance(context, 12)) chosen.add(pick(context, [PRINT, DIVISION]));
  return [...chosen];
}

/** Writes what runs under a handler, and forgets the operations that cannot get past it. */
function under(context: Context, operations: readonly Operation[], of: Type, write: (inner: Context) => Code): Code {
  note(context, context.handlers > 0 ? "nested handlers" : "handler");
  const { draft } = context;
  const outer = draft.performed;
  draft.performed = new Set();
  const body = write({
    ...context,
    operations: [...context.operations, ...operations],
    handlers: context.handlers + 1,
  });
  const mayEscape = hasFunction(of);
  if (mayEscape) note(context, "closure that escapes a handler");
  for (const operation of draft.performed) if (mayEscape || !operations.includes(operation)) outer.add(operation);
  draft.performed = outer;
  return body;
}

/** Likely to perform something. */
export function busy(context: Context, of: Type, size: number): Code {
  const resumable = context.operations.filter(({ result }) => result !== EMPTY);
  if (resumable.length === 0 || chance(context, 45)) return expression(context, of, Math.max(1, size));
  const operation = pickLate(context, resumable);
  const first = (chance(context, 30) && someCall(context, 2)) || {
    code: perform(context, operation, 2),
    type: operation.result,
  };
  return followedBy(context, first, of, size - 1);
}

interface Handler {
  readonly clauses: Code;
  /** The initial state, unless `finally` supplies it. */
  readonly initial: Code | null;
}

function clausesFor(
  context: Context,
  operations: readonly Operation[],
  from: Type,
  plan: Plan,
  to: Type,
  mustFinish: boolean,
): Handler {
  const clauses = code(null)`${valueClause(context, from, plan)}${operationClauses(context, operations, plan)}`;
  const initial = plan.state && expression(context, plan.state, 0);
  if (plan.state) note(context, "state-passing handler");
  if (plan.result === to && (!initial || (!mustFinish && chance(context, 60)))) return { clauses, initial };
  note(context, "finally");
  const last = { name: freshName(context, "r"), type: answerType(plan) };
  const value: Typed = {
    code: initial ? code(plan.result)`(${last.name} ${initial})` : code(plan.result)`${last.name}`,
    type: plan.result,
  };
  const body = plan.result === to ? value.code : followedBy(context, value, to, Math.max(1, plan.size / 2));
  return { clauses: code(null)`${clauses} | finally ${last.name} -> ${body}`, initial: null };
}

function somePlan(context: Context, result: Type, size: number, statePercent: number): Plan {
  const state = chance(context, statePercent) ? (chance(context, 70) ? INT : someType(context, 1)) : null;
  return { result: chance(context, 12) ? someType(context, 1) : result, state, size, isTame: chance(context, 35) };
}

export function handlerValue(
  context: Context,
  of: Type,
  size: number,
): { handler: Code; operations: readonly Operation[] } {
  note(context, "first-class handler");
  const operations = someOperations(context);
  const plan =
    size < 1
      ? { result: arg(of, 1), state: null, size: 0 }
      : somePlan(context, arg(of, 1), size / (operations.length + 1), 30);
  const { clauses } = clausesFor(context, operations, arg(of, 0), plan, arg(of, 1), true);
  return { handler: code(of)`(handler${clauses})`, operations };
}

/** Puts a handler for `operations` around code that has been written already. */
export function around(context: Context, operations: readonly Operation[], body: Typed, plan: Plan, to: Type): Code {
  const { clauses, initial } = clausesFor(context, operations, body.type, plan, to, false);
  const whole = choose(context, [
    [7, () => code(null)`(handle ${body.code} with${clauses})`],
    [1, () => code(null)`(with (handler${clauses}) handle ${body.code})`],
    // The optimiser cannot see which handler this is, so the runtime does the work.
    [2, () => code(null)`(with (hd (reverse [(handler${clauses})])) handle ${body.code})`],
  ]);
  return initial ? code(to)`(${whole} ${initial})` : code(to)`${whole}`;
}

function inline(context: Context, to: Type, size: number, stacked: number): Code {
  const operations = someOperations(context);
  const plan = somePlan(context, to, (size * 0.4) / operations.length, stacked > 0 ? 100 : 20);
  const from = chance(context, 60) ? to : someType(context, 1);
  const body = under(context, operations, from, (inner) =>
    stacked > 1 ? inline(inner, from, size * 0.8, stacked - 1) : busy(inner, from, size * 0.6),
  );
  if (stacked > 1) note(context, "stack of state-passing handlers");
  return around(context, operations, { code: body, type: from }, plan, to);
}

/** A handler around code that `write` makes, whose type it keeps. */
export function handling(context: Context, of: Type, size: number, write: (inner: Context) => Code): Code {
  const operations = someOperations(context);
  const body = { code: under(context, operations, of, write), type: of };
  return around(context, operations, body, somePlan(context, of, size, 30), of);
}

export function handleWith(context: Context, handler: Typed, operations: readonly Operation[], size: number): Code {
  const from = arg(handler.type, 0);
  const body = under(context, operations, from, (inner) => busy(inner, from, size));
  return code(arg(handler.type, 1))`(with ${handler.code} handle ${body})`;
}

/** A handler that is in scope, or that a function in scope makes. */
function named(context: Context, to: Type, size: number): Code | null {
  const uses = [to, INT, UNIT].flatMap((from) => usesGiving(context.variables, type("=>", from, to), 4));
  const makers = uses.filter(({ variable }) => variable.handles ?? variable.type.head === "=>");
  if (makers.length === 0) return null;
  const use = pickLate(context, makers);
  return handleWith(context, apply(context, use, size * 0.2), use.variable.handles ?? context.repertoire, size * 0.7);
}

/** Turns a computation into a stream whose tails are its continuations, and reads that outside the handler. */
function generator(context: Context, to: Type, size: number): Code {
  const item = someType(context, 0);
  const stream = type("stream", item);
  const source = inline(context, stream, Math.max(6, size * 0.7), 0);
  const name = freshName(context, "v");
  const items = { code: code(list(item))`(drain ${name})`, type: list(item) };
  const rest = followedBy(bind(context, { name, type: stream }), items, to, size * 0.3);
  return code(to)`(let ${name} = ${source} in ${code("optional")`print (drain ${name}); `}${rest})`;
}

export function handled(context: Context, to: Type, size: number): Code {
  return choose(context, [
    [10, () => inline(context, to, size, 0)],
    [3, () => inline(context, to, size, pick(context, [2, 2, 3]))],
    [14, () => named(context, to, size)],
    [2, () => generator(context, to, size)],
  ]);
}
