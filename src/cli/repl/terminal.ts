// Phrases from a terminal, with line editing, completion and a history that outlasts the process.
import { readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { phraseReader } from "./phrases.ts";
import type { Toplevel } from "./toplevel.ts";

const HISTORY_LINES = 1000;

/** The history is a convenience, so a file that cannot be read or written is no error. */
function attempting<Result>(action: () => Result): Result | null {
  try {
    return action();
  } catch {
    return null;
  }
}

export async function converse(toplevel: Toplevel): Promise<void> {
  const file = process.env.EFFC_HISTORY ?? join(homedir(), ".effc_history");
  const saved = attempting(() => readFileSync(file, "utf8")) ?? "";
  const terminal = createInterface({
    input: process.stdin,
    output: process.stdout,
    history: saved.split("\n").filter(Boolean).reverse(),
    historySize: HISTORY_LINES,
    completer(line: string): [string[], string] {
      const [word = ""] = /(?:[A-Z][\w']*\.)*[\w']*$/.exec(line) ?? [];
      return [word ? toplevel.complete(word) : [], word];
    },
  });
  const reader = phraseReader();
  let isOpen = true;

  function prompt(): void {
    terminal.setPrompt(reader.isBegun() ? "  " : "# ");
    terminal.prompt();
  }

  terminal.on("history", (lines: readonly string[]) =>
    attempting(() => writeFileSync(file, `${lines.toReversed().join("\n")}\n`, { mode: 0o600 })),
  );
  terminal.on("close", () => {
    isOpen = false;
  });
  terminal.on("SIGINT", () => {
    reader.take();
    terminal.write(null, { ctrl: true, name: "e" });
    terminal.write(null, { ctrl: true, name: "u" });
    process.stdout.write("^C\n");
    prompt();
  });
  prompt();
  for await (const line of terminal) {
    const phrases = reader.add(line);
    // While a program runs, the terminal turns Ctrl-C into a signal, and `Read` gets whole lines.
    if (phrases.length > 0) process.stdin.setRawMode(false);
    if ((await toplevel.evaluate(phrases)) === "quit") break;
    // Lines that were pasted before a Ctrl-D still arrive.
    if (!isOpen) continue;
    process.stdin.setRawMode(true);
    prompt();
  }
  terminal.close();
}
