(** Eff's structural comparisons, for generated code. They go from left to right as far as the
    first difference, use no stack, and fail on reaching a function.

    The two sides have one Eff type but may have two OCaml types, since a function in one may be
    monadic where the other's is direct. *)

val equal : 'a -> 'b -> bool

(** Gives -1, 0 or 1. Constructors order as declared, and floats as in OCaml's [compare]. *)
val compare : Eff_shape.t -> 'a -> 'b -> int

(** The same, for a type whose variants all declare their constants first. *)
val layout : 'a -> 'b -> int

val strings : string -> string -> int

(** How a string compares with that of just this byte, which is not zero. *)

val is : char -> string -> bool
val below : char -> string -> bool
val up_to : char -> string -> bool
