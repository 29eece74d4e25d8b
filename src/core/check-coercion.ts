// The paper's well-formedness rules for coercions.
import { CompilerFault, nth, present } from "../invariant.ts";
import type { Signature, Variance } from "../ir/declaration.ts";
import type { ArgumentCoercion, Coercion, DirtCoercion } from "./coercion.ts";
import type { Context } from "./context.ts";
import { type Dirt, includesOperations, isAny, sameDirt } from "./dirt.ts";
import { sameType, type Type, type TypeParameter } from "./type.ts";

export function demand(holds: boolean, rule: string): void {
  if (!holds) throw new CompilerFault(`ill-typed CoreEff: ${rule}`);
}

export function checkDirtCoercion({ from, to, path }: DirtCoercion, context: Context): void {
  if (isAny(to)) return;
  demand(includesOperations(to.operations, from.operations), "a dirt coercion drops an operation");
  let row = from.row;
  for (const index of path) {
    const edge = nth(context.dirtEdges, index);
    demand(edge.from === row, "dirt coercions do not compose");
    demand(includesOperations(to.operations, edge.operations), "a dirt coercion drops the operations of an edge");
    row = edge.to;
  }
  demand(row === null || row === to.row, "a dirt coercion ends at another row");
}

interface Ends<End = Type> {
  readonly from: End;
  readonly to: End;
}

/** An argument of a declared type, or its hidden dirt, is coerced in the directions that its variance asks for. */
function argumentEnds<Witness, End>(
  variance: Variance,
  { forward, backward }: ArgumentCoercion<Witness>,
  endsOf: (witness: Witness) => Ends<End>,
  same: (left: End, right: End) => boolean,
): Ends<End> {
  if (variance === "contravariant") return flip(endsOf(present(backward, "backward coercion")));
  const ends = endsOf(present(forward, "forward coercion"));
  if (variance === "invariant") {
    const back = endsOf(present(backward, "backward coercion"));
    demand(same(back.from, ends.to) && same(back.to, ends.from), "an invariant argument does not return");
  }
  return ends;
}

/** The two types that a coercion relates. */
export function coercionEnds(coercion: Coercion, context: Context, signature: Signature): Ends {
  const go = (part: Coercion): Ends => coercionEnds(part, context, signature);
  switch (coercion.kind) {
    case "reflexive":
      return { from: coercion.type, to: coercion.type };
    case "parameters": {
      const { from } = nth(context.typeEdges, nth(coercion.path, 0));
      let to = from;
      for (const index of coercion.path) {
        demand(nth(context.typeEdges, index).from === to, "type coercions do not compose");
        to = nth(context.typeEdges, index).to;
      }
      const ends = { from: parameterOf(from, context), to: parameterOf(to, context) };
      demand(ends.from.skeleton === ends.to.skeleton, "a coercion changes a skeleton");
      return ends;
    }
    case "tuple": {
      const items = coercion.items.map(go);
      return both((end) => ({ kind: "tuple", items: items.map((item) => item[end]) }));
    }
    case "named": {
      const { name } = coercion;
      const { variances, dirtVariance } = signature.type(name);
      const args = variances.map((variance, index) => argumentEnds(variance, nth(coercion.args, index), go, sameType));
      const dirtEnds = (witness: DirtCoercion): Ends<Dirt> => {
        checkDirtCoercion(witness, context);
        return witness;
      };
      const dirt =
        coercion.dirt && argumentEnds(present(dirtVariance, "hidden dirt"), coercion.dirt, dirtEnds, sameDirt);
      return both((end) => ({
        kind: "named",
        name,
        args: args.map((arg) => arg[end]),
        ...(dirt && { dirt: dirt[end] }),
      }));
    }
    case "arrow": {
      checkDirtCoercion(coercion.dirt, context);
      const parameters = coercion.parameters.map((parameter) => flip(go(parameter)));
      const result = go(coercion.result);
      return both((end) => ({
        kind: "arrow",
        parameters: parameters.map((parameter) => parameter[end]),
        result: result[end],
        dirt: coercion.dirt[end],
        handler: coercion.handler,
      }));
    }
  }
}

function parameterOf(id: number, context: Context): TypeParameter {
  const numbered = context.types[id];
  return numbered?.id === id
    ? numbered
    : present(
        context.types.find((type) => type.id === id),
        "type parameter",
      );
}

function flip<End>({ from, to }: Ends<End>): Ends<End> {
  return { from: to, to: from };
}

function both(make: (end: keyof Ends) => Type): Ends {
  return { from: make("from"), to: make("to") };
}
