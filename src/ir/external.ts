// What `external` declarations name on each target. Only text of these forms is ever written into generated code.
import type { PlainType } from "./plain-type.ts";

/** `./text.js#slug`, or with no module, `Math.hypot`. */
export interface JsPath {
  readonly written: string;
  readonly module: string | null;
  /** Never empty. */
  readonly path: readonly string[];
}

export interface HostNames {
  readonly js: JsPath | null;
  /** A path such as `Text.slug` or `Stdlib.( + )`. */
  readonly ocaml: string | null;
}

export interface External extends HostNames {
  /** Its parameters are numbered from 0. */
  readonly type: PlainType;
}

const JS_NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

export function readJsPath(written: string): JsPath | null {
  const hash = written.lastIndexOf("#");
  const path = written.slice(hash + 1).split(".");
  if (hash === 0 || !path.every((name) => JS_NAME.test(name))) return null;
  return { written, module: hash < 0 ? null : written.slice(0, hash), path };
}

/** An unqualified name is the standard library's, whatever the generated module has defined before it. */
export function readOcamlPath(written: string, of: "value" | "type"): string | null {
  const [, modules, name, operator] =
    /^((?:[A-Z][\w']*\.)*)(?:([a-z_][\w']*)|\( *([!$%&*+\-./:<=>?@^|~]+|[a-z]+) *\))$/.exec(written) ?? [];
  if (modules === undefined || name === "_") return null;
  if (of === "type") return name === undefined ? null : modules + name;
  return (modules || "Stdlib.") + (name ?? `( ${operator} )`);
}
