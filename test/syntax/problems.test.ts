import { describe, expect, test } from "vitest";
import { SYNTAX_CATALOGUE, type SyntaxCode } from "../../src/diagnostics/syntax-problems.ts";
import { frontEnd } from "./front-end.ts";

const POINT = "type point = { x : int; y : int } ";
const DOUBLING = Array.from({ length: 40 }, (_, n) => `type t${n + 1} = t${n} * t${n}`).join("\n");

/** The only problem of each program: its code, the source that it points at, and part of its wording. */
const CASES: readonly (readonly [program: string, code: SyntaxCode, source: string, words: string])[] = [
  ["let a = `b", "bad-character", "`", "U+0060"],
  ["let c = 'a'", "bad-literal", "'a'", "no character literals"],
  ["let c = '\\n'", "bad-literal", "'\\n'", "no character literals"],
  ["let n = 12ab", "bad-literal", "12ab", "not a number"],
  ["let n = 0b12", "bad-literal", "0b12", "not a number"],
  ["let n = 4611686018427387904", "bad-literal", "4611686018427387904", "out of range"],
  ["let n = -4611686018427387905", "bad-literal", "4611686018427387905", "out of range"],
  ["let n = 0x8000000000000000", "bad-literal", "0x8000000000000000", "out of range"],
  ['let s = "a\\qb"', "bad-literal", "\\q", "not an escape"],
  ['let s = "\\256"', "bad-literal", "\\256", "not an escape"],
  ['let s = "\\u{d800}"', "bad-literal", "\\u{d800}", "not an escape"],
  ["let times = (*)", "unclosed", "(*", "( * )"],
  ['let s = "open', "unclosed", '"', "never closed"],
  ["let a = (1 + 2\nlet b = a", "unclosed", "(", "never closed"],
  ["let a = 1 +\nlet b = a\nlet c = b", "syntax", "+", "Expected an expression after `+`"],
  ["let () = print 1;\nlet b = 2", "syntax", ";", "does not end in `;`"],
  ["let f x =\n  let y = x\n  let z = y in z\nlet g = f", "syntax", "let", "Expected `in`"],
  ["let f x =\nlet y = ) in\nlet z = y in z", "syntax", ")", "Expected an expression"],
  ["let a = 1\nlet b = 2 in b", "syntax", "let", "`;;`"],
  ["let a = 1\nif a = 1 then ()", "syntax", "if", "`;;`"],
  ["let a h = handle 1 with h", "syntax", "h", "`with h handle e`"],
  ["let h = handler Put x k -> k ()", "syntax", "k", "`effect (Op x) k -> ...`"],
  ["let check = 1", "syntax", "check", "keyword"],
  ["let f handler = 1", "syntax", "handler", "keyword"],
  ["let g = map fun x -> x", "syntax", "fun", "needs brackets"],
  ["let f = fun x => x", "syntax", "=>", "`->`"],
  ["let n = List.(length [])", "syntax", "(", "cannot be opened"],
  ["#use State with t = int", "syntax", "with", "as Hits"],
  ['#use "a.eff" with t = int', "syntax", "with", "as Hits"],
  ['#use "a.eff" as A\nprint 1', "syntax", "print", "`;;`"],
  ["private let a = 1 in a", "syntax", "in", "top-level"],
  ["let f : int -{Get Set}-> int = g", "syntax", "Set", "{Get, Set}"],
  ["effect A : int -{}-> int", "syntax", "-", "no effects of its own"],
  ['external f : int = { c = "f" }', "syntax", "c", "`js` or `ocaml`"],
  ['external f : int = { js = "f"; js = "g" }', "syntax", "js", "already"],
  ["let a = [|1; 2|]", "syntax", "|", "no arrays"],
  ["type t = A int", "syntax", "int", "`of`"],
  ["type t = { mutable x : int }", "syntax", "x", "no mutable state"],
  ["let f = function effect Read k -> 1", "syntax", "effect", "Only `handler`"],
  ["let h = handler effect Print s k -> 1", "syntax", "k", "effect (Op x) k"],
  ["let h = handler effect (Print s) -> 1", "syntax", "->", "continuation"],
  ["effect state = effect operation get : unit -> int end", "syntax", "state", "Eff 3"],
  ["type 'a ref = effect\n  operation lookup : unit -> 'a\nend", "syntax", "effect", "Eff 3"],
  ["let get r = r#lookup ()", "syntax", "#", "Eff 3"],
  ["let get () = #Get ()", "syntax", "#", "Eff 3"],
  ["let h = handler | #Get () k -> k 1", "syntax", "#", "Eff 3"],
  ['external add : int -> int = "+"\nlet b = add', "syntax", '"+"', "{ js = "],
  ["let r = new state", "unknown-name", "new", "Eff 3"],
  ["for i = 1 to 3 do print i done", "unknown-name", "for", "Eff 3"],
  ["while true do print 1 done", "unknown-name", "while", "Eff 3"],
  ["let a = try 1 with _ -> 2", "syntax", "with", "Exceptions are operations"],
  ['#load "a"', "unknown-directive", "#load", "#use"],
  [`let a = ${"(".repeat(1001)}1${")".repeat(1001)}`, "too-deep", "(", "1,000"],
  ["let n = lenght []", "unknown-name", "lenght", "Did you mean `length`?"],
  ["let f total = totl + totl", "unknown-name", "totl", "Did you mean `total`?"],
  ["let f n = let go m = go m in go n", "unknown-name", "go", "`let rec`"],
  ["let a = 1 and b = a", "unknown-name", "a", "not defined"],
  ["let f a = (let b = a in b) + b", "unknown-name", "b", "not defined"],
  ["let f a = a == 1", "unknown-name", "==", "Equality is `=`"],
  ["let f a = a*-1", "unknown-name", "*-", "`* -`"],
  ["let f = echo", "unknown-name", "echo", "not defined"],
  ['let f () = Print "a"', "unknown-constructor", "Print", "perform"],
  ["let f (Sone x) = x", "unknown-constructor", "Sone", "Did you mean `Some`?"],
  [`${POINT}let f p = p.z`, "unknown-field", "z", "not declared"],
  ["let f () = perform (Prnt 1)", "unknown-operation", "Prnt", "Did you mean `Print`?"],
  ["type t = int cell", "unknown-type", "cell", "not declared"],
  ["type tree = Node of tre", "unknown-type", "tre", "Did you mean `tree`?"],
  ["let f (a, [b; a]) = a", "repeated-name", "a", "twice"],
  ["let f ((a, _ | _, a) as a) = a", "repeated-name", "a", "twice"],
  ["let rec f x = 1 and f y = 2", "repeated-name", "f", "twice"],
  ["let g () = let a = 1 and a = 2 in a", "repeated-name", "a", "twice"],
  [`${POINT}let p = { x = 1; y = 2; x = 3 }`, "repeated-name", "x", "field"],
  ["type ('a, 'a) t = T", "repeated-name", "'a", "type parameter"],
  ["type t = A | A", "declared-twice", "A", "constructor"],
  ["type t = A and t = B", "declared-twice", "t", "type"],
  ["type other = { x : int; x : bool }", "declared-twice", "x", "field"],
  ["effect A : int effect A : int", "declared-twice", "A", "operation"],
  [`${POINT}let p = { y = 1 }`, "missing-field", "{ y = 1 }", "`x`"],
  [`${POINT}type o = { z : int } let f { x; z } = x`, "foreign-field", "z", "`o`"],
  ["let a = None 1", "constructor-arity", "None 1", "no argument"],
  ["let f = function Some -> 1", "constructor-arity", "Some", "an argument"],
  ['let f () = perform Print "a"', "operation-arity", "Print", "perform (Print x)"],
  ["let h = handler effect Print k -> k ()", "operation-arity", "Print", "effect (Print x) k"],
  ["let f (x : (int, int) list) = x", "type-arity", "(int, int) list", "1 argument"],
  ["type t = A of 'a * 'a", "unbound-type-variable", "'a", "type 'a t"],
  ["type a = b * int and b = a list", "cyclic-alias", "a", "itself"],
  [`type t0 = int\n${DOUBLING}`, "alias-too-large", "t13 * t13", "too large"],
  [`type 'a d = 'a * 'a type t = int${" d".repeat(14)}`, "alias-too-large", `int${" d".repeat(14)}`, "too large"],
  ["let rec ones = 1 :: ones", "recursive-value", "1 :: ones", "function"],
  ["let f () = let rec (a, b) = (1, 2) in a", "recursive-value", "(a, b)", "function"],
  ["let f = function Some x | None -> x", "or-pattern-variables", "x", "every side"],
];

describe("one mistake gives one error", () => {
  test.each(CASES)("%.60s", (program, code, source, words) => {
    const { problems } = frontEnd(program);
    expect(problems).toMatchObject([{ code, source }]);
    expect(`${problems[0]?.message} ${problems[0]?.hint}`).toContain(words);
  });

  test("or-patterns that multiply out too far", () => {
    const parts = Array.from({ length: 30 }, (_, n) => `([a${n}] | [_; a${n}])`);
    expect(frontEnd(`let f (${parts.join(", ")}) = 1`).problems).toMatchObject([{ code: "or-pattern-too-large" }]);
  });

  test("every code is tried, here or with decoding", () => {
    const tried = new Set([...CASES.map(([, code]) => code), "or-pattern-too-large", "file-too-large", "encoding"]);
    expect([...tried].sort()).toEqual(Object.keys(SYNTAX_CATALOGUE).sort());
  });
});

test("every independent error shows in one run, and none that follows from another", () => {
  const { problems } = frontEnd(`type shape = Dot | Ring of | Box of int
effect Ask : int ->
let area s = match s with Dot -> 0 | Ring r -> r * | Box w -> w
let (low, high) = (1, 'x')
type point = { x : itn; y : int }
let fine (s : shape) p = area (Box (perform Ask)) + low + high + p.x
let other = missing + fine Dot { x = 1; y = 2 } + absent
let text = "\\q" ^ "\\z"`);
  expect(problems.map(({ line, source }) => `${line} ${source}`)).toEqual([
    "1 |",
    "2 ->",
    "3 |",
    "4 'x'",
    "5 itn",
    "7 missing",
    "7 absent",
    "8 \\q",
    "8 \\z",
  ]);
});

test("a missing quote points back at the string that swallowed the next line", () => {
  const unclosed = frontEnd('let a = "one\nlet b = "two"').problems.at(-1);
  expect(unclosed).toMatchObject({ code: "unclosed", line: 2, labels: [{ at: { start: 8 } }] });
});
