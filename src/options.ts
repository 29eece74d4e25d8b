/** The paper's five levels. Reduction, and the removal of loops and parallel edges, happen at all of them. */
export const SIMPLIFY_LEVELS = ["none", "scc", "dirt", "types", "all"] as const;
export type SimplifyLevel = (typeof SIMPLIFY_LEVELS)[number];

export type Target = "js" | "ocaml";

/** Everything that changes what the compiler makes of a definition. */
export interface Settings {
  readonly simplify: SimplifyLevel;
  readonly optimize: boolean;
  readonly stdlib: boolean;
  /** Runs the CoreEff checker after every stage. */
  readonly verify: boolean;
  /** JavaScript with one statement for each of the source's, so that coverage can be measured. Wants `optimize` off. */
  readonly coverage?: boolean;
}

export const DEFAULT_SETTINGS: Settings = { simplify: "all", optimize: true, stdlib: true, verify: false };

/** The name of a dune library that externals need. */
export const OCAML_LIBRARY = {
  pattern: /^\w[\w-]*(\.\w[\w-]*)*$/,
  expected: "the name of a dune library, such as unix or my-text.core",
} as const;

/** What the names of a dune project's libraries start with. */
export const OCAML_PREFIX = {
  default: "eff",
  pattern: /^[a-z][a-z0-9_]{0,59}$/,
  expected: "a lower-case letter followed by up to 59 lower-case letters, digits and underscores",
} as const;
