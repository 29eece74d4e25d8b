import { expect, test, vi } from "vitest";
import { compile } from "../../src/index.ts";
import { CompilerFault } from "../../src/invariant.ts";
import { definedNames } from "../../src/ir/term.ts";

vi.mock(import("../../src/pipeline.ts"), async (original) => {
  const real = await original();
  const inferInStages: typeof real.inferInStages = (desugared, ...rest) => {
    if (definedNames(desugared.definition)[0]?.text === "faulty") throw new CompilerFault("planted");
    return real.inferInStages(desugared, ...rest);
  };
  const generateInStages: typeof real.generateInStages = (definition, ...rest) =>
    definedNames(definition)[0]?.text === "endless"
      ? { ...generateInStages(definition, ...rest) }
      : real.generateInStages(definition, ...rest);
  return { ...real, inferInStages, generateInStages };
});

test("a fault in inference is located, and checking goes on", () => {
  const { diagnostics } = compile("let a = 1\nlet faulty = 2\nlet b = faulty + 1\nlet c = 1 + true");
  expect(diagnostics).toMatchObject([
    { code: "compiler-fault", line: 2, message: "The compiler went wrong here: planted." },
    { code: "type-mismatch", line: 4 },
  ]);
});

test("a stack overflow in a later stage is located, without a trace", () => {
  const { ok, diagnostics } = compile("let a = 1\nlet endless = 2");
  expect(ok).toBe(false);
  expect(diagnostics).toMatchObject([
    { code: "compiler-fault", line: 2, message: expect.stringContaining("out of stack") },
  ]);
  expect(JSON.stringify(diagnostics)).not.toMatch(/\.ts:\d/);
});
