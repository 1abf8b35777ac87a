// Keeps an activity out of the periods when a resource is unavailable.
import type { Propagator } from "../engine/engine.js";
import type { Trail } from "../engine/trail.js";
import type { Claim } from "../model.js";
import type { Axis } from "./axis.js";

export class Breaks implements Propagator {
  readonly isRedundant = false;

  /** `index` is the place of the claim on the axes, of which the first runs forwards. */
  constructor(
    private readonly trail: Trail,
    private readonly axes: readonly Axis[],
    private readonly claim: Claim,
    private readonly index: number,
  ) {}

  propagate(): boolean {
    const { trail, axes } = this;
    trail.work += 12;
    return trail.low[this.claim.present ^ 1] === 1 || (this.push(axes[0]!) && this.push(axes[1]!));
  }

  /** If these times put the activity in a break, decides that it ends before that. */
  branch(times: Int32Array): boolean {
    const { start, end, offset, present } = this.claim;
    const axis = this.axes[0]!;
    const next = axis.breaks[axis.breaksBy(times[start]!)];
    if (this.trail.low[present] === 0 || !next || times[end]! + offset <= next.start) return false;

    this.trail.decide(end ^ 1, 1 + offset - next.start);
    return true;
  }

  private push(axis: Axis): boolean {
    const { trail, index } = this;
    const { present, duration } = this.claim;
    const { breaks } = axis;
    const head = axis.heads[index]!;
    const headOffset = axis.headOffsets[index]!;
    const tail = axis.tails[index]!;
    const tailOffset = axis.tailOffsets[index]!;
    const earliest = trail.low[head]! + headOffset;
    let next = axis.breaksBy(earliest);
    if (next === breaks.length) return true;
    const { start } = breaks[next]!;
    if (Math.max(earliest + duration, trail.low[tail]! + tailOffset) <= start) return true;

    for (; next + 1 < breaks.length && breaks[next]!.end + duration > breaks[next + 1]!.start; next++)
      trail.work++;
    const value = breaks[next]!.end - headOffset;
    const isPresent = trail.low[present] === 1;
    if (!isPresent && value <= trail.high(head)) return true;

    if (earliest + duration > start) trail.because(head, start + 1 - duration - headOffset);
    else trail.because(tail, start + 1 - tailOffset);
    if (isPresent) trail.because(present, 1);
    else trail.because(head ^ 1, 2 - value);
    return isPresent ? trail.conclude(head, value) : trail.conclude(present ^ 1, 1);
  }
}
