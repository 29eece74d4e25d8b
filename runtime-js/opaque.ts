// Values of opaque and private types leave Eff as handles, and are not copied. A handle remembers its type's
// arguments, because they decide how the value lies inside: at `'a`, a list from JavaScript is still an array.
import { compare } from "./compare.ts";
import { type Crossing, mismatch, type Shape, unknown } from "./shapes.ts";

type Constructor = (...args: Shape[]) => Shape;

interface Instance {
  readonly key: string;
  readonly args: readonly Shape[];
  readonly shape: Shape;
  /** The same type with its constructors showing. */
  readonly open: Constructor;
}

interface Held {
  readonly instance: Instance;
  readonly value: unknown;
  /** The latest conversion, since a handle is often passed to one function many times. */
  converted?: { readonly instance: Instance; readonly value: unknown };
}

class Handle {
  readonly #held: Held;

  constructor(held: Held) {
    this.#held = held;
  }

  static open(value: unknown): Held | null {
    return typeof value === "object" && value !== null && #held in value ? value.#held : null;
  }
}

/** While a handle is converted, the opaque types that its value is built from cross as any others. */
type Opening = Crossing & { readonly opens?: true };

function partsOf(shape: Shape): (readonly [name: string, part: Shape | null])[] | null {
  if ("item" in shape) return [["", shape.item]];
  if ("items" in shape) return shape.items.map((item) => ["", item]);
  return "members" in shape ? Array.from(shape.members(), ([name, member]) => [name, member.shape]) : null;
}

/** A type that is not regular has no end of instances. */
const MOST_COMPARED = 1000;

/** Whether values of the one can be read as the other. Each module has shapes of its own, so they are walked. */
function isReadable(source: Shape, target: Shape): boolean {
  const met = new Map<Shape, Set<Shape>>();
  const pending: (readonly [Shape | null, Shape | null])[] = [[source, target]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [from, to] = pair;
    if (from === to) continue;
    if (!from || !to || met.size > MOST_COMPARED) return false;
    if (met.get(from)?.has(to)) continue;
    met.set(from, (met.get(from) ?? new Set<Shape>()).add(to));
    const [left, right] = [partsOf(from), partsOf(to)];
    if (to === unknown && !left && !from.copies) continue;
    if (from.kind !== to.kind || !left || left.length !== right?.length || keys.get(from) !== keys.get(to))
      return false;
    for (const [index, [name, part]] of left.entries()) {
      if (right[index]?.[0] !== name) return false;
      pending.push([part, right[index][1]]);
    }
  }
  return true;
}

const keys = /* @__PURE__ */ new WeakMap<Shape, string>();

/** A map or a set relies on the order of its items, which at `'a` need not be the one that their type declares. */
function keepsOrder(from: Shape, to: Shape, items: [before: unknown, after: unknown][]): boolean {
  try {
    items.sort((a, b) => compare(from, a[0], b[0]));
  } catch {
    // They hold functions, so nothing has ordered them.
    return true;
  }
  return items.every((item, index) => {
    const last = items[index - 1] ?? item;
    return last === item || Math.sign(compare(from, last[0], item[0])) === Math.sign(compare(to, last[1], item[1]));
  });
}

/** Takes each item out to JavaScript at the type that it was made at, and in again at the one that is wanted. */
function convert({ instance: source, value }: Held, target: Instance, name: string, where: string): unknown {
  const across = (from: Shape, to: Shape, item: unknown): unknown =>
    to.cross(from.cross(item, { where }), { inward: true, where });
  const changes = source.args.map((from, index) => ({
    from,
    to: target.args[index] ?? unknown,
    items: [] as [unknown, unknown][],
  }));
  const converters = changes.map(({ from, to, items }): Shape => {
    if (isReadable(from, to)) return unknown;
    function cross(item: unknown, { inward }: Crossing): unknown {
      if (inward) return across(to, from, item);
      const converted = across(from, to, item);
      items.push([item, converted]);
      return converted;
    }
    return { kind: "unknown", copies: true, cross };
  });
  const outward: Opening = { where, opens: true };
  const plain = source.open(...converters).cross(value, outward);
  if (!changes.every(({ from, to, items }) => keepsOrder(from, to, items))) {
    throw new TypeError(
      `the ${name} in ${where} was made by a function of another type, which orders its items differently`,
    );
  }
  return target.open(...target.args.map(() => unknown)).cross(plain, { ...outward, inward: true });
}

function instantiate(key: string, name: string, open: Constructor, args: readonly Shape[], inner: Shape): Shape {
  const readable = new WeakMap<Instance, boolean>();
  function cross(value: unknown, crossing: Opening): unknown {
    if (crossing.opens) return inner.cross(value, crossing);
    if (!crossing.inward) return new Handle({ instance, value });
    const held = Handle.open(value);
    if (held?.instance.key !== key) return mismatch(value, `a handle of ${name}`, crossing);
    if (!readable.has(held.instance)) readable.set(held.instance, isReadable(held.instance.shape, instance.shape));
    if (readable.get(held.instance)) return held.value;
    if (held.converted?.instance !== instance)
      held.converted = { instance, value: convert(held, instance, name, crossing.where) };
    return held.converted.value;
  }
  const instance: Instance = { key, args, open, shape: { ...inner, copies: true, cross } };
  keys.set(instance.shape, key);
  return instance.shape;
}

/** A type constructor. `key` tells the type from every other, and `name` is for messages. */
export function opaque(key: string, name: string, open: Constructor): Constructor {
  const shapes = new WeakMap<Shape, Shape>();
  return (...args) => {
    const inner = open(...args);
    const shape = shapes.get(inner) ?? instantiate(key, name, open, args, inner);
    shapes.set(inner, shape);
    return shape;
  };
}
