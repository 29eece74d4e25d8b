// `node --import unplugin-eff/register app.js`, or `bun --preload unplugin-eff/register app.js`.
import nodeModule from "node:module";

interface Hosts {
  readonly Bun?: { plugin(plugin: unknown): void };
  readonly registerHooks?: (hooks: object) => void;
}

const { Bun } = globalThis as Hosts;
const { registerHooks } = nodeModule as Hosts;

if (Bun) {
  Bun.plugin((await import("./bun.ts")).default());
} else {
  process.setSourceMapsEnabled(true);
  const hooks = new URL("node-hooks.js", import.meta.url).href;
  if (registerHooks) registerHooks({ ...(await import(hooks)) });
  else nodeModule.register(hooks);
}
