// What JavaScript sees of opaque and private declarations, and of copies.
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { compileProgram } from "../support/programs.ts";
import { folderWith, load } from "./support.ts";

const SOURCES = {
  "stack.eff": `opaque type 'a t = Bottom | On of 'a * 'a t
let empty = Bottom
let push x stack = On (x, stack)
let items stack =
  let rec go seen = function Bottom -> reverse seen | On (x, rest) -> go (x :: seen) rest in
  go [] stack`,
  "main.eff": `#use "stack.eff" as Stack
#use State as Hits with t = int
type size = Small | Large
type box = { label : string; stack : int Stack.t }
private type secret = Secret of int
private effect Whisper : int
private let helper x = x + 1
let (empty, push, items) = (Stack.empty, Stack.push, Stack.items)
let rows () = push [1; 2] (push [3] empty)
let sums stack = map (fold_left ( + ) 0) (items stack)
let total stack = fold_left ( + ) 0 (items stack)
let tall n = fold_left (fun stack x -> push [x] stack) empty (range 1 n)
let adders () = push (fun x -> x + 1) empty
let boxed n = { label = "box"; stack = push n empty }
let unbox { stack; _ } = total stack
let hide n = Secret (helper n)
let reveal (Secret n) = n
let whisper () = perform Whisper
let hit () = Hits.update helper; Hits.get ()
let set_of = Set.of_list
let sizes () = Set.of_list [Small; Large]
let has x set = Set.mem x set
let has_number (n : int) set = Set.mem n set`,
};

const eff = load(SOURCES);

test("a handle shows nothing, and comes back as the value", () => {
  expect(JSON.stringify(eff.rows())).toBe("{}");
  expect(eff.sums(eff.rows())).toEqual([3, 3]);
  expect(eff.unbox(eff.boxed(4))).toBe(4);
  expect(eff.reveal(eff.hide(1))).toBe(2);
});

test("at one instance nothing is copied", () => {
  const item = { big: true };
  expect(eff.items(eff.push(item, eff.empty))[0]).toBe(item);
});

test("a handle is converted between instances", () => {
  expect(eff.sums(eff.push([5, 6], eff.empty))).toEqual([11]);
  expect(eff.items(eff.rows())).toEqual([[1, 2], [3]]);
  expect(eff.sums(eff.push([7], eff.rows()))).toEqual([7, 3, 3]);
  expect(eff.items(eff.adders())[0](1)).toBe(2);
  expect(eff.items(eff.tall(50_000))).toHaveLength(50_000);
  expect(eff.has_number(2, eff.set_of([3, 1, 2]))).toBe(true);
});

test("what cannot be converted is refused", () => {
  expect(() => eff.total(eff.rows())).toThrow("expected an int in argument 1 (stack) of total");
  expect(() => eff.total(eff.push("one", eff.empty))).toThrow("expected an int");
  expect(() => eff.total({ tag: "Bottom" })).toThrow("expected a handle of t");
  expect(() => eff.total(eff.hide(1))).toThrow("expected a handle of t");
  expect(() => eff.has({ tag: "Large" }, eff.sizes())).toThrow("orders its items differently");
});

test("private names are neither exported nor supplied, and a copy's operations are qualified", () => {
  expect(eff.helper).toBeUndefined();
  expect(eff.provide(eff.whisper, { Whisper: () => 1 })).toThrow("uncaught effect Whisper");
  let hits = 4;
  const set = (value: number): void => {
    hits = value;
  };
  expect(eff.provide(eff.hit, { "Hits.Get": () => hits, "Hits.Set": set })()).toBe(5);
});

const USES = `import { provide } from "./eff-runtime.mjs";
import * as main from "./main.mjs";
import * as stack from "./stack.mjs";
main.total(stack.push(1, stack.empty));
main.total(stack.push("one", stack.empty)); // error
main.total({ tag: "Bottom" }); // error
main.total(main.hide(1)); // error
main.reveal(main.hide(1));
export type Secret = main.Secret; // error
export const numbers: main.Set<number> = main.set_of([1]);
main.helper(1); // error
provide(main.hit, { "Hits.Get": () => 1, "Hits.Set": () => {} })();
provide(main.hit, { "Hits.Get": () => 1 })(); // error
`;

test("tsc tells handles apart, in every file alike", async () => {
  const compilerOptions = { strict: true, noEmit: true, target: "es2022", module: "nodenext", types: [] };
  const folder = folderWith([
    ...compileProgram(SOURCES, "js"),
    { path: "uses.mts", text: USES },
    { path: "tsconfig.json", text: JSON.stringify({ compilerOptions }) },
  ]);
  const tsc = join(import.meta.dirname, "../../node_modules/typescript/bin/tsc");
  const { stdout } = await execa(process.execPath, [tsc, "--pretty", "false"], { cwd: folder, reject: false });
  const marked = USES.split("\n").flatMap((line, index) => (line.endsWith("// error") ? `uses.mts(${index + 1}` : []));
  expect(stdout.match(/^\S+\(\d+(?=,\d+\): error)/gm), stdout).toEqual(marked);
});
