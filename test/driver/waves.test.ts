import { expect, test } from "vitest";
import { schemesOf } from "../../src/driver/schemes.ts";
import { type Job, workAhead } from "../../src/driver/waves.ts";
import { nth } from "../../src/invariant.ts";
import type { Staged } from "../../src/staged.ts";
import { checkProgram } from "../support/programs.ts";

/** What two-stage jobs do, as "a1" and "a2". Those in `left` are not to be worked on. */
function order(source: string, left: readonly string[] = []): string {
  const log: string[] = [];
  function* work(name: string): Staged<void> {
    log.push(`${name}1`);
    yield;
    log.push(`${name}2`);
  }
  const jobs = nth(checkProgram(source).modules, 0).definitions.map(({ names, desugared }): Job => {
    const { text } = nth(names, 0);
    return { definition: desugared.definition, work: left.includes(text) ? null : work(text) };
  });
  workAhead(jobs);
  return log.join(" ");
}

const SOURCE = "let a x = x\nlet b x = a (a x)\nlet c x = x\nlet d x = c (b x)\nlet e x = x";

test("definitions go through each stage together, after those that they mention", () => {
  expect(order(SOURCE)).toBe("a1 c1 a2 c2 b1 b2 e1 d1 e2 d2");
});

test("a definition that is left holds back its users", () => {
  expect(order(SOURCE, ["a"])).toBe("c1 c2 e1 e2");
});

test("a weak variable is fixed by its first use, whichever is inferred first", () => {
  const weak = "let id x = x\nlet w = id id\nlet first () = w 1\nlet user () = first ()\nlet later x = w x";
  expect(schemesOf(checkProgram(weak), "main.eff").at(-1)).toMatchObject({
    scheme: "int -> int",
  });
  expect(checkProgram(`${weak}\nlet wrong () = w true`).diagnostics).toMatchObject([{ line: 6 }]);
});
