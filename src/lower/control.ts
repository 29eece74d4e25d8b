import { type ControlPrimitive, isControl } from "../ir/control.ts";
import type { PrimitiveCall } from "./form.ts";

/** A call of a control primitive. Unlike others it is monadic when its functions are, except for `discarder`. */
export interface ControlCall extends PrimitiveCall {
  readonly primitive: ControlPrimitive;
  /** Says it of the functions that it takes and gives. */
  readonly monadic: boolean;
}

export function isControlCall(call: PrimitiveCall): call is ControlCall {
  return isControl(call.primitive);
}
