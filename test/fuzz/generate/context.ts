import type { Random } from "fast-check";
import type { Feature } from "./features.ts";
import { arrow, BOOL, DATA, FLOAT, INT, list, type Operation, STRING, type Type, tuple, type, UNIT } from "./types.ts";

export interface Variable {
  readonly name: string;
  readonly type: Type;
  /** What is written for it, when that is not its name: a recursive function comes with its decreasing argument. */
  readonly spell?: () => string;
  /** Roughly what using it may perform. */
  readonly performs?: readonly Operation[];
  /** The operations of the handler that it is, or makes. */
  readonly handles?: readonly Operation[];
  readonly feature?: Feature;
  readonly isRecursive?: boolean;
}

/** What changes while one program is being written. */
interface Draft {
  readonly random: Random;
  readonly features: Set<Feature>;
  /** Roughly what the code written so far leaves unhandled. A wrong guess only makes the program stop early. */
  performed: Set<Operation>;
  names: number;
  /** Whether the program uses clean-up and tasks, which keep handlers from being compiled away. */
  controls: boolean;
}

export interface Context {
  readonly draft: Draft;
  /** Innermost last. */
  readonly variables: readonly Variable[];
  /** The operations that this program is about. */
  readonly repertoire: readonly Operation[];
  /** Those worth performing here. */
  readonly operations: readonly Operation[];
  /** The type variables of the enclosing definition. */
  readonly parameters: readonly Type[];
  readonly handlers: number;
}

export function below({ draft }: Context, bound: number): number {
  return draft.random.nextInt(0, bound - 1);
}

export function chance(context: Context, percent: number): boolean {
  return below(context, 100) < percent;
}

export function pick<T>(context: Context, items: readonly T[]): T {
  const item = items[below(context, items.length)];
  if (item === undefined) throw new Error("nothing to pick from");
  return item;
}

/** Favours the end, where the innermost variables and handlers are. */
export function pickLate<T>(context: Context, items: readonly T[]): T {
  return pick(context, items.slice(below(context, items.length)));
}

type Choice<T> = readonly [weight: number, make: () => T | null];

/** Tries choices by weight until one gives something. The last must. */
export function choose<T>(context: Context, choices: readonly Choice<T>[]): T {
  const left = choices.filter(([weight]) => weight > 0);
  while (left.length > 0) {
    let roll = below(
      context,
      left.reduce((sum, [weight]) => sum + weight, 0),
    );
    const index = left.findIndex(([weight]) => {
      roll -= weight;
      return roll < 0;
    });
    const made = left.splice(index, 1)[0]?.[1]();
    if (made !== null && made !== undefined) return made;
  }
  throw new Error("no choice gave anything");
}

export function note({ draft }: Context, feature: Feature): void {
  draft.features.add(feature);
}

export function freshName({ draft }: Context, stem: string): string {
  return `${stem}${draft.names++}`;
}

/** Shadowed often, and meaning something else to a target. */
const COMMON_NAMES = ["x", "x'", "x_1", "new", "class", "return", "done", "this", "method"];

export function binderName(context: Context): string {
  return chance(context, 15) ? pick(context, COMMON_NAMES) : freshName(context, "v");
}

export function bind(context: Context, ...bound: readonly Variable[]): Context {
  const visible = context.variables.filter(({ name }) => !bound.some((variable) => variable.name === name));
  return { ...context, variables: [...visible, ...bound] };
}

const DECLARED = [...DATA.values()].map((declared) => declared.type);

export function someType(context: Context, depth = 2): Type {
  const part = (): Type => someType(context, depth - 1);
  const nested = depth > 0 ? 1 : 0;
  return choose<Type>(context, [
    [context.parameters.length * 6, () => pick(context, context.parameters)],
    [14, () => INT],
    [7, () => pick(context, [BOOL, BOOL, STRING, STRING, UNIT, UNIT, FLOAT])],
    [3 * nested, () => list(part())],
    [2 * nested, () => (chance(context, 80) ? tuple(part(), part()) : tuple(part(), part(), part()))],
    [4 * nested, () => arrow(chance(context, 30) ? UNIT : part(), part())],
    [
      4 * nested,
      () => {
        const declared = pick(context, DECLARED);
        return type(declared.head, ...declared.args.map(part));
      },
    ],
    // Coercions go through data by its variance, which matters where it holds functions.
    [
      depth > 1 ? 4 : 0,
      () =>
        type(
          pick(context, ["list", "option", "tagged", "port", "sink", "tree", "stream"]),
          arrow(INT, someType(context, 0)),
        ),
    ],
    [depth > 1 ? 1 : 0, () => type("=>", someType(context, 0), part())],
  ]);
}
