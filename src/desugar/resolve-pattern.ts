import { constructorArity, orPatternTooLarge, orPatternVariable } from "../diagnostics/syntax-problems.ts";
import { nth } from "../invariant.ts";
import type { Variable } from "../ir/name.ts";
import type { Pattern } from "../ir/pattern.ts";
import type { PatternOf, PatternSyntax, Word } from "../syntax/ast.ts";
import { patternNames } from "../syntax/bound-names.ts";
import { annotate, type Builder, type Local, writtenVariable } from "./builder.ts";
import { resolveFields } from "./fields.ts";
import { noteOnce, report, resolveConstructor, spanOf } from "./resolver.ts";
import { type Alternative, countAlternatives, splitChoices } from "./split-choices.ts";

const MAX_ALTERNATIVES = 256;

export interface ResolvedPattern {
  /** As written. The sides of an or-pattern share their variables. */
  readonly pattern: Pattern;
  readonly variables: readonly Variable[];
  readonly locals: readonly Local[];
  /** What must stand in for `pattern` when one of its or-patterns binds variables. */
  readonly alternatives: readonly Alternative[] | null;
}

interface Walk {
  readonly builder: Builder;
  readonly variables: Map<string, Variable>;
  /** The variables so far, within the innermost side of an or-pattern. */
  seen: Map<string, Word>;
  mustSplit: boolean;
}

function variableFor(walk: Walk, word: Word): Variable {
  noteOnce(walk.builder, walk.seen, "variable", word);
  const variable = walk.variables.get(word.text) ?? writtenVariable(walk.builder, word);
  walk.variables.set(word.text, variable);
  return variable;
}

function visitChoices(walk: Walk, choices: readonly PatternSyntax[]): Pattern[] {
  const { builder, seen } = walk;
  const patterns: Pattern[] = [];
  const sides: Map<string, Word>[] = [];
  for (const choice of choices) {
    walk.seen = new Map();
    sides.push(walk.seen);
    patterns.push(visit(walk, choice));
  }
  walk.seen = seen;
  const all = new Map(sides.toReversed().flatMap((side) => [...side]));
  for (const word of all.values()) {
    walk.mustSplit = true;
    noteOnce(builder, seen, "variable", word);
    if (!sides.every((side) => side.has(word.text)))
      report(builder, orPatternVariable(spanOf(builder, word), word.text));
  }
  return patterns;
}

function visitConstruct(walk: Walk, syntax: PatternOf<"construct">): Pattern {
  const { builder } = walk;
  const at = spanOf(builder, syntax);
  const found = resolveConstructor(builder, syntax.name);
  const argument = syntax.argument && visit(walk, syntax.argument);
  if (!found) return { kind: "wildcard", at };
  const { type, tag, takesArgument } = found;
  // As in OCaml, `_` stands for any number of arguments.
  if (takesArgument ? !argument : argument && syntax.argument?.kind !== "wildcard") {
    report(builder, constructorArity(at, syntax.name.text, takesArgument));
  }
  return { kind: "construct", at, type, tag, argument: takesArgument ? argument : null };
}

function visitRecord(walk: Walk, syntax: PatternOf<"record">): Pattern {
  const at = spanOf(walk.builder, syntax);
  const found = resolveFields(
    walk.builder,
    syntax.fields.map(({ name }) => name),
    at,
    "read",
  );
  const parts: Pattern[] = [];
  for (const { part } of syntax.fields) parts.push(visit(walk, part));
  if (!found) return { kind: "wildcard", at };
  const fields = found.written.map((index): Pattern => (index < 0 ? { kind: "wildcard", at } : nth(parts, index)));
  return { kind: "record", at, type: found.type, fields };
}

function visit(walk: Walk, syntax: PatternSyntax): Pattern {
  const at = spanOf(walk.builder, syntax);
  switch (syntax.kind) {
    case "wildcard":
      return { kind: "wildcard", at };
    case "name":
      return { kind: "variable", at, variable: variableFor(walk, syntax) };
    case "constant":
      return { kind: "constant", at, constant: syntax.constant };
    case "alias":
      return { kind: "alias", at, pattern: visit(walk, syntax.pattern), variable: variableFor(walk, syntax.name) };
    case "or":
      return { kind: "or", at, choices: visitChoices(walk, syntax.items) };
    case "tuple":
    case "list": {
      const items: Pattern[] = [];
      for (const item of syntax.items) items.push(visit(walk, item));
      if (syntax.kind !== "list") return { kind: "tuple", at, items };
      return { kind: "list", at, items, rest: syntax.rest && visit(walk, syntax.rest) };
    }
    case "construct":
      return visitConstruct(walk, syntax);
    case "record":
      return visitRecord(walk, syntax);
    case "annotated": {
      const pattern = visit(walk, syntax.pattern);
      annotate(walk.builder, pattern, syntax.type);
      return pattern;
    }
  }
}

/** A pattern with a mistake becomes `_`, and its variables are broken. */
export function resolvePattern(builder: Builder, syntax: PatternSyntax): ResolvedPattern {
  const { mistakes } = builder;
  const walk: Walk = { builder, variables: new Map(), seen: new Map(), mustSplit: false };
  const pattern = visit(walk, syntax);
  if (walk.mustSplit && countAlternatives(pattern) > Math.max(MAX_ALTERNATIVES, syntax.to - syntax.from)) {
    report(builder, orPatternTooLarge(pattern.at, MAX_ALTERNATIVES));
  }
  if (builder.mistakes > mistakes) {
    const locals = patternNames(syntax).map(({ text }): Local => [text, null]);
    return { pattern: { kind: "wildcard", at: pattern.at }, variables: [], locals, alternatives: null };
  }
  const variables = [...walk.variables.values()];
  const alternatives = walk.mustSplit ? splitChoices(builder, pattern, variables) : null;
  return { pattern, variables, locals: [...walk.variables], alternatives };
}

/** `isIrrefutable`, before names are resolved. */
export function alwaysMatches(syntax: PatternSyntax): boolean {
  switch (syntax.kind) {
    case "wildcard":
    case "name":
      return true;
    case "constant":
      return syntax.constant.kind === "unit";
    case "alias":
    case "annotated":
      return alwaysMatches(syntax.pattern);
    case "tuple":
      return syntax.items.every(alwaysMatches);
    case "record":
      return syntax.fields.every(({ part }) => alwaysMatches(part));
    case "or":
    case "list":
    case "construct":
      return false;
  }
}
