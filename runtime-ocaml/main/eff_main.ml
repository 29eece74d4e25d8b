external deepen_stack : int -> string -> unit = "eff_deepen_stack"

(* Linux leaves 128 MiB free below the stack, whatever the limit was when the process began. *)
let stack_bytes = 120 * 1024 * 1024

(* Each minor collection scans the whole stack, which would make deep recursion quadratic. A large
   minor heap slows other programs down, so it grows only with the stack. *)
let rec after_minor_collection () =
  let settings = Gc.get () in
  let stack_words =
    match (Gc.quick_stat ()).stack_size with
    (* OCaml 5 does not say, and a frame has about four words. *)
    | 0 -> 4 * Printexc.raw_backtrace_length (Printexc.get_callstack (2 * settings.minor_heap_size))
    | words -> words
  in
  if stack_words > 4 * settings.minor_heap_size then Gc.set { settings with minor_heap_size = stack_words };
  Gc.finalise_last after_minor_collection (ref ())

let line_for error =
  let text =
    match (Eff_top.message error, error) with
    | Some text, _ | None, Sys_error text -> text
    | None, Out_of_memory -> "out of memory"
    | None, _ -> Printexc.to_string error
  in
  "error: " ^ text ^ "\n"

let start () =
  Eff.single_threaded ();
  set_binary_mode_out stdout true;
  deepen_stack stack_bytes (line_for Stack_overflow);
  (* OCaml 5 keeps its stack on the heap, and goes by this limit instead. *)
  Gc.set { (Gc.get ()) with stack_limit = stack_bytes / (Sys.word_size / 8) };
  after_minor_collection ();
  Printexc.set_uncaught_exception_handler (fun error _ ->
      prerr_string (line_for error);
      exit 1)
