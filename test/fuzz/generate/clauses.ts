// The clauses of a handler, in each of the styles that the optimiser treats differently.
import { perform } from "./calls.ts";
import { type Code, code } from "./code.ts";
import { bind, type Context, chance, choose, freshName, note, someType } from "./context.ts";
import { discarding, nap } from "./control.ts";
import { expression, followedBy, guard } from "./expressions.ts";
import { irrefutable, type Pattern, refutable } from "./patterns.ts";
import { show } from "./reveal.ts";
import {
  arg,
  arrow,
  BOOL,
  EMPTY,
  GET,
  hasFunction,
  INT,
  type Operation,
  PUT,
  sameType,
  type Type,
  UNIT,
} from "./types.ts";

/** What the clauses of one handler share. With a state, each is `fun s -> ...` and resumes with `k answer s`. */
export interface Plan {
  readonly result: Type;
  readonly state: Type | null;
  readonly size: number;
  /** Most clauses resume once and last, as those of most real handlers do. */
  readonly isTame?: boolean;
}

export function answerType({ result, state }: Plan): Type {
  return state ? arrow(state, result) : result;
}

/** A function in an answer could perform its own operation for ever, so it is made of harmless parts only. */
function answer(context: Context, { result }: Operation, size: number): Code {
  if (!hasFunction(result)) return expression(context, result, size);
  const variables = context.variables.filter(({ type, spell }) => type === INT && !spell);
  const operations = context.operations.filter((operation) => operation === GET || operation === PUT);
  return expression({ ...context, variables, operations, repertoire: [GET, PUT], parameters: [] }, result, size);
}

function clauseBody(context: Context, operation: Operation, k: string, plan: Plan): Code {
  const { result, state, size } = plan;
  const resume = (inner: Context, given: Code = answer(inner, operation, size / 4)): Code =>
    state ? code(result)`(${k} ${given} ${expression(inner, state, size / 4)})` : code(result)`(${k} ${given})`;
  const abort = (): Code => {
    note(context, "zero resumptions");
    return expression(context, result, size / 2);
  };
  if (operation.result === EMPTY) return abort();
  const last = (): Code => {
    note(context, "one resumption, last");
    if (size < 2 || chance(context, 50)) return resume(context);
    const variable = { name: freshName(context, "v"), type: someType(context, 0) };
    const first = code("optional")`let ${variable.name} = ${expression(context, variable.type, size / 2)} in `;
    return code(result)`(${nap(context, 30)}${first}${resume(bind(context, variable))})`;
  };
  if (size < 0.5 || (plan.isTame && chance(context, 85))) return last();
  const continuation = { name: k, type: arrow(operation.result, answerType(plan)) };
  return choose(context, [
    [40, last],
    [8, abort],
    [context.draft.controls ? 12 : 0, () => discarding(context, k, result, state, last)],
    [
      10,
      () =>
        code(
          result,
        )`(if ${expression(context, BOOL, 1)} then ${last()} else ${chance(context, 60) ? abort() : last()})`,
    ],
    [
      12,
      () => {
        note(context, "one resumption, not last");
        return followedBy(context, { code: resume(context), type: result }, result, Math.max(1, size / 2));
      },
    ],
    [
      14,
      () => {
        note(context, "many resumptions");
        const first = { name: freshName(context, "v"), type: result };
        const rest = followedBy(
          bind(context, first),
          { code: resume(context), type: result },
          result,
          Math.max(1, size / 2),
        );
        return code(result)`(let ${first.name} = ${resume(context)} in ${rest})`;
      },
    ],
    [
      8,
      () => {
        note(context, "forwarding clause");
        return resume(context, perform(context, operation, 0));
      },
    ],
    [
      result.head === "stream" ? 200 : 0,
      () => {
        note(context, "stored continuation");
        return code(result)`(More (${expression(context, arg(result, 0), size / 3)}, (fun () -> ${resume(context)})))`;
      },
    ],
    [hasFunction(operation.result) ? 0 : 12, () => expression(bind(context, continuation), result, Math.max(2, size))],
  ]);
}

function withState(context: Context, { state }: Plan, body: (inner: Context, name: string) => Code): Code {
  if (!state) return body(context, "");
  const name = freshName(context, "s");
  return code(null)`(fun ${name} -> ${body(bind(context, { name, type: state }), name)})`;
}

function clause(context: Context, operation: Operation, pattern: Pattern, isEarly: boolean, plan: Plan): Code {
  const k = freshName(context, "k");
  const inner = bind(context, ...pattern.binds);
  const body = withState(inner, plan, (stateful, s) => {
    if (plan.state === INT && operation === GET && chance(context, 70)) return code(plan.result)`(${k} ${s} ${s})`;
    const [given] = pattern.binds;
    if (plan.state === INT && operation === PUT && given && chance(context, 70))
      return code(plan.result)`(${k} () ${given.name})`;
    return clauseBody(stateful, operation, k, plan);
  });
  const head = pattern.text === "()" ? operation.name : `(${operation.name} ${pattern.text})`;
  return code("optional")` | effect ${head} ${k}${guard(inner, isEarly ? 30 : 0)} -> ${body}`;
}

export function operationClauses(context: Context, operations: readonly Operation[], plan: Plan): Code[] {
  return operations.flatMap((operation) => {
    const { argument } = operation;
    const general = clause(context, operation, irrefutable(context, argument), false, plan);
    if (argument === UNIT || plan.size < 1 || chance(context, 90)) return [general];
    note(context, "several clauses for an operation");
    return [clause(context, operation, refutable(context, argument), true, plan), general];
  });
}

export function valueClause(context: Context, handled: Type, plan: Plan): Code | string {
  if (sameType(handled, answerType(plan)) && chance(context, 60)) return "";
  const name = freshName(context, "v");
  const body = withState(bind(context, { name, type: handled }), plan, (inner, s) => {
    if (plan.state && sameType(plan.result, { head: "*", args: [handled, plan.state] }))
      return code(plan.result)`(${name}, ${s})`;
    if (sameType(handled, plan.result) && chance(context, 50)) return code(handled)`${name}`;
    const shown = plan.size >= 1 && chance(context, 70) ? show(inner, name, handled) : "";
    return code(plan.result)`(${shown}${expression(inner, plan.result, plan.size / 2)})`;
  });
  return code(null)` | ${name} -> ${body}`;
}
