(** Clean-up and the catching of OCaml's exceptions, for generated code. *)

(** Runs the first function each time that the second is left for good. *)
val protect : (unit -> unit Eff_monad.t) -> (unit -> 'a Eff_monad.t) -> 'a Eff_monad.t

val protect_direct : (unit -> unit) -> (unit -> 'a) -> 'a

(** Gives the second function the words for an exception that is not Eff's own, and a way to raise it again. *)
val attempt : (unit -> 'a Eff_monad.t) -> (string * (unit -> Eff_primitive.empty) -> 'a Eff_monad.t) -> 'a Eff_monad.t

val attempt_direct : (unit -> 'a) -> (string * (unit -> Eff_primitive.empty) -> 'a) -> 'a

(** [protect], without the types. *)
val around : (unit -> Eff_node.t) -> (unit -> Eff_node.t) -> Eff_node.t
