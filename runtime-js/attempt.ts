// `Host.attempt`: an ordinary handler, of an abort that the border makes of the host's exceptions.
import { abort, clause, install, never, OVERHEAD } from "./handlers.ts";
import { unnamed } from "./interruptions.ts";
import { type Code, drive, state } from "./machine.ts";
import { messageOf } from "./messages.ts";

const Thrown = /* @__PURE__ */ unnamed();

function thrown(error: unknown): unknown {
  return abort(Thrown, error);
}

export function attempt(body: Code, failed: Code, fuel: number): unknown {
  const left = fuel - OVERHEAD;
  const caught: Code = (error, rest) => failed([messageOf(error), () => thrown(error)], rest);
  state.thrown = thrown;
  return drive(install(clause(Thrown, never, caught)), body(undefined, left), left);
}
