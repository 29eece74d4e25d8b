// Polymorphic operations, and effects that are written in types or stored in data.
import { type Code, code } from "./code.ts";
import { bind, type Context, chance, choose, freshName, note, pick, someType, type Variable } from "./context.ts";
import { expression, followedBy } from "./expressions.ts";
import { busy } from "./handlers.ts";
import { A, arrow, B, BOOL, GET, hasFunction, INT, list, showType, type Type, tuple, UNIT } from "./types.ts";

function polymorphic(name: string, signature: string, parameters: string, argument: string): Declaration {
  const helper = `${name.toLowerCase()}_of`;
  const text = `effect ${name} : ${signature}\nlet ${helper} ${parameters} = perform (${name} ${argument})`;
  return { needed: [name, helper], text };
}

interface Declaration {
  /** Any of these words calls for it. */
  readonly needed: readonly string[];
  readonly text: string;
}

/** The functions beside the operations let each pass through polymorphic code. */
export const EFFECT_DECLARATIONS: readonly Declaration[] = [
  polymorphic("Either", "'a * 'a -> 'a", "a b", "(a, b)"),
  polymorphic("Among", "'a * 'a list -> 'a", "a rest", "(a, rest)"),
  polymorphic("Swap", "'a * 'b -> 'b * 'a", "a b", "(a, b)"),
  polymorphic("Delay", "(unit -> 'a) -> 'a", "f", "f"),
  polymorphic("Leave", "'a -> 'b", "a", "a"),
  {
    needed: ["rule_run"],
    text: `type 'a rule = { rule_run : unit -> 'a; rule_cost : int -{Get}-> int; rule_rest : 'a rule list }
let rec run_rule r = let v = r.rule_run () in fold_left (fun _ inner -> run_rule inner) v r.rule_rest`,
  },
  {
    needed: ["Staged"],
    text: `type 'a staged = Staged of (unit -> 'a) | Wrapped of ('a => 'a) * 'a staged | Fixed of 'a * ('a -{}-> 'a)
let rec run_staged s = match s with Staged f -> f () | Wrapped (h, rest) -> (with h handle run_staged rest) | Fixed (v, f) -> f v`,
  },
];

interface Use {
  readonly variable: Variable;
  /** A `perform` of the operation that has this type. */
  performed(context: Context, of: Type): Code;
  /** `result` is the handler's type. */
  clause(context: Context, result: Type, size: number): Code;
}

const small = (context: Context, of: Type): Code => expression(context, of, pick(context, [0, 1, 2]));

/** What a clause may do with its own values before it resumes. */
function inspecting(context: Context, left: string, right: string): Code {
  const text = pick(context, ["", "", `print ${left}; `, `print [Some ${left}]; `, `print (${left} < ${right}); `]);
  if (text) note(context, "polymorphic clause that prints or orders");
  return code("optional")`${text}`;
}

function resuming(context: Context, first: string, second: string, result: Type, size: number): Code {
  const after = (answer: string): Code =>
    followedBy(context, { code: code(result)`(k ${answer})`, type: result }, result, size);
  return choose(context, [
    [3, () => code(result)`(k ${pick(context, [first, second])})`],
    [2, () => code(result)`(k (if ${small(context, BOOL)} then ${first} else ${second}))`],
    [2, () => code(result)`(print (k ${first}); k ${second})`],
    [2, () => after(first)],
    [1, () => code(result)`(let again = (fun v -> k v) in again ${second})`],
    [1, () => expression(context, result, size)],
  ]);
}

const USES: readonly Use[] = [
  {
    variable: { name: "either_of", type: arrow(A, A, A) },
    performed: (context, of) => code(of)`(perform (Either (${small(context, of)}, ${small(context, of)})))`,
    clause: (context, result, size) =>
      code(
        null,
      )` | effect (Either (one, other)) k -> (${inspecting(context, "one", "other")}${resuming(context, "one", "other", result, size)})`,
  },
  {
    variable: { name: "among_of", type: arrow(A, list(A), A) },
    performed: (context, of) => code(of)`(perform (Among (${small(context, of)}, ${small(context, list(of))})))`,
    clause(context, result, size) {
      const other = pick(context, ["(fold_left (fun _ x -> x) one rest)", "(hd (map id (rest @ [one])))"]);
      return code(
        null,
      )` | effect (Among (one, rest)) k -> (${inspecting(context, "rest", "[one]")}${resuming(context, "one", other, result, size)})`;
    },
  },
  {
    variable: { name: "swap_of", type: arrow(A, B, tuple(B, A)) },
    performed: (context, of) =>
      code(of)`(snd (perform (Swap (${small(context, of)}, ${small(context, someType(context, 1))}))))`,
    clause: (context, result, size) =>
      code(
        null,
      )` | effect (Swap (one, other)) k -> (${inspecting(context, "(other, one)", "(other, one)")}${resuming(context, "(other, one)", "(id other, one)", result, size)})`,
  },
  {
    variable: { name: "delay_of", type: arrow(arrow(UNIT, A), A) },
    performed: (context, of) => code(of)`(perform (Delay (fun () -> ${small(context, of)})))`,
    clause: (context, result, size) =>
      code(null)` | effect (Delay force) k -> ${resuming(context, "(force ())", "(force ())", result, size)}`,
  },
  {
    variable: { name: "leave_of", type: arrow(INT, A) },
    performed: (context, of) =>
      code(
        of,
      )`(if ${small(context, BOOL)} then perform (Leave ${small(context, someType(context, 1))}) else ${small(context, of)})`,
    clause: (context, result, size) =>
      code(null)` | effect (Leave one) _ -> (${inspecting(context, "one", "one")}${expression(context, result, size)})`,
  },
];

/** A handler of a polymorphic operation, around code that performs it at several types. */
export function polymorphicHandler(context: Context, of: Type, size: number): Code | null {
  if (hasFunction(of)) return null;
  note(context, "polymorphic operation");
  const use = pick(context, USES);
  const inner = { ...bind(context, use.variable), handlers: context.handlers + 1 };
  const picked = someType(context, 1);
  const name = freshName(context, "v");
  const first = use.performed(inner, picked);
  const rest = bind(inner, { name, type: picked });
  const second = pick(context, [of, someType(context, 1)]);
  const after = followedBy(rest, { code: use.performed(rest, second), type: second }, of, size * 0.4);
  const body = code(of)`(let ${name} = ${first} in ${after})`;
  const clause = use.clause(context, of, size * 0.2);
  if (chance(context, 65)) return code(of)`(handle ${body} with${clause})`;
  return code(of)`(with (hd (reverse [(handler${clause})])) handle ${body})`;
}

/** Written effects that hold whatever the code around them performs. */
export function writtenEffects(context: Context, of: Type, size: number): Code {
  note(context, "written effects");
  const from = someType(context, 1);
  const [a, b, d, name] = [showType(from), showType(of), freshName(context, "d"), freshName(context, "v")];
  const callback = (): Code => expression(context, arrow(from, of), size * 0.6);
  const argument = (): Code => expression(context, from, size * 0.3);
  const rest = (type: Type): Code => expression(bind(context, { name, type }), of, size - 1);
  return choose(context, [
    [1, () => code(of)`((${callback()} : ${a} -{any}-> ${b}) ${argument()})`],
    [
      1,
      () =>
        code(
          of,
        )`(let ${name} : (${a} -{${d}}-> ${b}) -{}-> ${a} -{${d}}-> ${b} = fun f x -> f x in ${name} ${callback()} ${argument()})`,
    ],
    [1, () => code(of)`(let ${name} : ${a} -{}-> ${a} = fun x -> x in ${rest(arrow(from, from))})`],
    [
      1,
      () => {
        context.draft.performed.add(GET);
        return code(
          of,
        )`(let ${name} = (fun n -> n + perform Get : int -{Get, Print}-> int) in ${rest(arrow(INT, INT))})`;
      },
    ],
    [
      1,
      () =>
        code(
          of,
        )`(let ${name} : ${b} ! {Get | ${d}} => ${b} ! {${d}} = handler effect Get k -> k 7 in with ${name} handle ${expression(context, of, size - 1)})`,
    ],
  ]);
}

/** Functions with effects that go into a declared type and come out again. */
export function storedEffects(context: Context, of: Type, size: number): Code {
  note(context, "stored function with effects");
  const thunk = (share: number): Code => code(null)`(fun () -> ${busy(context, of, size * share)})`;
  const rule = (rest: Code | string): Code =>
    code(null)`{ rule_run = ${thunk(0.4)}; rule_cost = (fun n -> n + perform Get); rule_rest = [${rest}] }`;
  const name = freshName(context, "v");
  return choose(context, [
    [2, () => code(of)`(run_rule ${rule(chance(context, 60) ? rule("") : "")})`],
    [
      1,
      () =>
        code(
          of,
        )`(let ${name} = ${rule("")} in print (handle ${name}.rule_cost 1 with effect Get k -> k 2); run_rule { ${name} with rule_rest = [${name}] })`,
    ],
    [2, () => code(of)`(run_staged (Wrapped ((handler effect Get k -> k 3), Staged ${thunk(0.8)})))`],
    [
      1,
      () =>
        code(
          of,
        )`(hd (map run_staged [Staged ${thunk(0.5)}; Fixed (${expression(context, of, size * 0.3)}, (fun x -> x))]))`,
    ],
  ]);
}
