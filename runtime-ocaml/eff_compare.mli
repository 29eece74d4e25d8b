(** Eff's structural comparisons, for generated code. They go from left to right as far as the
    first difference, use no stack, and fail on reaching a function.

    The two sides have one Eff type but may have two OCaml types, since a function in one may be
    monadic where the other's is direct. *)

val equal : 'a -> 'b -> bool

(** Negative, zero or positive. Constructors order as declared, and floats as in OCaml's [compare]. *)
val compare : Eff_shape.t -> 'a -> 'b -> int
