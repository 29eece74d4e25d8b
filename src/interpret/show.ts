// `to_string`: what OCaml's toplevel prints, on one line and with nothing left out.
import { CompilerFault, nth } from "../invariant.ts";
import type { Signature } from "../ir/declaration.ts";
import { type Boxed, type Datum, isKind, type List } from "./values.ts";

const DIGITS = 12;

/** C rounds an exact half to even, where `toExponential` rounds it up. */
function significand(size: number): { digits: string; exponent: number } {
  const exact = size.toExponential(100);
  const isHalfAboveEven = /^[02468]50*e/.test(exact.slice(DIGITS));
  const text = isHalfAboveEven ? exact : size.toExponential(DIGITS - 1);
  return { digits: text.replace(".", "").slice(0, DIGITS), exponent: Number(text.slice(text.indexOf("e") + 1)) };
}

function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

/** `string_of_float`: C's `%.12g`, with a point where it would otherwise read as an integer. */
export function formatFloat(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (isNegative(value)) return `-${formatFloat(-value)}`;
  if (value === Infinity) return "inf";
  const { digits, exponent } = significand(value);
  const pointed = (text: string, whole: number): string =>
    `${text.slice(0, whole)}.${text.slice(whole).replace(/0+$/, "")}`;
  if (exponent < -4 || exponent >= DIGITS) {
    const power = String(Math.abs(exponent)).padStart(2, "0");
    return `${pointed(digits, 1).replace(/\.$/, "")}e${exponent < 0 ? "-" : "+"}${power}`;
  }
  return exponent < 0 ? pointed("0".repeat(-exponent) + digits, 1) : pointed(digits, exponent + 1);
}

const ESCAPES: Readonly<Record<string, string>> = { '"': '"', "\\": "\\", "\n": "n", "\t": "t", "\r": "r", "\b": "b" };

function showAtom(value: Exclude<Datum, Boxed>): string {
  if (value === null) return "()";
  if (value === Infinity) return "infinity";
  if (value === -Infinity) return "neg_infinity";
  if (typeof value === "number") return formatFloat(value);
  if (typeof value !== "string") return String(value);
  const escaped = (byte: string): string => `\\${ESCAPES[byte] ?? String(byte.charCodeAt(0)).padStart(3, "0")}`;
  return `"${value.replace(/["\\]|[^ -~\x80-\xff]/g, escaped)}"`;
}

/** Text, or a value that is still to be printed. */
type Piece = string | { readonly value: Datum };

function argumentPieces(value: Datum): Piece[] {
  const needsBrackets =
    (typeof value === "bigint" && value < 0n) ||
    (typeof value === "number" && isNegative(value)) ||
    (isKind(value, "construct") && value.argument !== undefined);
  return needsBrackets ? [" (", { value }, ")"] : [" ", { value }];
}

function enclose(open: string, items: readonly Datum[], before: (index: number) => string, close: string): Piece[] {
  return [open, ...items.flatMap((value, index) => [before(index), { value }]), close];
}

function piecesOf(value: Boxed, signature: Signature): Piece[] {
  switch (value.kind) {
    case "closure":
      return [value.lambda.handler ? "<handler>" : "<fun>"];
    case "continuation":
      return ["<fun>"];
    case "foreign":
      return ["<abstr>"];
    case "tuple":
      return enclose("(", value.items, (index) => (index > 0 ? ", " : ""), ")");
    case "array":
      return enclose("[|", value.items, (index) => (index > 0 ? "; " : ""), "|]");
    case "nil":
    case "cons": {
      const items: Datum[] = [];
      for (let list: List = value; list.kind === "cons"; list = list.tail) items.push(list.head);
      return enclose("[", items, (index) => (index > 0 ? "; " : ""), "]");
    }
    case "record": {
      const { body } = signature.type(value.type);
      if (body.kind !== "record") break;
      return enclose("{", value.items, (index) => `${index > 0 ? "; " : ""}${nth(body.fields, index).text} = `, "}");
    }
    case "construct": {
      const { body } = signature.type(value.type);
      if (body.kind !== "variant") break;
      const { text } = nth(body.constructors, value.tag);
      return value.argument === undefined ? [text] : [text, ...argumentPieces(value.argument)];
    }
    case "cell":
      break;
    default:
      return value satisfies never;
  }
  throw new CompilerFault(`this ${value.kind} cannot be printed`);
}

function join(pieces: Piece[], signature: Signature): string {
  const pending = pieces.reverse();
  const texts: string[] = [];
  for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
    if (typeof piece === "string") texts.push(piece);
    else if (piece.value === null || typeof piece.value !== "object") texts.push(showAtom(piece.value));
    else for (const part of piecesOf(piece.value, signature).reverse()) pending.push(part);
  }
  return texts.join("");
}

export function show(value: Datum, signature: Signature): string {
  return join([{ value }], signature);
}

/** An operation with its argument, printed as a constructor is. */
export function showCall(operation: string, argument: Datum, signature: Signature): string {
  return join([operation, ...argumentPieces(argument)], signature);
}
