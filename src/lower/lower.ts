// CoreEff to the effect-free form. A computation is monadic exactly when its own dirt says so: a pure step of an
// effectful block is a plain `let`.

import type { Dirt } from "../core/dirt.ts";
import { holdsNoFunction } from "../core/first-order.ts";
import type * as Core from "../core/term.ts";
import { skeletonOf } from "../core/type.ts";
import { CompilerFault } from "../invariant.ts";
import { isControl } from "../ir/control.ts";
import type { Name } from "../ir/name.ts";
import { comparesValues, PRIMITIVES } from "../ir/primitive.ts";
import { isNonZero } from "../optimize/analysis/totality.ts";
import type { ControlCall } from "./control.ts";
import { convert, convertResult, finished, lift, type Site } from "./convert.ts";
import type { Block, Case, Computation, Expression, Handle, Lambda, PrimitiveCall } from "./form.ts";
import {
  callReference,
  conversionOf,
  type Lowering,
  monadic,
  type Reference,
  referenceTo,
  referenceToMember,
  referenceValue,
} from "./lowering.ts";
import { takingShapes, withShapes } from "./polymorphic.ts";
import { shapeOf } from "./shapes.ts";

function reference(value: Core.Value, lowering: Lowering, site: Site): Reference | null {
  if (value.kind === "global") return referenceTo(value, lowering, site);
  return value.kind === "variable" ? referenceToMember(value.variable, lowering) : null;
}

function lowerValue(value: Core.Value, lowering: Lowering, site: Site): Expression {
  const each = (values: readonly Core.Value[]): Expression[] => values.map((part) => lowerValue(part, lowering, site));
  const typeName = (type: Core.Block["type"]): Name => {
    if (type.kind !== "named") throw new CompilerFault("data without a declared type");
    return type.name;
  };
  switch (value.kind) {
    case "global":
      return referenceValue(referenceTo(value, lowering, site), site);
    case "variable": {
      const member = referenceToMember(value.variable, lowering);
      return member ? referenceValue(member, site) : { kind: "variable", variable: value.variable };
    }
    case "constant":
      return value;
    case "lambda":
      return lowerLambda(value, lowering);
    case "tuple":
      return { kind: "tuple", items: each(value.items) };
    case "list":
      return { kind: "list", items: each(value.items), rest: value.rest && lowerValue(value.rest, lowering, site) };
    case "construct": {
      const argument = value.argument && lowerValue(value.argument, lowering, site);
      return { kind: "construct", type: typeName(value.type), tag: value.tag, argument };
    }
    case "record":
      return { kind: "record", type: typeName(value.type), fields: each(value.fields) };
    case "cast":
      return convert(conversionOf(value.coercion, lowering), lowerValue(value.value, lowering, site), site);
  }
}

export function lowerLambda({ at, parameters, body }: Core.Lambda, lowering: Lowering): Lambda {
  return { kind: "lambda", at, parameters, body: lowerBlock(body, lowering) };
}

/** The result is monadic if the block's dirt is. */
export function lowerBlock(block: Core.Block, lowering: Lowering): Block {
  const steps: Site["steps"] = [];
  const { fresh } = lowering;
  const whole = monadic(block.dirt, lowering);
  for (const step of block.steps) {
    if (step.kind === "rec") {
      const bindings = step.bindings.map(({ variable, lambda }) => ({
        variable,
        lambda: lowerLambda(lambda, lowering),
      }));
      steps.push({ kind: "rec", bindings });
    } else if (step.kind === "unpack") {
      const value = lowerValue(step.value, lowering, { at: step.pattern.at, fresh, steps });
      steps.push({ kind: "unpack", pattern: step.pattern, value });
    } else {
      const own = whole && monadic(ownDirt(step.computation, block.dirt), lowering);
      const computation = lowerComputation(step.computation, own, lowering, { at: step.computation.at, fresh, steps });
      steps.push({ kind: own ? "bind" : "let", variable: step.variable, computation });
    }
  }
  return { steps, result: lowerComputation(block.result, whole, lowering, { at: block.result.at, fresh, steps }) };
}

function ownDirt(computation: Core.Computation, around: Dirt): Dirt {
  return computation.kind === "cast" ? computation.dirt.from : around;
}

/** `wanted` says whether the result is to be monadic, which for anything but a cast is what its dirt says. */
function lowerComputation(computation: Core.Computation, wanted: boolean, lowering: Lowering, site: Site): Computation {
  const { at } = computation;
  switch (computation.kind) {
    case "return":
      return { kind: "value", at, value: lowerValue(computation.value, lowering, site) };
    case "apply": {
      const known = reference(computation.callee, lowering, site);
      const args = computation.args.map((arg) => lowerValue(arg, lowering, site));
      if (known) return callReference(known, args, site);
      return { kind: "call", at, callee: lowerValue(computation.callee, lowering, site), args };
    }
    case "primitive":
      return lowerPrimitive(computation, lowering, site);
    case "perform":
    case "abort": {
      const { kind, operation, instance } = computation;
      const argument = withShapes(lowerValue(computation.argument, lowering, site), instance, lowering);
      return { kind, at, operation, argument };
    }
    case "match": {
      const scrutinee = lowerValue(computation.scrutinee, lowering, site);
      const cases: Case[] = [];
      for (const { pattern, body } of computation.cases) cases.push({ pattern, body: lowerBlock(body, lowering) });
      return { kind: "match", at, scrutinee, cases };
    }
    case "handle":
      return lowerHandle(computation, lowering);
    case "check": {
      const body = lowerBlock(computation.body, lowering);
      const shape = shapeOf(computation.body.type, lowering.shapes);
      return {
        kind: "check",
        at,
        body: monadic(computation.body.dirt, lowering) ? body : liftBlock(body, site),
        shape,
      };
    }
    case "fail":
      return { kind: "fail", at };
    case "cast": {
      const fromMonadic = monadic(computation.dirt.from, lowering);
      const lowered = lowerComputation(computation.computation, fromMonadic, lowering, site);
      const result = conversionOf(computation.coercion, lowering);
      return convertResult(lowered, { result, fromMonadic, toMonadic: wanted }, site);
    }
  }
}

function liftBlock({ steps, result }: Block, around: Site): Block {
  const site = { ...around, steps: [...steps] };
  return finished(site, lift(result, site));
}

/** One that cannot fail is an expression. */
function lowerPrimitive(
  { at, primitive, args, instance }: Core.PrimitiveCall,
  lowering: Lowering,
  site: Site,
): Computation {
  const inspects = instance !== null && (comparesValues(primitive) || primitive === "to_string");
  const call: PrimitiveCall = {
    kind: "primitive",
    at,
    primitive,
    args: args.map((arg) => lowerValue(arg, lowering, site)),
    shape: inspects ? shapeOf(instance, lowering.shapes) : null,
  };
  if (isControl(primitive) && instance?.kind === "arrow") {
    const control: ControlCall = { ...call, primitive, monadic: monadic(instance.dirt, lowering) };
    return control;
  }
  const [, divisor] = args;
  const safe =
    PRIMITIVES[primitive].behaviour === "total" ||
    (inspects && holdsNoFunction(skeletonOf(instance), lowering.environment)) ||
    ((primitive === "/" || primitive === "mod") && divisor?.kind === "constant" && isNonZero(divisor));
  return safe ? { kind: "value", at, value: call } : call;
}

function lowerHandle({ at, body, clauses, parameter, returned, cell }: Core.Handle, lowering: Lowering): Handle {
  const bodyMonadic = monadic(body.dirt, lowering);
  return {
    kind: "handle",
    at,
    body: lowerBlock(body, lowering),
    bodyMonadic,
    monadic: monadic(returned.dirt, lowering),
    // Only an `abort` can leave a direct body.
    clauses: clauses
      .filter(({ resume }) => bodyMonadic || resume === "never")
      .map((clause) => takingShapes(clause, lowering, (inner) => lowerBlock(clause.body, inner))),
    parameter,
    returned: lowerBlock(returned, lowering),
    cell: bodyMonadic && monadic(returned.dirt, lowering) ? cell : null,
  };
}
