// The rules for top-level items.
import { nth } from "../../invariant.ts";
import type { TypeDefinition } from "../../syntax/ast.ts";
import { allTokens, type Item } from "../../syntax/item.ts";
import { writeBody, writeIndented } from "./expression.ts";
import { columns, WIDTH } from "./layout.ts";
import { writeLet } from "./phrases.ts";
import { writeRun } from "./run.ts";
import {
  end,
  group,
  indent,
  line,
  paragraph,
  position,
  sees,
  space,
  take,
  takeBar,
  takeSpaced,
  type Writer,
} from "./writer.ts";

/** Whether the constructors up to `until` fit on the line of their type, which starts at `from`, with no comment. */
function fitsOneLine(writer: Writer, from: number, until: number): boolean {
  const [first, last] = [writer.base + from, writer.base + until];
  if (writer.gaps.slice(first + 1, last).some((gap) => gap.comments.length > 0)) return false;
  const tokens = writer.tokens.slice(first, last);
  const tight = tokens.filter(({ kind }) => kind === "(" || kind === ")" || kind === "," || kind === ".").length;
  return columns(tokens.map(({ text }) => text).join(" ")) - tight <= WIDTH;
}

function writeTypeDefinition(writer: Writer, { name, body }: TypeDefinition): void {
  const from = position(writer);
  writeRun(writer, name.to + 1);
  takeSpaced(writer);
  switch (body.kind) {
    case "alias":
      writeRun(writer, body.type.to + 1);
      return;
    case "record":
      writeRun(writer, position(writer) + 1);
      return;
    case "variant": {
      const ends = body.constructors.map((each) => (each.part ?? each.name).to + 1);
      const until = nth(ends, ends.length - 1);
      if (!sees(writer, "|") && fitsOneLine(writer, from, until)) {
        writeRun(writer, until);
        return;
      }
      indent(writer);
      for (const [index, each] of ends.entries()) {
        if (index === 0) line(writer, null);
        else paragraph(writer);
        takeBar(writer);
        writeRun(writer, each);
      }
      end(writer);
      return;
    }
    default:
      body satisfies never;
  }
}

function writeItem(writer: Writer, item: Item): void {
  const { syntax } = item;
  switch (syntax.kind) {
    case "let":
      writeLet(writer, syntax);
      return;
    case "type":
      for (const [index, definition] of syntax.definitions.entries()) {
        if (index > 0) paragraph(writer);
        writeTypeDefinition(writer, definition);
      }
      return;
    case "expression":
      writeBody(writer, syntax.body);
      return;
    case "#type":
      writeRun(writer, 2);
      writeIndented(writer, syntax.body);
      return;
    case "external":
      // The name must stay on the line of the keyword.
      while (position(writer) < syntax.name.from) {
        take(writer);
        space(writer);
      }
      writeRun(writer, syntax.type.to + 1);
      takeSpaced(writer);
      group(writer);
      indent(writer);
      line(writer);
      writeRun(writer, position(writer) + 1);
      end(writer, 2);
      return;
    case "effect":
    case "external type":
    case "#use":
    case "#parameter":
    case "#quit":
    case "#help":
    case "broken":
      writeRun(writer, allTokens(item).to + 1);
      return;
    default:
      syntax satisfies never;
  }
}

/** `;;` ends an expression's line, and after a definition has a line of its own. */
function writeSeparators(writer: Writer, followsExpression: boolean): void {
  for (let joins = followsExpression; sees(writer, ";;"); joins = false) {
    const hasComments = nth(writer.gaps, writer.at).comments.length > 0;
    if (!joins || hasComments) paragraph(writer);
    writer.base = writer.at;
    take(writer);
  }
}

export function writeItems(writer: Writer, items: readonly Item[]): void {
  writeSeparators(writer, false);
  for (const item of items) {
    writer.base = writer.at;
    paragraph(writer);
    writeItem(writer, item);
    writeSeparators(writer, item.syntax.kind === "expression" || item.syntax.kind === "#type");
  }
  writer.base = writer.at;
  paragraph(writer);
  take(writer);
}
