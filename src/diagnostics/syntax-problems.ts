// The wording of every problem that decoding, parsing and name resolution can find.
import type { CatalogueEntry } from "./catalogue.ts";
import type { Offsets, Problem } from "./problem.ts";
import type { Span } from "./span.ts";
import { closest } from "./suggest.ts";
import { FOREIGN_KEYWORDS, FOREIGN_SPELLINGS, FOREIGN_TYPES, FOREIGN_VALUES } from "./syntax-hints.ts";

const MEANINGS = {
  "file-too-large": "A file is larger than 10 MB.",
  encoding: "A file is not UTF-8 or UTF-16 text.",
  "bad-character": "A character that means nothing in Eff stands outside strings and comments.",
  "bad-literal": "A number or an escape is malformed, or is out of range.",
  unclosed: "A comment, string or bracket is never closed.",
  syntax: "A token does not fit where it stands.",
  "unknown-directive": "A directive is not `#use`, `#parameter`, `#type`, `#quit` or `#help`.",
  "too-deep": "Something is nested more than 1,000 levels deep.",
  "unknown-name": "A value is not defined.",
  "unknown-constructor": "A constructor is not declared.",
  "unknown-field": "A record field is not declared.",
  "unknown-operation": "An operation is not declared.",
  "unknown-type": "A type is not declared.",
  "repeated-name": "A variable, field or type parameter occurs twice where it may occur once.",
  "declared-twice": "A file declares the same type, constructor, field or operation twice.",
  "missing-field": "A record does not give every field.",
  "foreign-field": "A record mixes the fields of two types.",
  "constructor-arity": "A constructor lacks its argument, or is given one that it does not take.",
  "operation-arity": "An operation lacks its argument.",
  "type-arity": "A type is given the wrong number of arguments.",
  "unbound-type-variable": "A type declaration uses a type variable that is not one of its parameters.",
  "cyclic-alias": "A type alias is defined through itself.",
  "alias-too-large": "With its aliases written out, a type has more than 30,000 parts or 1,000 levels.",
  "recursive-value": "`let rec` defines something other than a function or a handler.",
  "or-pattern-variables": "The sides of an or-pattern bind different variables.",
  "or-pattern-too-large": "Or-patterns with variables multiply out to more than 256 cases.",
} as const;

export type SyntaxCode = keyof typeof MEANINGS;

/** `docs/diagnostics.md` is tested against it. */
export const SYNTAX_CATALOGUE = Object.fromEntries(
  Object.entries(MEANINGS).map(([code, meaning]) => [code, { severity: "error", meaning }]),
) as Readonly<Record<SyntaxCode, CatalogueEntry>>;

function error<Place>(
  code: SyntaxCode,
  at: Place,
  message: string,
  hint: string | null = null,
  ...labels: Problem<Place>["labels"]
): Problem<Place> {
  return { severity: "error", code, at, message, hint, labels };
}

/** Source text in a message: on one line, and not too long. */
function quote(text: string): string {
  const line = /^[^\p{Cc}]{0,60}/u.exec(text)?.[0] ?? "";
  return `\`${line}${line.length < text.length ? "..." : ""}\``;
}

function listOf(texts: readonly string[]): string {
  const shown = texts.slice(0, 5).map(quote);
  if (texts.length > 5) shown.push(`${texts.length - 5} more`);
  return shown.length === 1 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

function count(number: number, noun: string): string {
  return `${number === 0 ? "no" : number} ${noun}${number === 1 ? "" : "s"}`;
}

type Early = Problem<Offsets>;

const SAVE_AS_UTF_8 = "Save the file as UTF-8.";

export function fileTooLarge(at: Offsets): Early {
  return error("file-too-large", at, "This file is larger than the limit of 10 MB.", "Split it, and `#use` the parts.");
}

export function legacyEncoding(at: Offsets): Early {
  const message = "This is not UTF-8: the file seems to be in a legacy code page, such as Windows-1252 or Latin-1.";
  return error("encoding", at, message, SAVE_AS_UTF_8);
}

export function brokenUtf16(at: Offsets): Early {
  return error("encoding", at, "This is half of a UTF-16 character, so the text is damaged.", SAVE_AS_UTF_8);
}

export function notText(at: Offsets): Early {
  return error("encoding", at, "This file has zero bytes in it, so it is binary data or UTF-32.", SAVE_AS_UTF_8);
}

const CHARACTERS: readonly (readonly [RegExp, string, string])[] = [
  [
    /[\u2018-\u201f\u00ab\u00bb]/,
    "a curly quote",
    'Word processors put these in. Strings take straight quotes: "...".',
  ],
  [/[\u00a0\u2007\u202f]/, "a non-breaking space", "Replace it with an ordinary space."],
  [/\p{Z}/u, "an unusual space", "Replace it with an ordinary space."],
  [/\ufffd/, "what is left of a character from a legacy code page", SAVE_AS_UTF_8],
  [/\p{C}/u, "an invisible character", "Delete it."],
  [/[\u2010-\u2015\u2212]/, "a typographic dash", "Replace it with `-`."],
  [/\u2192/, "a typographic arrow", "Replace it with `->`."],
  [/[\p{L}\p{M}]/u, "a letter outside ASCII", "Names are made of `a`-`z`, `A`-`Z`, digits, `_` and `'`."],
];

export function badCharacter(at: Offsets, character: string): Early {
  const point = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
  const [, what, hint] = CHARACTERS.find(([test]) => test.test(character)) ?? [
    null,
    `the character ${character}`,
    null,
  ];
  return error("bad-character", at, `This is ${what} (${point}), which may stand only in a string or comment.`, hint);
}

export function characterLiteral(at: Offsets): Early {
  return error("bad-literal", at, "Eff has no character literals.", 'Write a string in double quotes: "a".');
}

export function badNumber(at: Offsets, text: string): Early {
  const hint = "Numbers look like `42`, `1_000`, `0xff`, `0o17`, `0b101`, `1.5` and `1e-3`.";
  return error("bad-literal", at, `${quote(text)} is not a number.`, hint);
}

export function integerOutOfRange(at: Offsets, text: string): Early {
  const hint = "Integers have 63 bits: from -4611686018427387904 to 4611686018427387903.";
  return error("bad-literal", at, `The integer ${quote(text)} is out of range.`, hint);
}

export function badEscape(at: Offsets, text: string): Early {
  const hint = "The escapes are `\\\\ \\\" \\' \\n \\t \\b \\r`, `\\ddd` up to 255, `\\xhh` and `\\u{...}`.";
  return error("bad-literal", at, `${quote(text)} is not an escape.`, hint);
}

export function unclosedComment(at: Offsets, isOperator: boolean): Early {
  const hint = isOperator
    ? "`(*` starts a comment. Write an operator with spaces, as in `( * )`."
    : "Comments nest, so each `(*` inside it needs a `*)` too.";
  return error("unclosed", at, "This comment is never closed.", hint);
}

/** `suspect` is an earlier string that runs over several lines. */
export function unclosedString(at: Offsets, suspect: Offsets | null): Early {
  const labels = suspect ? [{ at: suspect, message: "this one runs over several lines, and may lack its quote" }] : [];
  return error("unclosed", at, "This string is never closed.", 'End it with `"`.', ...labels);
}

export function unclosedBracket(at: Offsets, opener: string, closer: string): Early {
  return error("unclosed", at, `This ${quote(opener)} is never closed.`, `Add the missing ${quote(closer)}.`);
}

/** An earlier token that calls for what is missing. */
interface Opener {
  readonly at: Offsets;
  readonly text: string;
}

function openerLabels(opener: Opener | null): Early["labels"] {
  return opener ? [{ at: opener.at, message: `for this ${quote(opener.text)}` }] : [];
}

export function unexpected(at: Offsets, found: string, wanted: string, hint: string | null, by: Opener | null): Early {
  return error("syntax", at, `Expected ${wanted}, but found ${quote(found)}.`, hint, ...openerLabels(by));
}

export function endsEarly(at: Offsets, last: string, wanted: string, hint: string | null, by: Opener | null): Early {
  return error("syntax", at, `Expected ${wanted} after ${quote(last)}.`, hint, ...openerLabels(by));
}

export function needsSeparator(at: Offsets): Early {
  const hint = "Put `;;` before it. If it continues the definition above, that needs a `;` or an `in`.";
  return error("syntax", at, "An expression cannot follow a definition directly.", hint);
}

export function unknownDirective(at: Offsets, text: string): Early {
  const hint = 'The directives are `#use "file.eff"`, `#parameter t`, `#type e`, `#quit` and `#help`.';
  return error("unknown-directive", at, `There is no directive ${quote(`#${text}`)}.`, hint);
}

export function tooDeep<Place>(at: Place): Problem<Place> {
  const message = "This is nested too deeply: the limit is 1,000 levels.";
  return error("too-deep", at, message, "Give some of the inner parts names of their own with `let`.");
}

const UNKNOWN = {
  value: ["unknown-name", "The name", "defined"],
  construct: ["unknown-constructor", "The constructor", "declared"],
  field: ["unknown-field", "The field", "declared"],
  operation: ["unknown-operation", "The operation", "declared"],
  type: ["unknown-type", "The type", "declared"],
} as const;

/** What else is known of a name that is not in its namespace. */
export type Clue = "defined-here" | "operation" | "constructor" | "field" | null;

type Advice = Pick<Problem, "hint" | "remedy">;

export function didYouMean(text: string): Advice {
  return { hint: `Did you mean \`${text}\`?`, remedy: { kind: "replace", text } };
}

function unknownAdvice(space: keyof typeof UNKNOWN, text: string, known: readonly string[], clue: Clue): Advice {
  if (clue === "defined-here")
    return { hint: "A definition can use its own name only with `let rec`.", remedy: { kind: "add-rec" } };
  if (clue === "operation")
    return { hint: `It is an operation: write \`perform (${text} x)\`, or \`effect (${text} x) k\` in a handler.` };
  if (clue === "constructor") return { hint: "It is a constructor. Operations are declared with `effect`." };
  if (clue === "field") return { hint: `It is a record field: write \`r.${text}\`.` };
  const ours = FOREIGN_SPELLINGS.get(`${space} ${text}`);
  if (ours) return didYouMean(ours);
  const foreign =
    (space === "value" ? FOREIGN_VALUES.get(text) : space === "type" ? FOREIGN_TYPES.get(text) : null) ??
    FOREIGN_KEYWORDS.get(text);
  if (foreign) return { hint: foreign };
  const glued = /^(\W+?)(-\.?)$/.exec(text);
  if (glued?.[1] && known.includes(glued[1])) return { hint: `Put a space in it: \`${glued[1]} ${glued[2]}\`.` };
  const suggestion = closest(text, known);
  if (suggestion) return didYouMean(suggestion);
  return { hint: space === "operation" ? `Declare it first: \`effect ${text} : A -> B\`.` : null };
}

export function unknown(
  at: Span,
  space: keyof typeof UNKNOWN,
  text: string,
  known: readonly string[],
  clue: Clue,
): Problem {
  const [code, noun, verb] = UNKNOWN[space];
  const message = `${/^\w/.test(text) ? noun : "The operator"} ${quote(text)} is not ${verb}.`;
  return { ...error(code, at, message), ...unknownAdvice(space, text, known, clue) };
}

export function repeatedName(
  at: Span,
  what: "variable" | "field" | "type parameter",
  text: string,
  first: Span,
): Problem {
  const message = `The ${what} ${quote(text)} occurs twice here.`;
  const hint = what === "variable" ? "Rename one. To compare two parts of a value, use a `when` guard." : null;
  return error("repeated-name", at, message, hint, { at: first, message: "it first occurs here" });
}

export function declaredTwice(at: Span, space: keyof typeof UNKNOWN, text: string): Problem {
  const message = `${UNKNOWN[space][1]} ${quote(text)} is already declared in this file.`;
  return error("declared-twice", at, message, "Rename one of them. Only names from other files may be declared again.");
}

export function missingFields(at: Span, type: string, fields: readonly string[]): Problem {
  const message = `This record of type ${quote(type)} does not give ${listOf(fields)}.`;
  return error("missing-field", at, message, "Give every field, or copy the others with `{ r with ... }`.");
}

export function foreignField(at: Span, text: string, owner: string, type: string): Problem {
  const message = `The field ${quote(text)} belongs to the type ${quote(owner)}, but this record is a ${quote(type)}.`;
  return error("foreign-field", at, message);
}

export function constructorArity(at: Span, text: string, takesArgument: boolean): Problem {
  const message = `The constructor ${quote(text)} takes ${takesArgument ? "an" : "no"} argument.`;
  return error("constructor-arity", at, message, takesArgument ? `To match any, write \`${text} _\`.` : null);
}

export function operationArity(at: Span, text: string, isClause: boolean): Problem {
  const hint = isClause ? `Write \`effect (${text} x) k\`.` : `Write \`perform (${text} x)\`, with the brackets.`;
  return error("operation-arity", at, `The operation ${quote(text)} takes an argument.`, hint);
}

export function typeArity(at: Span, text: string, wanted: number, given: number): Problem {
  const message = `The type ${quote(text)} takes ${count(wanted, "argument")}, but is given ${given || "none"}.`;
  const example = wanted === 1 ? "int" : `(${Array(Math.min(wanted, 9)).fill("int").join(", ")})`;
  return error("type-arity", at, message, wanted === 0 ? null : `Arguments come first, as in \`${example} ${text}\`.`);
}

export function unboundTypeVariable(at: Span, text: string, type: string): Problem {
  const message = `The type variable ${quote(text)} is not a parameter of ${quote(type)}.`;
  return error(
    "unbound-type-variable",
    at,
    message,
    `Declare it, as in \`type ${text === "_" ? "'a" : text} ${type} = ...\`.`,
  );
}

export function cyclicAlias(at: Span, text: string): Problem {
  const hint = "Only variants and records can be recursive. Add a constructor, as in `type t = Wrap of t list`.";
  return error("cyclic-alias", at, `The type alias ${quote(text)} is defined through itself.`, hint);
}

export function aliasTooLarge(at: Span): Problem {
  const hint = "An alias is copied into every use. A variant or a record is not.";
  return error("alias-too-large", at, "With its aliases written out, this type is too large.", hint);
}

export function recursiveValue(at: Span): Problem {
  const message = "`let rec` can define only a name that is a function or a handler.";
  return error("recursive-value", at, message, "Give it a parameter, as in `let rec f () = ...`, or leave out `rec`.");
}

export function orPatternVariable(at: Span, text: string): Problem {
  const message = `The variable ${quote(text)} must be bound on every side of this \`|\`.`;
  return error("or-pattern-variables", at, message, "Use `_` in its place, or write separate cases.");
}

export function orPatternTooLarge(at: Span, limit: number): Problem {
  const message = `The or-patterns here bind variables, and multiply out to more than ${limit} cases.`;
  return error("or-pattern-too-large", at, message, "Match the parts one after another.");
}
