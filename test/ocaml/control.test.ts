// Polymorphic operations, clean-up and tasks under handlers that are written in OCaml.
import { describe, expect, test } from "vitest";
import { lacks } from "../support/tools.ts";
import { projectOf, runCaller } from "./native.ts";

const SOURCE = `
effect Either : 'a * 'a -> 'a
effect Ask : int
type rule = { cost : unit -> int }
let pick () = let n = perform (Either (1, 2)) in perform (Either ("a", "b")) ^ string_of_int n
let guarded () = protect (fun () -> print_string "[closed]") (fun () -> perform Ask)
let together () = Task.all [(fun () -> Task.sleep 2; perform Ask); (fun () -> perform Ask)]
let total rules = fold_left (fun sum rule -> sum + rule.cost ()) 0 rules
`;

const CALLER = `
open Eff_modules.Control
let under clause body = Eff.run (Eff.handle [ clause ] body)
let total : rule list -> int Eff.t = total
let () =
  print_string (under (Op.Either.answer { answer = (fun (left, _) -> left) }) pick);
  let both (left, right) resume = Eff.(resume left >>= fun a -> resume right >>= fun b -> return (a ^ b)) in
  print_string (under (Op.Either.clause { clause = both }) pick);
  print_int (under (Op.Either.answer { answer = snd }) (fun () -> Op.Either.perform (3, 4)));
  print_int (under (Eff.clause Op.ask (fun () resume -> print_string "[clause]"; resume 5)) guarded);
  (try print_int (under (Eff.answer Op.ask (fun () -> raise Exit)) guarded) with Exit -> print_string "[exit]");
  let count = ref 0 in
  List.iter print_int (under (Eff.answer Op.ask (fun () -> incr count; !count)) together);
  print_int (Eff.run (total [ { cost = (fun () -> Eff.return 7) } ]))
`;

describe.skipIf(lacks("ocaml"))("an OCaml caller", () => {
  test.each(["", "let () = Eff.single_threaded ()"])("gets the same answers after %j", async (start) => {
    expect(await runCaller(projectOf({ "control.eff": SOURCE }), start + CALLER)).toEqual({
      status: 0,
      stdout: "a1a1b1a2b24[clause][closed]5[closed][exit]217",
      stderr: "",
    });
  });

  test("cannot write a clause for only one type", async () => {
    const caller = "let _ = Eff_modules.Control.Op.Either.answer { answer = (fun (a, b) -> a + b) }";
    await expect(runCaller(projectOf({ "control.eff": SOURCE }), caller)).rejects.toThrow("less general");
  });
});
