import { describe, expect, test } from "vitest";
import * as packaged from "../../runtime-js/index.ts";
import { load } from "./support.ts";

const eff = load(`effect Price : string -> int
  effect Tax : int
  effect Flip : bool
  effect Tick : unit
  effect Fail : string -> empty
  let total items = fold_left (fun sum item -> sum + perform (Price item)) 0 items
  let bill items = total items + perform Tax
  let toss () = if perform Flip then "heads" else "tails"
  let shop () = let a = if perform Flip then "tea" else "jam" in let n = perform (Price a) in if perform Flip then n else -n
  let rec ticks n = if n = 0 then 0 else (perform Tick; ticks (n - 1))
  let rec mixed n = if n = 0 then 0 else (perform Tick; perform Tick; mixed (n - perform Tax))
  let rec deep n = if n = 0 then perform Tax else 1 + deep (n - 1)
  let risky () = if perform Flip then 1 else absurd (perform (Fail "no"))
  let twice f = f () + f ()
  let tax () = perform Tax
  let rescued f = handle f () with effect (Fail _) _ -> [-1]
  let report (save : int -> unit) (cost : int -> int) items = iter (fun item -> save (cost (perform (Price item)))) items
  let apply f x = [f x]
  let greet name = print_endline ("hello " ^ name)`);
const { provide, provideAsync, handle } = eff;

type Resume<Result> = (answer?: unknown) => Result;
const Price = (item: string): number => item.length + Number(item === "jam");
const later = async (item: string): Promise<number> => {
  await new Promise((resolve) => setTimeout(resolve, item.length % 3));
  return Price(item);
};
const both = {
  return: (value: unknown) => [value],
  Flip: (_: unknown, resume: Resume<unknown[]>) => [...resume(true), ...resume(false)],
};

describe("provide", () => {
  test("answers operations, built-in ones too", () => {
    const lines: string[] = [];
    expect(provide(eff.total, { Price })(["tea", "jam"])).toBe(7);
    provide(eff.greet, { Print: (text: string) => lines.push(text) })("you");
    expect(lines).toEqual(["hello you\n"]);
  });

  test("takes a class's methods", () => {
    class Shop {
      rate = 9;
      Tax(): number {
        return this.rate;
      }
    }
    expect(provide(eff.tax, new Shop())()).toBe(9);
  });

  test("reaches the operations of a callback", () => {
    expect(provide(eff.twice, { Tax: () => 4 })(eff.tax)).toBe(8);
  });

  test("says what is wrong with its use", () => {
    expect(() => provide(eff.tax, { Tax: () => "1" })()).toThrow('expected an int in the answer to Tax, but got "1"');
    expect(() => provide(eff.total, { Price: later })(["a"])).toThrow("is a promise, which needs provideAsync");
    expect(() => provide(eff.tax, { Tax: 1 })).toThrow("provide: Tax must be a function");
    expect(() => provide(() => eff.tax(), {})).toThrow("must be a function from Eff");
    expect(() => provide(eff.bill, { Price })([])).toThrow(eff.UnhandledEffect);
  });

  test("from the package serves the output of effc build", () => {
    expect(packaged.provide(eff.total, { Price })(["tea"] as never)).toBe(3);
    expect(() => eff.tax()).toThrow(packaged.UnhandledEffect);
  });
});

describe("provideAsync", () => {
  test("keeps concurrent calls apart", async () => {
    const baskets = Array.from({ length: 20 }, (_, size) => Array.from({ length: size }, (_, n) => "x".repeat(n)));
    const total = provideAsync(eff.total, { Price: later });
    expect(await Promise.all(baskets.map((each) => total(each)))).toEqual(
      baskets.map((each) => provide(eff.total, { Price })(each)),
    );
  });

  test("suspends from any depth", async () => {
    expect(await provideAsync(eff.deep, { Tax: async () => 1 })(200_000)).toBe(200_001);
  });

  test("awaits callbacks, unless their result may be anything", async () => {
    const saved: number[] = [];
    const save = async (cents: number): Promise<unknown> => saved.push(await later("x".repeat(cents)));
    await provideAsync(eff.report, { Price: later })(save, async (cents: number) => 2 * cents, ["tea", "cake"]);
    expect(saved).toEqual([6, 8]);
    const refused = provideAsync(eff.report, { Price })(() => Promise.reject("no"), Number, ["tea"]);
    await expect(refused).rejects.toBe("no");
    expect(await provideAsync(eff.apply, {})(later, "tea")).toEqual([expect.any(Promise)]);
  });

  test("rejects, and does not throw, for a wrong argument", async () => {
    await expect(provideAsync(eff.total, { Price: later })(1)).rejects.toThrow(TypeError);
  });
});

describe("handle", () => {
  test("resumes any number of times", () => {
    expect(handle(eff.toss, both)()).toEqual(["heads", "tails"]);
    expect(handle(eff.toss, { Flip: () => "edge" })()).toBe("edge");
    expect(handle(eff.risky, { ...both, Fail: (why: string) => [why] })()).toEqual([1, "no"]);
  });

  test("resumes after the clause has returned", async () => {
    const paused = handle(provide(eff.shop, { Price }), { Flip: (_: unknown, resume: Resume<unknown>) => resume })();
    await Promise.resolve();
    expect([paused(true)(true), paused(false)(false)]).toEqual([3, -4]);
  });

  test("takes async clauses, under providers of either kind", async () => {
    const Flip = async (_: unknown, resume: Resume<number>): Promise<number> => resume(await Promise.resolve(false));
    expect(await provide(handle(eff.shop, { Flip }), { Price })()).toBe(-4);
    expect(await provideAsync(handle(eff.shop, { Flip }), { Price: later })()).toBe(-4);
  });

  test("fails clearly when too many clauses wait for their results", () => {
    const Tick = (_: unknown, resume: Resume<number>): number => 1 + resume();
    expect(handle(eff.ticks, { Tick })(500)).toBe(500);
    expect(() => handle(eff.ticks, { Tick })(501)).toThrow("more than 500 clauses of handle are waiting");
  });
});

describe("they compose", () => {
  const Tax = (): number => 10;
  const ALL = [3, -3, 4, -4];

  test("providers in either order", async () => {
    expect(provide(provide(eff.bill, { Price }), { Tax })(["tea"])).toBe(13);
    expect(await provide(provideAsync(eff.bill, { Price: later }), { Tax })(["tea"])).toBe(13);
    expect(await provideAsync(provide(eff.bill, { Tax }), { Price: later })(["tea"])).toBe(13);
    expect(await provideAsync(provideAsync(eff.bill, { Tax: async () => 10 }), { Price: later })(["tea"])).toBe(13);
    expect(provide(provide(eff.tax, { Tax }), { Tax: () => 0 })()).toBe(10);
  });

  test("handle with provide, running each clause once", () => {
    let clauses = 0;
    const counted = { ...both, Flip: (_: unknown, resume: Resume<unknown[]>) => ++clauses && both.Flip(_, resume) };
    expect(handle(provide(eff.shop, { Price }), counted)()).toEqual(ALL);
    expect(provide(handle(eff.shop, counted), { Price })()).toEqual(ALL);
    expect(clauses).toBe(6);
  });

  test("handle with provideAsync, asking each question once", async () => {
    const asked: string[] = [];
    const Price = (item: string): Promise<number> => later(asked[asked.push(item) - 1] ?? "");
    expect(await provideAsync(handle(eff.shop, both), { Price })()).toEqual(ALL);
    expect(await handle(provideAsync(eff.shop, { Price }), both)()).toEqual(ALL);
    expect(asked).toEqual(["tea", "jam", "tea", "jam"]);
  });

  test("a clause that resumes last runs once, whatever interrupts it", async () => {
    let clauses = 0;
    const Flip = (_: unknown, resume: Resume<number>): number => resume(++clauses === 1);
    expect(await provideAsync(handle(eff.shop, { Flip }), { Price: later })()).toBe(-3);
    expect(clauses).toBe(2);
  });

  test("handle with handle", () => {
    const outer = { Price: (_: string, resume: Resume<number[]>) => [...resume(1), ...resume(2)] };
    expect(handle(handle(eff.shop, both), outer)()).toEqual([1, -1, 1, -1, 1, -1, 2, -2, 2, -2, 1, -1, 2, -2, 2, -2]);
  });

  test("handle inside a handler in Eff", () => {
    expect(eff.rescued(handle(eff.risky, both))).toEqual([-1]);
  });
});

test("a million operations take constant stack", async () => {
  let count = 0;
  provide(eff.ticks, { Tick: () => count++ })(1_000_000);
  await provideAsync(eff.ticks, { Tick: async () => count++ })(1_000_000);
  handle(eff.ticks, { Tick: (_: unknown, resume: Resume<number>) => resume(count++) })(1_000_000);
  expect(count).toBe(3_000_000);
});

test("clauses and promises take turns without end", async () => {
  const Tick = (_: unknown, resume: Resume<number>): number => resume();
  const waiting = async (_: unknown, resume: Resume<number>): Promise<number> => resume(await undefined);
  const Tax = async (): Promise<number> => 1;
  expect(await provideAsync(handle(eff.mixed, { Tick }), { Tax })(30_000)).toBe(0);
  expect(await provideAsync(handle(eff.mixed, { Tick: waiting }), { Tax })(30_000)).toBe(0);
  expect(handle(handle(eff.mixed, { Tick }), { Tax: (_: unknown, resume: Resume<number>) => resume(1) })(30_000)).toBe(
    0,
  );
});

test("an exception or a rejection reaches the caller unchanged", async () => {
  const thrown = { reason: "not even an Error" };
  const fail = (): never => {
    throw thrown;
  };
  const calls = [
    async () => provide(eff.deep, { Tax: fail })(100_000),
    async () => provide(eff.risky, { Flip: () => false, Fail: fail })(),
    async () => provide(handle(eff.shop, both), { Price: fail })(),
    async () => eff.twice(fail),
    () => provideAsync(eff.tax, { Tax: () => Promise.reject(thrown) })(),
    () => provideAsync(handle(eff.shop, both), { Price: async () => fail() })(),
  ];
  for (const call of calls) await expect(call()).rejects.toBe(thrown);
  expect(handle(eff.toss, both)()).toEqual(["heads", "tails"]);
});

test("a clause of handle may end in a second resume while its first still waits", async () => {
  const Flip = (_: unknown, resume: Resume<number>): number => {
    resume(true);
    return resume(false);
  };
  expect(await provideAsync(handle(eff.shop, { Flip }), { Price: later })()).toBe(-4);
});
