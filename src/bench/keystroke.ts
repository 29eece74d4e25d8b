// Times the language server over its real protocol, from a keystroke to the diagnostics that follow it.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import * as Lsp from "vscode-languageserver/node";
import { UsageError } from "../driver/errors.ts";
import { median } from "./statistics.ts";

/** Most of the states on the way have a syntax error or an unknown name. */
const TYPED = ' + (if amount > 9 then string_length "é" else 0)';

/** A quick typist's. */
const PAUSE_MS = 100;

/** The median time for a keystroke, typing at the end of the middle one of the lines that end in `/ 100`. */
export async function keystroke(effc: string, cwd: string, file: string, text: string): Promise<number> {
  const server = spawn(process.execPath, [effc, "lsp"], { cwd, stdio: ["pipe", "pipe", "inherit"] });
  const connection = Lsp.createProtocolConnection(server.stdout, server.stdin);
  const uri = pathToFileURL(join(cwd, file)).href;
  const diagnosed = (): Promise<readonly Lsp.Diagnostic[]> =>
    new Promise((resolve, reject) => {
      const closing = connection.onClose(() => reject(new UsageError("The measured language server ended.")));
      connection.onNotification(Lsp.PublishDiagnosticsNotification.type, (params) => {
        if (params.uri !== uri) return;
        closing.dispose();
        resolve(params.diagnostics);
      });
    });
  try {
    connection.listen();
    await connection.sendRequest(Lsp.InitializeRequest.type, {
      processId: null,
      rootUri: pathToFileURL(cwd).href,
      capabilities: {},
    });
    let pending = diagnosed();
    await connection.sendNotification(Lsp.DidOpenTextDocumentNotification.type, {
      textDocument: { uri, languageId: "eff", version: 0, text },
    });
    await pending;
    const ends = text
      .split("\n")
      .flatMap((each, line) => (each.endsWith("/ 100") ? [{ line, character: each.length }] : []));
    const { line, character } = ends[ends.length >> 1] ?? { line: 0, character: 0 };
    const times: number[] = [];
    for (const [index, letter] of [...TYPED].entries()) {
      await sleep(PAUSE_MS);
      const position = { line, character: character + index };
      const start = performance.now();
      pending = diagnosed();
      await connection.sendNotification(Lsp.DidChangeTextDocumentNotification.type, {
        textDocument: { uri, version: index + 1 },
        contentChanges: [{ range: { start: position, end: position }, text: letter }],
      });
      await pending;
      times.push(performance.now() - start);
    }
    const [left] = await pending;
    if (left) throw new UsageError(`The measured edit left a diagnostic: ${JSON.stringify(left.message)}`);
    return median(times);
  } finally {
    connection.dispose();
    server.kill();
  }
}
