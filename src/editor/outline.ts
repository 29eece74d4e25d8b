// Every name that an item binds or uses, with local names resolved. It needs only the tree, so errors do not stop it.
import type { Namespace } from "../desugar/scope.ts";
import { nth } from "../invariant.ts";
import type {
  BindingSyntax,
  CaseSyntax,
  DirtSyntax,
  EffectCase,
  Expression,
  FieldSyntax,
  ItemSyntax,
  LetSyntax,
  PatternSyntax,
  Tokens,
  TypeDefinition,
  TypeSyntax,
  Word,
} from "../syntax/ast.ts";
import { patternNames } from "../syntax/bound-names.ts";
import { splitPath } from "../syntax/path.ts";
import { casesOf, subexpressions } from "../syntax/subexpressions.ts";

export interface Occurrence {
  /** A "parameter" is the `t` of `with t = int`. */
  readonly namespace: Namespace | "module" | "parameter";
  /** With its qualifiers. */
  readonly word: Word;
  /** The token of the name itself, without qualifiers or brackets. */
  readonly token: number;
  /** For a binding its own token, and for a use that of its binding if that is in the same item. */
  readonly binder: number | null;
  /** For a local binding, where it is in scope. */
  readonly visible?: Tokens;
  /** It is both the field and the variable of `{ x }`. */
  readonly isPunned?: boolean;
  /** For the use of a field, the span that its record has in the term. */
  readonly record?: Tokens;
  /** For the binding of a type, a constructor or a field. */
  readonly owner?: TypeDefinition;
}

export interface Outline {
  readonly occurrences: readonly Occurrence[];
  /** Outer ones first. */
  readonly expressions: readonly Expression[];
  readonly bindings: readonly BindingSyntax[];
}

interface Walk {
  textAt(token: number): string;
  readonly occurrences: Occurrence[];
  readonly expressions: Expression[];
  readonly bindings: BindingSyntax[];
  /** The bindings in scope under each namespace and name, innermost last. */
  readonly scope: Map<string, number[]>;
  readonly puns: Set<number>;
}

type Extra = Partial<Pick<Occurrence, "binder" | "visible" | "record" | "owner">>;

function nameToken(walk: Walk, word: Word): number {
  let token = word.to;
  while (token > word.from && [")", "end", ";"].includes(walk.textAt(token))) token--;
  return token;
}

function note(walk: Walk, namespace: Occurrence["namespace"], word: Word, extra: Extra = {}): void {
  const token = nameToken(walk, word);
  const { modules, name } = splitPath(word.text);
  let first = word.from;
  while (first < token && ["(", "begin"].includes(walk.textAt(first))) first++;
  for (let index = 0; index < modules.length && first + 2 * index < token; index++) {
    const at = first + 2 * index;
    const text = modules.slice(0, index + 1).join(".");
    walk.occurrences.push({ namespace: "module", word: { text, from: first, to: at }, token: at, binder: null });
  }
  if (name === "") return;
  const binder = walk.scope.get(`${namespace} ${word.text}`)?.at(-1) ?? null;
  walk.occurrences.push({ namespace, word, token, binder, isPunned: walk.puns.has(token), ...extra });
}

function declare(walk: Walk, namespace: Occurrence["namespace"], word: Word, extra: Extra = {}): number {
  const binder = nameToken(walk, word);
  note(walk, namespace, word, { binder, ...extra });
  return binder;
}

/** Gives the stacks that it has pushed on. */
function enter(walk: Walk, namespace: Namespace, binders: ReadonlyMap<string, number>): number[][] {
  return Array.from(binders, ([text, token]) => {
    const stack = walk.scope.get(`${namespace} ${text}`) ?? [];
    walk.scope.set(`${namespace} ${text}`, stack);
    stack.push(token);
    return stack;
  });
}

function leave(stacks: readonly number[][]): void {
  for (const stack of stacks) stack.pop();
}

function visitDirt(walk: Walk, dirt: DirtSyntax | null): void {
  for (const operation of dirt?.operations ?? []) note(walk, "operation", operation);
}

function visitType(walk: Walk, type: TypeSyntax): void {
  if (type.kind === "named") note(walk, "type", type.name);
  const dirts = type.kind === "handler" ? [type.leftDirt, type.rightDirt] : "dirt" in type ? [type.dirt] : [];
  for (const dirt of dirts) visitDirt(walk, dirt);
  const parts =
    "left" in type ? [type.left, type.right] : "args" in type ? type.args : "items" in type ? type.items : [];
  for (const part of parts) visitType(walk, part);
}

/** One qualified field speaks for the others. */
function visitFields(walk: Walk, record: Tokens, fields: readonly FieldSyntax<Tokens>[]): void {
  const shared = fields.map(({ name }) => splitPath(name.text).modules).find((modules) => modules.length > 0) ?? [];
  for (const { name, part } of fields) {
    if (part.from === name.to) walk.puns.add(name.to);
    const text = name.from === name.to ? [...shared, name.text].join(".") : name.text;
    note(walk, "field", { ...name, text }, { record });
  }
}

function visitPattern(walk: Walk, pattern: PatternSyntax | null): void {
  switch (pattern?.kind) {
    case undefined:
    case "wildcard":
    case "name":
    case "constant":
      return;
    case "alias":
    case "annotated":
      visitPattern(walk, pattern.pattern);
      if (pattern.kind === "annotated") visitType(walk, pattern.type);
      return;
    case "construct":
      note(walk, "construct", pattern.name);
      visitPattern(walk, pattern.argument);
      return;
    case "record":
      visitFields(walk, pattern, pattern.fields);
      for (const { part } of pattern.fields) visitPattern(walk, part);
      return;
    case "tuple":
    case "or":
    case "list":
      for (const item of pattern.items) visitPattern(walk, item);
      if (pattern.kind === "list") visitPattern(walk, pattern.rest);
      return;
    default:
      pattern satisfies never;
  }
}

/** The sides of an or-pattern share the binder of the first. Without `visible` the names are top-level. */
function bind(walk: Walk, patterns: readonly PatternSyntax[], visible?: Tokens): number[][] {
  const binders = new Map<string, number>();
  for (const pattern of patterns) {
    visitPattern(walk, pattern);
    const own = new Map<string, number>();
    for (const word of patternNames(pattern)) {
      const binder = own.get(word.text);
      if (binder === undefined) own.set(word.text, declare(walk, "value", word, { visible }));
      else note(walk, "value", word, { binder });
    }
    for (const [text, token] of own) binders.set(text, token);
  }
  return enter(walk, "value", binders);
}

/** `until` ends the scope of a local `let`. */
function visitLet(walk: Walk, { recursive, bindings }: LetSyntax, until: number | null): number[][] {
  const patterns = bindings.map(({ pattern }) => pattern);
  const from = recursive ? nth(patterns, 0).to + 1 : nth(bindings, bindings.length - 1).body.to + 2;
  const visible = until === null ? undefined : { from, to: until };
  const early = recursive ? bind(walk, patterns, visible) : null;
  for (const binding of bindings) {
    walk.bindings.push(binding);
    visitExpression(walk, binding.body);
  }
  return early ?? bind(walk, patterns, visible);
}

function visitCase(walk: Walk, each: CaseSyntax | EffectCase): void {
  const { pattern, guard, body } = each;
  if ("operation" in each) note(walk, "operation", each.operation);
  const patterns = "resume" in each ? [pattern, each.resume] : [pattern];
  const bound = bind(walk, patterns, { from: Math.min((guard ?? body).from, pattern.to + 2), to: body.to });
  if (guard) visitExpression(walk, guard);
  visitExpression(walk, body);
  leave(bound);
}

function visitExpression(walk: Walk, syntax: Expression): void {
  walk.expressions.push(syntax);
  if (syntax.kind === "name") note(walk, "value", syntax);
  else if (syntax.kind === "construct") note(walk, "construct", syntax.name);
  else if (syntax.kind === "perform") note(walk, "operation", syntax.operation);
  else if (syntax.kind === "annotated") visitType(walk, syntax.type);
  else if (syntax.kind === "record") visitFields(walk, syntax, syntax.fields);
  else if (syntax.kind === "project") for (const field of syntax.fields) note(walk, "field", field, { record: field });
  else if ("operators" in syntax) for (const operator of syntax.operators) note(walk, "value", operator);

  const bound: number[][][] = [];
  if (syntax.kind === "fun") bound.push(bind(walk, syntax.parameters, syntax.body));
  for (const statement of syntax.kind === "sequence" ? syntax.statements : []) {
    if (statement.kind === "let") bound.push(visitLet(walk, statement, syntax.to));
    else visitExpression(walk, statement.body);
  }
  for (const part of subexpressions(syntax)) visitExpression(walk, part);
  for (const stacks of bound) leave(stacks);
  if ("cases" in syntax || "clauses" in syntax) for (const each of casesOf(syntax)) visitCase(walk, each);
}

function visitTypes(walk: Walk, definitions: readonly TypeDefinition[]): void {
  enter(
    walk,
    "type",
    new Map(definitions.map((owner) => [owner.name.text, declare(walk, "type", owner.name, { owner })])),
  );
  for (const owner of definitions) {
    const { body } = owner;
    if (body.kind === "alias") visitType(walk, body.type);
    for (const { name, part } of body.kind === "variant"
      ? body.constructors
      : body.kind === "record"
        ? body.fields
        : []) {
      declare(walk, body.kind === "variant" ? "construct" : "field", name, { owner });
      if (part) visitType(walk, part);
    }
  }
}

function visitItem(walk: Walk, syntax: ItemSyntax): void {
  switch (syntax.kind) {
    case "let":
      visitLet(walk, syntax, null);
      return;
    case "type":
      visitTypes(walk, syntax.definitions);
      return;
    case "effect":
      declare(walk, "operation", syntax.name);
      for (const type of [syntax.argument, syntax.result]) if (type) visitType(walk, type);
      return;
    case "expression":
    case "#type":
      visitExpression(walk, syntax.body);
      return;
    case "external":
      declare(walk, "value", syntax.name);
      visitType(walk, syntax.type);
      return;
    case "external type":
    case "#parameter":
      declare(walk, "type", syntax.name);
      return;
    case "#use":
      if (syntax.alias) declare(walk, "module", syntax.alias);
      for (const { name, part } of syntax.args) {
        note(walk, "parameter", name);
        visitType(walk, part);
      }
      return;
    case "broken":
      if (syntax.partial) visitItem(walk, syntax.partial);
      return;
    case "#quit":
    case "#help":
      return;
    default:
      syntax satisfies never;
  }
}

export function makeOutline(syntax: ItemSyntax, textAt: (token: number) => string): Outline {
  const walk: Walk = { textAt, occurrences: [], expressions: [], bindings: [], scope: new Map(), puns: new Set() };
  visitItem(walk, syntax);
  const { occurrences, expressions, bindings } = walk;
  return { occurrences: occurrences.sort((left, right) => left.token - right.token), expressions, bindings };
}
