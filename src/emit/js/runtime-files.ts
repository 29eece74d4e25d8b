// The runtime as files, for output that must run without this package.
import code from "../../../runtime-js/standalone.ts?bundle";
import types from "../../../runtime-js/types.ts?raw";
import { GENERATED } from "./link.ts";

const VALUES = `
export declare const provide: Provide;
export declare const provideAsync: ProvideAsync;
export declare const handle: Handle;
export declare const iterate: Iterate<false>;
export declare const iterateAsync: Iterate<true>;
export declare function currentSignal(): Signal;
export declare class UnhandledEffect extends Error {
  readonly operation: string;
  readonly argument: unknown;
}
`;

export function jsRuntimeFiles(stem: string): { readonly path: string; readonly text: string }[] {
  return [
    { path: `${stem}.mjs`, text: `${GENERATED}\n${code}` },
    { path: `${stem}.d.mts`, text: `${GENERATED}\n${types}${VALUES}` },
  ];
}
