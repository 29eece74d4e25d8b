import { readFile } from "node:fs/promises";
import { provideAsync } from "unplugin-eff/runtime";
import { shopping_list } from "./shopping.eff";

/** Grams by item, or null when there is no such file. */
async function readAmounts(name: string): Promise<Record<string, number> | null> {
  try {
    return JSON.parse(await readFile(`kitchen/${name}.json`, "utf8"));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return null;
    throw error;
  }
}

const listOf = (amounts: Record<string, number>) => Object.entries(amounts).map(([item, grams]) => ({ item, grams }));

const plan = await provideAsync(shopping_list, {
  async Recipe(item) {
    const parts = await readAmounts(`recipes/${item}`);
    return parts ? { tag: "Some", value: listOf(parts) } : { tag: "None" };
  },
  InStock: async (item) => (await readAmounts("pantry"))?.[item] ?? 0,
})(listOf((await readAmounts("menu")) ?? {}));

if (plan.tag === "Buy") {
  for (const { item, grams } of plan.value) console.log(`${String(grams).padStart(5)} g  ${item}`);
} else {
  console.error(`These recipes need each other: ${plan.value.join(" > ")}`);
  process.exitCode = 1;
}
