// Looking up top-level names, and reporting those that are not there.
import { hiddenName, missingParameters, unknownModule } from "../diagnostics/module-problems.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Span } from "../diagnostics/span.ts";
import { closest } from "../diagnostics/suggest.ts";
import { FOREIGN_KEYWORDS } from "../diagnostics/syntax-hints.ts";
import { type Clue, didYouMean, repeatedName, unknown } from "../diagnostics/syntax-problems.ts";
import { present } from "../invariant.ts";
import { moduleName } from "../ir/module.ts";
import type { Name } from "../ir/name.ts";
import type { Tokens, Word } from "../syntax/ast.ts";
import { splitPath } from "../syntax/path.ts";
import type { ItemContext } from "./desugared-item.ts";
import type { Broken, Meanings, Namespace } from "./scope.ts";

export interface Resolver {
  readonly context: ItemContext;
  readonly problems: Problem[];
  /** How often something wrong has been met, be it reported here or at its definition. */
  mistakes: number;
  /** Each is reported once in an item. */
  readonly unknowns: Set<string>;
}

export function createResolver(context: ItemContext): Resolver {
  return { context, problems: [], mistakes: 0, unknowns: new Set() };
}

export function spanOf(resolver: Resolver, { from, to }: Tokens): Span {
  return { item: resolver.context.id, from, to };
}

export function report(resolver: Resolver, problem: Problem): null {
  resolver.problems.push(problem);
  resolver.mistakes++;
  return null;
}

/** After a keyword of another language, the names that follow are not Eff either. */
const FOREIGN = "";

const NOUNS: Readonly<Record<Namespace, string>> = {
  value: "name",
  type: "type",
  construct: "constructor",
  field: "field",
  operation: "operation",
};

function clueFor({ context: { scope } }: Resolver, namespace: Namespace, text: string): Clue {
  if (namespace === "construct" && scope.find("operation", text)) return "operation";
  if (namespace === "operation" && scope.find("construct", text)) return "constructor";
  return namespace === "value" && scope.find("field", text) ? "field" : null;
}

/** `nearby` are names that the scope does not know of, such as local variables. */
export function reportUnknown(
  resolver: Resolver,
  namespace: Namespace,
  word: Word,
  nearby: Iterable<string> = [],
  clue: Clue = null,
): null {
  const { unknowns } = resolver;
  const key = `${namespace} ${word.text}`;
  resolver.mistakes++;
  if (unknowns.has(key) || unknowns.has(FOREIGN)) return null;
  unknowns.add(FOREIGN_KEYWORDS.has(word.text) ? FOREIGN : key);
  const { scope } = resolver.context;
  const at = spanOf(resolver, word);
  const absence = scope.absence(namespace, word.text);
  const found = clue ?? clueFor(resolver, namespace, word.text);
  const among = (known: readonly string[]): Problem => unknown(at, namespace, word.text, known, found);
  const meaning = (text: string): Problem => ({ ...among([]), ...(!found && didYouMean(text)) });
  switch (absence?.kind) {
    case undefined:
      return report(resolver, among([...scope.names(namespace), ...nearby]));
    case "unqualified":
      return report(resolver, meaning(`${absence.alias}.${word.text}`));
    case "member": {
      const { modules, name } = splitPath(word.text);
      if (namespace === "construct" && scope.find(namespace, name)) return report(resolver, meaning(name));
      // A long qualifier must not make two short names look alike.
      const meant = closest(name, absence.known) ?? absence.known.find((text) => text.startsWith(`${name}_`));
      return report(resolver, meant ? meaning([...modules, meant].join(".")) : among([]));
    }
    case "module":
      return report(resolver, unknownModule(at, absence.text, absence.known));
    case "parameters":
      return report(resolver, missingParameters(at, absence.text, absence.parameters, absence.parameters));
    case "private":
    case "opaque": {
      const owner = moduleName(absence.module) ?? absence.module;
      return report(resolver, hiddenName(at, NOUNS[namespace], word.text, absence.kind, owner));
    }
  }
}

/** Null for a name that is unknown or broken. */
export function resolve<In extends Namespace>(
  resolver: Resolver,
  namespace: In,
  word: Word,
  nearby: Iterable<string> = [],
): Exclude<Meanings[In], Broken> | null {
  const meaning = resolver.context.scope.find(namespace, word.text);
  if (!meaning) return reportUnknown(resolver, namespace, word, nearby);
  if (meaning.kind !== "broken") return meaning as Exclude<Meanings[In], Broken>;
  resolver.mistakes++;
  return null;
}

/** Adds the word to `seen`, or reports that it is there already. */
export function noteOnce(
  resolver: Resolver,
  seen: Map<string, Word>,
  what: Parameters<typeof repeatedName>[1],
  word: Word,
): void {
  const first = seen.get(word.text);
  if (first) report(resolver, repeatedName(spanOf(resolver, word), what, word.text, spanOf(resolver, first)));
  else seen.set(word.text, word);
}

interface ResolvedConstructor {
  readonly type: Name;
  readonly tag: number;
  readonly takesArgument: boolean;
}

export function resolveConstructor(resolver: Resolver, word: Word): ResolvedConstructor | null {
  const member = resolve(resolver, "construct", word);
  if (!member) return null;
  const { body } = resolver.context.signature.type(member.type);
  const { argument } = present(body.kind === "variant" ? body.constructors[member.index] : null, "constructor");
  return { type: member.type, tag: member.index, takesArgument: argument !== null };
}
