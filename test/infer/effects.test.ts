// Polymorphic operations, the hidden dirts of declared types, and written effects, as users see them.
import { describe, expect, test } from "vitest";
import { coarseScheme } from "../../src/core/context.ts";
import { showScheme } from "../../src/core/print.ts";
import { checkProgram } from "../support/programs.ts";

const DECLARATIONS = `effect Price : string -> int effect Tax : int effect Next : (unit -> int) effect Either : 'a * 'a -> 'a
type rule = { cost : unit -> int } type 'a stream = Nil | Cons of 'a * (unit -> 'a stream)
type hook = { run : (unit -> int) -> int } type priced = { price : unit -{Price}-> int } type book = { rules : rule list }
`;

function lastScheme(source: string, simplify = "all") {
  const program = checkProgram(DECLARATIONS + source, { simplify });
  expect(program.diagnostics).toEqual([]);
  return program.modules.at(-1).definitions.at(-1).inferred.schemes[0];
}

/** Each problem's code, and the text that it and its labels point at. */
function problems(source: string, simplify = "all") {
  const marked = ({ lineText, column, end }) => lineText.slice(column - 1, end.column - 1);
  return checkProgram(DECLARATIONS + source, { simplify }).diagnostics.map((each) => ({
    ...each,
    marks: [each, ...each.labels].map(marked),
  }));
}

describe("a stored function keeps its effects", () => {
  test.each([
    ["let f r = r.cost ()", "rule{d} -{d}-> int", "rule -{any}-> int"],
    ['let f = { cost = (fun () -> perform (Price "a")) }', "rule{Price}", "rule"],
    ["let f () = { cost = (fun () -> 1) }.cost ()", "unit -> int", "unit -{any}-> int"],
    ["let f { cost } = 1", "rule -> int", "rule -> int"],
    ["let f g = { rules = [{ cost = g }] }", "(unit -{d}-> int) -> book{d}", "(unit -{d}-> int) -> book"],
    ["let f r = handle r.cost () with effect Tax k -> k 1", "rule{Tax | d} -{d}-> int", "rule -{any}-> int"],
    ["let rec f n = Cons (n, fun () -> f (perform Tax))", "int -> int stream{Tax}", "int -> int stream"],
    ["let f h = h.run (fun () -> perform Tax)", "hook{Tax | d} -{Tax | d}-> int", "hook -{any}-> int"],
    ["let f p = p.price ()", "priced -{Price}-> int", "priced -{Price}-> int"],
    ["let f () = (perform Next) () + perform Tax", "unit -{Next, Tax | any}-> int", "unit -{any}-> int"],
    [
      "let run g = g () + (perform Next) () let f () = run (fun () -> perform Tax)",
      "unit -{Next, Tax | any}-> int",
      "unit -{any}-> int",
    ],
    [
      "let f () = handle (perform Next) () + perform Tax with effect Tax k -> k 1",
      "unit -{Next | any}-> int",
      "unit -{any}-> int",
    ],
    ["let f = id (fun g -> g () + 1)", "(unit -{d}-> int) -{d}-> int", "(unit -{any}-> int) -{any}-> int"],
  ])("%s", (source, precise, coarse) => {
    const scheme = lastScheme(source);
    expect([showScheme(scheme), showScheme(coarseScheme(scheme))]).toEqual([precise, coarse]);
  });

  test("and code that stores none is inferred once", () => {
    expect(lastScheme("let f g xs = map g xs, perform Tax")).not.toHaveProperty("coarse");
  });
});

describe("written effects", () => {
  test.each([
    "int -{Price, Tax}-> int",
    "int -{any}-> int",
    "int -{Tax | any}-> int",
    "(int -{}-> int) -> int",
    "(int -{Tax}-> int) -{Price}-> int",
    "(int -{Tax | d}-> int) -{d}-> int",
    "rule{Price} list -{Price}-> int",
    "int ! {Tax | d} => int ! {d}",
  ])("%s is printed as it is written", (type) => {
    const body = type.includes("=>") ? "handler effect Tax k -> k 1" : "fun _ -> 1";
    const kept = type === "(int -{Tax | d}-> int) -{d}-> int" ? "fun g -> handle g 1 with effect Tax k -> k 1" : body;
    expect(showScheme(lastScheme(`let f : ${type} = ${kept}`))).toBe(type);
  });

  test.each([
    ["let f : rule list -{Price}-> int = fun rs -> (hd rs).cost ()", null],
    ["let f : rule -{Price}-> int = fun r -> r.cost ()", "rule{Price} -{Price}-> int"],
    ["let f (s : int Seq.t{Tax}) = Seq.length s", "(unit -{Tax}-> int Seq.node{Tax}) -{Tax}-> int"],
    [
      "type 'a two = 'a * rule let f ((g, r) : (unit -> int) two{}) = g () + r.cost ()",
      "(unit -{d}-> int) * rule{} -{d}-> int",
    ],
    ["let f x (g : int -{Tax}-> int) = g x", "int -> (int -{Tax}-> int) -{Tax}-> int"],
    ["let f ((g : int -{}-> int), x) = g x", "(int -{}-> int) * int -> int"],
    ["let p (g : int -{}-> int) = g 1 let f g = (p g, g)", "(int -{}-> int) -> int * (int -> int)"],
    [
      "let f () = let run : (unit -{d}-> int) -{d}-> int = fun g -> g () in run (fun () -> perform Tax)",
      "unit -{Tax}-> int",
    ],
    ["effect Fork : (unit -{Fork}-> int) -> int let f g = perform (Fork g)", "(unit -{Fork}-> int) -{Fork}-> int"],
  ])("%s", (source, shown) => {
    if (shown) expect(showScheme(lastScheme(source))).toBe(shown);
    else expect(problems(source)).toMatchObject([{ message: expect.stringContaining("`InvalidArgument`") }]);
  });

  describe.each(["all", "none"])("at simplify %s", (simplify) => {
    test.each([
      ["let f : int -{}-> int = fun _ -> perform Tax", "`Tax`", ["perform Tax", "int -{}-> int"]],
      [
        "let a () = perform Tax\nlet b () = a ()\nlet f : unit -{Price}-> int = fun () -> b () + 1",
        "`Tax`",
        ["b ()", "perform Tax", "unit -{Price}-> int"],
      ],
      ["let p (g : int -{}-> int) = g 1\nlet f = p (fun n -> n + perform Tax)", "`Tax`", ["perform Tax"]],
      ["let f = { price = (fun () -> perform Tax) }", "`Tax`", ["perform Tax"]],
      ["type pure = int -{}-> int\nlet f : pure = fun n -> 1 / n", "`DivisionByZero`", expect.anything()],
      ["let f : unit -{Next}-> int = fun () -> (perform Next) ()", "any operation", expect.anything()],
      ["let f : (unit -{d}-> int) -{}-> int = fun g -> g ()", "`d`", ["g ()", expect.any(String)]],
      ["let f : (unit -{d}-> int) -{e}-> int = fun g -> g ()", "`d`", expect.anything()],
      ["let f : (unit -{d}-> int) -{d}-> int = fun g -> g () + perform Tax", "`Tax`", expect.anything()],
      ["let f () = match (fun () -> perform Tax) with (g : unit -{}-> int) -> g ()", "`Tax`", expect.anything()],
      [
        "let f h = handle h () with effect Next (k : (unit -> int) -{}-> int) -> k h + perform Tax",
        "`Tax`",
        expect.anything(),
      ],
      ["let f () = let g : unit -{}-> int = id (fun () -> perform Tax) in 1", "`Tax`", expect.anything()],
    ])("%s is exceeded", (source, what, marks) => {
      expect(problems(source, simplify)).toMatchObject([
        { code: "effects-exceeded", message: expect.stringContaining(what), marks },
      ]);
    });
  });

  test.each([
    ["type t = { f : int -{d}-> int }", "misplaced-effects", "d"],
    ["effect Op : (int -{Tax | d}-> int) -> int", "misplaced-effects", "d"],
    ["type pure = int -{}-> int let f (x : pure{Tax}) = x", "misplaced-effects", "{Tax}"],
    ["let f (x : int{Tax}) = x", "misplaced-effects", "{Tax}"],
    ["let f : int -{Taks}-> int = fun x -> x", "unknown-operation", "Taks"],
  ])("%s is refused", (source, code, mark) => {
    expect(problems(source)).toMatchObject([{ code, marks: [mark] }]);
  });
});

test.each([
  ["fixes its type", "(Either _) k -> k 1", "1"],
  ["uses it as a function", "(Either (x, _)) k -> x 1", "x"],
  ["returns it", "(Either (x, _)) k -> x", "x"],
  ["answers with a value from outside", "(Either _) k -> k outer", "outer"],
  ["fixes a weak variable to it", "(Either (x, _)) k -> k (hd (x :: weak))", expect.any(String)],
  ["gives it to another clause", "(Either (x, _)) k -> handle k x with effect (Either _) j -> j x", "x"],
])("a clause that %s is not generic", (_, clause, mark) => {
  const source = `let weak = reverse []\nlet f outer body = handle body () with effect ${clause}`;
  expect(problems(source)).toMatchObject([{ code: "clause-not-generic", marks: [mark] }]);
});
