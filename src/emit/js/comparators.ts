// A three-way comparison for each closed type that a module compares at. Code names one by its type, and the linker
// writes it. Each gives -1, 0 or 1, and leaves what is nested too deeply for the stack to the runtime's walk.
import { nth } from "../../invariant.ts";
import type { Signature } from "../../ir/declaration.ts";
import type { ModuleId } from "../../ir/name.ts";
import { type PlainType, partsOf } from "../../ir/plain-type.ts";
import type { Shape } from "../../lower/form.ts";
import { threshold } from "../../threshold.ts";
import { flatField, type Layouts } from "./layout.ts";
import { hash, propertyAccess } from "./names.ts";
import { builtinOf, membersOf, shapeCode } from "./shapes.ts";
import { call, type Js, js, type Line, quote, runtime } from "./tree.ts";

/** A type that is not regular has no end of instances, and they grow. */
const LARGEST_TYPE = threshold(24, 4);
const DEEPEST = threshold(100, 2);
const UNKNOWN: Shape = { kind: "unknown" };

function sizeOf(type: Shape): number {
  if (type.kind === "variable" || type.kind === "weak") return Number.POSITIVE_INFINITY;
  return partsOf<Shape>(type).reduce((size, part) => size + sizeOf(part), 1);
}

function keyOf(type: Shape): string {
  return `${type.kind === "named" ? type.name.key : type.kind}(${partsOf<Shape>(type).map(keyOf).join()})`;
}

/** Null for a scalar, and for a type that is known only at run time or is too large. */
export function comparatorOf(type: Shape): Js | null {
  if (type.kind !== "tuple" && type.kind !== "named") return null;
  const builtin = builtinOf(type);
  if ((builtin && builtin !== "list" && builtin !== "array") || sizeOf(type) > LARGEST_TYPE) return null;
  const key = keyOf(type);
  const stem = type.kind === "named" ? type.name.text.replace(/\W/g, "_") : "tuple";
  return {
    kind: "reference",
    text: `${stem}$order_${hash(key)}${hash(`${key}${key}`)}`,
    need: { kind: "order", type },
  };
}

/** Functions cannot be compared, whatever their types. */
function instantiate(type: PlainType, args: readonly Shape[]): Shape {
  switch (type.kind) {
    case "parameter":
      return nth(args, type.id);
    case "named":
      return { kind: "named", name: type.name, args: type.args.map((arg) => instantiate(arg, args)) };
    case "tuple":
      return { kind: "tuple", items: type.items.map((item) => instantiate(item, args)) };
    case "weak":
    case "arrow":
      return UNKNOWN;
  }
}

interface Surroundings {
  readonly signature: Signature;
  readonly layouts: Layouts;
  readonly home: ModuleId;
}

/** A part of the two values: its type, and the path to it. */
type Part = readonly [type: Shape, path: string];

export function comparatorLines(name: string, type: Shape, { signature, layouts, home }: Surroundings): Line[] {
  const walk = (of: Shape, a: string, b: string): Js => call(runtime("compareDeep"), [shapeCode(of, home), a, b]);
  const line = (code: Js): Line => ({ code });

  /** Returns if the parts differ. */
  function differ([of, path]: Part): Line[] {
    const [a, b] = [`a${path}`, `b${path}`];
    if (of.kind === "tuple") return of.items.flatMap((item, index) => differ([item, `${path}[${index}]`]));
    const builtin = builtinOf(of);
    if (builtin === "unit") return [];
    if (builtin === "int" || builtin === "bool") return [line(`if (${a} !== ${b}) return ${a} < ${b} ? -1 : 1;`)];
    if (builtin === "string") return [line(js`if (${a} !== ${b}) return ${call(runtime("compareStrings"), [a, b])};`)];
    const grows =
      of.kind === "named" && type.kind === "named" && of.name.key === type.name.key && sizeOf(of) > sizeOf(type);
    const comparator = grows ? null : comparatorOf(of);
    const known = builtin === "float" ? call(runtime("compareFloats"), [a, b]) : null;
    const order = known ?? (comparator ? call(comparator, [a, b, "depth + 1"]) : walk(of, a, b));
    return [line(js`if ((order = ${order}) !== 0) return order;`)];
  }

  /** A last part of the type's own is a loop, so that a user's list takes no stack. */
  function finish(parts: readonly Part[]): Line[] {
    const last = parts.at(-1);
    if (last?.[0].kind === "tuple") {
      const items = last[0].items.map((item, index): Part => [item, `${last[1]}[${index}]`]);
      return finish([...parts.slice(0, -1), ...items]);
    }
    if (!last || keyOf(last[0]) !== keyOf(type)) return [...parts.flatMap(differ), line("return 0;")];
    return [...parts.slice(0, -1).flatMap(differ), line(`a = a${last[1]}, b = b${last[1]};`), line("continue;")];
  }

  function body(): Line[] {
    if (type.kind !== "named") return finish([[type, ""]]);
    if (builtinOf(type) === "list") {
      const ended = line("if (a === null || b === null) return a === b ? 0 : a === null ? -1 : 1;");
      return [
        ended,
        ...finish([
          [nth(type.args, 0), ".head"],
          [type, ".tail"],
        ]),
      ];
    }
    if (builtinOf(type) === "array") {
      return [
        line("if (a.length !== b.length) return a.length < b.length ? -1 : 1;"),
        { code: "for (let i = 0; i < a.length; i++)", body: differ([nth(type.args, 0), "[i]"]) },
        line("return 0;"),
      ];
    }
    const members = membersOf(type.name, signature).map(
      ([text, member]) => [text, member && instantiate(member, type.args)] as const,
    );
    const { kind } = signature.type(type.name).body;
    if (kind === "record") return finish(members.map(([text, of]): Part => [of ?? UNKNOWN, propertyAccess(text)]));
    if (kind !== "variant" || members.length === 0) return [line(js`return ${walk(type, "a", "b")};`)];
    return members.flatMap(([text, of], tag): Line[] => {
      const items = layouts.flat(type.name, tag) && of?.kind === "tuple" ? of.items : null;
      const same = finish(items?.map((item, index): Part => [item, flatField(index)]) ?? (of ? [[of, ".value"]] : []));
      if (tag === members.length - 1) return same;
      return [
        { code: `if (a.tag === ${quote(text)})`, body: [line(`if (b.tag !== ${quote(text)}) return -1;`), ...same] },
        line(`if (b.tag === ${quote(text)}) return 1;`),
      ];
    });
  }

  const isRecursive = type.kind === "named" && !builtinOf(type) && layouts.traits(type.name).recursive;
  const check = isRecursive ? [line(js`if (depth > ${`${DEEPEST}`}) return ${walk(type, "a", "b")};`)] : [];
  return [{ code: `function ${name}(a, b, depth)`, body: [...check, { code: "for (let order; ; )", body: body() }] }];
}
