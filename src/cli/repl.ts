import { isatty } from "node:tty";
import { runInNewContext } from "node:vm";
import { version } from "../../package.json";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { createCompiler } from "../driver/compiler.ts";
import type { InterpreterHost } from "../interpret/index.ts";
import { projectOf } from "./flags.ts";
import { phraseReader } from "./repl/phrases.ts";
import { createToplevel, type Toplevel } from "./repl/toplevel.ts";
import { versionedHost, withoutVersions } from "./repl/versions.ts";
import { report } from "./report.ts";
import { terminalHost } from "./terminal-host.ts";

interface ReplFlags {
  readonly stdlib?: boolean;
}

function supervise(run: () => string | null): void {
  try {
    // Nothing else can stop code that never returns to the event loop.
    const error: string | null = runInNewContext("run()", { run }, { breakOnSigint: true });
    if (error !== null) console.error(`error: ${withoutVersions(error)}`);
  } catch (error) {
    // It belongs to the new context, and so is no instance of our Error.
    if (Object(error).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    console.error("Interrupted.");
  }
}

function unversioned(diagnostic: Diagnostic): Diagnostic {
  const { file, message, hint, labels } = diagnostic;
  return {
    ...diagnostic,
    file: withoutVersions(file),
    message: withoutVersions(message),
    hint: hint && withoutVersions(hint),
    labels: labels.map((label) => ({ ...label, file: withoutVersions(label.file) })),
  };
}

/** Line by line through the program's own host, so that `Read` takes the line after its phrase. */
async function readPipe(toplevel: Toplevel, host: InterpreterHost): Promise<void> {
  const reader = phraseReader();
  for (let isOver = false; !isOver; ) {
    const line = host.readLine();
    const phrases = line ? reader.add(new TextDecoder().decode(line)) : reader.take();
    isOver = (await toplevel.evaluate(phrases)) === "quit" || !line;
  }
}

export async function replCommand({ stdlib }: ReplFlags): Promise<number> {
  // The project lends the disk, and a cache that already holds the library.
  const project = projectOf({ stdlib, cache: false });
  const { cache, settings } = project.check([]);
  const files = versionedHost(project.host);
  const host = terminalHost();
  const toplevel = createToplevel({
    files,
    compiler: createCompiler({ host: files, settings, cache }),
    host,
    paths: project,
    report: (diagnostics) => report(diagnostics.map(unversioned)),
    supervise,
  });
  // Ctrl-C at any other moment must not lose the definitions.
  process.on("SIGINT", () => {});
  if (isatty(0)) {
    console.log(`Eff ${version}. End each phrase with ;; and leave with Ctrl-D. #help;; lists the directives.`);
    await (await import("./repl/terminal.ts")).converse(toplevel);
  } else await readPipe(toplevel, host);
  return 0;
}
