// For each rewrite: what it removes, and where it must not fire.
import { describe, expect, test } from "vitest";
import { generated, left, prints } from "./leftovers.ts";

/** Too large to be inlined, and the optimiser cannot see what it gives. */
const OPAQUE = "let rec opaque n = if n > 1000 then opaque (n - 1000) else n\n";

describe("inlining", () => {
  test("removes small functions, local and top-level", () => {
    const { counts, closures } = left("let double x = x + x\nlet run n = let inc x = x + 1 in inc (inc (double n))");
    expect([counts.call, closures]).toEqual([0, 0]);
  });

  test("evaluates each argument once, in order, used or not", async () => {
    const source = `let say s = print_string s; 1\nlet pick a b c = c + a + a\nlet run _ = pick (say "a") (say "b") (say "c")`;
    await prints(source, "abc3");
  });

  test("ends on a function that unfolds for ever", async () => {
    const source = `type t = T of (t -> int)
let apply x = match x with T f -> f x
let run n = if n = 0 then apply (T apply) else n`;
    await prints(source, "5");
  });

  test("does not turn a chain of local functions into nesting", async () => {
    const cases = Array.from({ length: 2000 }, (_, i) => `| n when n = ${i} -> ${2 * i}`).join("\n");
    await prints(`let run = function ${cases} | _ -> -1`, "3998", "run 1999");
  });

  test("does not grow along a chain of definitions", () => {
    const chain = Array.from({ length: 100 }, (_, i) => `let f${i + 1} x = f${i} (f${i} x + ${i})`).join("\n");
    expect(left(`let f0 x = x + 1\n${chain}\nlet run n = f100 n`).counts["+"]).toBeLessThan(30);
  });
});

describe("known cases", () => {
  test("removes data that is made only to be matched", () => {
    const { counts } = left("let run n = match (Some (n, [n; 2]), 1) with (Some (a, b :: _), 1) -> a + b | _ -> 0");
    expect([counts.match, counts.tuple, counts.construct, counts.list]).toEqual([0, 0, 0, 0]);
  });

  test("keeps an earlier case that may match", async () => {
    await prints("let run n = match (n, 1) with (5, _) -> 10 | (_, 1) -> 20 | _ -> 30", "(10, 20)", "run 5, run 6");
  });
});

describe("constant folding", () => {
  test("computes what is known", () => {
    expect(left("let run n = if 2 * 3 > 5 then n + 0 else n * 7").counts).toMatchObject({ "*": 0, "+": 0, match: 0 });
  });

  test("leaves a division by zero to happen", () => prints('let run _ = print_string "a"; 1 / (2 - 2)', "a<error>"));
});

describe("dead code", () => {
  test("removes unused total steps and functions", () => {
    const { counts, loops } = left("let run n = let a = n * n in let rec f x = f x in let b = length [a] in n");
    expect([counts["*"], counts.call, loops]).toEqual([0, 0, 0]);
  });

  test.each([
    ["an operation", 'print_string "a"', "a5"],
    ["a failing match", "(match n with 0 -> 1)", "<error>"],
    ["a comparison of functions", "id = id", "<error>"],
    ["a partial primitive", 'sub "a" n 1', "<error>"],
  ])("keeps %s", (_, unused, output) => prints(`let run n = let _ = ${unused} in n`, output));

  test("keeps a call that may not end", () => {
    expect(left("let rec spin n = spin (n + 1)\nlet run n = let _ = spin n in n").globals).toEqual(["spin"]);
  });
});

describe("impossible failures", () => {
  test("go from a match that covers everything, and only from that", () => {
    expect(left("let run x = match x with None -> 0 | Some y -> y").counts.fail).toBe(0);
    expect(left("let run x = match x with None -> 0 | Some 1 -> 1").counts.fail).toBe(1);
  });
});

describe("uncurrying", () => {
  test("passes curried and tupled arguments at once", () => {
    const { counts, closures } = left("let rec run (a, b) c = if a = 0 then b + c else run (a - 1, b + 1) c");
    expect([counts.tuple, counts.call, closures]).toEqual([0, 1, 0]);
  });

  test("keeps the work of a partial application where it was", async () => {
    const source = 'let f a = print_string "once"; fun b -> a + b\nlet run n = let g = f n in g 1 + g 2';
    expect(generated(source, {}, "f").implementations[0].facts.layout).toBeNull();
    await prints(source, "once13");
  });

  test("keeps a tuple that is also used whole", () => {
    expect(generated("let run p = match p with (a, _) -> (a, p)").implementations[0].facts.layout).toBeNull();
  });
});

describe("specialisation", () => {
  const FOLD = "let rec fold f acc xs = match xs with [] -> acc | x :: rest -> fold f (f acc x) rest\n";

  test("builds a known function into a recursive one", () => {
    const { globals, closures, loops } = left(`${FOLD}let run xs = fold (fun a x -> a + x) 0 xs`);
    expect([globals, closures, loops]).toEqual([[], 0, 1]);
  });

  test("does so through mutual recursion", async () => {
    const source = `let rec odds f xs = match xs with [] -> 0 | x :: r -> f x + evens r f
and evens xs f = match xs with [] -> 0 | _ :: r -> odds f r
let run n = odds (fun x -> x * n) [1; 2; 3]`;
    expect(left(source)).toMatchObject({ globals: [], closures: 0 });
    await prints(source, "20");
  });

  test("leaves a function that changes from call to call", async () => {
    const source =
      "let rec grow f n = if n = 0 then f 0 else grow (fun x -> f (x + n)) (n - 1)\nlet run n = grow (fun x -> x * 2) n";
    expect(left(source).globals).toEqual(["grow/pure"]);
    await prints(source, "30");
  });
});

describe("arity raising", () => {
  const COUNT = 'let rec count i = if i = 0 then (fun s -> s) else (print_string "i"; count (i - 1)) in';

  test("passes the argument that every result gets", async () => {
    const source = `let run n = ${COUNT} count n 7`;
    expect(left(source).closures).toBe(0);
    await prints(source, "iiiii7");
  });

  test("leaves a result that is called twice", async () => {
    await prints(`let run n = ${COUNT} let f = count n in f 1 + f 2`, "iiiii3");
  });

  test("does not move a call past an argument with effects", async () => {
    await prints(`let run n = ${COUNT} count n (print_string "a"; 1)`, "iiiiia1");
  });

  test("nor past one that may fail", async () => {
    await prints(`${OPAQUE}let run n = ${COUNT} count n (match opaque n with 0 -> 1)`, "iiiii<error>");
  });
});

describe("pure variants", () => {
  const SOURCE = "let rec apply_all fs x = match fs with [] -> x | f :: rest -> apply_all rest (f x)\n";

  test("serve callers whose functions are pure", () => {
    const { globals, counts } = left(`${SOURCE}let run n = apply_all [abs; (fun x -> x * n)] n`);
    expect([globals, counts.force, counts.return]).toEqual([["apply_all/pure"], 0, 0]);
  });

  test("but not the others", () => {
    expect(left(`${SOURCE}let run n = apply_all [abs; (fun x -> print x; x)] n`).globals).toEqual(["apply_all"]);
  });
});

describe("division", () => {
  test("by a variable leaves code direct", () => {
    expect(left("let run a b = a / b + a mod b").counts).toMatchObject({ abort: 2, bind: 0, return: 0 });
  });

  test("by a literal cannot abort", () => {
    expect(left("let run a = a / 2").counts.abort).toBe(0);
  });
});

describe("a constant that picks a branch", () => {
  const branches = (calls) => `${OPAQUE}let run n =
  let k yes = if yes then opaque (n * 2) + opaque (n * 3) + opaque (n * 4) else opaque (n - 2) - opaque (n - 3) - opaque (n - 4) in
  ${calls}`;

  test("removes the function and its test", async () => {
    const source = branches("k true + k false");
    expect(left(source)).toMatchObject({ closures: 0, counts: { match: 0, "*": 3 } });
    await prints(source, "45");
  });

  test("is not copied for many calls", () => {
    expect(left(branches("k true + k true + k true")).counts["*"]).toBe(3);
  });
});

describe("dead parameters", () => {
  const LOOP = "let rec loop junk i = if i = 0 then 7 else loop (print i) (i - 1) in";
  const widths = (source) =>
    generated(source)
      .definitions[0].members[0].lambda.body.steps.flatMap((step) => step.bindings ?? [])
      .map(({ lambda }) => lambda.parameters.length);

  test("are dropped, and their arguments still evaluated", async () => {
    const source = `let run n = ${LOOP} loop () n`;
    expect(widths(source)).toEqual([1]);
    await prints(source, "543217");
  });

  test("stay in a function that escapes", async () => {
    const source = "let run n = let rec pick junk i = if i > n then hd (reverse [pick]) 0 (i - 1) else i in pick 0 9";
    await prints(source, "5");
  });
});
