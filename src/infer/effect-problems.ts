// The problems with a definition's effects, each traced to the `perform` that causes it.
import { writtenOperations } from "../core/declared.ts";
import { type Dirt, knownOperations, sameOperations } from "../core/dirt.ts";
import { effectsExceeded } from "../diagnostics/effect-problems.ts";
import type { Problem } from "../diagnostics/problem.ts";
import { unhandledOperation } from "../diagnostics/program-problems.ts";
import type { Span } from "../diagnostics/span.ts";
import { tellApart } from "../ir/module.ts";
import { BUILTIN, LIBRARY, nameOfKey } from "../ir/name.ts";
import type { Reduced } from "./definition.ts";
import type { Origin } from "./elaborator.ts";
import type { InferEnvironment } from "./inferred.ts";

function performedAt(start: Origin | null, operation: string, environment: InferEnvironment): Span | null {
  let origin = start;
  while (origin && "key" in origin) origin = environment.origin?.(origin, operation) ?? null;
  return origin;
}

export function exceeded({ excesses, bounds, origin }: Reduced, environment: InferEnvironment): Problem[] {
  return excesses.map(({ at, what, allowed, variable }) => {
    const spell = tellApart([...allowed, ...(what.kind === "operation" ? [what.key] : [])].map(nameOfKey));
    const listed = allowed.map((key) => spell(nameOfKey(key))).join(", ");
    const alike = bounds.filter(
      ({ written }) => written.variable === variable && sameOperations(writtenOperations(written), allowed),
    );
    return effectsExceeded({
      at,
      what:
        what.kind === "operation"
          ? {
              kind: "operation",
              text: spell(nameOfKey(what.key)),
              performedAt: performedAt(origin(what.key, what.source), what.key, environment),
            }
          : what,
      allowed: [listed, variable ?? ""].filter(Boolean).join(" | "),
      writtenAt: (alike.findLast((bound) => bound.at.from <= at.from) ?? alike[0])?.at ?? null,
    });
  });
}

/** Built-in operations have defaults, and the library's play the part of exceptions: neither is worth a warning. */
export function unhandled(at: Span, dirt: Dirt | null, { origin }: Reduced, environment: InferEnvironment): Problem[] {
  const names = (dirt ? knownOperations(dirt) : []).map(nameOfKey);
  const spell = tellApart(names);
  return names
    .filter(({ module }) => module !== BUILTIN && module !== LIBRARY)
    .map((name) => unhandledOperation(at, name.key, spell(name), performedAt(origin(name.key), name.key, environment)));
}
