// Remembers results with the questions that they asked of the rest of the program. A result is still right when its
// input is the same and every question gets the same answer.

import type { Staged } from "../staged.ts";
import { tight } from "../tight.ts";
import { digest, fingerprint } from "./fingerprint.ts";

/** What a stage may ask, by kind and then by key. Answers are plain data that never changes. */
type Sources<S> = { readonly [Kind in keyof S]: (key: string) => unknown };

export type Ask<S extends Sources<S>> = <Kind extends keyof S & string>(kind: Kind, key: string) => ReturnType<S[Kind]>;

export interface Entry<T> {
  /** The top-level item that it was made for. */
  readonly item: string;
  readonly input: string;
  /** Three strings for each question: its kind, its key, and the fingerprint of its answer. */
  readonly trace: readonly string[];
  /** Filled in by `stampOf`. */
  stamp: string | null;
  readonly value: T;
}

/** The latest results of one stage for one module, by slot: what is stored as one file. */
export interface Pack<T> {
  readonly entries: Map<string, Entry<T>>;
  changed: boolean;
}

export type Entries = ReadonlyMap<string, Entry<unknown>>;

export interface Store {
  /** Null when there is nothing that can be trusted. */
  load(name: string): Entries | null;
  save(packs: ReadonlyMap<string, Entries>): void;
}

interface Task<S extends Sources<S>, T> {
  readonly slot: string;
  readonly item: string;
  readonly input: string;
  readonly sources: S;
  compute(ask: Ask<S>): T;
}

export interface Recalled<T> {
  readonly entry: Entry<T>;
  /** Nothing was computed. */
  readonly hit: boolean;
}

export interface Cache {
  /** The name must determine `T`, and hold every setting that the stage depends on. */
  pack<T>(name: string): Pack<T>;
  /** The same, never stored: for work that is quicker to do again than to load. */
  memoryPack<T>(name: string): Pack<T>;
  /** Where a step leaves what it would like to start from in the next build. The name must determine `T`. */
  kept<T>(name: string): { last: T | null };
  recall<S extends Sources<S>, T>(pack: Pack<T>, task: Task<S, T>): Recalled<T>;
  /** The same, for a computation that pauses. */
  recallInStages<S extends Sources<S>, T>(pack: Pack<T>, task: Task<S, Staged<T>>): Staged<Recalled<T>>;
  /** Whether the questions of a trace still get the same answers. */
  holds<S extends Sources<S>>(trace: readonly string[], sources: S): boolean;
  /** Hands the packs that changed to the store. */
  save(): void;
}

/** The answers that one computation has had to questions with the same key. */
interface Answer {
  readonly kind: string;
  readonly value: unknown;
  readonly earlier: Answer | undefined;
}

function open<T>(packs: Map<string, Pack<unknown>>, name: string, store: Store | null): Pack<T> {
  const pack = packs.get(name) ?? { entries: new Map(store?.load(name)), changed: false };
  packs.set(name, pack);
  return pack as Pack<T>;
}

export function createCache(store: Store | null = null): Cache {
  const packs = new Map<string, Pack<unknown>>();
  const memoryPacks = new Map<string, Pack<unknown>>();
  const kept = new Map<string, { last: unknown }>();
  const prints = new WeakMap<object, string>();

  function printOf(answer: unknown): string {
    if (typeof answer !== "object" || answer === null) return String(answer);
    let print = prints.get(answer);
    if (print === undefined) {
      print = fingerprint(answer);
      prints.set(answer, print);
    }
    return print;
  }

  /** Stops at the first difference, after which the later questions may make no sense. */
  function holds<S extends Sources<S>>(trace: readonly string[], sources: S): boolean {
    for (let index = 0; index < trace.length; index += 3) {
      if (printOf(sources[trace[index] as keyof S](trace[index + 1] ?? "")) !== trace[index + 2]) return false;
    }
    return true;
  }

  function known<S extends Sources<S>, T>(
    pack: Pack<T>,
    { slot, input, sources }: Task<S, unknown>,
  ): Recalled<T> | null {
    const entry = pack.entries.get(slot);
    return entry?.input === input && holds(entry.trace, sources) ? { entry, hit: true } : null;
  }

  function recorder<S extends Sources<S>>(sources: S, trace: string[]): Ask<S> {
    const answers = new Map<string, Answer>();
    return (kind, key) => {
      let answer = answers.get(key);
      while (answer !== undefined && answer.kind !== kind) answer = answer.earlier;
      if (answer === undefined) {
        answer = { kind, value: sources[kind](key), earlier: answers.get(key) };
        answers.set(key, answer);
        trace.push(kind, key, printOf(answer.value));
      }
      return answer.value as ReturnType<S[typeof kind]>;
    };
  }

  function enter<S extends Sources<S>, T>(
    pack: Pack<T>,
    { slot, item, input }: Task<S, unknown>,
    trace: string[],
    value: T,
  ): Recalled<T> {
    const entry = { item, input, trace: tight(trace), stamp: null, value };
    pack.entries.set(slot, entry);
    pack.changed = true;
    return { entry, hit: false };
  }

  function* recallInStages<S extends Sources<S>, T>(pack: Pack<T>, task: Task<S, Staged<T>>): Staged<Recalled<T>> {
    const trace: string[] = [];
    return known(pack, task) ?? enter(pack, task, trace, yield* task.compute(recorder(task.sources, trace)));
  }

  return {
    pack: (name) => open(packs, name, store),
    memoryPack: (name) => open(memoryPacks, name, null),
    kept<T>(name: string) {
      const place = kept.get(name) ?? { last: null };
      kept.set(name, place);
      return place as { last: T | null };
    },
    holds,
    recall(pack, task) {
      const trace: string[] = [];
      return known(pack, task) ?? enter(pack, task, trace, task.compute(recorder(task.sources, trace)));
    },
    recallInStages,
    save() {
      const changed = [...packs].filter(([, pack]) => pack.changed);
      if (changed.length > 0) store?.save(new Map(changed.map(([name, pack]) => [name, pack.entries])));
      for (const [, pack] of changed) pack.changed = false;
    },
  };
}

/** Stands for the input and the answers, and so for the value. */
export function stampOf(entry: Entry<unknown>): string {
  entry.stamp ??= digest(`${entry.input}\0${entry.trace.join("\0")}`);
  return entry.stamp;
}

/** The keys of a trace's questions of one kind. */
export function keysAsked(trace: readonly string[], kind: string): string[] {
  return trace.filter((_, index) => index % 3 === 1 && trace[index - 1] === kind);
}

/** Drops the results of items that are gone, so that a pack is never larger than its module needs. */
export function prune(pack: Pack<unknown>, items: { has(item: string): boolean }): void {
  for (const [slot, entry] of pack.entries) {
    if (items.has(entry.item)) continue;
    pack.entries.delete(slot);
    pack.changed = true;
  }
}

/** Asks without recording, for work that is not kept. */
export function askDirectly<S extends Sources<S>>(sources: S): Ask<S> {
  return (kind, key) => sources[kind](key) as ReturnType<S[typeof kind]>;
}
