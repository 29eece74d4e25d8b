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

type WeakShape = Shape & { fixes?: readonly Fix[] };

/** Shapes that are built from it ask at once whether it copies, so it says that it may. */
export function weakShape(): Shape {
  return { ...unknown, copies: true };
}

function become(weak: WeakShape, shape: Shape, fixes: readonly Fix[]): void {
  for (const key of Object.keys(weak)) Reflect.deleteProperty(weak, key);
  Object.assign(weak, shape, { copies: true, fixes });
}

/** Files that do not use each other may disagree, which matters only to code that looks at the shape. */
export function fixWeak(weak: WeakShape, shape: Shape, value: string, fix: Fix): void {
  // A file is loaded again after an edit.
  const fixes = [...(weak.fixes ?? []).filter(({ file }) => file !== fix.file), fix];
  const rival = fixes.find(({ type }) => type !== fix.type);
  become(weak, rival ? unknown : shape, fixes);
  if (!rival || fixes.every(({ plain }) => plain)) return;
  const problem = `${rival.file} and ${fix.file} use ${value} at different types, but it is not polymorphic`;
  Object.defineProperty(weak, "kind", { get: () => fail(problem) });
}
