// `protect`.
import { gatherEvidence } from "./evidence.ts";
import { cancelling, open, type Role, unwindOn, within } from "./extents.ts";
import { mustStop, stop } from "./fibers.ts";
import { hold } from "./holding.ts";
import { bind, type Code } from "./machine.ts";

const CLEANING: Role<null> = {
  captured: hold,
  stop: cancelling,
  cleans: () => true,
  shields: () => true,
  returned: (_, value) => value,
  unwound: (_, unwinding) => unwindOn(unwinding),
};

/** Goes on after a clean-up, for which a cancellation may have been waiting. */
export function giving(value: unknown): Code {
  return () => (mustStop() ? stop() : value);
}

const PROTECTED: Role<Code> = {
  captured: hold,
  stop: cancelling,
  cleans: () => true,
  returned: ({ data: cleanup }, value, fuel) =>
    bind(within(open(CLEANING, null), cleanup, undefined, fuel), fuel, giving(value)),
  unwound: ({ data: cleanup }, unwinding, fuel) =>
    bind(within(open(CLEANING, null), cleanup, undefined, fuel), fuel, () => unwindOn(unwinding)),
};

export function protect(cleanup: Code, body: Code, fuel: number): unknown {
  gatherEvidence();
  return within(open(PROTECTED, cleanup), body, undefined, fuel);
}
