import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { format } from "../../src/editor/format/format.ts";
import { decode } from "../../src/syntax/decode.ts";
import { lex } from "../../src/syntax/lexer.ts";
import { parse } from "../../src/syntax/parser.ts";
import { programs } from "../fuzz/generate/arbitrary.ts";
import { sourcesOf } from "../fuzz/generate/program.ts";
import { filesUnder } from "../support/folders.ts";

const RUNS = Number(process.env.FORMAT_RUNS ?? 1);

function formatted(text: string): string {
  const result = format(text);
  if (!result.ok) throw new Error(`${result.diagnostics[0]?.message}\n${text}`);
  return result.text;
}

/** The tree without its token numbers, and the comments. */
function meaning(raw: string): string {
  const { text, items, comments } = parse(decode(raw).text);
  const tree = items.map(({ syntax, visibility, comment }) => ({ syntax, visibility, comment }));
  return JSON.stringify([tree, comments.map(({ start, end }) => text.slice(start, end))], (key, value) =>
    key === "from" || key === "to" ? undefined : typeof value === "bigint" ? `${value}` : value,
  );
}

function expectFaithful(text: string): void {
  const once = formatted(text);
  expect(meaning(once)).toBe(meaning(text));
  expect(formatted(once)).toBe(once);
}

const FILLERS = [
  ...[
    " (* a *) ",
    "(* b *)\n",
    "\n(* c *)\n",
    "\n\n(* d *)\n\n",
    "\n  (* e *) ",
    " (* f *) (* g *)\n (* h *) (* i *)\n",
  ],
  ...[" (* two\n   lines (* é😀 *) *) ", "\n(** j\n *)\n", "\n", "\n\n\n", " \t "],
];

/** The text with comments and line breaks before some of its tokens, but not where a word is a keyword by its line. */
function littered(text: string): fc.Arbitrary<string> {
  const { tokens } = lex(text);
  const isModifier = (index: number): boolean => /^(private|opaque|external)$/.test(tokens[index]?.text ?? "");
  const places = fc.array(fc.tuple(fc.nat(tokens.length - 1), fc.constantFrom(...FILLERS)), {
    maxLength: tokens.length,
    size: "max",
  });
  return places.map((chosen) => {
    const fillers = new Map(chosen.filter(([index]) => !isModifier(index) && !isModifier(index - 1)));
    const space = (index: number): string => text.slice(tokens[index - 1]?.end ?? 0, tokens[index]?.start);
    return tokens.map((token, index) => space(index) + (fillers.get(index) ?? "") + token.text).join("");
  });
}

const FIXTURES = join(import.meta.dirname, "../../fixtures");
const fixtures = filesUnder(FIXTURES)
  .filter((path) => path.endsWith(".eff"))
  .map((path) => readFileSync(join(FIXTURES, path), "utf8"))
  .filter((text) => parse(text).problems.length === 0);

const ODDITIES = `;; #parameter t #use "a.eff" print 1;; ;;
#use State as S with t = int list and u = (int, A.t) B.C.u
private external ( * ) : ('a -{Get, A.Set | d}-> 'b) -> 'a ! {d} => rule{} list ! {any} = { js = "f"; }
external type (+'a, -'b) box
opaque type 'a t = A of int * (int -> int) | B and u = { x : int; y : int -{}-> A.t; }
let ( *. ) (-1) {x; A.y = [_; -2.; - 3.]; _} ((a, b) :: _ as c) : int = - 1.5 - -1.5 - - x + ! ! y + 1 .x + ~-. 2.
let f : int -> int = fun x : int -> (x; : int) and g = ((fun x -> x; )) begin end () A.( + ) (A.B (- 1))
let h = if a then b; c else if d then (e; f) else begin g; end; if a then b; else let x = 1 in x;
;; (((a), b)); [fun x -> x; ; ]; { (r) with A.x; y = (y) }; (match x with |); perform A.Get.x; perform (Op a; b;); perform (Op)
;; f (function | A -> 1;) (handler val x when y; -> 1 | finally x -> x | perform (Op x) k -> k | effect Get _ -> 1;);
m >>= fun x -> with h handle check 1 :: 2 :: [], - if a then b else c; ;;
#type (! x) y (( ~- ) 1) "two
lines" #help #quit`;

describe("formatting keeps the tree and every comment, and is idempotent", () => {
  test("on every fixture", () => {
    expect(fixtures.length).toBeGreaterThan(150);
    for (const text of fixtures) expectFaithful(text);
  });

  test.each([
    ["the grammar's corners", fc.constant(ODDITIES), 100],
    ["fixtures", fc.constantFrom(...fixtures), 60],
    ["generated programs", programs().chain((program) => fc.constantFrom(...Object.values(sourcesOf(program)))), 40],
  ])("on %s with comments put anywhere", (_, texts, runs) => {
    fc.assert(fc.property(texts.chain(littered), expectFaithful), {
      seed: 14,
      numRuns: runs * RUNS,
      endOnFailure: true,
    });
  });
});

test.each([
  ["let   f x=x+1", "let f x = x + 1\n"],
  ["let a = 1\n\n\n\nlet b = 2 print a", "let a = 1\n\nlet b = 2 print a\n"],
  ["let f = function A -> 1 | B -> 2", "let f = function\n  | A -> 1\n  | B -> 2\n"],
  ["let f x = let y = x in (* why *)\n y", "let f x =\n  let y = x in (* why *)\n  y\n"],
  ["let a = 1;; print a ;; print {x=[1;2]}", "let a = 1\n;;\nprint a;;\nprint { x = [1; 2] }\n"],
  ["type t=int-{A,B|d}->int*int", "type t = int -{A, B | d}-> int * int\n"],
  [
    "let f xs = iter (fun x -> a; b; c) xs",
    "let f xs =\n  iter\n    (fun x ->\n       a;\n       b;\n       c)\n    xs\n",
  ],
  ["run 0 (fun () -> a; b; c)", "run 0 (fun () ->\n  a;\n  b;\n  c)\n"],
  ["\ufefflet a=1\r\n(* x\r\n y *)\r\nlet b=2", "\ufefflet a = 1\r\n(* x\r\n y *)\r\nlet b = 2\r\n"],
  ["(* alone *)", "(* alone *)\n"],
  ["\n \n", ""],
])("the style of %j", (text, expected) => expect(formatted(text)).toBe(expected));

test.each(["src/stdlib", "examples", "playground/src"])("the Eff files of %s are formatted", (name) => {
  const folder = join(import.meta.dirname, "../..", name);
  const texts = filesUnder(folder)
    .filter((path) => path.endsWith(".eff") && !path.includes("node_modules"))
    .map((path) => [path, readFileSync(join(folder, path), "utf8")] as const);
  expect(texts).not.toEqual([]);
  expect(texts.filter(([, text]) => formatted(text) !== text).map(([path]) => path)).toEqual([]);
});

test("spacing does not show in the result", () => {
  for (const text of fixtures.slice(0, 40).filter((each) => !/^(private|opaque|external)/m.test(each))) {
    const words = lex(text).tokens.map((token) => token.text);
    expect(formatted(words.join("\n\t"))).toBe(formatted(words.join(" ")));
  }
});

test("length and the deepest nesting are no trouble", () => {
  expectFaithful(`let a = [${"1; ".repeat(20_000)}] let b = ${"f x; ".repeat(5000)} 1${" + 1".repeat(5000)}`);
  expect(formatted(`let a = ${"f (".repeat(990)}1${")".repeat(990)}`)).toContain("(1)");
});
