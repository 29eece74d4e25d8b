// The inputs of `effc bench --suite compiler`. Each takes a number of lines.

function numbered(count: number, part: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => part(index + 1)).join("");
}

/** Twenty-five lines of what programs are made of. Each section calls into the one before. */
function section(n: number, rate: number): string {
  return `(* Orders, section ${n}. *)
type order${n} = { item${n} : string; count${n} : int }
type plan${n} = Empty${n} | Single${n} of order${n} | Both${n} of plan${n} * plan${n}

effect Price${n} : string -> int

let rec orders${n} = function
  | Empty${n} -> []
  | Single${n} order -> [order]
  | Both${n} (left, right) -> orders${n} left @ orders${n} right

let cost${n} order = order.count${n} * perform (Price${n} order.item${n})

let rec rank${n} before x = function
  | y :: rest when before y x -> 1 + rank${n} before x rest
  | _ -> 0

let priced${n} prices = handler
  | effect (Price${n} item) k -> k (match assoc item prices with Some price -> price | None -> 0)

let tax${n} amount = if amount > 1000 then tax${n - 1} (amount / 2) else amount * ${rate} / 100

let total${n} prices plan =
  with priced${n} prices handle fold_left (fun sum order -> sum + tax${n} (cost${n} order)) 0 (orders${n} plan)

`;
}

/** `edit` changes one constant in the middle. */
export function mixedProgram(lines: number, edit = 0): string {
  const sections = Math.ceil(lines / 25);
  return `let tax0 amount = amount + 0\n${numbered(sections, (n) => section(n, n === Math.ceil(sections / 2) ? 7 + edit : 7))}`;
}

/** The same in several files, each of which uses the one before. The last is `main.eff`. */
export function mixedProject(lines: number, count: number): Record<string, string> {
  const each = Math.ceil(lines / 25 / count);
  const files = Array.from({ length: count }, (_, index) => {
    const start = index === 0 ? "let tax0 amount = amount + 0" : `#use "part${index}.eff"`;
    const name = index === count - 1 ? "main.eff" : `part${index + 1}.eff`;
    return [name, `${start}\n${numbered(each, (n) => section(index * each + n, 7))}`];
  });
  return Object.fromEntries(files);
}

export const SHAPES: Readonly<Record<string, (lines: number) => string>> = {
  "many small definitions": (lines) =>
    numbered(lines, (n) => `let f${n} x y = if x > ${n} then (x, y) else (x + 1, y)\n`),
  "a chain of calls": (lines) => `let f0 x = x + 1\n${numbered(lines, (n) => `let f${n} x = f${n - 1} x + ${n}\n`)}`,
  "one huge definition": (lines) =>
    `let f g x0 =\n${numbered(lines, (n) => `  let x${n} = if x${n - 1} > ${n} then g x${n - 1} else x${n - 1} + 1 in\n`)}  x${lines}\n`,
  "many operations and handlers": (lines) =>
    numbered(
      Math.ceil(lines / 4),
      (n) =>
        `effect Ask${n} : int -> int\nlet ask${n} x = perform (Ask${n} x) + 1\n` +
        `let answer${n} = handler effect (Ask${n} x) k -> k (x + ${n})\nlet run${n} x = with answer${n} handle ask${n} x\n`,
    ),
};
