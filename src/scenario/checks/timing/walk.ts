// Turns the marks and events of one node into steps, and keeps track of the clocks and regions that are open.
import type { Region } from "../../diagram.js";
import type { Hmsc } from "../../hmsc.js";
import { causesOf, type MscEvent } from "../../msc.js";
import { NOW, PAST, type Step } from "./cases.js";
import { ZERO } from "./durations.js";
import { MARK, type Clock, type Role, type Rule, type Rulebook } from "./rules.js";
import type { Spans } from "./spans.js";
import type { Fact } from "./zone.js";

export interface Open {
  readonly clocks: Map<Clock, Rule>;
  readonly regions: Map<Region, OpenRegion>;
}

interface OpenRegion {
  readonly top: string;
  readonly bottom: string;
  readonly isEmpty: boolean;
}

export function isSettled({ clocks, regions }: Open): boolean {
  return clocks.size === 0 && regions.size === 0;
}

/** Each step changes `open` as it is given, and the caller may clear it between steps. */
export class Walk {
  private readonly regionNumbers = new Map<Region, number>();

  constructor(
    private readonly hmsc: Hmsc,
    private readonly book: Rulebook,
    private readonly spans: Spans,
    private readonly ignored: ReadonlySet<Rule>,
  ) {}

  *through(node: number, open: Open): Generator<Step> {
    const dropped = this.abandon(node, open);
    if (dropped.length > 0) yield { fresh: [], facts: [], dropped };
    if (isSettled(open) && !this.book.hasRoleIn(node) && !this.hmsc.nodes[node]!.mark) return;

    const { mark, msc } = this.hmsc.nodes[node]!;
    const role = this.book.roleAt({ node, position: MARK });
    if (mark?.kind === "top") yield this.enter(mark.region, role, open);
    else if (mark) yield* this.leave(mark.region, role, open);
    else if (role) yield this.begin(role, open);
    if (msc.events.length > 0) yield* this.chart(node, open);
  }

  /** Closes what no path from here comes to the end of. */
  private abandon(node: number, open: Open): string[] {
    const clocks = [...open.clocks.keys()].filter((clock) => !this.spans.ofClock(clock).has(node));
    const regions = [...open.regions].filter(([region]) => !this.spans.ofRegion(region).has(node));
    for (const [region] of regions) open.regions.delete(region);
    return [...close(clocks, open), ...regions.flatMap(([, { top, bottom }]) => [top, bottom])];
  }

  private begin(role: Role, open: Open): Step {
    const { copies } = this.play(role, NOW, open);
    for (const agent of this.hmsc.participants) copies.set(lifelineOf(agent), NOW);
    return { fresh: [NOW], facts: [], copies, dropped: [NOW] };
  }

  /** The top and the bottom are guessed here, and some event has to bear each of them out. */
  private enter(region: Region, role: Role | undefined, open: Open): Step {
    if (!this.regionNumbers.has(region)) this.regionNumbers.set(region, this.regionNumbers.size);
    const [top, bottom] = [`t${this.regionNumbers.get(region)}`, `b${this.regionNumbers.get(region)}`];
    open.regions.set(region, { top, bottom, isEmpty: true });
    return {
      ...this.play(role, top, open),
      fresh: [top, bottom],
      facts: [[top, bottom, ZERO]],
      owed: [top, bottom],
    };
  }

  private *leave(region: Region, role: Role | undefined, open: Open): Generator<Step> {
    const entered = open.regions.get(region);
    if (entered === undefined) return;

    const { top, bottom, isEmpty } = entered;
    const { dropped, ...played } = this.play(role, bottom, open);
    open.regions.delete(region);
    yield {
      ...played,
      fresh: [],
      facts: [],
      due: isEmpty ? [] : [top, bottom],
      dropped: [...dropped, top, bottom],
    };
  }

  private *chart(node: number, open: Open): Generator<Step> {
    const { msc } = this.hmsc.nodes[node]!;
    const { sorted, effects } = this.book.orderOf(node);
    const awaited = effects.map(({ length }) => length);
    const isLowest = (event: number): boolean =>
      effects[event]!.every((effect) => msc.events[effect]!.agent !== msc.events[event]!.agent);

    for (const position of sorted) {
      const event = msc.events[position]!;
      const causes = causesOf(msc, position);
      const spent = causes.filter((cause) => --awaited[cause]! === 0 && !isLowest(cause));
      const role = this.book.roleAt({ node, position });
      if (role === undefined && isSettled(open)) continue;

      const facts = [lifelineOf(event.agent), ...causes.map(nameOf)].map((name): Fact => [name, NOW, ZERO]);
      const offered: string[] = [];
      for (const [region, { top, bottom }] of open.regions) {
        open.regions.set(region, { top, bottom, isEmpty: false });
        facts.push([top, NOW, ZERO], [NOW, bottom, ZERO]);
        if (causes.length === 0) offered.push(top);
        if (effects[position]!.length === 0) offered.push(bottom);
      }

      const { readings, copies, dropped } = this.play(role, NOW, open, event);
      copies.set(nameOf(position), NOW);
      yield {
        fresh: [NOW],
        facts,
        offered,
        readings,
        copies,
        dropped: [...dropped, ...spent.map(nameOf), NOW],
      };
    }
    if (!isSettled(open)) yield handOver(msc.events, sorted.filter(isLowest));
  }

  private play(
    role: Role | undefined,
    at: string,
    open: Open,
    event?: MscEvent,
  ): Pick<Step, "readings" | "dropped"> & { copies: Map<string, string> } {
    const { stops = [], starts = [] } = role ?? {};
    const readings = stops.flatMap((clock) => {
      const rule = open.clocks.get(clock);
      if (rule === undefined) return [];
      const isReset = rule.constraint === undefined && event?.kind === "reset";
      return { rule, at, ranges: isReset ? [{ low: undefined, high: rule.ranges[0]!.high }] : rule.ranges };
    });

    const dropped = close([...stops, ...starts.map(({ clock }) => clock)], open);
    const copies = new Map<string, string>();
    for (const { clock, rule } of starts) {
      if (rule === undefined || this.ignored.has(rule)) continue;
      open.clocks.set(clock, rule);
      copies.set(clock.variable, at);
    }
    return { readings, copies, dropped };
  }
}

/** Gives the variables that no clock needs any more. */
function close(clocks: readonly Clock[], open: Open): string[] {
  const unused = new Set(clocks.filter((clock) => open.clocks.delete(clock)).map(({ variable }) => variable));
  if (unused.size > 0) for (const { variable } of open.clocks.keys()) unused.delete(variable);
  return [...unused];
}

/** All that later charts need of this one is when each lifeline has ended. */
function handOver(events: readonly MscEvent[], lowest: readonly number[]): Step {
  const endOf = (event: number): string => `end ${events[event]!.agent}`;
  const copies = new Map(lowest.map((event) => [lifelineOf(events[event]!.agent), endOf(event)]));
  const fresh = [...copies.values()];
  const facts = lowest.map((event): Fact => [nameOf(event), endOf(event), ZERO]);
  return { fresh, facts, copies, dropped: [...fresh, ...lowest.map(nameOf)] };
}

function nameOf(position: number): string {
  return `${PAST}${position}`;
}

function lifelineOf(agent: string): string {
  return `${PAST} ${agent}`;
}
