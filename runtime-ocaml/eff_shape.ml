type t =
  | Unknown
  | Unit
  | Bool
  | Int
  | Float
  | String
  | Function
  | Handler
  | List of t
  | Array of t
  | Tuple of t array
  | Declared of declaration * t array
  | Parameter of int
  | Within of t * t array
  | Packet of t
  | Ordered of (Obj.t -> Obj.t -> int) * t

and declaration =
  | Abstract
  | Record of (string * t) array
  | Variant of constructor array * constructor array

and constructor =
  | Constructor of int * string * t array
  | More of declaration

type value = t * Obj.t

type view =
  | Is_unit
  | Is_bool of bool
  | Is_int of int
  | Is_float of float
  | Is_string of string
  | Is_opaque of string
  | Is_nil
  | Is_cons of value * value
  | Is_array of value list
  | Is_tuple of value list
  | Is_record of (string * value) list
  | Is_constructed of int * string * value list

(* Obj, in all of this file: a value is read only as its shape says that OCaml lays it out,
   or, where the shape is unknown, as its own tag says. *)
let pack shape value = (shape, Obj.repr value)

let ordered order shape = Ordered (Obj.magic order, shape)

let close arguments shape =
  match shape with
  | Parameter index -> arguments.(index)
  | (List _ | Array _ | Tuple _ | Declared _) when Array.length arguments > 0 -> Within (shape, arguments)
  | _ -> shape

(* [Obj.field] also reads the unboxed fields of a record that has only floats. *)
let field arguments shape block index = (close arguments shape, Obj.field block index)

let fields arguments shapes block =
  List.init (Array.length shapes) (fun index -> field arguments shapes.(index) block index)

let rec view_declared declaration arguments value =
  match declaration with
  | Abstract -> Is_opaque "<abstr>"
  | Record labels ->
    Is_record
      (List.init (Array.length labels) (fun index ->
           let label, shape = labels.(index) in
           (label, field arguments shape value index)))
  | Variant (constants, blocks) -> (
    match if Obj.is_int value then constants.(Obj.obj value) else blocks.(Obj.tag value) with
    | Constructor (place, name, shapes) -> Is_constructed (place, name, fields arguments shapes value)
    | More rest -> view_declared rest arguments (Obj.field value 0))

let view_unknown value =
  let tag = Obj.tag value in
  if Obj.is_int value then Is_int (Obj.obj value)
  else if tag = Obj.double_tag then Is_float (Obj.obj value)
  else if tag = Obj.string_tag then Is_string (Obj.obj value)
  else if tag = Obj.closure_tag || tag = Obj.infix_tag then Is_opaque "<fun>"
  else Is_opaque "<abstr>"

let rec view_within arguments shape value =
  match shape with
  | Unknown -> view_unknown value
  | Unit -> Is_unit
  | Bool -> Is_bool (Obj.obj value)
  | Int -> Is_int (Obj.obj value)
  | Float -> Is_float (Obj.obj value)
  | String -> Is_string (Obj.obj value)
  | Function -> Is_opaque "<fun>"
  | Handler -> Is_opaque "<handler>"
  | List _ when Obj.is_int value -> Is_nil
  | List item -> Is_cons (field arguments item value 0, field arguments shape value 1)
  | Array item -> Is_array (List.init (Obj.size value) (field arguments item value))
  | Tuple items -> Is_tuple (fields arguments items value)
  | Declared (declaration, given) -> view_declared declaration (Array.map (close arguments) given) value
  | Parameter index -> view_within [||] arguments.(index) value
  | Within (shape, arguments) -> view_within arguments shape value
  | Ordered (_, shape) -> view_within arguments shape value
  | Packet shape ->
    let given = Array.init (Obj.size value - 1) (fun index -> Obj.obj (Obj.field value (index + 1))) in
    view_within given shape (Obj.field value 0)

let view (shape, value) = view_within [||] shape value
