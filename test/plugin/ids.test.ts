import { posix, win32 } from "node:path";
import { expect, test } from "vitest";
import { importSpecifier, sourcePath } from "../../plugin/ids.ts";

test.each([
  ["/app/a.eff", "/app/a.eff"],
  ["/app/a.eff?import&t=17", "/app/a.eff"],
  ["/app/why?raw/#1/a.eff", "/app/why?raw/#1/a.eff"],
  ["/app/a.eff?rawish", "/app/a.eff"],
  ["/app/a.eff?raw", null],
  ["/app/a.eff?import&url", null],
  ["/app/a.eff?worker", null],
  ["/app/a.d.eff.ts", null],
  ["/app/a.eff/index.js", null],
  ["\0virtual:a.eff", null],
])("the id %j is the file %j", (id, path) => {
  expect(sourcePath(id, posix)).toBe(path);
});

test.each([
  ["C:\\app\\a.eff", "C:\\app\\a.eff"],
  ["C:/app/a.eff?t=1", "C:\\app\\a.eff"],
  ["\\\\host\\share\\a.eff", "\\\\host\\share\\a.eff"],
  ["C:\\app\\a.eff?raw", null],
])("on Windows, the id %j is the file %j", (id, path) => {
  expect(sourcePath(id, win32)).toBe(path);
});

test.each([
  ["C:\\app\\lib\\b.eff", "./lib/b.eff"],
  ["c:\\app\\..b.eff", "./..b.eff"],
  ["C:\\common\\b.eff", "../common/b.eff"],
  ["D:\\common\\b.eff", "D:/common/b.eff"],
])("on Windows, C:\\app\\a.eff imports %j as %j", (file, specifier) => {
  expect(importSpecifier("C:\\app\\a.eff", file, win32)).toBe(specifier);
});
