// A law pairs an expression of the library with the JavaScript that must give the same value.

/** A value whose printed form is known. */
class Printed {
  constructor(readonly text: string) {}
}

export type Value = number | string | boolean | Printed | readonly Value[];

/** `undefined` is for an expression that must perform `InvalidArgument`. */
export type Law<Input> = readonly [expression: string, model: (input: Input) => Value | undefined];

export interface Suite<Input extends Record<string, Value>> {
  readonly inputs: readonly Input[];
  /** Definitions that the laws use. */
  readonly helpers?: string;
  readonly laws: readonly Law<Input>[];
}

export function show(value: Value): string {
  if (value instanceof Printed) return value.text;
  if (typeof value === "object") return `[${value.map(show).join("; ")}]`;
  return typeof value === "string" ? JSON.stringify(value).replaceAll("\\f", "\\012") : String(value);
}

export const printed = (text: string): Value => new Printed(text);
export const tuple = (...items: readonly Value[]): Value => printed(`(${items.map(show).join(", ")})`);
export const array = (items: readonly Value[]): Value => printed(`[|${items.map(show).join("; ")}|]`);

export function construct(name: string, argument: Value): Value {
  const text = show(argument);
  return printed(/^(-|[A-Z]\w* )/.test(text) ? `${name} (${text})` : `${name} ${text}`);
}

export function option(value: Value | undefined): Value {
  return value === undefined ? printed("None") : construct("Some", value);
}

export const sorted = (xs: Iterable<number>): number[] => [...xs].sort((a, b) => a - b);
export const reversed = <T>(xs: readonly T[]): T[] => [...xs].reverse();
export const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
export const isOdd = (n: number): boolean => n % 2 !== 0;
export const found = (index: number): number | undefined => (index < 0 ? undefined : index);

/** An order-sensitive step for folds, as `mix` in the programs. */
export const mix = (acc: number, x: number): number => (acc * 3 + x) & 0xffff;

export function lexicographic(xs: readonly number[], ys: readonly number[]): number {
  const differences = xs.slice(0, ys.length).map((x, index) => x - (ys[index] ?? 0));
  return Math.sign(differences.find((each) => each !== 0) ?? xs.length - ys.length);
}

const PRELUDE = `effect See : int -> unit
let see n = perform (See n)
let seen body = (handle body () with effect (See n) k -> (fun ns -> k () (n :: ns)) | _ -> reverse) []
let mix acc x = (acc * 3 + x) land 0xffff
let law body = print_endline (handle body () with effect (InvalidArgument _) _ -> "invalid")
`;

export interface Trial {
  readonly source: string;
  /** For each line that the program prints, what it is about and what it must be. */
  readonly lines: readonly { readonly about: string; readonly expected: string }[];
}

export function trial<Input extends Record<string, Value>>({ inputs, helpers = "", laws }: Suite<Input>): Trial {
  const names = Object.keys(inputs[0] ?? {});
  const rows = inputs.map((input) => show(tuple(...Object.values(input))));
  const items = laws.map(([expression]) => `;; each (fun (${names.join(", ")}) -> to_string (${expression}))\n`);
  const each = `let inputs = [${rows.join(";\n")}]\nlet each f = iter (fun input -> law (fun () -> f input)) inputs\n`;
  return {
    source: `${PRELUDE}${helpers}\n${each}${items.join("")}`,
    lines: laws.flatMap(([expression, model]) =>
      inputs.map((input, index) => {
        const value = model(input);
        const about = `${expression} with (${names.join(", ")}) = ${rows[index]?.slice(0, 200)}`;
        return { about, expected: value === undefined ? "invalid" : show(value) };
      }),
    ),
  };
}
