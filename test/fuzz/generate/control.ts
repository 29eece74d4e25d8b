// Clean-up and tasks. Every sleep is for 0 ms, so the order of tasks cannot depend on the machine's load.
import { type Code, code, joined } from "./code.ts";
import { below, type Context, chance, choose, freshName, note, pick, someType } from "./context.ts";
import { expression, followedBy } from "./expressions.ts";
import { busy, handling } from "./handlers.ts";
import { BOOL, list, type Type, tuple, type, UNIT } from "./types.ts";
import { trace } from "./values.ts";

export function nap(context: Context, percent: number): Code | string {
  return context.draft.controls && chance(context, percent) ? code("optional")`Task.sleep 0; ` : "";
}

function protecting(context: Context, of: Type, size: number): Code {
  note(context, "protect");
  const work = chance(context, 40) ? busy(context, UNIT, size / 4) : code(UNIT)`()`;
  const cleanup = code(null)`(fun () -> ${trace(context)}${nap(context, 20)}${work})`;
  const body = size >= 1 && chance(context, 25) ? controlled(context, of, size * 0.6) : busy(context, of, size * 0.6);
  return code(of)`(protect ${cleanup} (fun () -> ${nap(context, 20)}${body}))`;
}

/** A `protect` whose body is resumed twice, in which each branch is certain to be tried. */
function forking(context: Context, of: Type, size: number): Code {
  note(context, "protect under many resumptions");
  const [k, first] = [freshName(context, "k"), freshName(context, "v")];
  const branch = (): Code => (chance(context, 30) ? controlled : busy)(context, of, size * 0.3);
  const body = code(of)`(if perform Branch then ${branch()} else ${branch()})`;
  const guarded = code(of)`(protect (fun () -> ${trace(context)}()) (fun () -> ${body}))`;
  const between = chance(context, 50) ? code("optional")`${busy(context, UNIT, size * 0.2)}; ` : "";
  const second = pick(context, [`${k} false`, `${k} false`, `let _ = ${k} false in ${first}`, `discard ${k} ${first}`]);
  return code(of)`(handle ${guarded} with effect Branch ${k} -> let ${first} = ${k} true in ${between}${second})`;
}

function task(context: Context, of: Type, size: number): Code {
  const body = (size >= 1 && chance(context, 50) ? controlled : busy)(context, of, size * 0.7);
  return code(null)`(fun () -> ${nap(context, 60)}${trace(context)}${nap(context, 30)}${body})`;
}

function tasks(context: Context, of: Type, size: number): Code {
  note(context, "tasks");
  const item = chance(context, 60) ? of : someType(context, 0);
  const count = 2 + below(context, 2);
  const one = (): Code => task(context, item, (size * 0.8) / count);
  const many = (): Code => code(null)`[${joined(Array.from({ length: count }, one), "; ")}]`;
  const [result, call] = choose<readonly [Type, Code]>(context, [
    [3, () => [list(item), code(null)`Task.all ${many()}`]],
    [1, () => [list(item), code(null)`Task.map ${pick(context, ["1", "2"])} (fun f -> f ()) ${many()}`]],
    [1, () => [tuple(item, item), code(null)`Task.both ${one()} ${one()}`]],
    [4, () => [item, code(null)`Task.race ${many()}`]],
    [3, () => [type("option", item), code(null)`Task.timeout 0 ${one()}`]],
  ]);
  return followedBy(context, { code: code(result)`(${call})`, type: result }, of, size * 0.2);
}

export function controlled(context: Context, of: Type, size: number): Code {
  return choose(context, [
    [10, () => protecting(context, of, size)],
    [size >= 3 ? 6 : 0, () => handling(context, of, size * 0.3, (inner) => protecting(inner, of, size * 0.7))],
    [5, () => tasks(context, of, size)],
    [size >= 3 ? 2 : 0, () => handling(context, of, size * 0.3, (inner) => tasks(inner, of, size * 0.7))],
    [size >= 2 ? 7 : 0, () => forking(context, of, size)],
    [
      2,
      () => {
        note(context, "Host.attempt");
        const body = code(null)`(fun () -> ${busy(context, of, size - 1)})`;
        return code(of)`(match Host.attempt ${body} with Ok v -> v | Error e -> Host.rethrow e)`;
      },
    ],
  ]);
}

/** A clause's body that discards its continuation, perhaps instead of resuming it. */
export function discarding(context: Context, k: string, result: Type, state: Type | null, resume: () => Code): Code {
  note(context, "discard");
  const value = expression(context, result, 1);
  const dropped = state
    ? code(result)`(discard ${k} (fun _ -> ${value}) ${expression(context, state, 0)})`
    : code(result)`(discard ${k} ${value})`;
  return choose(context, [
    [2, () => dropped],
    [2, () => code(result)`(if ${expression(context, BOOL, 1)} then ${resume()} else ${dropped})`],
    [1, () => code(result)`(let _ = ${dropped} in ${trace(context)}${resume()})`],
  ]);
}
