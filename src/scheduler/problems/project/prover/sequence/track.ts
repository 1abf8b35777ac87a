// The cheapest way to fill one unit of a resource from any time on, if each activity earns a prize and may be done any
// number of times, though not twice in a row (Abdul-Razaq and Potts, Dynamic Programming State-Space Relaxation for
// Single-Machine Scheduling, 1988). Time is cut into cells, and whatever takes time is rounded down.

export interface Option {
  readonly activity: number;
  /** Numbered among those of the track. */
  readonly family: number;
  /** At least 1. */
  readonly cells: number;
  /** The part of the activity that one unit does. */
  readonly share: number;
  /** Of the whole activity, for a start in each cell. */
  readonly costs: Float64Array;
}

const NOTHING = -1;

/** For each cell and family, the two cheapest ways on that begin with different activities. */
class Ways {
  readonly values: Float64Array;
  readonly activities: Int32Array;
  /** The cell of the first start times the number of options, plus the option. */
  readonly picks: Int32Array;

  constructor(size: number) {
    this.values = new Float64Array(2 * size);
    this.activities = new Int32Array(2 * size).fill(NOTHING);
    this.picks = new Int32Array(2 * size);
  }

  consider(at: number, value: number, activity: number, pick: number): void {
    const { values, activities, picks } = this;
    if (value < values[at]!) {
      if (activity !== activities[at]) {
        values[at + 1] = values[at]!;
        activities[at + 1] = activities[at]!;
        picks[at + 1] = picks[at]!;
      }
    } else if (activity === activities[at++]) return;
    values[at] = value;
    activities[at] = activity;
    picks[at] = pick;
  }
}

export class Track {
  /** By the family that is done first, and by the family that was done last. Without gaps they are the same. */
  private readonly starting: Ways;
  private readonly following: Ways;
  private readonly families: number;

  /** `gaps` are in cells, between the families, and empty if there is just one. */
  constructor(
    private readonly options: readonly Option[],
    private readonly gaps: readonly (readonly number[])[],
    private readonly cells: number,
  ) {
    this.families = Math.max(1, gaps.length);
    this.starting = new Ways((cells + 1) * this.families);
    this.following = gaps.length === 0 ? this.starting : new Ways((cells + 1) * this.families);
  }

  get work(): number {
    return this.cells * (4 + this.options.length + 2 * this.gaps.length ** 2);
  }

  /** With no changeover to wait for. */
  valueFrom(cell: number): number {
    return this.starting.values[this.bestStart(cell)]!;
  }

  valueAfter(cell: number, family: number): number {
    return this.following.values[this.indexOf(cell, family)]!;
  }

  solve(prizes: Float64Array): void {
    const { options, starting, following, families } = this;
    const { values, activities, picks } = starting;
    for (let cell = this.cells - 1; cell >= 0; cell--) {
      const row = 2 * cell * families;
      for (let at = row; at < row + 2 * families; at++) {
        values[at] = values[at + 2 * families]!;
        activities[at] = activities[at + 2 * families]!;
        picks[at] = picks[at + 2 * families]!;
      }
      for (let option = 0; option < options.length; option++) {
        const { activity, family, cells, share, costs } = options[option]!;
        const gain = costs[cell]! - prizes[activity]!;
        if (gain === Infinity) continue;
        const next = this.indexOf(cell + cells, family);
        const value =
          share * gain + following.values[following.activities[next] === activity ? next + 1 : next]!;
        const at = row + 2 * family;
        if (value < values[at + 1]!) starting.consider(at, value, activity, cell * options.length + option);
      }
      if (following !== starting) this.changeOver(cell);
    }
  }

  /** Adds to the count of each activity how much of it the cheapest way does, on so many units. */
  count(counts: Float64Array, units: number): void {
    const { options, following } = this;
    let ways = this.starting;
    for (let at = this.bestStart(0); ways.activities[at] !== NOTHING; ways = following) {
      const pick = ways.picks[at]!;
      const { activity, family, cells, share } = options[pick % options.length]!;
      counts[activity]! += share * units;
      at = this.indexOf(Math.floor(pick / options.length) + cells, family);
      if (following.activities[at] === activity) at++;
    }
  }

  private changeOver(cell: number): void {
    const { following, families } = this;
    const { values, activities, picks } = this.starting;
    for (let from = 0; from < families; from++) {
      const at = this.indexOf(cell, from);
      const gaps = this.gaps[from]!;
      following.values[at] = following.values[at + 1] = 0;
      following.activities[at] = following.activities[at + 1] = NOTHING;
      for (let to = 0; to < families; to++) {
        const next = this.indexOf(cell + gaps[to]!, to);
        for (let way = next; way < next + 2 && values[way]! < following.values[at + 1]!; way++)
          following.consider(at, values[way]!, activities[way]!, picks[way]!);
      }
    }
  }

  private bestStart(cell: number): number {
    const { values } = this.starting;
    const row = this.indexOf(cell, 0);
    let best = row;
    for (let at = row + 2; at < row + 2 * this.families; at += 2) if (values[at]! < values[best]!) best = at;
    return best;
  }

  private indexOf(cell: number, family: number): number {
    return 2 * (Math.min(cell, this.cells) * this.families + family);
  }
}
