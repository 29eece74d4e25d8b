// Which results an edit may have spoilt, found from the questions that each has asked.
import { nth } from "../invariant.ts";

export interface Dependents {
  /** The result in `slot` is up to date, and rests on the questions of `trace`. */
  note(slot: string, trace: readonly string[]): void;
  /** Questions with this key may now get another answer. */
  disturb(key: string): void;
  /** The slots whose questions have been disturbed since they were noted. */
  readonly suspects: ReadonlySet<string>;
}

export function createDependents(): Dependents {
  const askers = new Map<string, Set<string>>();
  const suspects = new Set<string>();
  /** They are indexed at the first edit, which most builds never see. */
  const waiting: (readonly [slot: string, trace: readonly string[]])[] = [];

  function index(slot: string, trace: readonly string[]): void {
    for (let at = 1; at < trace.length; at += 3) {
      const key = nth(trace, at);
      const slots = askers.get(key);
      if (slots) slots.add(slot);
      else askers.set(key, new Set<string>().add(slot));
    }
  }

  return {
    note(slot, trace) {
      suspects.delete(slot);
      waiting.push([slot, trace]);
    },
    disturb(key) {
      for (const [slot, trace] of waiting.splice(0)) index(slot, trace);
      for (const slot of askers.get(key) ?? []) suspects.add(slot);
    },
    suspects,
  };
}
