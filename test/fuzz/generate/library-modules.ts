// The library's modules, as functions on the types that the generator knows. Elements of any type, functions too,
// pass through the arrays, maps, queues and sequences inside.
import type { Variable } from "./context.ts";
import type { Feature } from "./features.ts";
import { A, arrow, B, BOOL, FLOAT, INT, INVALID, list, STRING, type Type, tuple, type, UNIT } from "./types.ts";

function of(feature: Feature): (text: string, ...types: readonly Type[]) => Variable {
  return (text, ...types) => ({ name: `(${text})`, type: arrow(...types), feature });
}

const data = of("library module");
const handler = of("library handler");
const failing = (variable: Variable): Variable => ({ ...variable, performs: [INVALID] });
const option = (item: Type): Type => type("option", item);

/** Its constructors are in another order than OCaml lays them out. */
const KEY = tuple(type("shape"), STRING);

export const MODULE_FUNCTIONS: readonly Variable[] = [
  data("compare", KEY, KEY, INT),
  data("fun f -> List.sort (fun p q -> compare (f p) (f q))", arrow(A, INT), list(A), list(A)),
  data("List.mapi", arrow(INT, A, B), list(A), list(B)),
  data("List.concat_map", arrow(A, list(B)), list(A), list(B)),
  data("List.find_map", arrow(A, option(B)), list(A), option(B)),
  data("List.fold_left_map", arrow(A, INT, tuple(A, B)), A, list(INT), tuple(A, list(B))),
  data("Option.fold", A, arrow(B, A), option(B), A),
  data("fun p q -> Result.value (Option.to_result 0 p) q", option(A), A, A),
  data("fun f -> Array.to_list (Array.init 3 f)", arrow(INT, A), list(A)),
  data("fun f p -> Array.to_list (Array.map f (Array.of_list p))", arrow(A, B), list(A), list(B)),
  data("fun p q -> Array.get (Array.append (Array.make 1 p) (Array.make 2 q)) 1", A, A, A),
  data("fun p -> to_string (Array.of_list p)", list(A), STRING),
  data("fun p q -> Array.of_list p < Array.of_list q", list(KEY), list(KEY), BOOL),
  failing(data("fun p -> Array.get (Array.of_list p) 1", list(A), A)),
  data("fun p -> Map.bindings (Map.of_list p)", list(tuple(KEY, A)), list(tuple(KEY, A))),
  data("fun f p -> Map.find_opt 0 (Map.update 0 f (Map.singleton 0 p))", arrow(option(A), option(A)), A, option(A)),
  data(
    "fun f p q -> Map.fold (fun _ r _ -> r) (Map.union (fun _ r _ -> f r) (Map.singleton 1 p) (Map.singleton 1 q)) q",
    arrow(A, option(A)),
    A,
    A,
    A,
  ),
  data("fun f p -> Set.elements (Set.map f (Set.of_list p))", arrow(INT, STRING), list(INT), list(STRING)),
  data("fun p q -> Option.fold q fst (Queue.pop (Queue.push q (Queue.of_list p)))", list(A), A, A),
  data("fun f -> List.of_seq (Seq.take 2 (Seq.map f (Seq.ints 0)))", arrow(INT, A), list(A)),
  data("fun f p -> Seq.fold_left f p (Seq.init 2 id)", arrow(A, INT, A), A, A),
  data('fun f p q -> String.fold_left f p (q ^ "é🐫")', arrow(A, STRING, A), A, STRING, A),
  data("String.replace", STRING, STRING, STRING, STRING),
  data("String.split", STRING, STRING, list(STRING)),
  data("String.find", STRING, STRING, option(INT)),
  failing(data("String.char_at", STRING, INT, STRING)),
  data("fun p -> Int.of_string (Int.to_string p)", INT, option(INT)),
  data("Int.mul32", INT, INT, INT),
  data("Float.to_string", FLOAT, STRING),
  data("Float.pow", FLOAT, FLOAT, FLOAT),
  data("Float.round", FLOAT, FLOAT),
  handler(
    "fun p f -> fst (Count.run p (fun () -> Count.update abs; f Count.get Count.set))",
    INT,
    arrow(arrow(UNIT, INT), arrow(INT, UNIT), A),
    A,
  ),
  handler("fun p f -> Setting.run p (fun () -> f Setting.ask)", STRING, arrow(arrow(UNIT, STRING), A), A),
  handler("fun f -> let (p, q) = Journal.run (fun () -> f Journal.tell) in print q; p", arrow(arrow(INT, UNIT), A), A),
  handler(
    "fun f g -> Result.fold id g (Escape.run (fun () -> f Escape.raise))",
    arrow(arrow(INT, INT), A),
    arrow(INT, A),
    A,
  ),
  handler("fun f -> Source.to_list (fun () -> f Source.yield)", arrow(arrow(INT, UNIT), A), list(INT)),
  handler(
    "fun f -> List.of_seq (Seq.take 2 (Source.to_seq (fun () -> Source.yield 0; f Source.yield)))",
    arrow(arrow(INT, UNIT), A),
    list(INT),
  ),
  handler("fun p f -> Choice.all (fun () -> f (Choice.choose p))", list(A), arrow(A, B), list(B)),
  handler(
    "fun f -> Choice.all (fun () -> Array.init 2 (fun p -> f (Choice.choose [p; 7]))) |> List.concat_map Array.to_list",
    arrow(INT, A),
    list(A),
  ),
  handler(
    "fun p f -> Choice.first (fun () -> let q = Choice.choose p in if f q then q else Choice.fail ())",
    list(A),
    arrow(A, BOOL),
    option(A),
  ),
];

const COPIES = {
  Count: ["State", "int"],
  Setting: ["Reader", "string"],
  Journal: ["Writer", "int"],
  Escape: ["Exception", "int"],
  Source: ["Generator", "int"],
};

/** Each file makes the copies that it mentions, under names of its own. */
export function withCopies(files: Readonly<Record<string, string>>): Record<string, string> {
  const complete = (text: string, suffix: number): string =>
    Object.entries(COPIES).reduce((rest, [name, [module, given]]) => {
      const renamed = rest.replaceAll(new RegExp(`\\b${name}\\.`, "g"), `${name}${suffix}.`);
      return renamed === rest ? rest : `#use ${module} as ${name}${suffix} with t = ${given};;\n${renamed}`;
    }, text);
  return Object.fromEntries(Object.entries(files).map(([path, text], index) => [path, complete(text, index)]));
}
