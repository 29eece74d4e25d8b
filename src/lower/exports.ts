// What callers in the target language get: the value at the type that its scheme shows, whatever its code is like.

import type { Scheme } from "../core/context.ts";
import { isAny } from "../core/dirt.ts";
import { type Arrow, hasTypeParameter, type Type, typeParts } from "../core/type.ts";
import type { Span } from "../diagnostics/span.ts";
import { nth } from "../invariant.ts";
import type { Fresh } from "../ir/build.ts";
import { isAbortive, type Signature } from "../ir/declaration.ts";
import { type Name, nameOfKey } from "../ir/name.ts";
import type { Pattern } from "../ir/pattern.ts";
import { isBuiltin } from "../ir/plain-type.ts";
import type { Layout } from "../optimize/optimizer.ts";
import type { Target } from "../options.ts";
import { between } from "./conversion.ts";
import { asFunction, convert, convertCall, evaluate, finished, inner, named, type Site, variable } from "./convert.ts";
import type { Block, Computation, Export, Expression } from "./form.ts";
import { type Implementation, isMonadic, type Variant } from "./implementation.ts";
import { callReference, type Reference, referenceValue } from "./lowering.ts";
import { nest } from "./nest.ts";
import { shapeOf } from "./shapes.ts";
import { targetType } from "./target-type.ts";

interface Exported {
  readonly name: Name;
  readonly at: Span;
  /** The coarse one, with weak variables resolved. */
  readonly scheme: Scheme;
  readonly implementation: Implementation;
}

/** The code's parameters, grouped as they were written. */
function written(parameters: readonly Type[], layout: Layout): Type[] {
  let next = 0;
  return layout.map((width): Type => {
    const items = parameters.slice(next, next + width);
    next += width;
    return width === 1 ? nth(items, 0) : { kind: "tuple", items };
  });
}

/** The first `count` arrows of a curried type as one. */
function uncurried(type: Type, count: number): Type {
  if (count === 1 || type.kind !== "arrow") return type;
  const rest = uncurried(type.result, count - 1);
  return rest.kind === "arrow" ? { ...rest, parameters: [...type.parameters, ...rest.parameters] } : type;
}

/** A call of the code with arguments as they were written. */
function spreadCall(reference: Reference, layout: Layout, args: readonly Expression[], site: Site): Computation {
  const { at, fresh } = site;
  const spread = args.flatMap((value, index) => {
    const width = nth(layout, index);
    if (width === 1) return [value];
    const pieces = Array.from({ length: width }, () => fresh());
    const items = pieces.map((piece): Pattern => ({ kind: "variable", at, variable: piece }));
    site.steps.push({ kind: "unpack", pattern: { kind: "tuple", at, items }, value });
    return pieces.map(variable);
  });
  return callReference(reference, spread, site);
}

/**
 * Whether the pure variant can stand for the scheme with its parameters empty. It cannot where the caller may hand
 * over a function that performs something, and the optimised code takes that function to be direct.
 */
function pureFits(code: Type, shown: Type, signature: Signature): boolean {
  if (code.kind === "arrow" && shown.kind === "arrow" && code.dirt.row !== null && !isMonadic(code.dirt, "pure")) {
    const resumes = (key: string): boolean => !isAbortive(signature.operation(nameOfKey(key)));
    if (isAny(shown.dirt) || shown.dirt.operations.some(resumes)) return false;
  }
  const parts = typeParts(shown);
  return typeParts(code).every((part, index) => pureFits(part, parts[index] ?? part, signature));
}

export function lowerExport(exported: Exported, target: Target, signature: Signature, fresh: Fresh): Export {
  const { name, at, scheme, implementation } = exported;
  const { form, facts, shapes, hasPure } = implementation;
  const { context, type: codeType } = implementation.scheme;
  const arrow = form === "function" && codeType.kind === "arrow" ? codeType : null;
  const layout = facts.layout ?? [1];
  const code: Type = arrow ? { ...arrow, parameters: written(arrow.parameters, layout) } : codeType;
  const shown = arrow ? uncurried(scheme.type, layout.length) : scheme.type;

  function body(variant: Variant): Block {
    const site: Site = { at, fresh, steps: [], border: "out" };
    const pure = variant === "pure" && hasPure && pureFits(code, shown, signature);
    const extra = [
      ...context.typeEdges.map(() => asFunction(null, site)),
      ...shapes.map((): Expression => ({ kind: "shape", shape: { kind: "unknown" } })),
    ];
    const arity = arrow?.parameters.length ?? 0;
    const reference: Reference = {
      global: { name, role: pure ? "pure" : "main" },
      form,
      extra,
      arity,
      conversion: null,
    };
    const shownMonadic = (each: Arrow): boolean => isMonadic(each.dirt, variant);
    const conversion =
      target === "js"
        ? null
        : between(
            { type: code, monadic: (each) => isMonadic(each.dirt, pure ? "pure" : "general") },
            { type: shown, monadic: shownMonadic },
            signature,
          );
    const give = (value: Expression): Block => nest(finished(site, { kind: "value", value }));

    if (!arrow) {
      const own = inner(site);
      const value = convert(conversion, referenceValue(reference, own), own);
      const whole = finished(own, { kind: "value", value });
      // OCaml generalises only what it can see to be a value, so such a one is given as a function.
      if (target === "js" || own.steps.length === 0 || !hasTypeParameter(shown)) return nest(whole);
      if (shown.kind !== "arrow") return give({ kind: "lambda", at, parameters: [fresh()], body: whole });
      const parameter = fresh();
      const result: Computation = { kind: "call", at, callee: named(value, own), args: [variable(parameter)] };
      return give({ kind: "lambda", at, parameters: [parameter], body: finished(own, result) });
    }
    // OCaml makes an array flat if its first item is a float, so a caller must not get a computation as a bare one.
    const boxes =
      target === "ocaml" && shown.kind === "arrow" && shownMonadic(shown) && isBuiltin(shown.result, "float");
    if (!conversion && !boxes && layout.every((width) => width === 1)) return give(referenceValue(reference, site));
    const parameters = layout.map(() => fresh());
    const own = inner(site);
    const call = (args: readonly Expression[]): Computation => spreadCall(reference, layout, args, own);
    const args = parameters.map(variable);
    const result = conversion?.kind === "arrow" ? convertCall(conversion, call, args, own) : call(args);
    const last: Computation = boxes ? { kind: "return", value: evaluate(result, true, own) } : result;
    return give({ kind: "lambda", at, parameters, body: finished(own, last) });
  }

  const offersPure = target === "ocaml" && scheme.context.dirts.length > 0;
  const isClosed = target === "ocaml" && !arrow && !hasTypeParameter(shown);
  const types = isClosed ? { body: targetType(shown, "general"), pure: targetType(shown, "pure") } : null;
  return {
    name,
    body: body("general"),
    pure: offersPure ? body("pure") : null,
    types,
    shape: shapeOf(code, new Map()),
  };
}
