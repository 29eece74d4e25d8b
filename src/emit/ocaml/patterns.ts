import { nth } from "../../invariant.ts";
import type { Variable } from "../../ir/name.ts";
import type { Pattern } from "../../ir/pattern.ts";
import { type Doc, fill, indent, join } from "./doc.ts";
import { printConstant } from "./literals.ts";
import { bind, freshName, isUsed, type Printing } from "./printing.ts";
import { atLeast, atom, field, LEVEL, letIn, list, type Term, tuple } from "./term.ts";
import { labelsOf, record } from "./variants.ts";

const WILDCARD = atom("_");

function alias(term: Term, name: string): Term {
  if (name === "_") return term;
  return term.doc === "_" ? atom(name) : { doc: join([atLeast(LEVEL.or, term), " as ", name]), level: LEVEL.open };
}

function either(choices: readonly Term[]): Term {
  if (choices.length === 1) return nth(choices, 0);
  const parts = choices.map((choice) => atLeast(LEVEL.or, choice));
  return { doc: indent(fill(parts, " |")), level: LEVEL.open };
}

/** The ways for a pattern to match a tuple, item by item. Variables that stand for all of it go to `wholes`. */
function rowsOf(pattern: Pattern, wholes: Variable[]): (readonly Pattern[])[] {
  if (pattern.kind === "or") return pattern.choices.flatMap((choice) => rowsOf(choice, wholes));
  if (pattern.kind === "variable" || pattern.kind === "alias") wholes.push(pattern.variable);
  if (pattern.kind === "alias") return rowsOf(pattern.pattern, wholes);
  return [pattern.kind === "tuple" ? pattern.items : []];
}

/** The fields of a constructor are no tuple in OCaml, so a variable for all of them is made in `after`. */
function printConstruct(pattern: Extract<Pattern, { kind: "construct" }>, after: Doc[], printing: Printing): Term {
  const { type, tag, argument } = pattern;
  const { variants } = printing;
  const count = variants.fieldCount(type, tag);
  if (!argument || count === 1)
    return variants.construct(type, tag, argument ? [printPattern(argument, after, printing)] : []);
  const wholes: Variable[] = [];
  const rows = rowsOf(argument, wholes);
  const used = wholes.filter((whole) => isUsed(whole, printing));
  const names = Array.from({ length: count }, () => (used.length > 0 ? freshName("", printing) : "_"));
  for (const whole of used) after.push(letIn(bind(whole, printing), tuple(names.map(atom))));
  return either(
    rows.map((row) => {
      const fields = names.map((name, index) => {
        const item = row[index];
        return alias(item ? printPattern(item, after, printing) : WILDCARD, name);
      });
      return variants.construct(type, tag, fields.every(({ doc }) => doc === "_") ? [WILDCARD] : fields);
    }),
  );
}

/** Binds the pattern's variables. The lines added to `after` must come before any use of them. */
export function printPattern(pattern: Pattern, after: Doc[], printing: Printing): Term {
  const each = (parts: readonly Pattern[]): Term[] => parts.map((part) => printPattern(part, after, printing));
  switch (pattern.kind) {
    case "wildcard":
      return WILDCARD;
    case "variable":
      return atom(bind(pattern.variable, printing));
    case "alias":
      return alias(printPattern(pattern.pattern, after, printing), bind(pattern.variable, printing));
    case "constant":
      return printConstant(pattern.constant, true);
    case "tuple":
      return tuple(each(pattern.items));
    case "list":
      return list(each(pattern.items), pattern.rest && printPattern(pattern.rest, after, printing));
    case "construct":
      return printConstruct(pattern, after, printing);
    case "or":
      return either(each(pattern.choices));
    case "record": {
      const labels = labelsOf(pattern.type, printing.signature);
      const given = each(pattern.fields).flatMap((term, index) =>
        term.doc === "_" ? [] : [{ term, ...nth(labels, index) }],
      );
      const fields = given.map(({ term, first, later }, index) => field(index === 0 ? first : later, term));
      if (fields.length === 0) return WILDCARD;
      return record(pattern.type, fields.length < labels.length ? [...fields, WILDCARD] : fields);
    }
  }
}
