// After any sequence of edits, a build through the cache equals a cold one byte for byte.
import fc from "fast-check";
import { expect, test } from "vitest";
import { type Cache, createCache } from "../../src/cache/cache.ts";
import { emitJs, emitJsModule } from "../../src/driver/emit-js.ts";
import { emitOcaml } from "../../src/driver/emit-ocaml.ts";
import type { Program } from "../../src/driver/program.ts";
import { schemesOf } from "../../src/driver/schemes.ts";
import { seal, unseal } from "../../src/host/sealed.ts";
import { nth } from "../../src/invariant.ts";
import { isLibrary } from "../../src/ir/module.ts";
import { programs } from "../fuzz/generate/arbitrary.ts";
import { sourcesOf } from "../fuzz/generate/program.ts";
import { editor } from "./editing.ts";

/** Each file's items, and each item's versions. Most versions keep the program sound, so that code is compared. */
const ITEMS: Readonly<Record<string, readonly (readonly string[])[]>> = {
  "lib/used.eff": [
    [
      "type 'a box = Empty | Box of 'a",
      "type 'a box = Box of 'a | Empty",
      "type 'a box = Empty | Pair of 'a * 'a | Box of 'a",
    ],
    ["effect Ask : int", "effect Ask : unit -> int", "effect Ask : int effect Tell : int -> unit"],
    [
      "let step n = n + 1",
      "let step n = n * 3",
      "let step n = n",
      "let step n = n + perform Ask",
      "let step n = 9 / n",
    ],
    ["let limit = 10", "let limit = 9007199254740", "let limit = length [nan; -0.]"],
    [
      "let rec times n f x = if n = 0 then x else times (n - 1) f (f x)",
      "let times _ f x = f (f x)",
      "let times n f x = fold_left (fun y _ -> f y) x (range 1 n)",
    ],
    [
      "let answer n = handler effect Ask k -> k n",
      "let answer n = handler effect Ask k -> k n | finally x -> x",
      "let answer n = handler effect Ask k -> ignore (k 0); k n",
    ],
    ["let same = id id", "let same x = x"],
    ["let show x = to_string x", 'let show _ = "?"', "let show x = to_string (Box x)"],
  ],
  "lib/cell.eff": [
    ["#parameter t"],
    ["effect Read : t", "(* What it holds. *)\neffect Read : t"],
    ["type pair = { left : t; right : t }", "type pair = { left : t; (* one *)\n right : t (* two *)\n}"],
    ["let read () = perform Read", "let read () = ignore (perform Read); perform Read"],
    ["let both () = { left = read (); right = read () }", "let both () = let x = read () in { left = x; right = x }"],
    ["let size = 1", "let size = 2", "let size = List.length [1]", "private let size = 3"],
    [
      "let holding x f = handle f () with effect Read k -> k x",
      "let holding x f = handle f () with effect Read k -> ignore (k x); k x",
    ],
    [
      'external clean : string -> string = { js = "./a.js#clean"; ocaml = "String.trim" }',
      'external clean : string -> string = { js = "./b.js#clean"; ocaml = "String.trim" }',
      'external clean : string -> string = { js = "encodeURI"; ocaml = "String.escaped" }',
    ],
  ],
  "main.eff": [
    ['#use "lib/used.eff"', '#use "./lib/../lib/used.eff"'],
    ['#use "lib/cell.eff" as Cell with t = int', '#use "lib/cell.eff" as Cell with t = int box'],
    [
      'let held x = (Cell.holding x Cell.both, Cell.clean "a")',
      'let held x = (Cell.holding x Cell.both, String.trim "a")',
      "let held x = (Cell.holding x Cell.both, to_string (Option.map succ None))",
    ],
    [
      "let other = 0",
      "let step n = step (step n)",
      "let map f xs = reverse (map f xs)",
      "let limit = 3",
      "let a = 1 and step n = n - 1",
    ],
    ["let open_box = function Box x -> x", 'let open_box = function Box x -> x | _ -> failwith "empty"'],
    ["let boxed = Box step", "let boxed = Box (fun n -> n - limit)"],
    ["let run xs = with answer 2 handle map (times limit (open_box boxed)) xs", "let run xs = map step xs"],
    ["let fixed = same 1", 'let fixed = same "text"', "let fixed = same step", "let fixed = ()"],
    ["print (run [1; 2])", "print_endline (show (run []))", "check (step 1)"],
    ["print (run [1; 2])", "let (first, second) = (show limit, [step])"],
  ],
};

const EDITS = [
  "rewrite",
  "rewrite",
  "rewrite",
  "rewrite",
  "comment",
  "layout",
  "swap",
  "copy",
  "drop",
  "break",
  "lose",
  "restart",
] as const;
type Edit = readonly [kind: (typeof EDITS)[number], file: string, item: number, choice: number];
type Lines = Record<string, string[]>;

/** Gives the text of the edited file. An edit that may well break the program lasts for one build. */
function applyEdit(lines: Lines, [kind, file, position, choice]: Edit): string | null {
  const items = lines[file] ?? [];
  const at = position % items.length;
  const versions = nth(ITEMS[file] ?? [], at);
  if (kind === "rewrite") items[at] = nth(versions, choice % versions.length);
  if (kind === "comment") items[at] = `(* nôte ${choice} *)\n${items[at]}`;
  if (kind === "layout") items[at] = nth(items, at).replace(" = ", " =\n\t");
  const shown = [...items];
  if (kind === "swap") shown.splice(choice % items.length, 0, ...shown.splice(at, 1));
  if (kind === "copy") shown.splice(at, 0, nth(versions, choice % versions.length));
  if (kind === "drop") shown.splice(at, 1);
  if (kind === "break") shown[at] += nth([' "', " (", " + true", " nowhere"], choice % 4);
  return kind === "lose" ? null : shown.join(";;\n");
}

function everything(program: Program): unknown {
  const schemes = program.modules.map(({ id }) => schemesOf(program, id));
  const alone = emitJsModule(program, "main.eff", { runtime: "runtime", importOf: (id) => id });
  return { schemes, js: emitJs(program), alone, ocaml: emitOcaml(program) };
}

/** Each call gives a cache that knows only what earlier ones have saved, through the stored form. */
function restartable(keeps: (name: string) => boolean): () => Cache {
  const files = new Map<string, Uint8Array>();
  return () =>
    createCache({
      load: (name) => unseal(name, files.get(name)),
      save(packs) {
        for (const [name, entries] of packs) if (keeps(name)) files.set(name, Buffer.concat([...seal(name, entries)]));
      },
    });
}

/** Only the library's results, which the package ships, are known to a cold build. */
const libraryOnly = restartable((name) => isLibrary(name.slice(name.lastIndexOf(" ") + 1)));

const edits = fc.array(
  fc.tuple(fc.constantFrom(...EDITS), fc.constantFrom(...Object.keys(ITEMS)), fc.nat(39), fc.nat(59)),
  {
    minLength: 12,
    maxLength: 12,
  },
);

test.each([
  { simplify: "all", optimize: true, runs: 7 },
  { simplify: "none", optimize: false, runs: 2 },
] as const)("cached equals cold at $simplify", ({ runs, ...settings }) => {
  const seen = { sound: 0, broken: 0, hits: 0, patched: 0 };
  const property = fc.property(edits, (sequence) => {
    const lines = Object.fromEntries(
      Object.entries(ITEMS).map(([file, items]) => [file, items.map((each) => nth(each, 0))]),
    );
    const newCache = restartable(() => true);
    let cache = newCache();
    let edit = editor(cache, settings);
    let outline: object | null = null;
    for (const step of sequence) {
      if (step[0] === "restart") {
        cache.save();
        cache = newCache();
        edit = editor(cache, settings);
      }
      const changed = applyEdit(lines, step);
      const files = {
        ...Object.fromEntries(Object.entries(lines).map(([file, items]) => [file, items.join(";;\n")])),
        [step[1]]: changed,
      };
      const program = edit(files);
      const cold = libraryOnly();
      expect(everything(program)).toEqual(everything(editor(cold, settings)(files)));
      expect(emitJs(program).diagnostics.map(({ code }) => code)).not.toContain("compiler-fault");
      cold.save();
      seen[program.ok ? "sound" : "broken"]++;
      if (program.ok && program.outline === outline) seen.patched++;
      outline = program.outline;
      seen.hits += program.activity.generated.hits;
    }
  });
  fc.assert(property, { seed: 2025, numRuns: runs, endOnFailure: true });
  expect(seen.sound).toBeGreaterThan(seen.broken);
  expect(Math.min(seen.broken, seen.hits, seen.patched)).toBeGreaterThan(0);
});

/** Edits that keep a program's types, and so take the shortest way through the compiler. */
const TWEAKS: readonly (readonly [RegExp, (found: string) => string])[] = [
  [/(?<=[ (])\d+(?=[ )])/g, (found) => (found === "0" ? "1" : "0")],
  [/(?<=[ (])\d+(?=[ )])/g, (found) => `(length [${found}] / 1)`],
  [/\b(true|false)\b/g, (found) => `${found !== "true"}`],
  [/ = /g, () => " =\n (* é *) "],
];

test("cached equals cold for generated programs", () => {
  const choices = fc.array(fc.tuple(fc.constantFrom(...TWEAKS), fc.nat(), fc.nat()), { minLength: 3, maxLength: 3 });
  let patched = 0;
  for (const [generated, tweaks] of fc.sample(fc.tuple(programs(), choices), { seed: 2026, numRuns: 6 })) {
    const files = sourcesOf(generated);
    const edit = editor(libraryOnly());
    let last = edit(files);
    everything(last);
    for (const [[pattern, replace], file, place] of tweaks) {
      const [path, text] = nth(Object.entries(files), file % Object.keys(files).length);
      let skipped = place % (text.match(pattern)?.length ?? 1);
      files[path] = text.replace(pattern, (found) => (skipped-- === 0 ? replace(found) : found));
      const program = edit(files);
      const cold = libraryOnly();
      expect(everything(program)).toEqual(everything(editor(cold)(files)));
      cold.save();
      if (program.ok && program.outline === last.outline) patched++;
      last = program;
    }
  }
  expect(patched).toBeGreaterThan(6);
});
