import type { Span } from "../diagnostics/span.ts";
import type { Constant } from "../syntax/constant.ts";
import type { Name, Variable } from "./name.ts";

export type { Constant };

/** The same in every stage, from desugaring to printing. */
export type Pattern = { readonly at: Span } & (
  | { readonly kind: "wildcard" }
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "alias"; readonly pattern: Pattern; readonly variable: Variable }
  /** A float matches by `=`, so `0.` matches `-0.`. */
  | { readonly kind: "constant"; readonly constant: Constant }
  | { readonly kind: "tuple"; readonly items: readonly Pattern[] }
  /** `a :: b :: rest`, or `[a; b]` when `rest` is null. With a `rest` there is at least one item. */
  | { readonly kind: "list"; readonly items: readonly Pattern[]; readonly rest: Pattern | null }
  /** `tag` counts the type's constructors as declared. */
  | { readonly kind: "construct"; readonly type: Name; readonly tag: number; readonly argument: Pattern | null }
  /** Every field, as declared; those not written are wildcards. */
  | { readonly kind: "record"; readonly type: Name; readonly fields: readonly Pattern[] }
  /** Binds no variable: desugaring splits an or-pattern that does into several cases. */
  | { readonly kind: "or"; readonly choices: readonly Pattern[] }
);

export function subpatterns(pattern: Pattern): readonly Pattern[] {
  switch (pattern.kind) {
    case "wildcard":
    case "variable":
    case "constant":
      return [];
    case "alias":
      return [pattern.pattern];
    case "tuple":
      return pattern.items;
    case "list":
      return pattern.rest ? [...pattern.items, pattern.rest] : pattern.items;
    case "construct":
      return pattern.argument ? [pattern.argument] : [];
    case "record":
      return pattern.fields;
    case "or":
      return pattern.choices;
  }
}

/** A new node, with each part and each variable replaced. */
export function mapPattern(
  old: Pattern,
  part: (part: Pattern) => Pattern,
  binder: (variable: Variable) => Variable,
): Pattern {
  switch (old.kind) {
    case "wildcard":
      return { kind: "wildcard", at: old.at };
    case "constant":
      return { kind: "constant", at: old.at, constant: old.constant };
    case "variable":
      return { kind: "variable", at: old.at, variable: binder(old.variable) };
    case "alias":
      return { ...old, pattern: part(old.pattern), variable: binder(old.variable) };
    case "tuple":
      return { kind: "tuple", at: old.at, items: old.items.map(part) };
    case "list":
      return { kind: "list", at: old.at, items: old.items.map(part), rest: old.rest && part(old.rest) };
    case "construct":
      return {
        kind: "construct",
        at: old.at,
        type: old.type,
        tag: old.tag,
        argument: old.argument && part(old.argument),
      };
    case "record":
      return { kind: "record", at: old.at, type: old.type, fields: old.fields.map(part) };
    case "or":
      return { ...old, choices: old.choices.map(part) };
  }
}

export function patternVariables(pattern: Pattern, found: Variable[] = []): Variable[] {
  for (const part of subpatterns(pattern)) patternVariables(part, found);
  if (pattern.kind === "variable" || pattern.kind === "alias") found.push(pattern.variable);
  return found;
}

/** Matches every value of its type, whatever the declarations say. */
export function isIrrefutable(pattern: Pattern): boolean {
  if (pattern.kind === "constant") return pattern.constant.kind === "unit";
  if (pattern.kind === "list" || pattern.kind === "construct" || pattern.kind === "or") return false;
  return subpatterns(pattern).every(isIrrefutable);
}
