// Ordinary OCaml against generated libraries. The annotations make OCaml check each promised type and name.
import { describe, expect, test } from "vitest";
import { moduleNames } from "../../src/emit/ocaml/module-names.ts";
import { lacks } from "../support/tools.ts";
import { projectOf, runCaller } from "./native.ts";

const VALUES = `
type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
type job = { label : string; work : unit -> int }
effect Ask : string -> int
effect Open : empty
(* Has "one quote, a {|brace and an (* inner *) comment. *)
let rec size t = match t with Leaf -> 0 | Node (l, _, r) -> size l + 1 + size r
let lookup key = assoc key [("a", 1)]
let swap (a, b) = (b, a)
let twice f x = f (f x)
let apply_if p f x = if p x then f x else x
let both = (twice, id)
let larger a b = if a < b then b else a
let asking names = map (fun name -> perform (Ask name)) names
let ratio a b = a / b
let refuse n = if n > 0 then n else absurd (perform Open)
let job = { label = "one"; work = fun () -> perform (Ask "job") }
let constant n = handler | effect (Ask _) k -> k n
let wide a b c d e f g h i j k = a + b + c + d + e + f + g + h + i + j + k
let again = 1
let again = again + 1
`;

const VALUES_CALLER = `
open Eff_modules
open Values
let size : 'a. 'a tree -> int = size
let lookup : string -> int option = lookup
let swap : 'a 'b. 'a * 'b -> 'b * 'a = swap
let twice_pure : 'a. ('a -> 'a) -> 'a -> 'a = Pure.twice
let twice : 'a. ('a -> 'a Eff.t) -> 'a -> 'a Eff.t = twice
let asking : string list -> int list Eff.t = asking
let lengths body = Eff.run (Eff.handle [ Eff.answer Op.ask String.length ] body)
let say n = Printf.printf "%d " n
let () =
  say (size (Node (Leaf, "x", Node (Leaf, "y", Leaf))));
  say (Option.get (lookup "a"));
  say (fst (swap ((), 3)));
  say (twice_pure succ 2);
  say (lengths (fun () -> twice (fun n -> Eff.perform Op.ask (String.make (2 * n) ' ')) 2));
  say (Pure.apply_if (fun n -> n > 0) succ 5);
  print_string (larger "pear " "apple ");
  List.iter say (lengths (fun () -> asking [ "a"; "abc" ]));
  say (lengths job.work);
  say (Eff.run (constant 9 (fun () -> Eff.perform Op.ask "")));
  say (Eff.run (Eff.handle [ Eff.clause Eff_library.Op.divisionByZero (fun () _ -> Eff.return (-1)) ] (fun () -> ratio 1 0)));
  say (wide 1 1 1 1 1 1 1 1 1 1 1);
  say again;
  (try say (Eff.run (refuse 0)) with Eff.Unhandled (operation, _) -> print_string (Eff.name operation));
  try ignore (Eff.run (Eff.handle [ Eff.answer Op.ask (fun _ -> raise Exit) ] (fun () -> asking [ "" ])))
  with Exit -> print_string (" " ^ Eff.name Op.open_)
`;

const CLASHES = `
type int = Int of string
type 'a list = Nil
type option = { val : bool; val_ : bool; done : string }
type choice = Some of string | None
let ( + ) a b = a ^ b
let ( >>= ) a f = f a
let ( ~ ) a = a ^ "~"
let not x = x ^ "?"
let raise = "raise"
let ref = "ref"
let fst = "fst"
let new = "new"
let new_ = "new_"
let map'pure = "mine"
let count = length (map string_length ["a"; "b"])
let differ a b = (a, 1) <> (b, 1)
let found = assoc 1 [(1, Some "x")]
`;

const CLASHES_CALLER = `
open Eff_modules
let () =
  let open List_ in
  print_string (String.concat " " [ "a" + "b"; "c" >>= tilde; not "d"; raise; ref; fst; new_; new__; map'pure ]);
  let { val_; val__; done_ } = { val_ = differ 1 2; val__ = differ 1 1; done_ = "done" } in
  match found with
  | Option.Some (Some text) -> Printf.printf " %b %b %s %d %s " val_ val__ done_ count text
  | _ -> ()
let () = print_string (String.concat " " [ A_util.name; B_util.name; M2_cafe_v1.name; Eff_.name ])
`;

describe.skipIf(lacks("ocaml"))("OCaml callers", () => {
  test.each([{}, { optimize: false }])("see plain types and handle operations %o", async (settings) => {
    const sources = { "values.eff": VALUES };
    const outcome = await runCaller(projectOf(sources, [], settings), VALUES_CALLER);
    expect(outcome).toEqual({ status: 0, stdout: "2 1 3 4 8 6 pear 1 3 3 9 -1 11 2 Open Open", stderr: "" });
  });

  test("see names that would clash under the documented ones", async () => {
    const named = ["a/util.eff", "b/util.eff", '2 café"*).v1.eff', "eff.eff"].map((id, index) => [
      id,
      `let name = "${index}"`,
    ]);
    const { stdout } = await runCaller(
      projectOf({ "list.eff": CLASHES, ...Object.fromEntries(named) }),
      CLASHES_CALLER,
    );
    expect(stdout).toBe("ab c~ d? raise ref fst new new_ mine true false done 2 x 0 1 2 3");
  });

  test("get used files evaluated, and only those; one may fix another's weak type", async () => {
    const sources = {
      "app.eff": '#use "weak.eff";; #use "zebra.eff";; type t = T of int;; print (keep (T 1));; let value = T 2',
      "weak.eff": "type u = U let keep = id id",
      "zebra.eff": 'print "zebra";;',
      "unused.eff": 'print "unused";;',
    };
    const caller = "open Eff_modules let () = match Weak_.keep App.value with App.T n -> print_int n";
    expect(await runCaller(projectOf(sources), caller)).toMatchObject({ stdout: '"zebra"T 12' });
  });
});

test("module names differ by more than case, whatever the order of the files", () => {
  const ids = [
    "a-b.eff",
    "a_b.eff",
    "x/Util.eff",
    "util.eff",
    "../util.eff",
    "x_util.eff",
    "日本.eff",
    "eff_monad.eff",
  ];
  const names = moduleNames(ids);
  expect(ids.map((id) => names.get(id))).toEqual([
    "A_b",
    "A_b_2",
    "X_Util_2",
    "Util_2",
    "Util",
    "X_util",
    "M_",
    "Eff_monad_",
  ]);
  expect(moduleNames(ids.toReversed())).toEqual(names);
});
