import { inspect } from "node:util";
import { closest } from "../src/diagnostics/suggest.ts";
import { OCAML_LIBRARY, OCAML_PREFIX, SIMPLIFY_LEVELS, type SimplifyLevel } from "../src/options.ts";
import { plainError } from "./messages.ts";

/** Globs, which start from the project's root, or regular expressions over absolute paths. */
type Patterns = string | RegExp | readonly (string | RegExp)[];

export interface OcamlOptions {
  /** The folder of the dune project. Default: `"ocaml"`. */
  readonly outDir?: string | undefined;
  /** Files, or folders of `.eff` files, to compile although no JavaScript imports them. */
  readonly entries?: readonly string[] | undefined;
  /** Calls the library `PREFIX_modules`, so that a dune workspace can hold several. Default: `"eff"`. */
  readonly prefix?: string | undefined;
  /** The dune libraries that externals need. Default: none. */
  readonly libraries?: readonly string[] | undefined;
  /** Runs dune on the project. Default: `false`. */
  readonly build?: boolean | undefined;
}

/** Relative paths start from the project's root, as the bundler knows it. */
export interface Options {
  /** Compiles only the `.eff` files that match. Default: all of them. */
  readonly include?: Patterns | undefined;
  /** Leaves the `.eff` files that match to other plugins. */
  readonly exclude?: Patterns | undefined;
  /** Writes `NAME.d.eff.ts` beside each `NAME.eff`. Default: `false`. */
  readonly dts?: boolean | undefined;
  /** Also writes a dune project with every `.eff` module of the build. Default: `false`. */
  readonly ocaml?: boolean | OcamlOptions | undefined;
  /** `false` keeps the cache in memory only. Default: `"node_modules/.cache/unplugin-eff"`. */
  readonly cacheDir?: string | false | undefined;
  /** How far coercions are simplified. Default: `"all"`. */
  readonly simplify?: SimplifyLevel | undefined;
  /** Default: `true`. */
  readonly optimize?: boolean | undefined;
  /** Puts the standard library in scope. Default: `true`. */
  readonly stdlib?: boolean | undefined;
}

interface Rule {
  readonly expected: string;
  accepts(value: unknown): boolean;
}

const isPath = (value: unknown): boolean => typeof value === "string" && value !== "";
const isPattern = (value: unknown): boolean => isPath(value) || value instanceof RegExp;
const isObject = (value: unknown): value is object => Object.prototype.toString.call(value) === "[object Object]";

const BOOLEAN: Rule = { expected: "true or false", accepts: (value) => typeof value === "boolean" };
const PATTERNS: Rule = {
  expected: "a glob, a regular expression or an array of them",
  accepts: (value) => [value].flat().every(isPattern),
};

const RULES: Readonly<Record<keyof Options, Rule>> = {
  include: PATTERNS,
  exclude: PATTERNS,
  dts: BOOLEAN,
  ocaml: { expected: "true, false or an object", accepts: (value) => BOOLEAN.accepts(value) || isObject(value) },
  cacheDir: { expected: "a path or false", accepts: (value) => value === false || isPath(value) },
  simplify: {
    expected: `one of ${SIMPLIFY_LEVELS.map((level) => `'${level}'`).join(", ")}`,
    accepts: (value) => SIMPLIFY_LEVELS.some((level) => level === value),
  },
  optimize: BOOLEAN,
  stdlib: BOOLEAN,
};

const OCAML_RULES: Readonly<Record<keyof OcamlOptions, Rule>> = {
  outDir: { expected: "a path", accepts: isPath },
  entries: {
    expected: "an array of files and folders (no globs: a folder stands for the .eff files under it)",
    accepts: (value) => Array.isArray(value) && value.every((path) => isPath(path) && !path.includes("*")),
  },
  build: BOOLEAN,
  libraries: {
    expected: `an array, each item ${OCAML_LIBRARY.expected}`,
    accepts: (value) =>
      Array.isArray(value) && value.every((name) => typeof name === "string" && OCAML_LIBRARY.pattern.test(name)),
  },
  prefix: {
    expected: OCAML_PREFIX.expected,
    accepts: (value) => typeof value === "string" && OCAML_PREFIX.pattern.test(value),
  },
};

function complaints(options: object, rules: Readonly<Record<string, Rule>>, prefix: string): string[] {
  const names = Object.keys(rules);
  return Object.entries(options).flatMap(([name, value]) => {
    const rule = names.includes(name) ? rules[name] : undefined;
    if (rule) {
      if (value === undefined || rule.accepts(value)) return [];
      return `The option \`${prefix}${name}\` must be ${rule.expected}, not ${inspect(value)}.`;
    }
    const meant = closest(name, names);
    const hint = meant ? `Did you mean \`${prefix}${meant}\`?` : `The options are ${names.join(", ")}.`;
    return `There is no option \`${prefix}${name}\`. ${hint}`;
  });
}

/** A loader is given one file at a time, by the bundler's own rule, and never sees a build end. */
export type LoaderOptions = Omit<Options, "include" | "exclude" | "ocaml">;

const { include: _include, exclude: _exclude, ocaml: _ocaml, ...LOADER_RULES } = RULES;

export function checkLoaderOptions(options: LoaderOptions = {}): LoaderOptions {
  return check(options, LOADER_RULES);
}

export function checkOptions(options: Options = {}): Options {
  return check(options, RULES);
}

/** Configuration files are often plain JavaScript, so nothing about their options can be assumed. */
function check(options: Options, rules: Readonly<Record<string, Rule>>): Options {
  if (!isObject(options)) throw plainError(`unplugin-eff: The options must be an object, not ${inspect(options)}.`);
  const found = [
    ...complaints(options, rules, ""),
    ...(isObject(options.ocaml) ? complaints(options.ocaml, OCAML_RULES, "ocaml.") : []),
  ];
  if (found.length > 0) throw plainError(found.map((text) => `unplugin-eff: ${text}`).join("\n"));
  return options;
}
