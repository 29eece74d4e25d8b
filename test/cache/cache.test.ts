import { expect, test } from "vitest";
import { createCache } from "../../src/cache/cache.ts";
import { emitJs } from "../../src/driver/emit-js.ts";
import type { Program } from "../../src/driver/program.ts";
import { openProject } from "../../src/host/project.ts";
import { LIBRARY } from "../../src/ir/name.ts";
import { filesUnder, temporaryFolder, writeFiles } from "../support/folders.ts";
import { editor } from "./editing.ts";

/** The user's definitions that each stage worked on. */
function work(program: Program): { inferred: string[]; generated: string[] } {
  expect(emitJs(program).ok).toBe(true);
  const { inferred, generated } = program.activity;
  const [first = [], second = []] = [inferred, generated].map(({ misses }) =>
    misses.filter(({ module }) => module !== LIBRARY).map(({ text }) => text),
  );
  return { inferred: first, generated: second };
}

const NOTHING = { inferred: [], generated: [] };
const USED = "let step n = n + 1\nlet apart = [1]\n";
const MAIN = '#use "used.eff";;\nlet twice n = step (step n)\nlet alone s = s ^ "!"\nlet top n = twice n * 2\n';
const FILES = { "used.eff": USED, "main.eff": MAIN };

function opened(settings = {}): ReturnType<typeof editor> {
  const edit = editor(undefined, settings);
  expect(work(edit(FILES)).inferred).toEqual(["step", "apart", "twice", "alone", "top"]);
  return edit;
}

test("a build without a change does nothing, for the library too", () => {
  const program = opened()({});
  expect(work(program)).toEqual(NOTHING);
  expect(program.activity.inferred).toEqual({ hits: program.library.definitions.length + 5, misses: [] });
});

test("a body whose scheme stays is inferred alone, across #use, and generated again where it was inlined", () => {
  const changes = { "used.eff": USED.replace("n + 1", "n + 2") };
  expect(work(opened()(changes))).toEqual({ inferred: ["step"], generated: ["step", "twice", "top"] });
  expect(work(opened({ optimize: false })(changes))).toEqual({ inferred: ["step"], generated: ["step"] });
});

test("a new scheme reaches its users, and stops where it changes nothing", () => {
  const edit = opened();
  expect(work(edit({ "used.eff": USED.replace("n + 1", "n") })).inferred).toEqual(["step", "twice", "top"]);
  edit({ "main.eff": MAIN.replace("twice n =", "twice (n : int) =") });
  expect(work(edit({ "used.eff": USED })).inferred).toEqual(["step", "twice"]);
});

test("moving definitions and editing comments or layout costs nothing", () => {
  const moved =
    '(* é *)\nlet alone s =\n  (* why *) s ^ "!";;\n#use "used.eff";;\nlet twice n = step (step n)\nlet top n = twice n * 2';
  expect(work(opened()({ "main.eff": moved, "used.eff": "let apart = [ 1 ]\n\nlet step n = n + 1" }))).toEqual(NOTHING);
});

test("cached warnings and code follow their definition when it moves", () => {
  const edit = editor();
  const partial = "let name n = match n with 0 -> 1\n";
  work(edit({ "main.eff": partial }));
  const program = edit({ "main.eff": `\n\n(* 😀 *) ${partial}` });
  expect(work(program)).toEqual(NOTHING);
  expect(program.diagnostics).toMatchObject([{ code: "missing-case", line: 3, column: 22 }]);
  expect(emitJs(program).modules[0]?.code).toContain("main.eff:3:22");
});

test("a name that comes to mean something else is noticed", () => {
  const edit = editor();
  work(edit({ "main.eff": "let size xs = length xs\nlet other = 1" }));
  expect(work(edit({ "main.eff": "let length _ = 0\nlet size xs = length xs\nlet other = 1" })).inferred).toEqual([
    "length",
    "size",
  ]);
});

test("a changed declaration reaches only those that rely on it", () => {
  const edit = editor();
  const source = "type t = A | B\neffect E : int\nlet a = A\nlet e () = perform E\nlet n = 1";
  work(edit({ "main.eff": source }));
  expect(work(edit({ "main.eff": source.replace("A | B", "B | A") })).inferred).toEqual(["a"]);
  expect(work(edit({ "main.eff": source.replace("A | B", "B | A").replace(": int", ": bool") })).inferred).toEqual([
    "e",
  ]);
});

test("editing a file with parameters compiles each of its copies again", () => {
  const edit = editor();
  const cell = "#parameter t\nlet wrap (x : t) = (x, 101)\nlet other = 1";
  const main =
    '#use "cell.eff" as A with t = int;;\n#use "cell.eff" as B with t = bool;;\nlet both n = (A.wrap n, B.wrap true)';
  work(edit({ "cell.eff": cell, "main.eff": main }));
  const program = edit({ "cell.eff": cell.replace("101", "202") });
  expect(work(program)).toEqual({ inferred: ["wrap", "wrap", "wrap"], generated: ["wrap", "wrap", "both"] });
  expect(emitJs(program).modules[0]?.code).not.toContain("101");
});

test("declarations follow the comments on types, members and operations", () => {
  const edit = editor();
  const notes = ["type", "member", "operation", "value"];
  let source =
    "(* old type *)\ntype t = A | B (* old member *)\n\nlet a = 1\n\n(* old operation *)\neffect E : t\n\n" +
    "(* old value *)\nlet e () = perform E";
  work(edit({ "main.eff": source }));
  for (const note of notes) {
    source = source.replace(`old ${note}`, `new ${note}`);
    expect(emitJs(edit({ "main.eff": source })).modules[0]?.declarations).toContain(`new ${note}`);
  }
});

test("a save with a stray quote forgets nothing", () => {
  const edit = opened();
  expect(edit({ "main.eff": `(* ${MAIN}` }).ok).toBe(false);
  expect(work(edit({ "main.eff": MAIN }))).toEqual(NOTHING);
});

test("settings have results of their own, and share those that they cannot change", () => {
  const cache = createCache();
  const all = ["step", "apart", "twice", "alone", "top"];
  work(editor(cache)(FILES));
  expect(work(editor(cache, { optimize: false })(FILES))).toEqual({ inferred: [], generated: all });
  expect(work(editor(cache, { simplify: "none" })(FILES))).toEqual({ inferred: all, generated: all });
  expect(work(editor(cache)(FILES))).toEqual(NOTHING);
});

test("a new start finds the results on the disk, in a few files however many definitions there are", () => {
  const many = Array.from({ length: 200 }, (_, n) => `let f${n} x = x + ${n}\n`).join("");
  const root = temporaryFolder({ "main.eff": many });
  const build = (): ReturnType<typeof work> => {
    const project = openProject({ root });
    const done = work(project.check(["main.eff"]));
    project.save();
    return done;
  };
  expect(build().inferred).toHaveLength(200);
  expect(filesUnder(`${root}/node_modules/.cache/unplugin-eff`).length).toBeLessThanOrEqual(4);
  expect(build()).toEqual(NOTHING);
  writeFiles(root, { "main.eff": many.replace("x + 77", "x - 77") });
  expect(build()).toEqual({ inferred: ["f77"], generated: ["f77"] });
});

test("edits to a long file give a cold build's files, and leave most of its parts as they were", () => {
  const section = (n: number): string =>
    `type t${n} = A${n} | B${n} (* b${n} *)\nlet f${n} x = match x with A${n} -> twice ${n}\nlet g${n} x = x + ${n}\n`;
  let source = `let twice x = x * 2\n${Array.from({ length: 60 }, (_, n) => section(n)).join("")}`;
  const edit = editor();
  const build = (program: Program) => emitJs(program, { parts: true }).files;
  const whole = (files: ReturnType<typeof build>) => files.map(({ path, text }) => ({ path, text }));
  const before = build(edit({ "main.eff": source }))[0]?.parts ?? [];
  const edits = [
    ["x + 30", "x + 3000"],
    ["x + 31", "\n\n  x + 31"],
    ["let g32", " let g32"],
    ["x * 2", "x * 3"],
    ["(* b40 *)", "(* forty *)"],
    ["type t41", "(* above *)\ntype t41"],
    ["let g20 x = x + 20\n", ""],
    ["let g10", "let added x = x\nlet g10"],
  ] as const;
  for (const [index, [from, to]] of edits.entries()) {
    source = source.replace(from, to);
    const files = build(edit({ "main.eff": source }));
    expect(whole(files)).toEqual(whole(build(editor()({ "main.eff": source }))));
    expect(files[0]?.parts?.join("")).toBe(files[0]?.text);
    if (index === 0) expect(files[0]?.parts?.filter((part) => !before.includes(part))).toHaveLength(1);
  }
});

test("a program knows nothing of what an edit has removed", () => {
  const edit = editor();
  const keys = ({ facts }: Program) =>
    [facts.types, facts.operations, facts.schemes, facts.origins].map((table) => [...table.keys()].sort());
  edit({ "main.eff": "let a = 1\ntype t = T\neffect E : t\nlet e () = perform E" });
  expect(keys(edit({ "main.eff": "let a = 1" }))).toEqual(keys(editor()({ "main.eff": "let a = 1" })));
});

test.each(["type t = C", "#parameter t"])("code before a second `%s` sees the first, also after an edit", (again) => {
  const edit = editor();
  const source = (n: number): string => `type t = A | B of int\nlet f () = B ${n}\nlet g () = f ()\n${again}`;
  for (const n of [1, 2]) expect(edit({ "main.eff": source(n) }).diagnostics).toMatchObject([{ line: 4 }]);
});
