// Activities that follow one another as one automaton with one clock, as a job shop's jobs are in Behrmann et al.,
// "Efficient Guiding Towards Cost-Optimality in UPPAAL". Variables say what is free and what other jobs have done.
import { constant, type Expression, type Place } from "../../../../automata/expression.js";
import { allOf } from "../../../../automata/formats/writers/cases.js";
import {
  ALWAYS,
  ZERO_CLOCK,
  type ClockConstraint,
  type Edge,
  type Location,
} from "../../../../automata/model.js";
import type { Span } from "../../../../text/source.js";
import { atLeast, atMost, location, onClocks } from "../../parts.js";
import { endOf, precedenceOrderOf, type Mode, type Plan } from "../project.js";
import { assign, binary, PHASE, reset, type Cue, type Role, type Stage } from "./stage.js";

export function jobsOn(stage: Stage): Role[] {
  const jobs = new Jobs(stage);
  return jobs.chains.map((chain, job) => jobs.roleOf(chain, `Job(${job})`));
}

class Jobs {
  readonly chains: number[][] = [];
  /** For each activity, its place in an order of precedence. */
  private readonly ranks: number[] = [];
  /** For each activity, the predecessors that its place in its chain does not vouch for. */
  private readonly awaited: number[][] = [];
  private readonly announced: ReadonlySet<number>;
  private readonly changeoversTo = new Map<string, readonly number[]>();

  constructor(private readonly stage: Stage) {
    const { activities } = stage.project;
    const byLast = new Map<number, number[]>();
    for (const [rank, activity] of precedenceOrderOf(activities).entries()) {
      const { after } = activities[activity]!;
      const previous = after.find((other) => byLast.has(other));
      const chain = previous === undefined ? [] : byLast.get(previous)!;
      if (previous === undefined) this.chains.push(chain);
      else byLast.delete(previous);

      chain.push(activity);
      byLast.set(activity, chain);
      this.ranks[activity] = rank;
      this.awaited[activity] = after.filter((other) => other !== previous);
    }
    this.announced = new Set(this.awaited.flat());
  }

  /** Each activity has a location to wait in, and then for each mode a location, an edge into it and an edge out. */
  roleOf(chain: readonly number[], name: string): Role {
    const { stage } = this;
    const clock = stage.clock(`${name}.x`);
    const locations: Location[] = [];
    const edges: Edge[] = [];
    const firstEdges = chain.map((activity) => {
      const { modes, deadline } = stage.project.activities[activity]!;
      const { name: label, span, choices } = stage.labels.activities[activity]!;
      const shortest = Math.min(...modes.map(({ duration }) => duration));
      const inTime = deadline === Infinity ? [] : atMost(stage.time, Math.max(0, deadline - shortest), span);
      const waiting = locations.push(location(`before_${label}`, onClocks(inTime), 0, span)) - 1;

      const first = edges.length;
      modes.forEach(({ duration }, mode) => {
        const title = modes.length > 1 ? `doing_${label}_${choices[mode]}` : `doing_${label}`;
        const doing = locations.push(location(title, onClocks(atMost(clock, duration, span)), 0, span)) - 1;
        edges.push(
          { source: waiting, target: doing, ...this.starting(activity, mode, clock) },
          { source: doing, target: waiting + modes.length + 1, ...this.ending(activity, mode, clock) },
        );
      });
      return first;
    });

    const final = locations.push(location("done", ALWAYS, 0, locations.at(-1)!.span)) - 1;
    return {
      process: { name, locations, initial: 0, edges },
      final,
      cuesOf: (plan, self) =>
        chain.flatMap((activity, k) => this.cuesOf(plan, activity, self, firstEdges[k]!)),
    };
  }

  private cuesOf(plan: Plan, activity: number, process: number, firstEdge: number): Cue[] {
    const [start, end] = [plan.starts[activity]!, endOf(this.stage.project, plan, activity)];
    const [edge, rank] = [firstEdge + 2 * plan.modes[activity]!, this.ranks[activity]!];
    return [
      { time: start, phase: start < end ? PHASE.start : PHASE.instant, rank, moves: [{ process, edge }] },
      {
        time: end,
        phase: start < end ? PHASE.end : PHASE.instant,
        rank,
        moves: [{ process, edge: edge + 1 }],
      },
    ];
  }

  private starting(activity: number, mode: number, clock: number): Omit<Edge, "source" | "target"> {
    const { stage } = this;
    const { modes, release, deadline, family } = stage.project.activities[activity]!;
    const { span, address, choices } = stage.labels.activities[activity]!;
    const { duration, uses } = modes[mode]!;
    const conditions = [
      ...this.awaited[activity]!.map((other) => this.ended(other)),
      ...uses.map(({ resource, amount }) => binary(stage.free(resource), ">=", amount, span)),
    ];
    const clocks = [
      ...(release > 0 ? atLeast(stage.time, release, span) : []),
      ...(deadline < Infinity ? atMost(stage.time, Math.max(-1, deadline - duration), span) : []),
      ...this.changingOver(modes[mode]!).map((resource) => this.changedOver(resource, family, span)),
    ];
    return {
      guard: { discrete: allOf(conditions, span), clocks },
      sync: { channel: stage.channel("start", [...address, choices[mode]!]), direction: "send" },
      update: [
        reset(clock, span),
        ...uses.map(({ resource, amount }) =>
          assign(stage.free(resource), binary(stage.free(resource), "-", amount, span), span),
        ),
      ],
      span,
    };
  }

  private ending(activity: number, mode: number, clock: number): Omit<Edge, "source" | "target"> {
    const { stage } = this;
    const { modes, family } = stage.project.activities[activity]!;
    const { span, address } = stage.labels.activities[activity]!;
    const { duration, uses } = modes[mode]!;
    return {
      guard: onClocks(atLeast(clock, duration, span)),
      sync: { channel: stage.channel("end", address), direction: "send" },
      update: [
        ...uses.map(({ resource, amount }) =>
          assign(stage.free(resource), binary(stage.free(resource), "+", amount, span), span),
        ),
        ...this.changingOver(modes[mode]!).flatMap((resource) => [
          assign(this.lastFamily(resource), constant(family), span),
          reset(this.idleness(resource), span),
        ]),
        ...(this.announced.has(activity) ? [assign(this.ended(activity), constant(1), span)] : []),
      ],
      span,
    };
  }

  private changingOver({ uses }: Mode): number[] {
    return uses
      .map(({ resource }) => resource)
      .filter((one) => this.stage.project.resources[one]!.changeovers);
  }

  private changedOver(resource: number, family: number, span: Span): ClockConstraint {
    const key = `${resource} ${family}`;
    if (!this.changeoversTo.has(key)) {
      const { changeovers } = this.stage.project.resources[resource]!;
      this.changeoversTo.set(key, [...changeovers!.map((row) => 0 - row[family]!), 0]);
    }

    const values = this.changeoversTo.get(key)!;
    const slot = { first: 0, count: values.length, offset: this.lastFamily(resource) };
    const bound: Expression = { kind: "table", values, slot };
    return { left: ZERO_CLOCK, right: this.idleness(resource), strict: false, bound, span };
  }

  /** At first one past the last family, from which no changeover is needed. */
  private lastFamily(resource: number): Place {
    const none = this.stage.project.resources[resource]!.changeovers!.length;
    return this.stage.variable(`family_${this.stage.nameOf(resource)}`, none, none);
  }

  private idleness(resource: number): number {
    return this.stage.clock(`idle_${this.stage.nameOf(resource)}`);
  }

  private ended(activity: number): Place {
    return this.stage.variable(`ended_${this.stage.labels.activities[activity]!.name}_${activity}`, 1, 0);
  }
}
