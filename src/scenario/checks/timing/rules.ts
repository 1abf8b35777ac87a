// Constraints and timers in one form: a moment starts a clock, and a later one says what it has to show.
import type { Watch } from "../../../text/limits.js";
import { describeLine, type Span } from "../../../text/source.js";
import type { Interval, Moment, Region, TimeConstraint } from "../../diagram.js";
import { reachableNodes } from "../../graph.js";
import type { Hmsc } from "../../hmsc.js";
import { describeEvent, type MscEvent } from "../../msc.js";
import { componentsOf, reversed, type Components, type Edges } from "../cycles.js";
import { Order } from "../order.js";
import { mirrored, Scale, type Range } from "./durations.js";

/** The position of a mark, or of the origin, in its junction. */
export const MARK = -1;

export interface Place {
  readonly node: number;
  readonly position: number;
}

export interface Rule {
  readonly id: number;
  readonly span: Span;
  /** Undefined for a timer. */
  readonly constraint: TimeConstraint | undefined;
  /** "the constraint [1,3] (line 4)", or "the timer 't' of 5 (line 2)". */
  readonly title: string;
  readonly description: string;
  readonly clock: Clock;
  /** The time from start to stop. */
  readonly ranges: readonly Range[];
  /** Its moments are unordered, and it counts from the one that the search meets last. */
  readonly isMirrored: boolean;
}

/** All timers of one agent and name share a clock, and each constraint has its own. */
export interface Clock {
  /** Of the time at which it was started. Clocks that one moment starts have the same. */
  readonly variable: string;
  readonly starts: Place[];
  readonly stops: Place[];
}

/** At one place, clocks are stopped before any is started. */
export interface Role {
  readonly stops: Clock[];
  /** A timer without a duration has no rule. */
  readonly starts: { readonly clock: Clock; readonly rule: Rule | undefined }[];
}

export class Rulebook {
  /** Those of constraints come first, in the diagram's order. */
  readonly rules: Rule[] = [];
  readonly scale: Scale;
  readonly successors: Edges;
  readonly predecessors: Edges;
  readonly components: Components;

  private readonly roles = new Map<number, Map<number, Role>>();
  private readonly places = new Map<MscEvent | Region, { top: Place[]; bottom: Place[] }>();
  private readonly orders = new Map<number, { order: Order; turns: Map<number, number> }>();
  private readonly moments = new Map<readonly Place[], string>();
  private readonly origin: Place[] = [{ node: 0, position: MARK }];
  private readonly nearness: ReadonlyMap<number, number>;

  constructor(
    private readonly hmsc: Hmsc,
    private readonly watch: Watch,
  ) {
    const { nodes, diagram } = hmsc;
    this.successors = nodes.map(({ successors }) => successors);
    this.predecessors = reversed(this.successors);
    this.components = componentsOf(this.successors);
    const nearestFirst = [...reachableNodes(0, (node) => this.successors[node]!).keys()];
    this.nearness = new Map(nearestFirst.map((node, rank) => [node, rank]));

    for (const node of nearestFirst) {
      const { mark, msc } = nodes[node]!;
      if (mark) this.placesOf(mark.region)[mark.kind].push({ node, position: MARK });
      msc.events.forEach((event, position) => this.placesOf(event).top.push({ node, position }));
    }

    const events = [...new Set(nodes.flatMap(({ msc }) => msc.events))];
    const constraints = diagram.constraints ?? [];
    this.scale = new Scale([
      ...constraints.flatMap(({ intervals }) => intervals.flatMap(({ low, high }) => [low, high])),
      ...events.flatMap((event) => (event.kind === "set" ? (event.duration ?? []) : [])),
    ]);
    for (const constraint of constraints) this.addConstraint(constraint);
    this.addTimers(events);
  }

  roleAt({ node, position }: Place): Role | undefined {
    return this.roles.get(node)?.get(position);
  }

  hasRoleIn(node: number): boolean {
    return this.roles.has(node);
  }

  orderOf(node: number): Order {
    return this.sortingOf(node).order;
  }

  /** When the search meets a place of its node. */
  turnOf({ node, position }: Place): number {
    return position === MARK ? 0 : this.sortingOf(node).turns.get(position)!;
  }

  private sortingOf(node: number): { order: Order; turns: Map<number, number> } {
    if (!this.orders.has(node)) {
      const order = new Order(this.hmsc.nodes[node]!.msc, false, this.watch);
      this.orders.set(node, { order, turns: new Map(order.sorted.map((event, turn) => [event, turn])) });
    }
    return this.orders.get(node)!;
  }

  private addConstraint(constraint: TimeConstraint): void {
    const [from, to] = [this.occurrencesOf(constraint.from), this.occurrencesOf(constraint.to)];
    const direction = from.length > 0 && to.length > 0 ? this.directionOf(from, to) : "forward";
    const [starts, stops] = direction === "forward" ? [from, to] : [to, from];
    if (!this.moments.has(starts)) this.moments.set(starts, `m${this.moments.size}`);

    const given = constraint.intervals.map((interval) => this.scale.rangeOf(interval));
    const text = this.scale.writeRanges(given);
    const ends = [constraint.from, constraint.to].map(describeMoment);
    if (direction === "backward") ends.reverse();
    const rule: Rule = {
      id: this.rules.length,
      span: constraint.span,
      constraint,
      title: `the constraint ${text} (${describeLine(constraint.span)})`,
      description: `the time from when ${ends[0]} until ${ends[1]} has to be in ${text}`,
      clock: { variable: this.moments.get(starts)!, starts, stops },
      ranges: direction === "unordered" ? given.map(mirrored) : given,
      isMirrored: direction === "unordered",
    };
    this.rules.push(rule);
    for (const place of starts) this.makeRole(place).starts.push({ clock: rule.clock, rule });
    for (const place of stops) this.makeRole(place).stops.push(rule.clock);
  }

  /** On a cycle each moment follows the other, and then `to` is first only if no run comes to `from` without it. */
  private directionOf(from: readonly Place[], to: readonly Place[]): "forward" | "backward" | "unordered" {
    const [one, other] = [from[0]!, to[0]!];
    if (one.node === other.node) {
      if (this.turnOf(one) <= this.turnOf(other)) return "forward";
      return this.orderOf(one.node).precedes(other.position, one.position) ? "backward" : "unordered";
    }

    const { component } = this.components;
    const lead = component[one.node]! - component[other.node]!;
    if (lead !== 0 && from.length === 1 && to.length === 1) return lead > 0 ? "forward" : "backward";
    if (this.nearness.get(one.node)! < this.nearness.get(other.node)!) return "forward";

    const barred = new Set(to.map(({ node }) => node));
    const reached = reachableNodes(0, (node) => (barred.has(node) ? [] : this.successors[node]!));
    return from.some(({ node }) => reached.has(node)) ? "forward" : "backward";
  }

  private addTimers(events: readonly MscEvent[]): void {
    const clocks = new Map<string, Clock>();
    for (const event of events) {
      if (event.kind !== "set" && event.kind !== "reset" && event.kind !== "timeout") continue;
      const key = `${event.agent}\n${event.name}`;
      if (!clocks.has(key)) clocks.set(key, { variable: `w${clocks.size}`, starts: [], stops: [] });

      const clock = clocks.get(key)!;
      const rule =
        event.kind === "set" && event.duration !== undefined
          ? this.addTimer(event, event.duration, clock)
          : undefined;
      for (const place of this.placesOf(event).top) {
        (event.kind === "set" ? clock.starts : clock.stops).push(place);
        if (event.kind === "set") this.makeRole(place).starts.push({ clock, rule });
        else this.makeRole(place).stops.push(clock);
      }
    }
  }

  private addTimer(set: MscEvent, duration: number, clock: Clock): Rule {
    const exactly: Interval = { low: duration, high: duration, isLowOpen: false, isHighOpen: false };
    const range = this.scale.rangeOf(exactly);
    const text = range.low ? this.scale.write(range.low.value) : "inf";
    const rule: Rule = {
      id: this.rules.length,
      span: set.span,
      constraint: undefined,
      title: `the timer '${set.name}' (${describeLine(set.span)})`,
      description: `${describeEvent(set)}, which runs out after ${text} and can be stopped only until then`,
      clock,
      ranges: [range],
      isMirrored: false,
    };
    this.rules.push(rule);
    return rule;
  }

  private occurrencesOf(moment: Moment): Place[] {
    if (moment.kind === "origin") return this.origin;
    return moment.kind === "event"
      ? this.placesOf(moment.event).top
      : this.placesOf(moment.region)[moment.kind];
  }

  /** Nearest to the start first. An event has only a top. */
  private placesOf(owner: MscEvent | Region): { top: Place[]; bottom: Place[] } {
    if (!this.places.has(owner)) this.places.set(owner, { top: [], bottom: [] });
    return this.places.get(owner)!;
  }

  private makeRole({ node, position }: Place): Role {
    const roles = this.roles.get(node) ?? new Map<number, Role>();
    if (!roles.has(position)) roles.set(position, { stops: [], starts: [] });
    this.roles.set(node, roles);
    return roles.get(position)!;
  }
}

/** A clause: "A sends 'x' to B", or "'Login' begins". */
export function describeMoment(moment: Moment): string {
  if (moment.kind === "origin") return "the run begins";
  if (moment.kind === "event") return describeEvent(moment.event);

  const { region } = moment;
  const name = "name" in region ? `'${region.name}'` : `the ${region.kind} on ${describeLine(region.span)}`;
  return `${name} ${moment.kind === "top" ? "begins" : "ends"}`;
}
