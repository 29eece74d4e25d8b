// Which comments are about which declarations.
import type { Offsets } from "../diagnostics/problem.ts";
import { nth } from "../invariant.ts";
import type { ItemSyntax, Tokens, TypeDefinition } from "./ast.ts";
import { type Item, isDeclaration, offsetsOf, type ParsedFile } from "./item.ts";
import { commentText } from "./parse-items.ts";

/** How many of the comments start before an offset. */
function countBefore(comments: readonly Offsets[], offset: number): number {
  let [low, high] = [0, comments.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (nth(comments, middle).start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The comments that have the lines directly above an offset to themselves. */
export function commentAbove({ text, comments }: ParsedFile, offset: number): string | null {
  const found: Offsets[] = [];
  let next = offset;
  for (let index = countBefore(comments, offset) - 1; index >= 0; index--) {
    const comment = comments[index];
    if (!comment || !/^[ \t]*\n?[ \t]*$/.test(text.slice(comment.end, next))) break;
    if (text.slice(text.lastIndexOf("\n", comment.start) + 1, comment.start).trim() !== "") break;
    found.unshift(comment);
    next = comment.start;
  }
  return commentText(text, found) || null;
}

/** The text of each comment that starts on the line of an offset, or on the line above. */
export function commentsAround({ text, comments }: ParsedFile, offset: number): string[] {
  const lineStart = (at: number): number => (at <= 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1);
  const lineEnd = text.indexOf("\n", offset);
  const first = countBefore(comments, lineStart(lineStart(offset) - 1));
  const near = comments.slice(first, lineEnd < 0 ? undefined : countBefore(comments, lineEnd));
  return near.map((comment) => commentText(text, [comment]));
}

function tokenText({ text }: ParsedFile, item: Item, token: number): string {
  const { start, end } = offsetsOf(item, { from: token, to: token });
  return text.slice(start, end);
}

/** Of a constructor or field: the comment above it, else the one that ends its line. */
export function memberComment(file: ParsedFile, item: Item, { from, to }: Tokens): string | null {
  const { start, end } = offsetsOf(item, { from: tokenText(file, item, from - 1) === "|" ? from - 1 : from, to });
  const above = commentAbove(file, start);
  if (above) return above;
  const after = file.comments[countBefore(file.comments, end)];
  return after && /^[ \t;]*$/.test(file.text.slice(end, after.start)) ? commentText(file.text, [after]) : null;
}

/** A declaration's comment, and those of its constructors or fields, in their order. */
export interface Documentation {
  readonly comment: string | null;
  readonly members: readonly (string | null)[];
}

function typeDocumentation(file: ParsedFile, item: Item, { name, body }: TypeDefinition): Documentation {
  let keyword = name.from;
  while (!["type", "and"].includes(tokenText(file, item, keyword))) keyword--;
  const isFirst = tokenText(file, item, keyword) === "type";
  const members = body.kind === "alias" ? [] : body.kind === "variant" ? body.constructors : body.fields;
  return {
    comment: isFirst ? item.comment : commentAbove(file, offsetsOf(item, { from: keyword, to: keyword }).start),
    members: members.map(({ name, part }) => memberComment(file, item, { from: name.from, to: (part ?? name).to })),
  };
}

const documented = new WeakMap<object, ReadonlyMap<string, Documentation>>();

function declaredIn(file: ParsedFile, item: Item): [string, Documentation][] {
  const { syntax, comment } = item;
  if (syntax.kind === "effect" || syntax.kind === "external type")
    return [[syntax.name.text, { comment, members: [] }]];
  if (syntax.kind !== "type") return [];
  return syntax.definitions.map((definition) => [definition.name.text, typeDocumentation(file, item, definition)]);
}

type Declared = ReturnType<typeof declaredIn>;

/** An item that an edit has left alone keeps its answers, which the cache then knows by their identity. */
const earlier = new WeakMap<
  ItemSyntax,
  { readonly text: string; readonly comment: string | null; readonly declared: Declared }
>();

function documentAll(file: ParsedFile): Map<string, Documentation> {
  const all = new Map<string, Documentation>();
  file.items.forEach((item, index) => {
    const { syntax, comment } = item;
    if (!isDeclaration(item)) return;
    const text = file.text.slice(item.start, file.items[index + 1]?.start);
    const known = earlier.get(syntax);
    const declared = known?.text === text && known.comment === comment ? known.declared : declaredIn(file, item);
    // A slice keeps its whole text alive, so the old one goes.
    earlier.set(syntax, { text, comment, declared });
    for (const [name, documentation] of declared) all.set(name, documentation);
  });
  return all;
}

/** Of the type or operation of that name, which a file declares at most once. Only operations start with a capital. */
export function documentationOf(file: ParsedFile, text: string): Documentation | null {
  const all = documented.get(file.documentation) ?? documentAll(file);
  documented.set(file.documentation, all);
  return all.get(text) ?? null;
}
