import { provideAsync } from "unplugin-eff/runtime";
import { quote } from "./order.eff";

const prices = new Map([
  ["bun", 90],
  ["loaf", 350],
]);

const ask = provideAsync(quote, {
  // This could as well await a fetch.
  async Price(item) {
    const value = prices.get(item);
    return value === undefined ? { tag: "None" } : { tag: "Some", value };
  },
});

const input = document.querySelector("input");
const output = document.querySelector("output");

input?.addEventListener("input", async () => {
  const answer = await ask(input.value);
  output?.replaceChildren(answer.tag === "Ok" ? `That is ${answer.value}.` : answer.value);
});
