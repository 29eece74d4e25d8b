import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { comment } from "../../src/emit/ocaml/literals.ts";
import { runPrograms } from "../support/programs.ts";
import { lacks } from "../support/tools.ts";
import { projectOf } from "./native.ts";

const FORMS = readFileSync(new URL("forms.eff", import.meta.url), "utf8");

function printed(source: string): string {
  return projectOf({ "main.eff": source }, [], { optimize: false })["lib/main.ml"] ?? "";
}

test.skipIf(lacks("ocaml"))("awkward forms build without a warning, and agree with the interpreter", async () => {
  const runs = [{ source: FORMS }, { source: FORMS, settings: { optimize: false } }];
  const expected = await runPrograms(runs, "interpreter");
  expect(expected.map(({ status }) => status)).toEqual([0, 0]);
  expect(await runPrograms(runs, "ocaml")).toEqual(expected);
});

test("generated code does not get round OCaml's types", () => {
  expect(printed(FORMS)).toContain("type w =");
  expect(printed(FORMS)).not.toMatch(/\bObj\b|\bexternal\b/);
});

test("a temporary moves into the next step, but never past another call", () => {
  expect(printed("let rec f n = if f (n - 1) = 0 then f 1 + f 2 else 0")).toContain(
    ["let rec f n =", "  if f (n - 1) = 0 then (", "    let t1 = f 1 in", "    t1 + f 2)", "  else 0"].join("\n"),
  );
});

test("comparisons at known types need no runtime", () => {
  const text = printed(
    `let f (a : int) b (x : float) y (s : string) t xs = (a < b, x = y, s >= t, xs = [1], [a] <> [])`,
  );
  for (const part of ["(a : int) < b", "Float.compare x y = 0", "Eff_compare.strings s t >= 0", "[ a ] != []"])
    expect(text).toContain(part);
  expect(text.match(/Eff_compare\.\w+/g)).toEqual(["Eff_compare.strings", "Eff_compare.equal"]);
});

test("a shape without variables is built once", () => {
  const text = printed("let f (p : int * bool) = to_string p let g (p : int * bool) = to_string p");
  expect(text.match(/Eff_shape\.Tuple/g)).toHaveLength(1);
  expect(text).toContain("let g p = Eff_show.to_string shape'1 p");
});

test("indentation is bounded, so output stays linear in the nesting", () => {
  const text = printed(`let rec f x = ${"if f 0 > 0 then 1 + (".repeat(200)} x ${") else 0".repeat(200)}`);
  expect(Math.max(...text.split("\n").map((line) => line.search(/\S/)))).toBe(60);
});

test("text cannot leave a comment", () => {
  expect(comment('a "pair" (*) {x| *)')).toBe('(* a "pair" ( * ) { x| * ) *)');
  expect(comment('one " and')).toBe("(* one '' and *)");
  expect(comment('"ends in \\"')).toBe("(* ''ends in \\'' *)");
});
