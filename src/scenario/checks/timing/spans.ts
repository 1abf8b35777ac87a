// The nodes through which a clock runs or a region extends, and the loops among them.
import type { Region } from "../../diagram.js";
import type { Hmsc } from "../../hmsc.js";
import { componentsOf } from "../cycles.js";
import type { Clock, Rulebook } from "./rules.js";

export class Spans {
  private readonly known = new Map<Clock | Region, ReadonlySet<number>>();
  private readonly bottoms = new Map<Region, number[]>();

  constructor(
    private readonly hmsc: Hmsc,
    private readonly book: Rulebook,
  ) {
    hmsc.nodes.forEach(({ mark }, node) => {
      if (mark?.kind !== "bottom") return;
      if (!this.bottoms.has(mark.region)) this.bottoms.set(mark.region, []);
      this.bottoms.get(mark.region)!.push(node);
    });
  }

  /** The nodes from whose beginning a path stops the clock before it starts it anew. */
  ofClock(clock: Clock): ReadonlySet<number> {
    if (!this.known.has(clock)) {
      const firstStarts = new Map<number, number>();
      for (const start of clock.starts)
        firstStarts.set(
          start.node,
          Math.min(firstStarts.get(start.node) ?? Infinity, this.book.turnOf(start)),
        );

      const stops = clock.stops.filter(
        (stop) => this.book.turnOf(stop) <= (firstStarts.get(stop.node) ?? Infinity),
      );
      this.known.set(
        clock,
        this.leadingTo(
          stops.map(({ node }) => node),
          (node) => firstStarts.has(node),
        ),
      );
    }
    return this.known.get(clock)!;
  }

  /** Those that lead to its bottom. A `break` or a dead end leaves them without coming there. */
  ofRegion(region: Region): ReadonlySet<number> {
    if (!this.known.has(region)) {
      const isTop = (node: number): boolean => this.hmsc.nodes[node]!.mark?.region === region;
      this.known.set(region, this.leadingTo(this.bottoms.get(region) ?? [], isTop));
    }
    return this.known.get(region)!;
  }

  /** A chart that may be repeated any number of times while the clock runs. */
  loopWithin(clock: Clock): number | undefined {
    const { nodes } = this.hmsc;
    const span = this.ofClock(clock);
    const stops = new Set(clock.stops.map(({ node }) => node));
    const onward = (node: number): number[] =>
      nodes[node]!.successors.filter((next) => span.has(next) && !stops.has(next));

    const between = new Set(clock.starts.flatMap(({ node }) => onward(node)));
    for (const node of between) for (const next of onward(node)) between.add(next);

    const members = [...between];
    const positions = new Map(members.map((node, position) => [node, position]));
    const { isOnCycle } = componentsOf(
      members.map((node) => onward(node).map((next) => positions.get(next)!)),
    );
    const repeated = members.filter((_, position) => isOnCycle(position));
    return repeated.find((node) => !nodes[node]!.isJunction) ?? repeated.find((node) => nodes[node]!.mark);
  }

  private leadingTo(targets: readonly number[], isBarred: (node: number) => boolean): Set<number> {
    const reached = new Set(targets);
    for (const node of reached)
      for (const earlier of this.book.predecessors[node]!) if (!isBarred(earlier)) reached.add(earlier);
    return reached;
  }
}
