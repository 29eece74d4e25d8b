import { expect, test, vi } from "vitest";
import { emitJs } from "../../src/driver/emit-js.ts";
import { schemesOf } from "../../src/driver/schemes.ts";
import { type Job, mentionsIn, workAhead } from "../../src/driver/waves.ts";
import { nth } from "../../src/invariant.ts";
import { type Definition, definedNames } from "../../src/ir/term.ts";
import type { Staged } from "../../src/staged.ts";
import { checkProgram } from "../support/programs.ts";

const events = vi.hoisted((): string[] => []);
/** How many items are being desugared. */
const desugaring = vi.hoisted(() => ({ count: 0 }));

vi.mock(import("../../src/pipeline.ts"), async (original) => {
  const real = await original();
  function* logged<T>(definition: Definition, work: Staged<T>): Staged<T> {
    const { module, text } = nth(definedNames(definition), 0);
    if (module === "main.eff") events.push(`(${text}${desugaring.count > 0 ? " while desugaring" : ""}`);
    const result = yield* work;
    if (module === "main.eff") events.push(")");
    return result;
  }
  return {
    ...real,
    desugar(...args) {
      desugaring.count++;
      const result = real.desugar(...args);
      desugaring.count--;
      return result;
    },
    inferInStages: (desugared, ...rest) => logged(desugared.definition, real.inferInStages(desugared, ...rest)),
    generateInStages: (definition, ...rest) => logged(definition, real.generateInStages(definition, ...rest)),
  };
});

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
    return { names, mentions: () => mentionsIn(desugared.definition), work: left.includes(text) ? null : work(text) };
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

test("a build infers and compiles in waves, and each definition once", () => {
  events.length = 0;
  expect(emitJs(checkProgram("let p x = x + 1\nlet q x = p x\nlet r x = p (x + 2)")).ok).toBe(true);
  expect(events.join("")).toBe("(p)(q(r))(p)(q(r))");
});

test("a weak variable is fixed by its first use, whichever is inferred first", () => {
  const weak = "let id x = x\nlet w = id id\nlet first () = w 1\nlet user () = first ()\nlet later x = w x";
  expect(schemesOf(checkProgram(weak), "main.eff").at(-1)).toMatchObject({
    scheme: "int -> int",
  });
  expect(checkProgram(`${weak}\nlet wrong () = w true`).diagnostics).toMatchObject([{ line: 6 }]);
});

test("no definition is inferred on the stack of a deep one that loads a library module", () => {
  events.length = 0;
  expect(checkProgram(`let a = 1\nlet b = ${"abs (".repeat(100)}List.length []${")".repeat(100)}`).ok).toBe(true);
  expect(events.join("")).toBe("(a)(b)");
});
