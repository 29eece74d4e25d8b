// A function prints as `<fun>` whatever it does, so those inside a value are called before it is printed.
import type { Typed } from "./calls.ts";
import { type Code, code, joined } from "./code.ts";
import { type Context, freshName } from "./context.ts";
import { expression } from "./expressions.ts";
import { arg, DATA, hasFunction, membersOf, STRING, type Type } from "./types.ts";

/** A string that depends on what the value's functions do. */
export function reveal(context: Context, value: Typed): Code {
  const { type } = value;
  if (!hasFunction(type)) return code(STRING)`(to_string ${value.code})`;
  const named = (of: Type): { name: string; shown: Code } => {
    const name = freshName(context, "u");
    return { name, shown: reveal(context, { code: code(null)`${name}`, type: of }) };
  };
  const operand = (): Code => expression(context, arg(type, 0), 0);
  switch (type.head) {
    case "->":
      return reveal(context, { code: code(null)`(${value.code} ${operand()})`, type: arg(type, 1) });
    case "=>":
      return reveal(context, { code: code(null)`(with ${value.code} handle ${operand()})`, type: arg(type, 1) });
    case "list":
    case "stream": {
      const { name, shown } = named(arg(type, 0));
      const items = type.head === "list" ? value.code : code(null)`(drain ${value.code})`;
      return code(STRING)`(to_string (map (fun ${name} -> ${shown}) ${items}))`;
    }
    case "tree": {
      const { name, shown } = named(arg(type, 0));
      return code(
        STRING,
      )`(match ${value.code} with Leaf -> "" | Node (Node (_, ${name}, _), _, _) | Node (_, ${name}, _) -> ${shown})`;
    }
  }
  const members = membersOf(type);
  if (DATA.get(type.head)?.isRecord === false) {
    const cases = members.map((member) => {
      const part = member.type && named(member.type);
      return part ? code(null)` | ${member.name} ${part.name} -> ${part.shown}` : ` | ${member.name} -> ""`;
    });
    return code(STRING)`(match ${value.code} with${cases})`;
  }
  const parts = (type.head === "*" ? type.args : members.flatMap((field) => field.type ?? [])).map(named);
  const names = parts.map(({ name }, index) => (type.head === "*" ? name : `${members[index]?.name} = ${name}`));
  const pattern = type.head === "*" ? `(${names.join(", ")})` : `{ ${names.join("; ")} }`;
  return code(STRING)`(let ${pattern} = ${value.code} in ${joined(
    parts.map(({ shown }) => shown),
    " ^ ",
  )})`;
}

/** A statement that prints a variable. */
export function show(context: Context, name: string, type: Type): Code {
  if (!hasFunction(type)) return code("optional")`print ${name}; `;
  return code("optional")`print_string ${reveal(context, { code: code(null)`${name}`, type })}; `;
}
