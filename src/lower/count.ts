import type { Definition } from "./form.ts";
import { definitionBlocks, visitForm } from "./walk.ts";

interface MonadicCount {
  readonly binds: number;
  readonly returns: number;
}

export function countMonadic(definition: Definition): MonadicCount {
  let binds = 0;
  let returns = 0;
  for (const root of definitionBlocks(definition)) {
    visitForm(root, {
      block({ steps }) {
        for (const { kind } of steps) if (kind === "bind") binds++;
      },
      computation({ kind }) {
        if (kind === "return") returns++;
      },
    });
  }
  return { binds, returns };
}
