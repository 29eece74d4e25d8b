// What later stages take for granted about a desugared definition.

import type { Variable } from "../../src/ir/name.ts";
import { isIrrefutable } from "../../src/ir/pattern.ts";
import type { Computation, Definition, Step } from "../../src/ir/term.ts";

interface Shape {
  /** How deeply blocks nest. */
  readonly depth: number;
  readonly faults: readonly string[];
}

const SHARED = new Set(["at", "name", "type", "operation", "constant"]);
const PATTERNS = new Set(["pattern", "choices"]);

export function shapeOf(definition: Definition): Shape {
  const faults: string[] = [];
  const seen = new Set<object>();
  const bound = new Set<number>();
  const used = new Set<number>();
  let deepest = 0;
  const pending: { node: object; depth: number; binds: boolean; inChoice: boolean }[] = [];
  pending.push({ node: definition, depth: 0, binds: false, inChoice: false });
  for (let top = pending.pop(); top; top = pending.pop()) {
    const { node, binds, inChoice } = top;
    const depth = top.depth + ("steps" in node ? 1 : 0);
    deepest = Math.max(deepest, depth);
    if ("id" in node) {
      const { id } = node as Variable;
      if (binds && bound.has(id)) faults.push(`variable ${id} is bound twice`);
      if (inChoice) faults.push("an or-pattern binds a variable");
      (binds ? bound : used).add(id);
      continue;
    }
    if (seen.has(node) && !Array.isArray(node)) faults.push("a node is shared");
    seen.add(node);
    const term = node as Step | Computation | { readonly kind: "variable" };
    if (term.kind === "unpack" && !isIrrefutable(term.pattern)) faults.push("an unpack can fail");
    const last = term.kind === "match" ? term.cases.at(-1) : null;
    if (last && !isIrrefutable(last.pattern)) faults.push("a match can fall off its end");
    for (const [key, part] of Object.entries(node)) {
      if (typeof part !== "object" || part === null || SHARED.has(key)) continue;
      const isBinder =
        ["parameter", "parameters", "resume"].includes(key) || (key === "variable" && term.kind !== "variable");
      pending.push({
        node: part,
        depth,
        binds: binds || isBinder || PATTERNS.has(key),
        inChoice: inChoice || key === "choices",
      });
    }
  }
  for (const id of used) if (!bound.has(id)) faults.push(`variable ${id} is never bound`);
  return { depth: deepest, faults };
}
