// What a module declares before its code: operations, constant constructors and the shapes of declared types.

import { stronglyConnected } from "../../graph-components.ts";
import type { Signature } from "../../ir/declaration.ts";
import { isLibrary, qualifiedName } from "../../ir/module.ts";
import { BUILTIN, type ModuleId, type Name, nameOfKey } from "../../ir/name.ts";
import { isBuiltin, partsOf } from "../../ir/plain-type.ts";
import { type AnyType, membersOf, scalarOf, shapeCode } from "./shapes.ts";
import { call, type Js, join, js, pure, quote, runtime } from "./tree.ts";

interface Traits {
  /** A list, a function or a handle can be reached from it. */
  readonly copies: boolean;
  readonly recursive: boolean;
}

interface Declarer {
  type(name: Name): Js;
  operation(name: Name): Js;
}

export function createDeclarer(signature: Signature, home: ModuleId): Declarer {
  const traits = new Map<string, Traits>();

  function written(key: string): { readonly mentions: readonly string[]; readonly copies: boolean } {
    const pending: AnyType[] = membersOf(nameOfKey(key), signature).flatMap(([, type]) => (type ? [type] : []));
    const mentions: string[] = [];
    let copies = signature.type(nameOfKey(key)).visibility !== undefined;
    for (let type = pending.pop(); type; type = pending.pop()) {
      copies ||= type.kind === "arrow" || isBuiltin(type, "list");
      if (type.kind === "named" && type.name.module !== BUILTIN) mentions.push(type.name.key);
      for (const part of partsOf<AnyType>(type)) pending.push(part);
    }
    return { mentions, copies };
  }

  function traitsOf({ key }: Name): Traits | undefined {
    const unknown = (keys: readonly string[]): string[] => keys.filter((each) => !traits.has(each));
    for (const group of stronglyConnected(unknown([key]), (each) => unknown(written(each).mentions))) {
      const all = group.map(written);
      const copies = all.some((each) => each.copies || each.mentions.some((other) => traits.get(other)?.copies));
      const recursive = all.some(({ mentions }) => unknown(mentions).length > 0);
      for (const member of group) traits.set(member, { copies, recursive });
    }
    return traits.get(key);
  }

  return {
    type(name) {
      const { variances, body, visibility, external } = signature.type(name);
      if (external) return js`() => ${runtime("foreign")}`;
      const members = membersOf(name, signature).map(
        ([text, type]) => js`[${join([quote(text), ...(type ? [shapeCode(type, home)] : [])])}]`,
      );
      const build = js`(${join(variances.map((_, id) => `p${id}`))}) => [${join(members)}]`;
      const { copies, recursive } = traitsOf(name) ?? {};
      const open = pure(
        call(runtime("declared"), [quote(body.kind), build, `{ copies: ${copies}, recursive: ${recursive} }`]),
      );
      return visibility ? pure(call(runtime("opaque"), [quote(name.key), quote(qualifiedName(name)), open])) : open;
    },
    operation(name) {
      const { parameters, argument, result, visibility } = signature.operation(name);
      const show = runtime((scalarOf(argument) ?? "float") === "float" ? "show" : "showScalar");
      const make = (...args: readonly Js[]): Js => {
        const made = pure(call(runtime(isLibrary(name.module) ? "libraryOperation" : "operation"), args));
        return visibility ? pure(call("Object.assign", [made, "{ private: true }"])) : made;
      };
      const text = quote(qualifiedName(name));
      if (parameters.length === 0) return make(text, shapeCode(argument, home), shapeCode(result, home), show);
      const dependent = (type: AnyType): Js =>
        pure(
          call(runtime("dependent"), [js`(${join(parameters.map((_, id) => `p${id}`))}) => ${shapeCode(type, home)}`]),
        );
      const answer = scalarOf(result) ? shapeCode(result, home) : dependent(result);
      return make(text, dependent(argument), answer, runtime("showPacket"));
    },
  };
}
