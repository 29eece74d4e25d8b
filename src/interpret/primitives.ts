import { nth } from "../invariant.ts";
import type { ControlPrimitive } from "../ir/control.ts";
import type { Primitive } from "../ir/primitive.ts";
import { type Arguments, float, illTyped, int, string } from "./arguments.ts";
import { compare } from "./compare.ts";
import { LIBRARY_IMPLEMENTATIONS } from "./library-primitives.ts";
import { formatFloat, show } from "./show.ts";
import { type Datum, isKind, RunError } from "./values.ts";
import { toBytes, type World } from "./world.ts";

type Implementation = (args: Arguments, world: World) => Datum;

function cell(value: Datum): { contents: Datum } {
  return isKind(value, "cell") ? value : illTyped();
}

function wrap(value: bigint): bigint {
  return BigInt.asIntN(63, value);
}

function comparison(holds: (order: number) => boolean): Implementation {
  return (args) => holds(compare(nth(args, 0), nth(args, 1)));
}

function integer(operate: (left: bigint, right: bigint) => bigint): Implementation {
  return (args) => wrap(operate(int(args[0]), int(args[1])));
}

function floating(operate: (left: number, right: number) => number): Implementation {
  return (args) => operate(float(args[0]), float(args[1]));
}

function real(operate: (value: number) => number): Implementation {
  return (args) => operate(float(args[0]));
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new RunError("division by zero");
  return value;
}

function power(base: bigint, exponent: bigint): bigint {
  if (exponent < 0n) throw new RunError("negative exponent in **");
  if (exponent === 0n) return 1n;
  return wrap(power(wrap(base * base), exponent >> 1n) * (exponent & 1n ? base : 1n));
}

function intOfFloat(value: number): bigint {
  if (Number.isNaN(value)) return 0n;
  if (value < -(2 ** 62) || value >= 2 ** 62) throw new RunError("int_of_float: the number is out of range");
  return BigInt(Math.trunc(value));
}

function sub(text: string, start: bigint, length: bigint): string {
  if (start < 0n || length < 0n || start + length > text.length)
    throw new RunError("sub: the range is outside the string");
  return text.slice(Number(start), Number(start + length));
}

export const IMPLEMENTATIONS: Readonly<Record<Exclude<Primitive, ControlPrimitive>, Implementation>> = {
  ...LIBRARY_IMPLEMENTATIONS,
  "=": comparison((order) => order === 0),
  "<>": comparison((order) => order !== 0),
  "<": comparison((order) => order < 0),
  ">": comparison((order) => order > 0),
  "<=": comparison((order) => order <= 0),
  ">=": comparison((order) => order >= 0),
  compare: (args) => BigInt(Math.sign(compare(nth(args, 0), nth(args, 1)))),
  "+": integer((a, b) => a + b),
  "-": integer((a, b) => a - b),
  "*": integer((a, b) => a * b),
  "/": integer((a, b) => a / divisor(b)),
  mod: integer((a, b) => a % divisor(b)),
  "**": integer(power),
  "~-": ([a]) => wrap(-int(a)),
  abs: ([a]) => (int(a) < 0n ? wrap(-int(a)) : int(a)),
  land: integer((a, b) => a & b),
  lor: integer((a, b) => a | b),
  lxor: integer((a, b) => a ^ b),
  lsl: integer((a, b) => a << (b & 63n)),
  lsr: integer((a, b) => BigInt.asUintN(63, a) >> (b & 63n)),
  asr: integer((a, b) => a >> (b & 63n)),
  "+.": floating((a, b) => a + b),
  "-.": floating((a, b) => a - b),
  "*.": floating((a, b) => a * b),
  "/.": floating((a, b) => a / b),
  "~-.": real((a) => -a),
  sqrt: real(Math.sqrt),
  exp: real(Math.exp),
  expm1: real(Math.expm1),
  log: real(Math.log),
  log1p: real(Math.log1p),
  sin: real(Math.sin),
  cos: real(Math.cos),
  tan: real(Math.tan),
  asin: real(Math.asin),
  acos: real(Math.acos),
  atan: real(Math.atan),
  float_of_int: ([a]) => Number(int(a)),
  int_of_float: ([a]) => intOfFloat(float(a)),
  "^": ([a, b]) => string(a) + string(b),
  string_length: ([a]) => BigInt(string(a).length),
  sub: ([text, start, length]) => sub(string(text), int(start), int(length)),
  string_of_int: ([a]) => String(int(a)),
  string_of_float: ([a]) => formatFloat(float(a)),
  to_string: (args, { environment }) => show(nth(args, 0), environment),
  echo: ([text], { host }) => {
    host.print(toBytes(`${string(text)}\n`));
    return null;
  },
  cell: (args) => ({ kind: "cell", contents: nth(args, 0) }),
  read_cell: (args) => cell(nth(args, 0)).contents,
  write_cell: (args) => {
    cell(nth(args, 0)).contents = nth(args, 1);
    return null;
  },
};
