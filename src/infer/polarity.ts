// Which parameters a type holds covariantly (positive) and which contravariantly (negative): the paper's §4.
import type { Type } from "../core/type.ts";
import { nth } from "../invariant.ts";
import type { Signature } from "../ir/declaration.ts";
import type { Graphs, Node } from "./graph.ts";

export type Sort = "types" | "dirts";

/** Calls `visit` for each occurrence of a parameter. Under an invariant argument that is once with each sign. */
export function visitPolarities(
  type: Type,
  signature: Signature,
  visit: (sort: Sort, id: number, positive: boolean) => void,
): void {
  const go = (part: Type, positive: boolean, negative: boolean): void => {
    const report = (sort: Sort, id: number): void => {
      if (positive) visit(sort, id, true);
      if (negative) visit(sort, id, false);
    };
    switch (part.kind) {
      case "weak":
        break;
      case "parameter":
        report("types", part.id);
        break;
      case "tuple":
        for (const item of part.items) go(item, positive, negative);
        break;
      case "named":
        if (part.dirt && part.dirt.row !== null) {
          const variance = signature.type(part.name).dirtVariance;
          if (variance !== "contravariant") report("dirts", part.dirt.row);
          if (variance !== "covariant" && negative) visit("dirts", part.dirt.row, true);
          if (variance !== "covariant" && positive) visit("dirts", part.dirt.row, false);
        }
        for (const [index, arg] of part.args.entries()) {
          const variance = nth(signature.type(part.name).variances, index);
          if (variance === "invariant") go(arg, true, true);
          else if (variance === "covariant") go(arg, positive, negative);
          else go(arg, negative, positive);
        }
        break;
      case "arrow":
        for (const parameter of part.parameters) go(parameter, negative, positive);
        go(part.result, positive, negative);
        if (part.dirt.row !== null) report("dirts", part.dirt.row);
        break;
      default:
        part satisfies never;
    }
  };
  go(type, true, false);
}

export function markPolarities(graphs: Graphs, types: readonly Type[], signature: Signature): void {
  for (const type of types) {
    visitPolarities(type, signature, (sort, id, positive) => {
      nth(graphs[sort].nodes, id)[positive ? "positive" : "negative"] = true;
    });
  }
}

export function isNeutral(node: Node): boolean {
  return !node.positive && !node.negative;
}
