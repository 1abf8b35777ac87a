// One runway of a schedule under local search: its planes at fixed times, and quick prices for changes to them.
//
// After a change, a plane that was late lands as soon as it can, and one that was not keeps its time if it can. That
// is a true schedule, though not the cheapest timing of its order.
import type { Landing } from "./lane.js";
import { costAt, type Arrival } from "./traffic.js";

export class Strip {
  length = 0;
  readonly arrivals: Arrival[] = [];
  readonly times: number[] = [];
  /** The cost of the planes before each place. */
  private readonly sums: number[] = [0];
  /** What it costs for a unit if the plane at a place is pushed later, and what it saves if it is let earlier. */
  private readonly pushes: number[] = [0];
  private readonly pulls: number[] = [0];

  // A draft keeps the planes before `kept`. It shares the arrays' numbering.
  private kept = 0;
  private drafted = 0;
  private draftCost = 0;
  private readonly draftArrivals: Arrival[] = [];
  private readonly draftTimes: number[] = [];

  constructor(private readonly longest: number) {}

  get cost(): number {
    return this.sums[this.length]!;
  }

  landings(): Landing[] {
    return this.arrivals
      .slice(0, this.length)
      .map((arrival, place) => ({ arrival, time: this.times[place]! }));
  }

  load(landings: readonly Landing[]): void {
    this.begin(0);
    for (const { arrival, time } of landings) this.append(arrival, time);
    this.commit();
  }

  /** The first place whose plane lands at `time` or later. */
  placeAt(time: number): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.times[middle]! < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  begin(kept: number): void {
    this.kept = kept;
    this.drafted = 0;
    this.draftCost = this.sums[kept]!;
  }

  /** Drafts a plane in the next place, where it aims for `lead` before the time that the place had. */
  put(arrival: Arrival, lead: number): void {
    const place = this.kept + this.drafted;
    this.append(arrival, this.timeFor(arrival, place < this.length ? this.times[place]! - lead : Infinity));
  }

  /** About what the draft would cost if the planes of `other` from `place` on ended it. It errs on the low side. */
  estimate(other: Strip, place: number): number {
    if (place === other.length) return this.draftCost;
    const old = other.times[place]!;
    const shift = this.timeFor(other.arrivals[place]!, old) - old;
    const rate = shift > 0 ? other.pushes[place]! : other.pulls[place]!;
    return this.draftCost + other.cost - other.sums[place]! + shift * rate;
  }

  /** Ends the draft with those planes, and gives its cost: infinite if a plane is too late. */
  finish(other: Strip, from: number): number {
    for (let place = from; place < other.length && this.draftCost < Infinity; place++) {
      const arrival = other.arrivals[place]!;
      this.append(arrival, this.timeFor(arrival, other.times[place]!));
    }
    return this.draftCost;
  }

  commit(): void {
    const { arrivals, times, sums, pushes, pulls, kept } = this;
    this.length = kept + this.drafted;
    for (let place = kept; place < this.length; place++) {
      arrivals[place] = this.draftArrivals[place - kept]!;
      times[place] = this.draftTimes[place - kept]!;
      sums[place + 1] = sums[place]! + costAt(arrivals[place]!, times[place]!);
      if (pushes.length === place + 1) pushes[place + 1] = pulls[place + 1] = 0;
    }

    for (let place = this.length - 1; place >= 0; place--) {
      const { target, earlyCost, lateCost, longest } = arrivals[place]!;
      const time = times[place]!;
      const isHeld =
        place + 1 < this.length && times[place + 1]! <= time + longest && this.isTight(place + 1);
      pushes[place] = (time < target ? -earlyCost : lateCost) + (isHeld ? pushes[place + 1]! : 0);
      pulls[place] = time > target ? lateCost + (isHeld ? pulls[place + 1]! : 0) : 0;
    }
  }

  private isTight(place: number): boolean {
    const { arrivals, times } = this;
    for (let leader = place - 1; leader >= 0 && times[leader]! + this.longest >= times[place]!; leader--) {
      if (times[leader]! + arrivals[leader]!.separations[arrivals[place]!.kind]! === times[place])
        return true;
    }
    return false;
  }

  private timeFor({ kind, earliest, target }: Arrival, wish: number): number {
    const { longest, draftTimes, times } = this;
    let time = Math.max(earliest, Math.min(target, wish));
    for (let k = this.drafted - 1; k >= 0; k--) {
      if (draftTimes[k]! + longest <= time) return time;
      time = Math.max(time, draftTimes[k]! + this.draftArrivals[k]!.separations[kind]!);
    }
    for (let k = this.kept - 1; k >= 0 && times[k]! + longest > time; k--)
      time = Math.max(time, times[k]! + this.arrivals[k]!.separations[kind]!);
    return time;
  }

  private append(arrival: Arrival, time: number): void {
    this.draftArrivals[this.drafted] = arrival;
    this.draftTimes[this.drafted++] = time;
    this.draftCost += time > arrival.latest ? Infinity : costAt(arrival, time);
  }
}
