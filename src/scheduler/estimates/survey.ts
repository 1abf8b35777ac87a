// What holds for a network as a whole: who may write each variable and clock, and who can take a step with whom.
import type { Expression, Statement } from "../../automata/expression.js";
import type { Edge, Goal, Network, Process } from "../../automata/model.js";
import {
  cellsOf,
  nodesIn,
  positionsOf,
  rootsOfCondition,
  rootsOfProcess,
  type Node,
} from "../../automata/nodes.js";
import { assignedRanges, type RangeOf } from "../../automata/ranges.js";
import { livenessOf, type Liveness } from "../../search/live-variables.js";
import type { Effort } from "./effort.js";
import { PartialEvaluator } from "./partial-evaluator.js";

/** Stands for the statements that run in every step. */
export const EVERY_STEP = -1;

/** An update that takes more steps than this is taken to write all that it mentions as a target. */
const MOST_STEPS = 400;
/** After so many such updates of one process, the rest are not even tried. */
const MOST_GIVEN_UP = 2;

/**
 * Channel or vector `k` has the ports `2 * k` and `2 * k + 1`, for senders and receivers. All participants of a vector
 * count as receivers, unless it has just two strong ones.
 */
export type Port = number;

export function opposite(port: Port): Port {
  return port ^ 1;
}

export class Survey {
  /** It knows the variables that nobody writes. */
  readonly evaluator: PartialEvaluator;
  readonly liveness: Liveness;
  /** No process ever pays less for a unit of time. */
  readonly lowestRates: readonly number[];
  /** The processes that may write each variable, reset each clock, and set each clock to more than zero. */
  readonly writers: readonly Set<number>[];
  readonly resetters: readonly Set<number>[];
  private readonly raisers: readonly Set<number>[];
  /** The processes that may use each port. */
  private readonly users = new Map<Port, Set<number>>();
  /** Variables that are plainly given values in other ways than by adding to them. */
  readonly overwritten = new Set<number>();
  /** The variables that the goal reads. */
  private readonly observed: ReadonlySet<number>;
  private readonly givenUp = new Map<number, number>();
  private readonly portsByEvent = new Map<string, Port[]>();

  constructor(
    readonly network: Network,
    goal: Goal,
    readonly effort: Effort,
  ) {
    const { variables, clocks, processes, channels, vectors = [] } = network;
    effort.spend(
      processes.reduce((steps, { edges }) => steps + edges.length, 0) * (8 + variables.length / 256),
    );
    this.evaluator = new PartialEvaluator(network, assignedRanges(network), effort);
    this.liveness = livenessOf(network, goal.alternatives);
    this.observed = new Set(variablesIn(goal.alternatives.flatMap(rootsOfCondition)));
    this.lowestRates = processes.map((process) => lowestRateOf(process, this.evaluator.rangeOf));
    this.writers = variables.map(() => new Set());
    this.resetters = clocks.map(() => new Set());
    this.raisers = clocks.map(() => new Set());

    vectors.forEach(({ participants }, vector) => {
      const port = 2 * (channels.length + vector);
      participants.forEach(({ process, event }, position) => {
        const key = `${process} ${event}`;
        if (!this.portsByEvent.has(key)) this.portsByEvent.set(key, []);
        this.portsByEvent.get(key)!.push(port + (this.isPaired(port) ? position : 1));
      });
    });

    for (const update of [network.beforeUpdate, network.afterUpdate])
      this.noteUpdate(EVERY_STEP, update ?? []);
    processes.forEach(({ edges }, process) => {
      for (const edge of edges) {
        this.noteUpdate(process, edge.update);
        for (const port of this.portsOf(process, edge))
          this.users.set(port, (this.users.get(port) ?? new Set<number>()).add(process));
      }
    });
    this.writers.forEach(({ size }, slot) => {
      if (size === 0) this.evaluator.known[slot] = variables[slot]!.initial;
    });
  }

  /** The edge goes through one of these, by what the evaluator knows now. None if it is taken alone. */
  portsOf(process: number, { sync, event }: Edge): readonly Port[] {
    if (sync === undefined) return this.portsByEvent.get(`${process} ${event}`) ?? [];
    const side = Number(sync.direction === "receive");
    return this.evaluator.resolve(sync.channel).map((channel) => 2 * channel + side);
  }

  /** Those that bear on what the process does, or on the goal. One that is only ever updated, such as a tally, does not. */
  variablesOf(process: number): number[] {
    const inputs = new Map<number, Expression[]>();
    const roots = rootsOfProcess(this.network.processes[process]!).filter((root) => {
      if (root.kind !== "assign" || root.target.kind !== "variable" || typeof root.target.slot !== "number")
        return true;
      if (!inputs.has(root.target.slot)) inputs.set(root.target.slot, []);
      inputs.get(root.target.slot)!.push(root.value);
      return false;
    });

    const used = new Set(variablesIn(roots));
    for (const variable of inputs.keys()) if (this.observed.has(variable)) used.add(variable);
    for (const variable of used) {
      this.effort.spend(1);
      if (inputs.has(variable)) for (const input of variablesIn(inputs.get(variable)!)) used.add(input);
    }
    return [...used];
  }

  usersOf(port: Port): ReadonlySet<number> {
    return this.users.get(port) ?? new Set();
  }

  usersOfAny(ports: Iterable<Port>): Set<number> {
    const users = [...ports].flatMap((port) => [...this.usersOf(port)]);
    this.effort.spend(users.length);
    return new Set(users);
  }

  /** Whether each step through the port has exactly one edge at it, and one of another process at the opposite port. */
  isPaired(port: Port): boolean {
    const { channels, vectors = [] } = this.network;
    const link = port >> 1;
    if (link < channels.length) return !channels[link]!.broadcast;
    const { participants } = vectors[link - channels.length]!;
    return participants.length === 2 && participants.every(({ weak }) => !weak);
  }

  /** Whether each step through the port has an edge at the opposite one. */
  needsPartner(port: Port): boolean {
    return this.isPaired(port) || (port % 2 === 1 && port >> 1 < this.network.channels.length);
  }

  /** The paired ports among these, by their side of an array of channels, or by the event that answers them in a vector. */
  familiesOf(ports: Iterable<Port>): Port[][] {
    const { channels, vectors = [] } = this.network;
    const paired = [...new Set(ports)].filter((port) => this.isPaired(port));
    return groupsOf(paired, (port) => {
      const [link, side] = [port >> 1, port % 2];
      if (link < channels.length) return `${side} ${channels[link]!.base}`;
      return `${vectors[link - channels.length]!.participants[1 - side]!.event}`;
    });
  }

  /** The only process that writes the variable, if there is just one. */
  ownerOf(variable: number): number | undefined {
    const [first, second] = this.writers[variable]!;
    return second === undefined && first !== EVERY_STEP ? first : undefined;
  }

  /** Others can at most put the clock back to zero, so a wait for it is no shorter than it seems to the process. */
  isNeverAhead(clock: number, process: number): boolean {
    return hasNoOther(this.raisers[clock]!, process);
  }

  /** No other process resets the clock, so a limit on it comes no later than it seems to this one. */
  isNeverBehind(clock: number, process: number): boolean {
    return hasNoOther(this.resetters[clock]!, process);
  }

  private noteUpdate(process: number, update: readonly Statement[]): void {
    const givenUp = this.givenUp.get(process) ?? 0;
    const changes =
      givenUp < MOST_GIVEN_UP
        ? this.effort.attempt(() => this.evaluator.execute(update), MOST_STEPS)
        : undefined;
    if (changes !== undefined) {
      for (const [variable, { low, high }] of changes.shifts)
        this.noteWrite(process, variable, high - low < Infinity);
      for (const [clock, { most }] of changes.resets) this.noteReset(process, clock, most);
      return;
    }

    this.givenUp.set(process, givenUp + 1);
    const nodes = nodesIn(update, "called");
    this.effort.spend(nodes.length);
    for (const node of nodes) {
      if (node.kind === "assign" && node.target.kind === "variable")
        for (const variable of positionsOf(node.target.slot))
          this.noteWrite(process, variable, node.value.kind === "binary");
      if (node.kind !== "reset") continue;
      const most = node.source === undefined ? this.evaluator.rangeOf(node.value).high : Infinity;
      for (const clock of positionsOf(node.clock)) this.noteReset(process, clock, most);
    }
  }

  private noteWrite(process: number, variable: number, mayAdd: boolean): void {
    this.writers[variable]!.add(process);
    if (!mayAdd) this.overwritten.add(variable);
  }

  private noteReset(process: number, clock: number, most: number): void {
    this.resetters[clock]!.add(process);
    if (most > 0) this.raisers[clock]!.add(process);
  }
}

export function variablesIn(roots: readonly Node[]): number[] {
  return [...cellsOf(roots).used].filter((cell) => cell >= 0);
}

export function groupsOf<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return [...groups.values()];
}

function lowestRateOf({ locations, initial, edges }: Process, rangeOf: RangeOf): number {
  const entered = [initial, ...edges.map(({ target }) => target)];
  return Math.max(
    0,
    entered.reduce((least, location) => Math.min(least, rangeOf(locations[location]!.rate).low), Infinity),
  );
}

function hasNoOther(processes: ReadonlySet<number>, process: number): boolean {
  return processes.size === Number(processes.has(process));
}
