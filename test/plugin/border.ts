// A program that takes each way across the border, so that a minifier gets to work on all of the runtime.

export const BORDER = `effect Ask : int
  effect Stop : string -> empty
  type tree = Leaf | Node of tree * int * tree
  type item = { name : string; sizes : int list }
  let twice f x = f (f x)
  let adder n = let base = n + perform Ask in [fun x -> x + base]
  let rec depth n = if n = 0 then perform Ask else 1 + depth (n - 1)
  let rec build n = if n = 0 then Leaf else Node (build (n - 1), n, Leaf)
  let describe item = to_string (item, build 1, build 2 < build 3)
  let guarded f = handle f () with effect (Stop why) _ -> why
  let stop () = match perform (Stop "stopped") with`;

export const BORDER_CALLS = `import { provide, provideAsync } from "unplugin-eff/runtime";
  import { adder, depth, describe, guarded, stop, twice } from "./border.eff";
  export const crossings = async () => [
    twice((n) => n + 1, 0),
    provide(adder, { Ask: () => 10 })(1)[0](100),
    await provideAsync(depth, { Ask: async () => 5 })(50000),
    describe({ name: "é", sizes: [1, 2] }),
    guarded(stop),
  ];`;

export const BORDER_RESULTS = [2, 111, 50005, '({name = "é"; sizes = [1; 2]}, Node (Leaf, 1, Leaf), true)', "stopped"];
