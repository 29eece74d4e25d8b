// Checks every variant's answer, then times the variants in turn, round after round.
import { nth, present } from "../invariant.ts";
import { type Case, jobId, type Pace } from "./plan.ts";
import type { Result, Role, Sample, Timing } from "./report.ts";
import { estimate, median } from "./statistics.ts";

/** A program that does not compile, stops with an error or gives a wrong answer. */
export class BenchmarkFailure extends Error {}

/** A built variant. Each call runs it in a process of its own. */
export interface Runner {
  answer(input: number): Promise<string>;
  time(input: number, seconds: number, round: number): Promise<Sample>;
}

interface Session {
  /** By job id. A peer that is not installed has no runners. */
  readonly runners: ReadonlyMap<string, Runner>;
  progress(text: string): void;
  note(text: string): void;
}

interface Contender {
  readonly role: Role;
  readonly runner: Runner;
}

interface Contest {
  readonly subject: Case["subject"];
  readonly contenders: readonly Contender[];
}

/** Reports every failure at once. A peer's failure is no fault of ours, and only removes that peer. */
export async function checkAnswers(cases: readonly Case[], session: Session): Promise<readonly Contest[]> {
  const failures: string[] = [];
  const contests: Contest[] = [];
  for (const { subject, answer, variants } of cases) {
    const contenders: Contender[] = [];
    let expected = answer;
    let peerFailed = false;
    for (const { role, kind } of variants) {
      const runner = session.runners.get(jobId(subject, role));
      if (!runner) continue;
      session.progress(`checking ${subject.title} (${role})`);
      const outcome = await attempt(runner, subject.input);
      if ("answer" in outcome) expected ??= outcome.answer;
      const fault = await faultOf(outcome, expected, answer === null ? () => attempt(runner, subject.input) : null);
      if (fault === "varies") session.note(`${subject.title} gives a new answer each time, so none was checked.`);
      if (fault === null || fault === "varies") contenders.push({ role, runner });
      else if (kind !== "peer") failures.push(`${subject.title} (${role}) ${fault.text}`);
      else {
        peerFailed = true;
        session.note(`The peer is left out of ${subject.title}: it ${fault.text}`);
      }
    }
    const kept = contenders.filter(({ role }) => !(peerFailed && (role === "peer" || role === "peerDirect")));
    contests.push({ subject, contenders: kept });
  }
  if (failures.length > 0) throw new BenchmarkFailure(failures.join("\n"));
  return contests;
}

type Outcome = { readonly answer: string } | { readonly failure: string };

async function attempt(runner: Runner, input: number): Promise<Outcome> {
  try {
    return { answer: await runner.answer(input) };
  } catch (error) {
    if (error instanceof BenchmarkFailure) return { failure: error.message };
    throw error;
  }
}

/** `again` tells a user's function that draws random numbers from one that we compiled wrongly. */
async function faultOf(
  outcome: Outcome,
  expected: string | null,
  again: (() => Promise<Outcome>) | null,
): Promise<{ readonly text: string } | "varies" | null> {
  if ("failure" in outcome) return { text: `failed: ${outcome.failure}` };
  if (outcome.answer === expected) return null;
  for (let tries = 0; again !== null && tries < 8; tries++) {
    const next = await again();
    if ("answer" in next && next.answer !== outcome.answer) return "varies";
  }
  return { text: `gave ${outcome.answer.slice(0, 200)} instead of ${expected?.slice(0, 200)}` };
}

/** Rivals run back to back, in a new order each round, so that a slow spell of the machine hits them alike. */
export async function timeContests(
  contests: readonly Contest[],
  pace: Pace,
  progress: Session["progress"],
): Promise<readonly Result[]> {
  const samples = new Map(
    contests.flatMap(({ contenders }) => contenders.map((one): [Contender, Sample[]] => [one, []])),
  );
  let done = 0;
  for (let round = 0; round < pace.rounds; round++) {
    for (const { subject, contenders } of contests) {
      for (let turn = 0; turn < contenders.length; turn++) {
        const contender = nth(contenders, (turn + round) % contenders.length);
        const percent = Math.floor((100 * done++) / (samples.size * pace.rounds));
        progress(`${percent}%, round ${round + 1} of ${pace.rounds}: ${subject.title} (${contender.role})`);
        const sample = await contender.runner.time(subject.input, pace.seconds, round);
        present(samples.get(contender), "samples").push(sample);
      }
    }
  }
  return contests.map(({ subject, contenders }) => ({
    ...subject,
    timings: Object.fromEntries(contenders.map((one) => [one.role, timingOf(present(samples.get(one), "samples"))])),
  }));
}

export function timingOf(rounds: readonly Sample[]): Timing {
  const middle = (values: readonly (number | null)[]): number | null => {
    const known = values.filter((value) => value !== null);
    return known.length === 0 ? null : median(known);
  };
  return {
    nanoseconds: estimate(rounds.map(({ nanoseconds }) => nanoseconds)),
    minorWords: middle(rounds.map(({ minorWords }) => minorWords)),
    r2: middle(rounds.map(({ r2 }) => r2)),
    rounds,
  };
}
