// The transcript is part of the program: each of its lines is one more definition, which prints when it is evaluated.
import { showComputation } from "../core/print.ts";
import { skeletonOf } from "../core/type.ts";
import { resolveWeak } from "../core/weak.ts";
import type { Desugared } from "../desugar/desugared.ts";
import type { Echo } from "../desugar/desugared-item.ts";
import type { Span } from "../diagnostics/span.ts";
import { present } from "../invariant.ts";
import type { Name } from "../ir/name.ts";
import type { Primitive } from "../ir/primitive.ts";
import { showType } from "../ir/show-type.ts";
import type { Block, Computation, Value } from "../ir/term.ts";
import type { Facts } from "./program.ts";

/** A line of text, followed by a value when the text cannot say it all. */
interface Line {
  readonly text: string;
  readonly value: Name | null;
}

/** Weak variables are shown as they stand now, though later items may fix them. */
export function lineOf(echo: Echo, facts: Facts): Line {
  if (echo.kind === "text") return { text: echo.text, value: null };
  const inferred = present(facts.schemes.get(echo.name.key), "scheme to echo");
  const scheme = resolveWeak(inferred, (id) => facts.fixes.get(id)?.skeleton ?? null);
  if (echo.kind === "type") return { text: `- : ${showComputation(scheme)}`, value: null };
  const type = skeletonOf(scheme.type);
  const text = `${echo.label} : ${showType(type)} = `;
  if (type.kind === "arrow") return { text: text + (type.handler ? "<handler>" : "<fun>"), value: null };
  return { text, value: echo.name };
}

export function echoDefinition(name: Name, at: Span, { text, value }: Line): Desugared {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
  const start: Value = { kind: "constant", at, constant: { kind: "string", bytes } };
  const call = (primitive: Primitive, ...args: readonly Value[]): Computation => ({
    kind: "primitive",
    at,
    primitive,
    args,
  });
  const shown = { id: 0, text: "" };
  const line = { id: 1, text: "" };
  const body: Block = value
    ? {
        steps: [
          { kind: "let", variable: shown, computation: call("to_string", { kind: "global", at, name: value }) },
          { kind: "let", variable: line, computation: call("^", start, { kind: "variable", at, variable: shown }) },
        ],
        result: call("echo", { kind: "variable", at, variable: line }),
      }
    : { steps: [], result: call("echo", start) };
  return { definition: { kind: "value", at, name, body, general: false }, annotations: new Map(), matches: [] };
}
