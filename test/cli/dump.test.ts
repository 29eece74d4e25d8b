import { expect, test } from "vitest";
import { dump, FORMS } from "../../src/driver/dump.ts";
import { effc } from "../support/effc.ts";
import { fixturesIn } from "../support/fixtures.ts";
import { temporaryFolder } from "../support/folders.ts";
import { checkProgram } from "../support/programs.ts";

const SOURCE = `effect Ask : int
let twice f x = f (f x)
let asked () = twice (fun n -> n + perform Ask) 0
let answer = handle asked () with effect Ask k -> k 21
`;

test("each form shows what its stage did", () => {
  const program = checkProgram(SOURCE);
  const shown = (name, form) => dump(program, "main.eff", name, form, "ocaml").replace(/\/\d+/g, "");
  expect(shown("answer", "term")).toMatch(/handle asked\(\(\)\)\s+with\s+\| effect \(Ask t\) k ->/);
  expect(shown("twice", "core")).toMatch(/^Λ α1 α2 δ1 \(ω1 : α2 ≤ α1\)\.\n.*f\(\(t ▷ ω1\)\)/s);
  expect(shown("answer", "optimized")).toBe("let answer = 42");
  expect(shown("asked", "lowered")).toContain("let* t = perform (Ask ())");
});

test("unsimplified CoreEff has more coercion parameters", () => {
  expect(dump(checkProgram(SOURCE, { simplify: "none" }), "main.eff", "twice", "core", "js")).toMatch(/\(ω3 : /);
});

test.each(FORMS)("every agreed program prints as %s", (form) => {
  for (const { source } of fixturesIn("agreed")) {
    const program = checkProgram(source, { verify: false });
    const text = dump(program, program.entries[0], undefined, form, "js");
    expect(text).toContain("let ");
    expect(text).not.toContain("[object");
    if (!JSON.stringify(source).includes("undefined")) expect(text).not.toContain("undefined");
  }
});

test("the command takes a form, and a qualified name", async () => {
  const folder = temporaryFolder({ "a.eff": "let one = List.length [1]" });
  expect((await effc(folder, "explain a.eff List.length --dump term")).stdout).toContain("List.length");
  expect(await effc(folder, "explain a.eff --dump ast")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("term, core"),
  });
});
