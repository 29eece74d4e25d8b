// Resolves names and infers schemes for one module, item by item, through the cache.

import { type Ask, type Cache, prune, stampOf } from "../cache/cache.ts";
import { digest } from "../cache/fingerprint.ts";
import type { Desugared } from "../desugar/desugared.ts";
import type { DesugaredItem, Echo } from "../desugar/desugared-item.ts";
import { BROKEN, type ScopeEntry } from "../desugar/scope.ts";
import type { Problem } from "../diagnostics/problem.ts";
import { type Inferred, illTyped } from "../infer/inferred.ts";
import { nth } from "../invariant.ts";
import type { OperationDeclaration, TypeDeclaration } from "../ir/declaration.ts";
import { isLibrary } from "../ir/module.ts";
import { type ModuleId, makeName } from "../ir/name.ts";
import type { PlainType } from "../ir/plain-type.ts";
import { definedNames } from "../ir/term.ts";
import type { Settings } from "../options.ts";
import { desugar, inferInStages, resolve } from "../pipeline.ts";
import { complete, type Staged } from "../staged.ts";
import { allTokens } from "../syntax/item.ts";
import { inferEnvironmentOf, inferSources, scopeOf, scopeSources, signatureOf } from "./environments.ts";
import { type Contribution, enterDeclarations, enterDefinition } from "./facts.ts";
import { faultProblem } from "./faults.ts";
import type { ModuleNode } from "./graph.ts";
import type { Precedent, Step } from "./precedent.ts";
import { type Activity, type CheckedDefinition, type CheckedModule, count, type Facts, hasErrors } from "./program.ts";
import type { SourceItem } from "./sources.ts";
import { echoDefinition, lineOf } from "./transcript.ts";
import { type Job, mentionsIn, workAhead } from "./waves.ts";

interface CheckedItem extends Contribution {
  readonly source: SourceItem;
  /** False when it must be checked each time. */
  readonly isRepeatable: boolean;
  /** It declares nothing, fixes no weak variable and has no problems, as is true of most. */
  readonly onlyDefines: boolean;
  /** Those of `desugared`. */
  readonly entries: readonly ScopeEntry[];
}

export interface CheckStep extends Step {
  /** Null at the start or end of a module. */
  readonly item: CheckedItem | null;
}

/** Items that have been desugared, and wait to be inferred together. */
interface Backlog {
  readonly jobs: Job[];
  /** One for each item, in order. */
  readonly actions: (() => void)[];
}

function clear({ jobs, actions }: Backlog): void {
  workAhead(jobs.splice(0));
  for (const action of actions.splice(0)) action();
}

/** An item with no more tokens cannot nest deeply. */
const SHALLOW_TOKENS = 200;

/** A qualified name may load a library module, which clears the backlog on whatever stack the desugarer has left. */
function mayLoadFromDeep({ item }: SourceItem): boolean {
  return allTokens(item).to >= SHALLOW_TOKENS && / [A-Z][\w']* \. /.test(item.content);
}

type Typed = Pick<CheckedDefinition, "desugared" | "stamp" | "inferred" | "trace">;

export interface Checking {
  readonly precedent: Precedent<CheckStep>;
  readonly backlog: Backlog;
  readonly settings: Settings;
  readonly cache: Cache;
  readonly facts: Facts;
  readonly activity: Activity;
}

/** The types for a copy's parameters. */
export type Given = ReadonlyMap<string, PlainType>;

/** What a `#use` comes to. */
export interface Used {
  /** Null when it is wrong. */
  readonly module: CheckedModule | null;
  readonly isCopy: boolean;
  readonly problems: readonly Problem[];
}

interface Task extends Pick<CheckedModule, "source" | "scope" | "parameters"> {
  readonly node: ModuleNode;
  /** Null unless it is a copy. */
  readonly given: Given | null;
  readonly transcript: boolean;
  use(item: SourceItem, given: Given | undefined): Used;
}

function faultyItem({ id, item }: SourceItem, error: unknown, settings: Settings): DesugaredItem {
  const entries = item.binds.map((text): ScopeEntry => ({ namespace: "value", text, meaning: BROKEN }));
  const problems = [faultProblem({ item: id, ...allTokens(item) }, error, settings)];
  return { definitions: [], types: [], operations: [], entries, echoes: [], problems };
}

/** `used` is the module that a `#use` has brought in. */
function stepOf(source: SourceItem, { desugared, definitions }: Contribution, used: ModuleId | null): CheckStep {
  const { syntax, visibility, content } = source.item;
  // A warning may say where in another body an operation comes from, which is no part of that item's effect.
  const isRepeatable = syntax.kind !== "#use" && definitions.every(({ inferred }) => inferred.problems.length === 0);
  const { entries, types, operations, problems } = desugared;
  const onlyDefines =
    syntax.kind !== "broken" &&
    types.length + operations.length + problems.length === 0 &&
    definitions.every(({ inferred }) => inferred.fixes.length === 0);
  return {
    item: { source, desugared, definitions, isRepeatable, onlyDefines, entries },
    effect: () => [
      [source.id, visibility, used],
      syntax.kind === "#use" ? content : syntax.kind === "broken" ? syntax.modules : syntax.kind,
      [entries, types, operations],
      definitions.map(({ names, inferred }) => [names, inferred.schemes, inferred.fixes]),
    ],
  };
}

function boundary(effect: unknown): CheckStep {
  return { item: null, effect: () => effect };
}

function isUntouched(old: SourceItem, now: SourceItem): boolean {
  if (old === now) return true;
  const isSame = old.item.syntax === now.item.syntax && old.item.comment === now.item.comment;
  if (!isSame || old.id !== now.id) return false;
  return old.indices === now.indices || old.indices.every((index, at) => index === now.indices[at]);
}

/** Adds what the module declares and defines to `checking.facts` and to `scope`. */
export function checkModule(
  { node, source: original, scope, parameters, given, transcript, use }: Task,
  { settings, cache, facts, activity, precedent, backlog }: Checking,
): { module: CheckedModule; problems: Problem[] } {
  const module = node.file.id;
  const desugarings = cache.memoryPack<DesugaredItem>(`desugar ${settings.stdlib} ${module}`);
  const resolutions = cache.memoryPack<Desugared>(`resolve ${settings.stdlib} ${module}`);
  const inferences = cache.pack<Inferred>(`infer ${settings.simplify} ${settings.verify} ${module}`);
  const sources = { ...inferSources(facts), ...scopeSources(scope), given: (text: string) => given?.get(text) };
  const uses = new Set<ModuleId>();
  const copies: CheckedModule[] = [];
  const definitions: CheckedDefinition[] = [];
  const types: (readonly TypeDeclaration[])[] = [];
  const operations: OperationDeclaration[] = [];
  const problems: Problem[] = [];
  /** Results that have been computed, and not yet counted. */
  const unseen = new Set<Inferred>();

  function desugarOnce(source: SourceItem): { readonly stamp: string; readonly value: DesugaredItem } {
    const { id, item, indices } = source;
    try {
      const { entry } = cache.recall(desugarings, {
        slot: id,
        item: id,
        // The id holds the first index.
        input: indices.length > 1 ? `${indices} ${item.content}` : item.content,
        sources,
        compute: (ask) =>
          desugar(item, {
            module,
            id,
            indices,
            scope: scopeOf(ask),
            signature: signatureOf(ask),
            given: (text) => ask("given", text),
          }),
      });
      return { stamp: stampOf(entry), value: entry.value };
    } catch (error) {
      return { stamp: "", value: faultyItem(source, error, settings) };
    }
  }

  function* typeOf({ id, item }: SourceItem, written: Desugared, input: string): Staged<Typed> {
    const slot = nth(definedNames(written.definition), 0).key;
    const compute = (ask: Ask<typeof sources>): Desugared => resolve(written, inferEnvironmentOf(ask));
    const resolved = written.overloads && cache.recall(resolutions, { slot, item: id, input, sources, compute }).entry;
    const desugared = resolved?.value ?? written;
    const stamp = resolved ? stampOf(resolved) : input;
    // What `#type` prints is part of the transcript, which no setting should change.
    const wanted: Settings = item.syntax.kind === "#type" ? { ...settings, simplify: "all" } : settings;
    const { entry, hit } = yield* cache.recallInStages(inferences, {
      slot,
      item: id,
      input: stamp,
      sources,
      compute: (ask) => inferInStages(desugared, inferEnvironmentOf(ask), wanted),
    });
    if (!hit) unseen.add(entry.value);
    return { desugared, stamp, inferred: entry.value, trace: entry.trace };
  }

  /** An earlier definition may yet fix a weak variable that this one has asked about. The cache will notice. */
  function* guess(source: SourceItem, written: Desugared, input: string): Staged<void> {
    const { inferred } = yield* typeOf(source, written, input);
    enterDefinition(facts, { names: definedNames(written.definition), inferred });
  }

  function jobOf(source: SourceItem, written: Desugared, input: string): Job {
    const { definition } = written;
    const names = definedNames(definition);
    const known = inferences.entries.get(nth(names, 0).key);
    const isNew = !known || (!written.overloads && known.input !== input);
    return { names, mentions: () => mentionsIn(definition), work: isNew ? guess(source, written, input) : null };
  }

  function define(source: SourceItem, written: Desugared, input: string, resolved = true): void {
    const { id, item } = source;
    const names = definedNames(written.definition);
    let typed: Typed;
    try {
      typed = complete(typeOf(source, written, input));
      count(activity.inferred, !unseen.delete(typed.inferred), nth(names, 0));
    } catch (error) {
      const fault = faultProblem(written.definition.at, error, settings);
      typed = { desugared: written, stamp: input, inferred: illTyped(names, [], [fault]), trace: [] };
    }
    const { desugared, stamp, inferred, trace } = typed;
    const sound = resolved && !hasErrors(inferred.problems);
    const isPrivate = item.visibility === "private";
    const definition = {
      module,
      item: id,
      stamp,
      names,
      desugared,
      inferred,
      trace,
      sound,
      isPrivate,
      comment: item.comment,
    };
    enterDefinition(facts, definition);
    publish(definition);
  }

  function publish(definition: CheckedDefinition): void {
    const { inferred } = definition;
    for (const { id: weak, skeleton } of inferred.fixes) facts.fixes.set(weak, { skeleton, module });
    for (const problem of inferred.problems) problems.push(problem);
    definitions.push(definition);
  }

  function defineEcho(source: SourceItem, echo: Echo, index: number): void {
    const line = lineOf(echo, facts);
    const name = makeName(module, `0echo_${digest(source.id).replace(/[-_]/g, "0").slice(0, 10)}`, index);
    const at = { item: source.id, from: 0, to: 0 };
    define(source, echoDefinition(name, at, line), `${line.text}${line.value?.key}`);
  }

  /** A copy has no output of its own: it becomes part of the module that makes it. */
  function adopt(copy: CheckedModule): void {
    for (const id of copy.uses) uses.add(id);
    for (const group of copy.types) types.push(group);
    for (const operation of copy.operations) operations.push(operation);
    for (const each of [...copy.copies, copy]) copies.push(each);
  }

  function bringIn(used: Used, alias: string | null): void {
    for (const problem of used.problems) problems.push(problem);
    scope.use(used.module?.id ?? null, alias);
    if (used.module && used.isCopy) adopt(used.module);
    else if (used.module && !isLibrary(used.module.id)) uses.add(used.module.id);
  }

  function declare({ item: { syntax } }: SourceItem, value: DesugaredItem): void {
    if (syntax.kind === "broken") for (const alias of syntax.modules) scope.use(null, alias);
    if (value.types.length > 0 && syntax.kind !== "#parameter") types.push(value.types);
    for (const operation of value.operations) operations.push(operation);
    for (const problem of value.problems) problems.push(problem);
  }

  /** Its names are in scope at once. Its types are found when the backlog is cleared. */
  function checkItem(source: SourceItem): void {
    const { syntax } = source.item;
    if (mayLoadFromDeep(source)) clear(backlog);
    const { stamp, value } = desugarOnce(source);
    const used = syntax.kind === "#use" ? use(source, value.given) : null;
    if (used && syntax.kind === "#use") bringIn(used, syntax.alias?.text ?? null);
    enterDeclarations(facts, value);
    declare(source, value);
    scope.declare(value.entries);
    for (const desugared of value.definitions) backlog.jobs.push(jobOf(source, desugared, stamp));
    backlog.actions.push(() => {
      const first = definitions.length;
      const resolved = !hasErrors(value.problems);
      for (const desugared of value.definitions) define(source, desugared, stamp, resolved);
      if (transcript && resolved) {
        for (const [index, echo] of value.echoes.entries()) defineEcho(source, echo, index);
      }
      const made = { desugared: value, definitions: definitions.slice(first) };
      precedent.take(stepOf(source, made, used?.module?.id ?? null));
    });
  }

  /** What it gives to `facts` has been inherited. */
  function repeat(checked: CheckedItem): void {
    if (checked.onlyDefines) for (const definition of checked.definitions) definitions.push(definition);
    else {
      declare(checked.source, checked.desugared);
      for (const definition of checked.definitions) publish(definition);
    }
    activity.inferred.hits += checked.definitions.length;
    scope.declare(checked.entries);
  }

  // The module that has asked for this one may be part of the way through.
  clear(backlog);
  precedent.take(boundary([module, original, node.file.legible, parameters, given, transcript]));
  for (const source of node.items) {
    const step = precedent.expected();
    if (step?.item?.isRepeatable && isUntouched(step.item.source, source)) {
      repeat(step.item);
      precedent.take(step);
    } else {
      checkItem(source);
      // Whether the next item can be repeated depends on this one's effect.
      if (step) clear(backlog);
    }
  }
  clear(backlog);
  // A stray quote can hide the rest of a file for one save. Its results are wanted again at the next.
  const isWhole = !hasErrors(node.problems);
  const isAsBefore = precedent.take(boundary([module, isWhole]));
  if (isWhole && !isAsBefore) for (const pack of [desugarings, resolutions, inferences]) prune(pack, node.file.byId);
  const parts = { uses: [...uses], types, operations, definitions, copies };
  return { module: { id: module, source: original, file: node.file, scope, parameters, ...parts }, problems };
}
