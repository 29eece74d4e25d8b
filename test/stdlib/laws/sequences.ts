// List, Array, Seq and Queue against JavaScript's arrays.
import fc from "fast-check";
import {
  array,
  found,
  isOdd,
  type Law,
  lexicographic,
  mix,
  option,
  printed,
  reversed,
  sorted,
  type Trial,
  trial,
  tuple,
  upTo,
  type Value,
} from "../model.ts";

type Input = { readonly xs: readonly number[]; readonly ys: readonly number[]; readonly n: number };

const numbers = fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 14, size: "max" });
const sampled = fc.sample(fc.tuple(numbers, numbers, fc.integer({ min: -1, max: 8 })), { seed: 11, numRuns: 24 });
/** Past the length at which recursion gives way to an accumulator. */
const long = upTo(1003).map((index) => (index * 7) % 19);
const inputs: readonly Input[] = [
  { xs: [], ys: [], n: 0 },
  ...sampled.map(([xs, ys, n], index) => ({ xs, ys: [ys, xs, reversed(xs)][index % 3] ?? ys, n })),
];

const at = (xs: readonly number[], index: number): number => xs[index] ?? 0;
const zipped = ({ xs, ys }: Input): [number, number][] => xs.slice(0, ys.length).map((x, i) => [x, at(ys, i)]);
const pairs = (input: Input): Value[] => zipped(input).map((pair) => tuple(...pair));
const differences = (input: Input): number[] => zipped(input).map(([x, y]) => x - y);
const ifAsLong = (input: Input, value: Value): Value | undefined =>
  input.xs.length === input.ys.length ? value : undefined;
const scanned = (xs: readonly number[]): number[] => {
  let acc = 1;
  return [1, ...xs.map((x) => (acc = mix(acc, x)))];
};
const byLowBits = (xs: readonly number[]): number[] => [...xs].sort((a, b) => (a & 3) - (b & 3));
const LOW_BITS = "(fun a b -> (a land 3) - (b land 3))";
const halves = (xs: readonly number[]): number[] => xs.filter(isOdd).map((x) => x * 2);
const HALVES = "(fun x -> if odd x then Some (x * 2) else None)";

/** What the three have in common. `of` gives an expression of the module's type, and `wrap` its printed value. */
function common(
  M: string,
  of: (list: string) => string,
  out: string,
  wrap: (items: readonly Value[]) => Value,
): Law<Input>[] {
  const [xs, ys] = [of("xs"), of("ys")];
  return [
    [`${M}.length ${xs}`, ({ xs }) => xs.length],
    [`${out} (${M}.init n (fun i -> i * i))`, ({ n }) => (n < 0 ? undefined : wrap(upTo(n).map((i) => i * i)))],
    [`${out} (${M}.append ${xs} ${ys})`, ({ xs, ys }) => wrap([...xs, ...ys])],
    [`seen (fun () -> ${M}.iter see ${xs})`, ({ xs }) => xs],
    [`seen (fun () -> ${M}.iteri (fun i x -> see (i * x)) ${xs})`, ({ xs }) => xs.map((x, i) => i * x + 0)],
    [`seen (fun () -> ${out} (${M}.map see ${xs}))`, ({ xs }) => xs],
    [`${out} (${M}.mapi (fun i x -> (i, x)) ${xs})`, ({ xs }) => wrap(xs.map((x, i) => tuple(i, x)))],
    [`${M}.fold_left mix 1 ${xs}`, ({ xs }) => xs.reduce(mix, 1)],
    [
      `(${M}.for_all odd ${xs}, ${M}.exists (fun x -> x = n) ${xs})`,
      ({ xs, n }) => tuple(xs.every(isOdd), xs.includes(n)),
    ],
    [`${M}.find_index odd ${xs}`, ({ xs }) => option(found(xs.findIndex(isOdd)))],
    [`${M}.find_map ${HALVES} ${xs}`, ({ xs }) => option(halves(xs)[0])],
    [`${M}.find_mapi (fun i x -> if i > x then Some x else None) ${xs}`, ({ xs }) => option(xs.find((x, i) => i > x))],
    [
      `let (a, b) = ${M}.split ${of("(map (fun x -> (x, x + 1)) xs)")} in (${out} a, ${out} b)`,
      ({ xs }) => tuple(wrap(xs), wrap(xs.map((x) => x + 1))),
    ],
  ];
}

function strict(M: string, of: (list: string) => string, wrap: (items: readonly Value[]) => Value): Law<Input>[] {
  const [xs, ys] = [of("xs"), of("ys")];
  return [
    ...common(M, of, "id", wrap),
    [`${M}.concat [${xs}; ${ys}; ${of("[]")}; ${xs}]`, ({ xs, ys }) => wrap([...xs, ...ys, ...xs])],
    [`${M}.fold_right (fun x acc -> mix acc x) ${xs} 1`, ({ xs }) => xs.reduceRight(mix, 1)],
    [
      `${M}.fold_left_map (fun acc x -> (mix acc x, acc)) 1 ${xs}`,
      ({ xs }) => tuple(xs.reduce(mix, 1), wrap(scanned(xs).slice(0, -1))),
    ],
    [
      `seen (fun () -> ${M}.iter2 (fun x y -> see (x - y)) ${xs} ${ys})`,
      (input) => ifAsLong(input, differences(input)),
    ],
    [`${M}.map2 ( - ) ${xs} ${ys}`, (input) => ifAsLong(input, wrap(differences(input)))],
    [`${M}.combine ${xs} ${ys}`, (input) => ifAsLong(input, wrap(pairs(input)))],
    [
      `(${M}.for_all2 ( <= ) ${xs} ${of("(reverse xs)")}, ${M}.exists2 ( = ) ${xs} ${of("(reverse xs)")})`,
      ({ xs }) =>
        tuple(
          xs.every((x, i) => x <= at(xs, xs.length - 1 - i)),
          xs.some((x, i) => x === xs.at(-1 - i)),
        ),
    ],
    [`${M}.for_all2 (fun _ _ -> true) ${xs} ${ys}`, (input) => ifAsLong(input, true)],
    [`${M}.exists2 (fun _ _ -> false) ${xs} ${ys}`, (input) => ifAsLong(input, false)],
    [`(${M}.mem n ${xs}, ${M}.find_opt odd ${xs})`, ({ xs, n }) => tuple(xs.includes(n), option(xs.find(isOdd)))],
    [
      `(${M}.sort compare ${xs}, ${M}.fast_sort compare ${ys})`,
      ({ xs, ys }) => tuple(wrap(sorted(xs)), wrap(sorted(ys))),
    ],
    [`${M}.stable_sort ${LOW_BITS} ${xs}`, ({ xs }) => wrap(byLowBits(xs))],
    [`${M}.of_seq (${M}.to_seq ${xs})`, ({ xs }) => wrap(xs)],
  ];
}

const KEYED = "(List.mapi (fun i x -> (x, i)) xs)";
const keyed = (xs: readonly number[]): Value[] => xs.map((x, i) => tuple(x, i));

const LIST: readonly Law<Input>[] = [
  ...strict(
    "List",
    (list) => list,
    (items) => items,
  ),
  [
    "(List.compare_lengths xs ys, List.compare_length_with xs n)",
    ({ xs, ys, n }) => tuple(Math.sign(xs.length - ys.length), Math.sign(xs.length - n)),
  ],
  ["(List.is_empty xs, List.cons n xs, List.rev xs)", ({ xs, n }) => tuple(xs.length === 0, [n, ...xs], reversed(xs))],
  ["List.hd xs", ({ xs }) => xs[0]],
  ["List.tl xs", ({ xs }) => (xs.length > 0 ? xs.slice(1) : undefined)],
  ["List.nth xs n", ({ xs, n }) => xs[n]],
  ["List.nth_opt xs n", ({ xs, n }) => (n < 0 ? undefined : option(xs[n]))],
  ["(List.rev_append xs ys, List.flatten [ys; xs])", ({ xs, ys }) => tuple([...reversed(xs), ...ys], [...ys, ...xs])],
  [
    "(List.equal ( = ) xs ys, List.compare compare xs ys)",
    ({ xs, ys }) => tuple(lexicographic(xs, ys) === 0, lexicographic(xs, ys)),
  ],
  [`(List.rev_map odd xs, List.filter_map ${HALVES} xs)`, ({ xs }) => tuple(reversed(xs.map(isOdd)), halves(xs))],
  ["List.concat_map (fun x -> [x; n]) xs", ({ xs, n }) => xs.flatMap((x) => [x, n])],
  ["List.rev_map2 ( - ) xs ys", (input) => ifAsLong(input, reversed(differences(input)))],
  [
    "List.fold_left2 (fun acc x y -> mix acc (x - y)) 1 xs ys",
    (input) => ifAsLong(input, differences(input).reduce(mix, 1)),
  ],
  [
    "List.fold_right2 (fun x y acc -> mix acc (x - y)) xs ys 1",
    (input) => ifAsLong(input, differences(input).reduceRight(mix, 1)),
  ],
  ["List.find odd xs", ({ xs }) => xs.find(isOdd)],
  [
    "(List.filter odd xs, List.find_all even xs)",
    ({ xs }) =>
      tuple(
        xs.filter(isOdd),
        xs.filter((x) => !isOdd(x)),
      ),
  ],
  [
    "List.partition odd xs",
    ({ xs }) =>
      tuple(
        xs.filter(isOdd),
        xs.filter((x) => !isOdd(x)),
      ),
  ],
  ["List.filteri (fun i x -> i > x) xs", ({ xs }) => xs.filter((x, i) => i > x)],
  [`List.assoc n ${KEYED}`, ({ xs, n }) => found(xs.indexOf(n))],
  [
    `(List.assoc_opt n ${KEYED}, List.mem_assoc n ${KEYED})`,
    ({ xs, n }) => tuple(option(found(xs.indexOf(n))), xs.includes(n)),
  ],
  [`List.remove_assoc n ${KEYED}`, ({ xs, n }) => keyed(xs).filter((_, i) => i !== xs.indexOf(n))],
  ["List.sort_uniq compare xs", ({ xs }) => sorted(new Set(xs))],
  [
    `List.merge ${LOW_BITS} (List.sort ${LOW_BITS} xs) (List.sort ${LOW_BITS} ys)`,
    ({ xs, ys }) => byLowBits([...xs, ...ys]),
  ],
];

const hasRange = (xs: readonly number[], start: number, count: number): boolean =>
  start >= 0 && start + count <= xs.length;
const spliced = (xs: readonly number[], start: number, part: readonly number[]): Value | undefined =>
  hasRange(xs, start, part.length)
    ? array([...xs.slice(0, start), ...part, ...xs.slice(start + part.length)])
    : undefined;
const floats = (xs: readonly number[]): Value => array(xs.map((x) => printed(`${x}.`)));
const byLength = (xs: readonly number[], ys: readonly number[]): number =>
  Math.sign(xs.length - ys.length) || lexicographic(xs, ys);

const ARRAY: readonly Law<Input>[] = [
  ...strict("Array", (list) => `(Array.of_list ${list})`, array),
  ["Array.get (Array.of_list xs) n", ({ xs, n }) => xs[n]],
  [
    "let a = Array.of_list xs in (Array.set a n 77, Array.to_list a)",
    ({ xs, n }) => {
      const made = spliced(xs, n, [77]);
      return made && tuple(made, xs);
    },
  ],
  ["Array.make n 1.", ({ n }) => (n < 0 ? undefined : floats(upTo(n).fill(1)))],
  [
    "Array.make_matrix 2 n true",
    ({ n }) => (n < 0 ? undefined : array(upTo(2).map(() => array(upTo(n).map(() => true))))),
  ],
  ["Array.sub (Array.of_list xs) n 2", ({ xs, n }) => (hasRange(xs, n, 2) ? array(xs.slice(n, n + 2)) : undefined)],
  ["Array.fill (Array.of_list xs) n 2 0", ({ xs, n }) => spliced(xs, n, [0, 0])],
  [
    "Array.blit (Array.of_list ys) 1 (Array.of_list xs) n 2",
    ({ xs, ys, n }) => (ys.length < 3 ? undefined : spliced(xs, n, ys.slice(1, 3))),
  ],
  ["List.of_seq (Array.to_seqi (Array.of_list xs))", ({ xs }) => xs.map((x, i) => tuple(i, x))],
  ["Array.map float_of_int (Array.of_list xs)", ({ xs }) => floats(xs)],
  [
    "let order f = compare (Array.of_list (map f xs)) (Array.of_list (map f ys)) in [order id; order float_of_int; order (fun x -> Some x)]",
    ({ xs, ys }) => upTo(3).map(() => byLength(xs, ys)),
  ],
  ["Array.of_list xs = Array.of_list ys", ({ xs, ys }) => byLength(xs, ys) === 0],
];

function runs(xs: readonly number[]): number[][] {
  const starts = upTo(xs.length).filter((i) => i === 0 || isOdd(at(xs, i)) !== isOdd(at(xs, i - 1)));
  return starts.map((start, i) => xs.slice(start, starts[i + 1]));
}
const firstEven = (xs: readonly number[]): number => found(xs.findIndex((x) => !isOdd(x))) ?? xs.length;
const columns = (rows: readonly (readonly number[])[]): number[][] =>
  upTo(Math.max(...rows.map((row) => row.length))).map((i) => rows.flatMap((row) => row.slice(i, i + 1)));
const [S, T] = ["(List.to_seq xs)", "(List.to_seq ys)"];
const ALL = "List.of_seq";
const FOUR = "(fun s -> List.of_seq (Seq.take 4 s))";

const SEQ: readonly Law<Input>[] = [
  ...common(
    "Seq",
    (list) => `(List.to_seq ${list})`,
    ALL,
    (items) => items,
  ),
  [
    `(Seq.is_empty ${S}, Option.map (fun (x, s) -> x :: ${ALL} s) (Seq.uncons ${S}))`,
    ({ xs }) => tuple(xs.length === 0, option(xs.length > 0 ? xs : undefined)),
  ],
  [
    `(Seq.fold_lefti (fun acc i x -> mix acc (x - i)) 1 ${S}, Seq.find odd ${S})`,
    ({ xs }) => tuple(xs.map((x, i) => x - i).reduce(mix, 1), option(xs.find(isOdd))),
  ],
  [
    `map ${FOUR} [Seq.empty; Seq.cons 1 (Seq.return n); Seq.repeat n; Seq.forever (fun () -> n); Seq.iterate (fun x -> x + x) n; Seq.ints n]`,
    ({ n }) => [[], [1, n], [n, n, n, n], [n, n, n, n], [n, 2 * n, 4 * n, 8 * n], [n, n + 1, n + 2, n + 3]],
  ],
  [`${ALL} (Seq.unfold (fun i -> if i < n then Some (i, i + 1) else None) 0)`, ({ n }) => upTo(n)],
  [
    `${ALL} (Seq.take 20 (Seq.cycle ${S}))`,
    ({ xs }) =>
      upTo(20)
        .flatMap(() => xs)
        .slice(0, 20),
  ],
  [
    `(${ALL} (Seq.filter odd ${S}), ${ALL} (Seq.filter_map ${HALVES} ${S}))`,
    ({ xs }) => tuple(xs.filter(isOdd), halves(xs)),
  ],
  [`${ALL} (Seq.scan mix 1 ${S})`, ({ xs }) => scanned(xs)],
  [`seen (fun () -> ${ALL} (Seq.take n (Seq.map see ${S})))`, ({ xs, n }) => (n < 0 ? undefined : xs.slice(0, n))],
  [`${ALL} (Seq.drop n ${S})`, ({ xs, n }) => (n < 0 ? undefined : xs.slice(n))],
  [
    `(${ALL} (Seq.take_while odd ${S}), ${ALL} (Seq.drop_while odd ${S}))`,
    ({ xs }) => tuple(xs.slice(0, firstEven(xs)), xs.slice(firstEven(xs))),
  ],
  [`${ALL} (Seq.map ${ALL} (Seq.group (fun x y -> odd x = odd y) ${S}))`, ({ xs }) => runs(xs)],
  [
    `${ALL} (Seq.flat_map (fun x -> List.to_seq (range 1 x)) ${S})`,
    ({ xs }) => xs.flatMap((x) => upTo(x).map((i) => i + 1)),
  ],
  [`${ALL} (Seq.concat (List.to_seq [${S}; Seq.concat_map Seq.return ${T}]))`, ({ xs, ys }) => [...xs, ...ys]],
  [
    `(${ALL} (Seq.map2 ( - ) ${S} ${T}), ${ALL} (Seq.zip ${S} ${T}))`,
    (input) => tuple(differences(input), pairs(input)),
  ],
  [`seen (fun () -> Seq.iter2 (fun x y -> see (x - y)) ${S} ${T})`, differences],
  [`Seq.fold_left2 (fun acc x y -> mix acc (x - y)) 1 ${S} ${T}`, (input) => differences(input).reduce(mix, 1)],
  [
    `(Seq.for_all2 ( = ) ${S} ${T}, Seq.exists2 ( = ) ${S} ${T})`,
    (input) =>
      tuple(
        differences(input).every((d) => d === 0),
        differences(input).includes(0),
      ),
  ],
  [
    `(Seq.equal ( = ) ${S} ${T}, Seq.compare compare ${S} ${T})`,
    ({ xs, ys }) => tuple(lexicographic(xs, ys) === 0, lexicographic(xs, ys)),
  ],
  [`${ALL} (Seq.interleave ${S} ${T})`, ({ xs, ys }) => columns([xs, ys]).flat()],
  [
    `let sort l = List.to_seq (List.sort ${LOW_BITS} l) in ${ALL} (Seq.sorted_merge ${LOW_BITS} (sort xs) (sort ys))`,
    ({ xs, ys }) => byLowBits([...xs, ...ys]),
  ],
  [
    `List.sort compare (${ALL} (Seq.map_product (fun x y -> 100 * x + y) ${S} ${T}))`,
    ({ xs, ys }) => sorted(xs.flatMap((x) => ys.map((y) => 100 * x + y))),
  ],
  ["Seq.exists (fun pair -> pair = (n + 1, 5)) (Seq.product (Seq.ints 0) (Seq.ints 0))", () => true],
  [
    `${ALL} (Seq.map ${ALL} (Seq.transpose (List.to_seq [${S}; Seq.empty; ${T}; Seq.return n])))`,
    ({ xs, ys, n }) => columns([xs, ys, [n]]),
  ],
  [
    `map ${FOUR} (${FOUR} (Seq.transpose (Seq.map Seq.ints (Seq.ints n))))`,
    ({ n }) => upTo(4).map((i) => upTo(4).map((j) => n + i + j)),
  ],
  [
    `let (a, b) = Seq.partition odd ${S} in (${ALL} a, ${ALL} b)`,
    ({ xs }) =>
      tuple(
        xs.filter(isOdd),
        xs.filter((x) => !isOdd(x)),
      ),
  ],
  [`${ALL} (snd (Seq.unzip (Seq.zip (Seq.ints 0) ${S})))`, ({ xs }) => xs],
];

/** An odd number is pushed, and an even one pops. */
function queued(xs: readonly number[]): number[] {
  const queue: number[] = [];
  for (const x of xs) {
    if (isOdd(x)) queue.push(x);
    else queue.shift();
  }
  return queue;
}
const Q = "(fold_left (fun q x -> if odd x then Queue.push x q else Option.fold q snd (Queue.pop q)) Queue.empty xs)";

const QUEUE: readonly Law<Input>[] = [
  [
    `let q = ${Q} in (Queue.to_list q, Queue.length q, Queue.is_empty q, Queue.peek_opt q, Option.map fst (Queue.take_opt q))`,
    ({ xs }) =>
      tuple(queued(xs), queued(xs).length, queued(xs).length === 0, option(queued(xs)[0]), option(queued(xs)[0])),
  ],
  ["Queue.peek (Queue.of_list xs)", ({ xs }) => xs[0]],
  [`Queue.top (Queue.of_seq ${S})`, ({ xs }) => xs[0]],
  [
    `let q = Queue.add n (Queue.add_seq (Queue.of_list xs) ${T}) in (${ALL} (Queue.to_seq q), Queue.fold mix 1 q, seen (fun () -> Queue.iter see q))`,
    ({ xs, ys, n }) => tuple([...xs, ...ys, n], [...xs, ...ys, n].reduce(mix, 1), [...xs, ...ys, n]),
  ],
];

export const SEQUENCE_TRIALS: Readonly<Record<string, Trial>> = {
  List: trial({ inputs: [...inputs, { xs: long, ys: reversed(long), n: long.length - 1 }], laws: LIST }),
  Array: trial({ inputs, laws: ARRAY }),
  Seq: trial({ inputs, laws: SEQ }),
  Queue: trial({ inputs, laws: QUEUE }),
};
