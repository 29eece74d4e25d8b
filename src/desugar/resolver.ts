// Looking up top-level names, and reporting those that are not there.
import { hiddenName, missingParameters, unknownModule } from "../diagnostics/module-problems.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Span } from "../diagnostics/span.ts";
import { FOREIGN_KEYWORDS } from "../diagnostics/syntax-hints.ts";
import { type Clue, foreignField, repeatedName, unknown } from "../diagnostics/syntax-problems.ts";
import { nth, present } from "../invariant.ts";
import type { Field } from "../ir/declaration.ts";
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
  const among = (known: readonly string[]): Problem =>
    unknown(at, namespace, word.text, known, clue ?? clueFor(resolver, namespace, word.text));
  switch (absence?.kind) {
    case undefined:
      return report(resolver, among([...scope.names(namespace), ...nearby]));
    case "member": {
      const qualifier = splitPath(word.text).modules.join(".");
      return report(resolver, among(absence.known.map((text) => `${qualifier}.${text}`)));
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

interface ResolvedFields {
  readonly type: Name;
  readonly declared: readonly Field[];
  /** For each declared field, which of the written ones it is, or -1. */
  readonly written: readonly number[];
}

function layOut(resolver: Resolver, type: Name, words: readonly Word[]): ResolvedFields {
  const { body } = resolver.context.signature.type(type);
  const declared = present(body.kind === "record" ? body.fields : null, "record");
  const positions = new Map(words.map(({ text }, index) => [splitPath(text).name, index]));
  return { type, declared, written: declared.map(({ text }) => positions.get(text) ?? -1) };
}

/** One qualified field speaks for the others, as in `{ Json.line = 1; column = 2 }`. */
function withQualifier(words: readonly Word[]): readonly Word[] {
  const modules = words.map(({ text }) => splitPath(text).modules).find((each) => each.length > 0);
  if (!modules) return words;
  const qualify = (word: Word): Word => ({ ...word, text: [...modules, word.text].join(".") });
  return words.map((word) => (splitPath(word.text).modules.length > 0 ? word : qualify(word)));
}

/** A later file may hide some of a record's fields, so the type is the first that has all of those written. */
export function resolveFields(resolver: Resolver, written: readonly Word[]): ResolvedFields | null {
  const words = withQualifier(written);
  const { mistakes } = resolver;
  const seen = new Map<string, Word>();
  const owners = words.flatMap((word) => {
    noteOnce(resolver, seen, "field", { ...word, text: splitPath(word.text).name });
    return resolve(resolver, "field", word)?.type ?? [];
  });
  if (resolver.mistakes > mistakes) return null;
  for (const type of new Map(owners.map((owner) => [owner.key, owner])).values()) {
    const layout = layOut(resolver, type, words);
    if (layout.written.filter((index) => index >= 0).length === words.length) return layout;
  }
  const first = nth(owners, 0);
  const own = new Set(layOut(resolver, first, words).written);
  const stray = words.findIndex((_, index) => !own.has(index));
  const word = nth(words, stray);
  return report(resolver, foreignField(spanOf(resolver, word), word.text, nth(owners, stray).text, first.text));
}
