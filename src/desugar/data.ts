// Constructors and records.
import type { Span } from "../diagnostics/span.ts";
import { constructorArity, missingFields } from "../diagnostics/syntax-problems.ts";
import { nth } from "../invariant.ts";
import type { Name, Variable } from "../ir/name.ts";
import type { Pattern } from "../ir/pattern.ts";
import type { Computation, Step, Value } from "../ir/term.ts";
import type { ExpressionOf } from "../syntax/ast.ts";
import { type Builder, failing, lambda, newVariable, only, returning, settle, use } from "./builder.ts";
import { evaluate } from "./expression.ts";
import { resolveFields } from "./fields.ts";
import { report, resolveConstructor, spanOf } from "./resolver.ts";

export function desugarConstruct(builder: Builder, syntax: ExpressionOf<"construct">, steps: Step[]): Computation {
  const at = spanOf(builder, syntax);
  const found = resolveConstructor(builder, syntax.name);
  if (found && !found.takesArgument && syntax.argument) report(builder, constructorArity(at, syntax.name.text, false));
  const argument = syntax.argument && evaluate(builder, syntax.argument, steps);
  if (!found || (argument && !found.takesArgument)) return failing(at);
  const { type, tag } = found;
  if (argument || !found.takesArgument) return returning({ kind: "construct", at, type, tag, argument });
  const parameter = newVariable(builder);
  return returning(
    lambda(at, parameter, only(returning({ kind: "construct", at, type, tag, argument: use(parameter, at) }))),
  );
}

/** Binds the fields that have a variable. */
function unpackFields(type: Name, variables: readonly (Variable | null)[], at: Span, value: Value): Step {
  const fields = variables.map(
    (variable): Pattern => (variable ? { kind: "variable", at, variable } : { kind: "wildcard", at }),
  );
  return { kind: "unpack", pattern: { kind: "record", at, type, fields }, value };
}

export function desugarRecord(builder: Builder, syntax: ExpressionOf<"record">, steps: Step[]): Computation {
  const at = spanOf(builder, syntax);
  const base = syntax.base && evaluate(builder, syntax.base, steps);
  const found = resolveFields(
    builder,
    syntax.fields.map(({ name }) => name),
    at,
    base ? "update" : "build",
  );
  const kept = found?.written.map((index) => (index < 0 ? newVariable(builder) : null)) ?? [];
  if (found && base) steps.push(unpackFields(found.type, kept, at, base));
  const parts: Value[] = [];
  for (const { part } of syntax.fields) parts.push(evaluate(builder, part, steps));
  if (!found) return failing(at);
  const { type, declared, written } = found;
  if (!base && parts.length < declared.length) {
    report(
      builder,
      missingFields(
        at,
        type.text,
        declared.filter((_, index) => kept[index]).map(({ text }) => text),
      ),
    );
    return failing(at);
  }
  const fields = kept.map((variable, index) =>
    variable ? use(variable, base?.at ?? at) : nth(parts, nth(written, index)),
  );
  return returning({ kind: "record", at, type, fields });
}

export function desugarProject(builder: Builder, syntax: ExpressionOf<"project">, steps: Step[]): Computation {
  let value = evaluate(builder, syntax.record, steps);
  for (const word of syntax.fields) {
    const at = spanOf(builder, { from: syntax.from, to: word.to });
    const found = resolveFields(builder, [word], word, "read");
    const variable = newVariable(builder);
    if (found)
      steps.push(
        unpackFields(
          found.type,
          found.written.map((index) => (index < 0 ? null : variable)),
          spanOf(builder, word),
          value,
        ),
      );
    value = found ? use(variable, at) : settle(builder, failing(at), steps);
  }
  return returning(value);
}
