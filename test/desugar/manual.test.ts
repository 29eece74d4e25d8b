// The examples of the language page. A comment that starts with `val` or `prints` is a claim.
import { expect, test } from "vitest";
import manual from "../../docs/language.md?raw";
import { schemesOf } from "../../src/driver/schemes.ts";
import { checkProgram, runProgram } from "../support/programs.ts";

const found = (pattern: RegExp, text: string): string[] => Array.from(text.matchAll(pattern), ([, part]) => part ?? "");
const blocks = found(/```ocaml\n(.*?)```/gs, manual).filter((text) => !text.startsWith("if ready"));
const stack = blocks.find((text) => text.startsWith("(* stack.eff *)")) ?? "";

test.each(blocks)("example %#", async (text) => {
  const source = { "main.eff": text, "stack.eff": stack };
  const program = checkProgram(source);
  expect(program.diagnostics).toEqual([]);
  const shown = schemesOf(program, "main.eff").map(({ name, scheme }) => `${name} : ${scheme}`);
  expect(shown).toEqual(expect.arrayContaining(found(/\(\* val (.*?) \*\)/g, text)));
  for (const printed of found(/\(\* prints (.*?) \*\)/g, text))
    expect((await runProgram(source, { transcript: false })).stdout).toBe(printed);
});
