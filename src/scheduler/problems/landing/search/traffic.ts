// The planes as the search sees them: numbered in order of target time, with separations between kinds.
import { LARGEST_CLOCK_BOUND } from "../../../../automata/model.js";
import type { Airport } from "../automata.js";
import { separationOfKinds } from "../kinds.js";

export interface Arrival {
  /** Its place in order of target time, and in the file. */
  readonly index: number;
  readonly plane: number;
  readonly kind: number;
  readonly earliest: number;
  readonly target: number;
  readonly latest: number;
  readonly earlyCost: number;
  readonly lateCost: number;
  /** How long each kind must keep off the runway after it, and the extremes of that over the other planes. */
  readonly separations: Int32Array;
  readonly shortest: number;
  readonly longest: number;
}

export function costAt({ target, earlyCost, lateCost }: Arrival, time: number): number {
  return time < target ? earlyCost * (target - time) : lateCost * (time - target);
}

export class Traffic {
  readonly arrivals: readonly Arrival[];
  readonly runways: number;
  /** The longest separation of all. */
  readonly longest: number;
  /** With costs cut down to this, no sum over a queue of planes is rounded. */
  readonly safeCost: number;

  private readonly isSingle: readonly boolean[];
  private readonly lags: (Float64Array | undefined)[];

  constructor({ planes, kinds, runways }: Airport) {
    this.runways = runways;
    this.isSingle = kinds.map((members) => members.length === 1);
    this.lags = kinds.map(() => undefined);

    const unsorted = kinds.flatMap((members, kind) => {
      const separations = Int32Array.from(kinds, (followers) =>
        separationOfKinds(planes, members, followers),
      );
      const used = separations.filter((_, other) => other !== kind || members.length > 1).sort();
      const [shortest, longest] = [used[0] ?? 0, used.at(-1) ?? 0];
      return members.map((plane) => ({ plane, own: planes[plane]!, kind, separations, shortest, longest }));
    });
    this.arrivals = unsorted
      .sort(
        ({ own: a, plane: first }, { own: b, plane: second }) =>
          a.target - b.target || a.latest - b.latest || a.earliest - b.earliest || first - second,
      )
      .map(({ plane, own, kind, separations, shortest, longest }, index) => {
        const { earliest, target, latest, earlyCost, lateCost } = own;
        const times = { earliest, target, latest };
        return { index, plane, kind, ...times, earlyCost, lateCost, separations, shortest, longest };
      });

    this.longest = this.arrivals.reduce((most, { longest }) => Math.max(most, longest), 0);
    const span = 2 * LARGEST_CLOCK_BOUND + planes.length * this.longest;
    this.safeCost = Math.floor(2 ** 50 / planes.length / span);
  }

  /** The most by which a third plane must wait longer after `slow` than after `quick`. It may be negative. */
  lag(slow: Arrival, quick: Arrival): number {
    if (slow.kind === quick.kind) return 0;
    const { isSingle } = this;
    const known = (this.lags[slow.kind] ??= new Float64Array(isSingle.length).fill(NaN));
    if (!Number.isNaN(known[quick.kind])) return known[quick.kind]!;

    let most = -quick.longest;
    for (let kind = 0; kind < isSingle.length; kind++) {
      if (isSingle[kind] && (kind === slow.kind || kind === quick.kind)) continue;
      most = Math.max(most, slow.separations[kind]! - quick.separations[kind]!);
    }
    return (known[quick.kind] = most);
  }
}
