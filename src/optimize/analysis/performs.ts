// A cautious answer to whether calling a function may perform certain operations.
import { type Dirt, isAny } from "../../core/dirt.ts";
import { nth } from "../../invariant.ts";
import type { Name } from "../../ir/name.ts";
import type { Block } from "../../ir/term.ts";
import { visitBlock } from "../../ir/traverse.ts";
import type { OptimizeEnvironment } from "../optimizer.ts";
import type { Locals } from "./local-functions.ts";

/** Picks out operations by the keys of their names. */
export type Wanted = (operation: string) => boolean;

/** What calling a top-level function may perform, and calling what that gives, as far as its scheme shows arrows. */
function callDirts(name: Name, environment: OptimizeEnvironment): Dirt[] {
  const dirts: Dirt[] = [];
  let { type } = environment.scheme(name);
  while (type.kind === "arrow") {
    dirts.push(type.dirt);
    type = type.result;
  }
  return dirts;
}

/** A row may stand for any operation. */
export function globalMayPerform(name: Name, wanted: Wanted, environment: OptimizeEnvironment): boolean {
  return callDirts(name, environment).some((dirt) => dirt.row !== null || isAny(dirt) || dirt.operations.some(wanted));
}

/** Looks into every function that the block makes or mentions, whether or not it is called. */
export function blockMayPerform(
  block: Block,
  wanted: Wanted,
  locals: Locals,
  environment: OptimizeEnvironment,
): boolean {
  let found = false;
  const blocks = [block];
  const seen = new Set<number>();
  for (let index = 0; index < blocks.length && !found; index++) {
    visitBlock(nth(blocks, index), {
      step(step) {
        if (step.kind === "let") seen.add(step.variable.id);
        else if (step.kind === "rec") for (const { variable } of step.bindings) seen.add(variable.id);
      },
      value(value) {
        if (value.kind === "global") found ||= globalMayPerform(value.name, wanted, environment);
        const local =
          value.kind === "variable" && !seen.has(value.variable.id) && locals.functions.get(value.variable.id);
        if (!local) return;
        seen.add(local.entry.variable.id);
        blocks.push(local.entry.lambda.body);
      },
      computation(computation) {
        if (computation.kind === "perform" || computation.kind === "abort") found ||= wanted(computation.operation.key);
        if (computation.kind !== "apply" || computation.callee.kind !== "variable") return;
        const { id } = computation.callee.variable;
        const maker = locals.makers.get(id);
        found ||= maker ? globalMayPerform(maker, wanted, environment) : !locals.functions.has(id);
      },
    });
  }
  return found;
}
