import fc from "fast-check";
import { descendants, replace, standIns } from "./code.ts";
import { generateProgram, type Program } from "./program.ts";

/** About how many constructs a program has, besides its handlers' clauses and the expressions that probe it. */
const DEFAULT_SIZE = 24;

/** Starts at the place of the last success, since what came before it was tried a moment ago. */
function* smaller(program: Program, start: number): Generator<fc.Value<Program>> {
  if (program.split > 0) yield new fc.Value({ ...program, split: 0 }, start);
  const nodes = descendants(program.items);
  for (let step = 0; step < nodes.length; step++) {
    const index = (start + step) % nodes.length;
    const node = nodes[index];
    if (!node) continue;
    for (const standIn of standIns(node))
      yield new fc.Value({ ...program, items: replace(program.items, node, standIn) }, index);
  }
}

class Programs extends fc.Arbitrary<Program> {
  readonly size: number;

  constructor(size: number) {
    super();
    this.size = size;
  }

  generate(random: fc.Random): fc.Value<Program> {
    return new fc.Value(generateProgram(random, this.size), 0);
  }

  canShrinkWithoutContext(value: unknown): value is Program {
    return typeof value === "object" && value !== null && "items" in value;
  }

  shrink(program: Program, context: unknown): fc.Stream<fc.Value<Program>> {
    return new fc.Stream(smaller(program, typeof context === "number" ? context : 0));
  }
}

/** Well-typed programs that end. A shrunk one still ends, but may be refused by the compiler. */
export function programs(size = DEFAULT_SIZE): fc.Arbitrary<Program> {
  return new Programs(size);
}
