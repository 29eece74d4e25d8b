(* The types of what [Eff_machine] runs. An operation is monomorphic, or its clauses are polymorphic,
   so the operation that a clause was found by fixes the types of its argument and its answer. *)
open Eff_node

type 'a t = Eff_node.t
type ('a, 'b) operation = ('a, 'b) signature
type 'r clause = Eff_node.clause
type site = Eff_node.site
type dropping = (unit -> Eff_node.t) -> Eff_node.t

exception Unhandled = Unhandled

external cast : 'a -> 'b = "%identity"
external generalise : ('a, 'b) operation -> 'c = "%identity"
external lift : 'a -> 'a t = "%identity"
external value : 'a t -> 'a = "%identity"

let operation name argument = Eff_evidence.operation name argument true
let abortive name argument = Eff_evidence.operation name argument false
let name (operation : _ operation) = operation.name
let shape (operation : _ operation) = operation.argument
let resumable (operation : _ operation) = operation.resumable
let[@inline] waits computation = waits computation
let[@inline] return given = return given
let[@inline] bind computation next = bind computation (cast next)
let[@inline] later computation next = later computation (cast next)
let[@inline] perform operation argument = Eff_evidence.perform (erase operation) (Obj.repr argument)
let[@inline] onward site operation = cast (Eff_evidence.onward site (erase operation))
let[@inline] abort operation argument = raise_notrace (Unhandled (operation, argument))

let[@inline] abort_from site operation argument =
  raise_notrace (Jump (site, 1, Unhandled (operation, argument)))

let[@inline] carries error operation =
  match error with
  | Unhandled (carried, _) -> erase carried == erase operation
  | _ -> false

let[@inline] argument error operation =
  match error with
  | Unhandled (carried, argument) when erase carried == erase operation -> cast argument
  | _ -> raise error

let[@inline] leaf operation code = { operation = erase operation; code = Leaf (cast code) }
let[@inline] answer operation code = { operation = erase operation; code = Answer (cast code) }
let[@inline] provider operation code = { operation = erase operation; code = Provider (cast code) }
let[@inline] forwarding operation code = { operation = erase operation; code = Forward (cast code) }
let[@inline] tail operation code = { operation = erase operation; code = Tail (cast code) }
let[@inline] never operation code = { operation = erase operation; code = Never (cast code) }
let[@inline] general operation code = { operation = erase operation; code = General (cast code) }
let[@inline] discarding operation code = { operation = erase operation; code = Discarding (cast code) }
let[@inline] discarder dropping _ = cast dropping
let[@inline] handler finish clauses = { finish = cast finish; clauses; state = Stateless; hides = 0 }
let[@inline] handle body finish clauses = Eff_machine.handle body (handler finish clauses)
let[@inline] handle_direct body finish clauses = value (handle body finish clauses)

let handle_state body cell make =
  let rec around cell =
    let finish, clauses = make (cast cell) in
    { finish = cast finish; clauses; state = Cell (cell, around); hides = 0 }
  in
  Eff_machine.handle body (around (cast cell))

let guard computation finish clauses =
  let failed error hidden =
    match error with
    | Unhandled (operation, argument) when hidden = 0 -> (
      match Eff_machine.find (erase operation) clauses with
      | { code = Never code; _ } :: _ -> code (Obj.repr argument)
      | _ -> Raise (mark, error, 0))
    | _ -> Raise (mark, error, hidden)
  in
  Guard (mark, computation, { returned = cast finish; failed; role = Catching })

let catch body finish clauses =
  match body () with
  | result -> if waits result then guard result finish clauses else finish (value result)
  | exception (Unhandled (operation, argument) as error) -> (
    match Eff_machine.find (erase operation) clauses with
    | { code = Never code; _ } :: _ -> code (Obj.repr argument)
    | _ -> raise_notrace error)

let run body clauses = cast (Eff_machine.run body clauses)
let force computation = if waits computation then run (fun () -> computation) [] else value computation

module Held = struct
  (* An array that starts with a float is made flat, and could not hold a node. *)
  let return given =
    let given = lift given in
    if waits given || (Obj.is_block (Obj.repr given) && tag given = Obj.double_tag) then Return (mark, Obj.repr given)
    else given

  let perform (operation : _ operation) argument =
    if operation.resumable then Perform (mark, erase operation, Obj.repr argument)
    else Raise (mark, Unhandled (operation, argument), 0)

  let handle body finish clauses = Handle (mark, body, handler finish clauses)
  let delay body = Delay (mark, body)
end
