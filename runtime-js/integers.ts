// Integers are numbers, exact up to 2^53 - 1 in size and never -0.
import { fail } from "./machine.ts";

const WORD = 0x1_0000_0000;

export function overflow(): never {
  fail("integer overflow: the result is beyond 2^53 - 1, the limit of the JavaScript target");
}

/** Checks a result. The operator stays at the call site, where the engine learns what size of numbers it sees. */
export function exact(value: number): number {
  return Math.abs(value) > 9007199254740991 ? overflow() : value;
}

/** `exact`, but free where the result has always fitted 32 bits, as a counter's does, and dearer where it has not. */
export function step(value: number): number {
  return (value | 0) === value || Math.abs(value) <= 9007199254740991 ? value : overflow();
}

export function divisor(value: number): number {
  return value === 0 ? fail("division by zero") : value;
}

/** `a / b` for a positive `b`. Engines divide 32-bit integers by a constant without a division. */
export function quotient(a: number, b: number): number {
  return (a | 0) === a && (b | 0) === b ? ((a | 0) / (b | 0)) | 0 : Math.trunc(a / b) + 0;
}

/** `a mod b` where `a` may well pass 32 bits. There `%` takes twice the time of this, which is exact below 2^53. */
export function modulo(a: number, b: number): number {
  return (a | 0) === a && (b | 0) === b ? ((a | 0) % (b | 0)) | 0 : a - Math.trunc(a / b) * b;
}

export function power(base: number, exponent: number): number {
  if (exponent < 0) fail("negative exponent in **");
  let result = 1;
  for (let square = base, left = exponent; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) result = exact(result * square);
    if (left > 1) square = exact(square * square);
  }
  return result + 0;
}

function high(value: number): number {
  return Math.floor(value / WORD);
}

function areSmall(a: number, b: number): boolean {
  return (a | 0) === a && (b | 0) === b;
}

export function land(a: number, b: number): number {
  return areSmall(a, b) ? a & b : exact((high(a) & high(b)) * WORD + ((a & b) >>> 0));
}

export function lor(a: number, b: number): number {
  return areSmall(a, b) ? a | b : exact((high(a) | high(b)) * WORD + ((a | b) >>> 0));
}

export function lxor(a: number, b: number): number {
  return areSmall(a, b) ? a ^ b : exact((high(a) ^ high(b)) * WORD + ((a ^ b) >>> 0));
}

/** 2 to the power of a shift's count, which is taken modulo 64. */
function scale(count: number): number {
  const bits = count & 63;
  return bits < 30 ? 1 << bits : 2 ** bits;
}

export function lsl(value: number, count: number): number {
  return exact(value * scale(count));
}

export function asr(value: number, count: number): number {
  return (value | 0) === value && (count & 63) < 32 ? value >> count : Math.floor(value / scale(count));
}

/** A negative number is read as 63 unsigned bits. */
export function lsr(value: number, count: number): number {
  if (value >= 0) return asr(value, count);
  return exact(Number(BigInt.asIntN(63, BigInt.asUintN(63, BigInt(value)) >> BigInt(count & 63))));
}

export function intOfFloat(value: number): number {
  if (value < -(2 ** 62) || value >= 2 ** 62) fail("int_of_float: the number is out of range");
  return exact(Math.trunc(value) || 0);
}
