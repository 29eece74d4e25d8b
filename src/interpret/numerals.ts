// Numbers to and from text. Floats are JavaScript's own here, and so are read and written as its target does.
import { readFloat as readFloatList } from "../../runtime-js/numerals.ts";

export { shortestFloat } from "../../runtime-js/numerals.ts";

export function readFloat(text: string): number[] {
  const found = readFloatList(text);
  return found ? [Number(found.head)] : [];
}

const BASES: Readonly<Record<string, number>> = { "0x": 16, "0o": 8, "0b": 2, "0u": 10 };

export function readInt(text: string): bigint[] {
  const unsigned = text.replace(/^[-+]/, "");
  const prefixed = BASES[unsigned.slice(0, 2).toLowerCase()];
  const base = prefixed ?? 10;
  const digits = unsigned.slice(prefixed ? 2 : 0);
  if (!/^[^_]/.test(digits)) return [];
  const isNegative = text.startsWith("-");
  const greatest = prefixed ? 2n ** 63n - 1n : 2n ** 62n - (isNegative ? 0n : 1n);
  let size = 0n;
  for (const digit of digits.replaceAll("_", "")) {
    const value = Number.parseInt(digit, base);
    if (Number.isNaN(value)) return [];
    size = size * BigInt(base) + BigInt(value);
    if (size > greatest) return [];
  }
  return [BigInt.asIntN(63, isNegative ? -size : size)];
}
