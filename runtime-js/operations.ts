import type { Operation } from "./handlers.ts";
import type { Shape } from "./shapes.ts";

/** An operation with its argument, printed as a constructor is. */
export function showCall(operation: Operation, argument: unknown): string {
  return `effect ${operation.name} ${operation.show(operation.argument, argument, true)}`;
}

/** Thrown when Eff code performs an operation that nothing handles or provides. */
export class UnhandledEffect extends Error {
  /** The operation's name, as declared. */
  declare readonly operation: string;
  /** Its argument, as a JavaScript value. */
  declare readonly argument: unknown;

  /** Also true of one from another copy of the runtime, such as `effc build` writes. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === "UnhandledEffect";
  }

  constructor(message: string, operation: string, argument: unknown) {
    super(message);
    Object.assign(this, { name: "UnhandledEffect", operation, argument });
  }
}

function unhandled(argument: unknown, operation: Operation): never {
  const crossed = operation.argument.cross(argument, { where: operation.name });
  throw new UnhandledEffect(`uncaught ${showCall(operation, argument)}`, operation.name, crossed);
}

/** The printer is given, since most arguments need only a small one. */
export function operation(
  name: string,
  argument: Shape,
  result: Shape,
  show: Operation["show"],
  fallback: Operation["fallback"] = unhandled,
): Operation {
  return { name, argument, result, show, fallback, guards: 0, stamp: -1, code: null };
}

let library: Map<string, Operation> | undefined;

/** Each module has its own copy of the library's code, but all must mean the same by its operations. */
export function libraryOperation(name: string, argument: Shape, result: Shape, show: Operation["show"]): Operation {
  library ??= new Map();
  const shared = library.get(name) ?? operation(name, argument, result, show);
  library.set(name, shared);
  return shared;
}
