// Qualified names, visibility, parameters and packages.
import { expect, test } from "vitest";
import { emitJs, prepareJs } from "../../src/driver/emit-js.ts";
import { emitOcaml } from "../../src/driver/emit-ocaml.ts";
import { prepareInterpreter } from "../../src/driver/interpret.ts";
import { schemesOf } from "../../src/driver/schemes.ts";
import { editor } from "../cache/editing.ts";
import { prepareApart } from "../support/apart.ts";
import { checkProgram, runHere, runProgram } from "../support/programs.ts";

const FILES = {
  "base.eff": "let base = 1",
  "json.eff": `#use "base.eff"
type place = { line : int; column : int }
effect Bad : string -> empty
opaque type value = Null | Number of int
opaque type cursor = { offset : int }
private type token = Comma
private effect Peek : int
private let map = 1
let parse text = if text = "" then Null else Number map
let start = { offset = 0 }
let ( +! ) a b = a + b + base`,
  "cell.eff": "#parameter t\n#parameter u\neffect Note : t * u -> unit\nlet note x y = perform (Note (x, y))",
};

const AS = '#use "json.eff" as Json;;\n';

test.each([
  [`${AS}Json.prase ""`, "unknown-name", "Did you mean `Json.parse`?"],
  [`${AS}Jsno.parse ""`, "unknown-module", "Did you mean `Json`?"],
  [`${AS}parse ""`, "unknown-name", "Did you mean `Json.parse`?"],
  ["Option.Some 1", "unknown-constructor", "Did you mean `Some`?"],
  ["List.fold", "unknown-name", "Did you mean `List.fold_left"],
  ["String.split_on_char", "unknown-name", "Did you mean `String.split`?"],
  ["Lsit.map", "unknown-module", "Did you mean `List`?"],
  ["#use Stat as S with t = int;; S.get ()", "unknown-module", "Did you mean `State`?"],
  [`${AS}parse ""`, "unknown-name", "`parse` is not defined"],
  [`${AS}Json.base`, "unknown-name", "`Json.base` is not defined"],
  [`${AS}Json.map`, "private-name", "private to json.eff"],
  [`${AS}Json.Comma`, "private-name", "private to json.eff"],
  [`${AS}let f (x : Json.token) = x`, "private-name", "The type `Json.token`"],
  [`${AS}perform Json.Peek`, "private-name", "The operation `Json.Peek`"],
  [`${AS}function Json.Null -> 1`, "private-name", "opaque outside json.eff"],
  ['#use "json.eff";; Null', "private-name", "opaque outside json.eff"],
  ['#use "json.eff";; start.offset', "private-name", "The field `offset`"],
  [`${AS}{ Json.line = 1; line = 2 }`, "repeated-name", "`line`"],
  ["Map.Empty", "private-name", "opaque outside Map"],
  ["State.get ()", "missing-parameter", "#use State as Name with t = ..."],
  ['#use "cell.eff";; note 1 2', "missing-parameter", "parameters `t` and `u`"],
  ['#use "cell.eff" as C with t = int;; C.note 1 2', "missing-parameter", "parameter `u`"],
  ['#use "cell.eff" as C with t = int and u = int and v = int;; C.note', "extra-parameter", "no parameter `v`"],
  ['#use "json.eff" as J with t = int', "extra-parameter", "It takes none"],
  ["#use State as S with t = int and t = int", "repeated-name", "`t`"],
  ["#use State as S with t = 'a list;; S.get ()", "parameter-type", "`'a`"],
  ["#use State as S with t = later\ntype later = L", "unknown-type", "`later`"],
  ["#parameter t\nlet f (x : t) = x + 1", "type-mismatch", "`t`"],
  ["opaque type id = int", "opaque-alias", "Id of"],
])("%s is one error", (main, code, words) => {
  const { diagnostics } = checkProgram({ ...FILES, "main.eff": main });
  expect(diagnostics).toMatchObject([{ code, file: "main.eff" }]);
  expect(`${diagnostics[0]?.message} ${diagnostics[0]?.hint}`).toContain(words);
});

async function output(files: Readonly<Record<string, string>>): Promise<string> {
  const { stdout, stderr } = await runProgram({ ...FILES, ...files });
  return stdout + stderr;
}

test("`as` and a plain #use give one module, whose private names hide nothing", async () => {
  const main = `#use "json.eff"\n${AS}
    map (fun r -> r.Json.line) [{ Json.line = Json.( +! ) 1 2; column = 0 }];;
    handle absurd (perform (Bad "b")) with effect (Json.Bad "a") _ -> 1 | effect (Bad _) _ -> 2`;
  expect(await output({ "main.eff": main })).toBe("- : int list = [4]\n- : int = 2\n");
});

test("a name given by `as` hides the library's module, but not from the library", async () => {
  const main = '#use "base.eff" as List;; (List.base, Set.elements (Set.of_list [2; 1]))';
  expect(await output({ "main.eff": main })).toBe("- : int * int list = (1, [1; 2])\n");
});

test("a file with parameters reports its errors and warnings once, however many copies it has", () => {
  const { diagnostics } = checkProgram({
    "main.eff": '#use "p.eff" as A with t = int\n#use "p.eff" as B with t = string',
    "p.eff": "#parameter t\nlet f (x : t) = x + 1\nlet g = function 0 -> 1",
  });
  expect(diagnostics.map(({ file, line }) => `${file}:${line}`)).toEqual(["p.eff:2", "p.eff:3"]);
});

test("a file with parameters is empty in a build, and cannot be run", () => {
  const program = checkProgram({ "main.eff": FILES["cell.eff"] });
  expect([emitJs(program).ok, emitOcaml(program).ok]).toEqual([true, true]);
  for (const prepare of [prepareJs, prepareInterpreter])
    expect(prepare(program).diagnostics).toMatchObject([{ code: "missing-parameter", line: 1 }]);
});

test("two operations of one name are told apart where they meet", () => {
  const a = "effect Get : int\nlet number () = perform Get";
  const shown = (main: string, more = {}): string[] =>
    schemesOf(checkProgram({ "main.eff": main, "a.eff": a, ...more }), "main.eff").map(({ scheme }) => scheme);
  expect(shown('#use "a.eff"\neffect Get : string\nlet both () = (number (), perform Get)\nlet one = number')).toEqual([
    "unit -{A.Get, Main.Get}-> int * string",
    "unit -{Get}-> int",
  ]);
  const uses = '#use "a.eff" as Near\n#use "far/a.eff"\nlet both () = Near.number () + number ()';
  expect(shown(uses, { "far/a.eff": a })).toEqual(["unit -{Near.Get, A.Get}-> int"]);
});

test("two copies of one name cannot be in an export's effects", () => {
  const counter = "#use State as Hits with t = int\nlet read () = Hits.get ()";
  const errors = (definition: string): unknown => {
    const main = `#use "a.eff" as A\n#use "b.eff" as B\n${definition} both () = A.read () + B.read ()`;
    return emitJs(checkProgram({ "main.eff": main, "a.eff": counter, "b.eff": counter })).diagnostics;
  };
  expect(errors("let")).toMatchObject([{ code: "ambiguous-operation", line: 3 }]);
  expect(errors("private let")).toEqual([]);
});

test("only the library modules that a program mentions are checked", () => {
  const ids = (main: string): string[] => checkProgram(main).libraries.map(({ id }) => id);
  expect(ids('let text = "List.map"')).toEqual(["<library>"]);
  expect(ids("let n = Int.of_string")).toContain("<library>/Int");
  expect(ids("let n = Int.of_string")).not.toContain("<library>/Map");
});

test("editing a file with parameters, or the type that it is given, rebuilds its copies", () => {
  const edit = editor();
  const run = (changes: Record<string, string>): string => {
    const { stdout, stderr } = runHere(prepareJs(edit(changes)), "");
    return stdout + stderr;
  };
  const main = (type: string, value: string): string => `#use "p.eff" as P with t = ${type};; P.show ${value}`;
  const file = (body: string, word = ""): string => `#parameter t\n${word}let show (x : t) = ${body}`;
  expect(run({ "main.eff": main("int", "1"), "p.eff": file("print x") })).toBe("1");
  expect(run({ "p.eff": file("print [x]") })).toBe("[1]");
  expect(run({ "main.eff": main("float", "1.") })).toBe("[1.]");
  expect(run({ "p.eff": file("print [x]", "private ") })).toContain("private-name");
});

test.each([
  ["plain/lib/n.eff", "1"],
  ["@scope/listed/n.eff", "2"],
  ["@scope/listed", "3"],
  ["beside/n.eff", "4"],
  ["#own.eff", "5"],
  ["nested/n.eff", "6"],
  ["@scope/listed/src/n.eff", 'does not export "@scope/listed/src/n.eff"'],
  ["./plain/lib/n.eff", "does not exist"],
])("the path %s is found as Node finds it", async (path, found) => {
  const exports = { ".": { import: "./index.eff" }, "./n.eff": "./src/n.eff" };
  const { stdout, stderr } = await runProgram({
    "src/deep/start.eff": `#use "${path}";; n`,
    "package.json": JSON.stringify({ imports: { "#own.eff": "./five.eff" } }),
    "five.eff": "let n = 5",
    "node_modules/plain/lib/n.eff": "let n = 1",
    "src/node_modules/@scope/listed/package.json": JSON.stringify({ exports }),
    "src/node_modules/@scope/listed/src/n.eff": "let n = 2",
    "src/node_modules/@scope/listed/index.eff": "let n = 3",
    "src/deep/beside/n.eff": "let n = 4",
    "node_modules/beside/n.eff": "let n = 0",
    "node_modules/nested/n.eff": '#use "plain/lib/n.eff"',
    "node_modules/nested/node_modules/plain/lib/n.eff": "let n = 6",
  });
  expect(stdout + stderr).toContain(found.length === 1 ? `- : int = ${found}` : found);
});

const WEAK = `let rec insert sorted x =
  match sorted with [] -> [x] | y :: rest -> if x < y then x :: sorted else y :: insert rest x
let sort = fold_left insert []
let show_all = map (fun x -> to_string x)
let same = id id`;

function apart(files: Readonly<Record<string, string>>): string {
  const { stdout, stderr } = runHere(prepareApart({ "weak.eff": WEAK, ...files }), "");
  return stdout + stderr;
}

test("a file that is compiled apart orders and prints at the types that its users fix", () => {
  const main = `#use "middle.eff"
    type size = Small | Medium | Large
    ;; sort [Large; Small; Medium];; show_all [(2.0, [1; 2])];; pair (Some 1.)`;
  const middle = '#use "weak.eff"\nlet pair x = to_string (same (x, 1.))';
  expect(apart({ "main.eff": main, "middle.eff": middle })).toBe(
    '- : size list = [Small; Medium; Large]\n- : string list = ["(2., [1; 2])"]\n- : string = "(Some 1., 1.)"\n',
  );
});

test("the same holds when a file only makes two weak variables equal", () => {
  const middle = '#use "weak.eff"\nlet both xs = show_all (sort xs)';
  expect(
    apart({ "main.eff": '#use "middle.eff";; type t = Z | A;; both [(A, 1.); (Z, 2.)]', "middle.eff": middle }),
  ).toBe('- : string list = ["(Z, 2.)"; "(A, 1.)"]\n');
});
