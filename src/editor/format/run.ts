// Patterns, types and the heads of definitions: runs of tokens whose brackets are all the structure that they need.
import type { Token } from "../../syntax/token.ts";
import {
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
  type Writer,
} from "./writer.ts";

function isCloser({ kind }: Token): boolean {
  return kind === ")" || kind === "]" || kind === "}";
}

export function seesOperatorName(writer: Writer): boolean {
  const { kind } = next(writer, 1);
  return sees(writer, "(") && (kind === "infix" || kind === "prefix") && next(writer, 2).kind === ")";
}

/** Effects hold names, dots, commas and a bar. So may a record pattern, but it does not start with an operation. */
function seesEffects(writer: Writer): boolean {
  if (!sees(writer, "{")) return false;
  const before = next(writer, -1).text;
  let ahead = 1;
  while (next(writer, ahead).kind === "capital" && next(writer, ahead + 1).kind === ".") ahead += 2;
  return before === "-" || before === "!" || next(writer, ahead).kind !== "name";
}

type Joint = "none" | "space" | "fill" | "item";

function jointOf(left: Token, right: Token, after: Token): Joint {
  if (right.kind === "," || right.kind === ";" || right.kind === "." || left.kind === "." || left.kind === "#")
    return "none";
  if (left.text === "-" || left.text === "-." || left.text === "+") return "none";
  if (left.kind === ";") return "item";
  if (right.kind === "->") return left.kind === "}" ? "none" : "fill";
  if (right.kind === "|" || right.text === "=>" || (right.text === "-" && after.kind === "{")) return "fill";
  if (right.kind === "infix" && right.text !== "*") return "space";
  if (right.kind === ":" || right.kind === "of" || right.kind === "as" || right.kind === "::") return "space";
  const leadsOn =
    left.kind === "," || left.kind === ":" || left.kind === "::" || left.kind === "name" || isCloser(left);
  return leadsOn ? "fill" : "space";
}

function writeTight(writer: Writer, isOperator: boolean): void {
  for (let done = false; !done; ) {
    const token = next(writer);
    if (token.kind === "|") space(writer);
    take(writer);
    done = isCloser(token);
    if (!done && (isOperator || token.kind === "," || token.kind === "|")) space(writer);
  }
}

/** One token, or a bracket with all that it holds. */
function writeUnit(writer: Writer): void {
  const { kind } = next(writer);
  if (kind !== "(" && kind !== "[" && kind !== "{") take(writer);
  else if (seesOperatorName(writer) || seesEffects(writer) || isCloser(next(writer, 1))) {
    writeTight(writer, seesOperatorName(writer));
  } else if (kind === "(") {
    take(writer);
    align(writer);
    writeRun(writer, Number.POSITIVE_INFINITY);
    end(writer);
    take(writer);
  } else {
    const padding = kind === "{" ? " " : "";
    group(writer);
    take(writer);
    indent(writer);
    line(writer, padding);
    writeRun(writer, Number.POSITIVE_INFINITY);
    end(writer);
    line(writer, padding);
    take(writer);
    end(writer);
  }
}

/** Writes the tokens before the one numbered `until`, or before the end of the enclosing bracket. */
export function writeRun(writer: Writer, until: number): void {
  if (position(writer) >= until) return;
  let wasEffects = seesEffects(writer);
  writeUnit(writer);
  while (position(writer) < until && !isCloser(next(writer))) {
    const left = next(writer, -1);
    const isEffects = seesEffects(writer);
    let joint = jointOf(left, next(writer), next(writer, 1));
    if (isEffects && left.kind === "name") joint = "none";
    else if (sees(writer, "->") && !wasEffects) joint = "fill";
    if (joint === "fill") {
      group(writer);
      indent(writer);
      line(writer);
      writeUnit(writer);
      end(writer, 2);
    } else {
      if (joint === "space") space(writer);
      else if (joint === "item") paragraph(writer, " ");
      writeUnit(writer);
    }
    wasEffects = isEffects && left.text === "-";
  }
}
