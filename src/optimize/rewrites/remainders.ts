// let rec f n = if n = 0 then 0 else (n + f (n - 1)) mod 7 in f 9 mod 7  ⟶  … in f 9
import { calleeId, give, neverReturns } from "../../ir/build.ts";
import type { Computation, Definition, Value } from "../../ir/term.ts";
import { mapComputation, mapDefinition, rewriter, visitDefinition } from "../../ir/traverse.ts";
import { localFunctions } from "../analysis/local-functions.ts";

function magnitudeOf(value: Value | undefined): bigint | null {
  if (value?.kind !== "constant" || value.constant.kind !== "int") return null;
  return value.constant.value < 0n ? -value.constant.value : value.constant.value;
}

/** The magnitude of the constant that it takes the remainder by, or 0. */
function modulusOf(computation: Computation): bigint {
  return (
    (computation.kind === "primitive" && computation.primitive === "mod" && magnitudeOf(computation.args[1])) || 0n
  );
}

export function dropRemainders(definition: Definition): Definition {
  const functions = localFunctions(definition);
  const sources = new Map<number, Computation>();
  visitDefinition(definition, {
    step(step) {
      if (step.kind === "let") sources.set(step.variable.id, step.computation);
    },
  });

  /** Whether every way to the value ends in a smaller magnitude than this. */
  function isBelow(value: Value, modulus: bigint): boolean {
    // The set grows while it is read.
    const reached = new Set<Computation | undefined>([give(value)]);
    for (const each of reached) {
      if (!each) return false;
      if (each.kind === "match") for (const { body } of each.cases) reached.add(body.result);
      else if (each.kind === "apply") reached.add(functions.get(calleeId(each))?.entry.lambda.body.result);
      else if (each.kind === "return" && each.value.kind === "variable")
        reached.add(sources.get(each.value.variable.id));
      else if (each.kind === "return") {
        if ((magnitudeOf(each.value) ?? modulus) >= modulus) return false;
      } else if (!neverReturns(each) && (modulusOf(each) === 0n || modulusOf(each) > modulus)) return false;
    }
    return true;
  }

  const go = rewriter({
    computation(old) {
      const modulus = modulusOf(old);
      const dividend = modulus > 0n && old.kind === "primitive" ? old.args[0] : undefined;
      return dividend && isBelow(dividend, modulus) ? give(dividend) : mapComputation(old, go);
    },
  });
  return mapDefinition(definition, go);
}
