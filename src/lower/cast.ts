// At run time a direct function is already a monadic one, and a monadic one that performs nothing is direct. A
// conversion that does no more than that is a cast: the value stays as it is, and only its OCaml type changes.
import { nth } from "../invariant.ts";
import type { Fresh } from "../ir/build.ts";
import type { Conversion } from "./conversion.ts";
import type { TargetType } from "./form.ts";

export interface CastTypes {
  readonly from: TargetType;
  readonly to: TargetType;
}

/** Whether it has no function to call. */
export function isCast(conversion: Conversion | null): boolean {
  if (!conversion) return true;
  switch (conversion.kind) {
    case "functions":
      return false;
    case "tuple":
      return conversion.items.every(isCast);
    case "named":
      return conversion.args.every(isCast);
    case "arrow":
      return isCast(conversion.result) && conversion.parameters.every(isCast);
  }
}

/** For each argument of a named conversion, whether it goes the same way as the whole. */
export function directions({ variances }: Extract<Conversion, { kind: "named" }>): boolean[] {
  return variances.flatMap((variance) => (variance === "invariant" ? [true, false] : [variance === "covariant"]));
}

/** Whether it takes a monadic function of an OCaml caller's for direct. Those may wait though they perform nothing. */
export function forcesCaller(conversion: Conversion | null, incoming: boolean): boolean {
  if (!conversion) return false;
  switch (conversion.kind) {
    case "functions":
      return false;
    case "tuple":
      return conversion.items.some((item) => forcesCaller(item, incoming));
    case "named": {
      const same = directions(conversion);
      return conversion.args.some((arg, index) => forcesCaller(arg, nth(same, index) === incoming));
    }
    case "arrow":
      return (
        (incoming && conversion.fromMonadic && !conversion.toMonadic) ||
        forcesCaller(conversion.result, incoming) ||
        conversion.parameters.some((parameter) => forcesCaller(parameter, !incoming))
      );
  }
}

/** What does not change is a type variable on both sides. */
export function castTypes(conversion: Conversion | null, fresh: Fresh): CastTypes {
  const go = (part: Conversion | null): CastTypes => castTypes(part, fresh);
  const reversed = ({ from, to }: CastTypes): CastTypes => ({ from: to, to: from });
  const both = (side: (pick: (types: CastTypes) => TargetType, isFrom: boolean) => TargetType): CastTypes => ({
    from: side(({ from }) => from, true),
    to: side(({ to }) => to, false),
  });
  if (!conversion || conversion.kind === "functions") {
    const type: TargetType = { kind: "parameter", id: fresh().id };
    return { from: type, to: type };
  }
  switch (conversion.kind) {
    case "tuple": {
      const items = conversion.items.map(go);
      return both((pick) => ({ kind: "tuple", items: items.map(pick) }));
    }
    case "named": {
      let next = 0;
      const args = conversion.variances.map((variance) => {
        const types = go(conversion.args[next] ?? null);
        next += variance === "invariant" ? 2 : 1;
        return variance === "contravariant" ? reversed(types) : types;
      });
      return both((pick) => ({ kind: "named", name: conversion.name, args: args.map(pick) }));
    }
    case "arrow": {
      const parameters = conversion.parameters.map(go).map(reversed);
      const result = go(conversion.result);
      return both((pick, isFrom) => ({
        kind: "arrow",
        parameters: parameters.map(pick),
        result: pick(result),
        monadic: isFrom ? conversion.fromMonadic : conversion.toMonadic,
      }));
    }
  }
}
