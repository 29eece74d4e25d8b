(* Prints one line for each check of the runtime. *)
open Eff.Syntax
module M = Eff_monad

let ask : (int, int) Eff.operation = M.operation "Ask" Int
let other : (int, int) Eff.operation = M.operation "Ask" Int
let stop : (string, Eff.empty) Eff.operation = M.abortive "Stop" String

let check name body =
  let outcome = try string_of_int (body ()) with error -> Option.get (Eff.message error) in
  print_endline (name ^ ": " ^ outcome)

let million = 1_000_000
let rec repeat count step value = if count = 0 then value else repeat (count - 1) step (step value)
let rec asks count = if count = 0 then Eff.return 0 else Eff.perform ask count >>= fun _ -> asks (count - 1)
let answering value body = Eff.run (Eff.handle [ Eff.answer ask (fun _ -> value) ] body)
let catching value body = M.handle body Eff.return [ M.never stop (fun _ -> value ()) ]
let aborts () = M.abort stop "here"

let () =
  check "binds nested to the left" (fun () ->
      answering 1 (fun () -> repeat million (fun m -> m >>= fun n -> Eff.return (n + 1)) (Eff.perform ask 0)));
  check "nested forwarding handlers" (fun () ->
      let wrap body () = M.Held.handle body Eff.return [ M.tail ask (fun n -> Eff.perform ask (n + 1)) ] in
      Eff.run (Eff.handle [ Eff.answer ask Fun.id ] (repeat million wrap (fun () -> Eff.perform ask 0))));
  check "a tail clause that goes on after performing" (fun () ->
      let twice n = Eff.perform ask n >>= fun a -> Eff.perform ask n >>= fun b -> Eff.return (a + b) in
      answering 5 (fun () -> M.handle (fun () -> Eff.perform ask 0) (fun n -> Eff.return (n + 1)) [ M.tail ask twice ]));
  check "state passing in a direct handler" (fun () ->
      M.handle_direct (fun () -> asks (10 * million)) (fun _ s -> s) [ M.general ask (fun _ k s -> k 0 (s + 1)) ] 0);
  check "resuming last in a monadic handler" (fun () ->
      Eff.run (Eff.handle [ Eff.clause ask (fun _ k -> k 0) ] (fun () -> asks (10 * million))));
  check "many resumptions through an inner handler" (fun () ->
      let both _ k = k 1 >>= fun a -> k 2 >>= fun b -> Eff.return (a + b) in
      let inner () = Eff.handle_with ~return:(fun n -> Eff.return (10 * n)) [] (fun () -> Eff.perform ask 0) in
      Eff.run (Eff.handle [ Eff.clause ask both ] inner));
  check "an abort after a resumption" (fun () ->
      answering 0 (fun () -> catching (fun () -> Eff.return 7) (fun () -> Eff.perform ask 0 >>= fun _ -> aborts ())));
  check "an abort from the handler's own clause" (fun () -> Eff.run (catching aborts aborts));
  check "an abort from a clause, past inner handlers" (fun () ->
      let inner () = catching (fun () -> Eff.return 1) (fun () -> Eff.perform ask 0) in
      Eff.run (catching (fun () -> Eff.return 2) (fun () -> Eff.handle [ Eff.answer ask (fun _ -> aborts ()) ] inner)));
  check "a caller's clause catches an abort" (fun () ->
      Eff.run (Eff.handle [ Eff.clause stop (fun text _ -> Eff.return (String.length text)) ] aborts));
  check "another operation of the same name" (fun () -> answering 0 (fun () -> Eff.perform other (-1)));
  check "runaway binds" (fun () ->
      let rec grow () = Eff.perform ask 0 >>= fun _ -> grow () >>= Eff.return in
      M.handle_direct grow Fun.id [ M.general ask (fun _ k -> k 0) ]);
  check "runaway handlers" (fun () ->
      let rec grow () = Eff.handle [] grow in
      Eff.run (grow ()))

type left = Start | After of left * int

let () =
  let rec left = Eff_shape.(Variant ([| Constructor (1, "Start", [||]) |], [| Constructor (0, "After", [| Declared (left, [||]); Int |]) |])) in
  let shape = Eff_shape.Declared (left, [||]) in
  let deep () = repeat million (fun rest -> After (rest, 0)) Start in
  check "equality of deep values" (fun () -> Bool.to_int (Eff_compare.equal (deep ()) (deep ())));
  check "order of deep values" (fun () -> Eff_compare.compare shape (deep ()) (After (deep (), 0)));
  check "printing a deep value" (fun () -> String.length (Eff_show.to_string shape (deep ())));
  check "one function twice" (fun () -> Bool.to_int (Eff_compare.equal [ succ ] [ succ ]));
  check "a difference before a function" (fun () -> Bool.to_int (Eff_compare.equal (1, succ) (2, Eff.return)))
