import { describe, expect, test } from "vitest";
import { checkProgram, runPrograms } from "../support/programs.ts";
import { lacks } from "../support/tools.ts";

const NAMES = `absurd failwith assert_ / mod continue id compose |> ignore fst snd not != min max gcd lcm odd even
  map iter filter fold_left fold_right exists forall mem length reverse @ zip unzip hd tl
  assoc range take complement intersection print print_string print_endline protect discard`;

test("the library defines what the language promises and nothing else, without a warning", () => {
  const { library, diagnostics } = checkProgram("");
  const defined = library.definitions.flatMap(({ names }) => names.map(({ text }) => text));
  expect(defined.sort()).toEqual(NAMES.split(/\s+/).sort());
  expect(diagnostics).toEqual([]);
});

/** `order f` says whether `f` performs `See` for the expected numbers, once each and in order. */
const PRELUDE = `effect See : int -> unit
let see n = perform (See n); n
let order expected f = (handle f () with _ -> (fun seen -> reverse seen = expected) | effect (See n) k -> fun seen -> k () (n :: seen)) []
`;

const CHECKS: readonly (readonly [expression: string, printed: string])[] = [
  ["(gcd 12 (-18), gcd 0 0, lcm (-4) 6, lcm 0 5, odd (-3), even (-3), 1 != 2)", "(6, 0, 12, 0, true, false, true)"],
  ['(min "a" "b", max [1] [0; 5], compose fst snd (1, (2, 3)), 1 |> continue)', '("a", [1], 2, 1)'],
  [
    "(range 3 5, range 3 3, range 3 2, take (fun n -> n * n) 3, take id (-1))",
    "([3; 4; 5], [3], [], [0; 1; 4; 9], [])",
  ],
  ['(assoc 2 [(1, "a"); (2, "b"); (2, "c")], assoc 0 [(1, 1)], mem 2 [1; 2])', '(Some "b", None, true)'],
  ["(complement [3; 1; 2; 1] [2], intersection [3; 1; 2; 1] [1; 3])", "([3; 1; 1], [3; 1; 1])"],
  ['(unzip (zip [1; 2] ["a"; "b"]), hd [1; 2], tl [1; 2])', '(([1; 2], ["a"; "b"]), 1, [2])'],
  ["order [1; 2] (fun () -> exists (fun n -> see n = 2) [1; 2; 3])", "true"],
  ["order [1; 2] (fun () -> forall (fun n -> see n < 2) [1; 2; 3])", "true"],
  // Around the length at which recursion gives way to an accumulator.
  [
    `forall (fun n ->
       let xs = range 1 n in
       order xs (fun () -> map see xs) && order xs (fun () -> iter see xs)
       && order xs (fun () -> filter (fun x -> odd (see x)) xs) && order xs (fun () -> fold_left (fun _ x -> see x) 0 xs)
       && order (reverse xs) (fun () -> fold_right (fun x _ -> see x) xs 0)
       && map id xs = xs && fold_right (fun x rest -> x :: rest) xs [n + 1] = range 1 (n + 1) && xs @ [n + 1] = range 1 (n + 1))
     [0; 1; 999; 1000; 1001; 1002; 2500]`,
    "true",
  ],
];

const MILLION = `let xs = range 1 1000000;;
print (length (map id xs @ xs), fold_right ( + ) xs 0, length (fst (unzip (zip xs xs))), length (complement xs [1]),
       mem 0 xs, assoc 0 (zip xs xs), forall (fun n -> n > 0) xs, exists (fun n -> n < 0) xs, iter ignore (take id 1000000))`;

describe.each(["interpreter", "js", "ocaml"] as const)("on %s", (target) => {
  test.skipIf(target === "ocaml" && lacks("ocaml"))(
    "the functions give their results, with effects in order",
    async () => {
      const source = PRELUDE + CHECKS.map(([expression]) => `;; print_endline (to_string (${expression}))\n`).join("");
      // The conformance programs take the interpreter through long lists.
      const sources = target === "interpreter" ? [source] : [source, MILLION];
      const [short, long] = await runPrograms(
        sources.map((text) => ({ source: text, transcript: false })),
        target,
      );
      expect(short?.stdout.split("\n")).toEqual([...CHECKS.map(([, printed]) => printed), ""]);
      if (long) expect(long.stdout).toBe("(2000000, 500000500000, 1000000, 999999, false, None, true, false, ())");
    },
  );
});
