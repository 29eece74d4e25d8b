/** A sound program with each form that names something, for the queries and the grammar. */
export const EVERY_FORM: Readonly<Record<string, string>> = {
  "main.eff": `#use "shared.eff"
#use "kit/json.eff" as Json
#use State as Hits with t = int
type level = Low | High of int
#use "log.eff" as Audit with t = level and u = Json.value list

external type date
private external hypot : float -> float -> float = { js = "Math.hypot"; ocaml = "Float.hypot" }
external stamp : date -> string = { js = "String" }
effect Either : 'a * 'a -> 'a
effect Price : string -> int
type rule = { name : string; cost : unit -> int }
type strict = { name : string; run : unit -{Price, Hits.Get}-> int }

let twice (f : int -{Price | d}-> int) : int -{Price | d}-> int = fun x -> f (f x)
let pure : int -{}-> int = fun x -> x
let total rules = List.fold_left (fun sum { cost; _ } -> sum + cost ()) 0 rules
let label (rule : strict) = rule.name
let first = handler effect (Either (left, _)) k -> k left | finally result -> [result]
let picked () = with first handle (perform (Either (1, 2)), perform (Either ("é", "😀")))

let guarded body =
  let same x = x in
  handle protect (fun () -> Audit.note (same Low)) (fun () -> body (same 1)) with
  | effect (Price item) k when item = "" -> discard k 0
  | effect (Audit.Note (High n as seen)) k -> ignore (n, seen); k ()
  | effect (Json.Bad _) _ -> 0

let raced () =
  Hits.run 0 (fun () ->
    Task.timeout 5 (fun () -> Task.both (fun () -> perform Hits.Get) (fun () -> Task.sleep 1)))

let place = { Json.line = 1; column = 2 }
let line = place.Json.line + Seen.run 0 Seen.ask
let far (index : (string, level) Map.t) =
  match Host.attempt (fun () -> hypot 3. 4.) with
  | Ok length -> Map.find_opt (Float.to_string length) index
  | Error failure -> Host.rethrow failure
let boxed : int Json.box = Json.box 1
`,
  "shared.eff": "#use Reader as Seen with t = int",
  "log.eff": "#parameter t\n#parameter u\neffect Note : t -> unit\nlet note x = perform (Note x)\nlet keep (x : u) = x",
  "node_modules/kit/package.json": "{}",
  "node_modules/kit/json.eff": `type value = Null | Num of int
type place = { line : int; column : int }
opaque type 'a box = Box of 'a
effect Bad : string -> empty
private let wrap x = Box x
let box x = wrap x`,
};
