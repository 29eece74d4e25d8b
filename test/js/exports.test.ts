import { describe, expect, test } from "vitest";
import { load, type Untyped } from "./support.ts";

const eff = load(`type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
  type order = { id : int; lines : (string * int) list; __proto__ : bool }
  type point = { x : float; y : float }
  type stream = Done | More of int * (unit -> stream)
  effect Ask : int list -> int
  let add x y = x + y
  let first (a, _) = a
  let total xs = fold_left (+) 0 xs
  let grid n = map (fun i -> range 1 i) (range 1 n)
  let same (p : point) = p
  let keep (t : int tree) = t
  let keep_lists (t : int list tree) = t
  let rec full n = if n = 0 then Leaf else let t = full (n - 1) in Node (t, [n], t)
  let restock o = { o with lines = ("tea", o.id) :: o.lines }
  let rec from n = More (n, fun () -> from (n + 1))
  let apply f x y = f x y
  let each f xs = iter f xs
  let pair n = ((fun x -> x + n), [fun () -> n])
  let ask xs = perform (Ask xs)
  let answering f = handle f [1; 2] with effect (Ask xs) k -> k (total xs) + k 100
  let constant = handler effect (Ask _) k -> k 5
  let rec nest n x = if n = 0 then x else fst (nest (n - 1) x, n)
  let rec bounce f n = if n = 0 then 0 else 1 + f (n - 1)
  let primes = [2; 3; 5]
  let nothing () = ()
  let class = 1 let default = 2 let x' = 3 let ( >>= ) a f = f a let undefined = 4 let eval arguments = arguments + 1
  let default = default + 10`);

test("every top-level name is an export, with its last value", () => {
  expect([eff.class, eff.default, eff["x'"], eff.undefined, eff.eval(1)]).toEqual([1, 12, 3, 4, 2]);
  expect(eff[">>="](1, (n: number) => n + 1)).toBe(2);
  expect(eff.primes).toEqual([2, 3, 5]);
});

test("lists are arrays, however long or nested", () => {
  expect(eff.grid(3)).toEqual([[1], [1, 2], [1, 2, 3]]);
  expect(eff.total(new Array(1_000_000).fill(1))).toBe(1_000_000);
  const order = JSON.parse('{ "id": 7, "lines": [["jam", 1]], "__proto__": true }');
  expect(JSON.stringify(eff.restock(order))).toBe('{"id":7,"lines":[["tea",7],["jam",1]],"__proto__":true}');
});

test("data without lists or functions crosses without a copy", () => {
  const point = { x: 1, y: 2.5 };
  const tree = { tag: "Node", value: [{ tag: "Leaf" }, 1, { tag: "Leaf" }] };
  expect(eff.same(point)).toBe(point);
  expect(eff.keep(tree)).toBe(tree);
});

test("deep values and shared ones cross both ways", () => {
  let deep: Untyped = { tag: "Leaf" };
  for (let level = 0; level < 50_000; level++) deep = { tag: "Node", value: [deep, [level], { tag: "Leaf" }] };
  expect(eff.keep_lists(deep).value[1]).toEqual([49_999]);
  const shared = eff.keep_lists(eff.full(80));
  expect(shared.value[0] === shared.value[2]).toBe(true);
});

test("null is a value like any other where the type is a parameter", () => {
  expect(eff.nest(100_000, null)).toBe(null);
  expect(eff.first([null, 1])).toBe(null);
  expect(eff.apply(() => null, 1, 2)).toBe(null);
});

describe("a wrong argument is a TypeError that names the function and the argument", () => {
  test.each<[() => unknown, string]>([
    [() => eff.add(1, 1.5), "expected an int in argument 2 (y) of add, but got 1.5"],
    [() => eff.add("1", 1), 'expected an int in argument 1 (x) of add, but got "1"'],
    [() => eff.add(1), "expected an int in argument 2 (y) of add, but got undefined"],
    [() => eff.add(2 ** 53, 1), "expected an int in argument 1 (x) of add"],
    [() => eff.total([1, null]), "expected an int in argument 1 (xs) of total, but got null"],
    [() => eff.total("12"), "expected an array in argument 1 (xs) of total"],
    [() => eff.first([1, 2, 3]), "expected an array of 2 in argument 1 of first"],
    [() => eff.same({ x: 1 }), "expected the field y in argument 1 (p) of same, but got undefined"],
    [() => eff.add(1n, 1), "expected an int in argument 1 (x) of add, but got bigint"],
    [
      () => eff.keep({ tag: "Twig" }),
      'expected an object with the tag Leaf or Node in argument 1 (t) of keep, but got "Twig"',
    ],
    [() => eff.keep({ tag: "Node", value: [{ tag: "Leaf" }, "1", { tag: "Leaf" }] }), "expected an int in argument 1"],
    [() => eff.apply(1, 2, 3), "expected a function in argument 1 (f) of apply"],
    [() => eff.bounce(() => "x", 1), 'expected an int in the result of argument 1 (f) of bounce, but got "x"'],
    [() => eff.nothing(1), "expected undefined in argument 1 of nothing"],
  ])("%s", (call, message) => {
    expect(call).toThrow(TypeError);
    expect(call).toThrow(message);
  });
});

test("callbacks take all their arguments at once, and a unit result may be anything", () => {
  const seen: unknown[] = [];
  expect(eff.apply((...args: unknown[]) => args, 1, "a")).toEqual([1, "a"]);
  expect(eff.each((item: number) => seen.push(item), [1, 2])).toBeUndefined();
  expect(seen).toEqual([1, 2]);
});

test("functions inside results are ordinary callables, also from a timer", async () => {
  const [plus, [get]] = eff.pair(5);
  const stream = eff.from(1);
  await new Promise((resolve) => setTimeout(resolve));
  expect([plus(1), get(), stream.value[1]().value[0]]).toEqual([6, 5, 2]);
});

test("a callback may be an effectful export, resumed more than once", () => {
  expect(eff.answering(eff.ask)).toBe(103);
  expect(eff.constant(eff.provide(eff.nothing, {}))).toBeUndefined();
});

test("Eff and JavaScript may call each other in turn", () => {
  const back = (n: number): number => eff.bounce(back, n);
  expect(back(300)).toBe(300);
});

test("an unhandled operation throws UnhandledEffect, and leaves the runtime usable", () => {
  const call = (): unknown => eff.ask([1, 2]);
  expect(call).toThrow(eff.UnhandledEffect);
  expect(call).toThrow(
    expect.objectContaining({ operation: "Ask", argument: [1, 2], message: "uncaught effect Ask [1; 2]" }),
  );
  expect(() => eff.answering(() => eff.ask([]))).toThrow(eff.UnhandledEffect);
  expect(eff.answering(eff.ask)).toBe(103);
});

test("modules share their operations and the library's", () => {
  const { safe } = load({
    "main.eff": `#use "a/lib.eff";; #use "b/lib.eff";;
      let safe f = handle loop 3 f + other 2 with effect Ask k -> k 0 | effect DivisionByZero _ -> -1`,
    "a/lib.eff": "effect Ask : int\nlet rec loop n f = if n = 0 then f 1 / perform Ask else 1 + loop (n - 1) f",
    "b/lib.eff": "let rec other n = if n = 0 then 0 else 1 + other (n - 1)",
  });
  expect(safe((n: number) => n)).toBe(-1);
});
