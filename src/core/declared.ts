// What the types that are written in declarations mean.
import { nth } from "../invariant.ts";
import type { Signature } from "../ir/declaration.ts";
import { BUILTIN } from "../ir/name.ts";
import type { WrittenDirt } from "../ir/plain-type.ts";
import { ANY_DIRT, type Dirt, unionOperations } from "./dirt.ts";
import type { Skeleton } from "./skeleton.ts";
import { declaredType, decorate, type Type } from "./type.ts";

/** How declarations are read. Code has one representation for all their functions, so by default each has `any`. */
export interface Reading extends Signature {
  /** A function has the effects that are written on it. So it is for OCaml's callers and for the optimiser. */
  readonly written?: boolean;
  /** The others in a type have its hidden dirt, and known operations stand beside `any`. So it is for users. */
  readonly precise?: boolean;
}

export function writtenOperations({ operations, any }: WrittenDirt): readonly string[] {
  return any ? unionOperations(ANY_DIRT.operations, operations) : operations;
}

/** A part of a declaration, where its parameters stand for `args`, and its hidden dirt for `hidden`. */
export function readType(written: Skeleton, args: readonly Type[], reading: Reading, hidden: Dirt = ANY_DIRT): Type {
  if (!reading.written) return declaredType(written, args);
  const dirt = (effects: WrittenDirt | undefined): Dirt =>
    effects ? { operations: writtenOperations(effects), row: null } : hidden;
  return decorate(
    written,
    (id) => nth(args, id),
    (arrow) => dirt(arrow.written),
    (named) =>
      reading.precise && named.name.module !== BUILTIN && reading.type(named.name).dirtVariance
        ? dirt(named.written)
        : null,
  );
}
