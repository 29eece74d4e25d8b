type 'a draft = { items : 'a array; mutable next : int }

let draft_start first count = { items = Array.make count first; next = 1 }

let[@inline] draft_put draft index item =
  let draft = if draft.next = index then draft else { items = Array.copy draft.items; next = index } in
  draft.next <- index + 1;
  Array.unsafe_set draft.items index item;
  draft

let[@inline] draft_finish draft = draft.items
let[@inline] draft_cast draft = Obj.magic draft
let[@inline] text_unit text index = Char.code (String.unsafe_get text index)
let text_slice text start stop = if stop - start = String.length text then text else Eff_primitive.sub text start (stop - start)

let rec matches text start part index =
  index = String.length part
  || (text_unit text (start + index) = text_unit part index && matches text start part (index + 1))

let rec search_short text part first last start =
  if start > last then -1
  else if text_unit text start = first && matches text start part 1 then start
  else search_short text part first last (start + 1)

(* Knuth, Morris and Pratt: after a mismatch, [borders] says how much of the part still matches. *)
let search_long text part start =
  let size = String.length part in
  let borders = Array.make (size + 1) 0 in
  let rec extend matched byte =
    if part.[matched] = byte then matched + 1 else if matched = 0 then 0 else extend borders.(matched) byte
  in
  for index = 1 to size - 1 do
    borders.(index + 1) <- extend borders.(index) part.[index]
  done;
  let rec scan index matched =
    if matched = size then index - size
    else if index = String.length text then -1
    else scan (index + 1) (extend matched text.[index])
  in
  scan start 0

let text_search text part start =
  let size = String.length part in
  if size = 0 then start
  else if size > 16 then search_long text part start
  else search_short text part (text_unit part 0) (String.length text - size) start

let within text index low high = index < String.length text && text_unit text index >= low && text_unit text index <= high

(* Of the character at this offset. What is not well-formed UTF-8 is taken one byte at a time. *)
let width text index =
  let lead = text_unit text index in
  if lead < 0xC2 || lead > 0xF4 then 1
  else
    let size = if lead < 0xE0 then 2 else if lead < 0xF0 then 3 else 4 in
    let low = match lead with 0xE0 -> 0xA0 | 0xF0 -> 0x90 | _ -> 0x80 in
    let high = match lead with 0xED -> 0x9F | 0xF4 -> 0x8F | _ -> 0xBF in
    if
      within text (index + 1) low high
      && (size < 3 || within text (index + 2) 0x80 0xBF)
      && (size < 4 || within text (index + 3) 0x80 0xBF)
    then size
    else 1

let rec is_inside text offset back =
  back < 4 && back <= offset && (width text (offset - back) > back || is_inside text offset (back + 1))

let text_index text offset =
  if offset < 0 || offset >= String.length text then -1
  else if text_unit text offset land 0xC0 = 0x80 && is_inside text offset 1 then -1
  else offset

let wide_char text index = Eff_primitive.sub text index (width text index)
let ascii = Array.init 0x80 (fun code -> String.make 1 (Char.chr code))

let[@inline] text_char text index =
  let lead = text_unit text index in
  if lead < 0x80 then Array.unsafe_get ascii lead else wide_char text index

let rec add_bits text size code index =
  if index = size then code else add_bits text size ((code lsl 6) lor (text_unit text index land 0x3F)) (index + 1)

let[@inline] text_code text =
  let lead = text_unit text 0 in
  if lead < 0x80 then lead
  else match width text 0 with 1 -> 0xFFFD | size -> add_bits text size (lead land (0x7F lsr size)) 1

let text_of_code code =
  let buffer = Buffer.create 4 in
  Buffer.add_utf_8_uchar buffer (Uchar.of_int code);
  Buffer.contents buffer

let read_int text = match int_of_string text with number -> [ number ] | exception Failure _ -> []

(* OCaml also reads a space in front, "nan(1)" and hexadecimal without digits, as its C library happens to. *)
let read_unusual text =
  let text = if String.contains text '_' then String.concat "" (String.split_on_char '_' text) else text in
  let at index = if index < String.length text then Char.lowercase_ascii text.[index] else ' ' in
  let start = if at 0 = '-' || at 0 = '+' then 1 else 0 in
  let is_digit index = match at index with '0' .. '9' | 'a' .. 'f' -> true | _ -> false in
  let is_plain =
    match at start with
    | '0' when at (start + 1) = 'x' ->
      is_digit (if at (start + 2) = '.' then start + 3 else start + 2) && not (String.exists (fun byte -> byte <= ' ') text)
    | '0' .. '9' | '.' | 'i' -> true
    | 'n' -> String.length text = start + 3
    | _ -> false
  in
  if is_plain then Option.to_list (float_of_string_opt text) else []

let read_float text =
  if String.length text > 0 && text.[0] >= '1' && text.[0] <= '9' then
    match float_of_string text with number -> [ number ] | exception Failure _ -> []
  else read_unusual text

external format_float : string -> float -> string = "caml_format_float"

let formats = Array.init 17 (fun decimals -> "%." ^ string_of_int decimals ^ "e")

(* The fewest digits that read back as this positive number, and the power of ten of the last one. *)
let rec shortest_digits size count =
  let text = format_float formats.(count - 1) size in
  let mark = String.index text 'e' in
  let digits = int_of_string (String.map (fun byte -> if byte = '.' then '_' else byte) (String.sub text 0 mark)) in
  let power = int_of_string (String.sub text (mark + 1) (String.length text - mark - 1)) - count + 1 in
  if count = 17 || float_of_string text = size then (digits, power)
    (* Above a power of two the floats are further apart, so the digits that are second nearest may do. *)
  else if fst (Float.frexp size) = 0.5 && float_of_string (Printf.sprintf "%de%d" (digits + 1) power) = size then
    (digits + 1, power)
  else shortest_digits size (count + 1)

let rec lay_out (digits, power) =
  if digits mod 10 = 0 then lay_out (digits / 10, power + 1)
  else
    let text = string_of_int digits in
    let count = String.length text in
    let whole = count + power in
    let pointed at = String.sub text 0 at ^ "." ^ String.sub text at (count - at) in
    if whole < -3 || whole > max 15 count then Printf.sprintf "%se%+03d" (if count = 1 then text else pointed 1) (whole - 1)
    else if whole <= 0 then "0." ^ String.make (-whole) '0' ^ text
    else if power > 0 then text ^ String.make power '0' ^ "."
    else pointed whole

let shortest_float number =
  let size = Float.abs number in
  let sign = if Float.sign_bit number then "-" else "" in
  match Float.classify_float number with
  | FP_nan -> "nan"
  | FP_infinite -> sign ^ "inf"
  | FP_zero -> sign ^ "0."
  | FP_subnormal -> sign ^ lay_out (shortest_digits size 1)
  | FP_normal -> sign ^ lay_out (shortest_digits size 15)

let[@inline] multiply32 left right = left * right land 0xFFFF_FFFF
