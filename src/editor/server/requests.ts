// Each request checks the program again, which the cache makes cheap, so no answer rests on an old file.
import * as Lsp from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Program } from "../../driver/program.ts";
import type { ModuleId } from "../../ir/name.ts";
import * as Query from "../index.ts";
import { bindingAt } from "../navigation.ts";
import {
  SYMBOL_KINDS,
  toCompletion,
  toDiagnostics,
  toLocation,
  toMarkdown,
  toOffset,
  toRange,
  toSymbol,
  toWorkspaceEdit,
} from "./convert.ts";
import type { Workspace } from "./workspace.ts";

export const CAPABILITIES: Lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: Lsp.TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  completionProvider: { triggerCharacters: ["."] },
  inlayHintProvider: true,
  codeActionProvider: { codeActionKinds: [Lsp.CodeActionKind.QuickFix] },
  documentFormattingProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

interface Asked {
  readonly program: Program;
  readonly module: ModuleId;
  readonly offset: number;
}

function overlap(left: Lsp.Range, right: Lsp.Range): boolean {
  const isBefore = (one: Lsp.Position, other: Lsp.Position): boolean =>
    (one.line - other.line || one.character - other.character) < 0;
  return !isBefore(left.end, right.start) && !isBefore(right.end, left.start);
}

/** The letters of the query in order, as editors match symbols. */
function matches(name: string, query: string): boolean {
  let at = 0;
  for (const letter of name.toLowerCase()) if (letter === query[at]) at++;
  return at === query.length;
}

function refuse(message: string): Lsp.ResponseError {
  return new Lsp.ResponseError(Lsp.LSPErrorCodes.RequestFailed, message);
}

export function answerRequests(
  connection: Lsp.Connection,
  documents: Lsp.TextDocuments<TextDocument>,
  workspace: Workspace,
): void {
  function ask({ uri }: Lsp.TextDocumentIdentifier, position: Lsp.Position = { line: 0, character: 0 }): Asked {
    const module = workspace.idOf(uri);
    const program = workspace.check([module]);
    return { program, module, offset: toOffset(program, module, position) };
  }

  /** With every file that can mention the name at the position. */
  function askWidely({
    textDocument,
    position,
  }: Lsp.TextDocumentPositionParams): Asked & { readonly files: ModuleId[] } {
    const asked = ask(textDocument, position);
    const binding = bindingAt(asked.program, asked.module, asked.offset);
    if (!binding || binding.occurrence.visible) return { ...asked, files: [asked.module] };
    workspace.forgetDisk();
    const home = binding.module.id;
    const isEverywhere = asked.program.modules.every(({ id }) => id !== home);
    const files = [asked.module, ...(isEverywhere ? workspace.everyFile() : workspace.withDependents([home]))];
    return { ...asked, files, program: workspace.check(files) };
  }

  connection.onHover(({ textDocument, position }) => {
    const { program, module, offset } = ask(textDocument, position);
    const found = Query.hover(program, module, offset);
    return (
      found && { contents: toMarkdown(found.signature, found.comment), range: toRange(program, { ...found, module }) }
    );
  });

  connection.onDefinition(({ textDocument, position }) => {
    const { program, module, offset } = ask(textDocument, position);
    const range = Query.definition(program, module, offset);
    return range && toLocation(workspace, program, range);
  });

  connection.onReferences((params) => {
    const { program, module, offset } = askWidely(params);
    const ranges = Query.references(program, module, offset, params.context?.includeDeclaration !== false);
    return ranges.map((range) => toLocation(workspace, program, range));
  });

  connection.onDocumentHighlight(({ textDocument, position }) => {
    const { program, module, offset } = ask(textDocument, position);
    const ranges = Query.references(program, module, offset, true).filter((range) => range.module === module);
    return ranges.map((range) => ({ range: toRange(program, range) }));
  });

  connection.onPrepareRename(({ textDocument, position }) => {
    const { program, module, offset } = ask(textDocument, position);
    const target = Query.renamable(program, module, offset);
    return typeof target === "string" ? refuse(target) : toRange(program, target.range);
  });

  connection.onRenameRequest((params) => {
    const { program, module, offset, files } = askWidely(params);
    const edits = Query.rename(program, module, offset, params.newName, (texts) => workspace.check(files, texts));
    return typeof edits === "string" ? refuse(edits) : toWorkspaceEdit(workspace, program, edits);
  });

  connection.onDocumentSymbol(({ textDocument }) => {
    const { program, module } = ask(textDocument);
    return Query.symbols(program, module).map((symbol) => toSymbol(program, symbol));
  });

  connection.onWorkspaceSymbol(({ query }) => {
    const files = workspace.everyFile();
    const program = workspace.check(files);
    return files
      .flatMap((module) => Query.symbols(program, module))
      .flatMap((symbol) => [symbol, ...symbol.children])
      .filter(({ name }) => matches(name, query.toLowerCase()))
      .map(({ name, kind, nameRange }) => ({
        name,
        kind: SYMBOL_KINDS[kind],
        location: toLocation(workspace, program, nameRange),
      }));
  });

  connection.onCompletion(({ textDocument, position }) => {
    const { program, module, offset } = ask(textDocument, position);
    const { start, items } = Query.completions(program, module, offset);
    const range = toRange(program, { module, start, end: offset });
    return items.map((item, rank) => toCompletion(item, rank, range));
  });

  connection.languages.inlayHint.on(({ textDocument, range }) => {
    const { program, module, offset: start } = ask(textDocument, range.start);
    return Query.inlayHints(program, module, start, toOffset(program, module, range.end)).map(
      ({ offset, kind, label, tooltip }) => ({
        position: toRange(program, { module, start: offset, end: offset }).start,
        label,
        tooltip,
        kind: kind === "effects" ? Lsp.InlayHintKind.Type : undefined,
        paddingLeft: true,
      }),
    );
  });

  connection.onCodeAction(({ textDocument, range, context }) => {
    if (context?.only && !context.only.includes(Lsp.CodeActionKind.QuickFix)) return [];
    const { program, module, offset: start } = ask(textDocument, range.start);
    const diagnostics = toDiagnostics(workspace, program, module).filter((each) => overlap(each.range, range));
    return Query.quickFixes(program, { module, start, end: toOffset(program, module, range.end) }).map(
      ({ title, code, edits }) => ({
        title,
        kind: Lsp.CodeActionKind.QuickFix,
        diagnostics: diagnostics.filter((each) => each.code === code),
        edit: toWorkspaceEdit(workspace, program, edits),
      }),
    );
  });

  connection.onDocumentFormatting(({ textDocument }) => {
    const document = documents.get(textDocument.uri);
    if (!document) return null;
    const text = document.getText();
    const result = Query.format(text);
    if (!result.ok) return null;
    const range = { start: document.positionAt(0), end: document.positionAt(text.length) };
    return result.text === text ? [] : [{ range, newText: result.text }];
  });
}
