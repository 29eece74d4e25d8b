(* Runs what was suspended, over an immutable stack on the heap, which continuations share.

   A handler calls its body on the native stack, and starts a loop only if it gets a node back. A
   request that none of the loop's handlers takes leaves it as a node, with all that it has passed,
   and the loop that takes it adds those to its own stack. A node thus never passes code that is
   known to perform nothing. *)
open Eff_node
module Evidence = Eff_evidence

(* The handlers of one loop, innermost first. *)
type stack =
  | Base
  | Under of segment

and segment = {
  handler : handler;
  site : site;
  inside : evidence;
  outside : frames;
  outer : stack;
  tally : int;  (** Of the handler and all that is outside it. *)
}

(* A tally counts frames and handlers. Its low bits tell what is among them. *)
let catches = 1
let cleans = 2
let schedules = 4
let has_state = 8
let bits = 15
let one = 16

(* Runaway recursion must end on the heap's stack as it does on the native one. *)
let deepest = 5_000_000 * one
let[@inline] deeper tally = if tally >= deepest then raise Stack_overflow else tally + one

let[@inline] tally = function
  | Done -> 0
  | Then (tally, _, _) | Guarded (tally, _, _) -> tally

let[@inline] push next frames = Then (deeper (tally frames), next, frames)

let push_guard guard frames =
  match (guard.role, frames) with
  | Guarding inner, Guarded (tally, { role = Guarding outer; _ }, frames) ->
    Guarded (tally, Eff_guardian.guard (Eff_guardian.merge inner outer), frames)
  | Catching, _ -> Guarded (deeper (tally frames) lor catches, guard, frames)
  | (Cleaning | Shielding _ | Guarding _), _ -> Guarded (deeper (tally frames) lor catches lor cleans, guard, frames)
  | Scheduling, _ -> Guarded (deeper (tally frames) lor catches lor cleans lor schedules, guard, frames)

let[@inline] own_tally handler = if handler.state == Stateless then 0 else has_state

let[@inline] bottom handler site inside =
  { handler; site; inside; outside = Done; outer = Base; tally = own_tally handler }

(* A continuation keeps each handler's state as it was, and each resumption starts from a copy. *)
let[@inline] freeze handler =
  match handler.state with
  | Stateless -> handler
  | Cell (cell, around) -> { handler with state = Cell (ref !cell, around) }

let[@inline] renew handler =
  match handler.state with
  | Stateless -> handler
  | Cell (cell, around) -> around (ref !cell)

let stacked handler site inside outside outer =
  let below = tally outside in
  let tally = deeper ((below land lnot bits) + outer.tally) lor (below land bits) lor own_tally handler in
  { handler; site; inside; outside; outer = Under outer; tally }

let install handler outside outer =
  let handler = renew handler and site = { before = outer.inside } in
  stacked handler site (Evidence.inside site handler) outside outer

(* Everything up to and including [last]. *)
let rec capture inner frames top last =
  let captured = Around (inner, frames, freeze top.handler) in
  match top.outer with
  | Under outer when top != last -> capture captured top.outside outer last
  | _ -> captured

let rec holdings found = function
  | Hole -> found
  | Around (inner, frames, _) -> holdings (found lor tally frames) inner

(* The clauses from the operation's own onwards; an option would allocate. *)
let rec find operation = function
  | clause :: rest when clause.operation != operation -> find operation rest
  | clauses -> clauses

(* Suspends the nearest task, even from a clause to which that is hidden. *)
let park : operation = { Evidence.nobody with name = "Park"; resumable = true }

let[@inline] still_hidden hidden handler = if handler.hides >= hidden then handler.hides else hidden - 1

let thrown error hidden =
  match error with
  | Jump (site, through, error) -> Jumping (mark, site, through, error)
  | _ -> Raise (mark, error, hidden)

let rec holds site segment =
  segment.site == site || match segment.outer with Under outer -> holds site outer | Base -> false

let rec last segment = match segment.outer with Under outer -> last outer | Base -> segment

(* Every call among these is a tail call. The evidence is that of [top], but for [resume]. *)
let rec eval computation frames top =
  if waits computation then step computation frames top else give (value computation) frames top

and step computation frames top =
  match computation with
  | Bind (_, Perform (_, operation, argument), next) -> ask operation argument next frames top top.handler.clauses
  | Bind (_, first, next) -> step first (push next frames) top
  | Perform (_, operation, argument) -> search operation argument 0 0 Hole frames top top
  | Return (_, given) -> give given frames top
  | Guard (_, first, guard) -> step first (push_guard guard frames) top
  | Delay (_, body) -> call (Obj.magic body) (Obj.repr ()) frames top
  | Handle (_, body, handler) -> resume Hole (Delay (mark, body)) Done (install handler frames top)
  | Raise (_, error, hidden) -> unwind error hidden frames top
  | Masked (_, hides, inside, body) ->
    let mask = { finish = return; clauses = []; state = Stateless; hides } in
    resume Hole body Done (stacked mask { before = top.inside } inside frames top)
  | Beyond (_, site, _) | Jumping (_, site, _, _) -> seek site computation 0 Hole frames top top
  | Passing (_, request, hidden, passed, inner) -> (
    match request with
    | Perform (_, operation, argument) -> search operation argument hidden passed inner frames top top
    | Beyond (_, site, _) | Jumping (_, site, _, _) -> seek site request passed inner frames top top
    | _ -> invalid_arg "Eff_machine.eval")

and call code given frames top =
  match code given with
  | computation -> if waits computation then step computation frames top else give (value computation) frames top
  | exception error -> caught error frames top

and give given frames top =
  match frames with
  | Then (_, next, frames) -> call next given frames top
  | Guarded (_, guard, frames) -> call guard.returned given frames top
  | Done -> leave top.handler.finish given top

(* Code outside the last handler needs no loop, so a clause that ends by resuming takes no stack. *)
and leave code given segment =
  Evidence.set segment.site.before;
  match segment.outer with
  | Base -> code given
  | Under outer -> call code given segment.outside outer

and resume captured computation frames top =
  match captured with
  | Around (inner, inside, handler) -> resume inner computation inside (install handler frames top)
  | Hole ->
    Evidence.set top.inside;
    eval computation frames top

and caught error frames top =
  match error with
  | Jump (site, _, _) when (tally frames lor top.tally) land cleans = 0 && not (holds site top) ->
    Evidence.set (last top).site.before;
    raise_notrace error
  | Jump (site, 0, error) when site == top.site -> unwind error 0 frames top
  | Jump _ -> eval (thrown error 0) frames top
  | _ -> unwind error 0 frames top

and unwind error hidden frames top =
  match frames with
  | Guarded (_, guard, frames) ->
    Evidence.set top.inside;
    call (fun _ -> guard.failed error hidden) (Obj.repr ()) frames top
  | Then (tally, _, frames) when tally land catches <> 0 -> unwind error hidden frames top
  | Then _ | Done -> (
    match error with
    | Unhandled (operation, argument) when hidden = 0 -> (
      match find (erase operation) top.handler.clauses with
      | { code = Never code; _ } :: _ -> leave code (Obj.repr argument) top
      | _ -> unwind_past error hidden top)
    | _ -> unwind_past error hidden top)

and unwind_past error hidden { handler; site; outside; outer; _ } =
  let hidden = if handler.hides = root then 0 else still_hidden hidden handler in
  match outer with
  | Under outer -> unwind error hidden outside outer
  | Base ->
    Evidence.set site.before;
    rethrow error hidden

and pass request hidden passed inner frames top here =
  Evidence.set here.site.before;
  Passing (mark, request, hidden, passed + 1, capture inner frames top here)

(* The request was made inside [inner], [frames] and [top], and has come as far as [here]. *)
and seek site request passed inner frames top here =
  match (request, here.outer) with
  | Beyond (_, _, body), _ when here.site == site ->
    resume inner (Masked (mark, passed + 1, site.before, body)) frames top
  | Jumping (_, _, through, error), _ when here.site == site ->
    resume inner (Raise (mark, error, passed + through)) frames top
  | _, Under outer -> seek site request (passed + 1) inner frames top outer
  | _, Base when here.handler.hides = root ->
    resume inner (Raise (mark, Invalid_argument "Eff: a computation has outlived its handler", 0)) frames top
  | _, Base -> pass request 0 passed inner frames top here

(* A short cut through [search] for generators and threads: the loop has one handler, which takes the continuation. *)
and ask operation argument next frames top = function
  | clause :: rest when clause.operation != operation -> ask operation argument next frames top rest
  | { code = General code; _ } :: _ when top.outer == Base && tally frames land cleans = 0 && top.tally = 0 ->
    Evidence.set top.site.before;
    code argument (fun given ->
        if Evidence.state.current == top.site.before then (
          Evidence.set top.inside;
          call next given frames top)
        else enter (Around (Hole, push next frames, top.handler)) (return given))
  | _ -> search operation argument 0 0 Hole (push next frames) top top

and search_past operation argument hidden passed inner frames top here =
  let hidden = still_hidden hidden here.handler in
  match here.outer with
  | Under outer -> search operation argument hidden (passed + 1) inner frames top outer
  | Base when here.handler.hides = root ->
    resume inner (Raise (mark, Unhandled (operation, argument), passed + 1)) frames top
  | Base -> pass (Perform (mark, operation, argument)) hidden passed inner frames top here

and search operation argument hidden passed inner frames top here =
  match if hidden > 0 && operation != park then [] else find operation here.handler.clauses with
  | [] -> search_past operation argument hidden passed inner frames top here
  | { code; _ } :: _ -> (
    match code with
    | General code when inner == Hole && here.outer == Base && (tally frames lor top.tally) land (cleans lor has_state) = 0 ->
      let before = here.site.before in
      Evidence.set before;
      code argument (fun given ->
          (* The whole stack of this loop serves again as it is, wherever the evidence is the same. *)
          if Evidence.state.current == before then (
            Evidence.set top.inside;
            give given frames top)
          else enter (capture Hole frames top here) (return given))
    | General code
      when inner == Hole && here.outer == Base && (tally frames lor top.tally) land cleans = 0 && Evidence.state.enabled ->
      let captured = capture Hole frames top here and unused = ref true in
      Evidence.set here.site.before;
      code argument (fun given ->
          (* With states in it, the stack serves only once. *)
          if !unused && Evidence.state.current == here.site.before then (
            unused := false;
            Evidence.set top.inside;
            give given frames top)
          else enter captured (return given))
    | General code -> continue (fun resume _ -> code argument resume) (capture inner frames top here) here
    | Discarding code -> continue (fun resume drop -> code drop argument resume) (capture inner frames top here) here
    | Parking code ->
      let captured = capture inner frames top here in
      leave (fun argument -> code argument captured) argument here
    | Never _ -> resume inner (Raise (mark, Unhandled (operation, argument), passed)) frames top
    | Leaf code | Answer code ->
      resume inner (try return (code argument) with error -> thrown error (passed + 1)) frames top
    | Provider code ->
      let answer =
        try return (code argument) with
        | Unhandled _ as error -> thrown error (passed + 1)
        | error -> thrown error 0
      in
      resume inner answer frames top
    | Forward code -> (
      match code here.site argument with
      | result when not (waits result) -> resume inner result frames top
      | Beyond (_, site, Perform (_, operation, argument)) when site == here.site ->
        search_past operation argument 0 passed inner frames top here
      | result -> resume inner result frames top
      | exception error -> resume inner (thrown error (passed + 1)) frames top)
    | Tail code -> (
      Evidence.set here.site.before;
      match code argument with
      | result when not (waits result) -> resume inner result frames top
      | Perform (_, operation, argument) -> search_past operation argument 0 passed inner frames top here
      | result -> resume inner (Masked (mark, passed + 1, here.site.before, result)) frames top
      | exception error -> resume inner (thrown error (passed + 1)) frames top))

(* Runs a clause, which is given a way to resume its continuation and a way to discard it. *)
and continue clause captured here =
  let holds = holdings 0 captured in
  let run _ =
    if holds land cleans = 0 then clause (fun given -> enter captured (return given)) (fun rest -> rest ())
    else
      (* A clause may itself be resumed twice, and then its guardian drops the continuation twice. *)
      let rec member = { armed = true; held = captured; drop }
      and drop rest =
        if holds land schedules <> 0 then disarm ();
        discard captured rest
      and disarm () =
        if (not member.armed) && holds land schedules <> 0 then
          Eff_primitive.stop "a continuation that holds running tasks was resumed twice";
        member.armed <- false
      in
      let resume given = disarm (); enter captured (return given) in
      Eff_guardian.run member (fun () -> clause resume (fun rest -> disarm (); discard captured rest))
  in
  leave run (Obj.repr ()) here

(* Starts a loop with a continuation, and runs the computation where that was captured. *)
and enter captured computation =
  match captured with
  | Hole -> computation
  | Around (inner, frames, handler) ->
    let handler = renew handler and site = { before = Evidence.state.current } in
    resume inner computation frames (bottom handler site (Evidence.inside site handler))

(* The unwinding ends at the continuation's own handler, since that may capture a clean-up and resume it elsewhere. *)
and discard captured rest =
  match captured with
  | Hole -> rest ()
  | Around (inner, frames, handler) ->
    let operation = Evidence.operation "" Unit false in
    let clauses = { operation; code = Never (fun _ -> rest ()) } :: handler.clauses in
    enter (Around (inner, frames, { handler with clauses })) (Raise (mark, Unhandled (operation, Obj.repr ()), 0))

let handle body handler =
  let site = { before = Evidence.state.current } in
  let inside = Evidence.inside site handler in
  Evidence.set inside;
  match body () with
  | result when waits result -> eval result Done (bottom handler site inside)
  | result ->
    Evidence.set site.before;
    handler.finish (value result)
  | exception error -> caught error Done (bottom handler site inside)

(* Nothing outside is seen, and an operation that has no clause leaves as [Unhandled]. *)
let run body clauses : value =
  let before = Evidence.state.current in
  Evidence.set Evidence.empty;
  match handle body { finish = plain; clauses; state = Stateless; hides = root } with
  | result ->
    Evidence.set before;
    value result
  | exception error ->
    Evidence.set before;
    raise error
