(** The top level, for generated code: the built-in operations' defaults, and how errors read. *)

module Op : sig
  val print : (string, unit) Eff_monad.operation
  val read : (unit, string) Eff_monad.operation
  val raise : (string, Eff_primitive.empty) Eff_monad.operation
  val randomInt : (int, int) Eff_monad.operation
  val randomFloat : (float, float) Eff_monad.operation
  val write : (string * string, unit) Eff_monad.operation
  val sleep : (int, unit) Eff_monad.operation
end

(** Runs the body under the defaults. *)
val start : (unit -> 'a Eff_monad.t) -> 'a

val run : 'a Eff_monad.t -> 'a

(** Reports, after a position, the body's value or its first operation. *)
val check : string -> Eff_shape.t -> (unit -> 'a Eff_monad.t) -> unit

(** What to tell the user, if the exception is one that Eff code raises. *)
val message : exn -> string option
