// Installs the packed package and the real hosts in one folder outside the checkout. EFF_HOSTS names a folder to keep.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { npmInstall, pack } from "../support/packed.ts";

declare module "vitest" {
  interface ProvidedContext {
    readonly hosts: string;
  }
}

/** Astro 5 brings Vite 6. Node 24 has `registerHooks`, which the oldest Node that we support lacks. */
const HOSTS = {
  astro: "5.18.2",
  bun: "1.5.0",
  next: "16.5.2",
  node: "24.21.0",
  react: "19.3.1",
  "react-dom": "19.3.1",
};

export default async function install(project: TestProject): Promise<() => void> {
  const kept = process.env.EFF_HOSTS;
  if (kept) mkdirSync(kept, { recursive: true });
  const folder = realpathSync(kept ?? mkdtempSync(join(tmpdir(), "eff-hosts-")));
  // These two put their programs in place as they are installed.
  const manifest = { private: true, dependencies: HOSTS, allowScripts: { bun: true, node: true } };
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
  rmSync(join(folder, "node_modules/unplugin-eff"), { recursive: true, force: true });
  await npmInstall(folder, await pack(folder));
  project.provide("hosts", folder);
  return () => kept || rmSync(folder, { recursive: true, force: true });
}
