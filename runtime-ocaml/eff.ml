type 'a t = 'a Eff_monad.t
type ('a, 'b) operation = ('a, 'b) Eff_monad.operation
type empty = Eff_primitive.empty = |
type 'r clause = 'r t Eff_monad.clause

exception Unhandled = Eff_monad.Unhandled
exception Error = Eff_primitive.Error

module Op = Eff_top.Op

let return = Eff_monad.Held.return
let perform = Eff_monad.Held.perform
let ( >>= ) = Eff_monad.bind

module Syntax = struct
  let ( >>= ) = Eff_monad.bind
  let ( let* ) = Eff_monad.bind
end

let run = Eff_top.run
let name = Eff_monad.name
let single_threaded = Eff_evidence.enable
let message = Eff_top.message

(* Compiled code raises an operation that returns [empty], and only a [never] clause catches it.
   Having no value of that type, the clause cannot resume. *)
let cannot_resume _ = invalid_arg "Eff: this operation cannot be resumed"

let clause operation code : _ clause =
  if Eff_monad.resumable operation then
    Eff_monad.general operation (fun argument resume ->
        code argument (fun answer -> Eff_monad.Held.delay (fun () -> resume answer)))
  else Eff_monad.never operation (fun argument -> code argument cannot_resume)

let answer operation code : _ clause =
  if Eff_monad.resumable operation then Eff_monad.provider operation code
  else Eff_monad.never operation (fun argument -> cannot_resume (code argument))

let handle_with ~return clauses body = Eff_monad.Held.handle body return clauses
let handle clauses body = handle_with ~return clauses body

let () =
  Printexc.register_printer (function
    | (Unhandled _ | Error _) as error -> Option.map (( ^ ) "Eff: ") (message error)
    | _ -> None)
