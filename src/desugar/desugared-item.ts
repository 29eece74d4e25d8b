import type { Problem } from "../diagnostics/problem.ts";
import type { OperationDeclaration, Signature, TypeDeclaration } from "../ir/declaration.ts";
import type { ModuleId, Name } from "../ir/name.ts";
import type { PlainType } from "../ir/plain-type.ts";
import type { Desugared } from "./desugared.ts";
import type { Scope, ScopeEntry } from "./scope.ts";

export interface ItemContext {
  readonly module: ModuleId;
  /** The `item` of every span. Made-up names are derived from it. */
  readonly id: string;
  readonly scope: Scope;
  readonly signature: Signature;
  /** For each of the item's `binds`: how many earlier values of the module have that text. */
  readonly indices: readonly number[];
  /** In a copy, the type that was given for a parameter. */
  given?(parameter: string): PlainType | undefined;
}

/** A line of the transcript, due once all of the item's definitions have run. */
export type Echo =
  /** `LABEL : type = value`, where the label is `val x`, `val ( >>= )`, `val (a, b)` or `-`. */
  | { readonly kind: "value"; readonly label: string; readonly name: Name }
  /** `#type e`. `name` is `fun () -> e`, which is never called. */
  | { readonly kind: "type"; readonly name: Name }
  | { readonly kind: "text"; readonly text: string };

export interface DesugaredItem {
  /** In the order of evaluation. They can be typed even when there are problems. */
  readonly definitions: readonly Desugared[];
  readonly types: readonly TypeDeclaration[];
  readonly operations: readonly OperationDeclaration[];
  /** What later items can see. */
  readonly entries: readonly ScopeEntry[];
  readonly echoes: readonly Echo[];
  /** For a `#use`, the types after `with`. Absent when one is wrong. */
  readonly given?: ReadonlyMap<string, PlainType>;
  readonly problems: readonly Problem[];
}
