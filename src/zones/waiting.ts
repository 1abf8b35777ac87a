// The nodes that wait to be explored, as a binary heap: the lowest bound first, and of those the deepest.

// An entry is three cells.
const BOUND = 0;
const DEPTH = 1;
const NODE = 2;
const WIDTH = 3;

export class Waiting {
  private cells = new Float64Array(2 * WIDTH);
  private end = 0;

  /** `Infinity` when nothing waits. */
  get lowestBound(): number {
    return this.end === 0 ? Infinity : this.cells[BOUND]!;
  }

  /** The node that leaves next. Needs one that waits. */
  get first(): number {
    return this.cells[NODE]! | 0;
  }

  clear(): void {
    this.end = 0;
  }

  push(node: number, bound: number, depth: number): void {
    if (this.end === this.cells.length) {
      const larger = new Float64Array(2 * this.end);
      larger.set(this.cells);
      this.cells = larger;
    }

    let at = this.end;
    this.end += WIDTH;
    while (at > 0) {
      const parent = ((at / WIDTH - 1) >> 1) * WIDTH;
      if (this.precedes(parent, bound, depth)) break;
      this.move(parent, at);
      at = parent;
    }
    this.cells[at + BOUND] = bound;
    this.cells[at + DEPTH] = depth;
    this.cells[at + NODE] = node;
  }

  /** Needs a node that waits. */
  pop(): number {
    const { cells } = this;
    const node = cells[NODE]!;
    const last = (this.end -= WIDTH);

    let at = 0;
    for (let child = WIDTH; child < last; child = 2 * at + WIDTH) {
      const sibling = child + WIDTH;
      if (sibling < last && !this.precedes(child, cells[sibling + BOUND]!, cells[sibling + DEPTH]!))
        child = sibling;
      if (!this.precedes(child, cells[last + BOUND]!, cells[last + DEPTH]!)) break;
      this.move(child, at);
      at = child;
    }
    this.move(last, at);
    return node | 0;
  }

  /** Whether the entry may go before one with this bound and depth. */
  private precedes(at: number, bound: number, depth: number): boolean {
    const own = this.cells[at + BOUND]!;
    return own < bound || (own === bound && this.cells[at + DEPTH]! >= depth);
  }

  private move(from: number, to: number): void {
    const { cells } = this;
    cells[to + BOUND] = cells[from + BOUND]!;
    cells[to + DEPTH] = cells[from + DEPTH]!;
    cells[to + NODE] = cells[from + NODE]!;
  }
}
