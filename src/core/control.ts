// The types of the control primitives. One arrow, that of the body or of the continuation, fixes each use.
import { nth } from "../invariant.ts";
import { CONTROL_PRIMITIVES, type ControlPrimitive, RETHROW, runsBodies } from "../ir/control.ts";
import type { PlainType } from "../ir/plain-type.ts";
import { type Dirt, PURE } from "./dirt.ts";
import type { Arrow, Type } from "./type.ts";

export interface ControlType {
  readonly parameters: readonly Type[];
  readonly result: Type;
  readonly dirt: Dirt;
}

export function controlType(primitive: ControlPrimitive, instance: Arrow): ControlType {
  function go(type: PlainType): Type {
    switch (type.kind) {
      case "parameter":
      case "weak":
        return type.id === 0 ? instance.result : nth(instance.parameters, 0);
      case "named":
        return { kind: "named", name: type.name, args: type.args.map(go) };
      case "tuple":
        return { kind: "tuple", items: type.items.map(go) };
      case "arrow": {
        const dirt = type === RETHROW ? PURE : instance.dirt;
        return { kind: "arrow", parameters: type.parameters.map(go), result: go(type.result), dirt, handler: false };
      }
    }
  }
  const { parameters, result } = CONTROL_PRIMITIVES[primitive];
  return { parameters: parameters.map(go), result: go(result), dirt: runsBodies(primitive) ? instance.dirt : PURE };
}
