external deepen_stack : int -> string -> unit = "eff_deepen_stack"

(* Linux leaves 128 MiB free below the stack, whatever the limit was when the process began. *)
let stack_bytes = 120 * 1024 * 1024

(* OCaml 4 scans the whole stack at each minor collection, so deep recursion wants few of them. *)
let minor_words = 1024 * 1024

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
  let settings = Gc.get () in
  Gc.set
    {
      settings with
      (* OCaml 5 keeps its stack on the heap, and goes by this limit instead. *)
      stack_limit = stack_bytes / (Sys.word_size / 8);
      minor_heap_size = max settings.minor_heap_size minor_words;
    };
  Printexc.set_uncaught_exception_handler (fun error _ ->
      prerr_string (line_for error);
      exit 1)
