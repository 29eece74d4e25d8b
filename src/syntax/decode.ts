// From a file as someone saved it to text with LF line ends and no byte-order mark.
import type { Offsets, Problem } from "../diagnostics/problem.ts";
import { brokenUtf16, fileTooLarge, legacyEncoding, notText } from "../diagnostics/syntax-problems.ts";

export const MAX_FILE_BYTES = 10 * 1024 * 1024;

interface Decoded {
  /** With a problem, this serves only to show where it is. */
  readonly text: string;
  readonly problem: Problem<Offsets> | null;
}

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

const REPLACEMENT = "\ufffd";

/** Without a mark, UTF-16 shows in the zero bytes of ASCII characters, which nearly all fall on one side. */
export function encodingOf(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = Math.min(bytes.length, 4096);
  let even = 0;
  let odd = 0;
  for (let at = 0; at < sample; at += 2) {
    if (bytes[at] === 0) even++;
    if (bytes[at + 1] === 0) odd++;
  }
  if (Math.abs(even - odd) * 16 <= sample) return "utf-8";
  return odd > even ? "utf-16le" : "utf-16be";
}

function normalise(raw: string): string {
  const text = raw.startsWith("\ufeff") ? raw.slice(1) : raw;
  if (!text.includes("\r")) return text;
  return text.includes("\n") ? text.replace(/\r{1,2}\n/g, "\n") : text.replaceAll("\r", "\n");
}

/** Where decoding first went wrong, as opposed to a replacement character that the file really holds. */
function firstDamage(raw: string, bytes: Uint8Array, encoding: Encoding): number {
  const spelling = { "utf-8": [0xef, 0xbf, 0xbd], "utf-16le": [0xfd, 0xff], "utf-16be": [0xff, 0xfd] }[encoding];
  let offset = 0;
  let done = 0;
  for (let at = raw.indexOf(REPLACEMENT); at >= 0; at = raw.indexOf(REPLACEMENT, at + 1)) {
    offset += encoding === "utf-8" ? byteLength(raw.slice(done, at)) : 2 * (at - done);
    done = at;
    if (spelling.some((byte, index) => bytes[offset + index] !== byte)) return at;
  }
  return -1;
}

function byteLength(text: string): number {
  return new TextEncoder().encode(text).length;
}

function refuse(raw: string, at: number, describe: (at: Offsets) => Problem<Offsets>): Decoded {
  const before = raw.slice(0, at);
  const start = normalise(before).length;
  return { text: normalise(raw), problem: describe({ start, end: start + 1 }) };
}

function isTooLarge(input: Uint8Array | string): boolean {
  if (input.length > MAX_FILE_BYTES) return true;
  return typeof input === "string" && input.length * 3 > MAX_FILE_BYTES && byteLength(input) > MAX_FILE_BYTES;
}

export function decode(input: Uint8Array | string): Decoded {
  if (isTooLarge(input)) return { text: "", problem: fileTooLarge({ start: 0, end: 0 }) };
  if (typeof input === "string") {
    const half = input.search(/\p{Cs}/u);
    return half < 0 ? { text: normalise(input), problem: null } : refuse(input, half, brokenUtf16);
  }
  const encoding = encodingOf(input);
  const raw = new TextDecoder(encoding, { ignoreBOM: true }).decode(input);
  const damage = firstDamage(raw, input, encoding);
  const zero = raw.indexOf("\0");
  if (zero >= 0 && (damage >= 0 || zero < 4)) return refuse(raw, zero, notText);
  if (damage >= 0) return refuse(raw, damage, encoding === "utf-8" ? legacyEncoding : brokenUtf16);
  return { text: normalise(raw), problem: null };
}
