(** Prepares the process of an executable: gives it a deep stack, and has any error that stops it
    reported in one line, with the exit status 1. Call it before evaluating compiled modules. *)
val start : unit -> unit
