// Starts the project's own `effc lsp`, so that the editor and the build never disagree about the language.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const INSTALLED = "node_modules/unplugin-eff/dist/effc.js";

let client: LanguageClient | null = null;
let hasWarned = false;

function installedAbove(folder: string): string | null {
  if (existsSync(join(folder, INSTALLED))) return join(folder, INSTALLED);
  return dirname(folder) === folder ? null : installedAbove(dirname(folder));
}

/** Trust is given to the workspace, so a file from elsewhere does not get to choose the code that runs. */
function findCompiler(): string | null {
  const folders = (workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  const configured = workspace.getConfiguration("eff").get<string>("server.path");
  if (configured) return resolve(folders[0] ?? "", configured);
  const documents = workspace.textDocuments.filter(
    ({ languageId, uri }) => languageId === "eff" && workspace.getWorkspaceFolder(uri),
  );
  const starts = [...documents.map(({ uri }) => dirname(uri.fsPath)), ...folders];
  return starts.map(installedAbove).find((path) => path !== null) ?? null;
}

async function start(): Promise<void> {
  if (client || !workspace.isTrusted) return;
  const compiler = findCompiler();
  if (compiler === null || !existsSync(compiler)) {
    const why =
      compiler === null
        ? "Install unplugin-eff in this project, or set eff.server.path."
        : `There is no file ${compiler}.`;
    if (!hasWarned) void window.showWarningMessage(`Eff's language server cannot start. ${why}`);
    hasWarned = true;
    return;
  }
  // The editor's own Node, since one that was started from a desktop may have none on its path.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: "1" };
  const server = { command: process.execPath, args: [compiler, "lsp", "--stdio"], options: { env } };
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "eff" }));
  client = new LanguageClient("eff", "Eff", server, { documentSelector });
  await client.start();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = null;
  if (running?.needsStop()) await running.stop();
}

async function restart(): Promise<void> {
  await deactivate();
  hasWarned = false;
  await start();
}

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  subscriptions.push(
    commands.registerCommand("eff.restartServer", restart),
    workspace.onDidGrantWorkspaceTrust(start),
    workspace.onDidOpenTextDocument(({ languageId }) => languageId === "eff" && start()),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("eff.server") && restart()),
  );
  await start();
}
