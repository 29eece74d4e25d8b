// OCaml's concrete syntax: where brackets are needed, and where lines break. Patterns use it too.
import { BREAK, type Doc, fill, group, indent, join, LINE, NEWLINE, widthOf } from "./doc.ts";

/** From loosest to tightest. `open` is `let`, `fun` and `match`, which reach as far right as they can. */
export const LEVEL = {
  sequence: 0,
  open: 1,
  if: 2,
  or: 3,
  and: 4,
  compare: 5,
  concat: 6,
  cons: 7,
  add: 8,
  multiply: 9,
  shift: 10,
  negate: 11,
  apply: 12,
  atom: 13,
} as const;

export interface Term {
  readonly doc: Doc;
  readonly level: number;
  /** It ends in a `match`, which would take the next case as its own. */
  readonly endsInMatch?: boolean;
  /** Given for `fun`, whose body may hang below a call. */
  readonly lambda?: { readonly parameters: readonly Doc[]; readonly body: Term };
  /** Given for `if`: its text outside any group, so that an `else if` breaks with the `if` before it. */
  readonly branches?: Doc;
  /** Given for a call, to which more arguments may be added. */
  readonly call?: { readonly callee: Term; readonly args: readonly Term[] };
}

export function atom(doc: Doc): Term {
  return { doc, level: LEVEL.atom };
}

export function atLeast(level: number, term: Term): Doc {
  if (term.level >= level) return term.doc;
  return join(["(", term.lambda || term.endsInMatch ? term.doc : indent(term.doc), ")"]);
}

function head(parameters: readonly Doc[]): Doc {
  return join(["fun ", join(parameters, " "), " ->"]);
}

export function lambda(parameters: readonly Doc[], body: Term): Term {
  const doc = group(head(parameters), indent(LINE, body.doc));
  return { doc, level: LEVEL.open, endsInMatch: body.endsInMatch, lambda: { parameters, body } };
}

export function apply(function_: Term | string, args: readonly Term[]): Term {
  const callee = typeof function_ === "string" ? atom(function_) : function_;
  const parts = args.map((arg) => atLeast(LEVEL.atom, arg));
  const start = atLeast(LEVEL.atom, callee);
  const last = args.at(-1)?.lambda;
  const before = last && join([start, ...parts.slice(0, -1)], " ");
  const doc =
    last && before && widthOf(before) < 50
      ? group(before, " (", head(last.parameters), indent(LINE, last.body.doc), ")")
      : group(start, indent(LINE, join(parts, LINE)));
  return { doc, level: LEVEL.apply, call: { callee, args } };
}

export function infix(left: Term, operator: string, right: Term, level: number): Term {
  const toRight = [LEVEL.or, LEVEL.and, LEVEL.concat, LEVEL.cons, LEVEL.shift].some((each) => each === level);
  const first = atLeast(toRight || level === LEVEL.compare ? level + 1 : level, left);
  return { doc: group(first, LINE, operator, " ", atLeast(toRight ? level : level + 1, right)), level };
}

function operands(items: readonly Term[], level: number): Doc[] {
  return items.map((item) => atLeast(level, item));
}

export function tuple(items: readonly Term[]): Term {
  return atom(group("(", indent(fill(operands(items, LEVEL.or), ",")), ")"));
}

/** A list, an array or a record. Long items get a line each. */
export function enclosed(open: string, items: readonly Term[], close: string, separator = ";"): Term {
  if (items.length === 0) return atom(open + close);
  const parts = operands(items, LEVEL.or);
  const inside = parts.every((part) => widthOf(part) < 30) ? fill(parts, separator) : join(parts, separator, LINE);
  return atom(group(open, indent(LINE, inside), LINE, close));
}

export function list(items: readonly Term[], rest: Term | null): Term {
  if (!rest) return enclosed("[", items, "]");
  const parts = [...operands(items, LEVEL.cons + 1), atLeast(LEVEL.cons, rest)];
  return { doc: group(indent(fill(parts, " ::"))), level: LEVEL.cons };
}

export function field(label: Doc, value: Term): Term {
  return atom(group(label, " =", indent(LINE, atLeast(LEVEL.or, value))));
}

export function annotated(term: Term, type: Doc): Term {
  return atom(group("(", atLeast(LEVEL.or, term), " : ", type, ")"));
}

/** `name = value`, with a function's parameters on the left. */
export function binding(name: Doc, value: Term): Doc {
  const left = value.lambda ? join([name, ...value.lambda.parameters], " ") : name;
  return join([left, " =", indent(LINE, (value.lambda?.body ?? value).doc)]);
}

export function letIn(binder: Doc, value: Term): Doc {
  return group("let ", binding(binder, value), LINE, "in");
}

/** Lines that each end in `in`, `->` or `;`, and then the result. */
export function sequence(lines: readonly Doc[], result: Term): Term {
  if (lines.length === 0) return result;
  return { doc: join([...lines, result.doc], NEWLINE), level: LEVEL.sequence, endsInMatch: result.endsInMatch };
}

function branch(keyword: string, term: Term): Doc {
  if (term.level > LEVEL.if) return group(keyword, indent(LINE, term.doc));
  return group(keyword, " (", indent(BREAK, term.doc), ")");
}

export function conditional(test: Term, yes: Term, no: Term): Term {
  const start = join(["if ", indent(atLeast(LEVEL.or, test)), " "]);
  const rest = no.branches ? join(["else ", no.branches]) : branch("else", no);
  const branches = join([start, branch("then", yes), LINE, rest]);
  return { doc: group(branches), level: LEVEL.if, branches };
}

export interface Arm {
  readonly pattern: Doc;
  readonly body: Term;
}

export function match(scrutinee: Term, arms: readonly Arm[]): Term {
  const cases = arms.map(({ pattern, body }, index) =>
    body.endsInMatch && index < arms.length - 1
      ? group("| ", pattern, " -> (", indent(LINE, body.doc), ")")
      : group("| ", pattern, " ->", indent(LINE, body.doc)),
  );
  const start = group("match", indent(LINE, scrutinee.doc), LINE, "with");
  return { doc: join([start, ...cases], NEWLINE), level: LEVEL.open, endsInMatch: true };
}
