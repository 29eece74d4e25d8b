import { type Context, chance, choose, freshName, note, pick, type Variable } from "./context.ts";
import { arg, DATA, type Member, membersOf, type Type } from "./types.ts";

export interface Pattern {
  readonly text: string;
  readonly binds: readonly Variable[];
}

function combine(parts: readonly Pattern[], write: (texts: readonly string[]) => string): Pattern {
  return { text: write(parts.map(({ text }) => text)), binds: parts.flatMap(({ binds }) => binds) };
}

function variable(context: Context, type: Type): Pattern {
  const name = freshName(context, "p");
  return { text: name, binds: [{ name, type }] };
}

function product(type: Type, part: (of: Type) => Pattern): Pattern | null {
  if (type.head === "*") return combine(type.args.map(part), (texts) => `(${texts.join(", ")})`);
  if (!DATA.get(type.head)?.isRecord) return null;
  const fields = membersOf(type);
  const parts = fields.map((field) => part(field.type ?? type));
  return combine(parts, (texts) => `{ ${texts.map((text, index) => `${fields[index]?.name} = ${text}`).join("; ")} }`);
}

export function irrefutable(context: Context, type: Type): Pattern {
  if (type.head === "unit" && chance(context, 80)) return { text: "()", binds: [] };
  if (chance(context, 5)) return { text: "_", binds: [] };
  if (type.head === "*" && chance(context, 10)) {
    return combine([irrefutable(context, type), variable(context, type)], (texts) => `(${texts.join(" as ")})`);
  }
  return (chance(context, 75) && product(type, (of) => irrefutable(context, of))) || variable(context, type);
}

function construct({ name, type }: Member, part: (of: Type) => Pattern): Pattern {
  return type ? combine([part(type)], ([text]) => `(${name} ${text})`) : { text: name, binds: [] };
}

function cons(type: Type, part: (of: Type) => Pattern): Pattern {
  return combine([part(arg(type, 0)), part(type)], (texts) => `(${texts.join(" :: ")})`);
}

/** Patterns that between them match every value. */
export function covering(context: Context, type: Type): Pattern[] {
  const part = (of: Type): Pattern => irrefutable(context, of);
  if (type.head === "list") return [{ text: "[]", binds: [] }, cons(type, part)];
  if (type.head === "bool") return ["false", "true"].map((text) => ({ text, binds: [] }));
  if (DATA.get(type.head)?.isRecord !== false) return [part(type)];
  return membersOf(type).map((member) => construct(member, part));
}

const CONSTANTS: Readonly<Record<string, readonly string[]>> = {
  int: ["0", "1", "2", "3", "(-1)"],
  bool: ["true", "false"],
  string: ['""', '"a"', '"né"'],
  float: ["0.", "1.5"],
};

/** `binding` is false inside an or-pattern, but for those that `swapped` makes. */
export function refutable(context: Context, type: Type, depth = 2, binding = true): Pattern {
  const rest = (): Pattern => (binding ? irrefutable(context, type) : { text: "_", binds: [] });
  if (depth === 0) return rest();
  const part = (of: Type): Pattern => refutable(context, of, chance(context, 60) ? depth - 1 : 0, binding);
  const constants = CONSTANTS[type.head];
  const isVariant = DATA.get(type.head)?.isRecord === false;
  return choose<Pattern>(context, [
    [constants ? 60 : 0, () => ({ text: pick(context, constants ?? []), binds: [] })],
    [isVariant ? 60 : 0, () => construct(pick(context, membersOf(type)), part)],
    [type.head === "list" ? 30 : 0, () => cons(type, part)],
    [
      type.head === "list" ? 30 : 0,
      () =>
        combine(
          [0, 1].slice(pick(context, [0, 1, 2])).map(() => part(arg(type, 0))),
          (texts) => `[${texts.join("; ")}]`,
        ),
    ],
    [60, () => product(type, (of) => refutable(context, of, depth - 1, binding))],
    [binding ? 40 : 0, () => swapped(context, type)],
    [
      constants || isVariant ? 15 : 0,
      () => {
        note(context, "or-pattern");
        return combine(
          [0, 1].map(() => refutable(context, type, depth - 1 || 1, false)),
          (texts) => `(${texts.join(" | ")})`,
        );
      },
    ],
    [
      binding ? 5 : 0,
      () =>
        combine([refutable(context, type, depth - 1), variable(context, type)], (texts) => `(${texts.join(" as ")})`),
    ],
    [1, rest],
  ]);
}

/** An or-pattern that binds one variable in two places. */
function swapped(context: Context, type: Type): Pattern | null {
  const shapes: Readonly<Record<string, () => readonly [Type, (name: string) => string]>> = {
    list: () => [arg(type, 0), (name) => `([${name}] | _ :: ${name} :: _)`],
    shape: () => [{ head: "int", args: [] }, (name) => `(Box (0, ${name}) | Box (${name}, _))`],
    tree: () => [arg(type, 0), (name) => `(Node (Node (_, ${name}, _), _, _) | Node (_, ${name}, _))`],
  };
  const shape = shapes[type.head]?.();
  if (!shape) return null;
  note(context, "or-pattern");
  return combine([variable(context, shape[0])], ([name = ""]) => shape[1](name));
}
