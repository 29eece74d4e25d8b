// Constants, and users' text inside strings and comments.
import type { Constant } from "../../ir/pattern.ts";
import { atom, LEVEL, type Term } from "./term.ts";

const ESCAPES: Readonly<Record<string, string>> = { '"': '"', "\\": "\\", "\n": "n", "\t": "t", "\r": "r" };

function escaped(character: string): string {
  return `\\${ESCAPES[character] ?? String(character.charCodeAt(0)).padStart(3, "0")}`;
}

export function quoted(text: string): string {
  return `"${text.replace(/["\\]|[^ -~\u0080-\uffff]/g, escaped)}"`;
}

/** Well-formed UTF-8 stays legible. */
function quotedBytes(bytes: string): string {
  if (!/[\x80-\xff]/.test(bytes)) return quoted(bytes);
  try {
    const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    return quoted(decoder.decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))));
  } catch {
    return `"${bytes.replace(/["\\]|[^ -~]/g, escaped)}"`;
  }
}

/** OCaml reads strings and comments inside a comment, so whatever would open or close one is broken up. */
export function comment(text: string): string {
  const quotesPair = text.split('"').length % 2 === 1 && !/\\|'"/.test(text);
  const inert = (quotesPair ? text : text.replaceAll('"', "''"))
    .replace(/\((?=\*)|\*(?=\))|\{(?=[^\s{|]*\||%)/g, "$& ")
    .replace(/\s*\n\s*/g, "\n   ");
  return `(* ${inert.trim()} *)`;
}

function floatText(value: number, isPattern: boolean): string {
  if (Number.isNaN(value)) return "Float.nan";
  // A pattern cannot name a value, and OCaml reads a literal that is too large as infinity.
  if (!Number.isFinite(value) && isPattern) return value > 0 ? "1e999" : "-1e999";
  if (!Number.isFinite(value)) return value > 0 ? "Float.infinity" : "Float.neg_infinity";
  const digits = Object.is(value, -0) ? "-0" : String(value);
  return /[.e]/.test(digits) ? digits : `${digits}.`;
}

function signed(text: string): Term {
  return { doc: text, level: text.startsWith("-") ? LEVEL.negate : LEVEL.atom };
}

export function printConstant(constant: Constant, isPattern = false): Term {
  switch (constant.kind) {
    case "unit":
      return atom("()");
    case "bool":
    case "int":
      return signed(String(constant.value));
    case "float":
      return signed(floatText(constant.value, isPattern));
    case "string":
      return atom(quotedBytes(constant.bytes));
  }
}
