// Times a stretch of landings in which planes that are not neighbours hold one another back.
//
// All start as early as they can. A plane that gains by waiting pushes, along separations that are tight, against
// those that lose by it: a flow. Whatever the unspent push can reach moves later together, up to the next bend of a
// cost or the next tight separation. This is the primal-dual method for the dual of a minimum-cost flow.
import { valueAt, type Curve } from "./curve.js";
import { costAt, type Arrival } from "./traffic.js";

/** More than all planes together can push. */
const WALL = 2 ** 50;
const [UNREACHED, SOURCE] = [-2, -1];

export class Tangle {
  readonly times: number[] = [];

  private readonly last: number;
  /** How much each plane's cost rises if it waits, and how much of its push is not passed on. */
  private readonly slopes: number[] = [];
  private readonly excess: number[] = [];

  // Arc 2k is a separation, from leader to follower, and arc 2k + 1 takes its flow back.
  private readonly firstArc: number[] = [];
  private readonly nextArc: number[] = [];
  private readonly head: number[] = [];
  private readonly lengths: number[] = [];
  private readonly flows: number[] = [];

  private readonly arrivedBy: number[] = [];
  private readonly reached: number[] = [];
  private reachedCount = 0;

  /** The first of `arrivals` stands for all that landed up to it, and costs what `before` says. */
  constructor(
    private readonly before: Curve,
    private readonly arrivals: readonly Arrival[],
    longest: number,
  ) {
    this.last = arrivals.length - 1;
    for (let follower = 0; follower <= this.last; follower++) {
      const { kind, earliest } = arrivals[follower]!;
      let time = follower === 0 ? before.earliest : earliest;
      this.firstArc.push(-1);
      for (let leader = follower - 1, chain = 0; leader >= 0; leader--) {
        const length = arrivals[leader]!.separations[kind]!;
        chain += arrivals[leader]!.separations[arrivals[leader + 1]!.kind]!;
        if (leader === follower - 1 || length > chain) this.link(leader, follower, length);
        time = Math.max(time, this.times[leader]! + length);
        if (chain >= longest) break;
      }
      this.times.push(time);
      this.slopes.push(0);
      this.excess.push(0);
      this.arrivedBy.push(UNREACHED);
    }
  }

  /** Leaves in `times` the earliest of the cheapest timings that end by `deadline`, and gives the curve up to it. */
  settle(deadline: number): Curve | undefined {
    const { times, arrivals, excess, last } = this;
    if (times.some((time, node) => node > 0 && time > arrivals[node]!.latest)) return undefined;
    for (let node = 0; node <= last; node++) this.updateSlope(node);

    const earliest = times[last]!;
    excess[last]! -= WALL;
    while (this.push()) this.wait(Infinity);
    excess[last]! += WALL;

    const pieces: number[] = [];
    while (times[last]! < deadline && this.push()) {
      pieces.push(excess[last]!, times[last]!);
      this.wait(deadline - times[last]!);
    }

    let cost = valueAt(this.before, times[0]!);
    for (let node = 1; node <= last; node++) cost += costAt(arrivals[node]!, times[node]!);
    return { cost, best: times[last]!, earliest, pieces: pieces.reverse() };
  }

  private link(leader: number, follower: number, length: number): void {
    const arc = this.head.length;
    this.head.push(follower, leader);
    this.nextArc.push(this.firstArc[leader]!, this.firstArc[follower]!);
    this.firstArc[leader] = arc;
    this.firstArc[follower] = arc + 1;
    this.lengths.push(length);
    this.flows.push(0);
  }

  /** Passes on all the push that can be. False if none is left; otherwise `reached` holds what it moves. */
  private push(): boolean {
    const { excess, arrivedBy, head, flows } = this;
    for (let sink = this.nearestResistance(); sink >= 0; sink = this.nearestResistance()) {
      let amount = -excess[sink]!;
      let source = sink;
      for (let arc = arrivedBy[source]!; arc !== SOURCE; arc = arrivedBy[source]!) {
        if (arc & 1) amount = Math.min(amount, flows[arc >> 1]!);
        source = head[arc ^ 1]!;
      }
      amount = Math.min(amount, excess[source]!);

      for (let arc = arrivedBy[sink]!; arc !== SOURCE; arc = arrivedBy[head[arc ^ 1]!]!)
        flows[arc >> 1]! += arc & 1 ? -amount : amount;
      excess[source]! -= amount;
      excess[sink]! += amount;
    }
    return this.reachedCount > 0;
  }

  private nearestResistance(): number {
    const { excess, arrivedBy, reached, head } = this;
    let count = 0;
    for (let node = 0; node <= this.last; node++) {
      arrivedBy[node] = excess[node]! > 0 ? SOURCE : UNREACHED;
      if (excess[node]! > 0) reached[count++] = node;
    }

    for (let done = 0; done < count; done++) {
      for (let arc = this.firstArc[reached[done]!]!; arc >= 0; arc = this.nextArc[arc]!) {
        const next = head[arc]!;
        if (arrivedBy[next] !== UNREACHED) continue;
        if (arc & 1 ? this.flows[arc >> 1] === 0 : this.slackOf(arc) > 0) continue;
        arrivedBy[next] = arc;
        if (excess[next]! < 0) return next;
        reached[count++] = next;
      }
    }
    this.reachedCount = count;
    return -1;
  }

  private slackOf(arc: number): number {
    return this.times[this.head[arc]!]! - this.times[this.head[arc + 1]!]! - this.lengths[arc >> 1]!;
  }

  private wait(atMost: number): void {
    const { reached, reachedCount, times } = this;
    let delay = atMost;
    for (let k = 0; k < reachedCount; k++) {
      const node = reached[k]!;
      delay = Math.min(delay, this.nextBend(node) - times[node]!);
      for (let arc = this.firstArc[node]!; arc >= 0; arc = this.nextArc[arc]!) {
        if (!(arc & 1) && this.arrivedBy[this.head[arc]!] === UNREACHED)
          delay = Math.min(delay, this.slackOf(arc));
      }
    }

    for (let k = 0; k < reachedCount; k++) {
      times[reached[k]!]! += delay;
      this.updateSlope(reached[k]!);
    }
  }

  private nextBend(node: number): number {
    const { target, latest } = this.arrivals[node]!;
    if (node > 0) return this.times[node]! < target ? target : latest;

    const piece = this.firstPiece();
    return piece < 0 ? Infinity : piece === 0 ? this.before.best : this.before.pieces[piece - 2]!;
  }

  private updateSlope(node: number): void {
    const { target, latest, earlyCost, lateCost } = this.arrivals[node]!;
    const time = this.times[node]!;
    let slope = time < target ? -earlyCost : time < latest ? lateCost : WALL;
    if (node === 0) slope = time < this.before.best ? -this.before.pieces[this.firstPiece() + 1]! : 0;

    this.excess[node]! -= slope - this.slopes[node]!;
    this.slopes[node] = slope;
  }

  /** The piece of `before` on which the first plane is, if it still gains by waiting. */
  private firstPiece(): number {
    const { best, pieces } = this.before;
    if (this.times[0]! >= best) return -1;

    let piece = 0;
    while (pieces[piece]! > this.times[0]!) piece += 2;
    return piece;
  }
}
