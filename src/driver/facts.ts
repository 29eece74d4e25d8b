// The tables of what a program declares and defines. A check starts with those of the check before, so that the items
// which an edit has left alone need not be entered again. No item can ask about what stands after it.
import type { DesugaredItem } from "../desugar/desugared-item.ts";
import { nth } from "../invariant.ts";
import { BUILTIN_OPERATIONS, BUILTIN_TYPES } from "../ir/declaration.ts";
import type { CheckedDefinition, Facts } from "./program.ts";

export interface Contribution {
  readonly desugared: DesugaredItem;
  readonly definitions: readonly CheckedDefinition[];
}

export function enterDeclarations(
  facts: Facts,
  { types, operations }: Pick<DesugaredItem, "types" | "operations">,
): void {
  for (const type of types) facts.types.set(type.name.key, type);
  for (const operation of operations) facts.operations.set(operation.name.key, operation);
}

export function enterDefinition(
  facts: Facts,
  { names, inferred }: Pick<CheckedDefinition, "names" | "inferred">,
): void {
  let member = 0;
  for (const { key } of names) {
    facts.schemes.set(key, nth(inferred.schemes, member++));
    if (inferred.origins.length > 0) facts.origins.set(key, inferred.origins);
    else facts.origins.delete(key);
  }
}

const BUILTINS = { types: BUILTIN_TYPES, operations: BUILTIN_OPERATIONS };

/** Fixes are not inherited, since an item must not see those that later ones make. */
export function inheritFacts(last: Facts | undefined): Facts {
  const facts: Facts = {
    types: new Map(last?.types),
    operations: new Map(last?.operations),
    schemes: new Map(last?.schemes),
    origins: new Map(last?.origins),
    fixes: new Map(),
  };
  enterDeclarations(facts, BUILTINS);
  return facts;
}

/** Rids the tables of what the program no longer has. */
export function renewFacts(facts: Facts, steps: readonly { readonly item: Contribution | null }[]): void {
  for (const table of [facts.types, facts.operations, facts.schemes, facts.origins]) table.clear();
  enterDeclarations(facts, BUILTINS);
  for (const { item } of steps) {
    if (!item) continue;
    enterDeclarations(facts, item.desugared);
    for (const definition of item.definitions) enterDefinition(facts, definition);
  }
}
