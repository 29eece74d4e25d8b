// The expressions that use a variable or perform an operation.
import { type Code, code } from "./code.ts";
import { type Context, chance, note, pick, pickLate, someType, type Variable } from "./context.ts";
import { expression } from "./expressions.ts";
import { arg, hasFunction, mapLeaves, matches, type Operation, type Type, UNIT } from "./types.ts";

export interface Typed {
  readonly code: Code;
  readonly type: Type;
}

/** A variable with so many arguments, and what that settles of its quantified variables. */
interface Use {
  readonly variable: Variable;
  readonly arity: number;
  readonly bindings: Map<string, Type>;
}

/** The ways in which applying one of the variables gives `target`. */
export function usesGiving(variables: readonly Variable[], target: Type, maxArity: number): Use[] {
  const uses: Use[] = [];
  for (const variable of variables) {
    let type = variable.type;
    for (let arity = 0; arity <= maxArity; arity++) {
      const bindings = new Map<string, Type>();
      if (matches(type, target, bindings)) uses.push({ variable, arity, bindings });
      if (type.head !== "->") break;
      type = arg(type, 1);
    }
  }
  return uses;
}

export function arityOf(type: Type): number {
  return type.head === "->" ? 1 + arityOf(arg(type, 1)) : 0;
}

function instantiate(context: Context, scheme: Type, bindings: Map<string, Type>): Type {
  return mapLeaves(scheme, (leaf) => {
    if (!leaf.head.startsWith("?")) return leaf;
    const chosen = bindings.get(leaf.head) ?? someType(context, 1);
    bindings.set(leaf.head, chosen);
    return chosen;
  });
}

export function apply(context: Context, { variable, arity, bindings }: Use, size: number): Typed {
  let type = instantiate(context, variable.type, bindings);
  if (variable.feature) note(context, variable.feature);
  if (variable.isRecursive && context.handlers > 0) note(context, "recursion under a handler");
  for (const operation of variable.performs ?? []) context.draft.performed.add(operation);
  const args: (Code | string)[] = [];
  for (let count = 0; count < arity; count++) {
    args.push(" ", expression(context, arg(type, 0), (size - 1) / arity));
    type = arg(type, 1);
  }
  if (arity > 0 && type.head === "->") note(context, "partial application");
  const head = variable.spell?.() ?? variable.name;
  return { type, code: arity === 0 && !variable.spell ? code(type)`${head}` : code(type)`(${head}${args})` };
}

/** Calls some function in scope, whatever it gives. */
export function someCall(context: Context, size: number): Typed | null {
  const functions = context.variables.filter(({ type, spell }) => type.head === "->" || spell);
  if (functions.length === 0) return null;
  const variable = pickLate(context, functions);
  const full = arityOf(variable.type);
  const arity = full > 1 && chance(context, 25) ? full - 1 : full;
  return apply(context, { variable, arity, bindings: new Map() }, size);
}

export function perform(context: Context, operation: Operation, size: number): Code {
  const { name, argument, result } = operation;
  context.draft.performed.add(operation);
  if (hasFunction(argument) || hasFunction(result)) note(context, "function in an operation");
  const role = result.head === "empty" ? null : result;
  if (argument === UNIT) return code(role)`(perform ${pick(context, [name, `(${name} ())`])})`;
  return code(role)`(perform (${name} ${expression(context, argument, size - 1)}))`;
}
