// Any tree of tasks, under any order of answers, rejections, timers and an abort, loses and leaks nothing.
import { getEventListeners } from "node:events";
import { setImmediate as turn } from "node:timers/promises";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { load } from "./support.ts";

const eff = load(`effect Open : int
  effect Close : int -> unit
  effect Fetch : unit
  effect Ask : unit
  type plan =
    | Wait | Nap of int | Fail | Asking
    | Then of plan * plan | Guard of plan * plan | Try of plan | Catch of plan | Last of plan | Around of plan
    | All of plan list | Race of plan list | Limit of plan list | Within of int * plan
  let rec go plan =
    let later plans = map (fun each () -> go each) plans in
    match plan with
    | Wait -> perform Fetch
    | Nap ms -> Task.sleep ms
    | Fail -> failwith "failed"
    | Asking -> perform Ask
    | Then (first, second) -> go first; go second
    | Guard (cleanup, body) ->
      let id = perform Open in
      protect (fun () -> protect (fun () -> perform (Close (-id))) (fun () -> perform (Close id); go cleanup)) (fun () -> go body)
    | Try body -> ignore (Host.attempt (fun () -> go body))
    | Catch body -> (handle go body with effect (Failure _) _ -> ())
    | Last body -> (handle go body with effect Ask k -> k (perform Fetch))
    | Around body -> (handle go body with effect Ask k -> perform Fetch; k (); ignore 0)
    | All plans -> ignore (Task.all (later plans))
    | Race plans -> Task.race (later plans)
    | Limit plans -> ignore (Task.map 2 go plans)
    | Within (ms, body) -> ignore (Task.timeout ms (fun () -> go body))`);

const tagged = (tag: string, value: fc.Arbitrary<unknown>): fc.Arbitrary<unknown> =>
  value.map((each) => ({ tag, value: each }));

function plans(depth: number): fc.Arbitrary<unknown> {
  const leaf = fc.oneof(
    fc.constantFrom("Wait", "Wait", "Wait", "Asking", "Asking", "Fail").map((tag) => ({ tag })),
    { arbitrary: tagged("Nap", fc.nat(3)), weight: 1 },
  );
  if (depth === 0) return leaf;
  const inner = plans(depth - 1);
  const several = fc.array(inner, { minLength: 1, maxLength: 3 });
  return fc.oneof(
    leaf,
    tagged("Then", fc.tuple(inner, inner)),
    { arbitrary: tagged("Guard", fc.tuple(plans(depth >> 1), inner)), weight: 5 },
    ...["Try", "Catch", "Last", "Around"].map((tag) => tagged(tag, inner)),
    ...["All", "Race", "Limit"].map((tag) => tagged(tag, several)),
    tagged("Within", fc.tuple(fc.nat(3), inner)),
  );
}

const moves = fc.array(
  fc.record({
    kind: fc.constantFrom("answer", "answer", "answer", "answer", "reject", "tick", "tick", "abort"),
    which: fc.nat(7),
    /** Whether the call gets to run before the next move. */
    pauses: fc.boolean(),
  }),
  { maxLength: 12 },
);

const ENDINGS = ["aborted", "failure", "rejected", "result"];

interface Question {
  readonly signal: AbortSignal;
  resolve(): void;
  reject(error: unknown): void;
}

afterEach(() => void vi.useRealTimers());

test.each(["provide", "handle"])("each clean-up runs once and to its end, with Ask served by %s", async (server) => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  const endings = new Set<string>();
  const property = fc.asyncProperty(plans(4), moves, async (plan, script) => {
    const controller = new AbortController();
    const questions: Question[] = [];
    const closed: number[] = [];
    let opened = 0;
    let ending: string | null = null;
    const Fetch = (): Promise<void> =>
      new Promise((resolve, reject) => questions.push({ signal: eff.currentSignal(), resolve, reject }));
    const providers = { Fetch, Ask: Fetch, Open: () => ++opened, Close: (id: number) => closed.push(id) };
    const served =
      server === "handle" ? eff.handle(eff.go, { Ask: (_: unknown, resume: () => void) => resume() }) : eff.go;
    let closedAtEnd = 0;
    const end = (how: string): void => {
      ending = how;
      closedAtEnd = closed.length;
    };
    const call = eff.provideAsync(served, providers, controller);
    call(plan).then(
      () => end("result"),
      (error: unknown) => end(error instanceof eff.UnhandledEffect ? "failure" : String(error)),
    );

    const remaining = [...script];
    for (let count = 0; ending === null; count++) {
      expect(count, "the call never ends").toBeLessThan(2000);
      const { kind, which, pauses } = remaining.shift() ?? {
        kind: count % 2 ? "tick" : "answer",
        which: 0,
        pauses: true,
      };
      if (kind === "abort") controller.abort("aborted");
      else if (kind === "tick") vi.advanceTimersByTime(1);
      else {
        const [question] = questions.splice(which % (questions.length || 1), 1);
        if (kind === "answer") question?.resolve();
        else question?.reject("rejected");
      }
      if (pauses) await turn();
    }

    expect(ENDINGS).toContain(ending);
    endings.add(ending);
    expect(questions.filter(({ signal }) => !signal.aborted)).toEqual([]);
    // The test runner fails on a rejection that nothing handles.
    for (const question of questions) question.reject("too late");
    await turn();
    const ids = Array.from({ length: opened }, (_, index) => [index + 1, -index - 1]).flat();
    expect(closed.toSorted()).toEqual(ids.toSorted());
    expect(closedAtEnd).toBe(closed.length);
    expect([vi.getTimerCount(), getEventListeners(controller.signal, "abort")]).toEqual([0, []]);
  });
  await fc.assert(property, { seed: 13, numRuns: Number(process.env.RUNS ?? 1000) });
  expect([...endings].sort()).toEqual(ENDINGS);
});
