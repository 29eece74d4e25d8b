// Resolves names and infers schemes for one module, item by item, through the cache.

import { type Cache, prune } from "../cache/cache.ts";
import { digest } from "../cache/fingerprint.ts";
import type { Desugared } from "../desugar/desugared.ts";
import type { DesugaredItem, Echo } from "../desugar/desugared-item.ts";
import type { ModuleScope } from "../desugar/module-scope.ts";
import { BROKEN, type ScopeEntry } from "../desugar/scope.ts";
import type { Problem } from "../diagnostics/problem.ts";
import { type Inferred, illTyped } from "../infer/inferred.ts";
import { nth } from "../invariant.ts";
import type { OperationDeclaration, TypeDeclaration } from "../ir/declaration.ts";
import { makeName } from "../ir/name.ts";
import { definedNames } from "../ir/term.ts";
import type { Settings } from "../options.ts";
import { desugar, infer } from "../pipeline.ts";
import { allTokens } from "../syntax/item.ts";
import { inferEnvironmentOf, inferSources, scopeOf, scopeSources, signatureOf } from "./environments.ts";
import { faultProblem } from "./faults.ts";
import type { ModuleNode } from "./graph.ts";
import { type Activity, type CheckedDefinition, type CheckedModule, count, type Facts, hasErrors } from "./program.ts";
import type { SourceItem } from "./sources.ts";
import { echoDefinition, lineOf } from "./transcript.ts";

interface Checking {
  readonly settings: Settings;
  readonly cache: Cache;
  readonly facts: Facts;
  readonly activity: Activity;
}

function faultyItem({ id, item }: SourceItem, error: unknown, settings: Settings): DesugaredItem {
  const entries = item.binds.map((text): ScopeEntry => ({ namespace: "value", text, meaning: BROKEN }));
  const problems = [faultProblem({ item: id, ...allTokens(item) }, error, settings)];
  return { definitions: [], types: [], operations: [], entries, echoes: [], problems };
}

/** Adds what the module declares and defines to `checking.facts` and to `scope`. */
export function checkModule(
  node: ModuleNode,
  scope: ModuleScope,
  transcript: boolean,
  { settings, cache, facts, activity }: Checking,
): { module: CheckedModule; problems: Problem[] } {
  const module = node.file.id;
  const desugarings = cache.memoryPack<DesugaredItem>(`desugar ${settings.stdlib} ${module}`);
  const inferences = cache.pack<Inferred>(`infer ${settings.simplify} ${settings.verify} ${module}`);
  const sources = { ...inferSources(facts), ...scopeSources(scope) };
  const definitions: CheckedDefinition[] = [];
  const types: (readonly TypeDeclaration[])[] = [];
  const operations: OperationDeclaration[] = [];
  const problems: Problem[] = [];

  function desugarOnce(source: SourceItem): { readonly stamp: string; readonly value: DesugaredItem } {
    const { id, item, indices } = source;
    try {
      return cache.recall(desugarings, {
        slot: id,
        item: id,
        // The id holds the first index.
        input: indices.length > 1 ? `${indices} ${item.content}` : item.content,
        sources,
        compute: (ask) => desugar(item, { module, id, indices, scope: scopeOf(ask), signature: signatureOf(ask) }),
      }).entry;
    } catch (error) {
      return { stamp: "", value: faultyItem(source, error, settings) };
    }
  }

  function define({ id, item }: SourceItem, desugared: Desugared, stamp: string, resolved = true): void {
    const names = definedNames(desugared.definition);
    // What `#type` prints is part of the transcript, which no setting should change.
    const wanted: Settings = item.syntax.kind === "#type" ? { ...settings, simplify: "all" } : settings;
    let inferred: Inferred;
    try {
      const { entry, hit } = cache.recall(inferences, {
        slot: nth(names, 0).key,
        item: id,
        input: stamp,
        sources,
        compute: (ask) => infer(desugared, inferEnvironmentOf(ask), wanted),
      });
      count(activity.inferred, hit, nth(names, 0));
      inferred = entry.value;
    } catch (error) {
      const fault = faultProblem(desugared.definition.at, error, settings);
      inferred = illTyped(names, [], [fault]);
    }
    for (const [index, name] of names.entries()) facts.schemes.set(name.key, nth(inferred.schemes, index));
    if (inferred.origins.length > 0) for (const { key } of names) facts.origins.set(key, inferred.origins);
    for (const { id: weak, skeleton } of inferred.fixes) facts.fixes.set(weak, { skeleton, module });
    for (const problem of inferred.problems) problems.push(problem);
    const sound = resolved && !hasErrors(inferred.problems);
    definitions.push({ module, item: id, stamp, names, desugared, inferred, sound, comment: item.comment });
  }

  function defineEcho(source: SourceItem, echo: Echo, index: number): void {
    const line = lineOf(echo, facts);
    const name = makeName(module, `0echo_${digest(source.id).replace(/[-_]/g, "0").slice(0, 10)}`, index);
    const at = { item: source.id, from: 0, to: 0 };
    define(source, echoDefinition(name, at, line), `${line.text}${line.value?.key}`);
  }

  for (const source of node.items) {
    if (source.item.syntax.kind === "#use") {
      scope.use(node.uses.get(source.id) ?? null);
      continue;
    }
    const { stamp, value } = desugarOnce(source);
    if (value.types.length > 0) types.push(value.types);
    for (const type of value.types) facts.types.set(type.name.key, type);
    for (const operation of value.operations) {
      operations.push(operation);
      facts.operations.set(operation.name.key, operation);
    }
    for (const problem of value.problems) problems.push(problem);
    const resolved = !hasErrors(value.problems);
    for (const desugared of value.definitions) define(source, desugared, stamp, resolved);
    if (transcript && resolved) {
      for (const [index, echo] of value.echoes.entries()) defineEcho(source, echo, index);
    }
    scope.declare(value.entries);
  }
  // A stray quote can hide the rest of a file for one save. Its results are wanted again at the next.
  if (!hasErrors(node.problems)) for (const pack of [desugarings, inferences]) prune(pack, node.file.byId);
  const uses = [...new Set(node.uses.values())];
  return { module: { id: module, file: node.file, uses, types, operations, definitions }, problems };
}
