// What programs mean, seen through the interpreter.
import { describe, expect, test } from "vitest";
import { runProgram } from "../support/programs.ts";

const PRELUDE = `
type point = { x : int; y : int }
type line = { start : point; stop : point }
type shape = Dot | Ring of int | Box of int * int
effect Ask : int
effect Put : int * int -> int
let say s v = print_string s; v
;;
`;

async function transcript(source: string): Promise<string> {
  const { stdout, stderr } = await runProgram(source, { target: "interpreter" });
  return stdout + stderr;
}

/** What an expression prints, and then its value. */
function examples(title: string, rows: readonly (readonly [expression: string, printed: string])[]): void {
  describe(title, () => {
    test.each(rows)("%s", async (expression, printed) => {
      const outcome = await runProgram(`${PRELUDE}print (${expression})`, { target: "interpreter", transcript: false });
      expect(outcome.stdout, outcome.stderr).toBe(printed);
    });
  });
}

examples("literals", [
  ["0x1F, 0XfF, 0o17, 0B101, 1_000_, 007", "(31, 255, 15, 5, 1000, 7)"],
  ["-4611686018427387904, 0x7fffffffffffffff", "(-4611686018427387904, -1)"],
  ["1., 4.141_592, 61592E-4, 1e+3__, 1.e2", "(1., 4.141592, 6.1592, 1000., 100.)"],
  ["1.5-.1.0, id -1.0, - 1.0, -. 2., 3 -1, 3-1", "(0.5, -1., -1., -2., 2, 2)"],
  ['"\\065\\x42\\o103\\u{e9}\\ \\\'", string_length "\\u{1F42B}é"', '("ABCé \'", 6)'],
  ['"a\\\n    b", "(* c *)" (* " *)', '("ab", "(* c *)")'],
]);

examples("precedence", [
  ["1 + 2 * 3 - 4 - 1, 2 ** 3 ** 2, -2 ** 2, - abs 2 * 3, 1 - -1, 7 mod 4 * 2", "(2, 512, 4, -6, 2, 6)"],
  ["1 :: [2] @ 3 + 1 :: [], 1 lsl 2 + 1, 1 = 1 = true", "([1; 2; 4], 5, true)"],
  ["true || false && false, false & true or true", "(true, true)"],
  ["1 + if false then 1 else 2 + 3", "6"],
  ["2 * let a = 1 in a + 1", "4"],
  ["[1] |> fun l -> 0 :: l", "[0; 1]"],
  ["1 + match 1 with | 0 -> 0 | n -> n * 2", "3"],
  ["if true then 1, 2 else 3, 4", "(1, 2)"],
  ["let ( ! ) p = p and ( ~~ ) n = n + 1 in abs ~~ 1, !{ x = 1; y = 2 }.y", "(2, 2)"],
  ["let ( @@ ) f a = f a and ( $ ) a b = a - b in abs @@ abs @@ -1, 5 $ 2 $ 1", "(1, 2)"],
]);

examples("sequences and if", [
  ['if false then say "a" (); say "b" 1 else say "c" 2', "c2"],
  ['if true then say "a" (); say "b" 1 else say "c" 2', "ab1"],
  ['if true then say "a" () else say "b" (); say "c" 1', "ac1"],
  ['if false then say "a" (); say "b" 1', "b1"],
  ['if false then say "a" (); if false then 1 else 2', "2"],
  ['if true then if false then say "a" (); 1 else 2 else 3', "2"],
  ['if false then let a = 1 in if true then say "a" (); a else 3', "3"],
  ['if true then let a = 1 in if true then say "a" (); a + 1 else 2 else 3', "a2"],
  ["[if false then (); ()]", "[(); ()]"],
  ['begin say "a" (); 1; end, begin end', "a(1, ())"],
  ['handle say "a" 1; with n -> n + 1', "a2"],
  ['say "a" (); with handler n -> n + 1 handle say "b" (); 1', "ab2"],
]);

examples("evaluation order", [
  ['(say "f" (fun a -> say "g" (fun b -> a + b))) (say "a" 1) (say "b" 2)', "fagb3"],
  ['say "a" 1 :: say "b" [], [say "c" 1; say "d" 2;]', "abcd([1], [1; 2])"],
  ['{ y = say "y" 1; x = say "x" 2; }', "yx{x = 2; y = 1}"],
  ['{ (say "r" { x = 1; y = 2 }) with y = say "y" 3 }', "ry{x = 1; y = 3}"],
  ['say "a" "1" ^ say "b" "2" ^ say "c" "3"', 'abc"123"'],
  ['let ( ^ ) a = say "o" (fun b -> a - b) in say "a" 5 ^ say "b" 3 ^ say "c" 1', "aoboc3"],
  ['false && say "a" true, true || say "b" true, (&&) false (say "c" true)', "(false, true, false)"],
  ['let ( && ) a b = a + b in say "a" 1 && say "b" 2', "ab3"],
  [`${"true && ".repeat(40)}false && say "a" true ${"&& true ".repeat(40)}`, "false"],
  ['let a = say "a" 1 and b = say "b" 2 in let a = b and b = a in a, b', "ab(2, 1)"],
]);

examples("functions as values", [
  ["fold_left (+) 0 [1; 2], ( * ) 2 3, (mod) 7 4, map ((-) 1) [1], (~-) 1", "(3, 6, 3, [0], -1)"],
  ['fold_left (&&) true [true; false], fold_left (or) false [true], (sub "abc" 1) 2', '(false, true, "bc")'],
  ["map Some [1], (Box) (1, 2), 1 |> Ring", "([Some 1], Box (1, 2), Ring 1)"],
  ["let ( ~- ) n = n + 1 and abs n = 0 and nan = 1 in - nan, abs 5, -1", "(2, 0, -1)"],
  ["let ( / ) a b = a + b in 6 / 2", "8"],
  ["handle 1 / 0 with effect DivisionByZero _ -> 7 / -2", "-3"],
  ["let f (a : int) (b, _) () : int = a + b in f 1 (2, 3) (), (fun (a : 'a) b : 'a -> b) 1 2", "(3, 2)"],
]);

examples("patterns", [
  ["match 1, [2; 3] with a, b :: _ as whole -> a + b, whole | _ -> 0, (0, [])", "(3, (1, [2; 3]))"],
  ["match [1; 2] with a :: b as l -> a :: l | l -> l", "[1; 1; 2]"],
  ["map (function -1, _ -> 1 | _, (-2.5 | 0.) -> 2 | _ -> 3) [-1, 1.; 0, -2.5; 0, 1.]", "[1; 2; 3]"],
  [
    "map (function Ring n | Box (0, n) | Box (n, _) -> n | Dot _ -> 0) [Ring 1; Box (0, 2); Box (3, 4); Dot]",
    "[1; 2; 3; 0]",
  ],
  ["match [1; 2], Box (3, 4) with ([a] | [_; a]), (Ring b | Box (_, b)) -> a, b | _ -> 0, 0", "(2, 4)"],
  ["match 1, 2 with (a, _ | _, a) when a = 2 -> a | _ -> 0", "0"],
  [
    'match say "s" 1, 2 with 1, b when say "g" (b > 2) -> 1 | 0, _ -> 2 | a, _ when say "h" (a = 1) -> 3 | _ -> 4',
    "sgh3",
  ],
  ["match Some (Some 1) with Some Some n -> n | _ -> 0", "1"],
  ["let a :: b :: _ = [1; 2; 3] and (Ring c | Box (c, _)) = Box (3, 4) in a, b, c", "(1, 2, 3)"],
  ["let x = 1 and y = 2 in let { y = b; _ } = { x; y } and { x } = { x = 5; y } in b, x", "(2, 5)"],
  ["let p = { x = 1; y = 2 } in { start = p; stop = { p with x = 3 } }.stop.x", "3"],
  ["let when = 1 and val = 2 in match Some val with Some when when when > 1 -> when | val -> 0", "2"],
  ["match None with None when true -> 1 | Some when -> when | _ -> 0", "1"],
]);

examples("handlers", [
  ["handle perform Ask + perform (Ask) + abs perform (Ask ()) with effect (Ask) k -> k 1", "3"],
  ["handle perform (Put (1, 2)) + perform (Put 3, 4) with effect (Put (a, b)) k -> k (a * b)", "14"],
  [
    "handle perform (Put (0, 2)) + perform (Put (1, 5)) with effect (Put (0, b)) k -> k b | effect Ask _ -> 0 | effect (Put (a, _)) go -> go a",
    "3",
  ],
  ["handle perform Ask with effect Ask k when false -> k 1 | effect Ask (k : int -> int) -> k 2", "2"],
  ["match perform Ask with 0 -> 10 | effect Ask k -> k 0 + k 1 | n -> n", "11"],
  [
    "handle perform Ask with | val n -> n + 1 | perform Ask k -> k 1 + k 2 | finally 5 -> true | finally _ -> false",
    "true",
  ],
  ["let run h = with h handle perform Ask in run (handler effect Ask k -> k 4 | val -> val + 1)", "5"],
  ["let rec h = handler effect Ask k -> 1 + (with h handle 1) in with h handle perform Ask", "2"],
  ["let h : int => int = handler n -> n * 2 in with h handle with h handle 1", "4"],
]);

describe("the top level", () => {
  test("patterns, operators and groups are echoed as written", async () => {
    expect(
      await transcript(`let a, b = 1, "b" let _ = 1 let () = () let (mod) = 2 and ( >>= ) x = x
let [c; _] as l = [1; 2] let Some (d :: _) : int list option = Some [3] ;; ;; let e = 1 in a + c + d + e`),
    ).toBe(`val (a, b) : int * string = (1, "b")
val _ : int = 1
val () : unit = ()
val ( mod ) : int = 2
val ( >>= ) : 'a -> 'a = <fun>
val [c; _] as l : int list = [1; 2]
val Some (d :: _) : int list option = Some [3]
- : int = 6
`);
  });

  test("syntactic values are generalised, also through a pattern", async () => {
    const printed = await transcript(`let eq = (=) let (f, g) = (id, []) let h = let a = -1 in if true then id else f
let weak = id id ;; eq 1 1, eq "a" "b", f 1, f "a", h 1, h "a", 1 :: g, "a" :: g`);
    expect(printed).toContain("val weak : '_a -> '_a = <fun>\n");
    expect(printed).toContain('= (true, false, 1, "a", 1, "a", [1], ["a"])');
  });

  test("an operation's arrow splits at the first `->` outside brackets", async () => {
    const printed = await transcript(`effect A : int * int -> int -> int effect B : (int -> int) effect C : int => int
type ('a, +'b) pair = 'a * 'b let never v = match v with
effect D : (int, bool) pair
let all a = perform (A a), perform B, perform C, perform D`);
    expect(printed).toContain("val never : empty -> 'a");
    expect(printed).toContain("val all : int * int -> (int -> int) * (int -> int) * (int => int) * (int * bool)");
  });

  test("directives", async () => {
    const printed = await transcript('#help ;; #type print_string "not run"; 1 ;; #quit ;; print_string "not run"');
    expect(printed).toContain('#use "file.eff"');
    expect(printed).toMatch(/int.*Print/);
    expect(printed).not.toContain("not run");
  });

  test.each([
    ["a top-level pattern", "let [] = [1]", "1:5"],
    ["a parameter, before the next argument", "let f [] y = y\nlet g = f [1]", "1:7"],
    ["a guard", "let f = function n when n > 0 -> n ;; f 0", "1:9"],
    ["a clause, which does not forward", 'handle print_string "a" with effect (Print "b") k -> k ()', "1:38"],
  ])("no case matches: %s", async (_, source, place) => {
    expect(await transcript(source)).toMatch(new RegExp(`no case matches at .*main.eff:${place}\n`));
  });
});
