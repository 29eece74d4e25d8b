// Effects as they are written in a type.
import { dirtVariableInDeclaration } from "../diagnostics/effect-problems.ts";
import type { Name } from "../ir/name.ts";
import type { WrittenDirt } from "../ir/plain-type.ts";
import type { DirtSyntax } from "../syntax/ast.ts";
import { type Resolver, report, resolve, spanOf } from "./resolver.ts";

export interface DirtScope {
  /** Dirt variables may stand only in annotations. */
  readonly isAnnotation?: boolean;
  /** The operation that is being declared, which its own signature may mention. */
  readonly operation?: Name;
}

/** The field that a type gets for what is written on it, if anything is. */
export function resolveDirt(
  resolver: Resolver,
  scope: DirtScope,
  syntax: DirtSyntax | null,
): { written?: WrittenDirt } {
  if (!syntax) return {};
  const keys = syntax.operations.flatMap((word) =>
    word.text === scope.operation?.text ? scope.operation.key : (resolve(resolver, "operation", word)?.name.key ?? []),
  );
  const { tail } = syntax;
  const any = tail?.text === "any";
  if (tail && !any && !scope.isAnnotation)
    report(resolver, dirtVariableInDeclaration(spanOf(resolver, tail), tail.text));
  return { written: { operations: [...new Set(keys)].sort(), any, variable: tail && !any ? tail.text : null } };
}
