import { join, resolve } from "node:path";
import { execa } from "execa";
import lock from "../../package-lock.json" with { type: "json" };

/** Packs the package, and gives the tarball's path. */
export async function pack(folder: string): Promise<string> {
  const args = ["pack", "--json", "--pack-destination", folder];
  const { stdout } = await execa("npm", args, { cwd: resolve(import.meta.dirname, "../..") });
  return join(folder, JSON.parse(stdout)[0].filename);
}

/** `NAME@VERSION`, as this repository has it. */
export function locked(name: "@types/node" | "esbuild" | "typescript" | "vite"): string {
  return `${name}@${lock.packages[`node_modules/${name}`].version}`;
}

export async function npmInstall(folder: string, ...packages: readonly string[]): Promise<void> {
  await execa("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...packages], { cwd: folder });
}
