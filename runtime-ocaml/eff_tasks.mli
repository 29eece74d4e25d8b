(** Tasks, for generated code. *)

(** Runs the body for each item, at most so many at once. Gives all their results in order or, in a race, just the first. *)
val tasks : int -> bool -> ('b -> 'a Eff_monad.t) -> 'b list -> 'a list Eff_monad.t

(** For a body that cannot sleep. *)
val tasks_direct : int -> bool -> ('b -> 'a) -> 'b list -> 'a list
