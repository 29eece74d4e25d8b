// Renaming, which is refused unless every name means afterwards what it meant before.
import type { Program } from "../driver/program.ts";
import { isLibrary } from "../ir/module.ts";
import type { ModuleId } from "../ir/name.ts";
import { lex } from "../syntax/lexer.ts";
import { levelOf, type Token } from "../syntax/token.ts";
import { bindingOf } from "./binding.ts";
import { mentionsOf, nameRange } from "./navigation.ts";
import {
  applyEdits,
  type Edit,
  type Mention,
  mentionAt,
  outlineOf,
  placesIn,
  type Range,
  scopeAt,
  tokenText,
} from "./places.ts";

/** A sentence that says why not. */
type Refusal = string;

/** Checks the same program with other texts for some of its files. */
type Recheck = (texts: ReadonlyMap<ModuleId, string>) => Program;

export function renamable(
  program: Program,
  module: ModuleId,
  offset: number,
): { range: Range; binding: Mention } | Refusal {
  const mention = mentionAt(program, module, offset);
  if (!mention) return "There is no name here.";
  const binding = bindingOf(mention, scopeAt(mention));
  const { text } = mention.occurrence.word;
  if (!binding || isLibrary(binding.module.id)) return `\`${text}\` is not defined in this project.`;
  if (binding.module.id.split("/").includes("node_modules")) return `\`${text}\` belongs to an installed package.`;
  return { range: nameRange(mention), binding };
}

function onlyToken(text: string): Token | null {
  const [token] = lex(text).tokens;
  return token?.text === text ? token : null;
}

function checkSpelling(old: string, text: string): Refusal | null {
  const [before, after] = [onlyToken(old), onlyToken(text)];
  if (before && after && before.kind === after.kind && levelOf(before) === levelOf(after)) return null;
  if (before?.kind === "name") return "The new name must start with a small letter, and be no keyword.";
  if (before?.kind === "capital") return "The new name must be one word that starts with a capital letter.";
  return "The new operator must have the precedence of the old.";
}

/** `{ x }` is written out, so that only its field or only its variable changes. `shift` is where the name then is. */
function editFor(mention: Mention, text: string): Edit & { readonly shift: number } {
  const { isPunned, namespace, token } = mention.occurrence;
  const old = tokenText(mention, token);
  const before = isPunned && namespace === "value" ? `${old} = ` : "";
  const after = isPunned && namespace === "field" ? ` = ${old}` : "";
  return { ...nameRange(mention), text: before + text + after, shift: before.length };
}

function errorCount({ diagnostics }: Program): number {
  return diagnostics.filter(({ severity }) => severity === "error").length;
}

/** A broken item may hold the name where it could not be read. */
function unreadMention(program: Program, old: string): Refusal | null {
  for (const { id, file } of program.modules) {
    if (file.parsed.problems.length === 0) continue;
    for (const { text, start } of lex(file.parsed.text).tokens) {
      const place = text === old ? placesIn(program, { module: id, start, end: start }).at(-1) : undefined;
      if (place?.source.item.syntax.kind !== "broken") continue;
      if (outlineOf(place).occurrences.some((occurrence) => nameRange({ ...place, occurrence }).start === start))
        continue;
      return `\`${old}\` also stands in ${id}:${file.locator.position(start).line}, which has a syntax error. Mend that first.`;
    }
  }
  return null;
}

export function rename(
  program: Program,
  module: ModuleId,
  offset: number,
  text: string,
  recheck: Recheck,
): Edit[] | Refusal {
  const target = renamable(program, module, offset);
  if (typeof target === "string") return target;
  const { binding } = target;
  const old = binding.occurrence.word.text;
  if (text === old) return [];
  const refusal = checkSpelling(old, text) ?? (binding.occurrence.visible ? null : unreadMention(program, old));
  if (refusal) return refusal;

  const edits = mentionsOf(binding).map((mention) => editFor(mention, text));
  const texts = new Map<ModuleId, string>();
  const expected = new Map<string, Range>();
  for (const { id, file } of program.modules) {
    const own = edits.filter((edit) => edit.module === id);
    if (own.length > 0) texts.set(id, applyEdits(file.parsed.text, own));
    let growth = 0;
    for (const edit of own) {
      const start = edit.start + growth + edit.shift;
      expected.set(`${edit.start} ${id}`, { module: id, start, end: start + text.length });
      growth += edit.text.length - (edit.end - edit.start);
    }
  }
  const after = recheck(texts);
  const moved = expected.get(`${nameRange(binding).start} ${binding.module.id}`);
  const renamed = moved && mentionAt(after, moved.module, moved.start);
  const key = (ranges: readonly Range[]): string => JSON.stringify(ranges.map((each) => [each.module, each.start]));
  const isFaithful = renamed && key(mentionsOf(renamed).map(nameRange)) === key([...expected.values()]);
  if (!isFaithful || errorCount(after) > errorCount(program)) return `\`${text}\` would clash with another name.`;
  return edits.map(({ shift: _, ...edit }) => edit);
}
