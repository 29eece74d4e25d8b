(* Evidence passing (Xie and Leijen, 2021): the clauses in force that need no continuation, so that
   performing is a lookup and a call. It is only a short cut. An operation that finds no entry is
   suspended, and the machine gives it the same meaning. *)
open Eff_node

let buckets = 8
let made = ref 0

(* Each call allocates, so two operations with one name are still told apart. *)
let[@inline never] operation name argument resumable =
  incr made;
  { name; argument; resumable; bucket = !made mod buckets }

let nobody : operation = { name = ""; argument = Unit; resumable = false; bucket = 0 }
let rec absent = { taken = nobody; answer = plain; others = absent }
let empty : evidence = Array.make buckets absent

(* Threads would share this, so it is written only after [enable]. *)
type state = { mutable current : evidence; mutable fuel : int; mutable enabled : bool }

let state = { current = empty; fuel = 0; enabled = false }
let enable () = state.enabled <- true
let[@inline] set evidence = if state.current != evidence then state.current <- evidence
let[@inline] bucket (evidence : evidence) operation = Array.unsafe_get evidence operation.bucket

let rec later entry operation =
  if entry.taken == operation || entry == absent then entry else later entry.others operation

let[@inline] find evidence operation =
  let entry = bucket evidence operation in
  if entry.taken == operation || entry == absent then entry else later entry.others operation

(* One operation in so many is suspended all the same, which moves a deep recursion to the heap. *)
let interval = 20_000

let perform_slowly operation argument =
  let entry = find state.current operation in
  if entry == absent then Perform (mark, operation, argument)
  else if state.fuel > 0 then (
    state.fuel <- state.fuel - 1;
    entry.answer argument)
  else (
    state.fuel <- interval;
    Perform (mark, operation, argument))

let[@inline] perform operation argument =
  let entry = bucket state.current operation and fuel = state.fuel in
  if entry.taken == operation && fuel > 0 then (
    state.fuel <- fuel - 1;
    entry.answer argument)
  else perform_slowly operation argument

let onward site operation =
  let entry = find site.before operation in
  if entry == absent then fun argument -> Beyond (mark, site, Perform (mark, operation, argument)) else entry.answer

(* A clause runs outside its handler, so those in between must not see what it raises. *)
let leave site error = raise_notrace (match error with Jump _ -> error | _ -> Jump (site, 1, error))

let run_tail site code argument =
  let inside = state.current in
  set site.before;
  match code argument with
  | result ->
    set inside;
    if waits result then Beyond (mark, site, result) else result
  | exception error ->
    set inside;
    leave site error

let rec without operation entry =
  if entry.taken == operation then entry.others else { entry with others = without operation entry.others }

(* [Array.copy] is a call into C. *)
let replace (old : evidence) index (entry : entry) : evidence =
  let[@inline] at index = Array.unsafe_get old index in
  match index with
  | 0 -> [| entry; at 1; at 2; at 3; at 4; at 5; at 6; at 7 |]
  | 1 -> [| at 0; entry; at 2; at 3; at 4; at 5; at 6; at 7 |]
  | 2 -> [| at 0; at 1; entry; at 3; at 4; at 5; at 6; at 7 |]
  | 3 -> [| at 0; at 1; at 2; entry; at 4; at 5; at 6; at 7 |]
  | 4 -> [| at 0; at 1; at 2; at 3; entry; at 5; at 6; at 7 |]
  | 5 -> [| at 0; at 1; at 2; at 3; at 4; entry; at 6; at 7 |]
  | 6 -> [| at 0; at 1; at 2; at 3; at 4; at 5; entry; at 7 |]
  | _ -> [| at 0; at 1; at 2; at 3; at 4; at 5; at 6; entry |]

let add evidence taken answer =
  let old = bucket evidence taken in
  let others = if find evidence taken == absent then old else without taken old in
  replace evidence taken.bucket { taken; answer; others }

let with_clause site evidence { operation; code } =
  match code with
  | Leaf code -> add evidence operation code
  | Answer code -> add evidence operation (fun argument -> try code argument with error -> leave site error)
  | Provider code ->
    add evidence operation (fun argument -> try code argument with Unhandled _ as error -> leave site error)
  | Forward code -> add evidence operation (code site)
  | Tail code -> add evidence operation (fun argument -> run_tail site code argument)
  | Never _ when operation.resumable ->
    add evidence operation (fun argument -> raise_notrace (Jump (site, 0, Unhandled (operation, argument))))
  | Never _ -> evidence
  | General _ | Discarding _ | Parking _ ->
    if find evidence operation == absent then evidence
    else replace evidence operation.bucket (without operation (bucket evidence operation))

(* From the last clause, since the first of two for one operation counts. *)
let rec with_clauses site = function
  | [] -> site.before
  | clause :: rest -> with_clause site (with_clauses site rest) clause

let[@inline] inside site handler =
  if not state.enabled || handler.hides > 0 then empty else with_clauses site handler.clauses
