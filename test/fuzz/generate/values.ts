// The expressions that build a value of a given type: literals, constructors, functions and operators.
import { type Code, code, joined } from "./code.ts";
import { below, bind, binderName, type Context, chance, choose, freshName, note, pick, someType } from "./context.ts";
import { expression } from "./expressions.ts";
import { handlerValue } from "./handlers.ts";
import { irrefutable, type Pattern } from "./patterns.ts";
import {
  arg,
  DATA,
  DIVISION,
  FLOAT,
  hasFunction,
  INT,
  membersOf,
  mentions,
  STRING,
  simplest,
  type Type,
} from "./types.ts";

const LITERALS: Readonly<Record<string, readonly string[]>> = {
  int: ["0", "1", "1", "2", "2", "3", "4", "5", "7", "10", "42", "(-1)", "(-6)"],
  bool: ["true", "false"],
  string: ['""', '"a"', '"b"', '"ab"', '"né"', '"\\"q\\"\\n"', '"*) `$"'],
  float: ["0.", "1.5", "0.1", "(-2.)", "1e10", "nan", "infinity"],
  unit: ["()"],
};

function parameter(context: Context, type: Type, name = binderName(context)): Pattern {
  if (type.head === "->") note(context, "higher-order function");
  if (type.head !== "*" && type.head !== "unit") return { text: name, binds: [{ name, type }] };
  const pattern = irrefutable(context, type);
  if (pattern.text.includes(",")) note(context, "tuple parameter");
  return pattern;
}

/** The parameters of one definition, whose names must differ. */
export function parameters(context: Context, types: readonly Type[]): Pattern[] {
  return types.map((type) => parameter(context, type, freshName(context, "v")));
}

function lambda(context: Context, type: Type, size: number): Code {
  const { text, binds } = parameter(context, arg(type, 0));
  const inner = bind(context, ...binds);
  const result = arg(type, 1);
  if (result.head !== "->") return code(type)`(fun ${text} -> ${expression(inner, result, size - 1)})`;
  if (size < 1 || chance(context, 70)) return code(type)`(fun ${text} -> ${lambda(inner, result, size)})`;
  note(context, "effect between arguments");
  return code(type)`(fun ${text} -> ${trace(inner)}${expression(inner, result, size - 1)})`;
}

/** A statement that shows when it runs. */
export function trace(context: Context): Code {
  note(context, "printing");
  return code("optional")`print_string "<${String(context.draft.names++)}>"; `;
}

function noteFunctions(context: Context, type: Type): void {
  if (type.head === "sink") note(context, "function in contravariant data");
  else if (type.head === "port") note(context, "function in invariant data");
  else if (hasFunction(type)) note(context, "function in covariant data");
}

function data(context: Context, type: Type, size: number): Code {
  noteFunctions(context, type);
  const members = membersOf(type);
  if (DATA.get(type.head)?.isRecord) {
    const fields = members.map(
      ({ name, type: of }) => code(null)`${name} = ${expression(context, of ?? type, size / 2)}`,
    );
    if (chance(context, 30)) fields.reverse();
    if (size > 1 && chance(context, 20))
      return code(type)`{ ${expression(context, type, size / 2)} with ${fields.slice(1)} }`;
    return code(type)`{ ${joined(fields, "; ")} }`;
  }
  const isRecursive = type.head === "tree" || type.head === "stream";
  if (isRecursive && size < 1) return code(type)`${simplest(type)}`;
  const member = pick(context, chance(context, 50) ? members.slice(-1) : members);
  return member.type
    ? code(type)`(${member.name} ${expression(context, member.type, size - 1)})`
    : code(type)`${member.name}`;
}

function listOf(context: Context, type: Type, size: number): Code {
  noteFunctions(context, type);
  const item = arg(type, 0);
  if (item.head === "int" && chance(context, 25)) return code(type)`(range 1 ${String(below(context, 5))})`;
  if (size > 1 && chance(context, 35)) {
    return code(type)`(${expression(context, item, size / 2)} :: ${expression(context, type, size / 2)})`;
  }
  const length = pick(context, size < 1 ? [0, 1, 2] : [0, 1, 2, 2, 3]);
  return code(type)`[${joined(
    Array.from({ length }, () => expression(context, item, (size - 1) / length)),
    "; ",
  )}]`;
}

function comparison(context: Context, type: Type, size: number): Code | null {
  const compared = chance(context, 10) ? STRING : someType(context, 1);
  if (hasFunction(compared) && chance(context, 95)) return null;
  if (mentions(compared, (head) => head.startsWith("'"))) note(context, "polymorphic comparison");
  const operand = (): Code => expression(context, compared, size / 2);
  return code(type)`(${operand()} ${pick(context, ["=", "=", "<>", "<", "<=", ">", ">="])} ${operand()})`;
}

function shown(context: Context, size: number): Code {
  const type = someType(context);
  if (mentions(type, (head) => head.startsWith("'"))) note(context, "polymorphic to_string");
  return code(STRING)`(to_string ${expression(context, type, size - 1)})`;
}

function division(context: Context, size: number): Code {
  note(context, "division");
  const byLiteral = chance(context, 40);
  if (!byLiteral) context.draft.performed.add(DIVISION);
  const divisor = byLiteral ? pick(context, ["2", "3", "(-2)", "(-1)"]) : expression(context, INT, size / 2);
  return code(INT)`(${expression(context, INT, size / 2)} ${pick(context, ["/", "mod"])} ${divisor})`;
}

function operator(context: Context, type: Type, size: number): Code | null {
  const operand = (of = type): Code => expression(context, of, (size - 1) / 2);
  const binary = (...symbols: string[]): Code => code(type)`(${operand()} ${pick(context, symbols)} ${operand()})`;
  switch (type.head) {
    case "int":
      return choose(context, [
        [12, () => binary("+", "+", "-")],
        // Products and shifts are cut down at once, so that only a long run of additions could overflow.
        [3, () => code(type)`(${operand()} * ${operand()} mod 1009)`],
        [1, () => code(type)`((${operand()} ${pick(context, ["lsl", "asr"])} ${pick(context, ["1", "3"])}) mod 1009)`],
        [1, () => code(type)`((${operand()} mod 9) ${pick(context, ["**", "lsl", "asr"])} (${operand()} land 3))`],
        [1, () => code(type)`(int_of_float (100. *. sin (-. ${operand(FLOAT)})))`],
        [1, () => binary("land", "lor", "lxor")],
        [1, () => code(type)`(${pick(context, ["- ", "abs "])}${operand()})`],
        [4, () => division(context, size)],
      ]);
    case "bool":
      return chance(context, 30) ? binary("&&", "||") : comparison(context, type, size);
    case "string":
      if (chance(context, 5)) return code(type)`(string_of_float ${operand(FLOAT)})`;
      return chance(context, 50) ? binary("^") : shown(context, size);
    case "float":
      return chance(context, 70) ? binary("+.", "-.", "*.", "/.") : code(FLOAT)`(float_of_int ${operand(INT)})`;
    default:
      return null;
  }
}

export function construction(context: Context, type: Type, size: number): Code {
  const literals = LITERALS[type.head];
  if (literals) return (size >= 1 && operator(context, type, size)) || code(type)`${pick(context, literals)}`;
  if (type.head === "->") return lambda(context, type, size);
  if (type.head === "=>") return handlerValue(context, type, size).handler;
  if (type.head === "list") return listOf(context, type, size);
  if (DATA.has(type.head)) return data(context, type, size);
  if (type.head !== "*") return code(type)`${simplest(type)}`;
  noteFunctions(context, type);
  return code(type)`(${joined(
    type.args.map((item) => expression(context, item, size / type.args.length)),
    ", ",
  )})`;
}
