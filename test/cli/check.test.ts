import { expect, test } from "vitest";
import { effc } from "../support/effc.ts";
import { filesUnder, temporaryFolder } from "../support/folders.ts";

const APPLY_IF = "let apply_if p f x = if p x then f x else x\n";

test("check shows each definition's scheme, under its file when there are several", async () => {
  const folder = temporaryFolder({
    "src/a.eff": APPLY_IF,
    "src/b.eff": 'let ( >! ) a b = print_string (a ^ b);; "a" >! "b"',
  });
  const first = "val apply_if : ('a -{d}-> bool) -> ('a -{d}-> 'b) -> 'a -{d}-> 'b where 'a <= 'b\n";
  expect(await effc(folder, "check src/a.eff")).toEqual({ status: 0, stdout: first, stderr: "" });
  expect((await effc(folder, "check src")).stdout).toBe(
    `(* src/a.eff *)\n${first}(* src/b.eff *)\nval ( >! ) : string -> string -{Print}-> unit\n`,
  );
});

test("check reports every error, as text or as JSON", async () => {
  const folder = temporaryFolder({ "a.eff": "let a = lenght []\nlet b = 1\nlet c = 1 + true" });
  expect(await effc(folder, "check a.eff")).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^a\.eff:1:9: .*\n\na\.eff:3:13: .*Found 2 errors\.\n$/s),
  });
  const { status, stdout, stderr } = await effc(folder, "check a.eff --json");
  expect([status, stderr]).toEqual([1, ""]);
  expect(JSON.parse(stdout)).toMatchObject({
    ok: false,
    diagnostics: [{ code: "unknown-name", file: "a.eff", line: 1, column: 9 }, { code: "type-mismatch" }],
    schemes: [{ name: "b", scheme: "int", line: 2 }],
  });
});

test("stats takes the library from hundreds of edges to none", async () => {
  const levels = JSON.parse((await effc(temporaryFolder(), "stats --json")).stdout);
  expect(Object.keys(levels)).toEqual(["none", "scc", "dirt", "types", "all"]);
  expect(levels.none.dirtEdges + levels.none.typeEdges).toBeGreaterThan(200);
  expect(levels.all).toMatchObject({ dirtNodes: 0, dirtEdges: 0, typeNodes: 0, typeEdges: 0 });
  expect([levels.dirt.dirtEdges, levels.types.typeEdges]).toEqual([0, 0]);
  expect(levels.all.binds).toBeLessThan(levels.none.binds);
  expect(levels.all.returns).toBeLessThan(levels.none.returns);
});

test("stats counts the given files alone", async () => {
  const { stdout } = await effc(temporaryFolder({ "a.eff": APPLY_IF }), "stats a.eff");
  expect(stdout).toMatch(/^simplify +dirt nodes +dirt edges +type nodes +type edges +binds +returns\n/);
  expect(stdout).toMatch(/^all +0 +0 +2 +1 +1 +1$/m);
});

test("check --dts writes nothing after an error, and never replaces a file of the user's", async () => {
  const folder = temporaryFolder({
    "a.eff": "let a = 1",
    "b.eff": "let b = 1 + true",
    "c.eff": "let c = 1",
    "c.d.eff.ts": "",
  });
  expect((await effc(folder, "check a.eff b.eff --dts --no-cache")).status).toBe(1);
  expect(await effc(folder, "check c.eff --dts --no-cache")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("c.d.eff.ts was not written by the Eff compiler"),
  });
  expect(filesUnder(folder)).toEqual(["a.eff", "b.eff", "c.d.eff.ts", "c.eff"]);
});
