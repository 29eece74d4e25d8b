// The language server: it keeps up with the editor's documents, and publishes their diagnostics.
import * as Lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { version } from "../../../package.json";
import { isLibrary } from "../../ir/module.ts";
import { toDiagnostics } from "./convert.ts";
import { answerRequests, CAPABILITIES } from "./requests.ts";
import { openWorkspace, pathOfUri, type Workspace } from "./workspace.ts";

/** Gives what asks for them. `uri` is a document that waits for its own, even if they are as before. */
function publisher(
  connection: Lsp.Connection,
  documents: Lsp.TextDocuments<TextDocument>,
  workspace: Workspace,
): (uri?: string) => void {
  const published = new Map<string, string>();
  const waiting = new Set<string>();
  let timer: NodeJS.Timeout | null = null;

  function publish(): void {
    const program = workspace.check(workspace.withDependents(workspace.openFiles()));
    const current = new Map<string, Lsp.Diagnostic[]>([...published.keys(), ...waiting].map((uri) => [uri, []]));
    for (const { id } of program.modules) {
      if (!isLibrary(id)) current.set(workspace.uriOf(id), toDiagnostics(workspace, program, id));
    }
    for (const [uri, diagnostics] of current) {
      const text = JSON.stringify(diagnostics);
      if (text === (published.get(uri) ?? "[]") && !waiting.has(uri)) continue;
      if (diagnostics.length === 0) published.delete(uri);
      else published.set(uri, text);
      void connection.sendDiagnostics({ uri, version: documents.get(uri)?.version, diagnostics });
    }
    waiting.clear();
  }

  return (uri) => {
    if (uri !== undefined) waiting.add(uri);
    // Keystrokes that came in during the last check are all read before the next.
    if (timer) clearTimeout(timer);
    timer = setTimeout(publish, 1);
  };
}

function start(connection: Lsp.Connection, params: Lsp.InitializeParams): void {
  const uris = params.workspaceFolders?.map(({ uri }) => uri) ?? [];
  const folders = new Set(uris.length > 0 || !params.rootUri ? uris : [params.rootUri]);
  const workspace = openWorkspace(
    () => [...folders].flatMap((uri) => pathOfUri(uri) ?? []),
    (text) => connection.console.warn(text),
  );
  const documents = new Lsp.TextDocuments(TextDocument);
  const refresh = publisher(connection, documents, workspace);
  const offered = params.capabilities?.workspace;

  function diskChanged(): void {
    workspace.forgetDisk();
    refresh();
    if (offered?.inlayHint?.refreshSupport) connection.languages.inlayHint.refresh().catch(() => {});
  }

  documents.onDidOpen(workspace.forgetDisk);
  documents.onDidChangeContent(({ document }) => {
    workspace.setText(document.uri, document.getText());
    refresh(document.uri);
  });
  documents.onDidClose(({ document }) => {
    workspace.setText(document.uri, null);
    diskChanged();
  });
  documents.onDidSave(diskChanged);
  documents.listen(connection);
  connection.onDidChangeWatchedFiles(diskChanged);
  connection.onShutdown(workspace.save);
  connection.onInitialized(() => {
    if (offered?.didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = [{ globPattern: "**/*.eff" }];
      connection.client.register(Lsp.DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
    }
    if (!offered?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      for (const { uri } of removed) folders.delete(uri);
      for (const { uri } of added) folders.add(uri);
      diskChanged();
    });
  });
  answerRequests(connection, documents, workspace);
}

/** The process ends when the editor says so, or closes the input. */
export function serve(): void {
  const connection = Lsp.createConnection(process.stdin, process.stdout);
  // A fault in a request is its answer. One anywhere else must not take the editor's server away either.
  const logFault = (error: unknown): void => console.error("effc lsp: internal error:", error);
  process.on("uncaughtException", logFault).on("unhandledRejection", logFault);
  connection.onInitialize((params) => {
    start(connection, params);
    return { capabilities: CAPABILITIES, serverInfo: { name: "effc", version } };
  });
  connection.listen();
}
