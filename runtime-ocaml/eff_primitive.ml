type empty = |

exception Error of string

let stop message = raise (Error message)
let no_case position = stop ("no case matches at " ^ position)
let absurd : empty -> 'a = function _ -> .

let rec multiply product base exponent =
  if exponent = 0 then product
  else multiply (if exponent land 1 = 1 then product * base else product) (base * base) (exponent lsr 1)

let power base exponent = if exponent < 0 then stop "negative exponent in **" else multiply 1 base exponent

let[@inline] int_of_float number =
  if number >= -0x1p62 && number < 0x1p62 then int_of_float number
  else if number <> number then 0
  else stop "int_of_float: the number is out of range"

(* Scanning a string takes one byte at a time, and need not allocate. *)
let single_bytes = Array.init 256 (fun code -> String.make 1 (Char.chr code))

let sub_checked text start length =
  if start < 0 || length < 0 || start > String.length text - length then stop "sub: the range is outside the string"
  else String.sub text start length

let[@inline] sub text start length =
  if length = 1 && start >= 0 && start < String.length text then
    Array.unsafe_get single_bytes (Char.code (String.unsafe_get text start))
  else sub_checked text start length

external get_word : string -> int -> int64 = "%caml_string_get64u"
external set_word : bytes -> int -> int64 -> unit = "%caml_bytes_set64u"

(* Copies short strings without calling C. A string's last word ends in zeros and their number, so the left one may
   be copied by whole words, if that number is put right afterwards. *)
let concat left right =
  let before = String.length left and after = String.length right in
  if before = 0 then right
  else if after = 0 then left
  else if before > 64 || Sys.backend_type != Native || Sys.word_size <> 64 then left ^ right
  else
    let size = before + after in
    let whole = Bytes.create size in
    for word = 0 to before lsr 3 do
      set_word whole (8 * word) (get_word left (8 * word))
    done;
    if after > 4 then Bytes.unsafe_blit_string right 0 whole before after
    else
      for index = 0 to after - 1 do
        Bytes.unsafe_set whole (before + index) (String.unsafe_get right index)
      done;
    Bytes.unsafe_set whole (size lor 7) (Char.unsafe_chr (7 - (size land 7)));
    Bytes.unsafe_to_string whole

(* The numbers are negative, or zero, since [min_int] has no opposite. *)
let rec count_digits number count = if number > -10 then count else count_digits (number / 10) (count + 1)

let rec write_digits text index number =
  let rest = number / 10 in
  Bytes.unsafe_set text index (Char.unsafe_chr (48 + (10 * rest) - number));
  if rest <> 0 then write_digits text (index - 1) rest

(* OCaml's own goes through C's printf. *)
let string_of_int number =
  let negative = if number > 0 then -number else number in
  let size = count_digits negative (if number < 0 then 2 else 1) in
  let text = Bytes.create size in
  Bytes.unsafe_set text 0 '-';
  write_digits text (size - 1) negative;
  Bytes.unsafe_to_string text

let echo line = print_endline line
let[@inline never] apart part = part ()

module type Used = sig end
