// What is inferred and never written: the effects of each function, and what becomes of each handler.
import { type Dirt, isPure } from "../core/dirt.ts";
import { letteringOf, showDirt, showEffectType } from "../core/print.ts";
import type { Type } from "../core/type.ts";
import { withoutAnnotations } from "../desugar/binding.ts";
import type { Program } from "../driver/program.ts";
import { nth } from "../invariant.ts";
import { nameOfKey } from "../ir/name.ts";
import type { HandlerReport } from "../optimize/optimizer.ts";
import type { BindingSyntax, Tokens } from "../syntax/ast.ts";
import { bindingOf, isBinding } from "./binding.ts";
import { handlerOutcomes } from "./handler-outcomes.ts";
import { outlineOf, type Place, placesIn, type Range, scopeAt, tokenRange, tokenText } from "./places.ts";
import { type Lettered, localType, schemeOf } from "./typing.ts";

export interface InlayHint {
  readonly offset: number;
  readonly kind: "effects" | "handler";
  readonly label: string;
  readonly tooltip: string;
}

/** What a function may perform on its way to a result, argument by argument. */
function dirtsOf(type: Type): Dirt[] {
  if (type.kind !== "arrow" || type.handler) return [];
  return [...(isPure(type.dirt) ? [] : [type.dirt]), ...dirtsOf(type.result)];
}

function typeOfBinding(place: Place, word: Tokens): Lettered | null {
  const occurrence = outlineOf(place).occurrences.find((each) => each.word === word && isBinding(each));
  if (!occurrence) return null;
  if (occurrence.visible) return localType({ ...place, occurrence });
  const scheme = schemeOf(place, occurrence.word.text);
  return scheme && { type: scheme.type, letters: letteringOf(scheme.context, [scheme.type]) };
}

function effectsHint(place: Place, { pattern, body }: BindingSyntax): InlayHint[] {
  const name = withoutAnnotations(pattern);
  const isFunction = body.kind === "fun" || body.kind === "function";
  const isTopLevel = outlineOf(place).occurrences.some((each) => each.word === name && !each.visible);
  const found = name.kind === "name" && (isFunction || isTopLevel) ? typeOfBinding(place, name) : null;
  const dirts = found ? dirtsOf(found.type) : [];
  if (!found || dirts.length === 0) return [];
  const tooltip = showEffectType(found.type, found.letters);
  const shown = new Set(dirts.map((dirt) => `{${showDirt(dirt, found.letters)}}`));
  const parameters = body.kind === "fun" && body.from === nth(body.parameters, 0).from ? body.parameters : [];
  const { end } = tokenRange(place, (parameters.at(-1) ?? name).to);
  return [{ offset: end, kind: "effects", label: `! ${[...shown].join(" ")}`, tooltip }];
}

/** A handler that was copied has a report for each copy, and is compiled away only if all are. */
function handlerHint(
  offset: number,
  reports: readonly HandlerReport[],
  copies: readonly HandlerReport[] = [],
): InlayHint[] {
  const stays = ({ outcome }: HandlerReport): boolean => outcome === "stayed";
  const report = reports.find(stays) ?? reports[0];
  if (!report) return [];
  if (!stays(report)) return [{ offset, kind: "handler", label: "compiled away", tooltip: report.reason }];
  const isRemovedElsewhere = copies.length > 0 && !copies.some(stays);
  const label = isRemovedElsewhere ? "compiled away where this file uses it" : `stays: ${report.reason}`;
  return [{ offset, kind: "handler", label, tooltip: `Here it stays, because ${report.reason}.` }];
}

function handlerHints(place: Place, outcomes: ReadonlyMap<string, readonly HandlerReport[]>): InlayHint[] {
  const { id } = place.source;
  const reports = outcomes.get(id) ?? [];
  if (reports.length === 0) return [];
  const { expressions, occurrences } = outlineOf(place);
  const written = expressions.flatMap((syntax) => {
    if (syntax.kind !== "handle" && syntax.kind !== "handler") return [];
    const isOfIt = ({ at }: HandlerReport): boolean => at.item === id && at.from === syntax.from && at.to === syntax.to;
    let keyword = syntax.from;
    while (["(", "begin"].includes(tokenText(place, keyword))) keyword++;
    const copies = [...outcomes].flatMap(([item, each]) => (item === id ? [] : each.filter(isOfIt)));
    return handlerHint(tokenRange(place, keyword).end, reports.filter(isOfIt), copies);
  });
  // A handler that was copied in is shown at the name that brought it.
  const copied = reports.filter(({ at }) => at.item !== id);
  if (copied.length === 0) return written;
  const scope = scopeAt(place);
  const named = occurrences.flatMap((occurrence) => {
    const { namespace, binder, word, token } = occurrence;
    const meaning = namespace === "value" && binder === null ? scope.find("value", word.text) : null;
    const source = meaning?.kind === "global" ? bindingOf({ ...place, occurrence }, scope)?.source : undefined;
    if (!source || meaning?.kind !== "global") return [];
    // The items of a copy are those of its original, under another module.
    const { text, index } = nameOfKey(source.id);
    const item = `${text} ${index} ${meaning.name.module}`;
    return handlerHint(
      tokenRange(place, token).end,
      copied.filter(({ at }) => at.item === item),
    );
  });
  return [...written, ...named];
}

export function inlayHints(program: Program, module: string, start = 0, end = Number.POSITIVE_INFINITY): InlayHint[] {
  const range: Range = { module, start, end };
  const places = placesIn(program, range);
  if (!places[0]) return [];
  const outcomes = handlerOutcomes(program, places[0].module);
  return places
    .flatMap((place) => [
      ...outlineOf(place).bindings.flatMap((each) => effectsHint(place, each)),
      ...handlerHints(place, outcomes),
    ])
    .filter(({ offset }) => start <= offset && offset <= end)
    .sort((left, right) => left.offset - right.offset);
}
