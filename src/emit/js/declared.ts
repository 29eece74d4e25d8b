// What a module declares before its code: operations, comparisons and the shapes of declared types.

import type { Signature } from "../../ir/declaration.ts";
import { isLibrary, qualifiedName } from "../../ir/module.ts";
import type { ModuleId, Name } from "../../ir/name.ts";
import type { Shape } from "../../lower/form.ts";
import { comparatorLines } from "./comparators.ts";
import { converterCode } from "./converters.ts";
import { createLayouts } from "./layout.ts";
import { type AnyType, membersOf, scalarOf, shapeCode } from "./shapes.ts";
import { call, type Js, join, js, type Line, pure, quote, runtime } from "./tree.ts";

interface Declarer {
  type(name: Name): Js;
  operation(name: Name): Js;
  comparator(name: string, type: Shape): Line[];
}

export function createDeclarer(signature: Signature, home: ModuleId): Declarer {
  const layouts = createLayouts(signature);

  return {
    type(name) {
      const { variances, body, visibility, external } = signature.type(name);
      if (external) return js`() => ${runtime("foreign")}`;
      const members = membersOf(name, signature).map(
        ([text, type]) => js`[${join([quote(text), ...(type ? [shapeCode(type, home)] : [])])}]`,
      );
      const build = js`(${join(variances.map((_, id) => `p${id}`))}) => [${join(members)}]`;
      const { copies, recursive } = layouts.traits(name);
      const open = pure(
        call(runtime("declared"), [
          quote(body.kind),
          build,
          converterCode(name, signature, layouts),
          `{ copies: ${copies}, recursive: ${recursive} }`,
        ]),
      );
      return visibility ? pure(call(runtime("opaque"), [quote(name.key), quote(qualifiedName(name)), open])) : open;
    },
    comparator: (name, type) => comparatorLines(name, type, { signature, layouts, home }),
    operation(name) {
      const { parameters, argument, result, visibility } = signature.operation(name);
      const scalar = scalarOf(argument) ?? "float";
      const show = runtime(scalar === "float" ? "show" : scalar === "string" ? "showText" : "showScalar");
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
