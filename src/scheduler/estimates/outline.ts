// One process on its own: its locations, with the values of the variables that only it writes. All else is unknown,
// and partners are always ready, so whatever the process does in the network is a path here.
import { ZERO_CLOCK, type Condition, type Edge } from "../../automata/model.js";
import type { Range } from "../../automata/expression.js";
import type { State } from "../../search/compile/compiler.js";
import { membersOf } from "../../search/variable-use.js";
import { UNKNOWN, type Reset } from "./changes.js";
import { BUILDING } from "./effort.js";
import type { PartialEvaluator } from "./partial-evaluator.js";
import type { Port, Survey } from "./survey.js";

/**
 * For some clocks, the least and the most that they can show when a condition holds. A negative number names a clock
 * that the model does not have, and that is only thought of.
 */
export interface Window {
  readonly floors: Map<number, number>;
  readonly ceilings: Map<number, number>;
}

export interface Stage {
  readonly index: number;
  readonly location: number;
  /** Of the outline's variables. Those that no longer matter are unknown. */
  readonly values: readonly number[];
  /** No more than the real one. */
  readonly rate: number;
  readonly urgent: boolean;
  readonly invariant: Window;
  readonly leaving: Passage[];
  readonly entering: Passage[];
  /** Whether something that may be tried here is an error in the model. */
  faulty: boolean;
}

/** The stage of each process that is followed, by its number. */
export type Stages = readonly Stage[];

/** An edge from one stage. Its window includes the invariant of that stage. */
export interface Passage extends Window {
  readonly source: Stage;
  readonly target: Stage;
  readonly edge: Edge;
  readonly ports: readonly Port[];
  readonly resets: Map<number, Reset>;
  readonly shifts: ReadonlyMap<number, Range>;
  readonly paid: number;
}

/** The stages of one location, by the values of its live variables in turn. */
interface Branch {
  next?: Map<number, Branch>;
  stage?: Stage;
}

/** A part of a process's life: from a location with these variables known, until it comes to one that `ends` it. */
export interface Episode {
  readonly location: number;
  readonly values: ReadonlyMap<number, number>;
  readonly ends: (location: number) => boolean;
}

/** The outlines of whole lives, each drawn when it is first asked for. */
export class Outlines {
  private readonly drawn = new Map<number, Outline>();

  constructor(
    readonly survey: Survey,
    private readonly mostStages: number,
  ) {}

  of(process: number): Outline {
    if (!this.drawn.has(process)) {
      const { processes, variables } = this.survey.network;
      const owned = this.survey.variablesOf(process).filter((slot) => this.survey.ownerOf(slot) === process);
      const values = new Map(owned.map((slot) => [slot, variables[slot]!.initial]));
      this.drawn.set(
        process,
        this.during(process, { location: processes[process]!.initial, values, ends: () => false }),
      );
    }
    return this.drawn.get(process)!;
  }

  /** No other process may write the episode's variables while it lasts. */
  during(process: number, episode: Episode): Outline {
    for (let variables = [...episode.values.keys()]; ;) {
      const outline = new Outline(process, variables, this.survey, this.mostStages);
      const lost = outline.explore(episode);
      if (lost.length === 0) return outline;
      variables = variables.filter((variable) => !lost.includes(variable));
    }
  }
}

export class Outline {
  /** The initial one comes first. */
  readonly stages: Stage[] = [];
  readonly passages: Passage[] = [];
  /** Beyond the most stages, paths go on through one stage for each location, in which nothing is known. */
  private readonly blurred: (Stage | undefined)[] = [];
  private readonly roots: Branch[];
  /** For each location, positions in `variables`. The search itself forgets the values of the others. */
  private readonly live: readonly (readonly number[])[];
  private readonly firstVariable: number;

  constructor(
    readonly process: number,
    readonly variables: readonly number[],
    readonly survey: Survey,
    private readonly mostStages: number,
  ) {
    const { everywhere, byLocation } = survey.liveness;
    const always = variables.map((variable) => ((everywhere >> BigInt(variable)) & 1n) === 1n);
    this.live = byLocation[process]!.map((slots) => {
      const here = new Set(membersOf(slots));
      return [...variables.keys()].filter((k) => always[k]! || here.has(variables[k]!));
    });
    this.roots = this.live.map(() => ({}));
    this.firstVariable = survey.network.processes.length;
    survey.effort.spend(BUILDING.outline + this.live.length * (1 + variables.length));
  }

  /** If so, a state may lie in two stages, and `stageIn` need not give the one that its run has come to. */
  get isBlurred(): boolean {
    return this.blurred.length > 0;
  }

  stageIn(state: State): Stage | undefined {
    const location = state[this.process]!;
    const live = this.live[location]!;
    let branch = this.roots[location];
    for (let k = 0; k < live.length && branch !== undefined; k++)
      branch = branch.next?.get(state[this.firstVariable + this.variables[live[k]!]!]!);
    return branch?.stage ?? this.blurred[location];
  }

  /** Does the work while the evaluator knows what the stage does. */
  inStage<Result>({ location, values }: Pick<Stage, "location" | "values">, work: () => Result): Result {
    const { evaluator, effort } = this.survey;
    effort.spend(1 + values.length);
    const before = evaluator.locations[this.process]!;
    evaluator.locations[this.process] = location;
    try {
      return evaluator.supposing(this.variables, values, work);
    } finally {
      evaluator.locations[this.process] = before;
    }
  }

  /** Stops at variables that get their values from others' variables, and gives those. */
  explore({ location, values, ends }: Episode): number[] {
    const { locations, edges } = this.survey.network.processes[this.process]!;
    const leaving = locations.map((): Edge[] => []);
    for (const edge of edges) if (!ends(edge.source)) leaving[edge.source]!.push(edge);
    this.survey.effort.spend(edges.length);

    this.stageOf(
      location,
      this.variables.map((variable) => values.get(variable)!),
      false,
    );
    const lost: number[] = [];
    for (const stage of this.stages) {
      this.inStage(stage, () => leaving[stage.location]!.forEach((edge) => this.follow(stage, edge, lost)));
      if (lost.length > 0) break;
    }
    return lost;
  }

  private follow(source: Stage, edge: Edge, lost: number[]): void {
    const { evaluator, effort } = this.survey;
    effort.spend(4);
    const enabled = evaluator.evaluate(edge.guard.discrete);
    if (enabled === 0) return;
    const window = windowOf(edge.guard, evaluator, source.invariant);
    if ([...window.floors].some(([clock, least]) => least > (window.ceilings.get(clock) ?? least))) return;

    const changes = enabled === undefined ? undefined : evaluator.execute(edge.update);
    if (changes === undefined) {
      source.faulty = true;
      return;
    }

    const values = this.variables.map((variable, k) => changes.values.get(variable) ?? source.values[k]!);
    const isBlurred = this.blurred[source.location] === source;
    const unknown = this.live[edge.target]!.filter((k) => !isBlurred && Number.isNaN(values[k]));
    if (unknown.length > 0) {
      for (const k of unknown) lost.push(this.variables[k]!);
      return;
    }

    effort.spend(BUILDING.passage);
    const { resets, shifts, paid } = changes;

    const ports = this.survey.portsOf(this.process, edge);
    const target = this.stageOf(edge.target, values, isBlurred);
    const passage = { source, target, edge, ports, resets, shifts, paid, ...window };
    source.leaving.push(passage);
    target.entering.push(passage);
    this.passages.push(passage);
  }

  private stageOf(location: number, given: readonly number[], isBlurred: boolean): Stage {
    const values = given.map(() => UNKNOWN);
    if (isBlurred) return (this.blurred[location] ??= this.addStage(location, values));

    let branch = this.roots[location]!;
    for (const k of this.live[location]!) {
      const value = (values[k] = given[k]!);
      branch.next ??= new Map();
      if (!branch.next.has(value)) branch.next.set(value, {});
      branch = branch.next.get(value)!;
    }
    if (this.stages.length < this.mostStages + this.live.length || branch.stage !== undefined)
      return (branch.stage ??= this.addStage(location, values));

    this.survey.effort.fellShort = true;
    return this.stageOf(location, given, true);
  }

  private addStage(location: number, values: readonly number[]): Stage {
    const { evaluator, network } = this.survey;
    const { rate, urgency, invariant } = network.processes[this.process]!.locations[location]!;
    const stage = this.inStage({ location, values }, (): Stage => {
      const value = evaluator.evaluate(rate) ?? -1;
      return {
        index: this.stages.length,
        location,
        values,
        rate: Math.max(0, Number.isNaN(value) ? evaluator.rangeOf(rate).low : value),
        urgent: urgency !== "ordinary",
        invariant: windowOf(invariant, evaluator),
        leaving: [],
        entering: [],
        faulty: value < 0,
      };
    });
    this.stages.push(stage);
    return stage;
  }
}

/** Leaves out differences, and constraints whose clock is unknown or that may not apply. */
export function windowOf({ clocks }: Condition, evaluator: PartialEvaluator, within?: Window): Window {
  const [floors, ceilings] = [new Map(within?.floors), new Map(within?.ceilings)];
  for (const { left, right, bound, when } of clocks) {
    if ((left === ZERO_CLOCK) === (right === ZERO_CLOCK) || (when && !evaluator.evaluate(when))) continue;
    const [clock, other] = evaluator.resolve(left === ZERO_CLOCK ? right : left);
    const value = evaluator.evaluate(bound);
    if (clock === undefined || other !== undefined || value === undefined) continue;

    const most = Number.isNaN(value) ? evaluator.rangeOf(bound).high : value;
    if (left !== ZERO_CLOCK) ceilings.set(clock, Math.min(most, ceilings.get(clock) ?? most));
    else if (-most > (floors.get(clock) ?? 0)) floors.set(clock, -most);
  }
  return { floors, ceilings };
}
