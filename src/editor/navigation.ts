// Definitions and references.
import type { Program } from "../driver/program.ts";
import { isLibrary } from "../ir/module.ts";
import type { ModuleId } from "../ir/name.ts";
import { splitPath } from "../syntax/path.ts";
import { bindingOf, originalOf } from "./binding.ts";
import { type Mention, mentionAt, outlineOf, type Range, scopeAt, scopesOf, tokenRange } from "./places.ts";
import { useAt } from "./use-directive.ts";

export function nameRange(mention: Mention): Range {
  return tokenRange(mention, mention.occurrence.token);
}

export function bindingAt(program: Program, module: ModuleId, offset: number): Mention | null {
  const mention = mentionAt(program, module, offset);
  return mention && bindingOf(mention, scopeAt(mention));
}

export function definition(program: Program, module: ModuleId, offset: number): Range | null {
  const startOf = (id: ModuleId | null): Range | null => {
    const found = originalOf(program, id);
    return found ? { module: found.id, start: 0, end: 0 } : null;
  };
  const mention = mentionAt(program, module, offset);
  if (mention) {
    const scope = scopeAt(mention);
    const { namespace, word } = mention.occurrence;
    if (namespace === "module") return startOf(scope.module(word.text));
    const binding = bindingOf(mention, scope);
    return binding && nameRange(binding);
  }
  return startOf(useAt(program, module, offset)?.target ?? null);
}

function isSame(left: Mention | null, right: Mention): boolean {
  return left?.source.id === right.source.id && left.occurrence.token === right.occurrence.token;
}

/** Every mention of what a binding binds, itself included, in the program's files. */
export function mentionsOf(binding: Mention): Mention[] {
  const { program, module, occurrence } = binding;
  if (occurrence.visible) {
    const alike = outlineOf(binding).occurrences.filter(
      (each) => each.binder === occurrence.token && each.namespace === "value",
    );
    return alike.map((each) => ({ ...binding, occurrence: each }));
  }
  const { text } = occurrence.word;
  const found: Mention[] = [];
  for (const { id, file } of isLibrary(module.id) ? [module, ...program.modules] : program.modules) {
    if (!file.parsed.text.includes(text.replace(/^~(?=-)/, ""))) continue;
    for (const [place, scope] of scopesOf(program, id)) {
      for (const each of outlineOf(place).occurrences) {
        const namespace = each.namespace === "parameter" ? "type" : each.namespace;
        if (namespace !== occurrence.namespace || splitPath(each.word.text).name !== text) continue;
        const mention = { ...place, occurrence: each };
        if (isSame(bindingOf(mention, scope), binding)) found.push(mention);
      }
    }
  }
  return found;
}

export function references(program: Program, module: ModuleId, offset: number, withBinding: boolean): Range[] {
  const binding = bindingAt(program, module, offset);
  if (!binding) return [];
  return mentionsOf(binding)
    .filter((each) => withBinding || !isSame(each, binding))
    .map(nameRange);
}
