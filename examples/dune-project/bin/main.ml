open Eff_modules
open Eff.Syntax

let basket = Basket.[ { item = "tea"; quantity = 3 }; { item = "scone"; quantity = 2 } ]
let corner_shop = [ ("tea", 250); ("scone", 180) ]
let market = [ ("tea", 210); ("scone", 200) ]
let price_at shop item = Option.value (List.assoc_opt item shop) ~default:0

(* A pure function has its plain type. *)
let () = Printf.printf "%d things\n" (Basket.count basket)

(* An effectful one gives an [Eff.t]. One clause answers at once; the other never resumes. *)
let bill shop lines =
  Eff.run
    (Eff.handle_with
       ~return:(fun cents -> Eff.return (Printf.sprintf "%d cents" cents))
       [
         Eff.answer Basket.Op.price (price_at shop);
         Eff.clause Basket.Op.notSold (fun item _ -> Eff.return ("nobody sells " ^ item));
       ]
       (fun () -> Basket.total lines))

let () =
  print_endline (bill corner_shop basket);
  print_endline (bill corner_shop ({ item = "caviar"; quantity = 1 } :: basket))

(* Resuming twice tries both shops for each item. *)
let cheapest =
  Eff.clause Basket.Op.price (fun item resume ->
      let* here = resume (price_at corner_shop item) in
      let* there = resume (price_at market item) in
      Eff.return (min here there))

let () = Printf.printf "%d cents at best\n" (Eff.run (Eff.handle [ cheapest ] (fun () -> Basket.total basket)))
