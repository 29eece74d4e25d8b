import { expect, test } from "vitest";
import * as root from "../../src/index.ts";
import { compile } from "../../src/index.ts";

test("the package root exports one value", () => {
  expect(Object.keys(root)).toEqual(["compile"]);
});

test("code, maps, declarations and schemes come as plain data", () => {
  const source = '#use "../lib/ask.eff";;\n(* Asks twice. *)\nlet twice () = ask () + ask ()';
  const files = { "lib/ask.eff": "effect Ask : int\nlet ask () = perform Ask" };
  const result = compile(source, { filename: "src/app.eff", files });
  expect(result).toEqual(JSON.parse(JSON.stringify(result)));
  expect(result).toMatchObject({ ok: true, diagnostics: [], map: { version: 3 } });
  expect(result.schemes).toMatchObject([
    {
      name: "twice",
      scheme: "unit -{Ask}-> int",
      type: "unit -> int",
      file: "src/app.eff",
      line: 3,
      comment: "Asks twice.",
    },
  ]);
  expect(result.code).toContain('"./lib/ask.mjs"');
  expect(result.map?.sources).toContain("src/app.eff");
  expect(result.declarations).toContain("twice");
  expect(result.files.map(({ path }) => path)).toEqual(expect.arrayContaining(["app.mjs", "lib/ask.mjs", "app.d.mts"]));
});

test("the OCaml target gives the module and its project", () => {
  const { code, map, files } = compile("let double n = 2 * n", { target: "ocaml" });
  expect(code).toContain("double");
  expect(map).toBeNull();
  expect(files.map(({ path }) => path)).toContain("dune-project");
  expect(files.map(({ text }) => text)).toContain(code);
});

test("errors are diagnostics, all of them, beside the schemes that could be inferred", () => {
  const result = compile("let a = 1 + true\nlet b = 2\nlet c = nowhere");
  expect(result).toMatchObject({ ok: false, code: null, files: [] });
  expect(result.diagnostics.map(({ line, code }) => [line, code])).toEqual([
    [1, "type-mismatch"],
    [3, "unknown-name"],
  ]);
  expect(result.schemes.map(({ name }) => name)).toEqual(["b"]);
});

test("compiling never runs the program", () => {
  const source = 'let rec spin n = spin (n + 1)\nlet a = spin 0\nlet b = 1 / 0\nlet c = sub "" 1 1';
  expect(compile(source).ok && compile(source, { target: "ocaml" }).ok).toBe(true);
});

test("without the library, only primitives are known", () => {
  expect(compile("let n = abs 1", { stdlib: false }).ok).toBe(true);
  expect(compile("let n = length []", { stdlib: false }).diagnostics).toMatchObject([{ code: "unknown-name" }]);
});

test("a wrong call is a TypeError", () => {
  expect(() => compile(undefined as never)).toThrow(TypeError);
  expect(() => compile("", { target: "wasm" as never })).toThrow(/`target` must be/);
  expect(() => compile("", { simplify: "most" as never })).toThrow(/`simplify` must be one of none, scc/);
});
