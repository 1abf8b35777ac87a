// Clauses over bounds, each watched at two literals (Moskewicz et al., Chaff, 2001).
import { CLAUSE, GLUE, HEADER, USED } from "./fields.js";
import { grown, Lists, type Literals } from "./lists.js";
import type { Trail } from "./trail.js";

export class Clauses {
  arena = new Int32Array(1024);
  /** For a view: the value at which a watched literal becomes false, its clause, and another literal of that. */
  readonly watches = new Lists(4);
  learned = 0;
  private size = 0;
  /** The clauses of the model come first, and stay. */
  private learnedStart = 0;
  private clock = 0;

  constructor(private readonly trail: Trail) {}

  get learnedSize(): number {
    return this.size - this.learnedStart;
  }

  /** `glue` counts the levels in a learned clause, and is 0 for one of the model. */
  add({ data, size }: Literals, glue: number): number {
    const clause = this.size;
    this.size += HEADER + size;
    if (this.size > this.arena.length) this.arena = grown(this.arena, this.size);
    const { arena } = this;
    arena[clause] = HEADER + size;
    arena[clause + GLUE] = glue;
    arena[clause + USED] = ++this.clock;
    for (let at = 0; at < size; at++) arena[clause + HEADER + at] = data[at]!;
    this.watchBoth(clause);
    if (glue === 0) this.learnedStart = this.size;
    else this.learned++;
    return clause;
  }

  touch(clause: number): void {
    this.arena[clause + USED] = this.clock;
  }

  /** After a view has risen from `old` to `value`. */
  propagate(view: number, old: number, value: number): boolean {
    const { arena, trail, watches } = this;
    const { low } = trail;
    const { spans } = watches;
    let { data } = watches;
    let end = spans[4 * view + 1]!;
    let at = spans[4 * view]!;
    trail.work += (end - at) >> 4;
    for (; at < end; at += 4) {
      if (data[at]! > value || data[at]! <= old || low[data[at + 2]!]! >= data[at + 3]!) continue;

      const clause = data[at + 1]!;
      const first = clause + HEADER;
      const own = arena[first] === (view ^ 1) ? first : first + 2;
      const otherView = arena[2 * first + 2 - own]!;
      const otherValue = arena[2 * first + 3 - own]!;
      data[at + 2] = otherView;
      data[at + 3] = otherValue;
      if (low[otherView]! >= otherValue) continue;

      const stop = clause + arena[clause]!;
      let next = first + 4;
      while (next < stop && low[arena[next]! ^ 1]! + arena[next + 1]! > 1) next += 2;
      trail.work += 3 + ((next - first) >> 3);
      if (next === stop) {
        if (!trail.set(otherView, otherValue, CLAUSE, clause, 0, 0)) return false;
        continue;
      }

      this.swap(own, next);
      this.watch(clause, own, otherView, otherValue);
      data = watches.data;
      spans[4 * view + 1] = end -= 4;
      for (let field = 0; field < 4; field++) data[at + field] = data[end + field]!;
      at -= 4;
    }
    return true;
  }

  /** At the root, once all is propagated: drops half of the learned clauses, and what the root has settled. */
  reduce(): void {
    const { arena, size } = this;
    const scores = new Float64Array(this.learned);
    const unwatched = new Uint8Array(this.trail.views);
    for (let clause = this.learnedStart, k = 0; clause < size; clause += arena[clause]!) {
      scores[k++] = (this.clock - arena[clause + USED]! + 100) * arena[clause + GLUE]! ** 2;
      unwatched[arena[clause + HEADER]! ^ 1] = unwatched[arena[clause + HEADER + 2]! ^ 1] = 1;
    }
    for (let view = 0; view < unwatched.length; view++) if (unwatched[view]) this.unwatchLearned(view);

    const median = scores.toSorted()[scores.length >> 1]!;
    this.size = this.learnedStart;
    this.learned = 0;
    for (let clause = this.learnedStart, k = 0; clause < size; k++) {
      const length = arena[clause]!;
      if (scores[k]! <= median) this.keep(clause);
      clause += length;
    }
    this.trail.work += size - this.learnedStart;
  }

  private keep(clause: number): void {
    const { arena, size } = this;
    const { low } = this.trail;
    const stop = clause + arena[clause]!;
    let end = size + HEADER;
    arena[size + GLUE] = arena[clause + GLUE]!;
    arena[size + USED] = arena[clause + USED]!;
    for (let at = clause + HEADER; at < stop; at += 2) {
      const view = arena[at]!;
      const value = arena[at + 1]!;
      if (low[view]! >= value) return;
      if (low[view ^ 1]! + value > 1) continue;
      arena[end++] = view;
      arena[end++] = value;
    }
    arena[size] = end - size;
    this.watchBoth(size);
    this.size = end;
    this.learned++;
  }

  private unwatchLearned(view: number): void {
    const { data, spans } = this.watches;
    let end = spans[4 * view]!;
    for (let at = end; at < spans[4 * view + 1]!; at += 4) {
      if (data[at + 1]! >= this.learnedStart) continue;
      for (let field = 0; field < 4; field++) data[end++] = data[at + field]!;
    }
    spans[4 * view + 1] = end;
  }

  private swap(one: number, other: number): void {
    const { arena } = this;
    const view = arena[one]!;
    const value = arena[one + 1]!;
    arena[one] = arena[other]!;
    arena[one + 1] = arena[other + 1]!;
    arena[other] = view;
    arena[other + 1] = value;
  }

  private watchBoth(clause: number): void {
    const { arena } = this;
    const first = clause + HEADER;
    this.watch(clause, first, arena[first + 2]!, arena[first + 3]!);
    this.watch(clause, first + 2, arena[first]!, arena[first + 1]!);
  }

  private watch(clause: number, literal: number, otherView: number, otherValue: number): void {
    const at = this.watches.append(this.arena[literal]! ^ 1);
    const { data } = this.watches;
    data[at] = 2 - this.arena[literal + 1]!;
    data[at + 1] = clause;
    data[at + 2] = otherView;
    data[at + 3] = otherValue;
  }
}
