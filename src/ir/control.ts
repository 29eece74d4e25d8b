// The primitives that run computations: clean-up, catching the host's exceptions, and tasks. Their effects are those of
// the functions that they are given, which `core/control.ts` says.
import { BOOL, builtinType, EMPTY, INT, type PlainType, STRING, UNIT } from "./plain-type.ts";

const RESULT: PlainType = { kind: "parameter", id: 0 };
const ANSWER: PlainType = { kind: "parameter", id: 1 };

function arrow(parameter: PlainType, result: PlainType): PlainType {
  return { kind: "arrow", parameters: [parameter], result, handler: false };
}

const BODY = arrow(UNIT, RESULT);

/** Throws a host's exception on, which is no operation. */
export const RETHROW: PlainType = arrow(UNIT, EMPTY);

export interface ControlInfo {
  readonly parameters: readonly PlainType[];
  readonly result: PlainType;
  readonly behaviour: "stateful";
  readonly internal: true;
}

function control(result: PlainType, ...parameters: readonly PlainType[]): ControlInfo {
  return { parameters, result, behaviour: "stateful", internal: true };
}

export const CONTROL_PRIMITIVES = {
  // These three stand only in functions of the library that are never inlined.
  protect: control(RESULT, arrow(UNIT, UNIT), BODY),
  // The second function is given the exception's message.
  attempt: control(RESULT, BODY, arrow({ kind: "tuple", items: [STRING, RETHROW] }, RESULT)),
  // How many may run at once, whether the first result ends the rest, and a task for each item.
  tasks: control(builtinType("list", RESULT), INT, BOOL, arrow(ANSWER, RESULT), builtinType("list", ANSWER)),
  // Stands only as the first step of a clause, on its continuation. Gives a function that runs the continuation's
  // clean-ups, and then a thunk in place of the rest of it.
  discarder: control(arrow(BODY, RESULT), arrow(ANSWER, RESULT)),
} as const;

export type ControlPrimitive = keyof typeof CONTROL_PRIMITIVES;

export function isControl(primitive: string): primitive is ControlPrimitive {
  return Object.hasOwn(CONTROL_PRIMITIVES, primitive);
}

/** It calls the functions that it is given. */
export function runsBodies(primitive: string): primitive is Exclude<ControlPrimitive, "discarder"> {
  return isControl(primitive) && primitive !== "discarder";
}
