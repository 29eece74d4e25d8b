// The warnings that are left unsaid. This is decided outside the cache, which sees neither comments nor other bodies.
import { typeParts } from "../core/type.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Name } from "../ir/name.ts";
import type { Definition, Value } from "../ir/term.ts";
import { visitDefinition } from "../ir/traverse.ts";
import { commentsAround } from "../syntax/comments.ts";
import { offsetsOf } from "../syntax/item.ts";
import type { CheckedDefinition, CheckedModule } from "./program.ts";

/** What one body mentions. */
interface Mentions {
  readonly globals: readonly Name[];
  /** The keys of the operations that it has clauses for. */
  readonly handled: readonly string[];
  /** The globals that stand in a list, perhaps with some of their arguments. */
  readonly listed: readonly Name[];
}

function mentionsOf(definition: Definition): Mentions {
  const [globals, listed]: [Name[], Name[]] = [[], []];
  const handled: string[] = [];
  const heads = new Map<number, Name | undefined>();
  const headOf = (value: Value): Name | undefined =>
    value.kind === "global" ? value.name : value.kind === "variable" ? heads.get(value.variable.id) : undefined;
  visitDefinition(definition, {
    step(step) {
      if (step.kind === "let" && step.computation.kind === "apply")
        heads.set(step.variable.id, headOf(step.computation.callee));
    },
    computation(computation) {
      if (computation.kind === "handle") for (const { operation } of computation.clauses) handled.push(operation.key);
    },
    value(value) {
      if (value.kind === "global") globals.push(value.name);
      if (value.kind === "list")
        for (const name of value.items.flatMap((item) => headOf(item) ?? [])) listed.push(name);
    },
  });
  return { globals, handled, listed };
}

/** Whether, after some arguments, it is a handler or takes a function and gives one, as a layer of middleware does. */
function isWrapper({ names, inferred }: CheckedDefinition, name: Name): boolean {
  let type = inferred.schemes[names.findIndex(({ key }) => key === name.key)]?.type;
  for (; type?.kind === "arrow"; type = type.result)
    if (type.handler || typeParts(type).every(({ kind }) => kind === "arrow")) return true;
  return false;
}

/**
 * The wrappers in a list share one type, which cannot say in what order they are applied. An operation that one of
 * them handles stays in it whether the order is right or wrong, so a warning would tell nothing.
 */
function isHandledInList(start: CheckedDefinition, operation: string, modules: Iterable<CheckedModule>): boolean {
  const defined = new Map<string, CheckedDefinition>();
  for (const { definitions } of modules)
    for (const each of definitions) for (const { key } of each.names) defined.set(key, each);
  function reach(roots: readonly CheckedDefinition[]): Mentions[] {
    const seen = new Set(roots);
    const found: Mentions[] = [];
    for (const { desugared } of seen) {
      const mentions = mentionsOf(desugared.definition);
      found.push(mentions);
      for (const used of mentions.globals.flatMap(({ key }) => defined.get(key) ?? [])) seen.add(used);
    }
    return found;
  }
  const wrappers = reach([start])
    .flatMap(({ listed }) => listed)
    .flatMap((name) => {
      const definition = defined.get(name.key);
      return definition && isWrapper(definition, name) ? [definition] : [];
    });
  return reach(wrappers).some(({ handled }) => handled.includes(operation));
}

function isSilenced({ at, code }: Problem, { file }: CheckedModule): boolean {
  const item = file.byId.get(at.item)?.item;
  if (!item) return false;
  return commentsAround(file.parsed, offsetsOf(item, at).start).some((comment) => {
    const [first, ...codes] = comment.split(/[\s,:]+/);
    return first === "eff-ignore" && codes.includes(code);
  });
}

/** `modules` are all those of the program. */
export function isWorthSaying(problem: Problem, module: CheckedModule, modules: readonly CheckedModule[]): boolean {
  if (problem.severity === "error") return true;
  if (isSilenced(problem, module)) return false;
  if (problem.remedy?.kind !== "handle") return true;
  const definition = module.definitions.find(({ inferred }) => inferred.problems.includes(problem));
  return !definition || !isHandledInList(definition, problem.remedy.operation, modules);
}
