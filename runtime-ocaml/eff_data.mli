(** For the library's generated code: the primitives of its arrays, text and numbers. The library has checked their
    arguments. *)

(** An array that is filled from index 1 up. Putting an item anywhere else copies it first. *)
type 'a draft

val draft_start : 'a -> int -> 'a draft
val draft_put : 'a draft -> int -> 'a -> 'a draft
val draft_finish : 'a draft -> 'a array

(** Only between types that are each other's subtypes, and so have one representation. *)
val draft_cast : 'a draft -> 'b draft

val text_unit : string -> int -> int

(** Between two offsets. *)
val text_slice : string -> int -> int -> string

(** Where the second string is next found in the first, or -1. Takes linear time. *)
val text_search : string -> string -> int -> int

(** The offset if a character starts there, and otherwise -1. *)
val text_index : string -> int -> int

val text_char : string -> int -> string
val text_code : string -> int
val text_of_code : int -> string
val read_int : string -> int list
val read_float : string -> float list
val shortest_float : float -> string
val multiply32 : int -> int -> int
