// Growing lists of whole numbers, kept in typed arrays.

/** A copy with room for at least `length` numbers. */
export function grown(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** A stack of bounds, each a view and then a value. */
export class Literals {
  data = new Int32Array(256);
  size = 0;

  push(view: number, value: number): void {
    if (this.size === this.data.length) this.data = grown(this.data, 0);
    this.data[this.size++] = view;
    this.data[this.size++] = value;
  }
}

/** A list of records for each view, all in one array. A list that is full moves to the end of it. */
export class Lists {
  data = new Int32Array(1024);
  /** At four times the view: where its list starts, where it ends, and where its room ends. */
  spans = new Int32Array(1024);
  private used = 0;

  constructor(private readonly width: number) {}

  admit(view: number): void {
    if (4 * view >= this.spans.length) this.spans = grown(this.spans, 4 * view + 4);
  }

  /** Where to write a new record. `data` may have been replaced. */
  append(view: number): number {
    const { spans, width } = this;
    if (spans[4 * view + 1] === spans[4 * view + 2]) this.move(4 * view);
    return (spans[4 * view + 1]! += width) - width;
  }

  private move(at: number): void {
    const { spans, used } = this;
    const length = spans[at + 1]! - spans[at]!;
    const room = 2 * Math.max(length, this.width);
    if (used + room > this.data.length) this.data = grown(this.data, used + room);
    if (length > 0) this.data.copyWithin(used, spans[at]!, spans[at + 1]);
    spans[at] = used;
    spans[at + 1] = used + length;
    spans[at + 2] = this.used = used + room;
  }
}
