// Effects that are written in annotations. A term that has some gets a fresh type, whose dirts they then decide.
import { writtenOperations } from "../core/declared.ts";
import { type Dirt, isAny } from "../core/dirt.ts";
import { dirtOf, type Type, typeParts } from "../core/type.ts";
import type { Annotation, Desugared, Typed } from "../desugar/desugared.ts";
import type { Span } from "../diagnostics/span.ts";
import { nth } from "../invariant.ts";
import { type Pattern, subpatterns } from "../ir/pattern.ts";
import { type PlainType, partsOf, type WrittenDirt, writtenOn } from "../ir/plain-type.ts";
import type { Lambda } from "../ir/term.ts";
import type { Elaborator } from "./elaborator.ts";

function hasEffects(type: PlainType): boolean {
  return writtenOn(type) !== undefined || partsOf(type).some(hasEffects);
}

/** The others have said all that they have to once skeletons are known. */
export function withEffects(annotations: Desugared["annotations"]): Desugared["annotations"] {
  const found = new Map<Typed, readonly Annotation[]>();
  for (const [node, all] of annotations) {
    const kept = all.filter(({ type }) => hasEffects(type));
    if (kept.length > 0) found.set(node, kept);
  }
  return found;
}

export function isAscribed(node: Typed, { annotations }: Elaborator): boolean {
  if (annotations.size === 0) return false;
  if (annotations.has(node)) return true;
  return "parameters" in node && node.parameters.some((parameter) => annotations.has(parameter));
}

export function isPatternAscribed(pattern: Pattern, state: Elaborator): boolean {
  if (state.annotations.size === 0) return false;
  return state.annotations.has(pattern) || subpatterns(pattern).some((part) => isPatternAscribed(part, state));
}

/** `scope` is the code for which the annotations' dirt variables may be anything; null for the whole definition. */
export function ascribe(node: Typed, type: Type, scope: Span | null, state: Elaborator): void {
  for (const annotation of state.annotations.get(node) ?? []) {
    const visit = (written: PlainType, part: Type, positive: boolean): void => {
      const [effects, dirt] = [writtenOn(written), dirtOf(part)];
      if (effects && dirt) decide(dirt, dirtFor(effects, annotation.at, scope, state), positive, annotation.at, state);
      const parts = partsOf(written);
      for (const [index, inner] of parts.entries()) {
        const flips = written.kind === "arrow" && index < parts.length - 1;
        visit(inner, nth(typeParts(part), index), positive !== flips);
      }
    };
    visit(annotation.type, type, true);
  }
}

export function ascribeParameters({ at, parameters }: Lambda, type: Type, state: Elaborator): void {
  for (const [index, parameter] of parameters.entries()) ascribe(parameter, nth(typeParts(type), index), at, state);
}

function dirtFor(written: WrittenDirt, at: Span, scope: Span | null, { constraints, bounds }: Elaborator): Dirt {
  const operations = writtenOperations(written);
  const text = written.variable;
  bounds.push({ at, written });
  if (text === null) return { operations, row: null };
  const rigid = constraints.rigid.get(text) ?? { text, row: constraints.dirtCount++, scopes: [] };
  constraints.rigid.set(text, rigid);
  rigid.scopes.push(scope, at);
  return { operations, row: rigid.row };
}

function decide(dirt: Dirt, written: Dirt, positive: boolean, at: Span, { constraints }: Elaborator): void {
  const { row } = dirt;
  const isOpen = row !== null && dirt.operations.length === 0 && !constraints.written.has(row);
  // `any` leaves the parameter open, so that the operations which are known still stand beside it.
  if (isOpen && isAny(written)) constraints.subdirts.push({ from: written, to: dirt, at });
  else if (isOpen) constraints.written.set(row, written);
  else constraints.subdirts.push(positive ? { from: dirt, to: written, at } : { from: written, to: dirt, at });
}
