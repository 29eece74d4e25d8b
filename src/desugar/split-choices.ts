// `(A x | B x), (C | D)` becomes `A x1, (C | D)` and `B x2, (C | D)`: no or-pattern is left that binds a variable.
import { nth, present } from "../invariant.ts";
import type { Variable } from "../ir/name.ts";
import { type Pattern, subpatterns } from "../ir/pattern.ts";
import { type Builder, newVariable } from "./builder.ts";

export interface Alternative {
  readonly pattern: Pattern;
  /** Its own copies of the whole pattern's variables. */
  readonly variables: readonly Variable[];
}

interface Census {
  readonly binds: boolean;
  readonly count: number;
}

function census(pattern: Pattern, known: Map<Pattern, Census>): Census {
  let binds = pattern.kind === "variable" || pattern.kind === "alias";
  let count = pattern.kind === "or" ? 0 : 1;
  for (const part of subpatterns(pattern)) {
    const inner = census(part, known);
    binds ||= inner.binds;
    count = pattern.kind === "or" ? count + inner.count : count * inner.count;
  }
  const result = { binds, count: binds ? count : 1 };
  known.set(pattern, result);
  return result;
}

export function countAlternatives(pattern: Pattern): number {
  return census(pattern, new Map()).count;
}

function rebuild(pattern: Pattern, parts: readonly Pattern[], rename: (variable: Variable) => Variable): Pattern {
  switch (pattern.kind) {
    case "wildcard":
    case "constant":
      return { ...pattern };
    case "variable":
      return { ...pattern, variable: rename(pattern.variable) };
    case "alias":
      return { ...pattern, pattern: nth(parts, 0), variable: rename(pattern.variable) };
    case "tuple":
      return { ...pattern, items: parts };
    case "list":
      return { ...pattern, items: parts.slice(0, pattern.items.length), rest: parts[pattern.items.length] ?? null };
    case "construct":
      return { ...pattern, argument: parts[0] ?? null };
    case "record":
      return { ...pattern, fields: parts };
    case "or":
      return { ...pattern, choices: parts };
  }
}

/** In the order in which they are tried. */
export function splitChoices(builder: Builder, whole: Pattern, variables: readonly Variable[]): Alternative[] {
  const { annotations } = builder;
  const known = new Map<Pattern, Census>();
  const countOf = (pattern: Pattern): number => present(known.get(pattern), "count of a pattern").count;
  const numbered = new Map<Pattern, (readonly [Pattern, number])[]>();

  /** For each alternative of an or-pattern, the side that it comes from and its number there. */
  function choicesOf(pattern: Pattern): readonly (readonly [Pattern, number])[] {
    const choices =
      numbered.get(pattern) ??
      subpatterns(pattern).flatMap((choice) =>
        Array.from({ length: countOf(choice) }, (_, inner) => [choice, inner] as const),
      );
    numbered.set(pattern, choices);
    return choices;
  }

  /** The alternative with the given number, read as digits with one place for each part. */
  function copy(pattern: Pattern, number: number, rename: (variable: Variable) => Variable): Pattern {
    let rest = number;
    let result: Pattern;
    if (pattern.kind === "or" && known.get(pattern)?.binds) {
      const [choice, inner] = nth(choicesOf(pattern), number);
      result = copy(choice, inner, rename);
    } else {
      const parts: Pattern[] = [];
      for (const part of subpatterns(pattern).toReversed()) {
        parts.push(copy(part, rest % countOf(part), rename));
        rest = Math.floor(rest / countOf(part));
      }
      result = rebuild(pattern, parts.reverse(), rename);
    }
    const written = annotations.get(pattern);
    if (written) annotations.set(result, [...(annotations.get(result) ?? []), ...written]);
    return result;
  }

  return Array.from({ length: census(whole, known).count }, (_, number) => {
    const copies = new Map(variables.map((variable) => [variable, newVariable(builder, variable.text)]));
    const pattern = copy(whole, number, (variable) => present(copies.get(variable), "copy of a variable"));
    return { pattern, variables: [...copies.values()] };
  });
}
