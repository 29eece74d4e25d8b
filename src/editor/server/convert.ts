// Between the queries' offsets and the protocol's lines and characters. Both count UTF-16 units.
import * as Lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Program } from "../../driver/program.ts";
import type { SourceFile } from "../../driver/sources.ts";
import type { ModuleId } from "../../ir/name.ts";
import type { Completion } from "../completion.ts";
import { diagnosticsOf } from "../diagnostics.ts";
import { type Edit, memoize, type Range } from "../places.ts";
import type { DocumentSymbol, NameKind } from "../symbols.ts";
import type { Workspace } from "./workspace.ts";

const documents = memoize<SourceFile, TextDocument>();

function documentOf(program: Program, module: ModuleId): TextDocument {
  const file = program.moduleOf(module)?.file;
  const create = (): TextDocument => TextDocument.create(module, "eff", 0, file?.parsed.text ?? "");
  return file ? documents(file, create) : create();
}

export function toOffset(program: Program, module: ModuleId, position: Lsp.Position): number {
  return documentOf(program, module).offsetAt(position);
}

export function toRange(program: Program, { module, start, end }: Range): Lsp.Range {
  const document = documentOf(program, module);
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export function toLocation(workspace: Workspace, program: Program, range: Range): Lsp.Location {
  return { uri: workspace.uriOf(range.module), range: toRange(program, range) };
}

export function toWorkspaceEdit(workspace: Workspace, program: Program, edits: readonly Edit[]): Lsp.WorkspaceEdit {
  const changes: Record<string, Lsp.TextEdit[]> = {};
  for (const edit of edits) {
    const { uri, range } = toLocation(workspace, program, edit);
    changes[uri] ??= [];
    changes[uri].push({ range, newText: edit.text });
  }
  return { changes };
}

export function toDiagnostics(workspace: Workspace, program: Program, module: ModuleId): Lsp.Diagnostic[] {
  return diagnosticsOf(program, module).map(({ start, end, severity, code, message, hint, labels }) => ({
    range: toRange(program, { module, start, end }),
    severity: severity === "error" ? Lsp.DiagnosticSeverity.Error : Lsp.DiagnosticSeverity.Warning,
    code,
    source: "effc",
    message: hint ? `${message}\n${hint}` : message,
    relatedInformation: labels.map((label) => ({
      location: toLocation(workspace, program, label),
      message: label.message,
    })),
  }));
}

/** The fence is longer than any run of backticks in the code, so the code stays code. */
export function toMarkdown(code: string | null, comment: string | null): Lsp.MarkupContent {
  const longest = (code?.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  // A comment's `code` is shown as code. Links, images and markup in it stay text.
  const prose = comment?.replace(/(?<!`)`[^`\n]+`(?!`)|[\\`*_[\]<>#&]/g, (found) =>
    found.length > 1 ? found : `\\${found}`,
  );
  const parts = [...(code === null ? [] : [`${fence}eff\n${code}\n${fence}`]), ...(prose ? [prose] : [])];
  return { kind: Lsp.MarkupKind.Markdown, value: parts.join("\n\n") };
}

export const SYMBOL_KINDS: Readonly<Record<NameKind, Lsp.SymbolKind>> = {
  function: Lsp.SymbolKind.Function,
  value: Lsp.SymbolKind.Constant,
  type: Lsp.SymbolKind.Struct,
  construct: Lsp.SymbolKind.EnumMember,
  field: Lsp.SymbolKind.Field,
  operation: Lsp.SymbolKind.Event,
  module: Lsp.SymbolKind.Module,
};

export function toSymbol(program: Program, symbol: DocumentSymbol): Lsp.DocumentSymbol {
  return {
    name: symbol.name,
    detail: symbol.detail ?? undefined,
    kind: SYMBOL_KINDS[symbol.kind],
    range: toRange(program, symbol.range),
    selectionRange: toRange(program, symbol.nameRange),
    children: symbol.children.map((child) => toSymbol(program, child)),
  };
}

const COMPLETION_KINDS: Readonly<Record<Completion["kind"], Lsp.CompletionItemKind>> = {
  function: Lsp.CompletionItemKind.Function,
  value: Lsp.CompletionItemKind.Constant,
  local: Lsp.CompletionItemKind.Variable,
  type: Lsp.CompletionItemKind.Struct,
  construct: Lsp.CompletionItemKind.EnumMember,
  field: Lsp.CompletionItemKind.Field,
  operation: Lsp.CompletionItemKind.Event,
  module: Lsp.CompletionItemKind.Module,
  keyword: Lsp.CompletionItemKind.Keyword,
};

export function toCompletion(
  { label, kind, detail, comment }: Completion,
  rank: number,
  range: Lsp.Range,
): Lsp.CompletionItem {
  return {
    label,
    kind: COMPLETION_KINDS[kind],
    detail: detail ?? undefined,
    documentation: comment === null ? undefined : toMarkdown(null, comment),
    sortText: `${rank}`.padStart(6, "0"),
    textEdit: { range, newText: label },
  };
}
