(** Calling compiled Eff from OCaml. The other modules of this library are for generated code. *)

(** A computation that may perform operations. Pass it on at once, to {!(>>=)}, to {!run} or as
    the result of a handler's body: the call that made it has run only as far as its first
    operation. *)
type 'a t = 'a Eff_monad.t

(** An operation from ['a] to ['b]. Each compiled module has its own in a submodule [Op]. *)
type ('a, 'b) operation = ('a, 'b) Eff_monad.operation

type empty = Eff_primitive.empty = |

(** The built-in operations. *)
module Op = Eff_top.Op

val return : 'a -> 'a t
val perform : ('a, 'b) operation -> 'a -> 'b t

(** Takes constant time, however it nests. *)
val ( >>= ) : 'a t -> ('a -> 'b t) -> 'b t

module Syntax : sig
  val ( >>= ) : 'a t -> ('a -> 'b t) -> 'b t
  val ( let* ) : 'a t -> ('a -> 'b t) -> 'b t
end

(** Runs a computation, with the built-in operations' defaults.
    @raise Unhandled at any other operation. *)
val run : 'a t -> 'a

(** Promises that only one thread, in one domain, will ever run Eff code, and that each Eff function
    is called inside the handlers that are meant for it. An operation whose clause resumes last is
    then a plain call. Executables that [effc] builds do this themselves. *)
val single_threaded : unit -> unit

(** {1 Handlers} *)

(** A clause of a handler whose result is ['r]. It runs outside that handler. *)
type 'r clause

(** Resumes at once, with the function's result. *)
val answer : ('a, 'b) operation -> ('a -> 'b) -> 'r clause

(** Gets the continuation, which it may drop, store or call many times. *)
val clause : ('a, 'b) operation -> ('a -> ('b -> 'r t) -> 'r t) -> 'r clause

(** A deep handler. Operations without a clause go on to the next one. *)
val handle : 'a clause list -> (unit -> 'a t) -> 'a t

(** The same, with a clause for the body's value. *)
val handle_with : return:('a -> 'r t) -> 'r clause list -> (unit -> 'a t) -> 'r t

(** {1 Errors} *)

(** An operation that no handler took, with its argument. *)
exception Unhandled : ('a, 'b) operation * 'a -> exn

(** Any other error that stops an Eff program, such as a match with no case for its value. *)
exception Error of string

(** The operation's name in the Eff source. *)
val name : ('a, 'b) operation -> string

(** The words that [effc run] has for an exception, if it is one that Eff code raises. *)
val message : exn -> string option
