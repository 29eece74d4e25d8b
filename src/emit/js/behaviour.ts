// Finds which routines can signal. The others take no fuel, and their callers test nothing.

import { stronglyConnected } from "../../graph-components.ts";
import { threshold } from "../../threshold.ts";
import {
  type Call,
  isRoutine,
  type Routine,
  readsOf,
  type Signals,
  signalsOf,
  UNKNOWN,
  visitStatements,
} from "./flow.ts";
import { isTailRecursiveModuloCons, loopModuloCons } from "./modulo-cons.ts";
import { visitLocals } from "./tree.ts";
import type { Unit } from "./unit.ts";

/** What the engine keeps in every frame. */
const FRAME_WORDS = 10;
/** A chain of calls that takes no fuel is at most `MAX_HEIGHT` units of this many words. */
const HEIGHT_WORDS = threshold(256, 40);
const MAX_HEIGHT = threshold(32, 2);

/** In a clause that runs in place, a last `perform` can be left to the search that found the clause. */
function callsOf({ body, isTailClause }: Routine): Call[] {
  const calls: Call[] = [];
  visitStatements(body, (statement) => {
    const isForward = isTailClause && statement.kind === "tail" && statement.call.performs;
    if ("call" in statement && !isForward) calls.push(statement.call);
  });
  return calls;
}

/** The interpreter's frame has a register for each variable, each argument and each level of an expression. */
function weightOf({ body, self, captured }: Routine): number {
  const locals = new Set<number>();
  let widest = 0;
  visitStatements(body, (statement) => {
    if ("local" in statement && statement.local) locals.add(statement.local.id);
    const depth = visitLocals(readsOf(statement), ({ id }) => locals.add(id));
    widest = Math.max(widest, depth + ("call" in statement ? statement.call.args.length : 0));
  });
  return FRAME_WORDS + captured.length + self.parameters.length + locals.size + widest;
}

export function findBehaviours(unit: Unit): void {
  const calls = new Map(unit.routines.map(({ routine }) => [routine, callsOf(routine)]));
  const callees = (routine: Routine): Routine[] =>
    (calls.get(routine) ?? []).map(({ callee }) => callee).filter(isRoutine);
  // A routine's behaviour is unknown until its turn, so every member of a cycle finds a callee that may suspend.
  for (const routine of stronglyConnected(calls.keys(), callees).flat()) {
    let made = calls.get(routine) ?? [];
    const others = made.filter(({ callee }) => callee !== routine);
    if (
      others.length < made.length &&
      others.every((each) => signalsOf(each) !== "any") &&
      isTailRecursiveModuloCons(routine)
    ) {
      loopModuloCons(unit, routine);
      made = others;
    }
    routine.weight = weightOf(routine);
    let signals: Signals = routine.aborts ? "abort" : "none";
    let below = 0;
    for (const each of made) {
      if (signals !== "any" && signalsOf(each) !== "none") signals = signalsOf(each);
      below = Math.max(below, (isRoutine(each.callee) ? each.callee.behaviour : each.callee).height);
    }
    const height = below + Math.ceil(routine.weight / HEIGHT_WORDS);
    routine.behaviour = signals === "any" || height > MAX_HEIGHT ? UNKNOWN : { signals, height };
  }
}
