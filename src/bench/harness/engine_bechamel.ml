open Bechamel

(* Nanoseconds for one call, and the r² of the fit. *)
let measure ~seconds call =
  let clock = Toolkit.Instance.monotonic_clock in
  let configuration = Benchmark.cfg ~quota:(Time.second seconds) ~stabilize:false ~compaction:false () in
  let test = List.hd (Test.elements (Test.make ~name:"variant" (Staged.stage call))) in
  (* On a busy machine a short quota can run out before the first sample. *)
  let rec sample () =
    let samples = Benchmark.run configuration [ clock ] test in
    if Array.length samples.Benchmark.lr = 0 then sample () else samples
  in
  let samples = sample () in
  let fit measure = Analyze.one (Analyze.ols ~r_square:true ~bootstrap:0 ~predictors:[| Measure.run |]) measure samples in
  let slope fit = match Analyze.OLS.estimates fit with Some [ slope ] -> slope | _ -> nan in
  let time = fit clock in
  (slope time, Option.value (Analyze.OLS.r_square time) ~default:nan)
