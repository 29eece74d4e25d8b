(* Stands in for Bechamel with the standard library alone: growing batches of calls, and a least-squares line
   through the origin. Its clock is the processor time of this process. *)

type sample = { calls : float; nanoseconds : float }

let batch call calls =
  let start = Sys.time () in
  for _ = 1 to calls do
    call ()
  done;
  { calls = float_of_int calls; nanoseconds = (Sys.time () -. start) *. 1e9 }

let sum f samples = List.fold_left (fun total sample -> total +. f sample) 0. samples
let square x = x *. x
let slope y samples = sum (fun s -> s.calls *. y s) samples /. sum (fun s -> square s.calls) samples

(* Nanoseconds for one call, and the r² of the fit. *)
let measure ~seconds call =
  let deadline = Sys.time () +. seconds in
  let rec collect calls samples =
    let samples = batch call calls :: samples in
    if Sys.time () >= deadline then samples else collect (calls + 1 + (calls / 20)) samples
  in
  let samples = collect 1 [] in
  let time = slope (fun s -> s.nanoseconds) samples in
  let mean = sum (fun s -> s.nanoseconds) samples /. float_of_int (List.length samples) in
  let unexplained = sum (fun s -> square (s.nanoseconds -. (time *. s.calls))) samples in
  let total = sum (fun s -> square (s.nanoseconds -. mean)) samples in
  (time, 1. -. (unexplained /. total))
