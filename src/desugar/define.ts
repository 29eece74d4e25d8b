// Top-level `let`s and expressions, as definitions.

import type { Span } from "../diagnostics/span.ts";
import { nth, present } from "../invariant.ts";
import { makeName, type Name } from "../ir/name.ts";
import { isIrrefutable } from "../ir/pattern.ts";
import { type Block, type Case, definedNames, type Step } from "../ir/term.ts";
import type { BindingSyntax, Expression, LetSyntax, PatternSyntax } from "../syntax/ast.ts";
import { patternNames } from "../syntax/bound-names.ts";
import { allTokens, type Item } from "../syntax/item.ts";
import { showName } from "../syntax/token.ts";
import { tight } from "../tight.ts";
import {
  bindRecursive,
  checkDistinct,
  destructure,
  isFunction,
  lambdaOf,
  plainVariable,
  withoutAnnotations,
} from "./binding.ts";
import {
  type Builder,
  createBuilder,
  finish,
  lambda,
  newVariable,
  only,
  returning,
  settle,
  unit,
  use,
} from "./builder.ts";
import type { Desugared } from "./desugared.ts";
import type { DesugaredItem, Echo } from "./desugared-item.ts";
import { block, ruleFor } from "./expression.ts";
import { alwaysMatches, resolvePattern } from "./resolve-pattern.ts";
import { createResolver, type Resolver, spanOf } from "./resolver.ts";
import { BROKEN, globalEntry, type ScopeEntry } from "./scope.ts";
import { showPattern } from "./show-pattern.ts";
import { isValue } from "./value-restriction.ts";

/** Short enough for generated code, and the same wherever the item moves: two FNV-1a hashes of its id. */
function madeUpName({ context }: Resolver, serial: number): Name {
  let high = 0x811c9dc5;
  let low = 0x01000193;
  for (let at = 0; at < context.id.length; at++) {
    high = Math.imul(high ^ context.id.charCodeAt(at), 0x01000193);
    low = Math.imul(low ^ context.id.charCodeAt(at), 0x5bd1e995);
  }
  return makeName(context.module, `${serial}_${((high >>> 0) * 2 ** 21 + (low >>> 11)).toString(36)}`);
}

/** What is wrong is general, so that its uses do not clash with each other. */
function valueDefinition(builder: Builder, at: Span, name: Name, body: Block, isGeneral: boolean): Desugared {
  return finish(builder, { kind: "value", at, name, body, general: isGeneral || builder.mistakes > 0 });
}

export function defineExpression(resolver: Resolver, body: Expression): Partial<DesugaredItem> {
  const builder = createBuilder(resolver);
  const name = madeUpName(resolver, 0);
  const definition = valueDefinition(builder, spanOf(resolver, body), name, block(builder, body), isValue(body));
  return { definitions: [definition], echoes: [{ kind: "value", label: "-", name }] };
}

export function defineTypeQuery(resolver: Resolver, body: Expression): Partial<DesugaredItem> {
  const builder = createBuilder(resolver);
  const at = spanOf(resolver, body);
  const name = madeUpName(resolver, 0);
  const parameter = newVariable(builder);
  const steps: Step[] = [
    { kind: "unpack", pattern: { kind: "constant", at, constant: { kind: "unit" } }, value: use(parameter, at) },
  ];
  const member = {
    name,
    variable: newVariable(builder),
    lambda: lambda(at, parameter, { steps, result: ruleFor(body)(builder, body, steps) }),
  };
  return {
    definitions: [finish(builder, { kind: "functions", at, members: [member] })],
    echoes: [{ kind: "type", name }],
  };
}

function defineName(resolver: Resolver, at: Span, { pattern, body }: BindingSyntax, name: Name): Desugared {
  const builder = createBuilder(resolver);
  builder.defining.push(withoutAnnotations(pattern));
  const variable = present(plainVariable(builder, pattern), "variable");
  const { steps, result } = block(builder, body);
  const made = isFunction(body) ? lambdaOf(result) : null;
  if (made) return finish(builder, { kind: "functions", at, members: [{ name, variable, lambda: made }] });
  if (pattern.kind === "name") return valueDefinition(builder, at, name, { steps, result }, isValue(body));
  const annotated: Block = {
    steps: [...steps, { kind: "let", variable, computation: result }],
    result: returning(use(variable, result.at)),
  };
  return valueDefinition(builder, at, name, annotated, isValue(body));
}

/** The whole value, given the type of the pattern but not yet tested against it. Null if the pattern is wrong. */
function typedAs(builder: Builder, { pattern: syntax, body }: BindingSyntax): Block | null {
  const steps: Step[] = [];
  const value = settle(builder, ruleFor(body)(builder, body, steps), steps);
  const { mistakes } = builder;
  const resolved = resolvePattern(builder, syntax);
  if (builder.mistakes > mistakes) return null;
  const { at } = resolved.pattern;
  const whole = newVariable(builder);
  if (isIrrefutable(resolved.pattern)) {
    steps.push({ kind: "unpack", pattern: { kind: "alias", at, pattern: resolved.pattern, variable: whole }, value });
    return { steps, result: returning(use(whole, at)) };
  }
  builder.matches.push({ at, cases: [{ pattern: resolved.pattern, guarded: false }] });
  const patterns = [
    ...(resolved.alternatives ?? [resolved]).map((each) => each.pattern),
    { kind: "wildcard", at } as const,
  ];
  const cases = patterns.map((pattern): Case => ({ pattern, body: only(returning(use(whole, at))) }));
  steps.push({ kind: "let", variable: whole, computation: returning(value) });
  return { steps, result: { kind: "match", at, scrutinee: use(whole, value.at), cases } };
}

/** Matches the whole against the pattern, and gives one of its variables, or `()` when `text` is null. */
function definePart(
  resolver: Resolver,
  pattern: PatternSyntax,
  whole: Name,
  text: string | null,
  name: Name,
  general: boolean,
): Desugared {
  const builder = createBuilder(createResolver(resolver.context));
  const at = spanOf(resolver, pattern);
  const steps: Step[] = [];
  const variable = destructure(builder, pattern, { kind: "global", at, name: whole }, steps).find(
    (local) => local[0] === text,
  )?.[1];
  const body = { steps, result: returning(variable ? use(variable, at) : unit(at)) };
  return { ...finish(builder, { kind: "value", at, name, body, general }), annotations: new Map(), matches: [] };
}

function definePattern(
  resolver: Resolver,
  at: Span,
  binding: BindingSyntax,
  serial: number,
  nameOf: (text: string) => Name,
): Desugared[] {
  const { pattern } = binding;
  const builder = createBuilder(resolver);
  const body = typedAs(builder, binding);
  if (!body) return [];
  const whole = madeUpName(resolver, 2 * serial);
  const general = isValue(binding.body) || builder.mistakes > 0;
  const test = alwaysMatches(pattern)
    ? []
    : [definePart(resolver, pattern, whole, null, madeUpName(resolver, 2 * serial + 1), false)];
  const texts = new Set(patternNames(pattern).map(({ text }) => text));
  const parts = [...texts].map((text) => definePart(resolver, pattern, whole, text, nameOf(text), general));
  return [valueDefinition(builder, at, whole, body, general), ...test, ...parts];
}

export function defineLet(resolver: Resolver, item: Item, { recursive, bindings }: LetSyntax): Partial<DesugaredItem> {
  const { module, indices } = resolver.context;
  const names = new Map(item.binds.map((text, index) => [text, makeName(module, text, nth(indices, index))]));
  const nameOf = (text: string): Name => present(names.get(text), "bound name");
  const definitions: Desugared[] = [];
  const echoes: Echo[] = [];
  const builder = createBuilder(resolver);
  const isDistinct = checkDistinct(builder, bindings);
  if (recursive) {
    const members = bindRecursive(builder, bindings).map((binding) => ({
      ...binding,
      name: nameOf(binding.variable.text),
    }));
    if (members.length > 0)
      definitions.push(finish(builder, { kind: "functions", at: spanOf(resolver, allTokens(item)), members }));
    for (const { name } of members) echoes.push({ kind: "value", label: `val ${showName(name.text)}`, name });
  } else {
    for (const [serial, binding] of bindings.entries()) {
      const at = spanOf(
        resolver,
        bindings.length === 1 ? allTokens(item) : { from: binding.pattern.from, to: binding.body.to },
      );
      const bare = withoutAnnotations(binding.pattern);
      const made =
        bare.kind === "name"
          ? [defineName(resolver, at, binding, nameOf(bare.text))]
          : definePattern(resolver, at, binding, serial, nameOf);
      for (const definition of made) definitions.push(definition);
      if (made[0])
        echoes.push({
          kind: "value",
          label: `val ${showPattern(bare)}`,
          name: nth(definedNames(made[0].definition), 0),
        });
    }
  }
  const defined = new Set(isDistinct ? definitions.flatMap(({ definition }) => definedNames(definition)) : []);
  const entries = [...names.values()].map(
    (name): ScopeEntry =>
      defined.has(name) ? globalEntry("value", name) : { namespace: "value", text: name.text, meaning: BROKEN },
  );
  return isDistinct ? { definitions: tight(definitions), echoes: tight(echoes), entries } : { entries };
}
