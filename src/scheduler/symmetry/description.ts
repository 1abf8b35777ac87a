// Says in a set of terms all that decides which runs lead from a state to the goal, and what they cost.
//
// The initial state is left out, and so are the variables that only give advice or are never read: neither bears on that. Where the model
// has an error, the terms may say anything, since a search that comes there stops.
import type { Expression, Slot, Statement } from "../../automata/expression.js";
import type { Condition, Edge, Goal, Network, Vector } from "../../automata/model.js";
import { cellsOf, nodesIn, offsetsOf, positionsOf, type Node } from "../../automata/nodes.js";
import type { Algebra } from "./algebra.js";
import { clashing } from "./commutation.js";
import { ENDLESS, Execution } from "./execution.js";
import type { Writes } from "./flow.js";
import { Points } from "./points.js";
import { sizeOf } from "./size.js";
import type { Term } from "./terms.js";
import type { Usage } from "./usage.js";

export interface Description {
  /** Their order means nothing. */
  readonly facts: readonly Term[];
  /** For a process or a variable, the points among which its value is. */
  readonly domains: ReadonlyMap<Term, readonly Term[]>;
}

/** The part of the effort by which the first processes may exceed their share. */
const HEAD_START = 0.1;

export function describe(network: Network, goal: Goal, usage: Usage, algebra: Algebra): Description {
  return new Describer(network, usage, algebra).describe(goal);
}

class Describer {
  private readonly points: Points;
  private readonly endless = new Set<number>();
  /** By process and event, where a vector pairs the two. */
  private readonly ports = new Map<string, Term>();
  /** The updates of the edges of each port. */
  private readonly portUpdates = new Map<Term, Writes[]>();
  /** For each broadcast channel, the updates with which each process may receive it. */
  private readonly audiences = new Map<Term, Map<Term, Writes[]>>();

  constructor(
    private readonly network: Network,
    usage: Usage,
    private readonly algebra: Algebra,
  ) {
    this.points = new Points(network, usage, algebra);
    for (const { process, event } of (network.vectors ?? []).flatMap(({ participants }) => participants)) {
      const key = `${process} ${event}`;
      if (!this.ports.has(key)) this.ports.set(key, algebra.point("other", event, "port"));
    }
  }

  describe({ alternatives }: Goal): Description {
    const { algebra, points } = this;
    const { vectors = [], beforeUpdate = [], afterUpdate = [] } = this.network;
    const facts = [
      ...alternatives.map((alternative) => algebra.list("goal", [this.condition(alternative)])),
      algebra.list("around", [
        this.update(this.writesOf(beforeUpdate)),
        this.update(this.writesOf(afterUpdate)),
      ]),
      ...this.processes(),
      ...vectors.map((vector) => this.vector(vector)),
      ...[...this.audiences].flatMap(([channel, audience]) => {
        const inOrder = clashing(audience, algebra);
        return inOrder.length === 0 ? [] : [algebra.list("heard in order", [channel, ...inOrder])];
      }),
    ];
    return { facts, domains: new Map(points.processes.map((point, k) => [point, points.locations[k]!])) };
  }

  /** It gives up as soon as they take more than their share of the effort, so that a hopeless attempt is short. */
  private processes(): Term[] {
    const { effort } = this.algebra;
    const { processes } = this.network;
    const shared = (1 - HEAD_START) * effort.left;
    const all = sizeOf(processes);
    let toCome = all;
    return processes.flatMap((process, index) => {
      toCome -= sizeOf([process]);
      return effort.keeping((shared * toCome) / all / Math.max(1, effort.left), () => this.process(index));
    });
  }

  private process(process: number): Term[] {
    const { algebra, points } = this;
    const { locations, edges } = this.network.processes[process]!;
    return [
      ...locations.map(({ invariant, rate }, index) =>
        algebra.list("stay", [
          points.processes[process]!,
          points.locations[process]![index]!,
          this.condition(invariant),
          this.value(rate),
        ]),
      ),
      ...edges.flatMap((edge) => this.edge(edge, process) ?? []),
    ];
  }

  /** Undefined if it is never enabled. */
  private edge({ source, target, guard, sync, event, update }: Edge, process: number): Term | undefined {
    const { algebra, points } = this;
    const condition = this.condition(guard);
    if (condition === algebra.zero) return undefined;

    const writes = this.writesOf(update);
    const port = this.ports.get(`${process} ${event}`);
    if (port !== undefined) append(this.portUpdates, port, writes);
    if (sync?.direction === "receive") this.listen(points.processes[process]!, sync.channel, writes);

    const locations = points.locations[process]!;
    const parts = [locations[source]!, locations[target]!, condition, this.update(writes)];
    if (sync !== undefined)
      return algebra.list(sync.direction, [...parts, this.slot(sync.channel, points.channel)]);
    return algebra.list("edge", port === undefined ? parts : [...parts, port]);
  }

  private listen(process: Term, channels: Slot, writes: Writes): void {
    for (const channel of positionsOf(channels)) {
      if (!this.network.channels[channel]!.broadcast) return;
      const point = this.points.channel(channel);
      if (!this.audiences.has(point)) this.audiences.set(point, new Map());
      append(this.audiences.get(point)!, process, writes);
    }
  }

  private vector({ participants }: Vector): Term {
    const { algebra } = this;
    const ports = participants.map(({ process, event }) => this.ports.get(`${process} ${event}`)!);
    const parties = participants.map(({ process, weak }, k) =>
      algebra.list(weak ? "weak" : "strong", [this.points.processes[process]!, ports[k]!]),
    );
    const inOrder = clashing(new Map(ports.map((port) => [port, this.portUpdates.get(port) ?? []])), algebra);
    return algebra.list("vector", [algebra.bag("parties", parties), ...inOrder]);
  }

  private condition({ discrete, clocks }: Condition): Term {
    const { algebra, points } = this;
    const holds = algebra.truth(this.value(discrete));
    if (holds === algebra.zero || clocks.length === 0) return holds;

    const constraints = clocks.flatMap(({ left, right, strict, bound, when }) => {
      const applies = when === undefined ? algebra.one : algebra.truth(this.value(when));
      if (applies === algebra.zero) return [];
      const parts = [
        this.slot(left, points.clock),
        this.slot(right, points.clock),
        this.value(bound),
        applies,
      ];
      return algebra.list(strict ? "below" : "at most", parts);
    });
    return algebra.set("all", [holds, ...constraints]);
  }

  private value(expression: Expression): Term {
    if (expression.kind === "constant") return this.algebra.constant(expression.value);
    return this.execute((execution) => execution.valueOf(expression)) ?? this.opaque([expression]);
  }

  private slot(slot: Slot, pointOf: (position: number) => Term): Term {
    if (typeof slot === "number") return pointOf(slot);
    return (
      this.execute((execution) => execution.pick(slot, pointOf)) ??
      this.points.unique([this.opaque(offsetsOf(slot)), ...positionsOf(slot).map(pointOf)])
    );
  }

  private update(writes: Writes): Term {
    const { algebra } = this;
    const parts = [...writes].map((pair) =>
      algebra.list(pair[0].point?.kind === "variable" ? ":=" : "set", pair),
    );
    return algebra.bag("update", parts);
  }

  /** Those that outlast the step. */
  private writesOf(statements: readonly Statement[]): Writes {
    const writes =
      this.execute((execution) => {
        execution.run(statements);
        return execution.flow.snapshot();
      }) ?? this.opaqueWrites(statements);
    return new Map([...writes].filter(([cell, value]) => value !== cell && this.points.lasts(cell)));
  }

  /** Undefined if the code cannot be followed to its end, or always fails. */
  private execute<Result>(work: (execution: Execution) => Result): Result | undefined {
    const execution = new Execution(this.algebra, this.points, this.endless);
    try {
      const result = work(execution);
      return execution.flow.goesOn ? result : undefined;
    } catch (error) {
      if (error === ENDLESS) return undefined;
      throw error;
    }
  }

  /** Holds on to all that the code mentions. */
  private opaque(code: readonly Node[]): Term {
    const { points } = this;
    const cells = [...cellsOf(code).used].map((cell) => points.cell(cell));
    const nodes = nodesIn(code, "called");
    this.algebra.effort.spend(nodes.length);
    const asked = nodes.flatMap((node) =>
      node.kind === "at" ? points.locations[node.process]![node.location]! : [],
    );
    return points.unique([...cells, ...asked]);
  }

  private opaqueWrites(statements: readonly Statement[]): Writes {
    const { points } = this;
    const value = this.opaque(statements);
    const cells = [...cellsOf(statements).set].map((cell) => points.cell(cell));
    return new Map([points.cost, ...cells].map((cell) => [cell, value]));
  }
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.has(key)) lists.set(key, []);
  lists.get(key)!.push(item);
}
