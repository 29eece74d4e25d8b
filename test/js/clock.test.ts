import { afterEach, expect, test, vi } from "vitest";
import { runProgram } from "../support/programs.ts";

afterEach(() => vi.restoreAllMocks());

const racing = (milliseconds: number) => `effect Pause : unit
  let sleepers () = Task.both (fun () -> Task.sleep 0; Task.sleep 0; perform Pause) (fun () -> Task.sleep 20)
  ;; print_string (handle ignore (sleepers ()); "held" with
    | effect Pause k -> Task.race [k; (fun () -> Task.sleep ${milliseconds}; "new")])`;

test.each(["interpreter", "js"] as const)(
  "on %s, tasks resumed inside others go by one clock with them",
  async (target) => {
    // Real time passes between the two calls of tasks, and must not count.
    let now = performance.now();
    vi.spyOn(performance, "now").mockImplementation(() => ++now);
    const winner = async (milliseconds: number) =>
      (await runProgram(racing(milliseconds), { target, transcript: false })).stdout;
    expect([await winner(19), await winner(20)]).toEqual(["new", "held"]);
  },
);
