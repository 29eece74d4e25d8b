// Map and Set against JavaScript's, and Option and Result against their definitions.
import fc from "fast-check";
import {
  construct,
  isOdd,
  type Law,
  lexicographic,
  mix,
  option,
  reversed,
  sorted,
  type Trial,
  trial,
  tuple,
  type Value,
} from "../model.ts";

type Input = { readonly xs: readonly number[]; readonly ys: readonly number[]; readonly n: number };
type Binding = readonly [number, number];

const key = fc.integer({ min: -30, max: 30 });
const keys = fc.oneof(fc.array(key, { maxLength: 4 }), fc.array(key, { maxLength: 70, size: "max" }));
const inputs: readonly Input[] = fc
  .sample(fc.tuple(keys, keys, key), { seed: 12, numRuns: 30, examples: [[[], [], 0]] })
  .map(([xs, ys, n], index) => ({ xs, ys: index % 5 === 4 ? xs : ys, n }));

const mapOf = (xs: readonly number[]): Map<number, number> => new Map(xs.map((x, index) => [x, index]));
const entries = (map: Iterable<Binding>): Binding[] => [...new Map(map)].sort(([a], [b]) => a - b);
const bindings = (map: Iterable<Binding>): Value[] => entries(map).map((pair) => tuple(...pair));
const first = ({ xs }: Input): Binding[] => entries(mapOf(xs));
const where = (input: Input, holds: (key: number, value: number) => boolean): Value[] =>
  bindings(first(input).filter((pair) => holds(...pair)));

/** A function that fails, and its twin that gives an option. */
function twins(call: (suffix: string) => string, model: (input: Input) => Value | undefined): Law<Input>[] {
  return [
    [call(""), model],
    [call("_opt"), (input) => option(model(input))],
  ];
}

const [A, B, ALL] = ["(keyed xs)", "(keyed ys)", "Map.bindings"];

const MAP: readonly Law<Input>[] = [
  [
    `(Map.to_list ${A}, Map.cardinal ${A}, Map.is_empty ${A}, Map.mem n ${A})`,
    ({ xs, n }) => tuple(bindings(mapOf(xs)), mapOf(xs).size, xs.length === 0, xs.includes(n)),
  ],
  [
    `${ALL} (fold_left (fun m (k, v) -> Map.add k v m) (Map.singleton n 99) (numbered xs))`,
    ({ xs, n }) => bindings([[n, 99], ...mapOf(xs)]),
  ],
  [`${ALL} (fold_right Map.remove ys ${A})`, (input) => where(input, (k) => !input.ys.includes(k))],
  [
    `${ALL} (fold_left (fun m y -> Map.update y (function None -> Some y | Some _ -> None) m) ${A} ys)`,
    ({ xs, ys }) => bindings(ys.reduce((map, y) => (map.delete(y) ? map : map.set(y, y)), mapOf(xs))),
  ],
  [
    `${ALL} (fold_right (fun x m -> Map.add_to_list (odd x) x m) xs Map.empty)`,
    ({ xs }) =>
      [false, true]
        .filter((odd) => xs.some((x) => isOdd(x) === odd))
        .map((odd) =>
          tuple(
            odd,
            xs.filter((x) => isOdd(x) === odd),
          ),
        ),
  ],
  ...twins(
    (opt) => `Map.find${opt} n ${A}`,
    ({ xs, n }) => mapOf(xs).get(n),
  ),
  ...twins(
    (opt) => `Map.min_binding${opt} ${A}`,
    ({ xs }) => bindings(mapOf(xs))[0],
  ),
  ...twins(
    (opt) => `Map.choose${opt} ${A}`,
    ({ xs }) => bindings(mapOf(xs))[0],
  ),
  ...twins(
    (opt) => `Map.max_binding${opt} ${A}`,
    ({ xs }) => bindings(mapOf(xs)).at(-1),
  ),
  ...twins(
    (opt) => `Map.find_first${opt} (fun k -> k >= n) ${A}`,
    (input) => where(input, (k) => k >= input.n)[0],
  ),
  ...twins(
    (opt) => `Map.find_last${opt} (fun k -> k <= n) ${A}`,
    (input) => where(input, (k) => k <= input.n).at(-1),
  ),
  [
    `let (a, v, b) = Map.split n ${A} in (${ALL} a, v, ${ALL} b)`,
    (input) =>
      tuple(
        where(input, (k) => k < input.n),
        option(mapOf(input.xs).get(input.n)),
        where(input, (k) => k > input.n),
      ),
  ],
  [`Map.fold (fun k v acc -> mix (mix acc k) v) ${A} 1`, (input) => first(input).flat().reduce(mix, 1)],
  [`seen (fun () -> Map.iter (fun k v -> see k; see v) ${A})`, (input) => first(input).flat()],
  [`seen (fun () -> Map.map see ${A})`, (input) => first(input).map(([, v]) => v)],
  [
    `(Map.for_all ( < ) ${A}, Map.exists ( = ) ${A})`,
    (input) =>
      tuple(
        first(input).every(([k, v]) => k < v),
        first(input).some(([k, v]) => k === v),
      ),
  ],
  [`${ALL} (Map.mapi ( - ) ${A})`, (input) => first(input).map(([k, v]) => tuple(k, k - v))],
  [`${ALL} (Map.filter ( < ) ${A})`, (input) => where(input, (k, v) => k < v)],
  [
    `${ALL} (Map.filter_map (fun k v -> if odd v then Some v else None) ${A})`,
    (input) => where(input, (_, v) => isOdd(v)),
  ],
  [
    `let (a, b) = Map.partition ( < ) ${A} in (${ALL} a, ${ALL} b)`,
    (input) =>
      tuple(
        where(input, (k, v) => k < v),
        where(input, (k, v) => k >= v),
      ),
  ],
  [
    `${ALL} (Map.merge (fun k x y -> if odd k then Some (x, y) else None) ${A} ${B})`,
    ({ xs, ys }) =>
      sorted(new Set([...xs, ...ys]))
        .filter(isOdd)
        .map((k) => tuple(k, tuple(option(mapOf(xs).get(k)), option(mapOf(ys).get(k))))),
  ],
  [
    `${ALL} (Map.union (fun k _ y -> if odd k then Some y else None) ${A} ${B})`,
    ({ xs, ys }) =>
      bindings([...mapOf(xs), ...mapOf(ys)].filter(([k]) => isOdd(k) || !(xs.includes(k) && ys.includes(k)))),
  ],
  [
    `map List.of_seq [Map.to_seq ${A}; Map.to_rev_seq ${A}; Map.to_seq_from n ${A}]`,
    (input) => [bindings(first(input)), reversed(bindings(first(input))), where(input, (k) => k >= input.n)],
  ],
  [
    `${ALL} (Map.add_seq (List.to_seq (numbered ys)) (Map.of_seq (List.to_seq (numbered xs))))`,
    ({ xs, ys }) => bindings([...mapOf(xs), ...mapOf(ys)]),
  ],
  [
    `(Map.compare compare ${A} ${B}, Map.equal ( = ) ${A} ${B})`,
    ({ xs, ys }) => {
      const order = lexicographic(entries(mapOf(xs)).flat(), entries(mapOf(ys)).flat());
      return tuple(order, order === 0);
    },
  ],
  // Constructors order as declared, and not as OCaml lays them out.
  [
    `map fst (${ALL} (Map.of_list (map (fun x -> ((if odd x then Error x else Ok (x, "é")), ())) xs)))`,
    ({ xs }) => [
      ...sorted(new Set(xs))
        .filter((x) => !isOdd(x))
        .map((x) => construct("Ok", tuple(x, "é"))),
      ...sorted(new Set(xs))
        .filter(isOdd)
        .map((x) => construct("Error", x)),
    ],
  ],
];

const elements = (xs: Iterable<number>): number[] => sorted(new Set(xs));
const [S, T] = ["(Set.of_list xs)", "(Set.of_list ys)"];

const SET: readonly Law<Input>[] = [
  [
    `(Set.to_list ${S}, Set.cardinal ${S}, Set.is_empty ${S}, Set.mem n ${S})`,
    ({ xs, n }) => tuple(elements(xs), new Set(xs).size, xs.length === 0, xs.includes(n)),
  ],
  [
    "Set.elements (fold_right Set.remove ys (fold_right Set.add xs (Set.singleton n)))",
    ({ xs, ys, n }) => elements([n, ...xs].filter((x) => !ys.includes(x))),
  ],
  [
    `map Set.elements [Set.union ${S} ${T}; Set.inter ${S} ${T}; Set.diff ${S} ${T}; Set.empty]`,
    ({ xs, ys }) =>
      [[...xs, ...ys], xs.filter((x) => ys.includes(x)), xs.filter((x) => !ys.includes(x)), []].map(elements),
  ],
  [
    `(Set.disjoint ${S} ${T}, Set.subset ${S} ${T})`,
    ({ xs, ys }) =>
      tuple(
        !xs.some((x) => ys.includes(x)),
        xs.every((x) => ys.includes(x)),
      ),
  ],
  [
    `(Set.compare ${S} ${T}, Set.equal ${S} ${T})`,
    ({ xs, ys }) => {
      const order = lexicographic(elements(xs), elements(ys));
      return tuple(order, order === 0);
    },
  ],
  ...twins(
    (opt) => `Set.find${opt} n ${S}`,
    ({ xs, n }) => xs.find((x) => x === n),
  ),
  ...twins(
    (opt) => `Set.min_elt${opt} ${S}`,
    ({ xs }) => elements(xs)[0],
  ),
  ...twins(
    (opt) => `Set.choose${opt} ${S}`,
    ({ xs }) => elements(xs)[0],
  ),
  ...twins(
    (opt) => `Set.max_elt${opt} ${S}`,
    ({ xs }) => elements(xs).at(-1),
  ),
  ...twins(
    (opt) => `Set.find_first${opt} (fun x -> x >= n) ${S}`,
    ({ xs, n }) => elements(xs).find((x) => x >= n),
  ),
  ...twins(
    (opt) => `Set.find_last${opt} (fun x -> x <= n) ${S}`,
    ({ xs, n }) => elements(xs).findLast((x) => x <= n),
  ),
  [
    `(Set.fold (fun x acc -> mix acc x) ${S} 1, seen (fun () -> Set.iter see ${S}))`,
    ({ xs }) => tuple(elements(xs).reduce(mix, 1), elements(xs)),
  ],
  [`(Set.for_all odd ${S}, Set.exists odd ${S})`, ({ xs }) => tuple(xs.every(isOdd), xs.some(isOdd))],
  [
    `map Set.elements [Set.filter odd ${S}; snd (Set.partition odd ${S}); Set.map abs ${S}; Set.filter_map (fun x -> if odd x then Some (abs x) else None) ${S}]`,
    ({ xs }) =>
      [xs.filter(isOdd), xs.filter((x) => !isOdd(x)), xs.map(Math.abs), xs.filter(isOdd).map(Math.abs)].map(elements),
  ],
  [
    `let (a, has, b) = Set.split n ${S} in (Set.elements a, has, Set.elements b)`,
    ({ xs, n }) =>
      tuple(
        elements(xs).filter((x) => x < n),
        xs.includes(n),
        elements(xs).filter((x) => x > n),
      ),
  ],
  [
    `map List.of_seq [Set.to_seq ${S}; Set.to_rev_seq ${S}; Set.to_seq_from n ${S}]`,
    ({ xs, n }) => [elements(xs), reversed(elements(xs)), elements(xs).filter((x) => x >= n)],
  ],
  [
    "Set.elements (Set.add_seq (List.to_seq ys) (Set.of_seq (List.to_seq xs)))",
    ({ xs, ys }) => elements([...xs, ...ys]),
  ],
];

/** An odd number stands for `Some` or `Ok` of itself, and an even one for `None` or `Error`. */
type Two = { readonly m: number; readonly n: number };
const twos: readonly Two[] = [1, 2, 3, 4].flatMap((m) => [1, 2, 3].map((n) => ({ m, n })));
const content = (n: number): number | undefined => (isOdd(n) ? n : undefined);
const listed = (n: number): number[] => (isOdd(n) ? [n] : []);
const result = (n: number, shift = 0): Value => construct(isOdd(n) ? "Ok" : "Error", n + shift);

const OPTION: readonly Law<Two>[] = [
  ["Option.get (o m)", ({ m }) => content(m)],
  [
    "(Option.value (o m) 0, Option.fold 0 (fun x -> x + 1) (o m), Option.is_some (o m), Option.is_none (o m))",
    ({ m }) => tuple(content(m) ?? 0, isOdd(m) ? m + 1 : 0, isOdd(m), !isOdd(m)),
  ],
  [
    "(Option.bind (o m) (fun x -> o (x * n)), Option.join (Option.map (fun x -> o (x * n)) (o m)))",
    ({ m, n }) => tuple(option(content(m * n)), option(content(m * n))),
  ],
  [
    "(Option.equal ( = ) (o m) (o n), Option.compare compare (o m) (o n))",
    ({ m, n }) => tuple(content(m) === content(n), lexicographic(listed(m), listed(n))),
  ],
  [
    "(Option.to_result m (o m), Option.to_list (o m), List.of_seq (Option.to_seq (o m)), seen (fun () -> Option.iter see (o m)))",
    ({ m }) => tuple(result(m), listed(m), listed(m), listed(m)),
  ],
  ["Result.get_ok (r m)", ({ m }) => content(m)],
  ["Result.get_error (r m)", ({ m }) => (isOdd(m) ? undefined : m)],
  [
    "(Result.value (r m) 0, Result.fold id (fun e -> -e) (r m), Result.is_ok (r m), Result.is_error (r m))",
    ({ m }) => tuple(content(m) ?? 0, isOdd(m) ? m : -m, isOdd(m), !isOdd(m)),
  ],
  [
    "(Result.bind (r m) (fun _ -> r n), Result.join (Result.map (fun _ -> r n) (r m)))",
    ({ m, n }) => tuple(result(isOdd(m) ? n : m), result(isOdd(m) ? n : m)),
  ],
  ["Result.map_error (fun e -> e + 10) (r m)", ({ m }) => result(m, isOdd(m) ? 0 : 10)],
  [
    "seen (fun () -> Result.iter see (r m); Result.iter_error (fun e -> see (-e)) (r m))",
    ({ m }) => [isOdd(m) ? m : -m],
  ],
  [
    "(Result.equal ( = ) ( = ) (r m) (r n), Result.compare compare compare (r m) (r n))",
    ({ m, n }) => tuple(m === n, lexicographic([1 - (m % 2), m], [1 - (n % 2), n])),
  ],
  [
    "(Result.to_option (r m), Result.to_list (r m), List.of_seq (Result.to_seq (r m)))",
    ({ m }) => tuple(option(content(m)), listed(m), listed(m)),
  ],
];

export const MAP_TRIALS: Readonly<Record<string, Trial>> = {
  Map: trial({
    inputs,
    helpers: "let numbered xs = List.mapi (fun i x -> (x, i)) xs\nlet keyed xs = Map.of_list (numbered xs)",
    laws: MAP,
  }),
  Set: trial({ inputs, laws: SET }),
  "Option and Result": trial({
    inputs: twos,
    helpers:
      "let o n = if odd n then Option.some n else Option.none\nlet r n = if odd n then Result.ok n else Result.error n",
    laws: OPTION,
  }),
};
