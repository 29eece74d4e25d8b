import fc from "fast-check";
import { expect, test } from "vitest";
import { schemesOf } from "../../src/driver/schemes.ts";
import { programs } from "../fuzz/generate/arbitrary.ts";
import { sourcesOf } from "../fuzz/generate/program.ts";
import { checkProgram } from "../support/programs.ts";

/** The last of each name. Constraints and weak variables cannot be written. */
function writableSchemes(text: string): Map<string, string> {
  const program = checkProgram(text);
  expect(program.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const all = new Map(schemesOf(program, "main.eff").map(({ name, scheme }) => [name, scheme]));
  return new Map([...all].filter(([, scheme]) => !/ where |'_/.test(scheme)));
}

test("a type that is printed can be written, and is then printed again", () => {
  const whole = fc.sample(programs(), { seed: 1, numRuns: 80 }).filter(({ split }) => split === 0);
  for (const { "main.eff": text = "" } of whole.map(sourcesOf)) {
    const schemes = writableSchemes(text);
    const written = [...schemes].map(([name, scheme]) => `let ${name} : ${scheme} = ${name}\n`);
    expect(writableSchemes(text + written.join(""))).toEqual(schemes);
  }
});
