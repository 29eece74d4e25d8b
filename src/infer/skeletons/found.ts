import type { Skeleton } from "../../core/skeleton.ts";
import type { Desugared } from "../../desugar/desugared.ts";
import { createInstantiator, type SkeletonEnvironment } from "./instantiate.ts";
import { createSketcher } from "./resolve.ts";
import { createState } from "./state.ts";
import { checkDefinition } from "./walk.ts";

interface Found {
  /** One for each defined name. */
  readonly defined: readonly Skeleton[];
  local(id: number): Skeleton | undefined;
}

/** The types of an ill-typed definition, as they stand once inference has gone on past every clash. */
export function foundSkeletons({ definition, annotations }: Desugared, environment: SkeletonEnvironment): Found {
  const state = createState(createInstantiator(environment, "variable"), annotations);
  const sketch = createSketcher();
  return {
    defined: checkDefinition(state, definition, []).map(sketch),
    local(id) {
      const node = state.variables.get(id);
      return node && sketch(node);
    },
  };
}
