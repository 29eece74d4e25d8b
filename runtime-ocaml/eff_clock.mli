(** The timers of sleeping tasks. *)

type timer

(** The one that fires first is the least. *)
val compare : timer -> timer -> int

(** Suspends the nearest task until the timer fires. With no task around, the thread sleeps. *)
val park : timer -> Eff_node.t

(** The top level's clauses, for the given operation of sleeping and for [park]. *)
val defaults : (int, unit) Eff_monad.operation -> 'r Eff_monad.clause list
