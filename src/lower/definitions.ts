// The top-level form of a definition: which arguments its code takes first, and whether it has a pure variant.
import type * as Core from "../core/term.ts";
import { hasTypeParameter } from "../core/type.ts";
import type { Span } from "../diagnostics/span.ts";
import { nth } from "../invariant.ts";
import type { Fresh } from "../ir/build.ts";
import type { Variable } from "../ir/name.ts";
import { variable } from "./convert.ts";
import type { Block, Computation, Definition, Expression, Global, Lambda } from "./form.ts";
import { hoist } from "./hoist.ts";
import type { Implementation, Variant } from "./implementation.ts";
import { lowerBlock, lowerLambda } from "./lower.ts";
import { type LowerEnvironment, type Lowering, monadic } from "./lowering.ts";
import { nest } from "./nest.ts";
import { type FormRewriter, mapExpression, mapFormComputation } from "./rewrite.ts";
import { targetType } from "./target-type.ts";
import { shareComparisons } from "./three-way.ts";
import { expressionParts } from "./walk.ts";

interface Plan {
  readonly environment: LowerEnvironment;
  readonly fresh: Fresh;
  readonly uniform: boolean;
  readonly hoists: boolean;
  /** Every step stays a step. */
  readonly keepsSteps: boolean;
  readonly shapes: readonly number[];
  /** Evaluating it performs nothing, and may be repeated. */
  readonly general: boolean;
  readonly variants: readonly Variant[];
}

interface Lowered {
  readonly form: Implementation["form"];
  /** One for each variant. */
  readonly definitions: readonly Definition[];
}

function start(core: Core.Definition, variant: Variant, { environment, fresh, uniform, shapes }: Plan): Lowering {
  const members = core.kind === "functions" ? core.members : [];
  return {
    environment,
    fresh,
    uniform,
    variant,
    coercions: core.context.typeEdges.map(() => fresh("w")),
    shapes: new Map(shapes.map((skeleton) => [skeleton, fresh("shape")])),
    members: new Map(
      members.map(({ name, variable, lambda }) => [
        variable.id,
        { global: { name, role: roleOf(variant) }, arity: lambda.parameters.length },
      ]),
    ),
  };
}

function roleOf(variant: Variant): Global["role"] {
  return variant === "pure" ? "pure" : "main";
}

function extraParameters({ coercions, shapes }: Lowering): Variable[] {
  return [...coercions, ...shapes.values()];
}

/** What OCaml's value restriction lets through. */
function isSyntacticValue({ steps, result }: Block): boolean {
  const isValue = (expression: Expression): boolean =>
    !["primitive", "conditional", "cast"].includes(expression.kind) && expressionParts(expression).every(isValue);
  return steps.length === 0 && result.kind === "value" && isValue(result.value);
}

/** A cast is no value to OCaml, but a function that calls a cast one is. */
function withCastsInside(block: Block, at: Span, fresh: Fresh): Block {
  const go: FormRewriter = {
    expression(given) {
      const isNamed = given.kind === "cast" && (given.value.kind === "global" || given.value.kind === "variable");
      if (!isNamed || given.to.kind !== "arrow") return mapExpression(given, go);
      const parameters = given.to.parameters.map(() => fresh());
      const result: Computation = { kind: "call", at, callee: given, args: parameters.map(variable) };
      return { kind: "lambda", at, parameters, body: { steps: [], result } };
    },
    lambda: (given) => given,
    computation: (given) => given,
    branch: (given) => given,
    enclosed: (given) => given,
  };
  return block.steps.length > 0 ? block : { steps: [], result: mapFormComputation(block.result, go) };
}

function tidy(body: Block, { hoists, keepsSteps, fresh }: Plan): Block {
  if (keepsSteps) return body;
  const nested = shareComparisons(nest(body), fresh);
  return hoists ? hoist(nested, fresh) : nested;
}

export function lowerDefinition(core: Core.Definition, plan: Plan): Lowered {
  if (core.kind === "functions") {
    const definitions = plan.variants.map(
      (variant): Definition => ({
        kind: "functions",
        members: core.members.map(({ name, lambda }) => {
          const lowering = start(core, variant, plan);
          const { at, parameters, body } = lowerLambda(lambda, lowering);
          const whole: Lambda = {
            kind: "lambda",
            at,
            parameters: [...extraParameters(lowering), ...parameters],
            body: tidy(body, plan),
          };
          return { global: { name, role: roleOf(variant) }, lambda: whole, type: null };
        }),
      }),
    );
    return { form: "function", definitions };
  }

  const { at, name } = core;
  const polymorphic = hasTypeParameter(core.body.type);
  const bodies = plan.variants.map((variant) => {
    const lowering = start(core, variant, plan);
    const lowered = lowerBlock(core.body, lowering);
    const isMonadic = monadic(core.body.dirt, lowering);
    const forced = isMonadic && plan.general;
    const tidied = tidy(forced ? { steps: [], result: { kind: "force", body: lowered } } : lowered, plan);
    const body = polymorphic ? withCastsInside(tidied, at, plan.fresh) : tidied;
    return { variant, body, monadic: isMonadic && !forced, extra: extraParameters(lowering) };
  });
  const isMaker =
    nth(bodies, 0).extra.length > 0 ||
    (polymorphic && !plan.uniform && !bodies.every(({ body }) => isSyntacticValue(body)));
  const definitions = bodies.map(({ variant, body, monadic, extra }): Definition => {
    const global = { name, role: roleOf(variant) };
    if (!isMaker)
      return {
        kind: "value",
        at,
        global,
        body,
        monadic,
        type: polymorphic ? null : targetType(core.body.type, variant),
      };
    const lambda: Lambda = { kind: "lambda", at, parameters: extra.length > 0 ? extra : [plan.fresh()], body };
    return { kind: "functions", members: [{ global, lambda, type: null }] };
  });
  return { form: isMaker ? "maker" : "value", definitions };
}
