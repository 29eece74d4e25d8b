open Eff_monad

module Op = struct
  let print = operation "Print" String
  let read = operation "Read" Unit
  let raise = abortive "Raise" String
  let randomInt = operation "RandomInt" Int
  let randomFloat = operation "RandomFloat" Float
  let write = operation "Write" (Tuple [| String; String |])
  let sleep = operation "Task.Sleep" Int
end

(* Flushes, so that a prompt or a sign of progress is seen at once. *)
let print text =
  print_string text;
  flush stdout

let read () =
  match read_line () with
  | line when String.ends_with ~suffix:"\r" line -> String.sub line 0 (String.length line - 1)
  | line -> line
  | exception (End_of_file | Sys_error _) -> Eff_primitive.stop "Read: end of input"

let write (file, text) =
  try
    let channel = open_out_gen [ Open_append; Open_creat; Open_binary ] 0o666 file in
    Fun.protect
      ~finally:(fun () -> close_out_noerr channel)
      (fun () ->
        output_string channel text;
        flush channel)
  with Sys_error _ -> Eff_primitive.stop ("Write: cannot append to " ^ file)

let start body =
  let random = lazy (Random.State.make_self_init ()) in
  let random_int bound =
    if bound <= 0 then Eff_primitive.stop "RandomInt: the bound must be positive"
    else Random.State.full_int (Lazy.force random) bound
  in
  run body
    ([
      provider Op.print print;
      provider Op.read read;
      provider Op.randomInt random_int;
      provider Op.randomFloat (fun bound -> Random.State.float (Lazy.force random) bound);
      provider Op.write write;
    ]
    @ Eff_clock.defaults Op.sleep)

let describe operation argument = "effect " ^ Eff_show.application (name operation) (shape operation) argument

let check position shape body =
  let outcome =
    match run body [] with
    | value -> Eff_show.to_string shape value
    | exception Unhandled (operation, argument) -> describe operation argument
  in
  prerr_endline (position ^ ": check: " ^ outcome)

let run computation = start (fun () -> computation)

let message error =
  match error with
  | Unhandled _ when carries error Op.raise -> Some (argument error Op.raise)
  | Unhandled (operation, argument) -> Some ("uncaught " ^ describe operation argument)
  | Eff_primitive.Error text -> Some text
  | Division_by_zero -> Some "division by zero"
  | Stack_overflow -> Some "stack overflow: the recursion is too deep"
  | _ -> None
