/** A binary heap in an array, with its least item first. */
export class Heap<Item> {
  private readonly items: Item[] = [];

  constructor(private readonly precedes: (one: Item, other: Item) => boolean) {}

  least(): Item | undefined {
    return this.items[0];
  }

  add(item: Item): void {
    const { items } = this;
    let index = items.length;
    for (; index > 0 && this.precedes(item, items[(index - 1) >> 1] as Item); index = (index - 1) >> 1)
      items[index] = items[(index - 1) >> 1] as Item;
    items[index] = item;
  }

  removeLeast(): void {
    const { items } = this;
    const last = items.pop() as Item;
    if (items.length === 0) return;
    let index = 0;
    for (let child = 1; child < items.length; child = 2 * index + 1) {
      if (child + 1 < items.length && this.precedes(items[child + 1] as Item, items[child] as Item)) child++;
      if (!this.precedes(items[child] as Item, last)) break;
      items[index] = items[child] as Item;
      index = child;
    }
    items[index] = last;
  }
}
