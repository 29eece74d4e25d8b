// The compiler's code is larger than a processor's caches. Taking one definition through every stage fetches all of it
// again for the next, so definitions that do not need each other go through each stage together, as a wave.
import type { Name } from "../ir/name.ts";
import type { Definition } from "../ir/term.ts";
import { visitDefinition } from "../ir/traverse.ts";
import type { Staged } from "../staged.ts";
import { threshold } from "../threshold.ts";

export interface Job {
  readonly names: readonly Name[];
  /** The keys of the top-level values that it mentions. */
  mentions(): readonly string[];
  /** Null when it is not to be worked on here, and so neither is any that mentions it. */
  readonly work: Staged<unknown> | null;
}

interface Waiting {
  readonly work: Staged<unknown> | null;
  readonly users: Waiting[];
  /** How many mentions it makes of jobs that are not finished. */
  needs: number;
}

const WIDTH = threshold(24, 2);

export function mentionsIn(definition: Definition): string[] {
  const keys: string[] = [];
  visitDefinition(definition, { value: (value) => value.kind === "global" && keys.push(value.name.key) });
  return keys;
}

function graphOf(jobs: readonly Job[]): Waiting[] {
  const byKey = new Map<string, Waiting>();
  return jobs.map(({ names, mentions, work }) => {
    const job: Waiting = { work, users: [], needs: 0 };
    if (work) for (const key of mentions()) if (byKey.get(key)?.users.push(job)) job.needs++;
    for (const { key } of names) byKey.set(key, job);
    return job;
  });
}

function run(jobs: readonly Waiting[]): void {
  const awaited: Waiting[] = [];
  /** Nothing needs these, so they can wait until there are enough to fill a wave. */
  const leaves: Waiting[] = [];
  const admit = (job: Waiting): void => {
    if (job.work && job.needs === 0) (job.users.length > 0 ? awaited : leaves).push(job);
  };
  jobs.forEach(admit);
  while (awaited.length + leaves.length > 0) {
    const wave = (awaited.length === 0 || leaves.length >= WIDTH ? leaves : awaited).splice(-WIDTH);
    for (let active = wave; active.length > 0; ) active = active.filter(({ work }) => !work?.next().done);
    for (const { users } of wave) {
      for (const user of users) {
        user.needs--;
        admit(user);
      }
    }
  }
}

/**
 * Works ahead, each job after the earlier ones that it mentions. That only saves time: the caller then goes through
 * the definitions in order, and does whatever has been left.
 */
export function workAhead(jobs: readonly Job[]): void {
  try {
    if (jobs.filter(({ work }) => work).length > 1) run(graphOf(jobs));
  } catch {
    // The caller will meet the same fault, and knows whom to blame.
  }
}
