// Schemes as `effc check` shows them: `('a -{d}-> bool) -> ('a -{d}-> 'b) -> 'a -{d}-> 'b where 'a <= 'b`.
import { nth } from "../invariant.ts";
import { qualifiedName, tellApart } from "../ir/module.ts";
import { type ModuleId, type Name, nameOfKey } from "../ir/name.ts";
import { type Context, type Scheme, touched } from "./context.ts";
import { type Dirt, isAny, isPure, knownOperations, rowDirt } from "./dirt.ts";
import { type Arrow, dirtsIn, type Named, type Type, typeParts } from "./type.ts";

/** What to call each parameter. */
export interface Lettering {
  type(id: number): string;
  weak(id: string): string;
  dirt(id: number): string;
  /** A type or an operation. By default, as callers know it. */
  name?(name: Name): string;
  /** Whether a dirt parameter stands in one place only. */
  isLone?(id: number): boolean;
}

/** The name by which the reader knows a file, if there is one. */
type AliasOf = (module: ModuleId) => string | undefined;
type ShowType = (type: Type, letters: Lettering) => string;

export function showScheme(scheme: Scheme, aliasOf?: AliasOf): string {
  return showWith(scheme, showEffectType, aliasOf);
}

/** From the scheme of `fun () -> e`, what `e` gives and performs: `unit -{Ask}-> int` is `int ! {Ask}`. */
export function showComputation(thunk: Scheme): string {
  return showWith(thunk, (type, letters) => {
    if (type.kind !== "arrow") return showEffectType(type, letters);
    const performs = isPure(type.dirt) ? "" : ` ! {${showDirt(type.dirt, letters)}}`;
    return showEffectType(type.result, letters) + performs;
  });
}

function showWith(scheme: Scheme, show: ShowType, aliasOf?: AliasOf): string {
  const met: Name[] = [];
  const shown = showNaming(scheme, show, (name) => {
    met.push(name);
    return qualifiedName(name);
  });
  const spell = tellApart(met, aliasOf);
  return met.every((name) => spell(name) === qualifiedName(name)) ? shown : showNaming(scheme, show, spell);
}

/** For types of one context, which take their letters in the order in which they are shown. */
export function letteringOf(context: Context, types: readonly Type[]): Lettering {
  const rowsOf = (dirts: readonly Dirt[]): number[] => dirts.flatMap((dirt) => (isAny(dirt) ? [] : (dirt.row ?? [])));
  const constrained = touched(shownEdges(context));
  const counts = new Map<number, number>();
  for (const row of rowsOf(types.flatMap(dirtsIn))) counts.set(row, (counts.get(row) ?? 0) + 1);
  const isLone = (id: number): boolean => counts.get(id) === 1 && !constrained.has(id);
  const shown = (type: Type): Dirt[] => [
    ...typeParts(type).flatMap(shown),
    ...(type.kind === "arrow" || (type.kind === "named" && matters(type, { isLone }, true))
      ? [type.dirt ?? []].flat()
      : []),
  ];
  const appearing = byAppearance(new Set([...rowsOf(types.flatMap(shown)), ...constrained]));
  const representative = representatives(context);
  return { ...appearing, isLone, type: (id) => appearing.type(representative.get(id) ?? id) };
}

/** Everything is below `any`, so that is not worth saying. */
function shownEdges({ dirtEdges }: Context): Context["dirtEdges"] {
  return dirtEdges.filter((edge) => !isAny(edge));
}

/** A hidden dirt is left out where it says nothing: that a value performs nothing, or that anything is accepted. */
function matters({ dirt }: Named, { isLone }: Pick<Lettering, "isLone">, positive: boolean): boolean {
  if (!dirt) return false;
  if (knownOperations(dirt).length > 0) return true;
  if (isAny(dirt)) return positive;
  return dirt.row === null ? !positive : !isLone?.(dirt.row);
}

function showNaming({ context, type }: Scheme, show: ShowType, name: (name: Name) => string): string {
  const letters: Lettering = { ...letteringOf(context, [type]), name };
  const shown = show(type, letters);
  const constraints = [
    ...context.typeEdges.map(({ from, to }) => `${letters.type(from)} <= ${letters.type(to)}`),
    ...shownEdges(context).map(
      ({ from, operations, to }) =>
        `{${showDirt(rowDirt(from), letters)}} <= {${showDirt({ operations, row: to }, letters)}}`,
    ),
  ];
  return constraints.length === 0 ? shown : `${shown} where ${constraints.join(", ")}`;
}

/**
 * Compared values have parameters of one skeleton and no edge between them. They get one letter, since to the
 * programmer they are one type: `mem : 'a -> 'a list -> bool`.
 */
function representatives({ types, typeEdges }: Context): Map<number, number> {
  const constrained = touched(typeEdges);
  const first = new Map(types.toReversed().map(({ id, skeleton }) => [skeleton, id]));
  return new Map(types.map(({ id, skeleton }) => [id, constrained.has(id) ? id : (first.get(skeleton) ?? id)]));
}

function byAppearance(dirts: ReadonlySet<number>): Lettering {
  const numbering = (): ((id: number | string) => number) => {
    const seen = new Map<number | string, number>();
    return (id) => {
      const index = seen.get(id) ?? seen.size;
      seen.set(id, index);
      return index;
    };
  };
  const [types, weaks, rowNumbers] = [numbering(), numbering(), numbering()];
  const letter = (index: number): string => String.fromCharCode(97 + (index % 26)) + (Math.floor(index / 26) || "");
  return {
    type: (id) => `'${letter(types(id))}`,
    weak: (id) => `'_${letter(weaks(id))}`,
    dirt: (id) => (dirts.size === 1 ? "d" : `d${rowNumbers(id) + 1}`),
  };
}

/** `Get, Set | d`, or `Get | any`. */
export function showDirt(dirt: Dirt, letters: Lettering): string {
  const listed = knownOperations(dirt)
    .map((key) => (letters.name ?? qualifiedName)(nameOfKey(key)))
    .join(", ");
  const rest = isAny(dirt) ? "any" : dirt.row === null ? "" : letters.dirt(dirt.row);
  return listed && rest ? `${listed} | ${rest}` : listed || rest;
}

const ARROW = 0;
const TUPLE = 1;
const ATOM = 2;

/** `positive` is false for what a function takes. There `-{}->` is a demand, and so is spelt out. */
export function showEffectType(type: Type, letters: Lettering, level = ARROW, positive = true): string {
  const bracket = (own: number, text: string): string => (own < level ? `(${text})` : text);
  switch (type.kind) {
    case "parameter":
      return letters.type(type.id);
    case "weak":
      return letters.weak(type.id);
    case "named": {
      const dirt = type.dirt && matters(type, letters, positive) ? `{${showDirt(type.dirt, letters)}}` : "";
      const name = (letters.name ?? qualifiedName)(type.name) + dirt;
      if (type.args.length === 0) return name;
      if (type.args.length === 1) return `${showEffectType(nth(type.args, 0), letters, ATOM, positive)} ${name}`;
      return `(${type.args.map((arg) => showEffectType(arg, letters, ARROW, positive)).join(", ")}) ${name}`;
    }
    case "tuple":
      return bracket(TUPLE, type.items.map((item) => showEffectType(item, letters, ATOM, positive)).join(" * "));
    case "arrow":
      return bracket(ARROW, showArrow(type, letters, positive));
  }
}

function showArrow(arrow: Arrow, letters: Lettering, positive: boolean): string {
  const thunk = arrow.parameters[0];
  if (arrow.handler && thunk?.kind === "arrow") {
    const side = ({ result, dirt }: Arrow, gives: boolean): string =>
      showEffectType(result, letters, TUPLE, gives) + (gives && isPure(dirt) ? "" : ` ! {${showDirt(dirt, letters)}}`);
    return `${side(thunk, !positive)} => ${side(arrow, positive)}`;
  }
  const parameters = arrow.parameters.map((parameter) => showEffectType(parameter, letters, TUPLE, !positive));
  const sign = positive && isPure(arrow.dirt) ? "->" : `-{${showDirt(arrow.dirt, letters)}}->`;
  return `${parameters.join(", ")} ${sign} ${showEffectType(arrow.result, letters, ARROW, positive)}`;
}
