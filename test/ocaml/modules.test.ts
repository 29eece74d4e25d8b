// What OCaml callers see of copies, library modules, and private and opaque declarations.
import { expect, test } from "vitest";
import { lacks } from "../support/tools.ts";
import { projectOf, runCaller } from "./native.ts";

const SOURCES = {
  "log.eff": `#parameter t
type entry = Entry of t | Blank
effect Note : entry -> unit
let note x = perform (Note (Entry x))
let same = id id`,
  "shop.eff": `type entry = { price : int }
#use "log.eff" as Log with t = entry
#use State as Hits with t = int
type later = Later of Log.entry
opaque type basket = Basket of int
private type secret = Secret
private effect Whisper : int
private let helper n = n + 1
let sell price = Log.note { price }; Hits.update helper; Basket price
let price (Basket n) = n
let later = Log.same (Later Log.Blank)
let index = Map.of_list [(1, "one")]
let find key map = Map.find_opt key map`,
};

const CALLER = `open Eff_modules
let note = function Shop.Log.Entry { Shop.price } -> Printf.printf "%d " price | Shop.Log.Blank -> ()
let clauses = [ Eff.answer Shop.Log.Op.note note; Eff.answer Shop.Hits.Op.get (fun () -> 1); Eff.answer Shop.Hits.Op.set print_int ]
let basket : Shop.basket = Eff.run (Eff.handle clauses (fun () -> Shop.sell 7))
let index : (int, string) Eff_library_map.t = Shop.index
let () = Printf.printf " %d %s" (Shop.price basket) (Option.get (Shop.find 1 index))
let () = assert (Shop.later = Shop.Later Shop.Log.Blank)

(* Opening the module hides none of these. *)
type secret = Basket | Secret
let helper = (Basket, Secret)
let whisper = ()
open Shop
open! Op
let () = ignore (price, (whisper : unit), (helper : secret * secret), [ Basket; Secret ])
`;

test.skipIf(lacks("ocaml"))("a caller reaches a copy as a submodule, and nothing that is hidden", async () => {
  expect(await runCaller(projectOf(SOURCES), CALLER)).toEqual({ status: 0, stdout: "7 2 7 one", stderr: "" });
});
