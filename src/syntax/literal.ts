// The values of literals.

const INTEGER_LIMIT = 1n << 62n;

/** Null when out of range. As in OCaml, a literal with a base may set the sign bit. */
export function integerValue(text: string, negative: boolean): bigint | null {
  const digits = text.includes("_") ? text.replaceAll("_", "") : text;
  // Reading digits takes more than linear time.
  if (digits.length > 70 && digits.replace(/^0[xob]?0*/i, "").length > 70) return null;
  const size = BigInt(digits);
  if (size < INTEGER_LIMIT) return negative ? -size : size;
  const fits = /^0[xob]/i.test(digits) ? size < 2n * INTEGER_LIMIT : negative && size === INTEGER_LIMIT;
  return fits ? BigInt.asIntN(63, negative ? -size : size) : null;
}

export function floatValue(text: string): number {
  return Number(text.replaceAll("_", ""));
}

/** The last choice takes whatever else follows a backslash, so that it can be refused. */
const ESCAPE = /\\(?:\d{3}|x[\da-fA-F]{2}|o[0-7]{3}|u\{[\da-fA-F]{1,6}\}|\n[ \t]*|.)/gsu;
const SIMPLE: Readonly<Record<string, string>> = {
  '"': '"',
  "\\": "\\",
  "'": "'",
  " ": " ",
  n: "\n",
  t: "\t",
  b: "\b",
  r: "\r",
};

function toBytes(text: string): string {
  return text.replace(/[^\p{ASCII}]{1,4096}/gu, (run) => String.fromCharCode(...new TextEncoder().encode(run)));
}

/** The inverse of `stringBytes`, for a string that names a file. */
export function bytesToText(bytes: string): string {
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}

function escapeBytes(written: string): string | null {
  const letter = written.charAt(1);
  if (letter === "\n") return "";
  if (written.length <= 3) return SIMPLE[written.slice(1)] ?? null;
  if (letter === "u") {
    const point = Number.parseInt(written.slice(3), 16);
    return point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff) ? null : toBytes(String.fromCodePoint(point));
  }
  const byte = Number(letter === "x" || letter === "o" ? `0${written.slice(1)}` : written.slice(1));
  return byte > 255 ? null : String.fromCharCode(byte);
}

export function firstBadEscape(literal: string): { readonly index: number; readonly text: string } | null {
  for (const match of literal.matchAll(ESCAPE)) {
    if (escapeBytes(match[0]) === null) return { index: match.index, text: match[0] };
  }
  return null;
}

/** One character for each UTF-8 byte of a literal, given with its quotes. */
export function stringBytes(literal: string): string {
  return toBytes(literal.slice(1, -1)).replace(ESCAPE, (written) => escapeBytes(written) ?? "");
}
