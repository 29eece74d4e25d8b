// Names that may be qualified by modules.
import type { Word } from "./ast.ts";
import { acceptOperatorName, advance, type Cursor, expectWord, fail, peek, sees, takeWord } from "./cursor.ts";
import { splitPath } from "./path.ts";

export function seesModule(cursor: Cursor, ahead = 0): boolean {
  return peek(cursor, ahead).kind === "capital" && peek(cursor, ahead + 1).kind === ".";
}

/** Reads modules and their dots for as long as `continues` says, and then the name. */
function parsePath(cursor: Cursor, continues: (cursor: Cursor) => boolean, parseName: () => Word): Word {
  const from = cursor.at;
  let qualifier = "";
  while (continues(cursor)) {
    qualifier += `${takeWord(cursor).text}.`;
    advance(cursor);
  }
  const name = parseName();
  return qualifier === "" ? name : { text: qualifier + name.text, from, to: name.to };
}

/** A type or a field. */
export function parseSmall(cursor: Cursor, wanted: string): Word {
  return parsePath(cursor, seesModule, () => expectWord(cursor, "name", wanted));
}

function seesModuleOfCapital(cursor: Cursor): boolean {
  return seesModule(cursor) && peek(cursor, 2).kind === "capital";
}

/** A constructor or an operation. A dot before a small letter is left alone: `perform Get.x` takes a field. */
export function parseCapital(cursor: Cursor, wanted: string): Word {
  return parsePath(cursor, seesModuleOfCapital, () => expectWord(cursor, "capital", wanted));
}

/** A value or a constructor, in an expression. */
export function parseQualified(cursor: Cursor): Word {
  return parsePath(cursor, seesModule, () => {
    if (sees(cursor, "name") || sees(cursor, "capital")) return takeWord(cursor);
    const hint = sees(cursor, "(") ? "A module cannot be opened. Qualify each name, as in `List.map`." : null;
    const wanted = "a name from this module";
    return (
      acceptOperatorName(cursor) ?? (hint && !cursor.lenient ? fail(wanted, hint) : expectWord(cursor, "name", wanted))
    );
  });
}

/** How many tokens the name of a field takes here, or 0 if none comes next. */
export function fieldLength(cursor: Cursor): number {
  let ahead = 0;
  while (seesModule(cursor, ahead)) ahead += 2;
  return peek(cursor, ahead).kind === "name" ? ahead + 1 : 0;
}

/** The variable that `{ Json.line }` stands for. */
export function punned({ text, to }: Word): Word {
  return { text: splitPath(text).name, from: to, to };
}
