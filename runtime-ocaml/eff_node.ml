(* What a computation is at run time: its plain value, or a node if it was suspended. So a pure
   function is already a monadic one, and code that is never suspended allocates nothing for the monad.

   Obj, here and in the machine: values pass through untyped. [Eff_monad] gives them their types. *)

type value = Obj.t

type ('a, 'b) signature = {
  name : string;
  argument : Eff_shape.t;
  resumable : bool;  (** False when the result is [empty]. *)
  bucket : int;  (** Its place in the evidence. *)
}

type operation = (value, value) signature

external erase : ('a, 'b) signature -> operation = "%identity"

(* The clauses that a [perform] can call where it stands, by the bucket of their operation. *)
type evidence = entry array
and entry = { taken : operation; answer : value -> t; others : entry }

(* One installation of a handler, with the evidence outside it. *)
and site = { before : evidence }

(* Nodes never change, so a caller may keep one and run it twice. Each starts with [mark]. *)
and t =
  | Return of string * value  (** For a value that would pass for a node. *)
  | Bind of string * t * (value -> t)  (** Of a node. *)
  | Guard of string * t * guard
  | Perform of string * operation * value
  | Delay of string * (unit -> t)
  | Handle of string * (unit -> t) * handler
  | Raise of string * exn * int  (** Unseen by so many handlers. *)
  | Masked of string * int * evidence * t  (** Runs with so many handlers hidden. *)
  | Beyond of string * site * t  (** Runs with the handlers hidden as far as this one. *)
  | Jumping of string * site * int * exn  (** [Jump], as a node. *)
  | Passing of string * t * int * int * captured
      (** A request that has left some handlers: how many more are hidden, and how many it has passed. *)

(* A frame that also sees exceptions, with the number of handlers from which they are still hidden. *)
and guard = { returned : value -> t; failed : exn -> int -> t; role : role }

and role =
  | Catching
  | Cleaning
  | Scheduling
  | Shielding of exn option ref  (** A running clean-up, and the cancellation that waits for it. *)
  | Guarding of guardians

and guardians = { members : guardian list; count : int; prune_at : int }
and guardian = { mutable armed : bool; held : captured; drop : (unit -> t) -> t }

and handler = {
  finish : value -> t;
  clauses : clause list;
  state : state;
  hides : int;  (** How many of the next handlers it hides; [root] if there are none. *)
}

(* A handler's own cell, and how to make the same handler around another. *)
and state =
  | Stateless
  | Cell of value ref * (value ref -> handler)

and clause = { operation : operation; code : code }

and code =
  | Leaf of (value -> t)
  | Answer of (value -> t)
  | Provider of (value -> t)
  | Forward of (site -> value -> t)
  | Tail of (value -> t)
  | Never of (value -> t)
  | General of (value -> (value -> t) -> t)
  | Discarding of (((unit -> t) -> t) -> value -> (value -> t) -> t)
  | Parking of (value -> captured -> t)

(* What waits inside one handler, innermost first. Each frame has the tally of those from it on. *)
and frames =
  | Done
  | Then of int * (value -> t) * frames
  | Guarded of int * guard * frames

(* The handlers that an operation passed, outermost first, each with the frames inside it. *)
and captured =
  | Hole
  | Around of captured * frames * handler

let root = -1

exception Unhandled : ('a, 'b) signature * 'a -> exn

(* An exception that nothing sees until it reaches the site, or with 1 until it has passed it. *)
exception Jump of site * int * exn

(* Unwinds a task that is cancelled. Only the guard that made it takes it. *)
exception Unwind of unit ref

let mark = "suspended"

external plain : 'a -> t = "%identity"
external value : t -> 'a = "%identity"
external byte : 'a -> int -> int = "%string_unsafe_get"

type block = { first : string }

(* [Obj.tag] is a call into C. *)
let[@inline] tag (block : t) =
  if Sys.backend_type == Native then byte block (if Sys.big_endian then -1 else -(Sys.word_size / 8))
  else Obj.tag (Obj.repr block)

(* A string or a float could have the bits of [mark], hence the last test. *)
let[@inline] waits (computation : t) =
  Obj.is_block (Obj.repr computation)
  && (value (Sys.opaque_identity computation)).first == mark
  && tag computation < 246

let[@inline] return given = if waits (plain given) then Return (mark, Obj.repr given) else plain given

(* The computation waits. *)
let[@inline never] later computation next =
  match computation with
  | Return (_, given) -> next given
  | _ -> Bind (mark, computation, next)

let bind computation next = if waits computation then later computation next else next (value computation)

let rethrow error hidden = if hidden = 0 then raise error else Raise (mark, error, hidden)

(* A clean-up may be captured and resumed under new sites, so the machine must first turn a site into a count. *)
let interrupted guard error =
  match (error, guard.role) with
  | Jump _, Catching -> raise_notrace error
  | Jump (site, through, error), _ -> Guard (mark, Jumping (mark, site, through, error), guard)
  | _ -> guard.failed error 0

(* Runs the body now. The guard becomes a frame only if that is suspended. *)
let guarded body guard =
  match body () with
  | result -> if waits result then Guard (mark, result, guard) else guard.returned (value result)
  | exception error -> interrupted guard error
