import type { ModuleScope } from "../desugar/module-scope.ts";
import type { Offsets } from "../diagnostics/problem.ts";
import type { Program } from "../driver/program.ts";
import type { ModuleId } from "../ir/name.ts";
import { commentText } from "../syntax/parse-items.ts";
import { splitPath } from "../syntax/path.ts";
import { showName } from "../syntax/token.ts";
import { bindingOf, originalOf } from "./binding.ts";
import { builtinText, commentOf, declarationText, localSignature, valueType } from "./describe.ts";
import { nameRange } from "./navigation.ts";
import { type Mention, mentionAt, scopeAt, textOf } from "./places.ts";
import { useAt } from "./use-directive.ts";

export interface Hover extends Offsets {
  /** Eff text, such as `val total : rule list -{Price}-> int`. */
  readonly signature: string;
  readonly comment: string | null;
}

/** The comment with which a module's file starts, unless that is about its first item. */
function moduleComment(program: Program, id: ModuleId | null): string | null {
  const parsed = originalOf(program, id)?.file.parsed;
  const first = parsed?.comments[0];
  if (!parsed || first?.start !== 0) return null;
  const comment = commentText(parsed.text, [first]);
  return comment === parsed.items[0]?.comment ? null : comment;
}

function signatureOf(mention: Mention, binding: Mention | null, scope: ModuleScope): string | null {
  const { program, module, occurrence } = mention;
  const { namespace, word, binder } = occurrence;
  if (binding?.occurrence.visible) return localSignature(mention);
  if (namespace === "module")
    return binding ? textOf(binding) : scope.module(word.text) && `(* the library's *) ${word.text}`;
  const meaning = namespace === "parameter" || binder !== null ? null : scope.find(namespace, word.text);
  if (namespace !== "value") {
    if (binding) return declarationText(binding, binding.module !== module);
    return namespace === "parameter" ? null : builtinText(program, namespace, meaning);
  }
  const type = valueType(program, binder === null ? scope.find("value", word.text) : null, binding, scope);
  const { modules, name } = splitPath(word.text);
  return type && `val ${[...modules, showName(name)].join(".")} : ${type}`;
}

function hoverOnUse(program: Program, module: ModuleId, offset: number): Hover | null {
  const use = useAt(program, module, offset);
  if (!use || !program.moduleOf(use.target)) return null;
  const { start, end } = use.range;
  return { start, end, signature: textOf(use.place), comment: moduleComment(program, use.target) };
}

export function hover(program: Program, module: ModuleId, offset: number): Hover | null {
  const mention = mentionAt(program, module, offset);
  if (!mention) return hoverOnUse(program, module, offset);
  const scope = scopeAt(mention);
  const binding = bindingOf(mention, scope);
  const signature = signatureOf(mention, binding, scope);
  if (!signature) return null;
  const { start, end } = nameRange(mention);
  const { namespace, word } = mention.occurrence;
  const own = binding && commentOf(binding);
  return {
    start,
    end,
    signature,
    comment: own ?? (namespace === "module" ? moduleComment(program, scope.module(word.text)) : null),
  };
}
