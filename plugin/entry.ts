/** An entry's function. `require` gives the function itself, and `require(...).default` gives it too. */
export type Entry<Call> = Call & { readonly default: Call };

/** For an entry that also exports its function as "module.exports", which is what `require` then gives. */
export function entry<Call extends object>(call: Call): Entry<Call> {
  return Object.assign(call, { default: call });
}
