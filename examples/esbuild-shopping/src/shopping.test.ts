// The same Eff code as in main.ts, against plain values: no files, no promises and no mocking library.
import { deepStrictEqual } from "node:assert";
import { test } from "node:test";
import { provide } from "unplugin-eff/runtime";
import { shopping_list } from "./shopping.eff";

const amount = (grams: number, item: string) => ({ item, grams });

function kitchen(recipes: Record<string, ReturnType<typeof amount>[]>, pantry: Record<string, number> = {}) {
  return provide(shopping_list, {
    Recipe: (item) => (item in recipes ? { tag: "Some", value: recipes[item] } : { tag: "None" }),
    InStock: (item) => pantry[item] ?? 0,
  });
}

const pastry = [amount(2, "flour"), amount(1, "butter")];

test("scales recipes within recipes, and adds up what they share", () => {
  const plan = kitchen({ pastry, pie: [amount(3, "pastry"), amount(1, "butter")] })([amount(400, "pie")]);
  deepStrictEqual(plan, { tag: "Buy", value: [amount(200, "butter"), amount(200, "flour")] });
});

test("leaves out what is in stock", () => {
  const plan = kitchen({ pastry }, { flour: 1000, butter: 30 })([amount(300, "pastry")]);
  deepStrictEqual(plan, { tag: "Buy", value: [amount(70, "butter")] });
});

test("stops at recipes that need each other", () => {
  const plan = kitchen({ chicken: [amount(1, "egg")], egg: [amount(1, "chicken")] })([amount(50, "egg")]);
  deepStrictEqual(plan, { tag: "Circular", value: ["egg", "chicken", "egg"] });
});
