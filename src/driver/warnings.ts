// The warnings that are left unsaid. This is decided outside the cache, which sees neither comments nor other bodies.
import { typeParts } from "../core/type.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Name } from "../ir/name.ts";
import type { Block, Definition, Value } from "../ir/term.ts";
import { valueParts, visitCode } from "../ir/traverse.ts";
import { commentsAround } from "../syntax/comments.ts";
import { offsetsOf } from "../syntax/item.ts";
import type { CheckedDefinition, CheckedModule } from "./program.ts";

type Code = Block | Definition;

/** What some code mentions. */
interface Mentions {
  readonly globals: readonly Name[];
  /** The keys of the operations that it has clauses for. */
  readonly handled: readonly string[];
  /** What it puts in lists and declared types. A partial application counts as its function. */
  readonly stored: readonly Value[];
}

function mentionsOf(code: Code): Mentions {
  const globals: Name[] = [];
  const handled: string[] = [];
  const stored: Value[] = [];
  const heads = new Map<number, Value>();
  const headOf = (value: Value): Value => (value.kind === "variable" && heads.get(value.variable.id)) || value;
  function store(value: Value): void {
    if (value.kind === "tuple") for (const item of value.items) store(item);
    else stored.push(headOf(value));
  }
  visitCode(code, {
    step(step) {
      if (step.kind !== "let") return;
      const { variable, computation } = step;
      if (computation.kind === "apply") heads.set(variable.id, headOf(computation.callee));
      if (computation.kind === "return") heads.set(variable.id, headOf(computation.value));
    },
    computation(computation) {
      if (computation.kind === "handle") for (const { operation } of computation.clauses) handled.push(operation.key);
    },
    value(value) {
      if (value.kind === "global") globals.push(value.name);
      if (value.kind === "list" || value.kind === "record" || value.kind === "construct")
        for (const part of valueParts(value)) store(part);
    },
  });
  return { globals, handled, stored };
}

type Defined = ReadonlyMap<string, CheckedDefinition>;

/** The code of a handler, or of a function that may take a function and give one, as a layer of middleware does. */
function wrapperCode(value: Value, defined: Defined): Code[] {
  if (value.kind === "lambda") {
    const { result } = value.body;
    return value.handler || (result.kind === "return" && result.value.kind === "lambda") ? [value.body] : [];
  }
  const definition = value.kind === "global" && defined.get(value.name.key);
  if (!definition) return [];
  let type = definition.inferred.schemes[definition.names.findIndex(({ key }) => key === value.name.key)]?.type;
  for (; type?.kind === "arrow"; type = type.result)
    if (type.handler || typeParts(type).every(({ kind }) => kind === "arrow")) return [definition.desugared.definition];
  return [];
}

/** The mentions of some code, and of all that it uses. */
function reach(roots: readonly Code[], defined: Defined): Mentions[] {
  const seen = new Set(roots);
  const found: Mentions[] = [];
  for (const code of seen) {
    const mentions = mentionsOf(code);
    found.push(mentions);
    for (const used of mentions.globals.flatMap(({ key }) => defined.get(key) ?? []))
      seen.add(used.desugared.definition);
  }
  return found;
}

/**
 * The wrappers in a list share one type, and those in a declared type one dirt for what goes in and what comes out.
 * An operation that one of them handles stays in that type, however they are applied, so a warning would tell nothing.
 */
function isHandledInData(start: Definition, operation: string, modules: readonly CheckedModule[]): boolean {
  const defined = new Map<string, CheckedDefinition>();
  for (const { definitions } of modules)
    for (const each of definitions) for (const { key } of each.names) defined.set(key, each);
  const wrappers = reach([start], defined).flatMap(({ stored }) =>
    stored.flatMap((each) => wrapperCode(each, defined)),
  );
  return reach(wrappers, defined).some(({ handled }) => handled.includes(operation));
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
  return !definition || !isHandledInData(definition.desugared.definition, problem.remedy.operation, modules);
}
