import { CONTROL_PRIMITIVES } from "./control.ts";
import { LIBRARY_PRIMITIVES } from "./library-primitives.ts";
import { BOOL, builtinType, FLOAT, INT, type PlainType, STRING, UNIT } from "./plain-type.ts";

interface PrimitiveInfo {
  /** At most one type parameter occurs, with the id 0, except in `discarder`. */
  readonly parameters: readonly PlainType[];
  readonly result: PlainType;
  /**
   * `total`: may be dropped or moved. Overflow on JavaScript does not count, being a limit of that target.
   * `partial`: may stop the program. `stateful`: stays exactly where it is.
   */
  readonly behaviour: "total" | "partial" | "stateful";
  /** Only the compiler and the library write it; programs cannot name it. */
  readonly internal: boolean;
}

const ANY: PlainType = { kind: "parameter", id: 0 };

function total(result: PlainType, ...parameters: readonly PlainType[]): PrimitiveInfo {
  return { parameters, result, behaviour: "total", internal: false };
}

function partial(result: PlainType, ...parameters: readonly PlainType[]): PrimitiveInfo {
  return { parameters, result, behaviour: "partial", internal: false };
}

function stateful(result: PlainType, ...parameters: readonly PlainType[]): PrimitiveInfo {
  return { parameters, result, behaviour: "stateful", internal: true };
}

const comparison = partial(BOOL, ANY, ANY);
const integer = total(INT, INT, INT);
const floating = total(FLOAT, FLOAT, FLOAT);
const real = total(FLOAT, FLOAT);

export const PRIMITIVES = {
  "=": comparison,
  "<>": comparison,
  "<": comparison,
  ">": comparison,
  "<=": comparison,
  ">=": comparison,
  // Gives -1, 0 or 1.
  compare: partial(INT, ANY, ANY),
  "+": integer,
  "-": integer,
  "*": integer,
  "/": partial(INT, INT, INT),
  mod: partial(INT, INT, INT),
  "**": partial(INT, INT, INT),
  "~-": total(INT, INT),
  abs: total(INT, INT),
  land: integer,
  lor: integer,
  lxor: integer,
  // A shift's count is taken modulo 64, so that every target agrees where OCaml leaves it open.
  lsl: integer,
  lsr: integer,
  asr: integer,
  "+.": floating,
  "-.": floating,
  "*.": floating,
  "/.": floating,
  "~-.": real,
  sqrt: real,
  exp: real,
  expm1: real,
  log: real,
  log1p: real,
  sin: real,
  cos: real,
  tan: real,
  asin: real,
  acos: real,
  atan: real,
  float_of_int: total(FLOAT, INT),
  // `nan` gives 0, and a float beyond the integers is an error.
  int_of_float: partial(INT, FLOAT),
  "^": total(STRING, STRING, STRING),
  string_length: total(INT, STRING),
  sub: partial(STRING, STRING, INT, INT),
  string_of_int: total(STRING, INT),
  string_of_float: total(STRING, FLOAT),
  to_string: total(STRING, ANY),
  // Writes its text and a newline to standard output, past every handler: a line of the transcript.
  echo: stateful(UNIT, STRING),
  cell: stateful(builtinType("cell", ANY), ANY),
  read_cell: stateful(ANY, builtinType("cell", ANY)),
  write_cell: stateful(UNIT, builtinType("cell", ANY), ANY),
  ...LIBRARY_PRIMITIVES,
  ...CONTROL_PRIMITIVES,
} as const satisfies Record<string, PrimitiveInfo>;

export type Primitive = keyof typeof PRIMITIVES;
export type Comparison = "=" | "<>" | "<" | ">" | "<=" | ">=";

export function isComparison(primitive: Primitive): primitive is Comparison {
  return PRIMITIVES[primitive] === comparison;
}

/** Takes two values of one skeleton, and fails only on reaching a function. */
export function comparesValues(primitive: Primitive): boolean {
  return primitive === "compare" || isComparison(primitive);
}
