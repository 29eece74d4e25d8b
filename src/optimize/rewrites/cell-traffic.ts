// let s = !c in c := s; let t = !c in c := t + 1; c := 0  ⟶  let s = !c in let t = s in c := 0
//
// Within a stretch of steps that call nothing, a cell is read at most once and written at most once.
import { nth } from "../../invariant.ts";
import { give, isAtom, run, unit, use } from "../../ir/build.ts";
import type { Computation, Definition, Step, Value } from "../../ir/term.ts";
import { mapBlock, mapDefinition, rewriter } from "../../ir/traverse.ts";
import { basicKnowledge, isTotal } from "../analysis/totality.ts";
import type { Optimizer } from "../optimizer.ts";

function variableId(value: Value | undefined): number | null {
  return value?.kind === "variable" ? value.variable.id : null;
}

export function forwardCells(definition: Definition, optimizer: Optimizer): Definition {
  const knowledge = basicKnowledge(optimizer.environment);
  const go = rewriter({
    block(old) {
      const block = mapBlock(old, go);
      const steps: Step[] = [...block.steps];
      // Each cell has one name, for only the clauses of its handler mention it.
      const holds = new Map<number, Value>();
      const written = new Map<number, number>();
      const replace = (index: number, value: Value): void => {
        const step = nth(steps, index);
        if (step.kind === "let") steps[index] = run(step.variable, give(value));
        optimizer.changed = true;
      };

      /** The value of a computation that need not run. */
      const visit = (computation: Computation, index: number): Value | null => {
        const [cell, value] = computation.kind === "primitive" ? computation.args : [];
        const id = variableId(cell) ?? -1;
        const held = holds.get(id);
        if (computation.kind === "primitive" && computation.primitive === "read_cell") {
          const step = steps[index];
          if (held) return held;
          written.delete(id);
          if (step?.kind === "let") holds.set(id, use(step.variable, computation.at));
        } else if (computation.kind === "primitive" && computation.primitive === "write_cell" && value) {
          if (variableId(value) !== null && variableId(value) === variableId(held)) return unit(computation.at);
          const earlier = written.get(id);
          if (earlier !== undefined) replace(earlier, unit(computation.at));
          written.set(id, index);
          if (isAtom(value)) holds.set(id, value);
          else holds.delete(id);
        } else if (!isTotal(computation, knowledge)) {
          holds.clear();
          written.clear();
        }
        return null;
      };

      for (const [index, step] of block.steps.entries()) {
        const value = step.kind === "let" && visit(step.computation, index);
        if (value) replace(index, value);
      }
      const last = visit(block.result, steps.length);
      optimizer.changed ||= last !== null;
      return { steps, result: last ? give(last) : block.result };
    },
  });
  return mapDefinition(definition, go);
}
