// Pieces of work for one machine that may interrupt them. Each comes after its head, and is followed by its tail.

export class Pieces {
  /** Set it to zero to begin afresh. */
  size = 0;
  readonly owners: Int32Array;
  private readonly heads: Float64Array;
  private readonly lengths: Float64Array;
  private readonly tails: Float64Array;

  private readonly order: Int32Array;
  private readonly keys: Float64Array;
  private readonly ready: Int32Array;

  constructor(most: number) {
    this.owners = new Int32Array(most);
    this.heads = new Float64Array(most);
    this.lengths = new Float64Array(most);
    this.tails = new Float64Array(most);
    this.order = new Int32Array(most);
    this.keys = new Float64Array(most);
    this.ready = new Int32Array(most);
  }

  /** The length is more than zero. */
  add(owner: number, head: number, length: number, tail: number): void {
    const piece = this.size++;
    this.owners[piece] = owner;
    this.heads[piece] = head;
    this.lengths[piece] = length;
    this.tails[piece] = tail;
  }

  /**
   * The earliest end of the last tail, which is reached by always working on the piece with the longest one (Jackson's
   * preemptive schedule: Carlier, "The one-machine sequencing problem", 1982). The pieces are used up.
   */
  makespan(): number {
    const { size, heads, lengths, tails, order, ready } = this;
    for (let piece = 0; piece < size; piece++) insert(order, piece, piece, heads);

    let end = 0;
    for (let now = 0, next = 0, waiting = 0; (next < size || waiting > 0) && end < Infinity;) {
      if (waiting === 0) now = Math.max(now, heads[order[next]!]!);
      while (next < size && heads[order[next]!]! <= now) insert(ready, waiting++, order[next++]!, tails);

      const piece = ready[waiting - 1]!;
      const interruption = next < size ? heads[order[next]!]! : Infinity;
      if (now + lengths[piece]! > interruption) {
        lengths[piece]! -= interruption - now;
        now = interruption;
      } else {
        now += lengths[piece]!;
        end = Math.max(end, now + tails[piece]!);
        waiting--;
      }
    }
    return end;
  }

  /**
   * No more than the sum of each owner's weight times the end of its tail. All are taken to come with the first, and
   * the least length for its weight goes first (Smith, "Various optimizers for single-stage production", 1956).
   */
  weightedCompletion(weights: Float64Array): number {
    const { size, owners, heads, lengths, tails, order, keys } = this;
    let [count, now] = [0, Infinity];
    for (let piece = 0; piece < size; piece++) {
      if (weights[owners[piece]!] === 0) continue;
      keys[piece] = lengths[piece]! / weights[owners[piece]!]!;
      insert(order, count++, piece, keys);
      now = Math.min(now, heads[piece]!);
    }

    let total = 0;
    for (let k = 0; k < count; k++) {
      const piece = order[k]!;
      now += lengths[piece]!;
      total += weights[owners[piece]!]! * (now + tails[piece]!);
    }
    return total;
  }
}

/** Into the first `count` of a list, which rise by their keys. */
function insert(list: Int32Array, count: number, piece: number, keys: Float64Array): void {
  let place = count;
  for (; place > 0 && keys[list[place - 1]!]! > keys[piece]!; place--) list[place] = list[place - 1]!;
  list[place] = piece;
}
