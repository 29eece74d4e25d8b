type Finder = () => AbortSignal | null;

/** Each folder that `effc build` writes has a runtime of its own, and lists here how to find its running call. */
export function otherRuntimes(): Finder[] {
  const shared = globalThis as unknown as Record<symbol, Finder[] | undefined>;
  const key = Symbol.for("unplugin-eff.runtimes");
  shared[key] ??= [];
  return shared[key];
}
