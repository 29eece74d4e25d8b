import { describe, expect, test } from "vitest";
import type { Diagnostic } from "../../src/diagnostics/diagnostic.ts";
import { checkProgram } from "../support/programs.ts";

/** The source text under a diagnostic's marker. */
function marked({ lineText, column, end }: Diagnostic | Diagnostic["labels"][number]): string {
  return lineText.slice(column - 1, end.column - 1);
}

function errors(source: string): Diagnostic[] {
  return checkProgram(source).diagnostics.filter(({ severity }) => severity === "error");
}

describe("one mistake gives one error, at the smallest guilty expression", () => {
  test.each<[source: string, guilty: string, says: string, hint?: string]>([
    ['let a = 1 + "one"', '"one"', "has type `string`, but `+` expects `int`", "`^`"],
    ["let a = 1.5 + 2.5", "1.5", "`+` expects `int`", "`+.` is for floats"],
    ["let a = 6. / 2.", "6.", "`/` expects `int`", "`/.` is for floats"],
    ["let a n = (n + 1, n *. 2.)", "n", "`*.` expects `float`", "`*` is for integers"],
    ["let a = 1 +. 2.", "1", "`+.` expects `float`", "as in `1.`"],
    ['let a c = 1 + (if c then "x" else 2)', '"x"', "`+` expects `int`"],
    ['let a c = if c then 1 else "x"', '"x"', "the branches before it have type `int`"],
    ['let a n = match n with 0 -> 1 | 1 -> "x" | _ -> "y"', '"x"', "the branches before it"],
    ["let a = if 1 then 2 else 3", "1", "a condition must have type `bool`"],
    ["let a = true && 1", "1", "a condition must have type `bool`"],
    ["let a c = if c then 1", "1", "an `if` without `else` must have type `unit`", "Add an `else`"],
    ["let a c = 1 + (if c then print 1)", "if c then print 1", "This `if` has no `else`", "Add an `else`"],
    ['let a = [1; 2; "x"]', '"x"', "the items before it have type `int`"],
    ["let a = 1 :: 2", "2", "what follows `::` must have type `int list`", "`@`"],
    ["let a = fold_left ( + ) 0 [1, 2]", "1, 2", "has type `int * int`", "`;`"],
    ['let a = map (fun n -> n + 1) ["x"]', '"x"', "`map` expects `int` inside its second argument"],
    ["let a = map (fun n -> n + 1) 5", "5", "`map` expects `int list` as its second argument"],
    ['let a : int * int = (1, "x")', '"x"', "the annotation asks for `int`"],
    ["let a (n : int) : string = n", "n", "the annotation asks for `string`"],
    ['let a = match 1 with "x" -> 0 | _ -> 1', '"x"', "This pattern has type `string`, but the value being matched"],
    ["let a = let (x, y) = (1, 2, 3) in x", "1, 2, 3", "the pattern expects", "3 items, not 2"],
    ['type t = A of int\nlet a = A "x"', '"x"', "the constructor `A` expects `int`"],
    ['type t = { x : int; y : int }\nlet a = { y = "s"; x = 1 }', '"s"', "the field `y` expects `int`"],
    ["let a = perform (Print 1)", "1", "the operation `Print` expects `string`", "string_of_int"],
    ['let a = 1 + perform (Raise "x")', 'perform (Raise "x")', "has type `empty`", "absurd"],
    ["let a = 1 + max 1", "max 1", "has type `int -> int`", "1 more argument"],
    ["let a = max 1 2 3", "3", "`max` takes 2 arguments here"],
    ["let a = print 1 print 2", "print", "takes 1 argument here", "`;`"],
    ['let a = match (1, 2) with (0, n) | (n, _) ->\n  n ^ "x"', "n", "`^` expects `string`"],
    ['let a n = 1 + (match n with 0 when true -> "x" | _ -> 2)', '"x"', "`+` expects `int`"],
    ['let a n = match n with 0 when true -> 1 | _ -> "x"', '"x"', "has type `string`"],
    ["type t = A of int * int\nlet a = A 1 2", "1", "expects `int * int`", "write `A (a, b)`"],
    ["let a = fold_left (fun n -> n + 1) 0 [1]", "n + 1", "inside its first argument", "more parameters"],
    ['let a = handler x -> (fun s -> x + s) | effect Read k -> fun s -> k ""', 'k ""', "result", "1 more argument"],
    ['let a = 1\nprint_endline "hi"', "1", "cannot be applied", "`;;`"],
    ["let a = abs 1\nprint 2", "print", "one too many", "`;;`"],
    ["let a = 1 +\ntrue", "true", "`+` expects `int`"],
    ["effect Get : int let a () = perform Get ()", "perform Get", "cannot be applied", "just `perform Get`"],
    ["effect Put : int -> unit let a () = perform (Put 1 2)", "1", "cannot be applied", "`perform (Put (a, b))`"],
    ["let a = 1 2", "1", "cannot be applied as a function"],
    ["let f a b = a + b\nlet a = f (1, 2)", "1, 2", "`f` expects `int`", "`f a b`, not `f (a, b)`"],
    ["let a = abs -1", "abs", "`-` expects `int`", "`f (-1)`"],
    ["let a f = f f", "f", "would have to contain itself"],
    ["let rec a n = a", "a", "would have to contain itself"],
    ['let a () = let none = [] in (1 :: none, "x" :: none)', "none", "`int list`", "only functions are polymorphic"],
    [
      'let same = id id\nlet a = same 1\nlet b = same "x"',
      '"x"',
      "`same` expects `int`",
      "only values are polymorphic",
    ],
    [
      "effect Ask : int\nlet a = handle perform Ask with effect Ask k -> k true",
      "true",
      "`Ask` must be resumed with `int`",
    ],
    ['let a = handle 1 with effect (Print _) _ -> "x"', '"x"', "the handler's result has type `int`", "value clause"],
    ["let a = with id handle 1", "id", "`with` expects a handler", "This is a function"],
    ["let h = handler x -> x + 1\nlet a = h 1", "h", "is a handler of type `int => int`", "with h handle e"],
    ['let h = handler x -> x + 1\nlet a = with h handle "x"', '"x"', "the handler expects `int`"],
    ["type 'a option = No\nlet a : int option = assoc 1 []", "assoc 1 []", "option", "Two types are called `option`"],
  ])("%s", (source, guilty, says, hint) => {
    const [error, ...others] = errors(source);
    expect(error?.message).toContain(says);
    expect(error && marked(error).replace(/^\((.*)\)$/, "$1")).toBe(guilty);
    if (hint) expect(error?.hint).toContain(hint);
    expect(others).toEqual([]);
  });
});

test("every independent error is reported in one run", () => {
  const found = errors('let a = (1 + "p", not 2, [3; true])\nlet b = string_length 4');
  expect(found.map(marked)).toEqual(['"p"', "2", "true", "4"]);
});

test("a wrong definition causes no errors where it is used", () => {
  expect(errors('let f c = if c then 1 else "x"\nlet a = f true ^ "y"\nlet b = f false + 1')).toHaveLength(1);
  expect(errors('let v = nowhere\nlet a = v + 1\nlet b = v ^ "x"')).toHaveLength(1);
  expect(errors('let f n = (n + 1, n ^ "a", "b" ^ n, string_length n)')).toHaveLength(1);
});

test("a label shows what settled the expected type", () => {
  const labels = (source: string): string[][] | undefined =>
    errors(source)[0]?.labels.map((label) => [marked(label), label.message]);
  expect(labels('let a c = if c then 1 else "x"')).toEqual([["1", "the first branch has type `int`"]]);
  expect(labels('let a : int = "x"')).toEqual([["int", "the annotation is here"]]);
});

test("an error at the end of a long chain of operators is found", () => {
  expect(errors(`let a = "x"${" + 1".repeat(900)}`).map(marked)).toEqual(['"x"']);
});
