import { expect, test } from "vitest";
import { emitJs } from "../../src/driver/emit-js.ts";
import { editor } from "./editing.ts";

test("declarations show a comment that was edited while an unclosed one hid it", () => {
  const edit = editor();
  const declarations = (head: string, comment: string): string | undefined =>
    emitJs(edit({ "main.eff": `let a = ${head} 1\n(* ${comment} *)\ntype t = A | B\n` })).modules[0]?.declarations;
  expect(declarations("", "Before.")).toContain("Before.");
  declarations("(* to do", "Before.");
  declarations("(* to do", "After.");
  expect(declarations("", "After.")).toContain("After.");
});
