// Numbers to and from text, for the library's `Int` and `Float`.
import { exact } from "./integers.ts";
import type { List } from "./lists.ts";

const INTEGER = /^([-+]?)(0x[\da-f][\da-f_]*|0o[0-7][0-7_]*|0b[01][01_]*|(?:0u)?\d[\d_]*)$/i;

export function readInt(text: string): List {
  if (/^-?\d{1,15}$/.test(text)) return { head: Number(text) + 0, tail: null };
  const [, sign, digits] = INTEGER.exec(text) ?? [];
  if (!digits) return null;
  const size = BigInt(digits.replace(/^0u|_/gi, ""));
  const signed = sign === "-" ? -size : size;
  const value = BigInt.asIntN(63, signed);
  // After a prefix, the digits may fill all 63 bits.
  const fits = /^0[a-z]/i.test(digits) ? size < 2n ** 63n : value === signed;
  return fits ? { head: exact(Number(value)), tail: null } : null;
}

const DECIMAL = /^(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/;
const HEXADECIMAL = /^0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([-+]?\d+))?$/;

/** By way of exact decimal digits, so that it is rounded once. */
function timesTwoTo(digits: bigint, power: number): number {
  if (power + digits.toString(2).length < -1080) return 0;
  return Number(power < 0 ? `${digits * 5n ** BigInt(-power)}e${power}` : digits << BigInt(Math.min(power, 1024)));
}

function readSize(text: string): number | null {
  if (DECIMAL.test(text)) return Number(text);
  if (text === "inf" || text === "infinity") return Infinity;
  if (text === "nan") return NaN;
  const [, whole, fraction = "", power = "0"] = HEXADECIMAL.exec(text) ?? [];
  return whole === undefined ? null : timesTwoTo(BigInt(`0x${whole}${fraction}`), Number(power) - 4 * fraction.length);
}

export function readFloat(text: string): List {
  const plain = text.replaceAll("_", "").toLowerCase();
  const size = readSize(plain.replace(/^[-+]/, ""));
  return size === null ? null : { head: plain.startsWith("-") ? -size : size, tail: null };
}

/** The fewest digits, laid out as C's `%g` would with a precision of at least 15, and with a point or an exponent. */
export function shortestFloat(value: number): string {
  if (value < 0 || Object.is(value, -0)) return `-${shortestFloat(-value)}`;
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "nan";
  const [digits = "", power = ""] = value.toExponential().split("e");
  const exponent = Number(power);
  if (exponent < -4 || exponent >= Math.max(15, digits.length - 1)) return `${digits}e${power.replace(/\b\d$/, "0$&")}`;
  return Number.isInteger(value) ? `${value}.` : `${value}`;
}
