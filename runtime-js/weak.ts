// A bundler compiles each file without its users, so the shape of a weak type variable may be unknown until a file
// that fixes it is loaded. No Eff value of that type can be made before then.
import { fail } from "./machine.ts";
import { type Shape, unknown } from "./shapes.ts";

interface Fix {
  readonly file: string;
  /** Equal for equal types. */
  readonly type: string;
  /** Its values print and order rightly without a shape. */
  readonly plain: boolean;
}

interface Weak {
  fixes: readonly Fix[];
  /** Other weak variables that have been made equal to this one. */
  readonly equals: Set<Shape>;
}

const weaks = /* @__PURE__ */ new WeakMap<Shape, Weak>();

/** Shapes that are built from it ask at once whether it copies, so it says that it may. */
export function weakShape(): Shape {
  const shape = { ...unknown, copies: true };
  weaks.set(shape, { fixes: [], equals: new Set() });
  return shape;
}

/** Files that do not use each other may disagree, which matters only to code that looks at the shape. */
function become(variable: Shape, weak: Weak, shape: Shape, value: string, fix: Fix): void {
  // A file is loaded again after an edit.
  weak.fixes = [...weak.fixes.filter(({ file }) => file !== fix.file), fix];
  const rival = weak.fixes.find(({ type }) => type !== fix.type);
  for (const key of Object.keys(variable)) Reflect.deleteProperty(variable, key);
  Object.assign(variable, rival ? unknown : shape, { copies: true });
  if (!rival || weak.fixes.every(({ plain }) => plain)) return;
  const problem = `${rival.file} and ${fix.file} use ${value} at different types, but it is not polymorphic`;
  Object.defineProperty(variable, "kind", { get: () => fail(problem), enumerable: true, configurable: true });
}

/** `value` names the definition that left the variable weak. */
export function fixWeak(variable: Shape, shape: Shape, value: string, fix: Fix): void {
  const other = weaks.get(shape);
  if (other) {
    other.equals.add(variable);
    return;
  }
  // The set grows while it is read.
  const all = new Set([variable]);
  for (const each of all) {
    const weak = weaks.get(each) as Weak;
    for (const equal of weak.equals) all.add(equal);
    become(each, weak, shape, value, fix);
  }
}
