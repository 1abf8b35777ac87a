// Differences between times that hold under a condition: if the guard is true, then source + weight <= target.
import { BLOCKED, FIRST, KIND, PREVIOUS, PUSHED, THIRD, TRUE } from "./fields.js";
import { Lists } from "./lists.js";
import type { Trail } from "./trail.js";

export class Edges {
  /** For a time: the target, weight and guard of each edge from it. For a guard: the target, weight and source. */
  readonly lists = new Lists(3);
  /** The views of times are those from 2 up to this one. */
  timeViews = 2;

  constructor(private readonly trail: Trail) {}

  add(source: number, weight: number, target: number, guard: number): void {
    this.record(source, target, weight, guard);
    this.record(target ^ 1, source ^ 1, weight, guard);
    if (guard !== TRUE) this.record(guard, target, weight, source);
  }

  /** After the bound of a time has risen. */
  spread(source: number): boolean {
    const { trail } = this;
    const { low } = trail;
    const { data, spans } = this.lists;
    const from = low[source]!;
    const end = spans[4 * source + 1]!;
    let at = spans[4 * source]!;
    trail.work += (end - at) >> 3;
    for (; at < end; at += 3) {
      const target = data[at]!;
      const value = from + data[at + 1]!;
      if (value <= low[target]!) continue;

      const guard = data[at + 2]!;
      if (low[guard] === 1) {
        if (!this.push(source, data[at + 1]!, target, guard)) return false;
      } else if (value + low[target ^ 1]! > 1 && low[guard ^ 1] === 0) {
        trail.set(guard ^ 1, 1, BLOCKED, source, data[at + 1]!, target);
      }
    }
    return true;
  }

  /** After a guard has become true. */
  enable(guard: number): boolean {
    const { low } = this.trail;
    const { data, spans } = this.lists;
    for (let at = spans[4 * guard]!, end = spans[4 * guard + 1]!; at < end; at += 3) {
      const target = data[at]!;
      const weight = data[at + 1]!;
      const source = data[at + 2]!;
      if (low[source]! + weight > low[target]! && !this.push(source, weight, target, guard)) return false;
      if (low[target ^ 1]! + weight > low[source ^ 1]! && !this.push(target ^ 1, weight, source ^ 1, guard))
        return false;
    }
    return true;
  }

  private push(source: number, weight: number, target: number, guard: number): boolean {
    const { trail } = this;
    const last = trail.last[target]!;
    const isRestless = last >= trail.levelStart && trail.entries[last + PREVIOUS]! >= trail.levelStart;
    if (isRestless && this.wasPushedBy(source, target)) return this.refuseCycle(source, target, guard);
    return trail.set(target, trail.low[source]! + weight, PUSHED, source, weight, guard);
  }

  /** If it was, and it now pushes `origin`, they lie on a cycle of positive weight, around which bounds would creep. */
  private wasPushedBy(view: number, origin: number): boolean {
    const { trail } = this;
    const { entries, last, levelStart } = trail;
    for (let steps = this.timeViews; view !== origin; steps--) {
      const entry = last[view]!;
      if (steps === 0 || entry < levelStart || entries[entry + KIND] !== PUSHED) return false;
      view = entries[entry + FIRST]!;
      trail.work++;
    }
    return true;
  }

  private refuseCycle(view: number, origin: number, guard: number): boolean {
    const { trail } = this;
    trail.because(guard, 1);
    for (; view !== origin; view = trail.entries[trail.last[view]! + FIRST]!)
      trail.because(trail.entries[trail.last[view]! + THIRD]!, 1);
    return trail.fail();
  }

  private record(view: number, target: number, weight: number, other: number): void {
    const at = this.lists.append(view);
    const { data } = this.lists;
    data[at] = target;
    data[at + 1] = weight;
    data[at + 2] = other;
  }
}
