open Eff_node

(* A clean-up that has to wait is shielded from its task's cancellation, and [next] is told of it. *)
let clean cleanup next =
  let result = cleanup () in
  if not (waits result) then next None
  else
    let cancelled = ref None in
    Guard (mark, result, { returned = (fun _ -> next !cancelled); failed = rethrow; role = Shielding cancelled })

let around cleanup body =
  let returned result = clean cleanup (function None -> return result | Some cancellation -> raise cancellation) in
  let failed error hidden = clean cleanup (fun _ -> rethrow error hidden) in
  guarded body { returned; failed; role = Cleaning }

let protect cleanup body = Eff_monad.cast (around (Eff_monad.cast cleanup) (Eff_monad.cast body))

let protect_direct cleanup body =
  match body () with
  | result ->
    cleanup ();
    result
  | exception error ->
    cleanup ();
    raise error

let is_foreign = function
  | Unhandled _ | Jump _ | Unwind _ | Eff_primitive.Error _ | Stack_overflow | Out_of_memory -> false
  | _ -> true

let describe error =
  ((match error with Failure text -> text | _ -> Printexc.to_string error), fun () -> raise error)

let attempt body failed =
  let failed error hidden =
    if hidden = 0 && is_foreign error then Eff_monad.cast (failed (describe error)) else rethrow error hidden
  in
  Eff_monad.cast (guarded (Eff_monad.cast body) { returned = return; failed; role = Catching })

let attempt_direct body failed = try body () with error when is_foreign error -> failed (describe error)
