open Eff_modules.Queens

let () =
  let columns = Option.value (first_solution 8) ~default:[] in
  Printf.printf "8 queens have %d solutions. The first: %s\n" (count_solutions 8)
    (String.concat " " (List.map string_of_int columns))
