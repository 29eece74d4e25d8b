// Exports that can reach no operation, handler or callback. They need little or none of the machine.
import type { Plain } from "./functions.ts";
import { checkDepth, type Frame, state } from "./machine.ts";
import type { Shape } from "./shapes.ts";

/** `labels` name the arguments in messages. */
export function exposePure(
  name: string,
  shapes: readonly Shape[],
  result: Shape,
  code: Plain,
  labels: readonly string[],
): Plain {
  const call: Plain & { eff?: null } = (...args) =>
    result.cross(
      code(
        ...shapes.map((shape, index) =>
          shape.cross(args[index], { inward: true, where: `argument ${labels[index]} of ${name}` }),
        ),
      ),
      { where: name },
    );
  call.eff = null;
  return call;
}

/** A function that takes fuel, as one that does not. Its only signal is "too deep", so there are no scopes to drive. */
export function fuelled(code: Plain): Plain {
  return (...args) => {
    let counted = state.saves;
    let value = code(...args, state.fuel);
    for (let frames: Frame | null = null, depth = 0; ; depth--) {
      if (state.signal && state.last) {
        state.last.next = frames;
        frames = state.next;
        depth += state.saves - counted;
        state.signal = state.next = null;
        counted = state.saves;
        checkDepth(depth);
      }
      if (!frames) return value;
      const frame: Frame = frames;
      frames = frame.next;
      value = frame.code(value, frame, state.fuel);
    }
  };
}
