// The region graph of a random model, and the meaning of queries on it. It uses nothing of `src`.
import {
  CHANNELS,
  LARGEST_CONSTANT,
  LARGEST_RESET,
  type Comparison,
  type Edge,
  type Model,
  type Predicate,
} from "./random-model.js";

/** Clocks count in fractions of this. */
export const UNIT = 10_000;

/** No constraint tells apart two gaps between clocks that are wider than this. */
const WIDEST_GAP = (LARGEST_CONSTANT + LARGEST_RESET) * UNIT;

/** No clock of these models that is bounded at all comes near it. */
const FAR = 60;

export interface Point {
  readonly locations: readonly number[];
  readonly n: number;
  /** The first is zero. */
  readonly clocks: readonly number[];
}

export interface Region extends Point {
  /** The next region in time. */
  later?: Region;
  readonly steps: {
    readonly target: Region;
    readonly resets: Edge["resets"];
    readonly controllable: boolean;
  }[];
}

type Step = readonly (readonly [process: number, edge: Edge])[];

export class RegionGraph {
  readonly initial: Region;
  readonly regions: readonly Region[];
  private readonly byKey = new Map<string, Region>();

  constructor(private readonly model: Model) {
    const clocks = new Array<number>(model.clocks + 1).fill(0);
    this.initial = this.regionOf({ locations: model.processes.map(() => 0), n: 0, clocks });
    for (const region of this.byKey.values()) this.explore(region);
    this.regions = [...this.byKey.values()];
  }

  /** Keeps the order of the fractions and the narrow gaps, and forgets the rest. */
  regionOf({ locations, n, clocks }: Point): Region {
    const ascending = (values: readonly number[]): number[] => [...new Set(values)].sort((a, b) => a - b);
    const fractions = ascending(clocks.map((value) => value % UNIT));
    const ranked = clocks.map((value) => value - (value % UNIT) + 2 * fractions.indexOf(value % UNIT));

    const levels = ascending(ranked);
    const surplus = (k: number): number =>
      Math.max(0, Math.ceil((levels[k]! - levels[k - 1]! - WIDEST_GAP) / UNIT) - 1);
    const narrowed = ranked.map((value) =>
      levels.reduce((rest, level, k) => (k > 0 && level <= value ? rest - surplus(k) * UNIT : rest), value),
    );

    const key = `${locations}|${n}|${narrowed}`;
    if (!this.byKey.has(key)) this.byKey.set(key, { locations, n, clocks: narrowed, steps: [] });
    return this.byKey.get(key)!;
  }

  holds(predicate: Predicate, region: Region): boolean {
    switch (predicate.kind) {
      case "at":
        return region.locations[predicate.process] === predicate.location;
      case "n":
        return region.n === predicate.value;
      case "clock":
        return compares(predicate.comparison, region);
      case "deadlock":
        return futureOf(region).every(({ steps }) => steps.length === 0);
      case "not":
        return !this.holds(predicate.operand, region);
      case "and":
        return this.holds(predicate.left, region) && this.holds(predicate.right, region);
      case "or":
        return this.holds(predicate.left, region) || this.holds(predicate.right, region);
    }
  }

  where(predicate: Predicate): Region[] {
    return this.regions.filter((region) => this.holds(predicate, region));
  }

  /** The regions from which some maximal path stays within the predicate. */
  potentiallyAlways(predicate: Predicate): Set<Region> {
    const within = new Set(this.where(predicate).reverse());
    for (let size = Infinity; within.size < size;) {
      size = within.size;
      for (const region of within) {
        const next = [...(region.later ? [region.later] : []), ...region.steps.map(({ target }) => target)];
        if (next.length > 0 && !next.some((successor) => within.has(successor))) within.delete(region);
      }
    }
    return within;
  }

  /** For each region, the highest or lowest whole part that the clock can have there. `Infinity` if far. */
  wholeParts(clock: number, kind: "sup" | "inf"): Map<Region, number> {
    const best = new Map([[this.initial, this.initial.clocks]]);
    const waiting = new Set([this.initial]);
    const better = kind === "sup" ? Math.max : Math.min;
    const offer = (region: Region, values: readonly number[]): void => {
      const known = best.get(region);
      const merged = values.map((value, k) => better(value < FAR ? value : Infinity, known?.[k] ?? value));
      if (known && merged.every((value, k) => value === known[k])) return;
      best.set(region, merged);
      waiting.add(region);
    };

    for (const region of waiting) {
      waiting.delete(region);
      const { later, steps } = region;
      const values = best.get(region)!;
      if (later)
        offer(
          later,
          values.map((value, k) => k && value + Number(later.clocks[k]! % UNIT === 0)),
        );
      for (const { target, resets } of steps) {
        const next = [...values];
        for (const [set, value, source = 0] of resets) next[set] = next[source]! + value;
        offer(target, next);
      }
    }
    return new Map([...best].map(([region, values]) => [region, values[clock]!]));
  }

  private explore(region: Region): void {
    const offered = this.synchronisations(region);
    const isCommitted = ([process]: Step[number]): boolean =>
      this.locationsOf(region)[process]!.kind === "commit";
    const committed = this.locationsOf(region).some(({ kind }) => kind === "commit");
    const possible = offered.filter(
      (step) => (!committed || step.some(isCommitted)) && this.isAllowed(after(step, region)),
    );

    const rank = (step: Step): number =>
      (step[0]![1].sync && step[0]![1].sync.channel === this.model.preferred ? 100 : 0) +
      Math.max(...step.map(([process]) => this.model.processes[process]!.priority));
    const highest = Math.max(...possible.map(rank));
    for (const step of possible.filter((candidate) => rank(candidate) === highest))
      region.steps.push({
        target: this.regionOf(after(step, region)),
        resets: step.flatMap(([, edge]) => edge.resets),
        controllable: step.every(([, edge]) => !edge.uncontrollable),
      });

    if (this.locationsOf(region).some(({ kind }) => kind !== "ordinary")) return;
    if (offered.some(([first]) => first![1].sync && CHANNELS[first![1].sync.channel]!.urgent)) return;

    const fractions = region.clocks.slice(1).map((value) => value % UNIT);
    const delay = fractions.includes(0) ? 1 : UNIT - Math.max(...fractions);
    const later = { ...region, clocks: region.clocks.map((value, clock) => clock && value + delay) };
    if (this.isAllowed(later)) region.later = this.regionOf(later);
  }

  private synchronisations(point: Point): Step[] {
    const enabled = this.model.processes.map(({ edges }, process) =>
      edges
        .filter(({ source, needs = point.n }) => source === point.locations[process] && needs === point.n)
        .filter(({ guard }) => guard.every((comparison) => compares(comparison, point)))
        .map((edge) => [process, edge] as const),
    );

    return enabled.flat().flatMap((first): Step[] => {
      const [sender, { sync }] = first;
      if (sync === undefined) return [[first]];
      if (!sync.sends) return [];

      const listeners = enabled
        .map((moves) =>
          moves.filter(
            ([process, edge]) =>
              process !== sender && edge.sync?.channel === sync.channel && !edge.sync.sends,
          ),
        )
        .filter((moves) => moves.length > 0);
      if (!CHANNELS[sync.channel]!.broadcast) return listeners.flat().map((second) => [first, second]);
      return listeners.reduce<Step[]>(
        (steps, moves) => steps.flatMap((step) => moves.map((move) => [...step, move])),
        [[first]],
      );
    });
  }

  private locationsOf({ locations }: Point): Model["processes"][number]["locations"] {
    return this.model.processes.map((process, k) => process.locations[locations[k]!]!);
  }

  private isAllowed(point: Point): boolean {
    return this.locationsOf(point).every(({ invariant }) =>
      invariant.every((bound) => compares(bound, point)),
    );
  }
}

/** The region, and those that delays lead to, in order. */
export function futureOf(region: Region): Region[] {
  const future = new Set([region]);
  for (const { later } of future) if (later) future.add(later);
  return [...future];
}

function after(step: Step, point: Point): Point {
  const next = { locations: [...point.locations], n: point.n, clocks: [...point.clocks] };
  for (const [process, { target, writes, resets }] of step) {
    next.locations[process] = target;
    next.n = writes ?? next.n;
    for (const [clock, value, source = 0] of resets) next.clocks[clock] = next.clocks[source]! + value * UNIT;
  }
  return next;
}

function compares({ left, right, operator, value }: Comparison, { clocks }: Point): boolean {
  const excess = clocks[left]! - clocks[right]! - value * UNIT;
  return excess === 0 ? operator.includes("=") : operator.includes(excess < 0 ? "<" : ">");
}
