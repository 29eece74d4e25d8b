open Eff_node

type timer = { due : float; order : int; not_before : float }

let compare one other = if one.due = other.due then one.order - other.order else Float.compare one.due other.due
let park (timer : timer) = Perform (mark, Eff_machine.park, Obj.repr timer)

(* Timers are ordered by a time of their own, which moves only as they fire, so that tasks wake in
   the same order however fast the code between them runs. It catches up if it falls this far behind. *)
type clock = { mutable now : float; mutable pending : int }

(* Shared by all clocks, since a continuation can take sleeping tasks from one run into another. *)
let made = Atomic.make 0
let longest_lag = 100.
let real () = 1000. *. Unix.gettimeofday ()

let sleep clock milliseconds =
  let real = real () and length = Float.of_int (max 0 milliseconds) in
  if clock.pending = 0 || real -. clock.now > longest_lag then clock.now <- Float.round real;
  clock.pending <- clock.pending + 1;
  let timer = { due = clock.now +. length; order = Atomic.fetch_and_add made 1; not_before = real +. length } in
  let ended () = clock.pending <- clock.pending - 1 in
  let returned given = ended (); return given and failed error hidden = ended (); rethrow error hidden in
  Guard (mark, park timer, { returned; failed; role = Catching })

let wait clock timer =
  let left = timer.not_before -. real () in
  if left > 0. then Unix.sleepf (left /. 1000.);
  clock.now <- Float.max clock.now timer.due

let defaults operation =
  let clock = { now = 0.; pending = 0 } in
  [
    Eff_monad.tail operation (fun milliseconds -> Eff_monad.cast (sleep clock milliseconds));
    Eff_monad.leaf (Eff_monad.cast Eff_machine.park) (wait clock);
  ]
