import { describe, expect, test } from "vitest";
import { shapeOf } from "../desugar/invariants.ts";
import { frontEnd } from "./front-end.ts";

const PRELUDE = "type r = { f : r } effect E : int -> int let h = handler x -> x let a = 1\n";

describe("1,000 levels of nesting are accepted, and 1,001 refused", () => {
  test.each([
    ["let v = ", "(", "1", ")"],
    ["let v = ", "[", "1", "]"],
    ["let v = ", "begin (); ", "1", " end"],
    ["let v = ", "1 + (", "1", ")"],
    ["let v = ", "1 + abs (", "1", ")"],
    ["let v = ", "true && (", "true", ")"],
    ["let v = ", "Some (", "1", ")"],
    ["let v = ", "{ f = ", "a", " }"],
    ["let v = ", "(", "1", " : int)"],
    ["let v = ", "- ", "a", ""],
    ["let v = ", "perform (E ", "1", ")"],
    ["let v = ", "fun x -> ", "1", ""],
    ["let v = ", "id (fun x -> ", "1", ")"],
    ["let v = ", "id (function x -> (); ", "1", ")"],
    ["let v = ", "let x = ", "1", " in x"],
    ["let v = ", "let rec g x = ", "1", " in g"],
    ["let v = ", "if true then 1 else ", "1", ""],
    ["let v = ", "if true then let b = 1 in ", "1", " else 1", "", 1],
    ["let v = ", "(match a with 0 -> 1 | n when n > 0 -> ", "1", ")"],
    ["let v = ", "handle ", "1", " with x -> x"],
    ["let v = ", "(handle 1 with effect E2 k -> ", "1", ")"],
    ["let v = ", "with h handle ", "1", ""],
    ["let v x = match x with ", "Some (", "y", ")", " -> y", 1],
    ["let v ", "(_, ", "y", ")", " = y"],
    ["let ", "[", "y", "]", " = []"],
    ["type t = ", "(int * ", "int", ")"],
    ["type 'a t = ", "'a -> ", "int", ""],
    ["type t = ", "", "int", " list"],
  ])("%s%s%s%s", (start, open, middle, close, end = "", outer = 0) => {
    const nest = (depth: number): string =>
      `${PRELUDE}effect E2 : int ${start}${open.repeat(depth - outer)}${middle}${close.repeat(depth - outer)}${end}`;
    expect(frontEnd(nest(1000)).problems).toEqual([]);
    expect(frontEnd(nest(1001)).problems).toMatchObject([{ code: "too-deep" }]);
  });
});

test("far deeper nesting is one error too", () => {
  expect(frontEnd(`let v = ${"(fun x -> [".repeat(50_000)}`).problems).toMatchObject([{ code: "too-deep" }]);
});

function many(part: (n: number) => string, separator = " "): string {
  return Array.from({ length: 5000 }, (_, n) => part(n)).join(separator);
}

describe("length is not nesting", () => {
  test.each([
    ["a list", `[${many(String, "; ")}]`],
    ["::", `${many(String, " :: ")} :: []`],
    ["+", many(() => "a", " + ")],
    ["@", many(() => "[a]", " @ ")],
    ["&&", many(() => "a = 1", " && ")],
    ["arguments", `id ${many(() => "id")}`],
    ["fields", `fun r -> r${many(() => ".f", "")}`],
    ["statements", many((n) => `if a = ${n} then print a`, "; ")],
    ["lets", `${many((n) => `let Some b${n} = Some a in`)} a`],
    ["cases", `function ${many((n) => `| ${n} -> ${n}`)}`],
    ["guards", `function ${many((n) => `| b when b = ${n} -> ${n}`)}`],
    ["choices", `function ${many((n) => `| ${n}, b`)} -> b`],
    ["clauses", `handler ${many((n) => `| effect (E ${n}) k -> k ${n}`)}`],
  ])("%s", (_, expression) => {
    const { items, problems } = frontEnd(`${PRELUDE};; ${expression}`);
    expect(problems).toEqual([]);
    const shapes = items.at(-1)?.definitions.map(({ definition }) => shapeOf(definition));
    expect(shapes).toMatchObject([{ faults: [] }]);
    expect(shapes?.[0]?.depth).toBeLessThan(20);
  });

  test("a group of types", () => {
    const { types, problems } = frontEnd(
      `type ${many((n) => `'a t${n} = T${n} of 'a t${n + 1} and`)} 'a t5000 = 'a -> int`,
    );
    expect(problems).toEqual([]);
    expect(types[0]?.variances).toEqual(["contravariant"]);
  });
});
