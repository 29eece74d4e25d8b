// Tasks, cancellation and iterators, as JavaScript meets them.
import { getEventListeners } from "node:events";
import { setImmediate as turn } from "node:timers/promises";
import { afterEach, describe, expect, test, vi } from "vitest";
import * as packaged from "../../runtime-js/index.ts";
import { state } from "../../runtime-js/machine.ts";
import { runProgram } from "../support/programs.ts";
import { load } from "./support.ts";

const eff = load(`effect Fetch : int -> int
  effect Close : int -> unit
  effect Yield : int -> unit
  effect Twice : int -> int
  let fetch n = protect (fun () -> perform (Close n)) (fun () -> perform (Fetch n))
  let all ns = Task.all (map (fun n () -> fetch n) ns)
  let race ns = Task.race (map (fun n () -> fetch n) ns)
  let within ms n = Task.timeout ms (fun () -> fetch n)
  let naps ms = Task.map (length ms) (fun n -> Task.sleep n; n) ms
  let spin ms = Task.timeout ms (fun () -> let rec go n = go (perform (Fetch n)) in go 0)
  let through f = handle f () with effect (Twice n) k -> k (2 * perform (Fetch n))
  let doubled ns = through (fun () -> Task.map 10 (fun n -> perform (Twice n)) ns)
  let tried f = match Host.attempt f with Ok n -> to_string (n + 0) | Error e -> Host.message e
  let asked n = tried (fun () -> fetch n)
  let outside n = through (fun () -> tried (fun () -> perform (Twice n)))
  let again n = match Host.attempt (fun () -> fetch n) with Ok n -> n | Error e -> Host.rethrow e
  let broken n = tried (fun () -> protect (fun () -> perform (Close n)) (fun () -> string_length (sub "" 0 n)))
  let rec from n = perform (Yield (perform (Fetch n))); from (n + 1)
  let count n = protect (fun () -> perform (Yield 0); perform (Close n)) (fun () -> from n)
  let rec nest n f = if n = 0 then f () else 1 + fst (Task.both (fun () -> nest (n - 1) f) (fun () -> ()))
  let deep n ms = Task.timeout ms (fun () -> nest n (fun () -> Task.sleep 1; fetch 0))
  let raced f = Task.race [(fun () -> f 1); (fun () -> Task.sleep 0; 0)]
  let twice n = protect (fun () -> perform (Close n)) (fun () -> perform (Twice n))
  let refused f =
    handle (handle (handle f 1 with effect (Failure _) _ -> -1) with effect (Twice n) k -> k (if perform (Fetch n) > 0 then failwith "no" else n))
    with effect (Failure _) _ -> -2
  let served f = through (fun () -> raced f)
  type paused = Done of int list | Paused of (unit -> paused)
  let paused ns =
    handle Done (Task.all (map (fun n () -> if n = 0 then perform (Yield n); perform (Fetch n)) ns))
    with effect (Yield _) k -> Paused k
  let late n = count (perform (Twice n))
  let merged ns = length (Task.map 10 (fun n -> perform (Yield (fetch n))) ns)`);
const { provide, provideAsync, handle, iterate, iterateAsync, currentSignal } = eff;

/** Providers whose promises the test settles. */
function desk() {
  const asked = new Map<number, { signal: AbortSignal; resolve(value: number): void; reject(error: unknown): void }>();
  const closed: number[] = [];
  const providers = {
    Fetch: (n: number) => new Promise((resolve, reject) => asked.set(n, { signal: currentSignal(), resolve, reject })),
    async Close(n: number) {
      expect(currentSignal().aborted).toBe(false);
      closed.push(await turn(n));
    },
  };
  return { asked, closed, providers };
}

const same = (n: number): number => n;
const thrown = { message: "no" };
const refuse = (): never => {
  throw thrown;
};

afterEach(() => void vi.useRealTimers());

describe("tasks", () => {
  test("all ask before any is answered, and the results are in order", async () => {
    const { asked, closed, providers } = desk();
    const call = provideAsync(eff.all, providers)([1, 2, 3]);
    for (const n of [3, 1, 2]) asked.get(n)?.resolve(10 * n);
    expect([await call, closed]).toEqual([
      [10, 20, 30],
      [3, 1, 2],
    ]);
  });

  test("a clause that resumes last waits as the task that asked", async () => {
    const { asked, providers } = desk();
    const call = provideAsync(eff.doubled, providers)([1, 2]);
    for (const n of [2, 1]) asked.get(n)?.resolve(n);
    expect(await call).toEqual([2, 4]);
  });

  test("only the losers' signals fire", async () => {
    const { asked, closed, providers } = desk();
    const call = provideAsync(eff.race, providers)([1, 2]);
    asked.get(2)?.resolve(7);
    expect([await call, closed]).toEqual([7, [2, 1]]);
    expect([1, 2].map((n) => asked.get(n)?.signal.aborted)).toEqual([true, false]);
  });

  test("sleep side by side, on one timeout that does not outlive the call", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
    const done = vi.fn();
    provideAsync(eff.naps, {})([100, 100, 2 ** 32, 30]).then(done);
    expect(vi.getTimerCount()).toBe(1);
    await vi.advanceTimersByTimeAsync(2 ** 32 - 1);
    expect(done).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(1);
    expect(done).toHaveBeenCalledWith([100, 100, 2 ** 32, 30]);
    const quick = provideAsync(eff.within, { Fetch: async () => 1, Close() {} });
    expect([await quick(1000, 1), vi.getTimerCount()]).toEqual([{ tag: "Some", value: 1 }, 0]);
  });

  test("a timeout ends a loop whose promises never let a timer ring", async () => {
    expect(await provideAsync(eff.spin, { Fetch: async () => 0 })(5)).toEqual({ tag: "None" });
  });

  test("block the thread without provideAsync, or say that they cannot", () => {
    expect(eff.naps([2, 1])).toEqual([2, 1]);
    const wait = vi.spyOn(Atomics, "wait").mockImplementation(refuse);
    expect(() => eff.naps([1000])).toThrow("needs provideAsync");
    wait.mockRestore();
  });

  test("run inside a clause of handle", async () => {
    const { asked, closed, providers } = desk();
    const Close = (n: number, resume: () => unknown): unknown => closed.push(n) && resume();
    const call = provideAsync(handle(eff.race, { Close }), providers)([1, 2]);
    asked.get(2)?.resolve(7);
    expect([await call, closed]).toEqual([7, [2, 1]]);
  });

  test("may await once they are resumed under provideAsync", async () => {
    const rest = provideAsync(eff.paused([0, 1]).value, { Fetch: async (n: number) => n + 1 });
    expect(await rest()).toEqual({ tag: "Done", value: [1, 2] });
  });

  test("a hundred thousand run at once", async () => {
    const numbers = Array.from({ length: 100_000 }, (_, n) => n);
    const results = await provideAsync(eff.all, { Fetch: async (n: number) => n, Close() {} })(numbers);
    expect(results.every((result: number, n: number) => result === n) && results.length).toBe(100_000);
  });

  test("nest deeper than the stack, and sleep, wait and are cancelled down there", async () => {
    const Close = vi.fn();
    const deep = provideAsync(eff.deep, { Fetch: async () => 0, Close });
    expect(await deep(20_000, 600_000)).toEqual({ tag: "Some", value: 20_000 });
    const controller = new AbortController();
    const Fetch = (): Promise<number> => turn().then(() => new Promise(() => controller.abort("enough")));
    await expect(provideAsync(eff.deep, { Fetch, Close }, controller)(20_000, 600_000)).rejects.toBe("enough");
    expect(Close).toHaveBeenCalledTimes(2);
  });

  test("save a number of frames that grows linearly", async () => {
    const saves = async (count: number): Promise<number> => {
      const source = `let nap n = protect (fun () -> Task.sleep 0) (fun () -> Task.sleep 0; n);;
        Task.race (map (fun n () -> Task.timeout 600000 (fun () -> nap n)) (range 1 ${count}))`;
      state.saves = 0;
      expect((await runProgram(source)).stdout).toContain("Some 1");
      return state.saves;
    };
    const few = await saves(500);
    expect(few).toBeGreaterThan(500);
    expect((await saves(2000)) / few).toBeLessThan(4.2);
  });
});

describe("a signal", () => {
  test("cancels the call, whose clean-ups may wait, and leaves no listener", async () => {
    const { asked, closed, providers } = desk();
    const controller = new AbortController();
    const call = provide(provideAsync(eff.all, providers, { signal: controller.signal }), {})([1, 2]);
    controller.abort("enough");
    await expect(call).rejects.toBe("enough");
    expect([closed, asked.get(1)?.signal.reason]).toEqual([[1, 2], "enough"]);
    expect(getEventListeners(controller.signal, "abort")).toEqual([]);
  });

  test("that is already aborted starts nothing", async () => {
    const { asked, closed, providers } = desk();
    await expect(provideAsync(eff.fetch, providers, { signal: AbortSignal.abort(1) })(1)).rejects.toBe(1);
    expect([asked.size, closed]).toEqual([0, []]);
  });

  test("may be aborted by a provider", async () => {
    const controller = new AbortController();
    const Fetch = vi.fn(() => controller.abort(2) ?? 0);
    await expect(provideAsync(eff.all, { Fetch, Close() {} }, controller)([1, 2])).rejects.toBe(2);
    expect(Fetch).toHaveBeenCalledTimes(1);
  });

  test("is found by the package's runtime, and only in a provider", async () => {
    const Fetch = (): number => Number(packaged.currentSignal() instanceof AbortSignal);
    expect(await packaged.provideAsync(eff.fetch, { Fetch, Close() {} })(1 as never)).toBe(1);
    expect(currentSignal).toThrow("before the first await");
    expect(() => provideAsync(eff.fetch, {}, { signal: 1 })).toThrow("signal must be an AbortSignal");
  });
});

describe("Host.attempt", () => {
  test("catches what providers and callbacks throw or reject with, after the clean-ups", async () => {
    const Close = vi.fn();
    expect(provide(eff.asked, { Fetch: refuse, Close })(1)).toBe("no");
    expect(await provideAsync(eff.asked, { Fetch: () => Promise.reject(5), Close })(2)).toBe("5");
    expect(Close.mock.calls).toEqual([[1], [2]]);
    expect(eff.tried(refuse)).toBe("no");
    expect(await provideAsync(eff.tried, {})(async () => refuse())).toBe("no");
  });

  test("rethrows the very exception", async () => {
    await expect(provideAsync(eff.again, { Fetch: refuse, Close() {} })(1)).rejects.toBe(thrown);
  });

  test("catches neither cancellation, nor Eff's errors, nor what a clause outside it met", async () => {
    const { closed, providers } = desk();
    const controller = new AbortController();
    const call = provideAsync(eff.asked, providers, controller)(1);
    controller.abort(3);
    await expect(call).rejects.toBe(3);
    await expect(provideAsync(eff.broken, providers)(2)).rejects.toThrow("sub: the range");
    expect(closed).toEqual([1, 2]);
    await expect(provideAsync(eff.outside, { Fetch: refuse })(1)).rejects.toBe(thrown);
    await expect(provideAsync(eff.outside, { Fetch: async () => refuse() })(1)).rejects.toBe(thrown);
  });
});

test("a clause of handle has taken charge of the clean-ups, unless it throws", () => {
  const Close = vi.fn();
  expect(handle(provide(eff.fetch, { Close }), { Fetch: () => "kept" })(1)).toBe("kept");
  expect(() => provide(handle(eff.fetch, { Fetch: refuse }), { Close })(2)).toThrow("no");
  expect(Close.mock.calls).toEqual([[2]]);
});

describe("once a clause of handle has served a clean-up", () => {
  const Close = (_: number, resume: () => unknown): unknown => resume();
  const Fetch = (): Promise<number> => new Promise(() => {});

  test("the cancellation of a task goes on, also from a clause that resumes last", async () => {
    expect(await provideAsync(eff.raced, { Fetch })(handle(eff.fetch, { Close }))).toBe(0);
    expect(await provideAsync(eff.served, { Fetch })(handle(eff.twice, { Close }))).toBe(0);
  });

  test("it cannot catch the cancellation of the call", async () => {
    const controller = new AbortController();
    const caught = vi.fn();
    const careful = (_: number, resume: () => unknown): unknown => {
      try {
        return resume();
      } catch (error) {
        return caught(error);
      }
    };
    const call = provideAsync(handle(eff.fetch, { Close: careful }), { Fetch }, controller)(1);
    controller.abort("enough");
    await expect(call).rejects.toBe("enough");
    expect(caught).not.toHaveBeenCalled();
  });

  test("an abort from a clause still passes the handlers inside that clause's own", async () => {
    const closing = handle(eff.twice, { Close });
    expect(provide(eff.refused, { Fetch: same })(closing)).toBe(-2);
    expect(await provideAsync(eff.refused, { Fetch: async () => 1 })(closing)).toBe(-2);
  });

  test("an iterator that was left early ends", () => {
    const closed = vi.fn(Close);
    const [first] = iterate(handle(provide(eff.count, { Fetch: same }), { Close: closed }), "Yield")(5);
    expect([first, closed.mock.calls.length]).toEqual([5, 1]);
  });
});

describe("iterators", () => {
  test("are lazy, nest with provide in either order, and clean up when they are left", () => {
    const [Fetch, Close] = [vi.fn(same), vi.fn()];
    const providers = { Fetch, Close };
    for (const count of [
      iterate(provide(eff.count, providers), "Yield"),
      provide(iterate(eff.count, "Yield"), providers),
    ]) {
      vi.clearAllMocks();
      const numbers = count(5);
      expect(Fetch).not.toHaveBeenCalled();
      const [first, second] = numbers;
      expect([first, second, Fetch.mock.calls.length, Close.mock.calls]).toEqual([5, 6, 2, [[5]]]);
    }
  });

  test("wait for providers, and for clean-ups when they are left", async () => {
    const { closed, providers } = desk();
    const Fetch = vi.fn(async (n: number) => n);
    const both = { ...providers, Fetch };
    const [outer, inner] = [provideAsync(iterateAsync(eff.count, "Yield"), both), provideAsync(eff.count, both)];
    for (const count of [outer, iterateAsync(inner, "Yield")]) for await (const n of count(5)) if (n === 6) break;
    expect([Fetch.mock.calls.length, closed]).toEqual([4, [5, 5]]);
  });

  test("take what tasks yield as it comes, and end with the result", async () => {
    const { asked, providers } = desk();
    const numbers = iterateAsync(provideAsync(eff.merged, providers), "Yield")([1, 2]);
    const next = [numbers.next(), numbers.next(), numbers.next()];
    for (const n of [2, 1]) asked.get(n)?.resolve(10 * n);
    expect(await Promise.all(next)).toEqual([20, 10, 2].map((value) => ({ value, done: value === 2 })));
  });

  test("can be left while they wait, and cancelled while they do not", async () => {
    const { asked, closed, providers } = desk();
    const controller = new AbortController();
    const count = iterateAsync(provideAsync(eff.count, providers, controller), "Yield");
    const waiting = count(1);
    const first = waiting.next();
    await waiting.return();
    expect([(await first).done, asked.get(1)?.signal.aborted, closed]).toEqual([true, true, [1]]);
    const paused = count(2);
    const second = paused.next();
    asked.get(2)?.resolve(2);
    await second;
    controller.abort("enough");
    await expect(paused.next()).rejects.toBe("enough");
    expect(closed).toEqual([1, 2]);
  });

  test("can be left while they wait inside a clause of handle, though a clean-up yields", async () => {
    const { closed, providers } = desk();
    const late = handle(eff.late, { Twice: (n: number, resume: (n: number) => unknown) => resume(2 * n) });
    const numbers = iterateAsync(provideAsync(late, providers), "Yield")(1);
    const first = numbers.next();
    await numbers.return();
    expect([(await first).done, closed]).toEqual([true, [2]]);
  });

  test("pass on an exception, and say what is wrong with their use", async () => {
    const failing = provide(eff.from, { Fetch: refuse });
    expect(() => [...iterate(failing, "Yield")(1)]).toThrow("no");
    await expect(iterateAsync(failing, "Yield")(1).next()).rejects.toBe(thrown);
    expect(() => iterate(eff.from, {})).toThrow("must be the name of an operation");
    expect(() => iterate(iterate(eff.from, "Yield"), "Fetch")).toThrow("already gives an iterator");
  });
});
