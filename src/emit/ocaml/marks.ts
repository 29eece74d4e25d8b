// Fills in the marks of printed text, for one module.

import type { Locate } from "../../diagnostics/span.ts";
import { present } from "../../invariant.ts";
import type { Signature, TypeDeclaration } from "../../ir/declaration.ts";
import { homeOf } from "../../ir/module.ts";
import { BUILTIN, type ModuleId, type Name } from "../../ir/name.ts";
import { globalKey } from "../../lower/form.ts";
import { builtinOf } from "./builtins.ts";
import type { Mark, Text } from "./code.ts";
import { inCopy } from "./copies.ts";
import { isOcamlsOwn } from "./declarations.ts";
import { layout } from "./doc.ts";
import type { GlobalNames } from "./global-names.ts";
import { identifier } from "./identifiers.ts";
import { quoted } from "./literals.ts";
import { atom } from "./term.ts";
import { applyType, typeVariable } from "./types.ts";
import { spelt, speltOperation } from "./visibility.ts";

export interface Home {
  readonly id: ModuleId;
  readonly types: readonly (readonly TypeDeclaration[])[];
  readonly locate: Locate;
  readonly signature: Signature;
  /** The submodule that declares a type of a copy. */
  submodule(type: Name): string | undefined;
  sharesField(record: Name): boolean;
  /** The path of the module whose values, or whose types, are meant. */
  path(module: ModuleId, of: "values" | "types"): string;
  names(module: ModuleId): GlobalNames;
}

export interface Writer {
  /** `inShapes` says that the text stands in the submodule `Shape`. */
  write(text: Text, inShapes?: boolean): string;
  /** The items of a copy's submodule, and what must stand before it. */
  writeIn(submodule: string, texts: readonly Text[]): { before: string[]; items: string[] };
  /** The definitions of the shapes that have been met since the last call. */
  takeShapes(): string[];
  hasBinds(): boolean;
}

export function createWriter(home: Home, isLong = false): Writer {
  const { id, types, locate, signature, submodule, sharesField, path, names } = home;
  const declared = types.flat();
  const ownTypes = new Set(declared.flatMap(({ name }) => (isOcamlsOwn(name) ? [] : name.text)));
  const ownConstructors = new Set(
    declared.flatMap(({ body }) => (body.kind === "variant" ? body.constructors.map(({ text }) => text) : [])),
  );
  const shapes = new Map<string, string>();
  const pending: string[] = [];
  let binds = false;
  /** The copy's submodule that is being written, and the file's own types that it mentions. */
  let inside: { readonly submodule: string; readonly outer: Map<string, Name> } | null = null;
  const prefix = (module: ModuleId, of: "values" | "types"): string =>
    homeOf(module) === id ? "" : `${path(homeOf(module), of)}.`;

  function typePrefix(name: Name): string {
    const within = submodule(name);
    return (
      prefix(name.module, "types") +
      (within && !(homeOf(name.module) === id && within === inside?.submodule) ? `${within}.` : "")
    );
  }

  function declaredName(name: Name): string {
    const text = identifier(spelt(signature.type(name)).name.text);
    if (!inside || name.module !== id) return typePrefix(name) + text;
    // The copy may have a type of the same name.
    const alias = `${text}'${inside.submodule}`;
    inside.outer.set(alias, name);
    return alias;
  }

  function writeIn(name: string, texts: readonly Text[]): ReturnType<Writer["writeIn"]> {
    const outer = new Map<string, Name>();
    inside = { submodule: name, outer };
    const items = texts.map((text) => write(text));
    inside = null;
    const before = [...outer].map(([alias, type]) => {
      const parameters = signature.type(type).variances.map((_, index) => atom(typeVariable(index)));
      const applied = (text: string): string => write(layout(applyType(text, parameters).doc));
      return `type ${applied(alias)} = ${applied(declaredName(type))}`;
    });
    return { before, items };
  }

  function typeName(name: Name): string {
    const { module, text } = name;
    if (module !== BUILTIN && !isOcamlsOwn(name)) return declaredName(name);
    const elsewhere = builtinOf(name)?.type;
    if (elsewhere) return elsewhere;
    return ownTypes.has(text) ? `${text.charAt(0).toUpperCase()}${text.slice(1)}.t` : text;
  }

  function shapeName(stem: string, definition: string): string {
    const known = shapes.get(definition);
    if (known) return known;
    const name = names(id).numbered(stem);
    shapes.set(definition, name);
    pending.push(`let ${name} =${definition.length > 80 ? "\n  " : " "}${definition}`);
    return name;
  }

  function resolve(mark: Mark, inShapes: boolean): string {
    switch (mark.kind) {
      case "global": {
        const key = globalKey(mark.global);
        const { module } = mark.global.name;
        return (
          names(id).globals.get(key) ?? prefix(module, "values") + present(names(homeOf(module)).globals.get(key), key)
        );
      }
      case "type":
        return typeName(mark.name);
      case "member":
        if (!isOcamlsOwn(mark.owner)) return typePrefix(mark.owner) + mark.text;
        return ownConstructors.has(mark.text)
          ? `${mark.owner.text === "option" ? "Option" : "Result"}.${mark.text}`
          : mark.text;
      case "record":
        if (!sharesField(mark.owner)) return "";
        if (mark.side === "start") return "(";
        return ` : ${signature.type(mark.owner).variances.length > 0 ? "_ " : ""}${typeName(mark.owner)})`;
      case "operation":
        return `${mark.name.module === BUILTIN ? "Eff." : prefix(mark.name.module, "values")}Op.${speltOperation(signature.operation(mark.name))}`;
      case "declaration": {
        const { module, text } = mark.name;
        return (
          (inShapes && homeOf(module) === id ? "" : `${prefix(module, "types")}Shape.`) +
          inCopy(mark.name, identifier(text))
        );
      }
      case "shape":
        return shapeName(mark.stem, write(mark.text));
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

  return { write, writeIn, takeShapes: () => pending.splice(0), hasBinds: () => binds };
}
