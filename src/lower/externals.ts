// An external has no code to optimise or type: its declared scheme is taken on trust, and calls of it stay as they are.
import type { Scheme } from "../core/context.ts";
import { ANY_OPERATION } from "../core/dirt.ts";
import type { Type } from "../core/type.ts";
import type { Span } from "../diagnostics/span.ts";
import { CompilerFault } from "../invariant.ts";
import { freshVariables } from "../ir/build.ts";
import { isAbortive, type Signature } from "../ir/declaration.ts";
import type { HostNames } from "../ir/external.ts";
import { type Name, nameOfKey } from "../ir/name.ts";
import { OPAQUE } from "../optimize/optimizer.ts";
import type { Target } from "../options.ts";
import { lowerExport } from "./exports.ts";
import type { Global, Shape, TargetType } from "./form.ts";
import type { Generated } from "./generated.ts";
import { type Implementation, isMonadic } from "./implementation.ts";
import { shapeOf } from "./shapes.ts";

export interface LoweredExternal {
  readonly at: Span;
  readonly global: Global;
  readonly names: HostNames;
  readonly type: TargetType;
  readonly shape: Shape;
}

/** An operation that never resumes is in no dirt of the code's scheme. */
function codeType(type: Type, signature: Signature): Type {
  const go = (part: Type): Type => codeType(part, signature);
  switch (type.kind) {
    case "parameter":
    case "weak":
      return type;
    case "named":
      return { kind: "named", name: type.name, args: type.args.map(go) };
    case "tuple":
      return { ...type, items: type.items.map(go) };
    case "arrow": {
      const operations = type.dirt.operations.filter(
        (key) => key === ANY_OPERATION || !isAbortive(signature.operation(nameOfKey(key))),
      );
      return {
        ...type,
        parameters: type.parameters.map(go),
        result: go(type.result),
        dirt: { ...type.dirt, operations },
      };
    }
  }
}

function hostType(type: Type): TargetType {
  switch (type.kind) {
    case "parameter":
      return { kind: "parameter", id: type.skeleton };
    case "weak":
      throw new CompilerFault("a weak type variable in an external");
    case "named":
      return { kind: "named", name: type.name, args: type.args.map(hostType) };
    case "tuple":
      return { kind: "tuple", items: type.items.map(hostType) };
    case "arrow":
      return {
        kind: "arrow",
        parameters: type.parameters.map(hostType),
        result: hostType(type.result),
        monadic: isMonadic(type.dirt, "general"),
      };
  }
}

/** One that lacks the target gives nothing. Linking has refused every use of it. */
export function lowerExternal(
  { name, at }: { readonly name: Name; readonly at: Span },
  names: HostNames,
  scheme: Scheme,
  signature: Signature,
  target: Target,
): Generated {
  const type = codeType(scheme.type, signature);
  const implementation: Implementation = {
    scheme: { context: scheme.context, type },
    shapes: [],
    form: "value",
    hasPure: false,
    facts: OPAQUE,
  };
  const common = { implementations: [implementation], unfolding: null, definitions: [], handlers: [] };
  if (!names[target]) return { ...common, exports: [] };
  return {
    ...common,
    external: { at, global: { name, role: "main" }, names, type: hostType(type), shape: shapeOf(type, new Map()) },
    exports: [lowerExport({ name, at, scheme, implementation }, target, signature, freshVariables())],
  };
}
