// The rules for expressions. They follow the parser, since the tree does not say where brackets and a last `;` were.
import { nth } from "../../invariant.ts";
import type { Expression, ExpressionOf } from "../../syntax/ast.ts";
import { LEVEL, levelOf } from "../../syntax/token.ts";
import { writeCases, writeClauses, writeFunHead, writeIf, writeSequence, writeSubject } from "./phrases.ts";
import { seesOperatorName, writeRun } from "./run.ts";
import {
  accept,
  align,
  end,
  group,
  indent,
  line,
  next,
  paragraph,
  position,
  sees,
  space,
  take,
  takeSpaced,
  type Writer,
} from "./writer.ts";

/** The part with which an expression starts, if it does not start with a token of its own. */
function firstPart(syntax: Expression): Expression | undefined {
  if ("operands" in syntax) return syntax.operands[0];
  if (syntax.kind === "tuple" || (syntax.kind === "list" && syntax.rest)) return syntax.items[0];
  if (syntax.kind === "sequence") return syntax.statements[0]?.kind === "do" ? syntax.statements[0].body : undefined;
  if (syntax.kind === "project") return syntax.record;
  return syntax.kind === "apply" ? syntax.callee : syntax.kind === "annotated" ? syntax.body : undefined;
}

/** Whether a bracket around the whole expression comes next. */
export function seesBracket(writer: Writer, syntax: Expression): boolean {
  if (!sees(writer, "(") && !sees(writer, "begin")) return false;
  const first = firstPart(syntax);
  if (first) return position(writer) < first.from;
  return !seesOperatorName(writer) && next(writer, 1).kind !== ")" && next(writer, 1).kind !== "end";
}

/** Whether it opens a block of its own, and so can stay on the line of the `=` or `then` before it. */
export function seesBlock(writer: Writer, syntax: Expression): boolean {
  if (seesBracket(writer, syntax)) return sees(writer, "begin");
  return syntax.kind === "record" || (syntax.kind === "list" && !syntax.rest);
}

/** Where the parser reads a sequence, which may end in a `;`. */
export function writeBody(writer: Writer, syntax: Expression): void {
  const takesItsOwn = syntax.kind === "sequence" && !seesBracket(writer, syntax);
  writeExpression(writer, syntax);
  if (!takesItsOwn) accept(writer, ";");
}

/** On the same line if all of it fits, and otherwise indented below. */
export function writeIndented(writer: Writer, syntax: Expression, write = writeBody): void {
  if (seesBlock(writer, syntax)) {
    space(writer);
    write(writer, syntax);
    return;
  }
  group(writer);
  indent(writer);
  line(writer);
  write(writer, syntax);
  end(writer, 2);
}

function writeBracket(writer: Writer, syntax: Expression): void {
  if (accept(writer, "(")) {
    group(writer);
    align(writer);
    writeBody(writer, syntax);
    end(writer, 2);
    take(writer);
    return;
  }
  group(writer);
  take(writer);
  writeSubject(writer, syntax);
  end(writer);
}

function isShort(syntax: Expression): boolean {
  return syntax.kind === "constant" || syntax.kind === "name" || (syntax.kind === "construct" && !syntax.argument);
}

/** The line before one of several parts: all such lines break together, or with `fills` only those that must. */
function writePart(writer: Writer, fills: boolean, write: () => void): void {
  if (fills) group(writer);
  paragraph(writer, " ");
  write();
  if (fills) end(writer);
}

function writeList(writer: Writer, items: readonly Expression[]): void {
  const fills = items.every(isShort);
  group(writer);
  take(writer);
  if (items.length > 0) {
    indent(writer);
    line(writer, "");
    writeExpression(writer, nth(items, 0));
    for (const item of items.slice(1)) {
      take(writer);
      writePart(writer, fills, () => writeExpression(writer, item));
    }
    accept(writer, ";");
    end(writer);
    line(writer, "");
  }
  take(writer);
  end(writer);
}

function writeRecord(writer: Writer, { base, fields }: ExpressionOf<"record">): void {
  group(writer);
  take(writer);
  indent(writer);
  if (base) {
    line(writer);
    writeExpression(writer, base);
    takeSpaced(writer);
  }
  for (const [index, { name, part }] of fields.entries()) {
    if (index === 0) line(writer);
    else paragraph(writer, " ");
    writeRun(writer, name.to + 1);
    if (part.from > name.to) {
      takeSpaced(writer);
      writeIndented(writer, part, writeExpression);
    }
    accept(writer, ";");
  }
  end(writer);
  line(writer);
  take(writer);
  end(writer);
}

/** Operators start the lines of a chain. A function at its end keeps its head on the line: `m >>= fun x ->`. */
function writeChain(writer: Writer, operands: readonly Expression[]): void {
  const last = nth(operands, operands.length - 1);
  group(writer);
  group(writer);
  writeExpression(writer, nth(operands, 0));
  const level = levelOf(next(writer));
  for (let index = 1; index < operands.length; index++) {
    const operand = nth(operands, index);
    const fills = level === LEVEL.comma ? operands.every(isShort) : level > LEVEL.compare;
    if (level === LEVEL.comma) take(writer);
    if (fills) group(writer);
    line(writer);
    if (level !== LEVEL.comma) takeSpaced(writer);
    if (operand === last && last.kind === "fun" && sees(writer, "fun")) {
      const body = writeFunHead(writer, last);
      end(writer, fills ? 2 : 1);
      line(writer);
      writeBody(writer, body);
      end(writer);
      return;
    }
    align(writer);
    writeExpression(writer, operand);
    end(writer, fills ? 2 : 1);
  }
  end(writer, 2);
}

/** A last argument that is a function, a list or a record starts on the line of the call, if the rest fits there. */
function writeCall(writer: Writer, writeCallee: () => void, args: readonly Expression[]): void {
  const last = nth(args, args.length - 1);
  const fills = args.every(isShort);
  group(writer);
  const head = group(writer);
  writeCallee();
  indent(writer);
  for (let index = 0; index < args.length - 1; index++) {
    if (fills) group(writer);
    line(writer);
    writeExpression(writer, nth(args, index));
    if (fills) end(writer);
  }
  if (fills) group(writer);
  line(writer);
  const keyword = sees(writer, "(") && seesBracket(writer, last) ? next(writer, 1).kind : null;
  if (last.kind === "fun" && keyword === "fun") {
    take(writer);
    const body = writeFunHead(writer, last);
    end(writer, 2);
    indent(writer, head);
    writeIndented(writer, body);
    accept(writer, ";");
    take(writer);
  } else if ((last.kind === "function" || last.kind === "handler") && keyword === last.kind) {
    take(writer);
    take(writer);
    end(writer, 2);
    indent(writer, head);
    indent(writer);
    writeClauses(writer, last);
    end(writer);
    accept(writer, ";");
    take(writer);
  } else if (seesBlock(writer, last)) {
    end(writer, 2);
    indent(writer, head);
    writeExpression(writer, last);
  } else {
    writeExpression(writer, last);
    end(writer, fills ? 2 : 1);
  }
  end(writer, 2);
}

function writeApply(writer: Writer, { callee, args }: ExpressionOf<"apply">): void {
  if (callee.kind === "name" && (sees(writer, "prefix") || sees(writer, "infix")) && callee.from === callee.to) {
    take(writer);
    writeExpression(writer, nth(args, 0));
  } else writeCall(writer, () => writeExpression(writer, callee), args);
}

function writePerform(writer: Writer, { operation, argument }: ExpressionOf<"perform">): void {
  take(writer);
  space(writer);
  const isBracketed = accept(writer, "(");
  const writeName = (): void => writeRun(writer, operation.to + 1);
  if (argument && argument.kind !== "sequence") {
    writeCall(writer, writeName, [argument]);
    accept(writer, ";");
  } else {
    writeName();
    if (argument) writeIndented(writer, argument);
  }
  if (isBracketed) take(writer);
}

export function writeExpression(writer: Writer, syntax: Expression): void {
  if (seesBracket(writer, syntax)) {
    writeBracket(writer, syntax);
    return;
  }
  switch (syntax.kind) {
    case "name":
    case "constant":
    case "invalid":
      writeLeaf(writer);
      return;
    case "construct": {
      const writeName = (): void => writeRun(writer, syntax.name.to + 1);
      if (syntax.argument) writeCall(writer, writeName, [syntax.argument]);
      else writeName();
      return;
    }
    case "tuple":
      writeChain(writer, syntax.items);
      return;
    case "left":
    case "right":
      writeChain(writer, syntax.operands);
      return;
    case "list":
      if (syntax.rest) writeChain(writer, [...syntax.items, syntax.rest]);
      else writeList(writer, syntax.items);
      return;
    case "record":
      writeRecord(writer, syntax);
      return;
    case "project":
      writeExpression(writer, syntax.record);
      writeRun(writer, nth(syntax.fields, syntax.fields.length - 1).to + 1);
      return;
    case "annotated":
      writeBody(writer, syntax.body);
      space(writer);
      writeRun(writer, syntax.type.to + 1);
      return;
    case "apply":
      writeApply(writer, syntax);
      return;
    case "sequence":
      writeSequence(writer, syntax);
      return;
    case "if":
      writeIf(writer, syntax);
      return;
    case "fun":
      writeIndented(writer, writeFunHead(writer, syntax));
      return;
    case "function":
    case "handler":
    case "match":
    case "handle":
      writeCases(writer, syntax);
      return;
    case "perform":
      writePerform(writer, syntax);
      return;
    case "with":
      take(writer);
      space(writer);
      writeExpression(writer, syntax.handler);
      takeSpaced(writer);
      writeIndented(writer, syntax.body);
      return;
    case "check":
      take(writer);
      space(writer);
      writeExpression(writer, syntax.body);
      return;
    default:
      syntax satisfies never;
  }
}

/** A name with its modules, an operator in brackets, a literal with its sign, or unit. */
function writeLeaf(writer: Writer): void {
  while (sees(writer, "capital")) writeRun(writer, position(writer) + 2);
  if (sees(writer, "begin")) {
    take(writer);
    space(writer);
  } else accept(writer, "infix");
  writeRun(writer, position(writer) + 1);
}
