// The variables of a project: a start, an end and a mode for each activity, and the objective.
import {
  horizonOf,
  precedenceOrderOf,
  shortestOf,
  successorsOf,
  type Mode,
  type Project,
} from "../project.js";
import type { Effort } from "./effort.js";
import { Engine } from "./engine/engine.js";
import { TRUE } from "./engine/fields.js";

/** An activity as the engine sees it. It ends at the view `end` plus `offset`. */
export interface Task {
  readonly start: number;
  /** The same as `start` if all modes take equally long. */
  readonly end: number;
  readonly offset: number;
}

/** An activity's possible hold on some amount of a resource. An activity has at most one at a time on each. */
export interface Claim extends Task {
  readonly activity: number;
  /** A Boolean. */
  readonly present: number;
  readonly amount: number;
  /** The least, if it is present. */
  readonly duration: number;
}

/** Up to this many Booleans exclude each other pair by pair. */
const FEW = 8;

export class Model {
  readonly engine = new Engine();
  readonly horizon: number;
  /** The makespan, or the cost in steps that fit a variable. */
  readonly objective = this.engine.newTime();
  readonly tasks: readonly Task[];
  /** For each activity, a Boolean for each mode. */
  readonly modes: number[][] = [];
  /** For each resource. */
  readonly claims: Claim[][];
  readonly order: readonly number[];
  readonly successors: readonly (readonly number[])[];

  constructor(readonly project: Project) {
    const { engine } = this;
    this.horizon = horizonOf(project);
    this.order = precedenceOrderOf(project.activities);
    this.successors = successorsOf(project.activities);
    this.claims = project.resources.map(() => []);
    this.tasks = project.activities.map(({ modes }) => {
      const start = engine.newTime();
      const offset = modes[0]!.duration;
      const isSteady = modes.every(({ duration }) => duration === offset);
      return isSteady ? { start, end: start, offset } : { start, end: engine.newTime(), offset: 0 };
    });
  }

  *encode(): Effort {
    this.encodeWindows();
    for (const [activity, { modes, after }] of this.project.activities.entries()) {
      const task = this.tasks[activity]!;
      this.modes.push(this.oneOf(modes.length));
      if (task.end !== task.start) this.encodeDurations(activity);
      this.encodeClaims(activity);
      for (const before of after) this.separate(this.tasks[before]!, 0, task, TRUE);
      if (this.project.objective === "makespan" && this.successors[activity]!.length === 0)
        this.engine.edges.add(task.end, task.offset, this.objective, TRUE);
      yield 300 + 20 * after.length;
    }
  }

  /** If `guard` is true, `second` starts at least `gap` after `first` ends. */
  separate(first: Task, gap: number, second: Task, guard: number): void {
    this.engine.edges.add(first.end, first.offset + gap, second.start, guard);
  }

  /** The Booleans of the modes of an activity that pass a test. */
  modesWhere(activity: number, test: (mode: Mode) => boolean): number[] {
    const { modes } = this.project.activities[activity]!;
    return this.modes[activity]!.filter((_, mode) => test(modes[mode]!));
  }

  /** In the order of the precedences, so that propagation has little left to do. */
  private encodeWindows(): void {
    const { engine, tasks, horizon, objective } = this;
    const { activities } = this.project;
    const { low } = engine.trail;
    const shortest = activities.map(shortestOf);
    engine.require(objective, 0);
    if (this.project.objective === "makespan") engine.require(objective ^ 1, 1 - horizon);
    for (const activity of this.order) {
      const { start, end, offset } = tasks[activity]!;
      const { after, release } = activities[activity]!;
      const earliest = after.reduce(
        (most, k) => Math.max(most, low[tasks[k]!.end]! + tasks[k]!.offset),
        Math.max(0, release),
      );
      engine.require(start, earliest);
      engine.require(end, earliest + shortest[activity]! - offset);
    }
    for (const activity of this.order.toReversed()) {
      const { start, end, offset } = tasks[activity]!;
      const latest = this.successors[activity]!.reduce(
        (least, next) => Math.min(least, engine.trail.high(tasks[next]!.start)),
        Math.min(horizon, Math.max(-1, activities[activity]!.deadline)),
      );
      engine.require(end ^ 1, 1 - latest + offset);
      engine.require(start ^ 1, 1 - latest + shortest[activity]!);
    }
  }

  private oneOf(count: number): number[] {
    const { engine } = this;
    if (count === 1) return [TRUE];

    const choices = Array.from({ length: count === 2 ? 1 : count }, () => engine.newBoolean());
    for (const choice of choices) engine.ranking.enlist(choice >> 1, 0.9);
    if (count === 2) return [choices[0]!, choices[0]! ^ 1];

    engine.requireAny(choices);
    let group: number[] = [];
    for (const choice of choices) {
      if (group.length === FEW) {
        const any = engine.newBoolean();
        for (const member of group) engine.requireAny([member ^ 1, any]);
        group = [any];
      }
      for (const member of group) engine.requireAny([member ^ 1, choice ^ 1]);
      group.push(choice);
    }
    return choices;
  }

  /** A ladder of Booleans, "it takes at least this long", lets the end move as soon as short modes are ruled out. */
  private encodeDurations(activity: number): void {
    const { engine } = this;
    const { start, end } = this.tasks[activity]!;
    const durations = [...new Set(this.project.activities[activity]!.modes.map((mode) => mode.duration))];
    let atLeast = TRUE;
    for (const [rung, duration] of durations.sort((a, b) => a - b).entries()) {
      const longer = rung === durations.length - 1 ? TRUE ^ 1 : engine.newBoolean();
      const modes = this.modesWhere(activity, (mode) => mode.duration === duration);
      engine.edges.add(start, duration, end, atLeast);
      engine.edges.add(end, -duration, start, longer ^ 1);
      engine.requireAny([longer ^ 1, atLeast]);
      engine.requireAny([atLeast ^ 1, longer, ...modes]);
      for (const mode of modes) {
        engine.requireAny([mode ^ 1, atLeast]);
        engine.requireAny([mode ^ 1, longer ^ 1]);
      }
      atLeast = longer;
    }
  }

  private encodeClaims(activity: number): void {
    const { resources, activities } = this.project;
    const { start, end, offset } = this.tasks[activity]!;
    const holds = new Map<number, { resource: number; amount: number; duration: number; modes: number[] }>();
    for (const [mode, { duration, uses }] of activities[activity]!.modes.entries()) {
      for (const { resource, amount } of uses) {
        const key = amount * resources.length + resource;
        const hold = holds.get(key) ?? { resource, amount, duration, modes: [] };
        hold.duration = Math.min(hold.duration, duration);
        hold.modes.push(this.modes[activity]![mode]!);
        holds.set(key, hold);
      }
    }
    for (const { resource, amount, duration, modes } of holds.values()) {
      const present = modes.length === this.modes[activity]!.length ? TRUE : this.anyOf(modes);
      this.claims[resource]!.push({ start, end, offset, activity, present, amount, duration });
    }
  }

  private anyOf(booleans: readonly number[]): number {
    const { engine } = this;
    if (booleans.length === 1) return booleans[0]!;

    const any = engine.newBoolean();
    engine.requireAny([any ^ 1, ...booleans]);
    for (const one of booleans) engine.requireAny([one ^ 1, any]);
    return any;
  }
}

export function variablesOf(claims: readonly Claim[]): number[] {
  return claims.flatMap(({ start, end, present }) => [start, end, present]);
}
