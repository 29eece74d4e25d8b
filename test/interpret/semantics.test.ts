import { expect, test } from "vitest";
import { formatFloat } from "../../src/interpret/show.ts";
import { runProgram } from "../support/programs.ts";

function run(source: string, input = ""): ReturnType<typeof runProgram> {
  return runProgram(source, { target: "interpreter", transcript: false, input });
}

test.each([
  [
    "(4611686018427387903 + 1, 3 ** 50, -1 lsr 1, 1 lsl 62, 1 lsl 64)",
    "(-4611686018427387904, -3174796738886245431, 4611686018427387903, -4611686018427387904, 1)",
  ],
  ["(nan = nan, nan < neg_infinity, 0. = -0., (1, id) < (2, id), [] < [id])", "(true, true, true, true, true)"],
  [
    "(Some (Some (-1)), Some (-0.), Some neg_infinity, Some [-1], Some nan)",
    "(Some (Some (-1)), Some (-0.), Some (neg_infinity), Some [-1], Some nan)",
  ],
  ['("\\000\\127\\b é", string_length "é", "z" < "é", handler x -> x)', '("\\000\\127\\b é", 2, true, <handler>)'],
  [
    "handle (let a = perform (RandomInt 1) in fun () -> a) with f -> [f] | effect (RandomInt _) k -> k 1 @ k 2 | finally fs -> map (fun f -> f ()) fs",
    "[1; 2]",
  ],
  ["(perform (RandomInt 1), perform Read, perform Read)", '(0, "né", "last")'],
])("%s", async (expression, printed) => {
  expect(await run(`print (${expression})`, "né\r\nlast")).toMatchObject({ status: 0, stdout: printed });
});

test.each([
  ["effect Put : int option -> unit;; perform (Put (Some 1))", "uncaught effect Put (Some 1)"],
  ["1 / 0", "uncaught effect DivisionByZero ()"],
  ['perform (Raise "né")', "né"],
  ["\n  match 1 with 0 -> ()", "no case matches at main.eff:2:3"],
  ["id = id", "cannot compare functions"],
  ["2 ** (-1)", "negative exponent in **"],
  ['sub "abc" 2 2', "sub: the range is outside the string"],
  ["int_of_float infinity", "int_of_float: the number is out of range"],
  ["perform Read", "Read: end of input"],
  ["perform (RandomInt 0)", "RandomInt: the bound must be positive"],
  ["let rec f () = handle 1 + f () with x -> x;; f ()", "stack overflow: the recursion is too deep"],
])("%s stops the program", async (source, message) => {
  const { status, stderr } = await run(source);
  expect([status, stderr.split("\n").at(-2)]).toEqual([1, `error: ${message}`]);
});

test("check reports a value, or the first operation even if it is handled further out", async () => {
  const { stdout, stderr } = await run(
    'check [1];\nhandle (check (print "a"; print "b")) with effect (Print _) k -> k ()',
  );
  expect([stdout, stderr]).toEqual(["", 'main.eff:1:1: check: [1]\nmain.eff:2:8: check: effect Print "\\"a\\""\n']);
});

test("deep values are compared and printed without deep recursion", async () => {
  const nest = "type t = Z | S of t let rec nest n t = if n = 0 then t else nest (n - 1) (S t) let deep = nest 50000 Z";
  expect((await run(`${nest};; print (deep < S deep, string_length (to_string deep))`)).stdout).toBe("(true, 199999)");
});

test.each([
  [0, "0."],
  [123456789012, "123456789012."],
  [999999999999.9, "1e+12"],
  [100000000000.5, "100000000000."],
  [100000000001.5, "100000000002."],
  [0.0001, "0.0001"],
  [0.00001234, "1.234e-05"],
  [5e-324, "4.94065645841e-324"],
  [-Infinity, "-inf"],
])("%d is written %s", (value, text) => {
  expect(formatFloat(value)).toBe(text);
});
