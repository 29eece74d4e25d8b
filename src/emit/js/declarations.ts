// A module's TypeScript declarations. They have their own copy of each type that they mention, so they need no others.

import type { Context } from "../../core/context.ts";
import { ANY_DIRT, type Dirt, isAny, knownOperations, rowDirt } from "../../core/dirt.ts";
import { type Arrow, dirtsIn, type Type, typeParts } from "../../core/type.ts";
import type { Signature, TypeDeclaration } from "../../ir/declaration.ts";
import { qualifiedName } from "../../ir/module.ts";
import type { Name } from "../../ir/name.ts";
import type { PlainType } from "../../ir/plain-type.ts";
import type { Documentation } from "../../syntax/comments.ts";
import type { JsModule } from "./assemble.ts";
import { docComment } from "./doc-comment.ts";
import { exportedAs, GENERATED, type JsLinkOptions } from "./link.ts";
import { createNamer, declarationName, isIdentifier, isReserved, propertyKey } from "./names.ts";
import { quote } from "./tree.ts";
import {
  declaredPart,
  generics,
  letter,
  operationsText,
  parametersText,
  resultText,
  STORED,
  spineOf,
  type TypeScope,
  takesOperations,
  typeText,
} from "./type-text.ts";

type Base = Omit<TypeScope, "parameter">;

/** Tells a hidden type from others. A package's is the same whether it is built at home or installed. */
function brandOf({ module, text }: Name): string {
  return `${module.replace(/^.*node_modules\/(@[^/]+\/)?[^/]+\//, "")}#${text}`;
}

/** The brand is not there at run time. It holds the arguments as their variance asks, and is alike in every file. */
function declareHandle(head: string, declaration: TypeDeclaration): string {
  const { name, variances, visibility } = declaration;
  const args = variances.map((variance, id) => {
    const each = letter(id);
    return variance === "covariant" ? each : `(value: ${each}) => ${variance === "invariant" ? each : "void"}`;
  });
  if (takesOperations(declaration)) args.push(`Eff.Callback<unknown, ${STORED}>`);
  const brand = `  readonly "~opaque": readonly [${[quote(brandOf(name)), ...args].join(", ")}];`;
  return `${visibility === "private" ? "" : "export "}interface ${head} {\n${brand}\n}\n`;
}

function declareType(declaration: TypeDeclaration, base: Base & Pick<JsLinkOptions, "hostImportOf">): string {
  const { name, variances, body, visibility, external } = declaration;
  const parameters = variances.map((_, id): Type => ({ kind: "parameter", id, skeleton: id }));
  const hidden = declaration.dirtVariance ? rowDirt(0) : ANY_DIRT;
  const text = (type: PlainType): string =>
    typeText(declaredPart(type, parameters, base.signature, hidden), "both", {
      ...base,
      parameter: letter,
      isStored: true,
    });
  const stored = takesOperations(declaration) ? [`${STORED} = Eff.Unchecked`] : [];
  const head = `${base.typeName(name)}${generics(variances.length, ...stored)}`;
  if (external) {
    const { js } = external;
    const root = js?.module ? `import(${quote(base.hostImportOf(name.module, js.module))})` : "globalThis";
    const meant = js ? `${[root, ...js.path].join(".")}${generics(variances.length)}` : "unknown";
    return `${visibility === "private" ? "" : "export "}type ${head} = ${meant};\n`;
  }
  if (visibility) return declareHandle(head, declaration);
  const about = (index: number): string => docComment(base.documentationOf(name)?.members[index], "  ");
  if (body.kind === "record") {
    const fields = body.fields.map(
      (field, index) => `${about(index)}  readonly ${propertyKey(field.text)}: ${text(field.type)};\n`,
    );
    return `export interface ${head} {\n${fields.join("")}}\n`;
  }
  if (body.kind === "alias") return `export type ${head} = ${text(body.type)};\n`;
  const cases = (body.kind === "variant" ? body.constructors : []).map(
    ({ text: tag, argument }, index) =>
      `\n${about(index)}  | { readonly tag: ${quote(tag)}${argument ? `; readonly value: ${text(argument)}` : ""} }`,
  );
  return `export type ${head} =${cases.join("") || " never"};\n`;
}

/**
 * What a function that goes in with these dirts may perform, or null if there is no limit. If its operations reach one
 * of `outer`, that is those taken on the way and those that the caller has supplied.
 */
function allowance(
  dirts: readonly Dirt[],
  outer: readonly Dirt[],
  { dirtEdges }: Context,
  scope: TypeScope,
): string | null {
  const taken = dirts.flatMap(knownOperations);
  const rows = new Set(dirts.flatMap(({ row }) => row ?? []));
  let isBounded = rows.size === 0 && !dirts.some(isAny);
  for (const row of rows) {
    for (const edge of dirtEdges) {
      if (edge.from !== row) continue;
      for (const operation of knownOperations(edge)) taken.push(operation);
      if (edge.to !== null) rows.add(edge.to);
      else isBounded = true;
    }
  }
  if (isBounded) return operationsText(taken, scope);
  if (!outer.some(({ row }) => row !== null && rows.has(row))) return null;
  return `this["supplied"]${taken.length > 0 ? ` & ${operationsText(taken, scope)}` : ""}`;
}

function allowing(outer: readonly Dirt[], context: Context, scope: TypeScope): TypeScope {
  return { ...scope, allowed: (dirts) => allowance(dirts, outer, context, scope) };
}

function declareFunction(
  local: string,
  type: Arrow,
  context: Context,
  names: readonly string[],
  base: Base,
): [string, string] {
  const letters = new Map<number, string>();
  const parameter = (skeleton: number): string => {
    if (!letters.has(skeleton)) letters.set(skeleton, letter(letters.size));
    return letters.get(skeleton) ?? "";
  };
  const scope = allowing([], context, { ...base, parameter });
  const { parameters, result, dirts } = spineOf(type);
  const list = parametersText(parameters, names, "out", scope);
  const answer = resultText(result, "out", scope);
  const head = generics(letters.size);

  const checked = parameters.some(holdsFunctions)
    ? parametersText(parameters, names, "out", allowing(dirts, context, scope))
    : list;
  const operations = dirts.flatMap(knownOperations);
  if (operations.length === 0 && checked === list) return ["", `function ${local}${head}${list}: ${answer}`];
  const effectful = `const ${local}: Eff.Effectful<\n  ${head}${list} => ${answer},\n  ${operationsText(operations, scope)}`;
  if (checked === list && !head) return ["", `${effectful}\n>`];
  const call = `  readonly call: ${head}${checked} => Eff.Outcome<this["mode"], ${answer}>;`;
  return [`interface ${local}$ extends Eff.Signature {\n${call}\n}\n`, `${effectful},\n  ${local}$\n>`];
}

function hasArrow(type: Type): boolean {
  return type.kind === "arrow" || typeParts(type).some(hasArrow);
}

function holdsFunctions(type: Type): boolean {
  return dirtsIn(type).length > 0;
}

function declareExport({ name, scheme, comment, code }: JsModule["exports"][number], base: Base): string {
  const { type, context } = scheme;
  const isPlain = isIdentifier(name.text) && !isReserved(name.text);
  const local = isPlain ? name.text : declarationName("export", name, name.module);
  // A polymorphic value that is not a function holds nothing of its parameters' types.
  const [before, declaration] =
    type.kind === "arrow"
      ? declareFunction(local, type, context, code.parameters ?? [], base)
      : [
          "",
          `const ${local}: ${typeText(type, "out", allowing([], context, { ...base, parameter: () => (hasArrow(type) ? "unknown" : "never") }))}`,
        ];
  const renamed = isPlain ? "" : `export { ${local} as ${exportedAs(name.text)} };\n`;
  return `${before}${docComment(comment)}${isPlain ? "export " : ""}declare ${declaration};\n${renamed}`;
}

interface DeclareOptions extends Pick<JsLinkOptions, "hostImportOf"> {
  /** The specifier of the public runtime. */
  readonly runtime: string;
  documentationOf(name: Name): Documentation | null;
}

export function declareJs(
  module: JsModule,
  signature: Signature,
  { runtime, hostImportOf, documentationOf }: DeclareOptions,
): string {
  const namer = createNamer("Type");
  const names = new Map<string, { readonly name: Name; readonly text: string }>();
  const typeName = (name: Name): string => {
    const known = names.get(name.key);
    if (known) return known.text;
    const pascal = qualifiedName(name)
      .replace(/\.t$/, "")
      .replace(/(?:^|[_.])+([a-z])/g, (_, first: string) => first.toUpperCase());
    const text = namer(/^([A-Z]\d*|Eff)$/.test(pascal) ? `${pascal}_` : pascal);
    names.set(name.key, { name, text });
    return text;
  };
  const base: Base = { signature, typeName, documentationOf };
  for (const { name, visibility } of module.types.flat())
    if (name.module === module.id && visibility !== "private") typeName(name);
  const values = module.exports.map((each) => declareExport(each, base));
  const types: string[] = [];
  // The map grows while it is read.
  for (const { name } of names.values())
    types.push(
      docComment(documentationOf(name)?.comment) + declareType(signature.type(name), { ...base, hostImportOf }),
    );
  const text = [...types, ...values].join("\n");
  const imports = text.includes("Eff.") ? `import type * as Eff from ${quote(runtime)};\n` : "";
  return `${GENERATED}\n${imports}\n${text}\nexport {};\n`;
}
