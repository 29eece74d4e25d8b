(** Tasks, for generated code. *)

(** Runs the bodies, at most so many at once. Gives all their results in order or, in a race, just the first. *)
val tasks : int -> bool -> (unit -> 'a Eff_monad.t) list -> 'a list Eff_monad.t

(** For bodies that cannot sleep. *)
val tasks_direct : int -> bool -> (unit -> 'a) list -> 'a list
