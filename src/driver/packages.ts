// Node's way of finding a file in a package, over any host.
import { exports, imports, legacy, type Package } from "resolve.exports";
import type { ModuleId } from "../ir/name.ts";
import { decode } from "../syntax/decode.ts";
import type { Host } from "./host.ts";

/** A host held in memory has no topmost folder. */
const HIGHEST_ABOVE_ROOT = 64;

export function isPackagePath(path: string): boolean {
  return !/^([./\\]|[a-z]:[/\\]|$)/i.test(path);
}

/** "./", "./../" and so on, as far up as there are folders. */
function* foldersAbove(host: Host, from: ModuleId): Generator<string> {
  let previous: ModuleId | null = null;
  for (let level = 0; level < from.split("/").length + HIGHEST_ABOVE_ROOT; level++) {
    const folder = `./${"../".repeat(level)}`;
    const id = host.resolve(from, folder);
    if (id === previous) return;
    previous = id;
    yield folder;
  }
}

function manifestAt(host: Host, id: ModuleId): Package | null {
  const reading = host.read(id);
  if (reading.kind !== "source") return null;
  try {
    return { name: "", ...JSON.parse(decode(reading.source).text) };
  } catch {
    return null;
  }
}

/** The library throws for an entry that the package does not list. */
function listed(lookUp: () => ReturnType<typeof imports>): string | null {
  try {
    return (lookUp() ?? [])[0] ?? null;
  } catch {
    return null;
  }
}

export type Found =
  | { readonly kind: "file"; readonly id: ModuleId }
  | { readonly kind: "absent" }
  /** The package is there, but its `exports` leave the path out. */
  | { readonly kind: "unlisted"; readonly name: string };

export function findInPackage(host: Host, from: ModuleId, path: string): Found {
  const [, name = "", rest = ""] = /^((?:@[^/]+\/)?[^/]+)(.*)$/s.exec(path) ?? [];
  const file = (folder: string, inside: string): Found => ({ kind: "file", id: host.resolve(from, folder + inside) });
  function exported(folder: string, manifest: Package): Found {
    const target = listed(() => exports(manifest, `.${rest}`));
    return target === null ? { kind: "unlisted", name } : file(folder, target);
  }

  let isOwnPackage = true;
  for (const folder of foldersAbove(host, from)) {
    const own: Package | null = isOwnPackage ? manifestAt(host, host.resolve(from, `${folder}package.json`)) : null;
    if (own?.name === name && own.exports) return exported(folder, own);
    if (own && path.startsWith("#")) {
      const target = listed(() => imports(own, path));
      if (target === null || target.startsWith("#")) return { kind: "absent" };
      return isPackagePath(target) ? findInPackage(host, from, target) : file(folder, target);
    }
    isOwnPackage &&= own === null;

    const installed = `${folder}node_modules/${name}/`;
    const manifest = manifestAt(host, host.resolve(from, `${installed}package.json`));
    if (manifest?.exports) return exported(installed, manifest);
    const main = manifest && legacy(manifest, { fields: ["main"] });
    const inside = rest === "" ? (typeof main === "string" ? main : "index.js") : `.${rest}`;
    if (manifest || host.read(host.resolve(from, installed + inside)).kind === "source") return file(installed, inside);
  }
  return { kind: "absent" };
}
