open Eff_modules

let prices = [ ("bun", 90); ("loaf", 350) ]
let price = Eff.answer Order.Op.price (fun item -> List.assoc_opt item prices)

let () =
  match Eff.run (Eff.handle [ price ] (fun () -> Order.quote "2 bun, 1 loaf")) with
  | Ok total -> print_endline ("That is " ^ total ^ ".")
  | Error reason -> print_endline reason
