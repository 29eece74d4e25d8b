import { describe, expect, test } from "vitest";
import { definedNames } from "../../src/ir/term.ts";
import { offsetsOf } from "../../src/syntax/item.ts";
import { parse } from "../../src/syntax/parser.ts";
import { frontEnd } from "./front-end.ts";

describe("items", () => {
  test("layout and comments change neither content nor tree", () => {
    const [tight] = parse("let f x=x+1").items;
    const [loose] = parse("\n\nlet f (* why *) x =\n\tx + 1").items;
    expect(loose).toMatchObject({ content: tight?.content, syntax: tight?.syntax, start: 2 });
    expect(parse("let a = f - 1.0").items[0]?.content).not.toBe(parse("let a = f -1.0").items[0]?.content);
  });

  test("the comment directly above belongs to the item", () => {
    const { items } = parse(`(* About the file. *)

let a = 1 (* About a. *)
let b = 2
(** One,
    two. *)
(* Three. *)
let c = 3`);
    expect(items.map((item) => item.comment)).toEqual([null, null, "One,\ntwo.\nThree."]);
  });

  test("bound names, each once", () => {
    expect(parse("let ([a] | [_; a]), (b as c) = v and (+) x = x").items[0]?.binds).toEqual(["a", "b", "c", "+"]);
  });

  test("`#use` needs no `;;`", () => {
    const text = '#use "é.eff" #use "b.eff";; let a = 1 #use "c.eff" print a';
    const { items, problems } = parse(text);
    expect(problems).toEqual([]);
    const paths = items.flatMap((item) =>
      item.syntax.kind === "#use" ? [[item.syntax.path.text, offsetsOf(item, item.syntax.path).start]] : [],
    );
    expect(paths).toEqual([
      ["é.eff", 5],
      ["b.eff", 18],
      ["c.eff", 43],
    ]);
  });

  test("an edit parses only the items around it again", () => {
    const text = Array.from({ length: 50 }, (_, n) => `let v${n} = ${n}`).join("\n");
    const before = parse(text);
    const after = parse(text.replace("= 25", "= 25 + 1"), before);
    expect(after.items.filter((item, index) => item.syntax !== before.items[index]?.syntax)).toHaveLength(1);
  });

  test("so does one that makes a syntax error, in a file that has others", () => {
    const text = Array.from({ length: 50 }, (_, n) => `let v${n} = ${n % 20 === 0 ? "(" : ""}${n}`).join("\n");
    const before = parse(text);
    const edited = text.replace("= 25", "= 25 +");
    const after = parse(edited, before);
    expect(after).toEqual(parse(edited));
    expect(after.items.filter((item, index) => item.syntax !== before.items[index]?.syntax)).toHaveLength(1);
  });
});

describe("definitions", () => {
  const definitionsOf = (source: string) =>
    frontEnd(source).items.flatMap((item) => item.definitions.map((each) => each.definition));

  test.each([
    ["let f = handler x -> x", "functions"],
    ["let f : int -> int = (function x -> x)", "functions"],
    ["let f = (+)", "general"],
    ["let f = Some (-1, [None])", "general"],
    ["let f = let a, b = id, id in match a with c -> c", "general"],
    ["let f = (+) 1", "weak"],
    ["let f = let [a] = [id] in a", "weak"],
    ["let f = print 1; id", "weak"],
  ])("%s is %s", (source, expected) => {
    const kinds = definitionsOf(source).map((each) =>
      each.kind === "functions" ? each.kind : each.general ? "general" : "weak",
    );
    expect(kinds).toEqual([expected]);
  });

  test("a refutable pattern is the whole, a test, and its variables", () => {
    const names = definitionsOf("let [a; b] = [1; 2]").flatMap(definedNames);
    expect(names.map(({ text }) => text.replace(/^\d.*/, "hidden"))).toEqual(["hidden", "hidden", "a", "b"]);
    expect(new Set(names.map(({ key }) => key)).size).toBe(4);
  });

  test("curried functions nest directly", () => {
    expect(definitionsOf("let f (a, b) () c = a")).toMatchObject([
      {
        members: [
          {
            lambda: {
              body: { steps: [], result: { value: { body: { steps: [], result: { value: { kind: "lambda" } } } } } },
            },
          },
        ],
      },
    ]);
  });

  test.each([
    ["7 / 2", "primitive"],
    ["7 mod -2", "primitive"],
    ["7 / 0", "apply"],
    ["7 / abs 2", "apply"],
  ])("the library's division: %s is a %s", (source, kind) => {
    expect(definitionsOf(source)).toMatchObject([{ body: { result: { kind } } }]);
  });
});

test.each([
  ["type ('a, 'b, 'c, 'd) t = { f : 'a -> 'b; g : 'c -> 'c }", ["contravariant covariant invariant covariant"]],
  ["type -'a t = T of (('a -> int) -> int)", ["covariant"]],
  ["type ('a, 'b) t = 'a => 'b", ["contravariant covariant"]],
  ["type ('a, 'b) t = A of 'a | B of ('b, 'a) t | C of ('b -> int)", ["invariant invariant"]],
  [
    "type 'a t = T of 'a u list and 'a u = U of ('a v -> int) and 'a v = V",
    ["contravariant", "contravariant", "covariant"],
  ],
])("variance of %s", (source, expected) => {
  expect(frontEnd(source).types.map(({ variances }) => variances.join(" "))).toEqual(expected);
});
