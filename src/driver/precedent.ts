// Most edits change a body, and nothing that other items can see. While every step of a check has had the effect that
// it had in the check before, an untouched item would get the same answers, so its questions need not be asked again.
import { fingerprint } from "../cache/fingerprint.ts";

export interface Step {
  /** All that later steps can learn from it, as plain data. */
  effect(): unknown;
}

/** The steps of one check, in order, over all of its modules. */
export interface Trail<Taken extends Step> {
  readonly steps: readonly Taken[];
  /** The same object for two checks that have the same names, declarations and schemes, in the same order. */
  readonly outline: object;
}

export interface Precedent<Taken extends Step> {
  /** The step that came next last time, unless something has had another effect since. */
  expected(): Taken | undefined;
  /** Says whether all is still as it was. */
  take(step: Taken): boolean;
  finish(): Trail<Taken>;
}

export function follow<Taken extends Step>(last: Trail<Taken> | null): Precedent<Taken> {
  const steps: Taken[] = [];
  let same = last;
  return {
    expected: () => same?.steps[steps.length],
    take(step) {
      const old = same?.steps[steps.length];
      if (!old || (old !== step && fingerprint(old.effect()) !== fingerprint(step.effect()))) same = null;
      steps.push(step);
      return same !== null;
    },
    finish() {
      const outline = same?.steps.length === steps.length ? same.outline : {};
      // A scope may yet be asked for a library module. That check is no part of the trail.
      same = null;
      return { steps: steps.splice(0), outline };
    },
  };
}
