(* A clause whose continuation holds clean-ups runs under a guardian, which runs them if the clause
   is left by an exception before it has resumed or discarded that continuation. *)
open Eff_node

let rec drop_all members error hidden =
  match members with
  | [] -> rethrow error hidden
  | { armed = false; _ } :: outer -> drop_all outer error hidden
  | member :: outer ->
    guarded (fun () -> member.drop (fun () -> rethrow error hidden)) (guard { members = outer; count = 0; prune_at = 0 })

and guard guardians = { returned = return; failed = drop_all guardians.members; role = Guarding guardians }

(* Guardians with nothing between them share a frame, and disarmed ones are swept out as it doubles. *)
let merge inner outer =
  let members = List.rev_append (List.rev inner.members) outer.members and count = inner.count + outer.count in
  if count < outer.prune_at then { members; count; prune_at = outer.prune_at }
  else
    let members = List.filter (fun member -> member.armed) members in
    let count = List.length members in
    { members; count; prune_at = 8 + (2 * count) }

(* Where a clause returns to, if all that it has done since are tail calls. *)
let[@inline never] call (clause : unit -> t) = Sys.opaque_identity (clause ())

let[@inline] caller () =
  match Printexc.raw_backtrace_entries (Printexc.get_callstack 2) with
  | [| _; entry |] -> (entry :> int)
  | _ -> 0

let[@inline never] probe () = plain (Sys.opaque_identity (caller ()))
let under_guardian : int = value (call probe)

let rec watch guardians clause =
  match call clause with
  | result when not (waits result) -> result
  | Guard (_, Delay (_, next), { role = Guarding inner; _ }) -> watch (merge inner guardians) next
  | result -> Guard (mark, result, guard guardians)
  | exception error -> interrupted (guard guardians) error

(* A clause that ends by resuming comes here again for the next operation, and tail calls must take
   no stack. Only the return address tells that there is no frame since the last guardian. If so,
   that one takes the work over. *)
let[@inline never] run member clause =
  let guardians = { members = [ member ]; count = 1; prune_at = 8 } in
  if under_guardian <> 0 && caller () = under_guardian then Guard (mark, Delay (mark, clause), guard guardians)
  else watch guardians clause
