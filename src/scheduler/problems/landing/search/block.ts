// A run of planes in order of target time, taken on its own, and what is known of its cost.
//
// The planes from each one on are solved from the fewest up, and each such "doll" bounds the sweeps of the next
// (Verfaillie, Lemaître and Schiex, "Russian Doll Search for Solving Constraint Optimization Problems", 1996).
import type { Effort } from "./layer.js";
import type { Stretch } from "./outlook.js";
import { costOf, partOf, type Plan } from "./plan.js";
import type { Pricing } from "./prices.js";
import { sweep } from "./sweep.js";
import type { Traffic } from "./traffic.js";

/** Each doll is larger than the last by one in this many planes. */
const STRIDE = 8;
/** A beam this much narrower finds the cutoff for a doll. */
const SCOUTING = 16;

export class Block implements Stretch {
  readonly floors: Float64Array;
  /** The floors from this plane on need no more work. */
  private settled: number;
  private dollsBound: number | undefined;
  pricing: Pricing | undefined;
  /** How many turns in a row have not lowered its cost. */
  idleTurns = 0;

  constructor(
    readonly first: number,
    readonly end: number,
    /** Of its next turn. */
    public width: number,
  ) {
    this.floors = new Float64Array(end - first + 1);
    this.settled = end;
  }

  get bound(): number {
    return this.floors[0]!;
  }

  /** In a crowd, dolls stay far below the bounds on the whole. */
  get deservesDolls(): boolean {
    return this.dollsBound === undefined || this.dollsBound >= 0.7 * this.bound;
  }

  /** The planes from `from` on cost at least `floor`, and so do those from any earlier one on. */
  raise(from: number, floor: number): void {
    for (let k = from - this.first; k >= 0 && this.floors[k]! < floor; k--) this.floors[k] = floor;
  }

  part(first: number, end: number, width: number): Block {
    const part = new Block(first, end, width);
    if (end === this.end) {
      part.floors.set(this.floors.subarray(first - this.first));
      part.settled = Math.max(first, this.settled);
    }
    return part;
  }

  followedBy(next: Block, width: number): Block {
    const whole = new Block(this.first, next.end, width);
    whole.floors.set(this.floors.map((floor) => floor + next.bound));
    whole.floors.set(next.floors, next.first - this.first);
    whole.settled = next.settled;
    return whole;
  }

  /** Where a doll is too wide, the planes before it start a new set of dolls, whose costs are added. */
  *solveDolls(plan: Plan, width: number, traffic: Traffic, effort: Effort): Generator<void, void> {
    let end = this.end;
    let own = this.floors;
    for (let solved = this.settled; solved > this.first;) {
      const first = Math.max(this.first, solved - Math.ceil((end - solved + 1) / STRIDE));
      const doll = { first, end, floors: own.subarray(first - this.first) };
      const cutoff = costOf(partOf(plan, first, end));
      const beam = { ...doll, cutoff, width: Math.ceil(width / SCOUTING), keeps: "cheapest" } as const;
      let { cost, bound } = yield* sweep(beam, traffic, effort);
      if (bound < cost)
        ({ cost, bound } = yield* sweep({ ...doll, cutoff: cost, width, keeps: "all" }, traffic, effort));

      this.dollsBound = bound + this.floors[end - this.first]!;
      this.raise(first, this.dollsBound);
      for (let k = first - this.first; k >= 0 && own[k]! < bound; k--) own[k] = bound;
      if (bound < cost && solved < end) {
        end = solved;
        own = new Float64Array(end - this.first + 1);
      } else {
        solved = first;
        if (end === this.end) this.settled = first;
      }
    }
  }
}
