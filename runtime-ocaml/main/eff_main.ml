external deepen_stack : int -> string -> unit = "eff_deepen_stack"

(* Linux leaves 128 MiB free below the stack, whatever the limit was when the process began. *)
let stack_bytes = 120 * 1024 * 1024

let line_for error =
  let text =
    match (Eff_top.message error, error) with
    | Some text, _ | None, Sys_error text -> text
    | None, Out_of_memory -> "out of memory"
    | None, _ -> Printexc.to_string error
  in
  "error: " ^ text ^ "\n"

let start () =
  set_binary_mode_out stdout true;
  deepen_stack stack_bytes (line_for Stack_overflow);
  (* OCaml 5 keeps its stack on the heap, and goes by this limit instead. *)
  Gc.set { (Gc.get ()) with stack_limit = stack_bytes / (Sys.word_size / 8) };
  Printexc.set_uncaught_exception_handler (fun error _ ->
      prerr_string (line_for error);
      exit 1)
