// Both entries in one module, for the folder that `effc build` writes.
import { handle, provide, provideAsync } from "./index.ts";
import { state } from "./machine.ts";

export * from "./index.ts";
export * from "./internal.ts";

// So that the package's own runtime can hand this one's functions back to it.
Object.assign(state, { home: { provide, provideAsync, handle } });
