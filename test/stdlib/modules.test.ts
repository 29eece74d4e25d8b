// What the laws do not reach: the library's handlers, sizes, bytes that are no text, and the border.
import { describe, expect, test } from "vitest";
import { load } from "../js/support.ts";
import { compileProgram, runProgram, runPrograms } from "../support/programs.ts";
import { lacks } from "../support/tools.ts";

type Check = readonly [expression: string, printed: string];

const PRELUDE = `#use State as Hits with t = int
#use Reader as Name with t = string
#use Writer as Log with t = int
#use Exception as Stop with t = string
#use Generator as Source with t = int
let rec from n = Log.tell n; Source.yield n; from (n + 1)
let times n f = iter f (range 1 n)
`;

const HANDLERS: readonly Check[] = [
  [
    "Hits.run 1 (fun () -> Hits.update (fun n -> n * 5); Hits.run 0 (fun () -> Hits.set 9; Hits.get ()))",
    "((9, 9), 5)",
  ],
  ['Name.run "a" (fun () -> Name.ask () ^ Name.run "b" Name.ask ^ Name.ask ())', '"aba"'],
  [
    'Log.run (fun () -> Log.tell 1; Stop.run (fun () -> Log.tell 2; Stop.raise "no"; Log.tell 3))',
    '(Error "no", [1; 2])',
  ],
  ["Log.run (fun () -> List.of_seq (Seq.take 2 (Source.to_seq (fun () -> from 5))))", "([5; 6], [5; 6])"],
  ["Source.to_list (fun () -> Source.iter (fun n -> Source.yield (-n)) (fun () -> times 2 Source.yield))", "[-1; -2]"],
  [
    'Choice.all (fun () -> (Choice.choose [1; 2], Choice.choose ["a"; "b"]))',
    '[(1, "a"); (1, "b"); (2, "a"); (2, "b")]',
  ],
  [
    "Log.run (fun () -> Choice.first (fun () -> let n = Choice.choose [1; 2; 3] in Log.tell n; if odd n then Choice.fail () else n))",
    "(Some 2, [1; 2])",
  ],
  [
    "let body () = protect (fun () -> Log.tell 0) (fun () -> 1 + Choice.choose []) in Log.run (fun () -> (Choice.all body, Choice.first body))",
    "(([], None), [0; 0])",
  ],
  // An array is filled in place, and no resumption may see another's elements.
  [
    "Choice.all (fun () -> Array.init 3 (fun i -> Choice.choose [i; 9]))",
    "[[|0; 1; 2|]; [|0; 1; 9|]; [|0; 9; 2|]; [|0; 9; 9|]; [|9; 1; 2|]; [|9; 1; 9|]; [|9; 9; 2|]; [|9; 9; 9|]]",
  ],
  [
    "let fs = Array.append (Array.make 1 abs) (Array.make 1 (fun n -> Hits.get () + n)) in Hits.run 10 (fun () -> Array.map (fun f -> f (-1)) fs)",
    "([|1; 9|], 10)",
  ],
];

/** The JavaScript target refuses such strings. */
const BYTES: readonly Check[] = [
  [
    'map String.code (String.chars "\\xffé\\xe2\\x82\\xed\\xa0\\x80\\xf4\\x90")',
    `[${[0xfffd, 0xe9, ...Array(7).fill(0xfffd)].join("; ")}]`,
  ],
  ['String.length (String.char_at "é\\x80" 2)', "1"],
  [
    'map Int.of_string ["4611686018427387903"; "-4611686018427387904"]',
    "[Some 4611686018427387903; Some (-4611686018427387904)]",
  ],
];

const MILLION: readonly Check[] = [
  [
    "List.hd (List.sort (fun a b -> b - a) (List.merge compare (List.mapi ( + ) xs) (List.map2 ( - ) xs xs)))",
    "1999998",
  ],
  ["List.length (List.concat (List.map (fun x -> [x]) xs))", "1000000"],
  ["Map.find 999999 (fold_left (fun map x -> Map.add x (-x) map) Map.empty xs)", "-999999"],
  ["Seq.length (Seq.flat_map (fun _ -> Seq.empty) (Seq.filter (fun x -> x > 999990) (List.to_seq xs)))", "0"],
  ["Array.length (Array.concat (map (Array.make 1) xs))", "1000000"],
  ["Option.map fst (Queue.pop (fold_left (fun queue x -> Queue.push x queue) Queue.empty xs))", "Some 0"],
  ['String.length (String.replace "é" "e" (String.concat "é" (map (fun _ -> "") xs)))', "999999"],
  ["length (Choice.all (fun () -> Choice.choose xs))", "1000000"],
  ["Hits.run 0 (fun () -> Seq.iter Hits.set (Source.to_seq (fun () -> iter Source.yield xs)))", "((), 999999)"],
];

function program(checks: readonly Check[], definitions = ""): string {
  return (
    PRELUDE + definitions + checks.map(([expression]) => `;; print_endline (to_string (${expression}))\n`).join("")
  );
}

describe.each(["interpreter", "js", "ocaml"] as const)("on %s", (target) => {
  test.skipIf(target === "ocaml" && lacks("ocaml"))("handlers, stray bytes and a million elements", async () => {
    const small = target === "js" ? HANDLERS : [...HANDLERS, ...BYTES];
    const large = target === "interpreter" ? [] : MILLION;
    const outcomes = await runPrograms(
      [
        { source: program(small), transcript: false },
        { source: program(small), transcript: false, settings: { simplify: "none", optimize: false } },
        { source: program(large, large.length > 0 ? "let xs = List.init 1000000 id\n" : ""), transcript: false },
      ],
      target,
    );
    expect(outcomes.map(({ stdout, stderr }) => stdout + stderr)).toEqual(
      [small, small, large].map((checks) => checks.map(([, printed]) => `${printed}\n`).join("")),
    );
  });
});

test("maps stay balanced, whatever the order of their keys", async () => {
  // A search that always goes one way is asked about each key on its path.
  const source = `${PRELUDE}
let depth map key = snd (Hits.run 0 (fun () -> Map.find_first_opt (fun k -> Hits.update (( + ) 1); k >= key) map))
let height map = Map.fold (fun key _ most -> max most (depth map key)) map 0
let add map key = Map.add key () map
let rising = fold_left add Map.empty (range 1 1000)
let zigzag = fold_left add Map.empty (map (fun n -> if odd n then n else 2000 - n) (range 1 1000))
let glued = fold_left (fun map n -> Map.union (fun _ x _ -> Some x) map (Map.singleton (-n) ())) rising (range 1 500)
let thinned = fold_right Map.remove (range 20 990) rising
;; print (map height [rising; zigzag; glued; thinned; Map.filter (fun k _ -> k < 30) zigzag])`;
  const heights = (await runProgram(source, { transcript: false })).stdout.match(/\d+/g)?.map(Number) ?? [];
  const sizes = [1000, 1000, 1500, 29, 15];
  expect(heights.map((height, index) => height <= 2 * Math.log2((sizes[index] ?? 0) + 1))).toEqual(
    sizes.map(() => true),
  );
});

test("arrays cross to JavaScript as arrays, and maps as handles", () => {
  const source = `let doubled numbers = Array.map (fun n -> 2 * n) numbers
let rows n = Array.init n (range 1)
let index words = Map.of_list (map (fun word -> (word, String.length word)) words)
let size (word : string) (sizes : (string, int) Map.t) = Map.find_opt word sizes`;
  const { doubled, rows, index, size } = load(source);
  expect([doubled([1, 2]), rows(3)]).toEqual([
    [2, 4],
    [[], [1], [1, 2]],
  ]);
  expect(() => doubled([1, "2"])).toThrow('expected an int in argument 1 (numbers) of doubled, but got "2"');
  expect(() => doubled(new Array(1))).toThrow(TypeError);
  expect(size("é", index(["é", "ab"]))).toEqual({ tag: "Some", value: 2 });
  const declarations = compileProgram(source, "js").find(({ path }) => path === "main.d.mts")?.text;
  expect(declarations).toContain("doubled(numbers: readonly number[]): readonly number[]");
});
