// The built command, spoken to as an editor speaks to it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import * as Lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { EFFC } from "../support/effc.ts";
import { writeFiles } from "../support/folders.ts";

const SHOP = `effect Price : string -> int\r
(* What it costs, <b>in</b> \`cents\`. *)\r
let cost item = (* 😀é *) let base = perform (Price item) in base + 1\r
let broken = (1 +\r
`;
const MAIN = `#use "lib/shop é.eff" as Shop
let tea () = "😀" ^ string_of_int (Shop.cost "tea")
let all = List.length [tea]
`;

const root = realpathSync(mkdtempSync(join(tmpdir(), "effc-lsp-")));
const uriOf = (path: string): string => pathToFileURL(join(root, path)).href;
const [shop, main] = [uriOf("lib/shop é.eff"), uriOf("main.eff")];
const server = spawn(process.execPath, [EFFC, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
const connection = Lsp.createProtocolConnection(server.stdout, server.stdin);
const diagnostics = new Map<string, Lsp.Diagnostic[]>();
const texts = new Map<string, string>([[main, MAIN]]);
let version = 0;

const ask = <Result>(method: string, params: object): Promise<Result> =>
  connection.sendRequest<Result>(`textDocument/${method}`, params);
const documentOf = (uri: string): TextDocument => TextDocument.create(uri, "eff", 0, texts.get(uri) ?? "");

function rangeOf(uri: string, part: string): Lsp.Range {
  const document = documentOf(uri);
  const start = document.getText().indexOf(part);
  return { start: document.positionAt(start), end: document.positionAt(start + part.length) };
}

function at(uri: string, part: string): Lsp.TextDocumentPositionParams {
  return { textDocument: { uri }, position: rangeOf(uri, part).start };
}

async function open(uri: string, text: string): Promise<void> {
  texts.set(uri, text);
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "eff", version: ++version, text },
  });
}

async function replace(uri: string, part: string, text: string): Promise<void> {
  const contentChanges = [{ range: rangeOf(uri, part), text }];
  texts.set(uri, documentOf(uri).getText().replace(part, text));
  await connection.sendNotification("textDocument/didChange", {
    textDocument: { uri, version: ++version },
    contentChanges,
  });
}

function expectCodes(uri: string, codes: readonly string[]): Promise<void> {
  return vi.waitFor(() => expect(diagnostics.get(uri)?.map(({ code }) => code)).toEqual(codes), 30_000);
}

function edited(uri: string, edit: Lsp.WorkspaceEdit | undefined): string {
  return TextDocument.applyEdits(documentOf(uri), edit?.changes?.[uri] ?? []);
}

beforeAll(async () => {
  writeFiles(root, { "lib/shop é.eff": "let stale = 1", "main.eff": MAIN });
  connection.onNotification(
    Lsp.PublishDiagnosticsNotification.type,
    (params) => void diagnostics.set(params.uri, params.diagnostics),
  );
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, rootUri: pathToFileURL(root).href, capabilities: {} });
  await connection.sendNotification("initialized", {});
  await open(shop, SHOP);
});

afterAll(() => {
  server.kill();
  rmSync(root, { recursive: true });
});

test("diagnostics follow unsaved text, in a dependent file that is not open too", async () => {
  await expectCodes(shop, ["syntax"]);
  await replace(shop, "base + 1", "base > 1");
  await expectCodes(main, ["type-mismatch"]);
  expect(diagnostics.get(main)?.[0]?.range).toEqual(rangeOf(main, '(Shop.cost "tea")'));
  await replace(shop, "base > 1", "base + 1");
  await expectCodes(main, []);
});

test("hover", async () => {
  expect(await ask("hover", at(shop, "base +"))).toMatchObject({ contents: { value: "```eff\nbase : int\n```" } });
  expect(await ask("hover", at(main, "cost"))).toEqual({
    contents: {
      kind: "markdown",
      value: "```eff\nval Shop.cost : string -{Price}-> int\n```\n\nWhat it costs, \\<b\\>in\\</b\\> `cents`.",
    },
    range: rangeOf(main, "cost"),
  });
});

test("definitions in other files and in the library, which can itself be explored", async () => {
  expect(await ask("definition", at(main, "cost"))).toMatchObject({
    uri: shop,
    range: { start: rangeOf(shop, "cost item").start },
  });
  expect(await ask("definition", at(main, "lib/"))).toMatchObject({ uri: shop });
  const { uri, range } = await ask<Lsp.Location>("definition", at(main, "length"));
  await open(uri, readFileSync(fileURLToPath(uri), "utf8"));
  expect(documentOf(uri).getText(range)).toBe("length");
  await expectCodes(uri, []);
  expect(JSON.stringify(await ask("hover", { textDocument: { uri }, position: range.start }))).toContain(
    "'a list -> int",
  );
});

test("references, rename and symbols", async () => {
  const found = await ask<Lsp.Location[]>("references", {
    ...at(shop, "cost item"),
    context: { includeDeclaration: false },
  });
  expect(found).toEqual([{ uri: main, range: rangeOf(main, "cost") }]);
  const edit = await ask<Lsp.WorkspaceEdit>("rename", { ...at(shop, "cost item"), newName: "price" });
  expect([edited(shop, edit), edited(main, edit)]).toEqual([
    SHOP.replace("cost item", "price item"),
    MAIN.replace("cost", "price"),
  ]);
  await expect(ask("prepareRename", at(main, "length"))).rejects.toThrow("not defined in this project");
  const symbols = await ask<Lsp.DocumentSymbol[]>("documentSymbol", { textDocument: { uri: shop } });
  expect(symbols.map(({ name }) => name)).toEqual(["Price", "cost", "broken"]);
  expect(await connection.sendRequest("workspace/symbol", { query: "TA" })).toMatchObject([
    { name: "tea", location: { uri: main } },
  ]);
});

test("completion, inlay hints, quick fixes and formatting, in a document that has no file", async () => {
  const uri = "untitled:Untitled-1";
  await open(
    uri,
    'effect Ask : int\nlet  f () = "é😀", perform Ask, lenght []\nlet g () = handle perform Ask with effect Ask k -> k 1',
  );
  const everything = {
    textDocument: { uri },
    range: { start: { line: 0, character: 0 }, end: { line: 9, character: 0 } },
  };
  expect(await ask("completion", at(uri, "Ask,"))).toContainEqual(expect.objectContaining({ label: "Ask" }));
  expect(await ask("inlayHint", everything)).toMatchObject([
    { label: "! {Ask}", position: rangeOf(uri, "f ()").end },
    { label: "compiled away", position: rangeOf(uri, "handle").end },
  ]);
  const [fix] = await ask<Lsp.CodeAction[]>("codeAction", {
    textDocument: { uri },
    range: rangeOf(uri, "lenght"),
    context: { diagnostics: [] },
  });
  expect(fix?.diagnostics).toMatchObject([{ code: "unknown-name" }]);
  expect(edited(uri, fix?.edit)).toContain(", length []");
  const edits = await ask<Lsp.TextEdit[]>("formatting", {
    textDocument: { uri },
    options: { tabSize: 8, insertSpaces: false },
  });
  expect(TextDocument.applyEdits(documentOf(uri), edits)).toContain('let f () = "é😀"');
  expect(await ask("formatting", { textDocument: { uri: shop }, options: {} })).toBeNull();
});

test("the disk's text counts again once a document is closed, and so do changes to it", async () => {
  await open(main, MAIN);
  await connection.sendNotification("textDocument/didClose", { textDocument: { uri: shop } });
  await expectCodes(main, ["unknown-name"]);
  await expectCodes(shop, []);
  writeFileSync(fileURLToPath(shop), "let cost _ = 1");
  await connection.sendNotification("workspace/didChangeWatchedFiles", { changes: [{ uri: shop, type: 2 }] });
  await expectCodes(main, []);
});

test("no input ends the server", async () => {
  for (const body of ["{", "null", "[]", '{"method":7}', '{"jsonrpc":"2.0","method":"textDocument/didOpen"}']) {
    server.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
  }
  await expect(ask("hover", {})).rejects.toThrow();
  await expect(ask("unheardOf", {})).rejects.toThrow();
  const nowhere = { textDocument: { uri: uriOf("absent.eff") }, position: { line: 99, character: 99 } };
  expect(await ask("hover", nowhere)).toBeNull();
  const uri = uriOf("odd.eff");
  for (const text of ["(".repeat(50_000), "\0\ud800", '#use "odd.eff"\n#use "lib"\n#use "\\000"', 'let a = "', ""]) {
    await open(uri, text);
    for (const method of ["hover", "completion", "definition", "documentSymbol"])
      await ask(method, at(uri, text.slice(-1)));
  }
  await expectCodes(uri, []);
  await connection.sendRequest("shutdown");
  const exited = once(server, "exit");
  await connection.sendNotification("exit");
  expect(await exited).toEqual([0, null]);
});
