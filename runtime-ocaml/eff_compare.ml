(* Obj, in all of this file: the two sides have the same layout outside their functions, and a
   value is read only as its tag or its shape says. *)

let on_function () = Eff_primitive.stop "cannot compare functions"
let is_function tag = tag = Obj.closure_tag || tag = Obj.infix_tag
let[@inline] tag block = Eff_node.tag (Eff_node.plain block)

(* Of a block that is no array of floats, for which [Obj.field] would test. *)
let[@inline] field (block : Obj.t) index = Obj.repr (Array.unsafe_get (Obj.obj block : string array) index)

(* The empty string's padding is a zero. *)
let[@inline] first text = String.unsafe_get text 0
let[@inline] is byte text = first text = byte && String.length text = 1
let[@inline] below byte text = first text < byte
let[@inline] up_to byte text = first text < byte || is byte text

let[@inline] strings left right =
  if first left = first right then String.compare left right else if first left < first right then -1 else 1

(* Pairs of blocks whose fields, from an index on, are still to be compared. *)
type pending =
  | Nothing
  | Fields of Obj.t * Obj.t * int * pending

(* Gives -1, 0 or 1, or else twice that if it had to order a constructor with an argument and one
   without, which only their declaration can do. *)
let rec by_layout left right pending =
  if Obj.is_int left then
    if left == right then next pending else if Obj.is_int right then Int.compare (Obj.obj left) (Obj.obj right) else -2
  else if Obj.is_int right then 2
  else
    let kind = tag left in
    if kind < Obj.lazy_tag then
      if kind <> tag right then Int.compare kind (tag right)
        (* Arrays may differ in size. *)
      else if Obj.size left <> Obj.size right then Int.compare (Obj.size left) (Obj.size right)
      else fields left right 0 pending
    else
      let order =
        if kind = Obj.string_tag then strings (Obj.obj left) (Obj.obj right)
        else if kind = Obj.double_tag then Float.compare (Obj.obj left) (Obj.obj right)
        else if is_function kind then on_function ()
        else Int.compare (Stdlib.compare left right) 0
      in
      if order <> 0 then order else next pending

and fields left right index pending =
  let remaining = Obj.size left - index in
  if remaining = 0 then next pending
  else
    let one = field left index and other = field right index in
    if Obj.is_int one && one == other then fields left right (index + 1) pending
    else by_layout one other (if remaining = 1 then pending else Fields (left, right, index + 1, pending))

and next = function
  | Nothing -> 0
  | Fields (left, right, index, pending) -> fields left right index pending

let equal_blocks left right =
  if tag left = Obj.string_tag then
    let left = Obj.obj left and right = Obj.obj right in
    first left = first right && String.equal left right
  else by_layout left right Nothing = 0

let[@inline] equal left right =
  let left = Obj.repr left and right = Obj.repr right in
  if Obj.is_int left then left == right else equal_blocks left right

let layout left right = Int.compare (by_layout (Obj.repr left) (Obj.repr right) Nothing) 0

(* Whether layout alone orders the values of a shape, as far as a short look can tell. *)
let rec is_plain (shape : Eff_shape.t) =
  match shape with
  | Unknown | Unit | Bool | Int | Float | String | Function | Handler -> true
  | List item | Array item | Ordered (_, item) -> is_plain item
  | Tuple items -> Array.for_all is_plain items
  | Declared _ | Parameter _ | Within _ | Packet _ -> false

let rec by_shape (lefts : Eff_shape.value list) (rights : Eff_shape.value list) =
  match (lefts, rights) with
  | [], _ | _, [] -> 0
  | (shape, left) :: lefts, (_, right) :: rights when is_plain shape ->
    let order = by_layout left right Nothing in
    if order <> 0 then order else by_shape lefts rights
  | left :: lefts, right :: rights -> (
    match (Eff_shape.view left, Eff_shape.view right) with
    | Is_constructed (first, _, _), Is_constructed (second, _, _) when first <> second -> first - second
    | Is_constructed (_, _, these), Is_constructed (_, _, those) | Is_tuple these, Is_tuple those ->
      by_shape (these @ lefts) (those @ rights)
    | Is_record these, Is_record those -> by_shape (List.map snd these @ lefts) (List.map snd those @ rights)
    | Is_array these, Is_array those ->
      let order = List.compare_lengths these those in
      let before items rest = List.rev_append (List.rev items) rest in
      if order <> 0 then order else by_shape (before these lefts) (before those rights)
    | Is_cons (this, these), Is_cons (that, those) -> by_shape (this :: these :: lefts) (that :: those :: rights)
    | _ -> by_shape ((Unknown, snd left) :: lefts) ((Unknown, snd right) :: rights))

let compare_blocks (shape : Eff_shape.t) left right =
  match shape with
  | Ordered (order, _) -> order left right
  | String -> strings (Obj.obj left) (Obj.obj right)
  | _ -> (
    match by_layout left right Nothing with
    | (-2 | 2) as order -> Int.compare (if is_plain shape then order else by_shape [ (shape, left) ] [ (shape, right) ]) 0
    | order -> order)

let[@inline] compare shape left right =
  let left = Obj.repr left and right = Obj.repr right in
  if Obj.is_int left && Obj.is_int right then Int.compare (Obj.obj left) (Obj.obj right)
  else compare_blocks shape left right
