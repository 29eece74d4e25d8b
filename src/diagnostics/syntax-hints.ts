// What to tell someone who has written another language's words.

const EFF_3 = "This is Eff 3 syntax.";
const LOOP = `${EFF_3} Write a loop as a recursive function, or as \`iter f (range m n)\`.`;
const MODULES = 'A file is a module: `#use "file.eff"` brings in its names, and `#use "file.eff" as M` qualifies them.';
const STATE = "Eff has no mutable state. Declare operations such as `Get` and `Put`, and handle them.";
const EXCEPTIONS =
  "Exceptions are operations: `effect Stop : empty`, `absurd (perform Stop)` and `handle ... with effect Stop _ -> ...`.";

export const EFF_3_EFFECT = `${EFF_3} Declare each operation on its own, as \`effect Lookup : unit -> int\`.`;
export const HASH_OPERATION = `${EFF_3} Write \`perform (Op x)\`, and \`| effect (Op x) k -> ...\` in a handler.`;

/** Keywords elsewhere that are plain names here. What follows one is not Eff, so it is not worth more errors. */
export const FOREIGN_KEYWORDS: ReadonlyMap<string, string> = new Map([
  ["for", LOOP],
  ["while", LOOP],
  ["new", `${EFF_3} There are no effect instances: declare an operation with \`effect\`, and \`perform\` it.`],
  ["operation", EFF_3_EFFECT],
  ["external", "`external` must be first on its line: `external f : A -> B = { js = ...; ocaml = ... }`."],
  ["try", EXCEPTIONS],
  ["exception", EXCEPTIONS],
  ["open", MODULES],
  ["module", MODULES],
  ["include", MODULES],
  ["mutable", STATE],
]);

export const FOREIGN_VALUES: ReadonlyMap<string, string> = new Map([
  ["private", "`private` must be first on its line, with the `let`, `type`, `effect` or `external` on that line."],
  ["opaque", "`opaque` must be first on its line, with `type` after it on that line."],
  ["ref", STATE],
  [":=", STATE],
  ["!", `${STATE} Negation is \`not\`.`],
  ["<-", `${STATE} To compare with a negative number, write \`x < -1\`.`],
  ["raise", EXCEPTIONS],
  ["==", "Equality is `=`."],
  ["%", "The remainder is `mod`."],
  ["++", "Strings are joined with `^`, and lists with `@`."],
  ["=>", "The arrow after a pattern is `->`."],
  ["print_int", "`print` takes a value of any type."],
  ["print_float", "`print` takes a value of any type."],
  ["print_newline", 'Write `print_string "\\n"`.'],
  ["Array.set", "Arrays are immutable. Make another with `Array.mapi`, or use a `Map`."],
  ["return", "A function's result is its last expression; there is no `return`."],
]);

export const FOREIGN_TYPES: ReadonlyMap<string, string> = new Map([
  ["char", "Eff has no characters. Use a `string`."],
  ["ref", STATE],
]);

/** By namespace and name, what it is called here. */
export const FOREIGN_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["value assert", "assert_"],
  ["value rev", "reverse"],
  ["value for_all", "forall"],
  ["value String.split_on_char", "String.split"],
  ["value String.get", "String.char_at"],
  ["value int_of_string", "Int.of_string"],
  ["value int_of_string_opt", "Int.of_string"],
  ["value float_of_string", "Float.of_string"],
  ["value float_of_string_opt", "Float.of_string"],
  ["type integer", "int"],
  ["type boolean", "bool"],
  ["construct True", "true"],
  ["construct False", "false"],
]);
