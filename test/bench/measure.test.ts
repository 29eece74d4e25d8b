import { describe, expect, test } from "vitest";
import { BenchmarkFailure, checkAnswers, type Runner, timeContests } from "../../src/bench/measure.ts";
import { type Case, fileCase, jobsOf, suiteCases } from "../../src/bench/plan.ts";
import { progressLine } from "../../src/bench/progress.ts";
import { estimate, geometricMean, ratio } from "../../src/bench/statistics.ts";

const countdown = suiteCases({ suite: "handlers", target: "ocaml", size: "small", filter: "countdown" });

/** Runners that run nothing: `answerOf` speaks for them, and each takes a nanosecond more every round. */
function pretend(cases: readonly Case[], answerOf: (role: string) => string) {
  const notes: string[] = [];
  const timed: string[] = [];
  const runners = new Map(
    jobsOf(cases).map(({ id, variant: { role } }): [string, Runner] => [
      id,
      {
        answer: async () => answerOf(role),
        async time(_input, _seconds, round) {
          timed.push(role);
          return { nanoseconds: 10 + round, minorWords: null, r2: null };
        },
      },
    ]),
  );
  return { runners, notes, timed, progress() {}, note: (text: string) => void notes.push(text) };
}

describe("checking", () => {
  test("reports every wrong answer and crash together", async () => {
    const session = pretend(countdown, (role) => {
      if (role === "direct") throw new BenchmarkFailure("stack overflow");
      return role === "simplified" ? "1" : "0";
    });
    await expect(checkAnswers(countdown, session)).rejects.toThrow(
      "countdown (simplified) gave 1 instead of 0\ncountdown (direct) failed: stack overflow",
    );
  });

  test("leaves out a peer that is wrong, with its baseline", async () => {
    const session = pretend(countdown, (role) => (role === "peer" ? "7" : "0"));
    const [contest] = await checkAnswers(countdown, session);
    expect(contest?.contenders.map(({ role }) => role)).toEqual(["simplified", "direct"]);
    expect(session.notes).toEqual(["The peer is left out of countdown: it gave 7 instead of 0"]);
  });

  const own = [fileCase("mine.eff", "f", 3)];

  test("requires the builds of a user's function to agree", async () => {
    const session = pretend(own, (role) => (role === "simplified" ? "[1]" : "[2]"));
    await expect(checkAnswers(own, session)).rejects.toThrow("f 3 (simplified) gave [1] instead of [2]");
  });

  test("accepts a user's function whose answer varies, and says so", async () => {
    let calls = 0;
    const session = pretend(own, () => String(calls++));
    expect((await checkAnswers(own, session))[0]?.contenders).toHaveLength(3);
    expect(session.notes).toContain("f 3 gives a new answer each time, so none was checked.");
  });
});

test("rounds interleave the variants in a turning order, and give medians", async () => {
  const session = pretend(countdown, () => "0");
  const [result] = await timeContests(await checkAnswers(countdown, session), { rounds: 3, seconds: 0 }, () => {});
  expect(session.timed.join(" ")).toBe(
    "simplified direct peer peerDirect direct peer peerDirect simplified peer peerDirect simplified direct",
  );
  expect(result?.timings.direct?.nanoseconds.value).toBe(11);
});

test("one disturbed round moves neither an estimate nor its spread", () => {
  expect(estimate([100, 9000, 90, 110, 80])).toEqual({ value: 100, spread: 0.1 });
  expect(ratio({ value: 6, spread: 0.3 }, { value: 2, spread: 0.4 })).toEqual({ value: 3, spread: 0.5 });
  expect(geometricMean([1, 4, 16])).toBeCloseTo(4);
  expect(geometricMean([])).toBeNull();
});

test("--filter takes names, titles and groups, and --large the published inputs", () => {
  const inputs = (filter: string) =>
    suiteCases({ suite: "handlers", target: "js", size: "large", filter }).map(({ subject }) => subject.input);
  expect(inputs("triples, Resume Nontail")).toEqual([300, 10_000]);
  expect(inputs("paper")).toHaveLength(10);
  expect(() => inputs("nothing")).toThrow(/matches nothing in the handlers suite: queens_one, /);
});

test("a terminal's progress is one line that fits, and is cleared", () => {
  const written: string[] = [];
  const progress = progressLine({ write: (text) => written.push(String(text)) > 0, isTTY: true, columns: 6 }, "xterm");
  progress.show("checking");
  progress.clear();
  expect(written).toEqual(["\r\x1b[Kcheck", "\r\x1b[K"]);
});
