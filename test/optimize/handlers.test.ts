// For each way of removing a handler: what is left, and where it must not be taken.
import { describe, expect, test } from "vitest";
import { visitForm } from "../../src/lower/walk.ts";
import { CHOICE, generated, left, prints, STATE } from "./leftovers.ts";

const ASK = "effect Ask : int\n";
const SUM = "let rec sum n = if n = 0 then 0 else perform Ask + sum (n - 1)\n";

function expectGone(source) {
  const found = left(source);
  expect(found.counts).toMatchObject({ handle: 0, perform: 0, bind: 0 });
  return found;
}

function reasonToStay(source) {
  return left(source).handlers.find(({ outcome }) => outcome === "stayed")?.reason;
}

describe("a handler over a body without its operations", () => {
  test("leaves only its value clause", async () => {
    const source = `${ASK}let run n = handle length (range 1 n) with x -> x * 2 | effect Ask k -> k 1 + k 2`;
    expectGone(source);
    await prints(source, "10");
  });

  test("stays around a function that it cannot see", () => {
    expect(reasonToStay(`${ASK}let run f = handle f () with effect Ask k -> k 1`)).toMatch(/not known/);
  });
});

describe("clauses that resume last", () => {
  test("become calls, and recursion stays direct", async () => {
    const source = `${ASK}${SUM}let run n = handle sum n with effect Ask k -> k n`;
    expect(expectGone(source).closures).toBe(0);
    await prints(source, "25");
  });

  test("still run outside their own handler", async () => {
    const source = `${ASK}${SUM}let run n =
      handle (handle sum n with effect Ask k -> k (perform Ask + 1)) with effect Ask k -> k 10`;
    expectGone(source);
    await prints(source, "55");
  });

  test("do not take the operations of a function that leaves the handler", async () => {
    const source = `${ASK}let run n =
      let (a, f) = handle (perform Ask, fun () -> perform Ask) with effect Ask k -> k 1 in
      handle (a, f ()) with effect Ask k -> k 2`;
    await prints(source, "(1, 2)");
  });

  test("nor of one that is both called inside and leaves", async () => {
    const source = `${ASK}let run n =
      let (a, f) = handle (let rec f i = if i = 0 then 0 else perform Ask + f (i - 1) in (f n, f)) with effect Ask k -> k 1 in
      handle (a, f n) with effect Ask k -> k 2`;
    expect(reasonToStay(source)).toMatch(/escapes/);
    await prints(source, "(5, 10)");
  });

  test("need no continuation even where the handler stays", async () => {
    const source = `${ASK}let rec nest n = if n = 0 then perform Ask else handle nest (n - 1) with effect Ask k -> k (perform Ask + n)
let run n = handle nest n with effect Ask k -> k 0`;
    expect(left(source, {}, "nest").handlers.map(({ outcome }) => outcome)).toEqual(["stayed"]);
    await prints(source, "15");
  });

  test("are not those that go on after resuming", async () => {
    await prints(`${ASK}${SUM}let run n = handle sum 2 with effect Ask k -> let r = k n in print r; r + 1`, "101112");
  });
});

describe("clauses that never resume", () => {
  const STOP = "effect Stop : int -> int\n";

  test("are a jump out of a loop", async () => {
    const source = `${STOP}let run n = handle iter (fun x -> if x > 2 then ignore (perform (Stop x))) (range 1 n); 0 with effect (Stop x) _ -> x`;
    expect(expectGone(source).closures).toBe(0);
    await prints(source, "3");
  });

  test("are an exception out of a recursion", async () => {
    const source = `${STOP}let rec down n = if n = 0 then perform (Stop 7) else 1 + down (n - 1)
let run n = handle down n with effect (Stop x) _ -> x`;
    const { counts, closures } = left(source);
    expect([counts.abort, counts.perform, counts.bind, closures]).toEqual([1, 0, 0, 0]);
    await prints(source, "7");
  });

  test("do not catch what a sibling clause performs", async () => {
    const source = `${STOP}${ASK}let rec down n = if n = 0 then perform (Stop 7) else perform Ask + down (n - 1)
let run n = handle (handle down n with effect (Stop x) _ -> x | effect Ask k -> k (perform (Stop 1))) with effect (Stop x) _ -> -x`;
    await prints(source, "-1");
  });
});

describe("continuations as arguments", () => {
  test("serve a handler that resumes twice", async () => {
    const source = `${CHOICE}let rec bits n = if n = 0 then 0 else (if perform Flip then 1 else 0) + 2 * bits (n - 1)
let run n = with every handle bits n`;
    expectGone(source);
    await prints(source, "[3; 1; 2; 0]", "run 2");
  });

  test("keep the order of other operations", async () => {
    const source = `${CHOICE}let run _ = with every handle (print_string "a"; let b = perform Flip in print b; b)`;
    await prints(source, "atruefalse[true; false]");
  });

  test("let a stored continuation meet the handlers where it is resumed", async () => {
    const source = `${ASK}effect Pause : unit
type paused = Done of int | Paused of (unit -> paused)
let run n =
  let first = handle (handle perform Pause; Done (perform Ask) with effect Pause k -> Paused k) with effect Ask k -> k 1 in
  match first with Paused k -> (handle k () with effect Ask k -> k n) | finished -> finished`;
    await prints(source, "Done 5");
  });

  test("are not used for a thousand operations in a row", async () => {
    const source = `effect Tick : unit\nlet run _ = handle ${"perform Tick; ".repeat(1000)}0 with effect Tick k -> 1 + k ()`;
    expect(reasonToStay(source)).toMatch(/too many/);
    await prints(source, "1000");
  });
});

describe("state handlers", () => {
  const LEAVES =
    "let rec leaves n = if n = 0 then (perform (Put (perform Get + 1)); 1) else leaves (n - 1) + leaves (n - 1)\n";

  test("become a loop's argument", async () => {
    const source = `${STATE}let rec down () = let i = perform Get in if i = 0 then 0 else (perform (Put (i - 1)); down ())
let run n = with state n handle down ()`;
    const { closures, loops, counts } = expectGone(source);
    expect([closures, loops, counts.cell]).toEqual([0, 1, 0]);
    await prints(source, "0");
  });

  test("fuse with the handlers inside them, from another file, through the library's functions", async () => {
    const files = {
      "state.eff": STATE,
      "main.eff": `#use "state.eff";;
effect Emit : int -> unit
let adding = handler effect (Emit x) k -> perform (Put (perform Get + x)); k ()
let doubling = handler effect (Emit x) k -> perform (Emit (2 * x)); k ()
let run xs = with state 0 handle (with adding handle with doubling handle iter (fun x -> perform (Emit x)) xs); perform Get`,
    };
    expect(expectGone(files)).toMatchObject({ closures: 0, loops: 1 });
  });

  test("become a cell under a deeper recursion", async () => {
    const source = `${STATE}${LEAVES}let run n = with state 0 handle (let a = leaves n in a + perform Get)`;
    const { closures, counts } = expectGone(source);
    expect([closures, counts.cell]).toEqual([0, 1]);
    await prints(source, "64");
  });

  test("are no cell where an outer handler resumes twice", async () => {
    const source = `${STATE}${CHOICE}${LEAVES}let run n = with every handle with state 0 handle (ignore (perform Flip); ignore (leaves n); perform Get)`;
    expect(expectGone(source).counts.cell).toBe(0);
    await prints(source, "[32; 32]");
  });

  test("nor where a caller might, by handling Print", async () => {
    const source = `${STATE}${LEAVES}let run n = with state 0 handle (print_string ""; ignore (leaves n); perform Get)`;
    expect(left(source).counts.cell).toBe(0);
    await prints(source, "64", "handle run 5 with effect (Print _) k -> k () + k ()");
  });

  test("nor where an outer clause passes the operation on to one that does", async () => {
    const source = `${STATE}${CHOICE}${ASK}${LEAVES}let run n =
      with every handle
      handle (with state 0 handle (ignore (perform Ask); ignore (leaves n); perform Get))
      with effect Ask k -> k (if perform Flip then 1 else 0)`;
    await prints(source, "[32; 32]");
  });

  test("share their state among the branches of an inner handler", async () => {
    await prints(
      `${STATE}${CHOICE}${LEAVES}let run n = with state 0 handle with every handle (ignore (perform Flip); ignore (leaves n); perform Get)`,
      "[32; 64]",
    );
  });

  const resumptions = (source) => {
    const found = [];
    visitForm(generated(source).definitions[0].members[0].lambda.body, {
      computation: (each) => each.kind === "handle" && found.push(...each.clauses.map(({ resume }) => resume)),
    });
    return found;
  };

  test("that stay have a cell of their own, and capture nothing", () => {
    expect(resumptions(`${STATE}let run f = with state 0 handle f ()`)).toEqual(["tail", "tail"]);
  });

  test("but not if a clause may itself be captured", async () => {
    const source = `${CHOICE}effect Next : int
let run f = (handle f () with x -> (fun _ -> x) | effect Next k -> (fun s -> let t = if perform Flip then s + 1 else s + 10 in k s t)) 0
let rec later n f = if n = 0 then run f else later (n - 1) (fun () -> f () + n)`;
    expect(resumptions(source)).not.toContain("tail");
    await prints(source, "[2; 2; 11; 11]", "with every handle later 1 (fun () -> perform Next + perform Next)");
  });

  test("nor if a clause may abort, in a program with clean-ups", async () => {
    const source = `effect Tick : unit
let run f = (handle f () with x -> (fun _ -> x) | effect Tick k -> (fun s -> if s = 0 then failwith "spent" else k () (s - 1))) 0
let rec later n f = if n = 0 then run f else later (n - 1) (fun () -> f () + n)
`;
    const guarded = `${source}let work () = protect (fun () -> print_string "closed") (fun () -> perform Tick; 1)`;
    expect([source, guarded].map((each) => resumptions(each).includes("tail"))).toEqual([true, false]);
    await prints(guarded, "7", "handle later 1 work with effect (Failure _) _ -> 7");
  });

  test("keep a result that is applied twice", async () => {
    const source = `${STATE}${LEAVES}let run n =
      let f = handle (print_string "a"; ignore (leaves n); perform Get) with
        | x -> (fun _ -> x) | effect Get k -> (fun s -> k s s) | effect (Put s) k -> (fun _ -> k () s) in
      (f 0, f 100)`;
    await prints(source, "a(32, 132)");
  });
});

describe("seeing through functions", () => {
  test("a pure function that another computed is no obstacle", async () => {
    const source = `${ASK}let rec adder n = if n > 9 then adder (n - 9) else let total = fold_left (+) 0 (range 1 n) in fun x -> x + total
let run n = let add = adder n in handle add (perform Ask) with effect Ask k -> k 1`;
    expectGone(source);
    await prints(source, "16");
  });

  test("one that performs is", async () => {
    const source = `${ASK}let rec adder n = if n > 9 then adder (n - 9) else let total = fold_left (+) 0 (range 1 n) in fun x -> x + total + perform Ask
let run n = let add = adder n in handle add (perform Ask) with effect Ask k -> k 1`;
    expect(reasonToStay(source)).toMatch(/not known/);
    await prints(source, "17");
  });

  test("a function with a large handler is copied to its body", async () => {
    const cases = Array.from({ length: 100 }, (_, i) => `| ${i} -> n * ${i} + 1`).join(" ");
    const source = `effect Look : int -> int
let table n body = handle body () with effect (Look i) k -> k (match i with ${cases} | _ -> 0)
let run n = table n (fun () -> perform (Look n))`;
    expectGone(source);
    await prints(source, "26");
  });
});
