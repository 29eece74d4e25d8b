// What a REPL remembers. The phrases that have succeeded are the text of a program, which is checked again, through
// the cache, with each new phrase at its end. The interpreter then runs only what has not run yet.
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Compiler } from "../../driver/compiler.ts";
import { prepareInterpreter } from "../../driver/interpret.ts";
import { type CheckedDefinition, type CheckedModule, type Program, runningModules } from "../../driver/program.ts";
import type { SourceItem } from "../../driver/sources.ts";
import type { ModulePaths } from "../../host/disk-host.ts";
import { loadExternals } from "../../host/externals.ts";
import type { Globals, InterpreterHost } from "../../interpret/index.ts";
import { present } from "../../invariant.ts";
import type { ModuleId } from "../../ir/name.ts";
import type { Definition } from "../../ir/term.ts";
import { parse } from "../../pipeline.ts";
import { offsetsOf } from "../../syntax/item.ts";
import { splitPath } from "../../syntax/path.ts";
import { type Phrase, withoutVisibility } from "./phrases.ts";
import type { Versions } from "./versions.ts";

interface Surroundings {
  readonly files: Versions;
  readonly compiler: Compiler;
  readonly host: InterpreterHost;
  readonly paths: ModulePaths;
  report(diagnostics: readonly Diagnostic[]): void;
  /** Runs the program's code, and says what stopped it, if anything did. */
  supervise(run: () => string | null): void;
}

export interface Toplevel {
  /** One after the other, up to a `#quit`. */
  evaluate(phrases: readonly Phrase[]): Promise<"go on" | "quit">;
  /** The names in scope that start like this one, which may be qualified. */
  complete(start: string): string[];
}

/** A module of phrases. Each stands on the line where it was typed, so that diagnostics give that line. */
interface Page {
  readonly id: ModuleId;
  readonly text: string;
}

interface Attempt {
  readonly page: Page;
  /** The offset of the new phrase. */
  readonly start: number;
  readonly program: Program;
  readonly module: CheckedModule;
}

function placeOf({ file, line, column, message }: Diagnostic): string {
  return `${file}:${line}:${column} ${message}`;
}

/** An expression has no more to say, unless it has fixed a weak variable. */
function isLasting({ id, item }: SourceItem, module: CheckedModule): boolean {
  const isPassing = ["expression", "#type", "#help"].includes(item.syntax.kind);
  return !isPassing || module.definitions.some((each) => each.item === id && each.inferred.fixes.length > 0);
}

export function createToplevel({ files, compiler, host, paths, report, supervise }: Surroundings): Toplevel {
  const globals: Globals = new Map();
  const evaluated = new Set<ModuleId>();
  const warned = new Set<string>();
  let current: Page = { id: files.create(), text: "" };

  function check({ id, text }: Page): Pick<Attempt, "program" | "module"> {
    files.write(id, text);
    const program = compiler.check([id], { transcript: true });
    return { program, module: present(program.moduleOf(id), "module of phrases") };
  }

  function attempt(before: Page, { text, line }: Phrase): Attempt {
    const padded = before.text + "\n".repeat(Math.max(0, line - before.text.split("\n").length));
    const page = { id: before.id, text: padded + text };
    return { page, start: padded.length, ...check(page) };
  }

  /** A module cannot declare a name twice, and knows one version of each file, but the next can start afresh. */
  function nextPage(): Page {
    files.write(current.id, current.text);
    return { id: files.create(), text: current.text.trim() === "" ? "" : `#use "${current.id}";;` };
  }

  function place(phrase: Phrase): Attempt {
    const kinds = parse(phrase.text).items.map(({ syntax }) => syntax.kind);
    if (kinds.includes("#use")) {
      files.refresh();
      return attempt(nextPage(), phrase);
    }
    const appended = attempt(current, phrase);
    const declares = kinds.some((kind) => kind === "type" || kind === "effect" || kind === "external type");
    return appended.program.ok || !declares ? appended : attempt(nextPage(), phrase);
  }

  /** Gives the items that ran to their end. */
  async function run({ program, module, start }: Attempt): Promise<SourceItem[]> {
    const items = module.file.items.filter(({ item }) => item.start >= start);
    const byItem = new Map<string, CheckedDefinition[]>(items.map(({ id }) => [id, []]));
    for (const definition of module.definitions) byItem.get(definition.item)?.push(definition);
    const finished: SourceItem[] = [];
    function* definitions(): Generator<Definition> {
      for (const used of runningModules(program)) {
        if (used === module || evaluated.has(used.id)) continue;
        for (const { desugared } of used.definitions) yield desugared.definition;
        evaluated.add(used.id);
      }
      for (const item of items) {
        for (const { desugared } of byItem.get(item.id) ?? []) yield desugared.definition;
        finished.push(item);
      }
    }
    const runnable = prepareInterpreter(program, { definitions: definitions(), globals });
    report(runnable.diagnostics.filter((each) => each.severity === "error" || !warned.has(placeOf(each))));
    if (!runnable.ok) return [];
    const { externals, diagnostics: absent } = await loadExternals(runnable.imports ?? [], paths);
    report(absent);
    if (absent.length > 0) return [];
    for (const each of runnable.diagnostics) warned.add(placeOf(each));
    supervise(() => runnable.run({ ...host, externals }));
    return finished;
  }

  function keep({ page, module }: Attempt, finished: readonly SourceItem[]): void {
    const last = finished.findLast((item) => isLasting(item, module));
    if (!last) return;
    current = { id: page.id, text: `${page.text.slice(0, offsetsOf(last.item).end)} ;;` };
    evaluated.add(page.id);
  }

  return {
    async evaluate(phrases) {
      for (const { text, line } of phrases) {
        const tried = place({ text: withoutVisibility(text), line });
        keep(tried, await run(tried));
        const { ok, modules } = tried.program;
        if (ok && modules.some(({ file }) => file.items.at(-1)?.item.syntax.kind === "#quit")) return "quit";
      }
      return "go on";
    },
    complete(start) {
      const { scope } = check(current).module;
      const path = splitPath(start).modules.join(".");
      const names = (["value", "construct", "operation"] as const).flatMap((namespace) =>
        path ? scope.members(path, namespace).map((name) => `${path}.${name}`) : scope.names(namespace),
      );
      const modules = scope.modules().map((name) => `${name}.`);
      return [...new Set([...names, ...modules])].filter((name) => name.startsWith(start)).sort();
    },
  };
}
