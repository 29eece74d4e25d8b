// The same Eff code as in the service, with other handlers: no server, no database and no mocking library.
import { deepStrictEqual } from "node:assert";
import { test } from "node:test";
import { provide, provideAsync } from "unplugin-eff/runtime";
import { place } from "./orders.eff";

/** @type {[string, number][]} */
const LINES = [
  ["tea", 2],
  ["jam", 1],
];

/** `place` with a database that only takes notes. What is left to supply is `Price`. */
function withNotes(soldOut = "") {
  /** @type {string[]} */
  const notes = [];
  const order = provide(place, {
    Begin: () => void notes.push("begin"),
    Reserve: ([item]) => item !== soldOut,
    Commit: () => void notes.push("commit"),
    Rollback: () => void notes.push("rollback"),
  });
  return { notes, order };
}

test("commits an order that can be filled", () => {
  const { notes, order } = withNotes();
  const outcome = provide(order, { Price: () => ({ tag: "Some", value: 100 }) })(1000, LINES);
  deepStrictEqual([outcome, notes], [{ tag: "Ok", value: 300 }, ["begin", "commit"]]);
});

test("rolls back when an item is sold out", () => {
  const { notes, order } = withNotes("jam");
  const outcome = provide(order, { Price: () => ({ tag: "None" }) })(1000, LINES);
  deepStrictEqual([outcome.value, notes], [{ tag: "SoldOut", value: "jam" }, ["begin", "rollback"]]);
});

test("tries a failing supplier three times, with longer and longer pauses", () => {
  /** @type {number[]} */
  const pauses = [];
  const outcome = provide(withNotes().order, {
    Price() {
      throw new Error("down");
    },
    // Sleeping is an operation too, so the test does not wait.
    "Task.Sleep": (milliseconds) => void pauses.push(milliseconds),
  })(1000, LINES);
  deepStrictEqual([outcome.value, pauses], [{ tag: "Unavailable", value: "down" }, [50, 100]]);
});

test("asks for all the prices at once, and rolls back when they do not come", async () => {
  const { notes, order } = withNotes();
  const outcome = await provideAsync(order, { Price: (item) => new Promise(() => notes.push(item)) })(10, LINES);
  deepStrictEqual(outcome.value, { tag: "Unavailable", value: "the supplier is too slow" });
  deepStrictEqual(notes, ["begin", "tea", "jam", "rollback"]);
});
