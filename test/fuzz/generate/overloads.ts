// Local functions that are used at several types, and records that share their fields.
import { type Code, code } from "./code.ts";
import { type Context, chance, freshName, note, pick, someType } from "./context.ts";
import { expression, followedBy } from "./expressions.ts";
import { BOOL, hasFunction, INT, showType, type Type, UNIT } from "./types.ts";

export const SHARED_RECORDS = `type 'a near = { shared_item : 'a; shared_rank : int }
type 'a far = { far_note : string; shared_rank : int; shared_item : 'a }`;

export function localPolymorphism(context: Context, type: Type, size: number): Code {
  note(context, "local function at several types");
  const [name, a, b, n] = ["poly", "a", "b", "n"].map((stem) => freshName(context, stem));
  const other = someType(context, 1);
  const isPlain = [type, other].every((each) => !hasFunction(each) && !showType(each).includes("'"));
  const part = (of: Type): Code => expression(context, of, size / 6);
  const test =
    isPlain && chance(context, 50) ? pick(context, [`${a} < ${b}`, `to_string ${a} < to_string ${b}`]) : part(BOOL);
  const last = code(null)`(${part(UNIT)}; if ${test} then ${a} else ${b})`;
  const definition = chance(context, 50)
    ? code(null)`let rec ${name} ${n} ${a} ${b} = if ${n} > 0 then ${name} (${n} - 1) ${b} ${a} else ${last}`
    : code(null)`let ${name} ${n} ${a} ${b} = ${last}`;
  const use = (of: Type): Code => code(of)`(${name} ${pick(context, ["0", "1", "2"])} ${part(of)} ${part(of)})`;
  const rest = followedBy(context, { type: other, code: use(other) }, type, size / 6);
  return code(type)`(${definition} in ${name} 1 ${rest} ${use(type)})`;
}

export function sharedFields(context: Context, type: Type, size: number): Code {
  note(context, "shared field");
  const name = freshName(context, "r");
  const fields = code(
    null,
  )`shared_rank = ${expression(context, INT, size / 4)}; shared_item = ${expression(context, type, size / 4)}`;
  const changed = chance(context, 50)
    ? code(null)`{ ${name} with shared_item = ${expression(context, type, size / 4)} }`
    : code(null)`{ ${name} with shared_rank = 0 }`;
  const read = pick(context, [
    "fun r -> r.shared_item",
    "function { shared_rank = 0; shared_item = x } | { shared_item = x } -> x",
  ]);
  return code(
    type,
  )`(let ${name} = { ${fields}${chance(context, 40) ? '; far_note = ""' : ""} } in (${read}) ${changed})`;
}
