(* Runs one variant: VARIANT answer OUT INPUT, or VARIANT time OUT INPUT SECONDS. *)

let write path text =
  let channel = open_out_bin path in
  output_string channel text;
  close_out channel

let json x = if Float.is_finite x then Printf.sprintf "%.17g" x else "null"

let time run input seconds =
  (* Compaction would land on a few samples and spoil the fit. *)
  Gc.set { (Gc.get ()) with Gc.max_overhead = 1_000_000 };
  let nanoseconds, minor_words, r2 = Engine.measure ~seconds (fun () -> run (Sys.opaque_identity input)) in
  Printf.sprintf {|{"nanoseconds": %s, "minorWords": %s, "r2": %s}|} (json nanoseconds) (json minor_words) (json r2)

let main () =
  let run, answer = Variants.find Sys.argv.(1) in
  let input = int_of_string Sys.argv.(4) in
  write Sys.argv.(3)
    (if Sys.argv.(2) = "answer" then answer input else time run input (float_of_string Sys.argv.(5)))
