// For each rule of the CoreEff checker, a term that breaks it and no other, beside the well-typed term that it came from.
import { expect, test } from "vitest";
import { abstractTypes } from "../../src/core/abstract.ts";
import { checkDefinition } from "../../src/core/check.ts";
import type { Coercion, DirtCoercion } from "../../src/core/coercion.ts";
import { type Dirt, PURE, rowDirt } from "../../src/core/dirt.ts";
import type { Block, Clause, Computation, Definition, Handle, Value } from "../../src/core/term.ts";
import type { Type } from "../../src/core/type.ts";
import { nth } from "../../src/invariant.ts";
import type { Pattern } from "../../src/ir/pattern.ts";
import type { Primitive } from "../../src/ir/primitive.ts";
import {
  A,
  ALIEN,
  ASK,
  along,
  anything,
  arrow,
  at,
  B,
  BOOL,
  block,
  bound,
  builtin,
  C,
  CONTEXT,
  declared,
  ENVIRONMENT,
  give,
  having,
  INT,
  instance,
  LOG,
  lambda,
  local,
  ONE,
  own,
  performing,
  running,
  same,
  TRUE,
  UNIT,
  use,
  widening,
} from "./build.ts";

/** Gives its first argument in the well-typed term, and its second in the other. */
type Either = <T>(right: T, wrong: T) => T;
type Rule = readonly [name: string, message: string, term: (either: Either) => Block | Definition];

const [D0, D1, D2] = [rowDirt(0), rowDirt(1), rowDirt(2)];
const [INTS, MAYBE, POINT] = [builtin("list", INT), declared("maybe"), declared("point")];
const NIL: Value = { kind: "list", type: INTS, items: [], rest: null };
const WILD: Pattern = { kind: "wildcard", at };
const IDENTITY = arrow(INT, INT);
/** What the type variable of `Pick` is in a clause whose parameter is the variable 5. */
const ABSTRACT = nth(abstractTypes(local(5), ENVIRONMENT.operation(own("Pick"))), 0);

const PLACE = "has another type than its place";
const COUNT = "the count of values is wrong";
const RESULT = "a result has another type than its block";
const DROPS = "a dirt coercion drops an operation";
const THROUGH = "a handler lets through";

/** Claims to give an `int`. */
const claiming = (value: Value): Block => block(INT, PURE, [], give(value));
const cast = (coercion: Coercion, from: Type): Block => having({ kind: "cast", at, value: use(0), coercion }, from);
const call = (callee: Value, ...args: readonly Value[]): Block => running({ kind: "apply", at, callee, args });
const primitive = (name: Primitive, type: Type | null, ...args: readonly Value[]): Block =>
  running({ kind: "primitive", at, primitive: name, args, instance: type });
const perform = (text: string, types: readonly Type[], argument: Value): Block =>
  running({ kind: "perform", at, operation: own(text), instance: types, argument }, performing(text));
const port = (forward: Coercion | null, backward: Coercion | null): Block =>
  cast({ kind: "named", name: own("port"), args: [{ forward, backward }], dirt: null }, declared("port", A));

function castDirt(dirt: DirtCoercion, from = dirt.from, type: Type = INT): Block {
  return running({ kind: "cast", at, computation: anything(INT, from), coercion: same(type), dirt }, dirt.to);
}

function matching(scrutinee: Value, pattern: Pattern, ...bodies: readonly Block[]): Computation {
  return { kind: "match", at, scrutinee, cases: bodies.map((body) => ({ pattern, body })), type: INT, dirt: PURE };
}

function unpacking(pattern: Pattern, type: Type): Block {
  return block(UNIT, PURE, [bound(0, anything(type)), { kind: "unpack", pattern, value: use(0) }]);
}

const clause = (parts: Partial<Clause> = {}): Clause => ({
  operation: own("Ask"),
  parameter: local(5),
  resume: local(6),
  body: block(INT),
  ...parts,
});

function handling(parts: Partial<Handle>, dirt: Dirt = PURE): Block {
  const usual = {
    body: block(INT, ASK),
    forwarding: widening(ASK, ASK),
    clauses: [clause()],
    returned: block(INT, dirt),
  };
  return running({ kind: "handle", at, parameter: local(4), cell: null, ...usual, ...parts }, dirt);
}

const VALUES: readonly Rule[] = [
  ["a variable is bound", "missing variable", (either) => having(use(either(0, 1)))],
  ["a variable is bound once", "bound twice", (either) => having(lambda(either(1, 0), IDENTITY))],
  ["a list's items", PLACE, (either) => having({ ...NIL, items: [either(ONE, TRUE)] })],
  ["a list's rest", PLACE, (either) => having({ ...NIL, items: [ONE], rest: either(NIL, ONE) })],
  [
    "a list's type",
    "not a list",
    (either) => having({ ...NIL, items: [ONE], type: either(INTS, builtin("array", INT)) }),
  ],
  [
    "a constructor's argument",
    PLACE,
    (either) => having({ kind: "construct", type: MAYBE, tag: 1, argument: either(ONE, TRUE) }),
  ],
  [
    "a constructor has its argument",
    COUNT,
    (either) => having({ kind: "construct", type: MAYBE, tag: either(0, 1), argument: null }),
  ],
  [
    "a constructor's type",
    "not a variant",
    (either) => having({ kind: "construct", type: either(MAYBE, POINT), tag: 0, argument: null }),
  ],
  ["a record's fields", PLACE, (either) => having({ kind: "record", type: POINT, fields: [either(ONE, TRUE)] })],
  [
    "a record's type",
    "not a record",
    (either) => having({ kind: "record", type: either(POINT, MAYBE), fields: [ONE] }),
  ],
  [
    "a function's parameters",
    "count of parameters",
    (either) => having({ ...lambda(1, IDENTITY), parameters: either([local(1)], []) }),
  ],
  ["a function's result", PLACE, (either) => having(lambda(1, IDENTITY, block(either(INT, BOOL))))],
  ["a function's dirt", PLACE, (either) => having(lambda(1, IDENTITY, block(INT, either(PURE, ASK))))],
  ["a function's body", RESULT, (either) => having(lambda(1, IDENTITY, claiming(either(ONE, TRUE))))],
  ["a cast value", "starts at another type", (either) => cast(along(0), either(A, B))],
  [
    "an instance keeps skeletons together",
    "splits a skeleton",
    (either) => having(instance("alike", [A, either(B, ALIEN)])),
  ],
  [
    "a coercion argument's start",
    "starts at another type",
    (either) => having(instance("below", [either(A, C), B], [along(0)])),
  ],
  [
    "a coercion argument's end",
    "ends at another type",
    (either) => having(instance("below", [A, either(B, C)], [along(0)])),
  ],
  [
    "a dirt coercion argument",
    "another row",
    (either) => having(instance("within", [A, A], [], [widening(D0, D1, ...either([0], []))])),
  ],
  [
    "a dirt coercion argument's start",
    "other dirts",
    (either) => having(instance("within", [A, A], [], [either(widening(D0, D1, 0), widening(D1, D1))])),
  ],
  [
    "a dirt coercion argument's end",
    "other dirts",
    (either) => having(instance("within", [A, A], [], [either(widening(D0, D1, 0), widening(D0, D0))])),
  ],
];

const BLOCKS: readonly Rule[] = [
  ["a result's type", RESULT, (either) => claiming(either(ONE, TRUE))],
  ["a result's dirt", RESULT, (either) => block(INT, PURE, [], anything(INT, either(PURE, ASK)))],
  ["a step's dirt", "a step has another dirt", (either) => running(anything(INT, either(PURE, ASK)))],
  [
    "local functions",
    PLACE,
    (either) =>
      block(INT, PURE, [
        { kind: "rec", bindings: [{ variable: local(0), lambda: lambda(1, IDENTITY, block(either(INT, BOOL))) }] },
      ]),
  ],
  [
    "top-level functions",
    PLACE,
    (either) => ({
      kind: "functions",
      context: CONTEXT,
      members: [{ name: own("f"), variable: local(0), lambda: lambda(1, IDENTITY, block(either(INT, BOOL))) }],
    }),
  ],
  ["a block's type has no abstract type", "outside its clause", (either) => block(either<Type>(INT, ABSTRACT))],
  ["a variable has no abstract type", "outside its clause", (either) => running(anything(either<Type>(INT, ABSTRACT)))],
  [
    "a parameter's scope",
    "missing variable",
    (either) => block(INT, PURE, [bound(0, give(lambda(1, IDENTITY)))], give(either(ONE, use(1)))),
  ],
  [
    "a step's scope",
    "missing variable",
    (either) =>
      block(INT, PURE, [bound(0, { kind: "check", at, body: running(give(ONE)) })], give(either(ONE, use(99)))),
  ],
  [
    "a case's scope",
    "missing variable",
    (either) =>
      block(
        INT,
        PURE,
        [bound(0, matching(ONE, { kind: "variable", at, variable: local(1) }, block(INT)))],
        give(either(ONE, use(1))),
      ),
  ],
];

const PATTERNS: readonly Rule[] = [
  [
    "a constant",
    "a constant of another type",
    (either) => unpacking({ kind: "constant", at, constant: { kind: "unit" } }, either(UNIT, INT)),
  ],
  [
    "a tuple",
    "not a tuple",
    (either) =>
      unpacking(
        { kind: "tuple", at, items: [WILD, WILD] },
        { kind: "tuple", items: either([INT, INT], [INT, INT, INT]) },
      ),
  ],
  [
    "an empty list",
    "a list pattern",
    (either) => unpacking({ kind: "list", at, items: [], rest: null }, either(INTS, INT)),
  ],
  [
    "a constructor",
    "another declared type",
    (either) =>
      unpacking(
        { kind: "construct", at, type: own("maybe"), tag: 0, argument: null },
        either(MAYBE, declared("other")),
      ),
  ],
  [
    "a record",
    "another declared type",
    (either) => unpacking({ kind: "record", at, type: own("point"), fields: [WILD] }, either(POINT, declared("size"))),
  ],
];

const COMPUTATIONS: readonly Rule[] = [
  ["a callee", "not a function", (either) => call(either<Value>(lambda(1, IDENTITY), ONE), ONE)],
  ["an argument", PLACE, (either) => call(lambda(1, IDENTITY), either(ONE, TRUE))],
  ["the count of arguments", COUNT, (either) => call(lambda(1, IDENTITY), ...either([ONE], []))],
  ["an operand", PLACE, (either) => primitive("+", null, ONE, either(ONE, TRUE))],
  ["a compared value", "skeletons differ", (either) => primitive("<", INT, ONE, either(ONE, TRUE))],
  ["the count of compared values", "count of compared", (either) => primitive("<", INT, ...either([ONE, ONE], [ONE]))],
  [
    "a clean-up's dirt",
    PLACE,
    (either) =>
      primitive(
        "protect",
        arrow(UNIT, INT),
        lambda(1, arrow(UNIT, UNIT, either(PURE, ASK))),
        lambda(2, arrow(UNIT, INT)),
      ),
  ],
  ["an operation's argument", PLACE, (either) => perform("Ask", [], either(ONE, TRUE))],
  [
    "an operation's types",
    "count of an operation's types",
    (either) => perform("Pick", either([INT], [INT, INT]), ONE),
  ],
  ["a match has cases", "no cases", (either) => running(matching(ONE, WILD, ...either([block(INT)], [])))],
  [
    "a case's pattern",
    "not a tuple",
    (either) => running(matching(ONE, either<Pattern>(WILD, { kind: "tuple", at, items: [] }), block(INT))),
  ],
  ["a case's body", PLACE, (either) => running(matching(ONE, WILD, block(either(INT, BOOL))))],
  ["what `check` runs", RESULT, (either) => running({ kind: "check", at, body: claiming(either(ONE, TRUE)) })],
  ["a cast computation's dirt", "starts at another dirt", (either) => castDirt(widening(PURE, ASK), either(PURE, LOG))],
  [
    "a cast computation's type",
    "starts at another type",
    (either) => castDirt(widening(PURE, ASK), PURE, either(INT, BOOL)),
  ],
];

const HANDLERS: readonly Rule[] = [
  [
    "what is handled",
    RESULT,
    (either) => handling({ body: claiming(either(ONE, TRUE)), forwarding: widening(PURE, ASK) }),
  ],
  ["the value clause", RESULT, (either) => handling({ returned: claiming(either(ONE, TRUE)) })],
  ["forwarding is a coercion", DROPS, (either) => handling({ forwarding: widening(ASK, either(ASK, PURE)) })],
  ["forwarding starts at the body", THROUGH, (either) => handling({ body: block(INT, either(ASK, LOG)) })],
  ["forwarded operations", THROUGH, (either) => handling({ clauses: either([clause()], []) })],
  [
    "the forwarded row",
    THROUGH,
    (either) => handling({ forwarding: widening(ASK, either(ASK, performing("Ask", 0))) }),
  ],
  ["a clause's type", PLACE, (either) => handling({ clauses: [clause({ body: block(either(INT, BOOL)) })] })],
  [
    "a clause that resumes last",
    PLACE,
    (either) =>
      handling({ returned: block(BOOL), clauses: [clause({ resume: "tail", body: block(either(INT, BOOL)) })] }),
  ],
  [
    "a clause is generic",
    PLACE,
    (either) =>
      handling({
        clauses: [
          clause({ parameter: local(7), resume: "never" }),
          clause({
            operation: own("Pick"),
            body: block(INT, PURE, [], { kind: "apply", at, callee: use(6), args: [either(use(5), ONE)] }),
          }),
        ],
      }),
  ],
  [
    "the scope of the result",
    "missing variable",
    (either) => handling({ clauses: [clause({ body: claiming(use(either(5, 4))) })] }),
  ],
  [
    "the scope of a clause",
    "missing variable",
    (either) =>
      handling({
        clauses: [
          clause(),
          clause({ operation: own("Log"), parameter: local(7), resume: "never", body: claiming(use(either(7, 5))) }),
        ],
      }),
  ],
];

const COERCIONS: readonly Rule[] = [
  ["operations are kept", DROPS, (either) => castDirt(widening(ASK, either(ASK, LOG)))],
  ["an edge's operations are kept", "operations of an edge", (either) => castDirt(widening(D0, D1, either(0, 2)))],
  [
    "dirt edges compose",
    "dirt coercions do not compose",
    (either) => castDirt(widening(D0, D2, ...either([0, 1], [1]))),
  ],
  ["a path ends at the row", "another row", (either) => castDirt(widening(D0, either(D1, D2), 0))],
  ["type edges compose", "type coercions do not compose", (either) => cast(along(0, either(1, 0)), A)],
  ["the skeleton is kept", "changes a skeleton", (either) => cast(along(either(0, 3)), A)],
  ["an invariant argument has a way back", "missing backward", (either) => port(along(0), either(along(2), null))],
  [
    "the way back starts where the way there ends",
    "does not return",
    (either) => port(along(0), either(along(2), same(A))),
  ],
  ["the way back ends where the way there starts", "does not return", (either) => port(along(0), along(either(2, 1)))],
  [
    "an arrow's dirt",
    DROPS,
    (either) =>
      cast(
        {
          kind: "arrow",
          parameters: [same(INT)],
          result: same(INT),
          dirt: widening(ASK, either(ASK, PURE)),
          handler: false,
        },
        arrow(INT, INT, ASK),
      ),
  ],
  [
    "a parameter goes backwards",
    "starts at another type",
    (either) =>
      cast(
        { kind: "arrow", parameters: [along(0)], result: same(INT), dirt: widening(PURE, PURE), handler: false },
        arrow(either(B, A), INT),
      ),
  ],
  [
    "a hidden dirt",
    DROPS,
    (either) =>
      cast(
        {
          kind: "named",
          name: own("rule"),
          args: [],
          dirt: { forward: widening(ASK, either(ASK, PURE)), backward: null },
        },
        { ...declared("rule"), dirt: ASK },
      ),
  ],
];

function check(term: Block | Definition): void {
  checkDefinition(
    "steps" in term ? { kind: "value", at, name: own("it"), context: CONTEXT, body: term } : term,
    ENVIRONMENT,
  );
}

test.each([...VALUES, ...BLOCKS, ...PATTERNS, ...COMPUTATIONS, ...HANDLERS, ...COERCIONS])("%s", (_, message, term) => {
  check(term((right) => right));
  expect(() => check(term((_right, wrong) => wrong))).toThrow(message);
});
