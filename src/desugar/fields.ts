// Finds the record that some written fields belong to. Where several would do, types choose later.
import { foreignField } from "../diagnostics/syntax-problems.ts";
import { nth } from "../invariant.ts";
import { type Field, fieldsOf } from "../ir/declaration.ts";
import type { Name } from "../ir/name.ts";
import type { Tokens, Word } from "../syntax/ast.ts";
import { splitPath } from "../syntax/path.ts";
import type { Builder } from "./builder.ts";
import { siteOf } from "./desugared.ts";
import { noteOnce, type Resolver, report, resolve, spanOf } from "./resolver.ts";

interface ResolvedFields {
  readonly type: Name;
  readonly declared: readonly Field[];
  /** For each declared field, which of the written ones it is, or -1. */
  readonly written: readonly number[];
}

function layOut(resolver: Resolver, type: Name, words: readonly Word[]): ResolvedFields {
  const declared = fieldsOf(resolver.context.signature.type(type));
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

/** `site` is where the pattern or value will stand. A record that is built must be given all its fields. */
export function resolveFields(
  builder: Builder,
  written: readonly Word[],
  site: Tokens,
  use: "build" | "update" | "read",
): ResolvedFields | null {
  const words = withQualifier(written);
  const { mistakes, context } = builder;
  const seen = new Map<string, Word>();
  const members = words.flatMap((word) => {
    noteOnce(builder, seen, "field", { ...word, text: splitPath(word.text).name });
    return resolve(builder, "field", word) ?? [];
  });
  if (builder.mistakes > mistakes) return null;
  const isOpen = (type: Name): boolean => type.module === context.module || !context.signature.type(type).visibility;
  const owners = members.flatMap(({ type, shares = [] }) => [type, ...shares.filter(isOpen)]);
  const fitting = [...new Map(owners.map((owner) => [owner.key, owner])).values()]
    .map((type) => layOut(builder, type, words))
    .filter((layout) => layout.written.filter((index) => index >= 0).length === words.length);
  const complete = use === "build" ? fitting.filter(({ declared }) => declared.length === words.length) : fitting;
  if (complete.length > 1) {
    const shared = {
      candidates: complete.map(({ type }) => type),
      written: [...seen.keys()],
      updates: use === "update",
    };
    builder.records.set(siteOf(site), shared);
  }
  const found = complete[0] ?? fitting[0];
  if (found) return found;
  const first = nth(members, 0).type;
  const own = new Set(layOut(builder, first, words).written);
  const stray = words.findIndex((_, index) => !own.has(index));
  const word = nth(words, stray);
  return report(builder, foreignField(spanOf(builder, word), word.text, nth(members, stray).type.text, first.text));
}
