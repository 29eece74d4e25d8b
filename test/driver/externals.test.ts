import { expect, test } from "vitest";
import { emitJs, prepareJs } from "../../src/driver/emit-js.ts";
import { emitOcaml } from "../../src/driver/emit-ocaml.ts";
import { prepareInterpreter } from "../../src/driver/interpret.ts";
import { checkProgram, runProgram } from "../support/programs.ts";

test.each([
  'external f : int -> int = { js = "alert(1)" }',
  'external f : int -> int = { js = "#f" }',
  'external f : int -> int = { js = "./a.js#" }',
  'external f : int -> int = { ocaml = "succ let () = exit 1" }',
  'external f : int -> int = { ocaml = "(fun x -> x)" }',
  'external type t = { ocaml = "int list" }',
])("%s is not a name", (source) => {
  expect(checkProgram(source).diagnostics).toMatchObject([{ code: "bad-external" }]);
});

test("an external that lacks a target may be declared for it, but not used", () => {
  const used =
    'external now : unit -> float = { js = "Date.now" }\nexternal time : unit -> float = { ocaml = "Sys.time" }';
  const program = (name: string) =>
    checkProgram({ "main.eff": `#use "used.eff"\n\nlet f () = ${name} ()`, "used.eff": used });
  const refusal = [{ code: "external-target", file: "main.eff", line: 3 }];
  expect(emitJs(program("now")).diagnostics).toEqual([]);
  expect(emitOcaml(program("time")).diagnostics).toEqual([]);
  expect(emitOcaml(program("now")).diagnostics).toMatchObject(refusal);
  expect(emitJs(program("time")).diagnostics).toMatchObject(refusal);
  expect(prepareInterpreter(program("time")).diagnostics).toMatchObject(refusal);
});

const PARSE = (type: string, json: string): string =>
  `type point = { x : int; tags : string list }\nopaque type id = Id of int
  external parse : string -> ${type} = { js = "JSON.parse" };; parse ${JSON.stringify(json)}`;

test.each([
  [
    PARSE("point option * float", '[{"tag":"Some","value":{"x":1,"tags":["é"]}},2]'),
    '(Some {x = 1; tags = ["é"]}, 2.)',
  ],
  [PARSE("int", "1.5"), "error: expected an int in the result of the external parse, but got 1.5"],
  [PARSE("string list", '["a",1]'), "error: expected a string in the result of the external parse, but got 1"],
  [PARSE("point", '{"x":1}'), "error: expected the field tags in the result of the external parse"],
  [PARSE("int option", '{"tag":"Sum"}'), "error: expected an object with the tag None or Some"],
  [PARSE("id", '{"tag":"Id","value":1}'), "error: expected a handle of id"],
  [PARSE("int", "{"), "JSON"],
  [`${PARSE("int", "1")};; Result.is_error (Host.attempt (fun () -> parse "{"))`, "- : bool = true"],
  ['external text : int list option -> string = { js = "JSON.stringify" };; text (Some [1])', '\\"value\\":[1]'],
  [
    'external f : int -> int = { js = "Math.absent" };; f 1',
    "error: the external f is absent: there is no Math.absent",
  ],
  ['external f : int -> int = { js = "Math.PI" };; f 1', "error: the external f must be a function"],
  ['external f : int -> unit = { js = "Promise.resolve" };; f 1', "is a promise, which needs provideAsync"],
  ['opaque type t = T of int list\nexternal same : t -> t = { js = "./host.js#same" };; same (T [1])', "- : t = T [1]"],
])("the interpreter and JavaScript check alike: %#", async (source, words) => {
  for (const target of ["interpreter", "js"] as const) {
    const { stdout, stderr } = await runProgram(source, { target });
    expect(stdout + stderr, target).toContain(words);
  }
});

test.each([prepareJs, prepareInterpreter])(
  "a host that offers no externals runs nothing of such a program",
  (prepare) => {
    const printed: Uint8Array[] = [];
    const print = (bytes: Uint8Array): void => void printed.push(bytes);
    const host = { print, report: print, readLine: () => null, append: () => false, random: Math.random };
    const runnable = prepare(checkProgram('print_string "a"\nexternal run : string -> unit = { js = "eval" }'));
    expect([runnable.run(host), printed]).toEqual(["this program declares externals, which cannot be run here", []]);
  },
);
