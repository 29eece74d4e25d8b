import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createCache } from "../../src/cache/cache.ts";
import { createCompiler } from "../../src/driver/compiler.ts";
import { memoryHost } from "../../src/driver/host.ts";
import type { Program } from "../../src/driver/program.ts";
import {
  completions,
  definition,
  hover,
  inlayHints,
  quickFixes,
  references,
  rename,
  symbols,
} from "../../src/editor/index.ts";
import { applyEdits } from "../../src/editor/places.ts";
import { lex } from "../../src/syntax/lexer.ts";
import { filesUnder } from "../support/folders.ts";
import { EVERY_FORM } from "./every-form.ts";
import { queryFaults } from "./every-name.ts";

const MAIN = "main.eff";
const RUNS = Number(process.env.QUERY_RUNS ?? 1);
const OTHERS: Readonly<Record<string, string>> = {
  "json.eff": `(* Trees of data. *)

type value = Null | Num of int (* A number. *)
type place = {
  (* From 1. *)
  line : int;
  column : int
}
opaque type 'a box = Box of 'a
effect Bad : string -> empty
private let secret = 1
let parse text = absurd (perform (Bad text))`,
  "log.eff": "#parameter t\neffect Note : t -> unit\nlet note x = perform (Note x)",
};
const USE = '#use "json.eff" as Json\n';
const cache = createCache();

function check(files: Readonly<Record<string, string>>): Program {
  return createCompiler({ host: memoryHost({ ...OTHERS, ...files }), cache }).check([MAIN]);
}

/** `‸` marks the cursor. */
function cursor(marked: string): { readonly program: Program; readonly text: string; readonly offset: number } {
  const text = marked.replace("‸", "");
  return { program: check({ [MAIN]: text }), text, offset: marked.indexOf("‸") };
}

test.each<[string, string, string?]>([
  ["let map2 f xs = map ‸f xs", "f : 'a -{d}-> 'b"],
  ["let second a ‸b = (a, b)", "b : 'b"],
  ["effect A : unit effect B : unit let f () = let ‸g () = perform A in perform B; g ()", "g : unit -{A}-> unit"],
  ["let f () =\n  (* Twice. *)\n  let pair x = (x, x) in (pair 1, ‸pair true)", "pair : bool -> bool * bool", "Twice."],
  ["effect A : int let h = handler effect A ‸k -> 1 | _ -> 2", "k : int -{d}-> int"],
  ["let f = function Some (‸n, 1.) | Some (n, _) -> n + 1 | None -> 0", "n : int"],
  ['let f x = let ‸n = x + 1 in n ^ "!"', "n : int"],
  ["let f x = print_string 1; x + 1 let g = ‸f", "val f : int -> int"],
  ["let f x =\n  let ‸n = x +. 1. in\n  g (n +", "n : float"],
  ["(* Even. *)\nlet rec e n = o n\n(* Odd. *)\nand o n = n = 1 ;; ‸o", "val o : int -> bool", "Odd."],
  ["1 ‸+ 2", "val ( + ) : int -> int -> int"],
  ['perform (‸Print "a")', "effect Print : string -> unit"],
  [`${USE};; Json.‸Num 1`, "Num of int (* in type value *)", "A number."],
  [`${USE}let f p = p.Json.‸line`, "line : int (* in type place *)", "From 1."],
  [`${USE}let f (b : int Json.‸box) = b`, "opaque type 'a box"],
  [`${USE};; ‸Json.Null`, '#use "json.eff" as Json', "Trees of data."],
  ['#use "js‸on.eff" as Json', '#use "json.eff" as Json', "Trees of data."],
  ['#use "log.eff" as Log with t = int ;; Log.‸note', "val Log.note : int -{Log.Note}-> unit"],
])("hover in %j", (marked, signature, comment) => {
  const { program, offset } = cursor(marked);
  expect(hover(program, MAIN, offset)).toMatchObject({ signature, comment: comment ?? null });
});

test.each([
  ["let a = 1 let a = 2 let b = ‸a let a = 3", "main.eff a = 2"],
  ["let a = 1 let f a = (let a = ‸a in a)", "main.eff a = (l"],
  ["let f = (1 +\nlet g = ‸f", "main.eff f = (1"],
  ["type a = { id : int } type b = { id : bool } let f (r : a) = r.‸id", "main.eff id : int"],
  [`${USE}let p = { Json.line = 1; ‸column = 2 }`, "json.eff column"],
  ['#use "log.eff" as Log with ‸t = int', "log.eff t\neffect"],
  ['#use "log.eff" as Log with t = int let f : unit -{Log.‸Note}-> unit = ignore', "log.eff Note :"],
])("the definition in %j", (marked, expected) => {
  const { program, offset } = cursor(marked);
  const found = definition(program, MAIN, offset);
  const text = found && program.moduleOf(found.module)?.file.parsed.text.slice(found.start);
  expect(`${found?.module} ${text}`.slice(0, expected.length)).toBe(expected);
});

describe("rename", () => {
  function renamed(marked: string, name: string): string {
    const { program, text, offset } = cursor(marked);
    const edits = rename(program, MAIN, offset, name, (texts) => check({ [MAIN]: text, ...Object.fromEntries(texts) }));
    return typeof edits === "string"
      ? edits
      : applyEdits(
          text,
          edits.filter(({ module }) => module === MAIN),
        );
  }

  test.each([
    ["let ‸a = 1 let f a = a let b = (a) let a = a", "z", "let z = 1 let f a = a let b = (z) let a = z"],
    ["type r = { ‸x : int } let f { x } = { x }", "y", "type r = { y : int } let f { y = x } = { y = x }"],
    ["type r = { x : int } let f { x } = ‸x, { x }", "y", "type r = { x : int } let f { x = y } = y, { x = y }"],
    [
      "type a = { ‸x : int } type b = { x : int } let f (p : a) q = p.x + q.x",
      "y",
      "type a = { y : int } type b = { x : int } let f (p : a) q = p.y + q.x",
    ],
    ["let ( ‸+! ) a b = a let c = 1 +! 2", "+?", "let ( +? ) a b = a let c = 1 +? 2"],
    [
      `${USE}let f () = handle ‸Json.parse "" with effect (Json.Bad _) _ -> 1`,
      "J",
      '#use "json.eff" as J\nlet f () = handle J.parse "" with effect (J.Bad _) _ -> 1',
    ],
    ["let ‸a = 1\nlet b = (a +", "z", "let z = 1\nlet b = (z +"],
    ["let ‸a = 1 let f b = a + b", "b", "`b` would clash with another name."],
    ["let b = 1 let f ‸a = a + b", "b", "`b` would clash with another name."],
    ["type t = ‸A | B", "B", "`B` would clash with another name."],
    ["let ‸a = 1", "match", "The new name must start with a small letter, and be no keyword."],
    ["let ( ‸+! ) a b = a", "*!", "The new operator must have the precedence of the old."],
    ["let ‸a = 1\nlet b = 1 ) a", "z", "`a` also stands in main.eff:2, which has a syntax error. Mend that first."],
  ])("%j to %s", (marked, name, expected) => expect(renamed(marked, name)).toBe(expected));
});

test.each<[string, string[], string[]]>([
  [
    "let early = 1 let f arg = let near = 2 in ‸\nlet late = 3",
    ["near", "arg", "early", "Some", "List"],
    ["late", "f"],
  ],
  ["let rec f a = (let gone = 1 in gone) + ‸", ["a", "f"], ["gone"]],
  ["let f = function Some x -> 1 | None -> ‸", ["None"], ["x"]],
  [`${USE}let a = Json.‸`, ["parse", "Null"], ["secret", "Box", "map", "Bad"]],
  ["let a = Map.fi‸", ["find"], ["print"]],
  [`${USE}let a = perform (Json.‸)`, ["Bad"], ["parse", "Null"]],
  ["effect Ask : int let f () = perform ‸", ["Ask", "Print"], ["Some", "map"]],
  ["effect Ask : int\nlet h = handler\n  | effect (A‸", ["Ask"], ["Some"]],
  ["effect Ask : int let f : int -{‸}-> int = g", ["Ask"], ["int"]],
  ["type a = { x : b } and b = { y : int } let f (r : a) = r.‸", ["x"], ["y", "r"]],
  ["type a = { x : b } and b = { y : int } let f (r : a) = r.x.‸ + 1", ["y"], ["x"]],
  ["type a = { x : int; y : int } let r = { x = 1; ‸ }", ["y"], ["map"]],
  [`${USE}let f (p : Json.place) = p.‸`, ["Json.line"], ["line"]],
  [`${USE}let p = { Json.line = (List.length []); ‸ }`, ["column"], ["map", "length"]],
  ["#use St‸", ["State"], ["Some", "map"]],
  ["#use State as S with ‸", ["t"], ["int", "map"]],
  ['#use "log.eff" as Log with ‸', ["t"], ["int"]],
  ['#use "log.eff" as Log with t = ‸', ["int"], ["map"]],
  ["type mine = A let f (x : ‸", ["mine", "int"], ["A", "map"]],
  ["let a = 1\n\n‸", ["a"], []],
  ['let a = "ma‸"', [], ["map"]],
  ["let a = 1 (* ma‸ *)", [], ["map"]],
])("completion in %j", (marked, wanted, unwanted) => {
  const { program, offset } = cursor(marked);
  const labels = completions(program, MAIN, offset).items.map(({ label }) => label);
  expect(labels).toEqual(expect.arrayContaining(wanted));
  expect(labels.filter((label) => unwanted.includes(label))).toEqual([]);
});

test("inlay hints, beside errors", () => {
  const text = `effect Ask : int
let wrong = 1 + "a"
let twice f = let once () = perform Ask in f (once ())
let answer = handler effect Ask k -> k 1
let known () = with answer handle perform Ask + 1
let unknown body = handle body () with effect Ask k -> k 1 + k 2
let broken = (`;
  const hints = inlayHints(check({ [MAIN]: text }), MAIN);
  const shown = applyEdits(
    text,
    hints.map(({ offset, label }) => ({ module: MAIN, start: offset, end: offset, text: ` «${label}»` })),
  );
  expect(shown).toContain("let twice f «! {Ask | d}» = let once () «! {Ask}» =");
  expect(shown).toContain("handler «compiled away where this file uses it»");
  expect(shown).toContain("let known () = with answer «compiled away» handle");
  expect(shown).toMatch(/= handle «stays: \w.*» body/);
});

test.each([
  ["let f total = ‸totl", "let f total = total"],
  ["let a = ‸Lsit.map", "let a = List.map"],
  ["let a = List.‸lenght", "let a = List.length"],
  ["let f n = ‸f n", "let rec f n = f n"],
  [
    "type t = A | B of int | C\nlet f = ‸function\n  | A -> 1 (* one *)",
    "  | A -> 1 (* one *)\n  | B _ -> TODO\n  | C -> TODO",
  ],
  ["let f a b = ‸match a with [] -> match b with _ -> 1", "[] -> (match b with _ -> 1) | _ :: _ -> TODO"],
  ["let f = (‸function 0 -> 1)", "(function 0 -> 1 | _ -> TODO)"],
  [`${USE}let f = ‸function Json.Null -> 1`, "1 | Json.Num _ -> TODO"],
  [
    "effect A : int effect B : int -> int let ‸n = handle perform (B (perform A)) with effect A k -> k 1",
    "k 1 | effect (B x) k -> TODO",
  ],
  [
    "effect A : int effect B : int\nlet h n = handler\n  | effect A k -> k n\nlet f () = ‸with h 1 handle perform B",
    "k n\n  | effect B k -> TODO\n",
  ],
  [`${USE}let ‸n = Json.parse "" + 1`, 'handle Json.parse "" + 1 with\n  | effect (Json.Bad x) _ -> TODO'],
])("the quick fix in %j", (marked, expected) => {
  const { program, text, offset } = cursor(marked);
  const [fix] = quickFixes(program, { module: MAIN, start: offset, end: offset });
  const mended = applyEdits(text, fix?.edits ?? []);
  expect(mended).toContain(expected.replaceAll("TODO", 'failwith "todo"'));
  expect(check({ [MAIN]: mended }).diagnostics).toEqual([]);
});

test("every name of every form has a hover, a definition and references, and is completed and renamed", () => {
  expect(queryFaults(EVERY_FORM, MAIN, RUNS > 1 ? 1 : 3)).toEqual([]);
});

describe("on the fixtures", () => {
  const folder = join(import.meta.dirname, "../../fixtures/programs");
  const texts = filesUnder(folder)
    .filter((path) => path.endsWith(".eff"))
    .map((path) => readFileSync(join(folder, path), "utf8"))
    .filter((text) => !/#use "|#quit/.test(text));

  test("every value has a type, and is among its own references", () => {
    for (const text of texts.slice(0, 8 * RUNS)) {
      const program = check({ [MAIN]: text });
      for (const { kind, text: name, start } of lex(text).tokens) {
        const found = kind === "name" && name !== "when" && name !== "val" ? hover(program, MAIN, start) : undefined;
        if (found === undefined || text[start - 1] === "#") continue;
        expect(found?.signature, `${name} in ${text.slice(start, start + 40)}`).toMatch(/ : |^type /);
        if (definition(program, MAIN, start)?.module !== MAIN) continue;
        expect(references(program, MAIN, start, true).map((range) => range.start)).toContain(start);
      }
    }
  });

  test("no query fails in a damaged file", () => {
    const junk = fc.constantFrom(
      "",
      "(",
      ".",
      "List.",
      "let ",
      "perform ",
      "| ",
      '"',
      "é",
      "{ ",
      " : ",
      "fun ",
      "effect ",
    );
    const damage = fc.tuple(fc.constantFrom(...texts), fc.nat(), fc.nat(30), junk);
    const property = fc.property(damage, ([whole, place, length, inserted]) => {
      const start = place % whole.length;
      const program = check({ [MAIN]: whole.slice(0, start) + inserted + whole.slice(start + length) });
      symbols(program, MAIN);
      inlayHints(program, MAIN);
      for (const offset of [Math.max(0, start - 4), start, start + inserted.length]) {
        const { start: from } = completions(program, MAIN, offset);
        expect(from).toBeLessThanOrEqual(offset);
        hover(program, MAIN, offset);
        references(program, MAIN, offset, true);
        quickFixes(program, { module: MAIN, start: offset, end: offset });
      }
    });
    fc.assert(property, { seed: 10, numRuns: 40 * RUNS, endOnFailure: true });
  });
});
