(** The free monad and its handlers, for generated code. OCaml callers use {!Eff}. *)

type 'a t

type ('a, 'b) operation = private {
  name : string;
  argument : Eff_shape.t;
  resumable : bool;  (** False when the result is [empty]. *)
}

val operation : string -> Eff_shape.t -> ('a, 'b) operation
val abortive : string -> Eff_shape.t -> ('a, Eff_primitive.empty) operation

(** Gives a new operation its polymorphic type, which is an unboxed record with one field. *)
external generalise : ('a, 'b) operation -> 'c = "%identity"

val return : 'a -> 'a t
val bind : 'a t -> ('a -> 'b t) -> 'b t
val perform : ('a, 'b) operation -> 'a -> 'b t

(** {1 Operations as exceptions} *)

exception Unhandled : ('a, 'b) operation * 'a -> exn

(** Leaves for the nearest [Never] clause of the operation. *)
val abort : ('a, 'b) operation -> 'a -> 'c

val carries : exn -> ('a, 'b) operation -> bool

(** Raises the exception again unless it carries this operation. *)
val argument : exn -> ('a, 'b) operation -> 'a

(** {1 Handlers} *)

(** A clause of a handler whose result is ['r]. Each runs outside its handler. *)
type 'r clause =
  | Answer : ('a, 'b) operation * ('a -> 'b) -> 'r clause  (** Resumes with its result. *)
  | Tail : ('a, 'b) operation * ('a -> 'b t) -> 'r clause  (** The same, and may perform. *)
  | Never : ('a, 'b) operation * ('a -> 'r) -> 'r clause
  | General : ('a, 'b) operation * ('a -> ('b -> 'r) -> 'r) -> 'r clause

val handle : (unit -> 'a t) -> ('a -> 'b t) -> 'b t clause list -> 'b t

(** A handler whose clauses keep a state in a cell. Each run and each resumption has a copy of it. *)
val handle_state : (unit -> 'a t) -> 's ref -> ('s ref -> ('a -> 'b t) * 'b t clause list) -> 'b t

(** Runs the body now. An operation that has no clause leaves as [Unhandled]. *)
val handle_direct : (unit -> 'a t) -> ('a -> 'b) -> 'b clause list -> 'b

(** Runs a computation with no handler around it. *)
val force : 'a t -> 'a
