import { describe, expect, test } from "vitest";
import { decode, MAX_FILE_BYTES } from "../../src/syntax/decode.ts";
import { frontEnd } from "./front-end.ts";

const TEXT = 'let s = "né 🐫\nsecond line"\n\tlet t = s\n';
const CRLF = TEXT.replaceAll("\n", "\r\n");
const little = (text: string): Buffer => Buffer.from(text, "utf16le");

describe("files as people save them give the same text", () => {
  test.each<[string, Uint8Array | string]>([
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
    ["CRLF", Buffer.from(CRLF)],
    ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
    ["UTF-16LE with a mark", little(`\ufeff${CRLF}`)],
    ["UTF-16BE with a mark", little(`\ufeff${TEXT}`).swap16()],
    ["UTF-16LE", little(TEXT)],
    ["UTF-16BE", little(TEXT).swap16()],
    ["a string from a bundler", `\ufeff${CRLF}`],
  ])("%s", (_, input) => {
    expect(decode(input)).toEqual({ text: TEXT, problem: null });
  });

  test("an empty file, a file of comments, and a last line without a break", () => {
    expect(frontEnd(new Uint8Array())).toMatchObject({ items: [], problems: [] });
    expect(frontEnd("(* a (* b *) \" ' *) ;; ;;")).toMatchObject({ items: [], problems: [] });
    expect(frontEnd("let x = 1")).toMatchObject({ items: [{}], problems: [] });
  });

  test("a replacement character that the file really holds is text", () => {
    expect(decode(Buffer.from('"\ufffd"')).problem).toBeNull();
  });
});

describe("the cause is named, at its place", () => {
  test.each<[string, Uint8Array | string, number, number]>([
    ["legacy code page", Buffer.from('let a = 1\r\nlet s = "caf\xe9"', "latin1"), 2, 13],
    ["legacy code page", Buffer.concat([Buffer.from('\ufeff"é\ufffd'), Buffer.from([0xe9, 0x22])]), 1, 4],
    ["half of a UTF-16 character", little('\ufeff"a\ud800"'), 1, 3],
    ["half of a UTF-16 character", '"a\ud800"', 1, 3],
    ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]), 1, 1],
    ["curly quote", "let s = “one, two”", 1, 9],
    ["non-breaking space", 'let s = "🐫" ^\u00a0"é"', 1, 14],
    ["invisible character", "let\u200b x = 1", 1, 4],
    ["typographic dash", "let x = 2 – 1", 1, 11],
    ["letter outside ASCII", "let café = 1", 1, 8],
  ])("%s", (cause, input, line, column) => {
    expect(frontEnd(input).problems).toMatchObject([{ message: expect.stringContaining(cause), line, column }]);
  });
});

test("the size limit counts bytes", () => {
  expect(decode(Buffer.alloc(MAX_FILE_BYTES, " ")).problem).toBeNull();
  expect(decode(Buffer.alloc(MAX_FILE_BYTES + 1, " ")).problem?.code).toBe("file-too-large");
  expect(decode("é".repeat(MAX_FILE_BYTES / 2 + 1)).problem?.code).toBe("file-too-large");
});
