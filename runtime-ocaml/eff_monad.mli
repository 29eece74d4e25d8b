(** The monad and its handlers, for generated code. OCaml callers use {!Eff}. *)

(** At run time, the plain value unless the computation was suspended. *)
type 'a t

type ('a, 'b) operation

val operation : string -> Eff_shape.t -> ('a, 'b) operation
val abortive : string -> Eff_shape.t -> ('a, Eff_primitive.empty) operation

(** Gives a new operation its polymorphic type, which is an unboxed record with one field. *)
external generalise : ('a, 'b) operation -> 'c = "%identity"

val name : ('a, 'b) operation -> string
val shape : ('a, 'b) operation -> Eff_shape.t

(** False when the result is [empty]. *)
val resumable : ('a, 'b) operation -> bool

val return : 'a -> 'a t
val bind : 'a t -> ('a -> 'b t) -> 'b t
val perform : ('a, 'b) operation -> 'a -> 'b t

(** {1 Coercions that do nothing} *)

(** Whether the computation was suspended. *)
val waits : 'a t -> bool

(** [bind], for a computation that waits. *)
val later : 'a t -> ('a -> 'b t) -> 'b t

(** Of a computation that does not wait. *)
external value : 'a t -> 'a = "%identity"

(** [return], without the check for a caller's computation that is passed around as a value. *)
external lift : 'a -> 'a t = "%identity"

(** Always annotated, with two types that differ only in which of their functions are monadic. *)
external cast : 'a -> 'b = "%identity"

(** {1 Operations as exceptions} *)

exception Unhandled : ('a, 'b) operation * 'a -> exn

(** Leaves for the nearest [never] clause of the operation. *)
val abort : ('a, 'b) operation -> 'a -> 'c

val carries : exn -> ('a, 'b) operation -> bool

(** Raises the exception again unless it carries this operation. *)
val argument : exn -> ('a, 'b) operation -> 'a

(** {1 Clauses} *)

(** A clause of a handler whose result is ['r]. Each runs outside its handler. *)
type 'r clause

(** Resumes with its result. *)
val answer : ('a, 'b) operation -> ('a -> 'b) -> 'r clause

(** The same, and neither aborts nor calls anything. *)
val leaf : ('a, 'b) operation -> ('a -> 'b) -> 'r clause

(** The same as [answer], but its own exceptions are raised where the operation was performed. *)
val provider : ('a, 'b) operation -> ('a -> 'b) -> 'r clause

(** Resumes with its result, and may perform. *)
val tail : ('a, 'b) operation -> ('a -> 'b t) -> 'r clause

type site

(** The same, but calls nothing, and leaves only by [abort_from] or by a last call of what [onward] gave. *)
val forwarding : ('a, 'b) operation -> (site -> 'a -> 'b t) -> 'r clause

val onward : site -> ('a, 'b) operation -> 'a -> 'b t
val abort_from : site -> ('a, 'b) operation -> 'a -> 'c
val never : ('a, 'b) operation -> ('a -> 'r) -> 'r clause
val general : ('a, 'b) operation -> ('a -> ('b -> 'r) -> 'r) -> 'r clause

type dropping

val discarding : ('a, 'b) operation -> (dropping -> 'a -> ('b -> 'r) -> 'r) -> 'r clause

(** Given the clause's continuation: a function that runs its clean-ups, and then gives its own argument's result. *)
val discarder : dropping -> ('b -> 'r) -> (unit -> 'r) -> 'r

(** {1 Handlers} Each runs its body at once. *)

val handle : (unit -> 'a t) -> ('a -> 'b t) -> 'b t clause list -> 'b t

(** A handler whose clauses keep a state in a cell. Each resumption that holds it has a copy. *)
val handle_state : (unit -> 'a t) -> 's ref -> ('s ref -> ('a -> 'b t) * 'b t clause list) -> 'b t

(** For a body whose operations all have clauses here, or return [empty]. *)
val handle_direct : (unit -> 'a t) -> ('a -> 'b) -> 'b clause list -> 'b

(** For clauses whose operations all return [empty]. *)
val catch : (unit -> 'a t) -> ('a -> 'b t) -> 'b t clause list -> 'b t

(** What becomes of [catch], or of a [try], when its body waits. *)
val guard : 'a t -> ('a -> 'b t) -> 'b t clause list -> 'b t

(** Runs the body with no other handler around it. An operation that has no clause leaves as [Unhandled]. *)
val run : (unit -> 'a t) -> 'a clause list -> 'a

val force : 'a t -> 'a

(** Computations that do nothing until they are run, for callers to keep. *)
module Held : sig
  val return : 'a -> 'a t
  val perform : ('a, 'b) operation -> 'a -> 'b t
  val handle : (unit -> 'a t) -> ('a -> 'b t) -> 'b t clause list -> 'b t
  val delay : (unit -> 'a t) -> 'a t
end
