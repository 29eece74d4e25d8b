// Externals that mean the same on every target. Their JavaScript is in test/support/host.ts.
import type { Variable } from "./context.ts";
import { A, arrow, INT, list, STRING, showType, type Type, tuple, type, UNIT } from "./types.ts";

const DECLARED: readonly (readonly [name: string, type: Type, js: string, ocaml: string])[] = [
  // Its output shows any call that is dropped, merged or moved.
  ["host_print", arrow(STRING, UNIT), "./host.js#print", "print_string"],
  ["host_max", arrow(INT, INT, INT), "Math.max", "Int.max"],
  ["host_text", arrow(INT, STRING), "String", "string_of_int"],
  ["host_same", arrow(A, A), "./host.js#same", "Fun.id"],
  ["host_reverse", arrow(list(A), list(A)), "./host.js#reverse", "List.rev"],
  ["host_split", arrow(list(tuple(INT, STRING)), tuple(list(INT), list(STRING))), "./host.js#split", "List.split"],
  ["host_find", arrow(INT, list(tuple(INT, A)), type("option", A)), "./host.js#lookUp", "List.assoc_opt"],
];

export const EXTERNALS: readonly Variable[] = DECLARED.map(([name, of]) => ({ name, type: of, feature: "external" }));

export function externalsFor(words: ReadonlySet<string>): string[] {
  return DECLARED.filter(([name]) => words.has(name)).map(
    ([name, of, js, ocaml]) => `external ${name} : ${showType(of)} = { js = "${js}"; ocaml = "${ocaml}" }`,
  );
}
