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

let echo line = print_endline line
let[@inline never] apart part = part ()

module type Used = sig end
