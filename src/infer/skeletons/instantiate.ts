// From skeletons to the graph. Each question goes to the environment once.
import type { Skeleton } from "../../core/skeleton.ts";
import { CompilerFault, nth } from "../../invariant.ts";
import type { OperationDeclaration, Signature, TypeDeclaration } from "../../ir/declaration.ts";
import type { Name } from "../../ir/name.ts";
import type { Constant } from "../../ir/pattern.ts";
import { BOOL, FLOAT, INT, STRING, UNIT } from "../../ir/plain-type.ts";
import { find, fresh, makeNode, type TypeNode } from "./graph.ts";

export interface SkeletonEnvironment extends Signature {
  /** Its parameters are quantified. */
  skeleton(name: Name): Skeleton;
  /** What an earlier definition fixed this weak variable to. */
  weak(id: string): Skeleton | null;
}

/** The nodes that parameters stand for, by id. A parameter that has none is given a fresh variable. */
export type Instance = (TypeNode | undefined)[];

export interface Instantiator {
  instantiate(skeleton: Skeleton, instance?: Instance): TypeNode;
  constant(constant: Constant): TypeNode;
  global(name: Name): Skeleton;
  declaration(name: Name): TypeDeclaration;
  operation(name: Name): OperationDeclaration;
  /** The weak variables met so far that nothing had fixed, by id. */
  readonly unfixed: ReadonlyMap<string, TypeNode>;
}

const CONSTANT_TYPES: Readonly<Record<Constant["kind"], Skeleton>> = {
  unit: UNIT,
  bool: BOOL,
  int: INT,
  float: FLOAT,
  string: STRING,
};

function remember<T>(ask: (name: Name) => T): (name: Name) => T {
  const answers = new Map<string, T>();
  return (name) => {
    const answer = answers.get(name.key) ?? ask(name);
    answers.set(name.key, answer);
    return answer;
  };
}

export function createInstantiator(environment: SkeletonEnvironment, weakKind: "variable" | "rigid"): Instantiator {
  const weaks = new Map<string, TypeNode>();
  const unfixed = new Map<string, TypeNode>();
  // A type without parameters needs one node, however often it is used.
  const closed = new Map<Skeleton, TypeNode>();
  let parametersMet = 0;

  function weak(id: string): TypeNode {
    let node = weaks.get(id);
    if (node) return node;
    const fix = environment.weak(id);
    if (fix) node = instantiate(fix);
    else {
      node = makeNode(weakKind);
      node.weak = id;
      unfixed.set(id, node);
    }
    weaks.set(id, node);
    return node;
  }

  function instantiate(skeleton: Skeleton, instance: Instance = []): TypeNode {
    if (skeleton.kind === "weak") return weak(skeleton.id);
    if (skeleton.kind === "parameter") {
      parametersMet++;
      const node = instance[skeleton.id] ?? fresh();
      instance[skeleton.id] = node;
      return node;
    }
    const known = closed.get(skeleton);
    if (known) return known;
    const before = parametersMet;
    const parts: TypeNode[] = [];
    let node: TypeNode;
    if (skeleton.kind === "arrow") {
      for (const part of skeleton.parameters) parts.push(instantiate(part, instance));
      parts.push(instantiate(skeleton.result, instance));
      node = makeNode(skeleton.handler ? "handler" : "arrow", parts);
    } else {
      for (const part of skeleton.kind === "named" ? skeleton.args : skeleton.items)
        parts.push(instantiate(part, instance));
      node = makeNode(skeleton.kind, parts, skeleton.kind === "named" ? skeleton.name : null);
    }
    if (parametersMet === before) closed.set(skeleton, node);
    return node;
  }

  return {
    instantiate,
    constant: (constant) => instantiate(CONSTANT_TYPES[constant.kind]),
    global: remember((name) => environment.skeleton(name)),
    declaration: remember((name) => environment.type(name)),
    operation: remember((name) => environment.operation(name)),
    unfixed,
  };
}

/** A type with the given head: `expected` itself when it has that head already, and otherwise one with fresh parts. */
export function withHead(
  expected: TypeNode,
  kind: TypeNode["kind"],
  arity: number,
  name: Name | null = null,
): TypeNode {
  const root = find(expected);
  if (root.kind === kind && root.parts.length === arity && root.name?.key === name?.key) return root;
  const parts: TypeNode[] = [];
  while (parts.length < arity) parts.push(fresh());
  return makeNode(kind, parts, name);
}

/** The declared types of a constructor's argument, when it has one, or of a record's fields. */
export function componentTypes(declaration: TypeDeclaration, tag: number | null): readonly Skeleton[] {
  const { body } = declaration;
  if (body.kind === "record" && tag === null) return body.fields.map((field) => field.type);
  if (body.kind !== "variant" || tag === null) throw new CompilerFault(`${declaration.name.text} is of the wrong kind`);
  const { argument } = nth(body.constructors, tag);
  return argument ? [argument] : [];
}
