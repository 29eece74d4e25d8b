// Writes the code of conversions.
import type { Span } from "../diagnostics/span.ts";
import { nth } from "../invariant.ts";
import type { Fresh } from "../ir/build.ts";
import type { Variable } from "../ir/name.ts";
import type { Pattern } from "../ir/pattern.ts";
import { castTypes, directions, forcesCaller, isCast } from "./cast.ts";
import type { ArrowConversion, Conversion } from "./conversion.ts";
import type { Block, Computation, Expression, Step } from "./form.ts";

/** Where code is being written: what must run first goes to `steps`. */
export interface Site {
  readonly at: Span;
  readonly fresh: Fresh;
  readonly steps: Step[];
  /** In an export: whether the values converted here go out to the caller, or come in. */
  readonly border?: "out" | "in";
}

export function variable(named: Variable): Expression {
  return { kind: "variable", variable: named };
}

/** Runs a computation, and gives its result. */
export function evaluate(computation: Computation, monadic: boolean, site: Site): Expression {
  if (computation.kind === "value" || computation.kind === "return") return computation.value;
  const result = site.fresh();
  site.steps.push({ kind: monadic ? "bind" : "let", variable: result, computation });
  return variable(result);
}

export function named(value: Expression, site: Site): Expression {
  if (value.kind === "variable" || value.kind === "global") return value;
  const result = site.fresh();
  site.steps.push({ kind: "let", variable: result, computation: { kind: "value", value } });
  return variable(result);
}

export function inner(site: Site): Site {
  return { ...site, steps: [] };
}

function reversed(site: Site): Site {
  return site.border ? { ...site, border: site.border === "in" ? "out" : "in" } : site;
}

export function convert(conversion: Conversion | null, value: Expression, site: Site): Expression {
  if (!conversion) return value;
  const { at, fresh, border } = site;
  // An export checks what a caller's functions give. It copies data to do so only where it must.
  const casts = !border || (conversion.kind === "named" && !forcesCaller(conversion, border === "in"));
  if (casts && isCast(conversion)) {
    const cast: Expression = { kind: "cast", value, ...castTypes(conversion, fresh) };
    // A named step tells the export that OCaml will not generalise it.
    return border ? named(cast, { ...site, fresh: () => fresh("converted") }) : cast;
  }
  switch (conversion.kind) {
    case "functions":
      return conversion.functions.reduce(
        (arg, callee) => evaluate({ kind: "call", at, callee: variable(callee), args: [arg] }, false, site),
        value,
      );
    case "tuple": {
      const pieces = conversion.items.map(() => fresh());
      const items = pieces.map((piece): Pattern => ({ kind: "variable", at, variable: piece }));
      site.steps.push({ kind: "unpack", pattern: { kind: "tuple", at, items }, value });
      return {
        kind: "tuple",
        items: pieces.map((piece, index) => convert(conversion.items[index] ?? null, variable(piece), site)),
      };
    }
    case "named": {
      const callee: Expression = { kind: "global", global: { name: conversion.name, role: "mapper" } };
      const same = directions(conversion);
      const args = [
        ...conversion.args.map((arg, index) => asFunction(arg, same[index] ? site : reversed(site))),
        value,
      ];
      return evaluate({ kind: "call", at, callee, args }, false, site);
    }
    case "arrow": {
      const callee = named(value, site);
      const parameters = conversion.parameters.map(() => fresh());
      const body = inner(site);
      const result = convertCall(
        conversion,
        (args) => ({ kind: "call", at, callee, args }),
        parameters.map(variable),
        body,
      );
      return { kind: "lambda", at, parameters, body: { steps: body.steps, result } };
    }
  }
}

export function asFunction(conversion: Conversion | null, site: Site): Expression {
  if (conversion?.kind === "functions" && conversion.functions.length === 1)
    return variable(nth(conversion.functions, 0));
  const parameter = site.fresh();
  const body = inner(site);
  const value = convert(conversion, variable(parameter), body);
  return {
    kind: "lambda",
    at: site.at,
    parameters: [parameter],
    body: { steps: body.steps, result: { kind: "value", value } },
  };
}

/** Calls a function as if it had been converted, without making the converted function. */
export function convertCall(
  conversion: ArrowConversion,
  call: (args: readonly Expression[]) => Computation,
  args: readonly Expression[],
  site: Site,
): Computation {
  const converted = args.map((arg, index) => convert(conversion.parameters[index] ?? null, arg, reversed(site)));
  return convertResult(call(converted), conversion, site);
}

export function convertResult(
  computation: Computation,
  { result, fromMonadic, toMonadic }: Omit<ArrowConversion, "kind" | "parameters">,
  site: Site,
): Computation {
  const forced = fromMonadic && !toMonadic;
  const source: Computation = forced ? { kind: "force", body: { steps: [], result: computation } } : computation;
  if (!result) return toMonadic && !fromMonadic ? lift(source, site) : source;
  const value = convert(result, evaluate(source, fromMonadic && toMonadic, site), site);
  return { kind: toMonadic ? "return" : "value", value };
}

/** Makes a direct computation monadic. */
export function lift(computation: Computation, site: Site): Computation {
  if (computation.kind === "abort" || computation.kind === "fail") return computation;
  if (computation.kind === "force" && computation.body.steps.length === 0) return computation.body.result;
  return { kind: "return", value: evaluate(computation, false, site) };
}

export function finished(site: Site, result: Computation): Block {
  return { steps: site.steps, result };
}
