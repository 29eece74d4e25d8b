// Stands in for a database: stock in memory, behind an asynchronous driver.
import { setImmediate as roundTrip } from "node:timers/promises";

/**
 * A connection, whose methods are named after the operations that they answer.
 * @param {Map<string, number>} stock
 */
export function connect(stock) {
  /** @type {(readonly [string, number])[]} */
  let reserved = [];
  return {
    async Begin() {
      reserved = [];
      await roundTrip();
    },
    /** @param {readonly [string, number]} line */
    async Reserve([item, quantity]) {
      const left = (stock.get(item) ?? 0) - quantity;
      if (left >= 0) {
        stock.set(item, left);
        reserved.push([item, quantity]);
      }
      return roundTrip(left >= 0);
    },
    async Commit() {
      reserved = [];
      await roundTrip();
    },
    async Rollback() {
      for (const [item, quantity] of reserved.splice(0)) stock.set(item, (stock.get(item) ?? 0) + quantity);
      await roundTrip();
    },
  };
}
