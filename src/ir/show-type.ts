import { qualifiedName } from "./module.ts";
import type { PlainType } from "./plain-type.ts";

/** `a` to `z`, then `a1`, `b1` and so on. */
function typeLetter(index: number): string {
  const round = Math.floor(index / 26);
  return String.fromCharCode(97 + (index % 26)) + (round === 0 ? "" : round);
}

const ARROW = 0;
const TUPLE = 1;
const ATOM = 2;

/** Prints several types with the same letters, given in order of appearance. */
export function createTypePrinter(): (type: PlainType) => string {
  const letters = new Map<number | string, string>();

  function showAll(types: readonly PlainType[], level: number, separator: string): string {
    const shown: string[] = [];
    for (const type of types) shown.push(show(type, level));
    return shown.join(separator);
  }

  function show(type: PlainType, level: number): string {
    switch (type.kind) {
      case "parameter":
      case "weak": {
        const letter = letters.get(type.id) ?? typeLetter(letters.size);
        letters.set(type.id, letter);
        return type.kind === "weak" ? `'_${letter}` : `'${letter}`;
      }
      case "named": {
        const [first] = type.args;
        if (!first) return qualifiedName(type.name);
        const args = type.args.length === 1 ? show(first, ATOM) : `(${showAll(type.args, ARROW, ", ")})`;
        return `${args} ${qualifiedName(type.name)}`;
      }
      case "tuple": {
        const text = showAll(type.items, ATOM, " * ");
        return level > TUPLE ? `(${text})` : text;
      }
      case "arrow": {
        const [first] = type.parameters;
        const left = type.handler && first?.kind === "arrow" ? [first.result] : type.parameters;
        const text = `${showAll(left, TUPLE, ", ")} ${type.handler ? "=>" : "->"} ${show(type.result, ARROW)}`;
        return level > ARROW ? `(${text})` : text;
      }
    }
  }

  return (type) => show(type, ARROW);
}

/** A type as the transcript prints it. */
export function showType(type: PlainType): string {
  return createTypePrinter()(type);
}
