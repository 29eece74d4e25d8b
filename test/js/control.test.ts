import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runProgram } from "../support/programs.ts";
import { agreed, codeOf } from "./support.ts";

const AGREED = join(import.meta.dirname, "../../fixtures/agreed");

/** Hides a handler from the optimiser, so that the runtime has to do the work. */
const OPAQUE = "let rec opaque n x = if n = 0 then x else opaque (n - 1) x\nlet hide x = opaque 3 x\n";

test.each(readdirSync(AGREED).filter((name) => name.endsWith(".eff")))("%s can be suspended anywhere", async (name) => {
  await agreed(readFileSync(join(AGREED, name), "utf8"), [0, 70]);
});

describe("a clause that runs in place", () => {
  const effects = `${OPAQUE}effect Ask : int\neffect Flip : bool\neffect Stop : int -> empty\n`;

  test("does not see the handlers inside its own, also after it is resumed twice", async () => {
    const output = await agreed(`${effects};;
      handle (handle (handle (handle hide (fun () -> perform Ask + perform Ask) () with effect Flip k -> k true)
        with effect Ask k -> k (if perform Flip then (if perform Flip then 1 else 2) else perform Ask))
        with effect Ask k -> k 100)
      with x -> [x] | effect Flip k -> k true @ k false`);
    expect(output).toContain("[2; 3; 101; 3; 4; 102; 101; 102; 200]");
  });

  test("aborts past the handlers inside its own", async () => {
    const output = await agreed(`${effects}
      let inner f = handle f () with effect (Stop n) _ -> n + 1000
      let asking f = handle f () with effect Ask k -> k (absurd (perform (Stop (hide 1))));;
      handle hide asking (fun () -> hide inner (fun () -> perform Ask)) with effect (Stop n) _ -> n + 10`);
    expect(output).toContain("- : int = 11");
  });

  test("may install handlers and call other such clauses", async () => {
    await agreed(`${effects}
      let rec sum n = if n = 0 then 0 else n + sum (n - 1)
      let layer n f = handle f () with effect Ask k ->
        k (sum n + (handle hide (fun () -> perform Ask + (if perform Flip then 1 else absurd (perform (Stop n)))) ()
                    with effect (Stop m) _ -> m))
      let rec layers n = if n = 0 then perform Ask + perform Ask else hide layer n (fun () -> layers (n - 1));;
      handle layers 3 with x -> [x] | effect Ask k -> k 7 | effect Flip k -> k true @ k false`);
  });
});

test("a handler of aborts still catches them after its frame has moved to the heap", async () => {
  const output = await agreed(`effect Stop : int -> empty
    effect Other : empty
    effect Flip : bool
    let rec down n last = if n = 0 then last () else 1 + down (n - 1) last
    let guarded last = 2 * (handle down 20000 last with effect (Stop n) _ -> n);;
    guarded (fun () -> absurd (perform (Stop 4)));;
    handle guarded (fun () -> absurd (perform Other)) with effect Other _ -> -1;;
    handle guarded (fun () -> if perform Flip then 0 else absurd (perform (Stop 3))) with
    | x -> [x] | effect Flip k -> k true @ k false @ k true`);
  expect(output).toContain("- : int = 8\n- : int = -1\n- : int list = [40000; 6; 40000]");
});

test("a closure made in a loop keeps that iteration's values", async () => {
  const output = await agreed(`let rec make n acc = if n = 0 then acc else make (n - 1) ((fun x -> x + n) :: acc)
    let rec swap n a b = if n = 0 then (a, b) else swap (n - 1) b a;;
    map (fun f -> f 10) (make 3 []);; swap 3 1 2`);
  expect(output).toContain("[11; 12; 13]\n- : int * int = (2, 1)");
});

test("a local loop keeps what it captures when it is resumed", async () => {
  const output = await agreed(`${OPAQUE}effect Tick : unit
    let f a = let rec go n = if n = 0 then a else (perform Tick; go (n - 1)) in 1 + go 3;;
    handle hide f 4 with effect Tick k -> k () + 0`);
  expect(output).toContain("- : int = 5");
});

test("local functions that call each other last are one loop", async () => {
  const source = `effect Tick : unit
    let parity n =
      let rec even n = if n = 0 then "even" else (perform Tick; odd (n - 1))
      and odd n = if n = 0 then "odd" else even (n - 1) in even n`;
  expect(await agreed(`${source};; handle parity 7 with effect Tick k -> k () ^ k ()`)).toContain("oddodd");
  expect(codeOf(source, { optimize: false })).not.toMatch(/function \S*(even|odd)/);
});

test("a list is built front to back only where nothing can resume twice", async () => {
  const source = `effect Flip : bool
    let rec doubled xs = match xs with [] -> [] | x :: rest -> x :: x :: doubled rest
    let rec flips n = if n = 0 then [] else perform Flip :: flips (n - 1)`;
  const code = codeOf(source);
  expect(code).toContain("function doubled$(xs) {");
  expect(code).toContain("function flips$(n, $fuel) {");
  const output = await agreed(`${source};; doubled [1; 2];;
    handle flips 2 with x -> [x] | effect Flip k -> k true @ k false`);
  expect(output).toContain("[1; 1; 2; 2]");
  expect(output).toContain("[[true; true]; [true; false]; [false; true]; [false; false]]");
});

test("a loop that calls nothing takes no fuel and tests no signal", () => {
  const code = codeOf("let rec go n acc = if n = 0 then acc else go (n - 1) (acc + n)\nlet twice n = go n 0 + go n 1");
  expect(code).not.toMatch(/\$fuel|\$stopped/);
});

describe("depth", () => {
  const run = async (source: string): Promise<string> => {
    const { stdout, stderr } = await runProgram(`${OPAQUE}${source}`, { transcript: false });
    return stdout + stderr;
  };

  test("handlers nest and forward 20,000 deep", async () => {
    const source = `effect Ask : int
      let rec nest n = if n = 0 then perform Ask else handle hide nest (n - 1) with effect Ask k -> k (1 + perform Ask);;
      print (handle nest 20000 with effect Ask k -> k 0)`;
    expect(await run(source)).toBe("20000");
  });

  test("a continuation called last takes no stack", async () => {
    const source = `effect Tick : unit
      let rec ticks n = if n = 0 then 0 else (perform Tick; ticks (n - 1));;
      print (handle hide ticks 4500000 with effect Tick k -> hide k ())`;
    expect(await run(source)).toBe("0");
  });

  test("runaway recursion is a plain error", async () => {
    const message = "error: stack overflow: the recursion is too deep\n";
    expect(await run("let rec f n = 1 + f n;; print (f 0)")).toBe(message);
  });

  test("a chain of definitions is not limited by the native stack", async () => {
    const chain = Array.from({ length: 100 }, (_, index) => `let f${index + 1} x = 1 + f${index} x`);
    const code = codeOf(["let f0 x = x + 0", ...chain].join("\n"), { optimize: false });
    expect(code).toContain("function f3$(x) {");
    expect(code).toContain("function f100$(x, $fuel) {");
  });
});

describe("size", () => {
  const calls = (count: number): string =>
    `effect Pick : int -> int\nlet all () = [${Array.from({ length: count }, (_, index) => `perform (Pick ${index})`).join("; ")}]`;

  test("many live variables give linear code, and can be resumed twice", async () => {
    expect(codeOf(calls(2000)).length / codeOf(calls(200)).length).toBeLessThan(12);
    const output = await agreed(`${calls(100)};;
      handle all () with xs -> [fold_left (+) 0 xs] | effect (Pick n) k -> if n = 70 then k 0 @ k n else k n`);
    expect(output).toContain("[4880; 4950]");
  });

  test("branches in a row give linear code", () => {
    const branches = (count: number): string => `effect Flip : bool
      let f () = ${'(if perform Flip then print_string "a" else print_string "b"); '.repeat(count)}()`;
    expect(codeOf(branches(400)).length / codeOf(branches(40)).length).toBeLessThan(12);
  });

  test("a long pattern gives linear code", async () => {
    const source = (count: number): string => {
      const names = Array.from({ length: count }, (_, index) => `x${index}`);
      return `let f xs = match xs with [${names.join("; ")}] -> x0 + x${count - 1} | _ -> 0`;
    };
    expect(codeOf(source(1000)).length / codeOf(source(100)).length).toBeLessThan(12);
    expect(await agreed(`${source(30)};; (f (range 1 30), f (range 1 29), f (range 1 31))`)).toContain("(31, 0, 0)");
  });
});

test("a lone handler is resumed again, though its first resumption ran out of stack", async () => {
  const output = await agreed(`${OPAQUE}effect Flip : bool
    let rec depth n = if n = 0 then 0 else 1 + depth (n - 1);;
    handle (handle hide (fun () -> if perform Flip then depth 50 else 1) () with effect Flip k -> k true + k false) with
    | effect Flip k -> k true`);
  expect(output).toContain("int = 51");
});

test("an operation passes a deep nest of clean-ups in few steps, and check may stand inside a handler", async () => {
  const source = `${OPAQUE}effect Ask : int
    let rec nest n = if n = 0 then 0 else protect (fun () -> ignore (perform Ask)) (fun () -> perform Ask + nest (n - 1));;
    handle hide nest 150000 with effect Ask k -> k 1;;
    check (handle hide nest 2 with effect Ask k -> k 2)`;
  expect(await agreed(source, [28_000])).toMatch(/int = 150000[\s\S]*check: 4/);
});
