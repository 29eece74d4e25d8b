// The state of lowering one variant of one definition, and how it uses top-level values.
import type { Coercion } from "../core/coercion.ts";
import type { Dirt } from "../core/dirt.ts";
import { substitute } from "../core/substitution.ts";
import type * as Core from "../core/term.ts";
import type { Span } from "../diagnostics/span.ts";
import { nth } from "../invariant.ts";
import type { Fresh } from "../ir/build.ts";
import type { Signature } from "../ir/declaration.ts";
import type { Name, Variable } from "../ir/name.ts";
import { arrowConversion, between, type Conversion, namedConversion, tupleConversion } from "./conversion.ts";
import { asFunction, convert, convertCall, evaluate, finished, inner, type Site, variable } from "./convert.ts";
import type { Computation, Expression, Global } from "./form.ts";
import { type Implementation, isMonadic, type Variant } from "./implementation.ts";
import { shapeArguments, shapeOf } from "./shapes.ts";

export interface LowerEnvironment extends Signature {
  implementation(name: Name): Implementation;
}

export interface Lowering {
  readonly environment: LowerEnvironment;
  readonly fresh: Fresh;
  readonly variant: Variant;
  /** On JavaScript a value is a finished computation too, so functions need no moving into or out of the monad. */
  readonly uniform: boolean;
  /** One for each type coercion parameter. */
  readonly coercions: readonly Variable[];
  /** The definition's, by skeleton parameter, and those of the clauses around, by the id of an abstract type. */
  readonly shapes: ReadonlyMap<number | string, Variable>;
  /** The definition's own functions, by the id of their variable. */
  readonly members: ReadonlyMap<number, { readonly global: Global; readonly arity: number }>;
}

export function monadic(dirt: Dirt, { variant }: Lowering): boolean {
  return isMonadic(dirt, variant);
}

export function conversionOf(coercion: Coercion, lowering: Lowering): Conversion | null {
  const go = (part: Coercion): Conversion | null => conversionOf(part, lowering);
  switch (coercion.kind) {
    case "reflexive":
      return null;
    case "parameters":
      return { kind: "functions", functions: coercion.path.map((index) => nth(lowering.coercions, index)) };
    case "tuple":
      return tupleConversion(coercion.items.map(go));
    case "named": {
      const args = coercion.args.flatMap(({ forward, backward }) => [forward ?? [], backward ?? []].flat().map(go));
      return namedConversion(coercion.name, args, lowering.environment);
    }
    case "arrow":
      return arrowConversion({
        parameters: coercion.parameters.map(go),
        result: go(coercion.result),
        fromMonadic: lowering.uniform || monadic(coercion.dirt.from, lowering),
        toMonadic: lowering.uniform || monadic(coercion.dirt.to, lowering),
      });
  }
}

/** A top-level value, with the arguments that its code takes first and the conversion that its use needs. */
export interface Reference {
  readonly global: Global;
  readonly form: Implementation["form"];
  readonly extra: readonly Expression[];
  /** How many more parameters a function has. */
  readonly arity: number;
  readonly conversion: Conversion | null;
}

export function referenceTo(use: Core.GlobalUse, lowering: Lowering, site: Site): Reference {
  const { name, instance } = use;
  const implementation = lowering.environment.implementation(name);
  const { type } = implementation.scheme;
  const pure = implementation.hasPure && ![...instance.dirts.values()].some((dirt) => monadic(dirt, lowering));
  // General code is monadic wherever it has a dirt parameter, even if this use makes that parameter empty.
  const conversion =
    pure || lowering.uniform || instance.dirts.size === 0
      ? null
      : between(
          { type, monadic: (arrow) => isMonadic(arrow.dirt, "general") },
          { type: substitute(type, instance), monadic: (arrow) => monadic(arrow.dirt, lowering) },
          lowering.environment,
        );
  const extra = [
    ...instance.typeCoercions.map((coercion) => asFunction(conversionOf(coercion, lowering), site)),
    ...shapeArguments(use, implementation).map(
      (each): Expression => ({ kind: "shape", shape: shapeOf(each, lowering.shapes) }),
    ),
  ];
  const arity = type.kind === "arrow" ? type.parameters.length : 0;
  return { global: { name, role: pure ? "pure" : "main" }, form: implementation.form, extra, arity, conversion };
}

/** A definition's functions hand their own coercions and shapes on to each other. */
export function referenceToMember(member: Variable, lowering: Lowering): Reference | null {
  const found = lowering.members.get(member.id);
  if (!found) return null;
  const shapes = [...lowering.shapes].flatMap(([key, each]): Expression[] =>
    typeof key === "number" ? [{ kind: "shape", shape: { kind: "variable", variable: each } }] : [],
  );
  return { ...found, form: "function", extra: [...lowering.coercions.map(variable), ...shapes], conversion: null };
}

export function callReference(reference: Reference, args: readonly Expression[], site: Site): Computation {
  const { global, form, extra, conversion } = reference;
  const { at } = site;
  const callee: Expression =
    form === "function" ? { kind: "global", global } : referenceValue({ ...reference, conversion: null }, site);
  const call = (given: readonly Expression[]): Computation => ({
    kind: "call",
    at,
    callee,
    args: form === "function" ? [...extra, ...given] : given,
  });
  return conversion?.kind === "arrow" ? convertCall(conversion, call, args, site) : call(args);
}

function unitAt(at: Span): Expression {
  return { kind: "constant", at, constant: { kind: "unit" } };
}

export function referenceValue(reference: Reference, site: Site): Expression {
  const { global, form, extra, arity, conversion } = reference;
  const { at, fresh } = site;
  const code: Expression = { kind: "global", global };
  if (form === "maker") {
    const made = evaluate(
      { kind: "call", at, callee: code, args: extra.length > 0 ? extra : [unitAt(at)] },
      false,
      site,
    );
    return convert(conversion, made, site);
  }
  if (form === "value" || extra.length === 0) return convert(conversion, code, site);
  const parameters = Array.from({ length: arity }, () => fresh());
  const body = inner(site);
  return {
    kind: "lambda",
    at,
    parameters,
    body: finished(body, callReference(reference, parameters.map(variable), body)),
  };
}
