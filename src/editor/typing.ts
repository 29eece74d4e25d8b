// The types inside an item. The cache keeps only schemes, so the item is inferred again when it is asked about.
import { askDirectly } from "../cache/cache.ts";
import type { Context, Scheme } from "../core/context.ts";
import { PURE } from "../core/dirt.ts";
import { type Lettering, letteringOf, showEffectType } from "../core/print.ts";
import type { Skeleton } from "../core/skeleton.ts";
import type * as Core from "../core/term.ts";
import { decorate, type Type } from "../core/type.ts";
import { resolveWeak } from "../core/weak.ts";
import type { Desugared } from "../desugar/desugared.ts";
import type { DesugaredItem } from "../desugar/desugared-item.ts";
import { inferEnvironmentOf, inferSources } from "../driver/environments.ts";
import { hasErrors, type Program } from "../driver/program.ts";
import type { Reduced } from "../infer/definition.ts";
import { type InferEnvironment, type Inferred, skeletonEnvironment } from "../infer/inferred.ts";
import { foundSkeletons } from "../infer/skeletons/found.ts";
import { nth } from "../invariant.ts";
import { definedNames } from "../ir/term.ts";
import { visitDefinition } from "../ir/traverse.ts";
import { desugar, infer, resolve } from "../pipeline.ts";
import { type Observer, simplify } from "../simplify/simplify.ts";
import { boundValues } from "../syntax/bound-names.ts";
import type { Item } from "../syntax/item.ts";
import { type Mention, memoize, outlineOf, type Place, scopeAt, syntaxOf } from "./places.ts";

export interface Analysed {
  readonly desugared: Desugared;
  readonly inferred: Inferred;
}

interface Typing {
  /** One for each defined name. Those of an ill-typed definition have no effects. */
  readonly schemes: readonly Scheme[];
  local(id: number): Type | undefined;
  core(): Core.Definition | null;
}

/** A type, with the letters that its definition's scheme gives its parameters. */
export interface Lettered {
  readonly type: Type;
  readonly letters: Lettering;
}

const SETTINGS = { simplify: "all", verify: false } as const;
const NO_CONTEXT: Context = { types: [], dirts: [], typeEdges: [], dirtEdges: [] };

function environmentOf({ facts }: Program): InferEnvironment {
  return inferEnvironmentOf(askDirectly(inferSources(facts)));
}

export function withWeakFixed(program: Program, scheme: Scheme): Scheme {
  return resolveWeak(scheme, environmentOf(program).weak);
}

/** Desugars an item as if it stood in the place. */
export function desugarAt(place: Place, item: Item): DesugaredItem {
  const { program, module, source } = place;
  const indices = item.binds.map((_, index) => source.indices[index] ?? module.file.items.length);
  return desugar(item, {
    module: module.id,
    id: source.id,
    indices,
    scope: scopeAt(place),
    signature: environmentOf(program),
  });
}

export function analyse(place: Place, item: Item): Analysed[] {
  const schemes = new Map(place.program.facts.schemes);
  const environment = environmentOf({ ...place.program, facts: { ...place.program.facts, schemes } });
  return desugarAt(place, item).definitions.map((written) => {
    const desugared = written.overloads ? resolve(written, environment) : written;
    const inferred = infer(desugared, environment, SETTINGS);
    for (const [index, { key }] of definedNames(desugared.definition).entries())
      schemes.set(key, nth(inferred.schemes, index));
    return { desugared, inferred };
  });
}

const byItem = memoize<Place["module"], Map<string, Analysed[]>>();

/** The compiler passes over a broken item, so what could be read of it is checked here. */
export function definitionsOf(place: Place): readonly Analysed[] {
  const { module, source } = place;
  const known = byItem(module, () => {
    const groups = new Map<string, Analysed[]>();
    for (const each of module.definitions) groups.set(each.item, [...(groups.get(each.item) ?? []), each]);
    return groups;
  });
  const syntax = syntaxOf(place);
  if (!known.has(source.id) && syntax !== source.item.syntax) {
    known.set(source.id, analyse(place, { ...source.item, syntax, binds: boundValues(syntax) }));
  }
  return known.get(source.id) ?? [];
}

function withoutEffects(skeleton: Skeleton): Type {
  return decorate(
    skeleton,
    (id) => ({ kind: "parameter", id, skeleton: id }),
    () => PURE,
  );
}

function findTyping(program: Program, { desugared }: Analysed): Typing {
  const environment = environmentOf(program);
  const watched: Reduced[] = [];
  // With the least dirt preferred, a local function shows its own effects and not those of its callers.
  const watch = (reduced: Reduced): Observer => {
    watched.push(reduced);
    simplify(reduced.graphs, "code");
    return () => {};
  };
  infer(desugared, environment, SETTINGS, watch);
  const typed = watched[0]?.generalise();
  if (typed) return typed;
  const found = foundSkeletons(desugared, skeletonEnvironment(environment));
  return {
    schemes: found.defined.map((skeleton) => ({ context: NO_CONTEXT, type: withoutEffects(skeleton) })),
    local(id) {
      const skeleton = found.local(id);
      return skeleton && withoutEffects(skeleton);
    },
    core: () => null,
  };
}

const typings = memoize<Inferred, Typing>();

export function typingOf(program: Program, analysed: Analysed): Typing {
  return typings(analysed.inferred, () => findTyping(program, analysed));
}

/** The scheme of a top-level binding. One that has an error has the type that was found for it all the same. */
export function schemeOf(place: Place, text: string): Scheme | null {
  for (const analysed of definitionsOf(place)) {
    const index = definedNames(analysed.desugared.definition).findIndex((name) => name.text === text);
    if (index < 0) continue;
    const { schemes } = hasErrors(analysed.inferred.problems) ? typingOf(place.program, analysed) : analysed.inferred;
    return withWeakFixed(place.program, nth(schemes, index));
  }
  return null;
}

/** The variables that a local name became: a use may be of a copy of its function, and a copy may be all that is left. */
function variablesOf({ desugared }: Analysed, mention: Mention): number[] {
  const { occurrence } = mention;
  const alike = outlineOf(mention).occurrences.filter(
    ({ binder, namespace }) => namespace === "value" && binder === occurrence.binder,
  );
  const starts = new Set(alike.map(({ word }) => word.from));
  const here: number[] = [];
  const elsewhere: number[] = [];
  visitDefinition(desugared.definition, {
    value(value) {
      if (value.kind !== "variable" || value.variable.text !== occurrence.word.text || !starts.has(value.at.from))
        return;
      (value.at.from === occurrence.word.from ? here : elsewhere).push(value.variable.id);
    },
  });
  return [...here, ...alike.flatMap(({ word }) => desugared.binders?.get(word.from)?.id ?? []), ...elsewhere];
}

export function localType(mention: Mention): Lettered | null {
  for (const analysed of definitionsOf(mention)) {
    for (const id of variablesOf(analysed, mention)) {
      const { local, schemes } = typingOf(mention.program, analysed);
      const found = local(id);
      if (!found) continue;
      const whole = withWeakFixed(mention.program, nth(schemes, 0));
      const { type } = withWeakFixed(mention.program, { ...whole, type: found });
      const letters = letteringOf(whole.context, [whole.type, type]);
      showEffectType(whole.type, letters);
      return { type, letters };
    }
  }
  return null;
}
