// The paper's worked examples, by section.
import { describe, expect, test } from "vitest";
import { countGraphs } from "../../src/core/context.ts";
import { showScheme } from "../../src/core/print.ts";
import { substitute } from "../../src/core/substitution.ts";
import { declaredType } from "../../src/core/type.ts";
import { explain } from "../../src/driver/explanation.ts";
import { freshType, noConstraints } from "../../src/infer/constraints.ts";
import { visitPolarities } from "../../src/infer/polarity.ts";
import { BOOL, INT, UNIT } from "../../src/ir/plain-type.ts";
import { bridgeIn } from "../../src/simplify/bridge-in.ts";
import { bridgeOut } from "../../src/simplify/bridge-out.ts";
import { components } from "../../src/simplify/components.ts";
import { emptyDirt } from "../../src/simplify/empty-dirt.ts";
import { simplify } from "../../src/simplify/simplify.ts";
import { checkProgram } from "../support/programs.ts";
import { alpha, arrow, dirt, reduced, signature } from "./contexts.ts";

const RANDOM = "effect Random : unit -> bool\n";
const APPLY_IF = "let apply_if p f x = if p x then f x else x";
const QUICKSORT = `let rec quicksort = function
  | [] -> []
  | pivot :: rest -> quicksort (filter (fun y -> y < pivot) rest) @ pivot :: quicksort (filter (fun y -> y >= pivot) rest)`;

function lastScheme(source, settings = {}) {
  const program = checkProgram(source, settings);
  expect(program.diagnostics).toEqual([]);
  return program.modules.at(-1).definitions.at(-1).inferred.schemes[0];
}

const shown = (source, settings) => showScheme(lastScheme(source, settings));

function after(phase, sort, given) {
  const { graphs, solution } = reduced(given);
  phase?.run(graphs[sort], () => {});
  return solution();
}

describe("§1, overview", () => {
  test("print_randomly has the union of its branches' operations", () => {
    const source = `${RANDOM}let print_randomly s = if perform (Random ()) then perform (Print s) else ()`;
    expect(shown(source)).toBe("string -{Print, Random}-> unit");
  });

  test("apply_if starts with five type parameters and four coercions", () => {
    expect(shown(APPLY_IF, { simplify: "dirt" })).toBe(
      "('a -{d}-> bool) -> ('b -{d}-> 'c) -> 'd -{d}-> 'e where 'c <= 'e, 'd <= 'a, 'd <= 'b, 'd <= 'e",
    );
  });

  test("its parameters have the polarities that the paper gives", () => {
    const [{ stages }] = explain(checkProgram(APPLY_IF), "main.eff", "apply_if");
    expect(stages[0].pictures.types.nodes.map(({ polarity }) => polarity)).toEqual(["+", "+", "-", "-", "+"]);
  });

  test("it keeps exactly one coercion", () => {
    expect(shown(APPLY_IF)).toBe("('a -{d}-> bool) -> ('a -{d}-> 'b) -> 'a -{d}-> 'b where 'a <= 'b");
    expect(countGraphs(lastScheme(APPLY_IF).context)).toEqual({
      typeNodes: 2,
      typeEdges: 1,
      dirtNodes: 0,
      dirtEdges: 0,
    });
  });

  test("a cycle of three becomes one parameter", () => {
    const subtypes = [
      [0, 1],
      [1, 2],
      [2, 0],
    ];
    const { context } = after(components, "types", { types: ["+-", "+-", "+-"], subtypes });
    expect([context.types.length, context.typeEdges]).toEqual([1, []]);
  });

  test("two negative dirts below a positive one become it", () => {
    const subdirts = [
      [dirt("", 0), dirt("", 2)],
      [dirt("", 1), dirt("", 2)],
    ];
    expect(after(bridgeOut, "dirts", { dirts: ["-", "-", "+"], subdirts }).context).toMatchObject({
      dirts: [2],
      dirtEdges: [],
    });
  });

  test("apply_randomly raises its argument's dirt, and keeps a coercion as apply_if does", () => {
    expect(shown(`${RANDOM}let apply_randomly f x = if perform Random then f x else x`)).toBe(
      "('a -{Random | d}-> 'b) -> 'a -{Random | d}-> 'b where 'a <= 'b",
    );
  });

  test("the counting handler takes Random away", () => {
    const source = `${RANDOM}let h = handler val x -> (x, 0) | perform Random k -> let (res, cnt) = k true in (res, cnt + 1)`;
    expect(shown(source)).toBe("'a ! {Random | d} => 'a * int ! {d}");
  });

  test("quicksort loses all its coercions", () => {
    expect(lastScheme(QUICKSORT, { simplify: "none" }).context.typeEdges.length).toBeGreaterThan(40);
    expect(shown(QUICKSORT)).toBe("'a list -> 'a list");
  });
});

describe("§3, substitutions and reduction", () => {
  const unit = declaredType(UNIT);

  test("a strengthening replaces only what it mentions", () => {
    const strengthening = { types: new Map([[0, unit]]), dirts: new Map([[1, dirt("", 0)]]) };
    expect(substitute(arrow(alpha(0), dirt("A", 1), alpha(1)), strengthening)).toEqual(
      arrow(unit, dirt("A", 0), alpha(1)),
    );
  });

  test("a parameter of a function skeleton becomes a function of fresh parameters", () => {
    const skeleton = {
      kind: "arrow",
      parameters: [{ kind: "parameter", id: 1 }],
      result: { kind: "parameter", id: 2 },
      handler: false,
    };
    expect(freshType(noConstraints(), skeleton)).toEqual(arrow(alpha(0, 1), dirt("", 0), alpha(1, 2)));
  });

  test("a coercion between functions splits in three, reversed on the left", () => {
    const subtypes = [[arrow(alpha(0), dirt("", 0), alpha(1)), arrow(alpha(2), dirt("", 1), alpha(3))]];
    expect(after(null, "types", { types: ["", "", "", ""], dirts: ["", ""], subtypes }).context).toMatchObject({
      typeEdges: [
        { from: 1, to: 3 },
        { from: 2, to: 0 },
      ],
      dirtEdges: [{ from: 0, operations: [], to: 1 }],
    });
  });

  test("the type graph falls apart by skeleton", () => {
    const { context } = after(null, "types", {
      types: Array(6).fill(""),
      subtypes: [
        [0, 2],
        [1, 2],
        [3, 4],
      ],
    });
    expect(countGraphs(context)).toMatchObject({ typeNodes: 5, typeEdges: 3 });
  });

  test("the dirt graph has operations on its edges, and a sink", () => {
    const subdirts = [
      [dirt("", 0), dirt("", 1)],
      [dirt("", 0), dirt("", 2)],
      [dirt("", 3), dirt("A", 2)],
      [dirt("", 3), dirt("B")],
    ];
    expect(after(null, "dirts", { dirts: Array(4).fill(""), subdirts }).context.dirtEdges).toEqual([
      { from: 0, operations: [], to: 1 },
      { from: 0, operations: [], to: 2 },
      { from: 3, operations: ["B"], to: null },
      { from: 3, operations: ["A"], to: 2 },
    ]);
  });

  const dirts = (from, to) => after(null, "dirts", { dirts: ["", ""], subdirts: [[from, to]] });

  test.each([
    ["2.1", dirt("A"), dirt("AB"), [], ""],
    ["3.1", dirt("A", 0), dirt("AB"), [{ from: 0, operations: ["A", "B"], to: null }], ""],
    ["4.1", dirt("A"), dirt("AB", 1), [], ""],
    ["4.2", dirt("AB"), dirt("B", 1), [], "A"],
    ["5.1", dirt("A", 0), dirt("AB", 1), [{ from: 0, operations: ["A", "B"], to: 1 }], ""],
    ["5.2", dirt("A", 0), dirt("B", 1), [{ from: 0, operations: ["A", "B"], to: 1 }], "A"],
    ["of one row on both sides", dirt("A", 1), dirt("B", 1), [], "A"],
  ])("case %s", (_, from, to, edges, absorbed) => {
    const solution = dirts(from, to);
    expect(solution.context.dirtEdges).toEqual(edges);
    expect(solution.dirt(dirt("", 1))).toEqual(dirt(absorbed, 1));
  });

  test("cases 2.2 and 3.2 fail", () => {
    for (const lower of [dirt("A"), dirt("A", 0)]) {
      const { graphs } = reduced({ dirts: [""], subdirts: [[lower, dirt("B")]] }, true);
      expect(graphs.excesses).toMatchObject([{ what: { key: "A" }, allowed: ["B"] }]);
    }
  });
});

describe("§4, polarity", () => {
  const type = arrow(arrow(declaredType(BOOL), dirt("", 0), alpha(0)), dirt("", 1), alpha(0));

  test("the free parameters of (Bool -δ→ α) -δ'→ α", () => {
    const found = [];
    visitPolarities(type, signature, (sort, id, positive) => found.push(`${sort}${id}${positive ? "+" : "-"}`));
    expect(found.sort()).toEqual(["dirts0-", "dirts1+", "types0+", "types0-"]);
  });

  test("a coercion between two of its instances follows its structure", () => {
    const instance = (inner, outer) =>
      substitute(type, {
        types: new Map([[0, declaredType(INT)]]),
        dirts: new Map([
          [0, inner],
          [1, outer],
        ]),
      });
    const [lower, upper] = [instance(dirt("AB"), dirt("")), instance(dirt("A"), dirt("A"))];
    const { derive } = reduced({}).solution();
    expect(derive.type(lower, upper)).toMatchObject({
      parameters: [{ dirt: { from: dirt("A"), to: dirt("AB") }, result: { kind: "reflexive" } }],
      dirt: { from: dirt(""), to: dirt("A") },
      result: { kind: "reflexive" },
    });
    expect(() => derive.type(upper, lower)).toThrow("not below");
  });

  test("polarity goes through declared types", () => {
    const types =
      "type 'a source = Source of 'a\ntype 'a sink = Sink of ('a -> unit)\ntype 'a both = Both of ('a -> 'a)\n";
    expect(shown(`${types}let f x y = if true then Source x else Source y`)).toBe("'a -> 'a -> 'a source");
    expect(shown(`${types}let f (Sink s) x = s x`)).toBe("'a sink{d} -> 'a -{d}-> unit");
    expect(shown(`${types}let f (Both g) (Both h) x = h (g x)`)).toBe(
      "'a both{d} -> 'b both{d} -> 'a -{d}-> 'b where 'a <= 'b",
    );
  });
});

describe("§5, simplifications", () => {
  test("loops go, and parallel edges become their intersection", () => {
    const { context } = after(null, "dirts", {
      types: ["", ""],
      dirts: ["", ""],
      subtypes: [
        [0, 0],
        [0, 1],
        [0, 1],
      ],
      subdirts: [dirt("A", 0), dirt("AB", 1), dirt("BC", 1), dirt("AB"), dirt("AC")].map((to) => [dirt("", 0), to]),
    });
    expect(context.typeEdges).toEqual([{ from: 0, to: 1 }]);
    expect(context.dirtEdges).toEqual([
      { from: 0, operations: ["A"], to: null },
      { from: 0, operations: ["B"], to: 1 },
    ]);
  });

  test("a cycle with an operation on it stays", () => {
    const subdirts = [
      [dirt("", 0), dirt("A", 1)],
      [dirt("", 1), dirt("", 0)],
    ];
    expect(after(components, "dirts", { dirts: ["+-", "+-"], subdirts }).context.dirtEdges).toHaveLength(2);
  });

  test("a bridge in hands its upper bounds down, unless it is negative", () => {
    const given = (middle) => ({
      types: ["+-", middle, "+-", "+-"],
      subtypes: [
        [0, 1],
        [1, 2],
        [1, 3],
      ],
    });
    expect(after(bridgeIn, "types", given("+")).context.typeEdges).toEqual([
      { from: 0, to: 2 },
      { from: 0, to: 3 },
    ]);
    expect(after(bridgeIn, "types", given("-")).context.typeEdges).toHaveLength(3);
  });

  test("a bridge out hands its lower bounds up, unless it is positive", () => {
    const given = (middle) => ({
      types: ["+-", "+-", middle, "+-"],
      subtypes: [
        [0, 2],
        [1, 2],
        [2, 3],
      ],
    });
    expect(after(bridgeOut, "types", given("-")).context.typeEdges).toEqual([
      { from: 0, to: 3 },
      { from: 1, to: 3 },
    ]);
    expect(after(bridgeOut, "types", given("+")).context.typeEdges).toHaveLength(3);
  });

  test("empty dirt goes on along edges, and stops where a negative parameter comes in", () => {
    const subdirts = [
      [0, 1],
      [1, 0],
      [1, 2],
      [3, 2],
    ].map(([from, to]) => [dirt("", from), dirt("", to)]);
    expect(after(emptyDirt, "dirts", { dirts: ["", "+", "+", "-"], subdirts }).context.dirts).toEqual([2, 3]);
  });
});

test("§8: a neutral parameter between two lower and two upper bounds stays", () => {
  const { graphs, solution } = reduced({
    types: ["-", "-", "", "+", "+"],
    subtypes: [
      [0, 2],
      [1, 2],
      [2, 3],
      [2, 4],
    ],
  });
  // Its bounds fold into it, and no type has to be found for it.
  simplify(graphs, "all");
  expect(solution().context).toMatchObject({ types: [{ id: 2 }], typeEdges: [] });
  const bipolar = reduced({
    types: ["+-", "+-", "", "+-", "+-"],
    subtypes: [
      [0, 2],
      [1, 2],
      [2, 3],
      [2, 4],
    ],
  });
  simplify(bipolar.graphs, "all");
  expect(bipolar.solution().context.typeEdges).toHaveLength(4);
});
