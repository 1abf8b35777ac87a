// A binary heap of numbers, the one with the least key on top.

export class Heap {
  private readonly keys: number[] = [];
  private readonly items: number[] = [];

  get size(): number {
    return this.items.length;
  }

  /** The least is at 0, and the small indices hold mostly small keys. */
  keyAt(index: number): number {
    return this.keys[index]!;
  }

  itemAt(index: number): number {
    return this.items[index]!;
  }

  push(key: number, item: number): void {
    this.raise(this.items.length, key, item);
  }

  take(index: number): number {
    const { keys, items } = this;
    const taken = items[index]!;
    const key = keys.pop()!;
    const item = items.pop()!;
    if (index === items.length) return taken;

    let hole = index;
    for (let child = 2 * hole + 1; child < items.length; child = 2 * hole + 1) {
      if (child + 1 < items.length && keys[child + 1]! < keys[child]!) child++;
      keys[hole] = keys[child]!;
      items[hole] = items[child]!;
      hole = child;
    }
    this.raise(hole, key, item);
    return taken;
  }

  private raise(hole: number, key: number, item: number): void {
    const { keys, items } = this;
    for (let parent = (hole - 1) >> 1; hole > 0 && keys[parent]! > key; parent = (hole - 1) >> 1) {
      keys[hole] = keys[parent]!;
      items[hole] = items[parent]!;
      hole = parent;
    }
    keys[hole] = key;
    items[hole] = item;
  }
}
