// Finding an external. The interpreter shares this, so that both word a failure alike.

/** `written` is the external's `js`, and `path` is the part of it that follows `root`. */
export function locate(
  name: string,
  written: string,
  root: unknown,
  path: readonly string[],
  isFunction: boolean,
): { value: unknown; holder: unknown } {
  let holder: unknown;
  let value = root;
  for (const key of path) {
    holder = value;
    value = (holder as Readonly<Record<string, unknown>> | null | undefined)?.[key];
  }
  if (value === undefined) throw new TypeError(`the external ${name} is absent: there is no ${written}`);
  if (isFunction && typeof value !== "function")
    throw new TypeError(`the external ${name} must be a function, but ${written} is not`);
  return { value, holder };
}

export function refusePromise(value: unknown, where: string): unknown {
  if (typeof (value as PromiseLike<unknown> | null)?.then !== "function") return value;
  // The error below is the one to report, whatever becomes of the promise.
  Promise.resolve(value).catch(() => {});
  throw new TypeError(`${where} is a promise, which needs provideAsync`);
}
