// A polymorphic operation is performed with a packet: its argument, and then a shape for each of its type variables.
import type { Operation } from "./handlers.ts";
import { type Shape, unknown } from "./shapes.ts";
import { show } from "./show.ts";

type Packet = readonly [argument: unknown, ...shapes: Shape[]];

/** A shape that depends on a packet. */
type Dependent = Shape & { at?(packet: unknown): Shape };

/** A part of a polymorphic operation's signature. As the argument's shape, it crosses the argument out of a packet. */
export function dependent(make: (...shapes: Shape[]) => Shape): Dependent {
  const at = (packet: unknown): Shape => make(...((packet as Packet).slice(1) as Shape[]));
  return { ...unknown, at, cross: (packet, crossing) => at(packet).cross((packet as Packet)[0], crossing) };
}

export function showPacket(shape: Dependent, packet: unknown, isArgument: true): string {
  return show(shape.at?.(packet) ?? shape, (packet as Packet)[0], isArgument);
}

/** The shape of the answer to an operation that was performed with `argument`. */
export function answerShape({ result }: Operation, argument: unknown): Shape {
  return (result as Dependent).at?.(argument) ?? result;
}
