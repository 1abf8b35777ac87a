// What has been booked on one resource, and where there is still room.
import { FAR, NONE } from "../layout.js";

/** Records of a few cells each, in order of their first cell, which is a time. The first and last are sentinels. */
abstract class Records {
  /** Records looked at, for those who count their work. */
  steps = 0;
  protected cells = new Float64Array(32);
  protected end = 0;

  constructor(private readonly width: number) {}

  /** The last record whose time is at most this one. Most questions are about the end. */
  protected locate(time: number): number {
    const { cells, width } = this;
    let high = this.end - 2 * width;
    if (cells[high]! <= time) return high;

    let low = high;
    for (let stride = width; cells[low]! > time; stride *= 2) {
      high = low;
      low = Math.max(0, low - stride);
    }
    while (high - low > width) {
      const middle = ((low + high) >> 1) & -width;
      if (cells[middle]! <= time) low = middle;
      else high = middle;
    }
    return low;
  }

  /** Doubles a record. */
  protected open(at: number): void {
    if (this.end === this.cells.length) {
      const larger = new Float64Array(2 * this.end);
      larger.set(this.cells);
      this.cells = larger;
    }
    const { cells, width } = this;
    if (this.end - at > 32) cells.copyWithin(at + width, at, this.end);
    else for (let cell = this.end - 1; cell >= at; cell--) cells[cell + width] = cells[cell]!;
    this.steps += (this.end - at) >> 4;
    this.end += width;
  }

  protected close(at: number): void {
    const { cells, width } = this;
    this.end -= width;
    if (this.end - at > 32) cells.copyWithin(at, at + width, this.end + width);
    else for (let cell = at; cell < this.end; cell++) cells[cell] = cells[cell + width]!;
  }
}

// A block is its start and three more cells.
const END = 1;
const FIRST_FAMILY = 2;
const LAST_FAMILY = 3;
const BLOCK = 4;

/** A resource of capacity 1. Bookings with no room for anything between them make one block. */
export class Line extends Records {
  /** Of the start that `earliest` last gave: the changeover time that it would add to the line. */
  addedChangeover = 0;

  constructor(
    private readonly shortest: number,
    private readonly changeovers?: readonly (readonly number[])[],
  ) {
    super(BLOCK);
  }

  get lastEnd(): number {
    return this.cells[this.end - 2 * BLOCK + END]!;
  }

  get lastFamily(): number {
    return this.cells[this.end - 2 * BLOCK + LAST_FAMILY]!;
  }

  clear(): void {
    this.cells.set([-Infinity, -FAR, NONE, NONE, Infinity, Infinity, NONE, NONE]);
    this.end = 2 * BLOCK;
  }

  /** The family that it is set up for. */
  familyAt(time: number): number {
    return this.cells[this.locate(time) + LAST_FAMILY]! | 0;
  }

  freeFrom(time: number): number {
    return Math.max(time, this.cells[this.locate(time) + END]!) | 0;
  }

  changeover(from: number, to: number): number {
    return this.changeovers === undefined || from === NONE || to === NONE ? 0 : this.changeovers[from]![to]!;
  }

  earliest(from: number, duration: number, family: number): number {
    const { cells } = this;
    const first = this.locate(duration === 0 ? from - 1 : from);
    for (let at = first; ; at += BLOCK) {
      const limit = cells[at + BLOCK]! - duration;
      if (cells[at + END]! > limit) continue;

      const previous = cells[at + LAST_FAMILY]! | 0;
      const next = cells[at + BLOCK + FIRST_FAMILY]! | 0;
      const into = this.changeover(previous, family);
      const out = this.changeover(family, next);
      const start = Math.max(from, cells[at + END]! + into);
      if (start + out > limit) continue;

      this.addedChangeover = into + out - this.changeover(previous, next);
      this.steps += at - first;
      return start | 0;
    }
  }

  book(start: number, end: number, family: number): void {
    const previous = this.locate(start === end ? start - 1 : start);
    const at = previous + BLOCK;
    this.open(at);
    const { cells } = this;
    cells[at] = start;
    cells[at + END] = end;
    cells[at + FIRST_FAMILY] = cells[at + LAST_FAMILY] = family;

    this.joinIfTight(at);
    if (previous > 0) this.joinIfTight(previous);
  }

  private joinIfTight(at: number): void {
    const { cells } = this;
    if (cells[at + BLOCK]! - cells[at + END]! >= this.shortest) return;
    cells[at + END] = cells[at + BLOCK + END]!;
    cells[at + LAST_FAMILY] = cells[at + BLOCK + LAST_FAMILY]!;
    this.close(at + BLOCK);
  }
}

// A step is its start and the capacity that is free from then on.
const FREE = 1;
const STEP = 2;

/** A resource of larger capacity. */
export class Profile extends Records {
  constructor(private readonly capacity: number) {
    super(STEP);
  }

  clear(): void {
    this.cells.set([-Infinity, this.capacity, Infinity, this.capacity]);
    this.end = 2 * STEP;
  }

  freeFrom(time: number): number {
    return this.earliest(time, 1, 1);
  }

  earliest(from: number, duration: number, amount: number): number {
    const { cells } = this;
    const first = this.locate(from);
    let start = from;
    let at = first;
    for (; cells[at]! < start + duration; at += STEP) {
      if (cells[at + FREE]! < amount) start = cells[at + STEP]!;
    }
    this.steps += at - first;
    return start | 0;
  }

  book(start: number, end: number, amount: number): void {
    const first = this.stepAt(start);
    const last = this.stepAt(end);
    const { cells } = this;
    for (let at = first; at < last; at += STEP) cells[at + FREE]! -= amount;

    if (cells[last + FREE] === cells[last - STEP + FREE]) this.close(last);
    if (cells[first + FREE] === cells[first - STEP + FREE]) this.close(first);
  }

  private stepAt(time: number): number {
    const at = this.locate(time);
    if (this.cells[at] === time) return at;
    this.open(at);
    this.cells[at + STEP] = time;
    return at + STEP;
  }
}
