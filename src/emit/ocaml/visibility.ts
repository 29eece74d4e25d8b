// What Eff hides must still be declared, since other modules' code may hold it inlined. It gets a name with a quote,
// which like every such name is no promise to callers.
import type { OperationDeclaration, Signature, TypeDeclaration } from "../../ir/declaration.ts";
import { inCopy } from "./copies.ts";
import { operationName } from "./identifiers.ts";

function hidden<Named extends { readonly text: string }>(named: Named): Named {
  return { ...named, text: `${named.text}'private` };
}

/** The declaration as OCaml spells it. */
export function spelt(type: TypeDeclaration): TypeDeclaration {
  const { name, visibility, body } = type;
  if (!visibility) return type;
  const renamed = { ...type, name: visibility === "private" ? hidden(name) : name };
  if (body.kind === "variant") return { ...renamed, body: { ...body, constructors: body.constructors.map(hidden) } };
  return body.kind === "record" ? { ...renamed, body: { ...body, fields: body.fields.map(hidden) } } : renamed;
}

export function speltSignature<Whole extends Signature>(signature: Whole): Whole {
  return { ...signature, type: (name: TypeDeclaration["name"]) => spelt(signature.type(name)) };
}

/** Its name in `Op`. */
export function speltOperation({ name, parameters, visibility }: OperationDeclaration): string {
  // Callers must not use a polymorphic one as it is: see `polymorphic.ts`.
  return inCopy(name, operationName(visibility ? hidden(name) : name)) + (parameters.length > 0 ? "'generic" : "");
}
