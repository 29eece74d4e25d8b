// The shapes of declared types.
import { type Crossing, type Member, mismatch, type Shape } from "./shapes.ts";

type Fields = Record<string, unknown>;
type Members = (...args: Shape[]) => readonly (readonly [name: string, shape?: Shape])[];

interface Instances {
  shape?: Shape;
  readonly byArgument: WeakMap<Shape, Instances>;
}

/** Fills `target` from `source`; without `copies` they are one object, which is only checked. */
function fill(
  kind: string,
  members: ReadonlyMap<string, Member>,
  source: Fields,
  target: Fields,
  crossing: Crossing,
): void {
  const cross = (key: string, shape: Shape | null): void => {
    if (!shape) return;
    if (source[key] === undefined && shape.kind !== "unit" && shape.kind !== "unknown")
      mismatch(undefined, `the field ${key}`, crossing);
    const value = shape.cross(source[key], crossing);
    if (target !== source) target[key] = value;
  };
  if (kind === "record") for (const [key, { shape }] of members) cross(key, shape);
  else cross("value", members.get(source.tag as string)?.shape ?? null);
}

/** All the keys are there from the start, so that filling in a field named `__proto__` is an ordinary assignment. */
function blank(kind: string, members: ReadonlyMap<string, Member>, { tag }: Fields): Fields {
  if (kind === "record") return Object.fromEntries(Array.from(members.keys(), (key) => [key, undefined]));
  return members.get(tag as string)?.shape ? { tag, value: undefined } : { tag };
}

function instance(
  kind: "variant" | "record",
  list: () => ReturnType<Members>,
  copies: boolean,
  recursive: boolean,
): Shape {
  let known: Map<string, Member> | undefined;
  const members = (): Map<string, Member> => {
    known ??= new Map(list().map(([name, shape = null], index) => [name, { index, shape }]));
    return known;
  };
  const self: Shape = {
    kind,
    copies,
    members,
    cross(value, crossing) {
      if (!copies && !crossing.inward) return value;
      const source = value as Fields;
      const isObject = typeof value === "object" && value !== null;
      if (!isObject || (kind === "variant" && !members().has(source.tag as string))) {
        const names = [...members().keys()].join(kind === "record" ? ", " : " or ");
        const expected = `an object with the ${kind === "record" ? "fields" : "tag"} ${names}`;
        mismatch(isObject ? (source.tag ?? value) : value, expected, crossing);
      }
      const target = copies ? blank(kind, members(), source) : source;
      if (!recursive) {
        fill(kind, members(), source, target, crossing);
        return target;
      }
      // A value may be deeper than the stack, and may share its parts exponentially often.
      const work: Crossing["work"] = crossing.work ?? { tasks: [], seen: new Map() };
      const seen = work.seen.get(self) ?? new Map<unknown, unknown>();
      if (seen.has(value)) return seen.get(value);
      work.seen.set(self, seen.set(value, target));
      const inner = crossing.work ? crossing : { ...crossing, work };
      work.tasks.push(() => fill(kind, members(), source, target, inner));
      if (!crossing.work) for (let task = work.tasks.pop(); task; task = work.tasks.pop()) task();
      return target;
    },
  };
  return self;
}

/** A type constructor. It gives one shape for the same arguments, so a recursive type has finitely many. */
export function declared(
  kind: "variant" | "record",
  members: Members,
  { copies = false, recursive = false } = {},
): (...args: Shape[]) => Shape {
  const root: Instances = { byArgument: new WeakMap() };
  return (...args) => {
    let node = root;
    for (const argument of args) {
      const next = node.byArgument.get(argument) ?? { byArgument: new WeakMap() };
      node.byArgument.set(argument, next);
      node = next;
    }
    node.shape ??= instance(kind, () => members(...args), copies || args.some((each) => each.copies), recursive);
    return node.shape;
  };
}
