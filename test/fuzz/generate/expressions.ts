// Well-typed expressions, from the type down. `size` is about how many more constructs to spend.
import { apply, arityOf, perform, someCall, type Typed, usesGiving } from "./calls.ts";
import { type Code, code } from "./code.ts";
import { below, bind, binderName, type Context, chance, choose, note, pick, pickLate, someType } from "./context.ts";
import { controlled } from "./control.ts";
import { polymorphicHandler, storedEffects, writtenEffects } from "./effect-types.ts";
import { EXTERNALS } from "./externals.ts";
import { handled } from "./handlers.ts";
import { LIBRARY } from "./library.ts";
import { MODULE_FUNCTIONS } from "./library-modules.ts";
import { localPolymorphism, sharedFields } from "./overloads.ts";
import { covering, irrefutable, type Pattern, refutable } from "./patterns.ts";
import { recursiveFunctions } from "./recursion.ts";
import { show } from "./reveal.ts";
import {
  BOOL,
  DATA,
  EMPTY,
  FAILURE,
  INT,
  list,
  membersOf,
  mentions,
  STRING,
  sameType,
  showType,
  type Type,
  tuple,
  UNIT,
} from "./types.ts";
import { construction, trace } from "./values.ts";

export function expression(context: Context, type: Type, size: number): Code {
  if (size < 1) return leaf(context, type);
  const effectful = context.operations.length > 0 ? 1 : 0;
  const large = size >= 4 ? 1 : 0;
  return choose(context, [
    [type === UNIT ? 2 : 20, () => construction(context, type, size)],
    [24, () => call(context, type, size)],
    [7, () => libraryCall(context, type, size)],
    [size >= 2 ? 14 : 4, () => binding(context, type, size)],
    [12 * effectful, () => performing(context, type, size)],
    [size >= 2 ? 6 : 0, () => conditional(context, type, size)],
    [size >= 2 ? 8 : 0, () => matching(context, type, size)],
    [4, () => code(type)`(${trace(context)}${expression(context, type, size - 1)})`],
    [(context.handlers < 3 ? 12 : 2) * large, () => handled(context, type, size)],
    [(context.operations.length > 0 ? 14 : 5) * large, () => localRecursion(context, type, size)],
    [context.parameters.length > 0 ? 12 : 0, () => inspection(context, type, size)],
    [size >= 3 ? 4 : 0, () => localPolymorphism(context, type, size)],
    [size >= 2 ? 2 : 0, () => sharedFields(context, type, size)],
    [size >= 2 && context.handlers < 3 ? 4 : 0, () => polymorphicHandler(context, type, size)],
    [size >= 2 ? 3 : 0, () => writtenEffects(context, type, size)],
    [size >= 2 ? 3 : 0, () => storedEffects(context, type, size)],
    [context.draft.controls && size >= 2 ? 22 : 0, () => controlled(context, type, size)],
    [2, () => projection(context, type)],
    [1, () => oddity(context, type, size)],
  ]);
}

function leaf(context: Context, type: Type): Code {
  const uses = usesGiving(context.variables, type, 0);
  const operations = context.operations.filter(({ argument, result }) => result === type && argument === UNIT);
  if (operations.length > 0 && chance(context, 25)) return perform(context, pick(context, operations), 0);
  if (uses.length > 0 && chance(context, 80)) return apply(context, pickLate(context, uses), 0).code;
  return construction(context, type, 0);
}

function call(context: Context, type: Type, size: number): Code | null {
  const uses = usesGiving(context.variables, type, 5).filter(({ arity, variable }) => arity > 0 || variable.spell);
  return uses.length > 0 ? apply(context, pickLate(context, uses), size).code : null;
}

function libraryCall(context: Context, type: Type, size: number): Code {
  const source = chance(context, 20) ? EXTERNALS : chance(context, 40) ? MODULE_FUNCTIONS : LIBRARY;
  return apply(context, pick(context, usesGiving(source, type, 3)), size).code;
}

const JOINERS: Readonly<Record<string, string>> = { int: "-", string: "^", bool: "<>", list: "@" };

/** `let` or `;`, followed by an expression of the given type that is likely to use what was bound. */
export function followedBy(context: Context, first: Typed, type: Type, size: number): Code {
  if (first.type === UNIT) return code(type)`(${code("optional")`${first.code}; `}${expression(context, type, size)})`;
  const name = binderName(context);
  const pattern: Pattern = chance(context, 40)
    ? irrefutable(context, first.type)
    : { text: name, binds: [{ name, type: first.type }] };
  const isSeen = pattern.text === name && chance(context, 40);
  const shown = isSeen ? show(bind(context, ...pattern.binds), name, first.type) : "";
  const after = expression(bind(context, ...pattern.binds), type, size);
  // A value that nothing depends on could be wrong unnoticed.
  const joiner = pattern.text === name && !isSeen && sameType(first.type, type) ? JOINERS[type.head] : undefined;
  const rest = joiner ? code(type)`(${name} ${joiner} ${after})` : after;
  return code(type)`(${code("optional")`let ${pattern.text} = ${first.code} in `}${shown}${rest})`;
}

function typed(context: Context, size: number, type = someType(context)): Typed {
  return { type, code: expression(context, type, size) };
}

function binding(context: Context, type: Type, size: number): Code {
  const first = (chance(context, 55) && someCall(context, size * 0.4)) || typed(context, size * 0.4);
  return followedBy(context, first, type, size * 0.6 - 0.5);
}

function performing(context: Context, type: Type, size: number): Code {
  const operation = pickLate(context, context.operations);
  if (operation.result === EMPTY) {
    note(context, "operation returning empty");
    const performed = perform(context, operation, size / 4);
    const stop = chance(context, 70) ? code(type)`(absurd ${performed})` : code(type)`(match ${performed} with)`;
    return code(
      type,
    )`(if ${expression(context, BOOL, size / 4)} then ${stop} else ${expression(context, type, size / 2)})`;
  }
  if (sameType(operation.result, type) && size < 3) return perform(context, operation, size);
  return followedBy(
    context,
    { code: perform(context, operation, size / 4), type: operation.result },
    type,
    size * 0.75 - 0.5,
  );
}

function conditional(context: Context, type: Type, size: number): Code {
  const test = expression(context, BOOL, Math.max(1, size / 4));
  const branch = (): Code => expression(context, type, (size - 1) * 0.4);
  if (type === UNIT && chance(context, 40)) return code(type)`(if ${test} then ${branch()})`;
  return code(type)`(if ${test} then ${branch()} else ${branch()})`;
}

export function guard(context: Context, percent: number): Code | string {
  if (!chance(context, percent)) return "";
  note(context, "guard");
  return code("optional")` when ${expression(context, BOOL, 1.5)}`;
}

function matching(context: Context, type: Type, size: number): Code {
  const structured = context.variables.filter(
    (variable) => DATA.has(variable.type.head) || ["list", "*"].includes(variable.type.head),
  );
  const scrutinee =
    structured.length > 0 && chance(context, 65)
      ? apply(context, { variable: pickLate(context, structured), arity: 0, bindings: new Map() }, 0)
      : typed(context, size / 3, chance(context, 30) ? tuple(someType(context, 1), someType(context, 1)) : undefined);
  const early = Array.from({ length: below(context, 3) }, () => refutable(context, scrutinee.type));
  const mayFail = early.length > 0 && chance(context, 2);
  const last = mayFail ? [] : covering(context, scrutinee.type);
  const cases = [...early, ...last].map((pattern, index, all) => {
    const inner = bind(context, ...pattern.binds);
    const isEarly = index < early.length;
    const body = expression(inner, type, (size - 1) / all.length);
    return code(isEarly ? "optional" : null)` | ${pattern.text}${guard(inner, isEarly ? 35 : 0)} -> ${body}`;
  });
  return code(type)`(match ${scrutinee.code} with${cases})`;
}

function localRecursion(context: Context, type: Type, size: number): Code {
  note(context, "local recursion");
  const result = chance(context, 60) ? type : someType(context, 1);
  const { definition, defined } = recursiveFunctions(context, result, size * 0.6, []);
  const inner = bind(context, ...defined);
  const variable = pick(context, defined);
  const arity = arityOf(variable.type) - arityOf(result);
  const called = { code: apply(inner, { variable, arity, bindings: new Map() }, size * 0.2).code, type: result };
  const rest = called.type === type && chance(context, 40) ? called.code : followedBy(inner, called, type, size * 0.2);
  return code(type)`(${definition} in ${rest})`;
}

/** Prints or compares values whose type is known only to the caller. */
function inspection(context: Context, type: Type, size: number): Code {
  const parameter = pick(context, context.parameters);
  const of = pick(context, [
    parameter,
    parameter,
    list(parameter),
    tuple(INT, parameter),
    { head: "tree", args: [parameter] },
  ]);
  const operand = (): Code => expression(context, of, 0);
  const compares = chance(context, 30);
  note(context, compares ? "polymorphic comparison" : "polymorphic to_string");
  const shown = compares ? code(BOOL)`(${operand()} ${pick(context, ["=", "<", ">="])} ${operand()})` : operand();
  return code(type)`(${code("optional")`print ${shown}; `}${expression(context, type, size - 1)})`;
}

function projection(context: Context, type: Type): Code | null {
  const fields = context.variables.flatMap(({ name, type: of, spell }) => {
    const isPlainRecord = DATA.get(of.head)?.isRecord && !spell && !mentions(of, (head) => head.startsWith("?"));
    const members = isPlainRecord ? membersOf(of) : [];
    return members.filter((field) => field.type && sameType(field.type, type)).map((field) => `${name}.${field.name}`);
  });
  return fields.length > 0 ? code(type)`${pick(context, fields)}` : null;
}

function oddity(context: Context, type: Type, size: number): Code {
  const rest = expression(context, type, size / 2);
  return choose(context, [
    [2, () => code(type)`(${rest} : ${showType(type)})`],
    [
      2,
      () => {
        note(context, "check");
        return code(type)`((check ${typed(context, size / 2).code}); ${rest})`;
      },
    ],
    [
      2,
      () => {
        context.draft.performed.add(FAILURE);
        return code(
          type,
        )`(if ${expression(context, BOOL, 1)} then ${rest} else failwith ${expression(context, STRING, 0)})`;
      },
    ],
    // Unused, and yet it may stop the program.
    [1, () => code(type)`(let _ = sub "abcdefgh" (abs ${expression(context, INT, 0)}) 1 in ${rest})`],
  ]);
}
