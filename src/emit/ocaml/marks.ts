// Fills in the marks of printed text, for one module.
import type { Locate } from "../../diagnostics/span.ts";
import { present } from "../../invariant.ts";
import type { TypeDeclaration } from "../../ir/declaration.ts";
import { BUILTIN, type ModuleId, type Name } from "../../ir/name.ts";
import { globalKey } from "../../lower/form.ts";
import type { Mark, Text } from "./code.ts";
import { isOption } from "./declarations.ts";
import type { GlobalNames } from "./global-names.ts";
import { identifier, operationName } from "./identifiers.ts";
import { quoted } from "./literals.ts";

export interface Home {
  readonly id: ModuleId;
  readonly types: readonly (readonly TypeDeclaration[])[];
  readonly locate: Locate;
  /** The path of the module whose values, or whose types, are meant. */
  path(module: ModuleId, of: "values" | "types"): string;
  names(module: ModuleId): GlobalNames;
}

export interface Writer {
  /** `inShapes` says that the text stands in the submodule `Shape`. */
  write(text: Text, inShapes?: boolean): string;
  /** The definitions of the shapes that have been met since the last call. */
  takeShapes(): string[];
  hasBinds(): boolean;
}

export function createWriter({ id, types, locate, path, names }: Home, isLong = false): Writer {
  const declared = types.flat();
  const ownTypes = new Set(declared.flatMap(({ name }) => (isOption(name) ? [] : name.text)));
  const ownConstructors = new Set(
    declared.flatMap(({ body }) => (body.kind === "variant" ? body.constructors.map(({ text }) => text) : [])),
  );
  const shapes = new Map<string, string>();
  const pending: string[] = [];
  let binds = false;
  const prefix = (module: ModuleId, of: "values" | "types"): string => (module === id ? "" : `${path(module, of)}.`);

  function typeName(name: Name): string {
    const { module, text } = name;
    if (module !== BUILTIN && !isOption(name)) return prefix(module, "types") + identifier(text);
    if (text === "empty") return "Eff.empty";
    if (text === "cell") return "Stdlib.ref";
    return ownTypes.has(text) ? `${text.charAt(0).toUpperCase()}${text.slice(1)}.t` : text;
  }

  function shapeName(definition: string): string {
    const known = shapes.get(definition);
    if (known) return known;
    const name = names(id).numbered("shape");
    shapes.set(definition, name);
    pending.push(`let ${name} =${definition.length > 80 ? "\n  " : " "}${definition}`);
    return name;
  }

  function resolve(mark: Mark, inShapes: boolean): string {
    switch (mark.kind) {
      case "global": {
        const key = globalKey(mark.global);
        const { module } = mark.global.name;
        return names(id).globals.get(key) ?? prefix(module, "values") + present(names(module).globals.get(key), key);
      }
      case "type":
        return typeName(mark.name);
      case "member":
        if (!isOption(mark.owner)) return prefix(mark.owner.module, "types") + mark.text;
        return ownConstructors.has(mark.text) ? `Option.${mark.text}` : mark.text;
      case "operation":
        return `${mark.name.module === BUILTIN ? "Eff." : prefix(mark.name.module, "values")}Op.${operationName(mark.name)}`;
      case "declaration": {
        const { module, text } = mark.name;
        return (inShapes && module === id ? "" : `${prefix(module, "types")}Shape.`) + identifier(text);
      }
      case "shape":
        return shapeName(write(mark.text));
      case "position": {
        const { file, line, column } = locate(mark.at);
        return quoted(`${file}:${line}:${column}`);
      }
      case "work":
        if (!isLong) return "";
        return mark.side === "start" ? "Eff_primitive.apart (fun () -> " : ")";
      case "bind":
        binds = true;
        return ">>=";
    }
  }

  function write(text: Text, inShapes = false): string {
    let written = "";
    for (const part of text) written += typeof part === "string" ? part : resolve(part, inShapes);
    return written;
  }

  return { write, takeShapes: () => pending.splice(0), hasBinds: () => binds };
}
