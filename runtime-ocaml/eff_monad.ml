(* Binding and handling only build nodes. One loop runs them over a stack on the heap, so
   neither needs native stack however it nests. The stack is immutable: a continuation shares
   it, and may be resumed any number of times. *)

type ('a, 'b) operation = {
  name : string;
  argument : Eff_shape.t;
  resumable : bool;
}

type 'a t =
  | Return of 'a
  | Bind : 'x t * ('x -> 'a t) -> 'a t
  | Perform : ('p, 'a) operation * 'p -> 'a t
  | Handle : (unit -> 'x t) * ('x, 'a) handler -> 'a t
  | Resume : ('x, 'a) captured * 'x -> 'a t

and 'r clause =
  | Answer : ('a, 'b) operation * ('a -> 'b) -> 'r clause
  | Tail : ('a, 'b) operation * ('a -> 'b t) -> 'r clause
  | Never : ('a, 'b) operation * ('a -> 'r) -> 'r clause
  | General : ('a, 'b) operation * ('a -> ('b -> 'r) -> 'r) -> 'r clause

and ('a, 'b) handler = {
  returned : 'a -> 'b t;
  clauses : 'b t clause list;
  copy : (unit -> ('a, 'b) handler) option;  (** Of a handler with a state of its own. *)
}

(* The binds that wait inside one handler, innermost first, each with their count. *)
and (_, _) frames =
  | Done : ('a, 'a) frames
  | Then : ('a -> 'b t) * ('b, 'c) frames * int -> ('a, 'c) frames

(* The handlers that an operation passed, outermost first, each with the frames inside it. *)
and (_, _) captured =
  | Hole : ('a, 'a) captured
  | Around : ('a, 'b) captured * ('b, 'c) frames * ('c, 'd) handler -> ('a, 'd) captured

(* The handlers in force, innermost first, each with the frames outside it and the size of all
   that is outside it. The last is direct, and gives the loop's result. *)
type (_, _) stack =
  | Bottom : ('a -> 'r) * 'r clause list -> ('a, 'r) stack
  | Under : ('a, 'b) handler * ('b, 'c) frames * ('c, 'r) stack * int -> ('a, 'r) stack

exception Unhandled : ('a, 'b) operation * 'a -> exn

(* Each call allocates, so two operations with one name are still told apart. *)
let[@inline never] operation name argument = { name; argument; resumable = true }
let[@inline never] abortive name argument = { name; argument; resumable = false }
let[@inline] return value = Return value
let[@inline] perform operation argument = Perform (operation, argument)
let[@inline] abort operation argument = raise_notrace (Unhandled (operation, argument))

let[@inline] bind computation next =
  match computation with
  | Return value -> next value
  | _ -> Bind (computation, next)

(* Obj: OCaml cannot see that physically equal values have equal types. That holds of operations,
   whose clauses take every instance, and of a node of one stack. [cast] is used only after [same]. *)
let[@inline] same left right = Obj.repr left == Obj.repr right

external cast : 'a -> 'b = "%identity"
external generalise : ('a, 'b) operation -> 'c = "%identity"

let[@inline] carries error operation =
  match error with
  | Unhandled (carried, _) -> same carried operation
  | _ -> false

let[@inline] argument error (operation : ('a, _) operation) : 'a =
  match error with
  | Unhandled (carried, argument) when same carried operation -> cast argument
  | _ -> raise error

(* Runaway recursion must end on the heap's stack as it does on the native one. *)
let deepest = 5_000_000
let[@inline] deeper depth = if depth >= deepest then raise Stack_overflow else depth + 1

let[@inline] count : type a b. (a, b) frames -> int = function
  | Done -> 0
  | Then (_, _, count) -> count

let[@inline] size : type a r. (a, r) stack -> int = function
  | Bottom _ -> 0
  | Under (_, _, _, size) -> size

let[@inline] push next frames = Then (next, frames, deeper (count frames))
let[@inline] install handler frames stack = Under (handler, frames, stack, deeper (count frames + size stack))

(* A captured handler never runs again itself, so its state stays as it was for each resumption. *)
let[@inline] renew handler =
  match handler.copy with
  | None -> handler
  | Some copy -> copy ()

let rec has_state : type a r. (a, r) stack -> bool = function
  | Bottom _ -> false
  | Under (handler, _, outer, _) -> Option.is_some handler.copy || has_state outer

let rec renew_all : type a r. (a, r) stack -> (a, r) stack = function
  | Bottom _ as bottom -> bottom
  | Under (handler, outside, outer, size) -> Under (renew handler, outside, renew_all outer, size)

let[@inline] takes operation = function
  | Answer (own, _) -> same own operation
  | Tail (own, _) -> same own operation
  | Never (own, _) -> same own operation
  | General (own, _) -> same own operation

(* The clauses from the operation's own onwards; an option would allocate. *)
let rec find_later operation = function
  | clause :: rest when not (takes operation clause) -> find_later operation rest
  | clauses -> clauses

let[@inline] find operation = function
  | clause :: rest when not (takes operation clause) -> find_later operation rest
  | clauses -> clauses

(* Everything up to and including the handler at [last]. *)
let rec capture : type a b c r s last. (a, b) captured -> (b, c) frames -> (c, r) stack -> last -> (a, s) captured =
 fun inner frames stack last ->
  match stack with
  | Under (handler, _, _, _) when same stack last -> cast (Around (inner, frames, handler))
  | Under (handler, outside, outer, _) -> capture (Around (inner, frames, handler)) outside outer last
  | Bottom _ -> invalid_arg "Eff_monad.capture"

(* Every call among these is a tail call. Code that may abort is called under a trap of its own,
   which knows the handlers that were in force. *)
let rec eval : type a b r. a t -> (a, b) frames -> (b, r) stack -> r =
 fun computation frames stack ->
  match computation with
  | Return value -> (
    match frames with
    | Then (next, frames, _) -> call next value frames stack
    | Done -> leave value stack)
  | Bind (first, next) -> eval first (push next frames) stack
  | Perform (operation, argument) -> search operation argument frames stack stack
  | Handle (body, handler) -> call body () Done (install (renew handler) frames stack)
  | Resume (captured, value) -> resume captured value frames stack

and call : type x a b r. (x -> a t) -> x -> (a, b) frames -> (b, r) stack -> r =
 fun code value frames stack ->
  match code value with
  | computation -> eval computation frames stack
  | exception Unhandled (operation, argument) -> unwind operation argument stack

and give : type a b r. a -> (a, b) frames -> (b, r) stack -> r =
 fun value frames stack ->
  match frames with
  | Then (next, frames, _) -> call next value frames stack
  | Done -> leave value stack

and leave : type a r. a -> (a, r) stack -> r =
 fun value stack ->
  match stack with
  | Under (handler, outside, outer, _) -> call handler.returned value outside outer
  | Bottom (returned, _) -> returned value

and resume : type x a b r. (x, a) captured -> x -> (a, b) frames -> (b, r) stack -> r =
 fun captured value frames stack ->
  match captured with
  | Around (inner, inside, handler) -> resume inner value inside (install (renew handler) frames stack)
  | Hole -> give value frames stack

and unwind : type p a b r. (p, a) operation -> p -> (b, r) stack -> r =
 fun operation argument stack ->
  match stack with
  | Under (handler, outside, outer, _) -> (
    match find operation handler.clauses with
    | Never (_, clause) :: _ -> call clause (cast argument) outside outer
    | _ -> unwind operation argument outer)
  | Bottom (_, clauses) -> (
    match find operation clauses with
    | Never (_, clause) :: _ -> clause (cast argument)
    | _ -> abort operation argument)

(* The operation was performed at [frames] and [stack], and has come as far as [here]. *)
and search : type p a b c r. (p, a) operation -> p -> (a, b) frames -> (b, r) stack -> (c, r) stack -> r =
 fun operation argument frames stack here ->
  match here with
  | Under (handler, outside, outer, _) -> (
    match find operation handler.clauses with
    | [] -> search operation argument frames stack outer
    | Tail (_, clause) :: _ -> (
      match (cast (clause (cast argument)) : a t) with
      | Return value -> give value frames stack
      | Perform (operation, argument) -> search operation argument frames stack outer
      | computation ->
        let captured = capture Hole frames stack here in
        eval computation (push (fun value -> Resume (captured, value)) outside) outer
      | exception Unhandled (operation, argument) -> unwind operation argument outer)
    | Answer (_, clause) :: _ -> (
      match clause (cast argument) with
      | value -> give (cast value) frames stack
      | exception Unhandled (operation, argument) -> unwind operation argument outer)
    | Never (_, clause) :: _ -> call clause (cast argument) outside outer
    | General (_, clause) :: _ -> (
      let captured = capture Hole frames stack here in
      match clause (cast argument) (fun value -> Resume (captured, cast value)) with
      | computation -> eval computation outside outer
      | exception Unhandled (operation, argument) -> unwind operation argument outer))
  | Bottom (_, clauses) -> (
    match find operation clauses with
    | [] -> abort operation argument
    | Tail (_, clause) :: _ -> give (cast (force (clause (cast argument)))) frames stack
    | Answer (_, clause) :: _ -> give (cast (clause (cast argument))) frames stack
    | Never (_, clause) :: _ -> clause (cast argument)
    | General (_, clause) :: _ ->
      clause (cast argument) (fun value ->
          give (cast value) frames (if has_state stack then renew_all stack else stack)))

and force : type a. a t -> a = function
  | Return value -> value
  | computation -> eval computation Done (Bottom (Fun.id, []))

let[@inline] handle body returned clauses = Handle (body, { returned; clauses; copy = None })

let rec with_state cell make =
  let returned, clauses = make cell in
  { returned; clauses; copy = Some (fun () -> with_state (ref !cell) make) }

let handle_state body cell make = Handle (body, with_state cell make)
let handle_direct body returned clauses = call body () Done (Bottom (returned, clauses))
