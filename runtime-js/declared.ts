// The shapes of declared types.
import { type Crossing, type Member, mismatch, type Shape } from "./shapes.ts";

type Fields = Record<string, unknown>;
type Members = (...args: Shape[]) => readonly (readonly [name: string, shape?: Shape])[];

interface Instances {
  shape?: Shape;
  readonly byArgument: WeakMap<Shape, Instances>;
}

/** Generated for each type: crosses one level of a value. Gives undefined for a tag that is not the type's. */
type Convert = (value: Fields, shapes: readonly (Shape | undefined)[], crossing: Crossing) => Fields | undefined;

/** For generated converters, when a field is null or undefined. */
export function absent({ kind }: Shape, value: unknown, key: string, crossing: Crossing): unknown {
  return value === null || kind === "unit" || kind === "unknown"
    ? value
    : mismatch(value, `the field ${key}`, crossing);
}

const NOTHING: readonly unknown[] = [];
/** Crosses nothing, so that a converter makes an object that can be filled in later. */
const LATER: Shape = { kind: "unknown", cross: () => NOTHING };

function instance(
  kind: "variant" | "record",
  list: () => ReturnType<Members>,
  convert: Convert,
  copies: boolean,
  recursive: boolean,
): Shape {
  let known: Map<string, Member> | undefined;
  let shapes: readonly (Shape | undefined)[] | undefined;
  let blanks: readonly Shape[] | undefined;
  const members = (): Map<string, Member> => {
    known ??= new Map(list().map(([name, shape = null], index) => [name, { index, shape }]));
    return known;
  };

  function refuse(value: unknown, crossing: Crossing): never {
    const names = [...members().keys()].join(kind === "record" ? ", " : " or ");
    return mismatch(value, `an object with the ${kind === "record" ? "fields" : "tag"} ${names}`, crossing);
  }

  function level(value: unknown, parts: readonly (Shape | undefined)[], crossing: Crossing): unknown {
    if (typeof value !== "object" || value === null) refuse(value, crossing);
    const copy = convert(value as Fields, parts, crossing) ?? refuse((value as Fields).tag ?? value, crossing);
    return copies ? copy : value;
  }

  /** A value may be deeper than the stack, and may share its parts exponentially often. */
  function crossByWorkList(value: unknown, parts: readonly (Shape | undefined)[], crossing: Crossing): unknown {
    const work: Crossing["work"] = crossing.work ?? { tasks: [], seen: new Map() };
    const seen = work.seen.get(self) ?? new Map<unknown, unknown>();
    if (seen.has(value)) return seen.get(value);
    blanks ??= parts.map(() => LATER);
    const target = level(value, blanks, crossing);
    work.seen.set(self, seen.set(value, target));
    const inner = crossing.work ? crossing : { ...crossing, work };
    work.tasks.push(() => {
      const filled = level(value, parts, inner);
      if (copies) Object.assign(target as Fields, filled);
    });
    if (!crossing.work) for (let task = work.tasks.pop(); task; task = work.tasks.pop()) task();
    return target;
  }

  const self: Shape = {
    kind,
    copies,
    members,
    cross(value, crossing) {
      if (!copies && !crossing.inward) return value;
      shapes ??= Array.from(members().values(), ({ shape }) => shape ?? undefined);
      return recursive ? crossByWorkList(value, shapes, crossing) : level(value, shapes, crossing);
    },
  };
  return self;
}

/** A type constructor. It gives one shape for the same arguments, so a recursive type has finitely many. */
export function declared(
  kind: "variant" | "record",
  members: Members,
  convert: Convert,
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
    node.shape ??= instance(
      kind,
      () => members(...args),
      convert,
      copies || args.some((each) => each.copies),
      recursive,
    );
    return node.shape;
  };
}
