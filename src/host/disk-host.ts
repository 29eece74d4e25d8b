import { readFileSync, realpathSync, statSync } from "node:fs";
import nodePath, { type PlatformPath } from "node:path";
import { errorCode, reasonOf } from "../driver/errors.ts";
import type { Host, Reading } from "../driver/host.ts";
import type { ModuleId } from "../ir/name.ts";
import { MAX_FILE_BYTES } from "../syntax/decode.ts";

export interface ModulePaths {
  idOf(path: string): ModuleId;
  pathOf(id: ModuleId): string;
}

/** Ids are relative to the root. Another Windows drive is reached by climbing above the root's own. */
export function modulePaths(root: string, path: PlatformPath = nodePath): ModulePaths {
  const above = "../".repeat(root.split(path.sep).filter(Boolean).length);
  return {
    idOf(file) {
      const relative = path.relative(root, file);
      return (path.isAbsolute(relative) ? above : "") + relative.split(path.sep).join("/");
    },
    pathOf: (id) =>
      path.resolve(root, id.startsWith(above) && above !== "" && path.sep !== "/" ? id.slice(above.length) : id),
  };
}

/** Follows symbolic links as far as the path exists. */
function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const folder = nodePath.dirname(path);
    return folder === path ? path : nodePath.join(realPath(folder), nodePath.basename(path));
  }
}

function read(path: string): Reading {
  try {
    const status = statSync(path);
    if (status.isCharacterDevice() || status.isBlockDevice()) return { kind: "unreadable", reason: "it is a device" };
    // The decoder refuses a large file by its length alone, so none of it need be read.
    const tooLarge = status.size > MAX_FILE_BYTES;
    return { kind: "source", source: tooLarge ? new Uint8Array(MAX_FILE_BYTES + 1) : readFileSync(path) };
  } catch (error) {
    const code = errorCode(error);
    return code === "ENOENT" || code === "ENOTDIR"
      ? { kind: "missing" }
      : { kind: "unreadable", reason: reasonOf(error) };
  }
}

/** A file has one id however it is reached, and its `#use` paths start from where it really is. */
export function diskHost(root: string): Host & ModulePaths {
  const { idOf, pathOf } = modulePaths(realPath(nodePath.resolve(root)));
  const realId = (path: string): ModuleId => idOf(realPath(nodePath.resolve(root, path)));
  return {
    idOf: realId,
    pathOf,
    resolve: (from, path) => realId(nodePath.resolve(pathOf(from), "..", path.replaceAll("\\", "/"))),
    read: (id) => read(pathOf(id)),
  };
}
