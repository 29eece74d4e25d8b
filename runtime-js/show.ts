// `to_string`: what OCaml's toplevel prints, on one line.
import type { List } from "./lists.ts";
import { argumentOf, type Shape } from "./shapes.ts";

/** Text, or a value that is still to be printed. `true` marks a constructor's argument, which may need brackets. */
type Piece = string | readonly [shape: Shape | null, value: unknown, isArgument?: boolean];
type Fields = Readonly<Record<string, unknown>>;

/** `string_of_float`: C's `%.12g`, with a point where it would otherwise read as an integer. */
export function showFloat(value: number): string {
  if (value < 0 || Object.is(value, -0)) return `-${showFloat(-value)}`;
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "nan";
  // C rounds an exact half to even, where JavaScript rounds it up.
  const rounded = Number(value.toExponential(100).replace(/^(.{12}[02468])50*e/, "$1e")).toExponential(11);
  const [digits = "", power = ""] = rounded.split("e");
  const exponent = Number(power);
  if (exponent < -4 || exponent > 11) return `${digits.replace(/\.?0*$/, "")}e${power.replace(/\b\d$/, "0$&")}`;
  return String(Number(rounded)).replace(/^\d+$/, "$&.");
}

/** `show`, for a string. */
export function showText(_shape: Shape | null, text: unknown): string {
  const escaped = (char: string): string =>
    `\\${'"\\ntrb'['"\\\n\t\r\b'.indexOf(char)] ?? String(char.charCodeAt(0)).padStart(3, "0")}`;
  return `"${(text as string).replace(/["\\]|[^ -~\x80-\uffff]/g, escaped)}"`;
}

/** `show`, for an int, a bool or unit. */
export function showScalar(_shape: Shape | null, value: unknown, isArgument?: boolean): string {
  return isArgument && (value as number) < 0 ? `(${value})` : String(value ?? "()");
}

function showAtom(shape: Shape | null, value: unknown, isArgument?: boolean): string {
  if (typeof value === "string") return showText(shape, value);
  if (typeof value === "function") return shape?.kind === "handler" ? "<handler>" : "<fun>";
  if (typeof value !== "number" || (shape?.kind !== "float" && Number.isSafeInteger(value)))
    return showScalar(shape, value, isArgument);
  const text = showFloat(value).replace("-inf", "neg_inf").replace("inf", "infinity");
  return isArgument && (value < 0 || Object.is(value, -0)) ? `(${text})` : text;
}

function enclose(open: string, separator: string, close: string, items: readonly (readonly Piece[])[]): Piece[] {
  return [open, ...items.flatMap((item, index) => (index > 0 ? [separator, ...item] : item)), close];
}

/** Where the shape is unknown, the value came from JavaScript and is taken for what it looks like. */
function piecesOf(shape: Shape | null, value: Fields | null, isArgument: boolean | undefined): Piece[] {
  if (shape?.kind === "list" || value === null) {
    const item = shape?.kind === "list" ? shape.item : null;
    const items: Piece[][] = [];
    for (let rest = value as List; rest; rest = rest.tail) items.push([[item, rest.head]]);
    return enclose("[", "; ", "]", items);
  }
  if (Array.isArray(value)) {
    if (shape?.kind === "array")
      return enclose(
        "[|",
        "; ",
        "|]",
        value.map((item) => [[shape.item, item]]),
      );
    const items = value.map((item, index): Piece[] => [
      [shape?.kind === "tuple" ? (shape.items[index] ?? null) : null, item],
    ]);
    return shape?.kind === "tuple" ? enclose("(", ", ", ")", items) : enclose("[", "; ", "]", items);
  }
  const members = shape && "members" in shape ? shape.members() : null;
  if (members ? shape?.kind === "variant" : typeof value.tag === "string") {
    const tag = value.tag as string;
    const argument = members?.get(tag)?.shape ?? null;
    if (members ? !argument : !("value" in value)) return [tag];
    const applied: Piece[] = [`${tag} `, [argument, argumentOf(value, argument), true]];
    return isArgument ? ["(", ...applied, ")"] : applied;
  }
  const field = (key: string): Piece[] => [`${key} = `, [members?.get(key)?.shape ?? null, value[key]]];
  return enclose("{", "; ", "}", Array.from(members?.keys() ?? Object.keys(value), field));
}

export function show(shape: Shape, value: unknown, isArgument = false): string {
  const pending: Piece[] = [[shape, value, isArgument]];
  let text = "";
  for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
    if (typeof piece === "string") text += piece;
    else if (piece[0] && "text" in piece[0]) text += piece[0].text;
    else if (typeof piece[1] === "object") {
      for (const part of piecesOf(piece[0], piece[1] as Fields | null, piece[2]).reverse()) pending.push(part);
    } else text += showAtom(...piece);
  }
  return text;
}
