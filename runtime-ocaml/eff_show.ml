open Eff_shape

let string_of_float number = if Float.is_nan number then "nan" else string_of_float number

let show_float number =
  if number = infinity then "infinity"
  else if number = neg_infinity then "neg_infinity"
  else string_of_float number

(* Unlike [String.escaped], leaves UTF-8 as it is. *)
let add_quoted buffer text =
  let add byte =
    match byte with
    | '\'' | '\128' .. '\255' -> Buffer.add_char buffer byte
    | '"' -> Buffer.add_string buffer "\\\""
    | _ -> Buffer.add_string buffer (Char.escaped byte)
  in
  Buffer.add_char buffer '"';
  String.iter add text;
  Buffer.add_char buffer '"'

(* What is still to be printed waits in a list, so that deep values need no stack. *)
type piece =
  | Text of string
  | Value of value
  | Later_items of value

let enclose opening separator closing items rest =
  let add (after, rest) item = (separator, item @ (Text after :: rest)) in
  Text opening :: snd (List.fold_left add (closing, rest) (List.rev items))

let tuple items rest = enclose "(" ", " ")" (List.map (fun item -> [ Value item ]) items) rest

let needs_brackets value =
  match view value with
  | Is_int number -> number < 0
  | Is_float number -> Float.sign_bit number && not (Float.is_nan number)
  | Is_constructed (_, _, _ :: _) -> true
  | _ -> false

let applied name fields rest =
  match fields with
  | [] -> Text name :: rest
  | [ only ] when not (needs_brackets only) -> Text name :: Text " " :: Value only :: rest
  | _ -> Text name :: Text " " :: tuple fields rest

let expand buffer value rest =
  match view value with
  | Is_unit -> Text "()" :: rest
  | Is_bool truth -> Text (string_of_bool truth) :: rest
  | Is_int number -> Text (Eff_primitive.string_of_int number) :: rest
  | Is_float number -> Text (show_float number) :: rest
  | Is_string text ->
    add_quoted buffer text;
    rest
  | Is_opaque text -> Text text :: rest
  | Is_nil -> Text "[]" :: rest
  | Is_cons (head, tail) -> Text "[" :: Value head :: Later_items tail :: rest
  | Is_array [] -> Text "[||]" :: rest
  | Is_array items -> enclose "[|" "; " "|]" (List.rev (List.rev_map (fun item -> [ Value item ]) items)) rest
  | Is_tuple items -> tuple items rest
  | Is_record fields ->
    enclose "{" "; " "}" (List.map (fun (label, item) -> [ Text label; Text " = "; Value item ]) fields) rest
  | Is_constructed (_, name, fields) -> applied name fields rest

let rec print buffer = function
  | [] -> Buffer.contents buffer
  | Text text :: rest ->
    Buffer.add_string buffer text;
    print buffer rest
  | Value value :: rest -> print buffer (expand buffer value rest)
  | Later_items list :: rest -> (
    match view list with
    | Is_cons (head, tail) -> print buffer (Text "; " :: Value head :: Later_items tail :: rest)
    | _ -> print buffer (Text "]" :: rest))

let to_string shape value =
  match view (pack shape value) with
  | Is_int number -> Eff_primitive.string_of_int number
  | _ -> print (Buffer.create 16) [ Value (pack shape value) ]

let application name shape value = print (Buffer.create 16) (applied name [ pack shape value ] [])
