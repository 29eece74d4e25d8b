(* Runs one variant: VARIANT answer OUT INPUT, or VARIANT time OUT INPUT SECONDS. *)

let write path text =
  let channel = open_out_bin path in
  output_string channel text;
  close_out channel

let json x = if Float.is_finite x then Printf.sprintf "%.17g" x else "null"

(* Counted over one call. Bechamel's own count includes what reading it allocates, while [Gc.minor_words] gives an
   unboxed float. *)
let minor_words call =
  let before = Gc.minor_words () in
  call ();
  Gc.minor_words () -. before

let time run input seconds =
  (* Compaction would land on a few samples and spoil the fit. *)
  Gc.set { (Gc.get ()) with Gc.max_overhead = 1_000_000 };
  let call () = run (Sys.opaque_identity input) in
  let nanoseconds, r2 = Engine.measure ~seconds call in
  let minor_words = minor_words call in
  Printf.sprintf {|{"nanoseconds": %s, "minorWords": %s, "r2": %s}|} (json nanoseconds) (json minor_words) (json r2)

let main () =
  let run, answer = Variants.find Sys.argv.(1) in
  let input = int_of_string Sys.argv.(4) in
  write Sys.argv.(3)
    (if Sys.argv.(2) = "answer" then answer input else time run input (float_of_string Sys.argv.(5)))
