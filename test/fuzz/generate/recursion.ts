// Recursive functions. Each call is on a smaller counter or a shorter list, so they end.
import { apply } from "./calls.ts";
import { type Code, code, joined } from "./code.ts";
import { below, bind, type Context, chance, freshName, note, someType, type Variable } from "./context.ts";
import { expression, followedBy } from "./expressions.ts";
import { busy, handling } from "./handlers.ts";
import { arg, arrow, INT, list, type Type, witness } from "./types.ts";
import { parameters } from "./values.ts";

interface Recursive {
  /** `let rec ...`, without `in`. */
  readonly definition: Code;
  readonly defined: readonly Variable[];
}

/** An expression that is sure to hold a recursive call: last, or followed by more work. */
function recurring(context: Context, callee: Variable, arity: number, result: Type, size: number): Code {
  const plain = (inner: Context): Code => apply(inner, { variable: callee, arity, bindings: new Map() }, size / 3).code;
  const call = (inner: Context): Code => {
    if (chance(context, 88)) return plain(inner);
    note(context, "handler inside a recursion");
    return handling(inner, result, 2, plain);
  };
  const type = someType(context, 0);
  const name = freshName(context, "v");
  const first = code("optional")`let ${name} = ${busy(context, type, size * 0.4)} in `;
  const inner = bind(context, { name, type });
  if (result.head === "list" && chance(context, 50)) {
    return code(result)`(${first}${expression(inner, arg(result, 0), 0)} :: ${call(inner)})`;
  }
  const rest = chance(context, 50)
    ? call(inner)
    : followedBy(inner, { code: call(inner), type: result }, result, size * 0.4);
  return code(result)`(${first}${rest})`;
}

/** `witnesses` are the type variables of a top-level definition, which come in as its first parameters. */
export function recursiveFunctions(
  context: Context,
  result: Type,
  size: number,
  witnesses: readonly Type[],
): Recursive {
  const names = [freshName(context, "go")];
  if (chance(context, 25)) {
    names.push(freshName(context, "go"));
    note(context, "mutual recursion");
  }
  // A counter is supplied with the function's name, so it cannot follow witnesses.
  const item = witnesses.length > 0 || chance(context, 30) ? someType(context, 1) : null;
  const others = Array.from({ length: below(context, 3) }, () => someType(context, 1));
  const type = arrow(...others, result);
  const passed = witnesses.map((of) => ` ${witness(of)}`).join("");

  const members = names.map((name, index) => {
    const measure = freshName(context, item ? "xs" : "n");
    const patterns = parameters(context, others);
    const base = bind(context, ...patterns.flatMap(({ binds }) => binds), {
      name: measure,
      type: item ? list(item) : INT,
    });
    const smaller = item ? freshName(context, "rest") : `(${measure} - 1)`;
    const callees = names.map((callee) => ({ name: callee, type, spell: () => `${callee}${passed} ${smaller}` }));
    const head = freshName(context, "first");
    const inner = bind(base, ...(chance(context, 40) ? callees : []), ...(item ? [{ name: head, type: item }] : []));
    const next = callees[(index + 1) % callees.length] ?? { name, type };
    const stop = expression(base, result, size / 5);
    const step = recurring(inner, next, others.length, result, (size * 0.8) / names.length);
    const body = item
      ? code(null)`match ${measure} with [] -> ${stop} | ${head} :: ${smaller} -> ${step}`
      : code(null)`if ${measure} <= 0 then ${stop} else ${step}`;
    return code(null)`${name}${passed} ${measure}${patterns.map(({ text }) => ` ${text}`)} = ${body}`;
  });

  const defined = names.map((name): Variable => {
    if (item) return { name, type: arrow(...witnesses, list(item), type), isRecursive: true };
    return { name, type, isRecursive: true, spell: () => `${name} ${below(context, 5)}` };
  });
  return { definition: code(null)`let rec ${joined(members, " and ")}`, defined };
}
