(* A task runs on the stack of the call that started it, under a handler that takes its
   continuation when it parks. *)
open Eff_node
module Timers = Map.Make (struct
  type t = Eff_clock.timer

  let compare = Eff_clock.compare
end)

type task = {
  cancellation : exn;
  mutable cancelled : bool;
  mutable parked : (Eff_clock.timer * captured) option;
}

type call = {
  mutable waiting : (unit -> t) list;
  started : task Queue.t;  (** Those that have not been cancelled, in order. *)
  mutable results : (int * value) list;
  mutable count : int;
  mutable live : int;
  mutable timers : task Timers.t;
}

let nothing = plain ()

let rec shield_in = function
  | Hole -> None
  | Around (inner, frames, _) -> ( match outermost None frames with None -> shield_in inner | found -> found)

and outermost found = function
  | Done -> found
  | Guarded (_, { role = Shielding shield; _ }, outer) -> outermost (Some shield) outer
  | Guarded (_, { role = Guarding { members; _ }; _ }, outer) when found == None ->
    outermost (List.find_map (fun { armed; held; _ } -> if armed then shield_in held else None) members) outer
  | Then (_, _, outer) | Guarded (_, _, outer) -> outermost found outer

(* A running clean-up is not cancelled. It is told to go on with the cancellation when it ends. *)
let is_shielded task captured =
  let shield = shield_in captured in
  Option.iter (fun waiting -> waiting := Some task.cancellation) shield;
  shield != None

(* Runs the task until it parks or ends. *)
let step call task body =
  let failed error hidden =
    call.live <- call.live - 1;
    if error == task.cancellation then nothing else rethrow error hidden
  in
  guarded body { returned = return; failed; role = Cleaning }

let start call body =
  let index = call.count and task = { cancellation = Unwind (ref ()); cancelled = false; parked = None } in
  call.count <- index + 1;
  call.live <- call.live + 1;
  Queue.add task call.started;
  let finish result =
    call.live <- call.live - 1;
    if not task.cancelled then call.results <- (index, result) :: call.results;
    nothing
  in
  let park timer captured =
    if task.cancelled && not (is_shielded task captured) then Eff_machine.enter captured (Raise (mark, task.cancellation, 0))
    else (
      task.parked <- Some (Obj.obj timer, captured);
      call.timers <- Timers.add (Obj.obj timer) task call.timers;
      nothing)
  in
  let clauses = [ { operation = Eff_machine.park; code = Parking park } ] in
  step call task (fun () -> Eff_machine.handle body { finish; clauses; state = Stateless; hides = 0 })

let wake call task computation =
  match task.parked with
  | None -> nothing
  | Some (timer, captured) ->
    task.parked <- None;
    call.timers <- Timers.remove timer call.timers;
    step call task (fun () -> Eff_machine.enter captured computation)

let wait call =
  let timer, task = Timers.min_binding call.timers in
  bind (Eff_clock.park timer) (fun _ -> wake call task nothing)

let cancel call task =
  task.cancelled <- true;
  match task.parked with
  | Some (_, captured) when not (is_shielded task captured) -> wake call task (Raise (mark, task.cancellation, 0))
  | _ -> nothing

let rec drain call =
  if call.live = 0 then nothing
  else
    let next = match Queue.take_opt call.started with Some task -> cancel call task | None -> wait call in
    bind next (fun _ -> drain call)

(* If a task fails while it is cancelled, the others are still closed first. *)
let rec close call () = if call.live = 0 then nothing else Eff_cleanup.around (close call) (fun () -> drain call)

let rec schedule call limit race =
  let again _ = schedule call limit race in
  match call.waiting with
  | _ when race && call.results != [] -> nothing
  | body :: rest when call.live < limit ->
    call.waiting <- rest;
    bind (start call body) again
  | _ -> if call.live = 0 then nothing else bind (wait call) again

let check limit race items =
  if race && items == [] then Eff_primitive.stop "Task.race: there are no tasks";
  if limit < 1 then Eff_primitive.stop "Task.map: the limit must be positive"

let tasks limit race body items =
  check limit race items;
  let waiting = Eff_monad.cast (List.rev (List.rev_map (fun item () -> body item) items)) in
  let call = { waiting; started = Queue.create (); results = []; count = 0; live = 0; timers = Timers.empty } in
  let returned _ = plain (List.rev_map snd (List.sort (fun (one, _) (other, _) -> other - one) call.results)) in
  let body () = Eff_cleanup.around (close call) (fun () -> schedule call limit race) in
  Eff_monad.cast (guarded body { returned; failed = rethrow; role = Scheduling })

let tasks_direct limit race body items =
  check limit race items;
  match items with
  | first :: _ when race -> [ body first ]
  | _ -> List.rev (List.rev_map body items)
