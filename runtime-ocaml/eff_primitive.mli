(** For generated code: the primitives that differ from OCaml's, and errors that stop a program. *)

type empty = |

exception Error of string

val stop : string -> 'a

(** Takes the position of the match. *)
val no_case : string -> 'a

val absurd : empty -> 'a
val power : int -> int -> int
val int_of_float : float -> int
val sub : string -> int -> int -> string
val concat : string -> string -> string
val string_of_int : int -> string

(** Writes a line of the transcript. *)
val echo : string -> unit

(** Calls a part of a very long function, which ocamlopt then compiles on its own. *)
val apart : (unit -> 'a) -> 'a

(** Packing a module at this type has it linked, and so evaluated, even if nothing else names it. *)
module type Used = sig end
