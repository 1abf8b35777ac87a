// How long a pool of resources needs for the work that it cannot avoid, with what must come before and after that work.
import { Waiting } from "../../../../zones/waiting.js";
import type { Pace } from "../pace.js";
import { shortestOf, type Project } from "../project.js";
import { poolOf, type Pool, type Pools, type Share } from "./pools.js";
import { Supply } from "./supply.js";

const sumOf = (values: Iterable<number>): number => [...values].reduce((sum, value) => sum + value, 0);
const leastOf = (values: readonly number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);

/** Bounds the latest of `end + tail` over all activities. Tails may be negative. */
export class Workload {
  // For each resource, the least head and tail of its users.
  private readonly openings: number[];
  private readonly closings: number[];
  private readonly supplies: Supply[] = [];

  constructor(
    private readonly project: Project,
    private readonly pools: Pools,
    private readonly heads: Float64Array,
    private readonly tails: Float64Array,
    private readonly pace: Pace,
  ) {
    this.openings = pools.users.map((users) => leastOf(users.map((activity) => heads[activity]!)));
    this.closings = pools.users.map((users) => leastOf(users.map((activity) => tails[activity]!)));
  }

  /** The work that a resource can do if nothing is to be over later than `finish`. */
  roomOn(resource: number, finish: number): number {
    const supply = (this.supplies[resource] ??= new Supply(
      poolOf([resource]),
      this.project.resources,
      this.openings,
    ));
    return supply.workBy(Math.max(0, finish - this.closings[resource]!));
  }

  /** Its weights must be whole numbers. */
  boundOn(pool: Pool): number {
    const shares = this.pools.sharesOf(pool);
    for (const resource of pool.keys()) this.pace.spent += 300 + 200 * this.pools.users[resource]!.length;
    if (shares.length === 0) return -Infinity;

    const supply = new Supply(pool, this.project.resources, this.openings);
    this.pace.spent += 1200 * (shares.length + supply.size);
    const bound = this.preemptive(shares, supply);
    return Math.max(
      this.filling(pool, shares, bound),
      this.staggered(pool, shares),
      this.withChangeovers(pool, shares),
    );
  }

  /** Jackson's preemptive schedule (Carlier, 1982), on one machine that is as fast as the whole pool. */
  private preemptive(shares: readonly Share[], supply: Supply): number {
    const { heads, tails } = this;
    const sorted = shares.toSorted((a, b) => heads[a.activity]! - heads[b.activity]!);
    const left = sorted.map(({ work }) => work);
    const begun = new Waiting();

    let bound = -Infinity;
    let done = 0;
    for (let next = 0; next <= sorted.length; next++) {
      const arrival = next < sorted.length ? supply.workBy(heads[sorted[next]!.activity]!) : Infinity;
      while (begun.lowestBound < Infinity && done + left[begun.first]! <= arrival) {
        const finished = begun.pop();
        done += left[finished]!;
        bound = Math.max(bound, supply.timeOf(done) + tails[sorted[finished]!.activity]!);
      }
      if (next === sorted.length) break;

      if (begun.lowestBound < Infinity) left[begun.first]! -= arrival - done;
      done = arrival;
      begun.push(next, -tails[sorted[next]!.activity]!, 0);
    }
    return bound;
  }

  /** The first finish from `known` on at which all the work fits, with each resource closing at its own time. */
  private filling(pool: Pool, shares: readonly Share[], known: number): number {
    const work = sumOf(shares.map((share) => share.work)) * (1 - 1e-10);
    const fits = (finish: number): boolean =>
      sumOf(Array.from(pool, ([resource, weight]) => weight * this.roomOn(resource, finish))) >= work;
    if (pool.size === 1 || fits(known)) return known;

    let stride = 1;
    let tooSoon = known;
    for (; !fits(tooSoon + stride); stride *= 2) tooSoon += stride;
    for (stride /= 2; stride >= 1; stride /= 2) if (!fits(tooSoon + stride)) tooSoon += stride;
    return tooSoon + 1;
  }

  /**
   * The pool as identical machines, of which each has a first and a last activity of its own (Carlier, 1987). And of any
   * `k * machines + 1` activities, some machine gets `k + 1`.
   */
  private staggered(pool: Pool, shares: readonly Share[]): number {
    const machines = this.pools.capacityOf(poolOf(pool.keys()));
    if (machines === 1 || shares.length <= machines) return -Infinity;

    const sortedBy = (valueOf: (activity: number) => number): Float64Array =>
      new Float64Array(shares.map(({ activity }) => valueOf(activity))).sort();
    const heads = sortedBy((activity) => this.heads[activity]!).subarray(0, machines);
    const tails = sortedBy((activity) => this.tails[activity]!).subarray(0, machines);
    const lengths = sortedBy((activity) => shortestOf(this.project.activities[activity]!)).reverse();

    let bound = Math.ceil((sumOf(heads) + sumOf(lengths) + sumOf(tails)) / machines);
    for (let k = 1; k <= 8 && k * machines < lengths.length; k++)
      bound = Math.max(
        bound,
        heads[0]! + sumOf(lengths.subarray(k * machines - k, k * machines + 1)) + tails[0]!,
      );
    return bound;
  }

  /** Each family is changed over to at least once, but for those that machines begin with. */
  private withChangeovers(pool: Pool, shares: readonly Share[]): number {
    const { activities, resources } = this.project;
    const tables = [...new Set(Array.from(pool.keys(), (resource) => resources[resource]!.changeovers))];
    if (!tables.every((table) => table !== undefined)) return -Infinity;

    const users = this.pools.usersOf(pool);
    const present = [...new Set(users.map((activity) => activities[activity]!.family))];
    const counts = new Map<number, number>();
    for (const { activity } of shares)
      counts.set(activities[activity]!.family, 1 + (counts.get(activities[activity]!.family) ?? 0));
    this.pace.spent += 10 * tables.length * present.length * counts.size;

    // A family that is not in a table never comes to its resource.
    const entries = Array.from(counts, ([family, count]) => {
      const timeFrom = (from: number): number =>
        leastOf(tables.map((table) => table[from]?.[family] ?? Infinity));
      const first = leastOf(
        present.map((from) => (from === family && present.length > 1 ? Infinity : timeFrom(from))),
      );
      const again = Math.min(first, timeFrom(family));
      return first < Infinity ? { first, total: first + (count - 1) * again } : { first: 0, total: 0 };
    });
    const spared = pool.size * entries.reduce((most, { first }) => Math.max(most, first), 0);
    const work = sumOf(shares.map(({ activity }) => shortestOf(activities[activity]!)));
    const changing = Math.max(0, sumOf(entries.map(({ total }) => total)) - spared);
    return (
      leastOf(users.map((activity) => this.heads[activity]!)) +
      Math.ceil((work + changing) / pool.size) +
      leastOf(shares.map(({ activity }) => this.tails[activity]!))
    );
  }
}
