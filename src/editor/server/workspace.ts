// The files that the server knows of: those that are open, with their unsaved text, and those in its folders.
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Program } from "../../driver/program.ts";
import { isSkippedFolder, isSourceName } from "../../host/entries.ts";
import { openProject } from "../../host/project.ts";
import { isLibrary, libraryModule, moduleName } from "../../ir/module.ts";
import { LIBRARY, type ModuleId } from "../../ir/name.ts";
import { LIBRARY_MODULES } from "../../stdlib/index.ts";
import { decode } from "../../syntax/decode.ts";
import { lex } from "../../syntax/lexer.ts";
import { bytesToText, stringBytes } from "../../syntax/literal.ts";
import { usedFile } from "../use-directive.ts";

/** The build puts the library's sources here, beside the compiler. */
const LIBRARY_FOLDER = join(import.meta.dirname, "library");

/** An editor may be opened on a home folder. */
const MOST_FOLDERS = 20_000;

export interface Workspace {
  idOf(uri: string): ModuleId;
  uriOf(id: ModuleId): string;
  /** Null closes it. */
  setText(uri: string, text: string | null): void;
  openFiles(): ModuleId[];
  /** Says that files may have changed on the disk. */
  forgetDisk(): void;
  everyFile(): ModuleId[];
  /** The files, and those that use them, however indirectly. */
  withDependents(ids: readonly ModuleId[]): ModuleId[];
  /** `texts` stand in for some files, for this check alone. */
  check(ids: readonly ModuleId[], texts?: ReadonlyMap<ModuleId, string>): Program;
  save(): void;
}

/** Null for what is not on a disk, such as an editor's new document. */
export function pathOfUri(uri: string): string | null {
  try {
    return fileURLToPath(uri);
  } catch {
    return null;
  }
}

function sourcesIn(roots: readonly string[]): string[] {
  const folders = [...roots];
  const files: string[] = [];
  for (const folder of folders) {
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        const path = join(folder, entry.name);
        if (!entry.isDirectory() && isSourceName(entry.name) && (entry.isFile() || entry.isSymbolicLink()))
          files.push(path);
        else if (entry.isDirectory() && !isSkippedFolder(entry.name) && folders.length < MOST_FOLDERS)
          folders.push(path);
      }
    } catch {
      // A folder that cannot be read holds nothing to check.
    }
  }
  return files;
}

function usedPaths(text: string): string[] {
  const { tokens } = lex(text);
  return tokens.flatMap(({ kind, text }, at) =>
    kind === "string" && tokens[at - 1]?.text === "use" && tokens[at - 2]?.kind === "#"
      ? bytesToText(stringBytes(text))
      : [],
  );
}

function libraryAt(path: string): ModuleId | null {
  if (dirname(path) !== LIBRARY_FOLDER) return null;
  const name = Object.keys(LIBRARY_MODULES).find((each) => `${each.toLowerCase()}.eff` === basename(path));
  return name ? libraryModule(name) : LIBRARY;
}

export function openWorkspace(folders: () => readonly string[], warn: (text: string) => void): Workspace {
  const root = folders()[0] ?? process.cwd();
  const open = new Map<ModuleId, { readonly uri: string; readonly text: string }>();
  const unnamed = new Map<string, ModuleId>();
  let trial: ReadonlyMap<ModuleId, string> | undefined;
  let users: Map<ModuleId, ModuleId[]> | null = null;
  const project = openProject({
    root,
    // Merely opening a file should not leave a `node_modules` beside it.
    ...(existsSync(join(root, "node_modules")) ? {} : { cacheDir: null }),
    unsaved: (id) => trial?.get(id) ?? open.get(id)?.text,
    warn,
  });

  function idOf(uri: string): ModuleId {
    const path = pathOfUri(uri);
    if (path !== null) return libraryAt(path) ?? project.idOf(path);
    const id = unnamed.get(uri) ?? `<untitled ${unnamed.size + 1}>`;
    unnamed.set(uri, id);
    return id;
  }

  function uriOf(id: ModuleId): string {
    const path = isLibrary(id)
      ? join(LIBRARY_FOLDER, `${moduleName(id)?.toLowerCase() ?? "stdlib"}.eff`)
      : project.pathOf(id);
    return open.get(id)?.uri ?? pathToFileURL(path).href;
  }

  const openFiles = (): ModuleId[] => [...open.keys()].filter((id) => !isLibrary(id));
  const everyFile = (): ModuleId[] =>
    [...new Set([...openFiles(), ...sourcesIn(folders()).map(project.idOf)])].filter((id) => !isLibrary(id));

  /** An open file is always checked, so what is typed into it need not change this. */
  function findUsers(): Map<ModuleId, ModuleId[]> {
    const found = new Map<ModuleId, ModuleId[]>();
    for (const id of everyFile()) {
      const reading = project.host.read(id);
      const text = reading.kind === "source" ? decode(reading.source).text : "";
      for (const path of text.includes("#") ? usedPaths(text) : []) {
        const used = usedFile(project.host, id, path);
        found.set(used, [...(found.get(used) ?? []), id]);
      }
    }
    return found;
  }

  return {
    idOf,
    uriOf,
    openFiles,
    everyFile,
    save: project.save,
    setText(uri, text) {
      // Positions must count as the editor counts them: any carriage return ends a line, and a mark is a character.
      if (text === null) open.delete(idOf(uri));
      else open.set(idOf(uri), { uri, text: text.replace(/\r\n?/g, "\n").replace(/^\ufeff/, " ") });
    },
    forgetDisk() {
      users = null;
    },
    withDependents(ids) {
      users ??= findUsers();
      const found = new Set(ids);
      for (const id of found) for (const user of users.get(id) ?? []) found.add(user);
      return [...found];
    },
    check(ids, texts) {
      trial = texts;
      try {
        const library = ids.filter(isLibrary).flatMap((id) => moduleName(id) ?? []);
        return project.check(ids.filter((id) => !isLibrary(id)).map(project.pathOf), { library });
      } finally {
        trial = undefined;
      }
    },
  };
}
