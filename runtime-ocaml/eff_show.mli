(** [to_string], for generated code: what OCaml's toplevel prints, on one line and in full. *)

val to_string : Eff_shape.t -> 'a -> string

(** A name applied to a value, bracketed as a constructor's argument is. *)
val application : string -> Eff_shape.t -> 'a -> string

(** OCaml's, except that [nan] never has a sign. *)
val string_of_float : float -> string
