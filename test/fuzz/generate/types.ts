// The types, declarations and operations that generated programs draw on.

/** A head such as `int`, `list`, `*`, `->` or `=>`; `'a` is a definition's own parameter, and `?a` is quantified. */
export interface Type {
  readonly head: string;
  readonly args: readonly Type[];
}

export function type(head: string, ...args: readonly Type[]): Type {
  return { head, args };
}

export const INT = type("int");
export const BOOL = type("bool");
export const STRING = type("string");
export const FLOAT = type("float");
export const UNIT = type("unit");
export const EMPTY = type("empty");
export const A = type("?a");
export const B = type("?b");
export const C = type("?c");

export function list(item: Type): Type {
  return type("list", item);
}

export function tuple(...items: readonly Type[]): Type {
  return type("*", ...items);
}

/** Curried: the last type is the result. */
export function arrow(...types: readonly Type[]): Type {
  return types.reduceRight((result, parameter) => type("->", parameter, result));
}

export function arg(of: Type, index: number): Type {
  const found = of.args[index];
  if (!found) throw new Error(`${of.head} has no argument ${index}`);
  return found;
}

export function sameType(left: Type, right: Type): boolean {
  return left === right || matches(left, right, new Map());
}

/** Extends `bindings` so that the quantified variables of `scheme` make it `target`. */
export function matches(scheme: Type, target: Type, bindings: Map<string, Type>): boolean {
  if (scheme.head.startsWith("?")) {
    const bound = bindings.get(scheme.head);
    if (!bound) bindings.set(scheme.head, target);
    return !bound || sameType(bound, target);
  }
  if (scheme.head !== target.head || scheme.args.length !== target.args.length) return false;
  return scheme.args.every((part, index) => matches(part, arg(target, index), bindings));
}

export function mapLeaves(of: Type, replace: (leaf: Type) => Type): Type {
  return of.args.length === 0 ? replace(of) : type(of.head, ...of.args.map((part) => mapLeaves(part, replace)));
}

export function mentions(of: Type, test: (head: string) => boolean): boolean {
  return test(of.head) || of.args.some((part) => mentions(part, test));
}

export function hasFunction(of: Type): boolean {
  return mentions(of, (head) => ["->", "=>", "sink", "port", "stream"].includes(head));
}

export function showType(of: Type): string {
  const parts = of.args.map(showType);
  if (["*", "->", "=>"].includes(of.head)) return `(${parts.join(` ${of.head} `)})`;
  if (parts.length === 0) return of.head.replace("?", "'");
  return `${parts.length === 1 ? parts[0] : `(${parts.join(", ")})`} ${of.head}`;
}

export interface Member {
  readonly name: string;
  /** Null for a constant constructor. */
  readonly type: Type | null;
}

interface Data {
  readonly type: Type;
  readonly isRecord: boolean;
  /** A variant's first constructor is not recursive. */
  readonly members: readonly Member[];
}

function data(isRecord: boolean, declared: Type, members: Record<string, Type | null>): [string, Data] {
  return [
    declared.head,
    { type: declared, isRecord, members: Object.entries(members).map(([name, of]) => ({ name, type: of })) },
  ];
}

/** No type occurs to the left of an arrow in its own declaration: that would let programs loop. */
export const DATA: ReadonlyMap<string, Data> = new Map([
  data(false, type("option", A), { None: null, Some: A }),
  data(false, type("shape"), { Dot: null, Box: tuple(INT, INT), Blank: null, Label: STRING }),
  data(false, type("either", A, B), { Left: A, Right: B }),
  data(false, type("tree", A), { Leaf: null, Node: tuple(type("tree", A), A, type("tree", A)) }),
  data(false, type("stream", A), { Done: null, More: tuple(A, arrow(UNIT, type("stream", A))) }),
  data(false, type("sink", A), { Sink: arrow(A, INT) }),
  data(true, type("tagged", A), { weight: INT, item: A }),
  data(true, type("port", A), { get: arrow(UNIT, A), step: arrow(A, A) }),
]);

/** The members of a declared type at the given instance. */
export function membersOf(instance: Type): readonly Member[] {
  return (DATA.get(instance.head)?.members ?? []).map(({ name, type: declared }) => ({
    name,
    type:
      declared && mapLeaves(declared, (leaf) => (leaf === A ? arg(instance, 0) : leaf === B ? arg(instance, 1) : leaf)),
  }));
}

export function declareData({ type: declared, isRecord, members }: Data): string {
  const parts = members.map(({ name, type: of }) => {
    if (!of) return name;
    const text = of.head === "*" ? showType(of).slice(1, -1) : showType(of);
    return `${name} ${isRecord ? ":" : "of"} ${text}`;
  });
  return `type ${showType(declared)} = ${isRecord ? `{ ${parts.join("; ")} }` : parts.join(" | ")}`;
}

export interface Operation {
  readonly name: string;
  readonly argument: Type;
  readonly result: Type;
}

function operation(name: string, argument: Type, result: Type): Operation {
  return { name, argument, result };
}

export const GET = operation("Get", UNIT, INT);
export const PUT = operation("Put", INT, UNIT);
export const PRINT = operation("Print", STRING, UNIT);
export const DIVISION = operation("DivisionByZero", UNIT, EMPTY);
export const INVALID = operation("InvalidArgument", STRING, EMPTY);
export const FAILURE = operation("Failure", STRING, EMPTY);

/** Those that a program declares for itself. */
export const OPERATIONS: readonly Operation[] = [
  GET,
  PUT,
  operation("Flip", UNIT, BOOL),
  operation("Emit", STRING, UNIT),
  operation("Mix", tuple(INT, INT), INT),
  operation("Ask", INT, list(INT)),
  operation("Stop", INT, EMPTY),
  operation("Call", arrow(INT, INT), INT),
  operation("Make", INT, arrow(INT, INT)),
];

/** The name of the parameter through which a polymorphic definition gets a value of its type variable. */
export function witness(parameter: Type): string {
  return `some_${parameter.head.slice(1)}`;
}

const SIMPLEST: Readonly<Record<string, string>> = {
  int: "0",
  bool: "true",
  string: '""',
  float: "0.",
  unit: "()",
  list: "[]",
};

/** The smallest expression of a type. */
export function simplest(of: Type): string {
  if (of.head.startsWith("'")) return witness(of);
  if (of.head === "*") return `(${of.args.map(simplest).join(", ")})`;
  if (of.head === "->") return `(fun _ -> ${simplest(arg(of, 1))})`;
  if (of.head === "=>") return `(handler _ -> ${simplest(arg(of, 1))})`;
  const members = membersOf(of);
  const [first] = members;
  if (!first) return SIMPLEST[of.head] ?? "()";
  if (!DATA.get(of.head)?.isRecord) return first.type ? `(${first.name} ${simplest(first.type)})` : first.name;
  return `{ ${members.map((field) => `${field.name} = ${simplest(field.type ?? UNIT)}`).join("; ")} }`;
}
