import { describe, expect, test } from "vitest";
import { times } from "../support/text.ts";
import { lacks } from "../support/tools.ts";
import { runExecutables } from "./native.ts";

const OVERFLOW = "error: stack overflow: the recursion is too deep\n";

describe.skipIf(lacks("ocaml"))("an executable", () => {
  test("evaluates its own files in the order of #use, and reports errors in one line", async () => {
    const sources = {
      "_żółć (1).eff": '#use "z.eff";; #use "a.eff";; print_string "main";;',
      "z.eff": 'print_string "z ";;',
      "a.eff": 'print_string "a ";;',
      "early.eff": '#use "broken.eff";; print_string "unreached";;',
      "broken.eff": 'print_string "before";; failwith "early";;',
      "runaway.eff":
        'let rec grow n = if (n, "a") = (-1, "a") then 0 else 1 + grow (n + 1);; print 1;; print (grow 0);;',
    };
    expect(await runExecutables(sources, ["_żółć (1).eff", "early.eff", "runaway.eff"])).toEqual([
      { status: 0, stdout: "z a main", stderr: "" },
      { status: 1, stdout: "before", stderr: 'error: uncaught effect Failure "early"\n' },
      { status: 1, stdout: "1", stderr: OVERFLOW },
    ]);
  });

  test("keeps its newest values whole when the stack overflows, for the clean-ups", async () => {
    const source = `let rec away n = 1 + away (n + 1)
      let run kept = protect (fun () -> print (range 1 3, fold_left (+) 0 kept)) (fun () -> away 0);;
      print (run (range 1 (100 + perform (RandomInt 1))))`;
    expect(await runExecutables({ "main.eff": source })).toEqual([
      { status: 1, stdout: "([1; 2; 3], 5050)", stderr: OVERFLOW },
    ]);
  });

  test("recurses 100,000 deep in large frames, and makes tail calls of any width", async () => {
    const wide = times(14, (index) => `a${index}`, " ");
    const source = `
      let rec deep n = if n = 0 then 0 else (
        ${times(60, (index) => `let v${index} = string_length (string_of_int (n mod ${index + 2})) in`)}
        let below = deep (n - 1) in below + min 1 (${times(60, (index) => `v${index}`, " * ")}))
      let rec ping n ${wide} = if n = 0 then ${wide.replaceAll(" ", " + ")} else pong (n - 1) ${wide}
      and pong n ${wide} = if n = 0 then 0 else ping (n - 1) ${wide}
      ;; print (deep 100000, ping 20000000 ${times(14, String, " ")})`;
    expect(await runExecutables({ "main.eff": source })).toEqual([{ status: 0, stdout: "(100000, 91)", stderr: "" }]);
  });

  test("may have a variant with more constructors than OCaml allows", async () => {
    const source = `
      type t = ${times(600, (index) => (index % 100 === 50 ? `| C${index}` : `| C${index} of int * int`))}
      let first x = match x with C0 (a, _) -> a | C599 pair -> fst pair | C300 (_, b) -> b | _ -> 0
      ;; print (map first [C0 (1, 2); C599 (3, 4); C300 (5, 6); C301 (7, 8)], C599 (1, 2), C550)
      ;; print [C300 (0, 0) < C350; C350 < C351 (0, 0); C599 (1, 2) < C599 (1, 1); C500 (1, 1) = C255 (1, 1)]`;
    const stdout = "([1; 3; 6; 0], C599 (1, 2), C550)[true; true; false; false]";
    expect(await runExecutables({ "main.eff": source })).toEqual([{ status: 0, stdout, stderr: "" }]);
  });

  test("may have long modules, blocks and lists, whose variables reach across their parts", async () => {
    const steps = (call: string): string =>
      `${times(500, (index) => `let v${index + 1} = ${call} (v${index} + v${index >> 1} land 1) in`)}
       [${times(500, (index) => `v${index + 1}`, "; ")}]`;
    const source = `
      effect Next : int -> int
      let rec next n = if n < 0 then next 0 else n + 1
      let rec ask n = if n < 0 then ask 0 else perform (Next n)
      let direct v0 = ${steps("next")}
      type box = Box of (int -> int list)
      let rec open_box n (Box f) = if n = 0 then f 0 else open_box (n - 1) (Box f)
      let monadic = Box (fun v0 -> ${steps("ask")})
      let top0 = 0 ${times(500, (index) => `let top${index + 1} = next top${index}`)}
      ;; print top500;; print (direct 0);; print (handle open_box 1 monadic with effect (Next n) k -> k (n + 1))`;
    const values = [0];
    for (let index = 0; index < 500; index++) values.push((values[index] ?? 0) + ((values[index >> 1] ?? 0) & 1) + 1);
    const stdout = `500${`[${values.slice(1).join("; ")}]`.repeat(2)}`;
    expect(await runExecutables({ "main.eff": source })).toEqual([{ status: 0, stdout, stderr: "" }]);
  });
});
