// After any sequence of edits, a build through the cache equals a cold one byte for byte.
import fc from "fast-check";
import { expect, test } from "vitest";
import { type Cache, createCache } from "../../src/cache/cache.ts";
import { emitJs } from "../../src/driver/emit-js.ts";
import { emitOcaml } from "../../src/driver/emit-ocaml.ts";
import type { Program } from "../../src/driver/program.ts";
import { schemesOf } from "../../src/driver/schemes.ts";
import { seal, unseal } from "../../src/host/sealed.ts";
import { nth } from "../../src/invariant.ts";
import { LIBRARY } from "../../src/ir/name.ts";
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
  "main.eff": [
    ['#use "lib/used.eff"', '#use "./lib/../lib/used.eff"'],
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
  return { schemes, js: emitJs(program), ocaml: emitOcaml(program) };
}

/** Each call gives a cache that knows only what earlier ones have saved, through the stored form. */
function restartable(keeps: (name: string) => boolean): () => Cache {
  const files = new Map<string, Uint8Array>();
  return () =>
    createCache({
      load: (name) => unseal(name, files.get(name)),
      save(packs) {
        for (const [name, entries] of packs) if (keeps(name)) files.set(name, seal(name, entries));
      },
    });
}

const edits = fc.array(
  fc.tuple(fc.constantFrom(...EDITS), fc.constantFrom(...Object.keys(ITEMS)), fc.nat(7), fc.nat(59)),
  {
    minLength: 12,
    maxLength: 12,
  },
);

test.each([
  { simplify: "all", optimize: true, runs: 14 },
  { simplify: "none", optimize: false, runs: 3 },
] as const)("cached equals cold at $simplify", ({ runs, ...settings }) => {
  const libraryOnly = restartable((name) => name.endsWith(LIBRARY));
  const seen = { sound: 0, broken: 0, hits: 0 };
  const property = fc.property(edits, (sequence) => {
    const lines = Object.fromEntries(
      Object.entries(ITEMS).map(([file, items]) => [file, items.map((each) => nth(each, 0))]),
    );
    const newCache = restartable(() => true);
    let cache = newCache();
    let edit = editor(cache, settings);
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
      seen.hits += program.activity.generated.hits;
    }
  });
  fc.assert(property, { seed: 2025, numRuns: runs, endOnFailure: true });
  expect(seen.sound).toBeGreaterThan(seen.broken);
  expect(Math.min(seen.broken, seen.hits)).toBeGreaterThan(0);
});
