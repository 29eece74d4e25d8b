import type { Plugin } from "rolldown";

export function withBundle<T>(entry: string, plugins: readonly Plugin[], use: (url: string) => Promise<T>): Promise<T>;
