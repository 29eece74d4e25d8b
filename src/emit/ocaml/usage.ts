// What a piece of code mentions. OCaml warns of a variable that is bound and never used.
import { type Block, type Global, globalKey, type Shape, type Step } from "../../lower/form.ts";
import { visitForm } from "../../lower/walk.ts";

export interface Usage {
  /** By variable id; absent when there is no use. */
  readonly counts: ReadonlyMap<number, number>;
  /** By `globalKey`. */
  readonly globals: ReadonlyMap<string, Global>;
}

export function usageOf(root: Block): Usage {
  const counts = new Map<number, number>();
  const globals = new Map<string, Global>();
  const use = (id: number): void => void counts.set(id, (counts.get(id) ?? 0) + 1);
  // The shape of a function says no more than that it is one, so its parts are not printed.
  const useShape = (shape: Shape | null): void => {
    if (shape?.kind === "variable") use(shape.variable.id);
    else if (shape?.kind === "named") shape.args.forEach(useShape);
    else if (shape?.kind === "tuple") shape.items.forEach(useShape);
  };
  visitForm(root, {
    expression(expression) {
      if (expression.kind === "variable") use(expression.variable.id);
      else if (expression.kind === "global") globals.set(globalKey(expression.global), expression.global);
      else if (expression.kind === "shape") useShape(expression.shape);
      else if (expression.kind === "primitive" && needsShape(expression)) useShape(expression.shape);
    },
    computation(computation) {
      if (computation.kind === "check" || (computation.kind === "primitive" && needsShape(computation)))
        useShape(computation.shape);
    },
  });
  return { counts, globals };
}

function needsShape({ primitive }: { readonly primitive: string }): boolean {
  return primitive !== "=" && primitive !== "<>";
}

export function usageOfSteps(steps: readonly Step[]): Usage {
  return usageOf({ steps, result: { kind: "value", value: { kind: "tuple", items: [] } } });
}
