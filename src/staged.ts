/** Work that pauses between its stages, so that several definitions can go through each together: see `driver/waves.ts`. */
export type Staged<T> = Generator<void, T, void>;

export function complete<T>(work: Staged<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** The same function, without its pauses. */
export function atOnce<Args extends readonly unknown[], T>(start: (...args: Args) => Staged<T>): (...args: Args) => T {
  return (...args) => complete(start(...args));
}
