// The part of the standard library that generated programs call, and the helpers that they may define.
import type { Variable } from "./context.ts";
import { A, arrow, B, BOOL, C, INT, INVALID, list, STRING, type Type, tuple, type, UNIT } from "./types.ts";

function plain(name: string, ...types: readonly Type[]): Variable {
  return { name, type: arrow(...types) };
}

function higher(name: string, ...types: readonly Type[]): Variable {
  return { ...plain(name, ...types), feature: "library higher-order function" };
}

export const LIBRARY: readonly Variable[] = [
  higher("map", arrow(A, B), list(A), list(B)),
  higher("iter", arrow(A, UNIT), list(A), UNIT),
  higher("filter", arrow(A, BOOL), list(A), list(A)),
  higher("fold_left", arrow(A, B, A), A, list(B), A),
  higher("fold_right", arrow(A, B, B), list(A), B, B),
  higher("exists", arrow(A, BOOL), list(A), BOOL),
  higher("forall", arrow(A, BOOL), list(A), BOOL),
  higher("compose", arrow(B, C), arrow(A, B), A, C),
  higher("( |> )", A, arrow(A, B), B),
  plain("id", A, A),
  plain("fst", tuple(A, B), A),
  plain("length", list(A), INT),
  plain("reverse", list(A), list(A)),
  plain("( @ )", list(A), list(A), list(A)),
  plain("unzip", list(tuple(A, B)), tuple(list(A), list(B))),
  plain("assoc", INT, list(tuple(INT, A)), type("option", A)),
  plain("mem", INT, list(INT), BOOL),
  plain("complement", list(STRING), list(STRING), list(STRING)),
  plain("max", INT, INT, INT),
  plain("min", list(INT), list(INT), list(INT)),
  plain("gcd", INT, INT, INT),
  plain("odd", INT, BOOL),
  plain("not", BOOL, BOOL),
  plain("( + )", INT, INT, INT),
  plain("string_length", STRING, INT),
  plain("string_of_int", INT, STRING),
  plain("to_string", A, STRING),
  { ...plain("print", A, UNIT), feature: "printing" },
  { ...plain("hd", list(A), A), performs: [INVALID] },
  { ...plain("zip", list(A), list(B), list(tuple(A, B))), performs: [INVALID] },
  plain("drain", type("stream", A), list(A)),
];

export const DRAIN = "let rec drain s = match s with Done -> [] | More (x, rest) -> x :: drain (rest ())";
