// Both entries in one module, for the folder that `effc build` writes.
import { signalHere } from "./fibers.ts";
import { handle, iterate, iterateAsync, provide, provideAsync } from "./index.ts";
import { state } from "./machine.ts";
import { otherRuntimes } from "./others.ts";

export * from "./index.ts";
export * from "./internal.ts";

// So that the package's own runtime can hand this one's functions back to it.
Object.assign(state, { home: { provide, provideAsync, handle, iterate, iterateAsync } });
otherRuntimes().push(signalHere);
