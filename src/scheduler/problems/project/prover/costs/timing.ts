// The cheapest times that fit the orders so far, where being early costs too. This is the dual of a minimum-cost flow:
// an activity that wants to be later presses on those in its way, and what nothing resists moves. The edges and bounds
// that carry pressure explain the cost.

import type { Trail } from "../engine/trail.js";
import type { Model } from "../model.js";
import type { Budget } from "./budget.js";
import { quotient } from "./due-sum.js";

interface Node {
  readonly view: number;
  readonly due: number;
  readonly earlyCost: number;
  readonly lateCost: number;
  time: number;
  /** The pressure that leaves it, less the pressure that arrives. */
  outflow: number;
  /** The edges out of it, and those into it that have carried pressure. */
  readonly arcs: Arc[];
  /** The search that last reached it, and by which arc. */
  visit: number;
  via: Arc | undefined;
}

interface Arc {
  readonly source: Node;
  readonly target: Node;
  readonly weight: number;
  readonly guard: number;
  flow: number;
  isListedTwice: boolean;
}

export class Timing {
  private readonly trail: Trail;
  /** By variable. */
  private readonly nodeOf: Node[] = [];
  private readonly nodes: Node[] = [];
  private visit = 0;

  constructor(
    private readonly model: Model,
    private readonly budget: Budget,
  ) {
    this.trail = model.engine.trail;
    for (const [activity, { start, end, offset }] of model.tasks.entries()) {
      const { time = 0, earlyCost = 0, lateCost = 0 } = model.project.activities[activity]!.due ?? {};
      if (start !== end) this.addNode(start, 0, 0, 0);
      this.addNode(end, time - offset, earlyCost, lateCost);
    }
  }

  /** False, after a conflict, if they cost too much. All edges have been propagated. */
  solve(): boolean {
    const { nodes } = this;
    for (const node of nodes) this.reset(node);
    for (const node of nodes) while (node.outflow < this.leastOutflow(node)) this.press(node);

    let cost = 0;
    for (const { time, due, earlyCost, lateCost } of nodes)
      cost += time < due ? (due - time) * earlyCost : (time - due) * lateCost;
    return cost <= this.budget.limit || this.refuse(cost - this.budget.limit - 1);
  }

  /** Those of the last solution, by view. */
  times(): Int32Array {
    const times = new Int32Array(this.model.engine.edges.timeViews);
    for (const { view, time } of this.nodes) times[view] = time;
    return times;
  }

  private addNode(view: number, due: number, earlyCost: number, lateCost: number): void {
    const node = { view, due, earlyCost, lateCost, time: 0, outflow: 0, arcs: [], visit: 0, via: undefined };
    this.nodes.push((this.nodeOf[view >> 1] = node));
  }

  private reset(source: Node): void {
    const { low } = this.trail;
    const { data, spans } = this.model.engine.edges.lists;
    const { view, arcs } = source;
    const high = this.trail.high(view);
    source.time = low[view]!;
    source.outflow = arcs.length = 0;
    for (let at = spans[4 * view]!; at < spans[4 * view + 1]!; at += 3) {
      const weight = data[at + 1]!;
      const guard = data[at + 2]!;
      if (low[guard] === 1 && high + weight > low[data[at]!]!)
        arcs.push({
          source,
          target: this.nodeOf[data[at]! >> 1]!,
          weight,
          guard,
          flow: 0,
          isListedTwice: false,
        });
    }
    this.trail.work += 8 + 2 * arcs.length + ((spans[4 * view + 1]! - spans[4 * view]!) >> 3);
  }

  /** What it gains by a unit of delay. */
  private leastOutflow({ view, time, due, earlyCost, lateCost }: Node): number {
    return time === this.trail.high(view) ? -Infinity : time < due ? earlyCost : -lateCost;
  }

  private press(origin: Node): void {
    const visit = (origin.visit = ++this.visit);
    const reached = [origin];
    for (const node of reached) {
      if (node.outflow > this.leastOutflow(node)) return this.augment(origin, node);
      this.trail.work += 4 + node.arcs.length;
      for (const arc of node.arcs) {
        const isForwards = arc.source === node;
        const next = isForwards ? arc.target : arc.source;
        if (next.visit === visit || (isForwards ? node.time + arc.weight < next.time : arc.flow === 0))
          continue;
        next.visit = visit;
        next.via = arc;
        reached.push(next);
      }
    }
    this.delay(reached);
  }

  private augment(origin: Node, sink: Node): void {
    let amount = Math.min(this.leastOutflow(origin) - origin.outflow, sink.outflow - this.leastOutflow(sink));
    for (let node = sink; node !== origin;) {
      const { source, target, flow } = node.via!;
      if (source === node) amount = Math.min(amount, flow);
      node = source === node ? target : source;
    }
    for (let node = sink; node !== origin;) {
      const arc = node.via!;
      arc.flow += arc.source === node ? -amount : amount;
      if (!arc.isListedTwice) arc.target.arcs.push(arc);
      arc.isListedTwice = true;
      node = arc.source === node ? arc.target : arc.source;
    }
    origin.outflow += amount;
    sink.outflow -= amount;
  }

  /** Until one of them meets its due time, its bound or another node. */
  private delay(nodes: readonly Node[]): void {
    let distance = Infinity;
    for (const node of nodes) {
      const { view, time, due, arcs } = node;
      distance = Math.min(distance, this.trail.high(view) - time, time < due ? due - time : Infinity);
      for (const { target, weight } of arcs)
        if (target.visit !== this.visit) distance = Math.min(distance, target.time - time - weight);
    }
    for (const node of nodes) node.time += distance;
  }

  /** The cost is convex in each bound, so to relax one by a unit saves at most the pressure on it. */
  private refuse(spare: number): boolean {
    const { trail, budget } = this;
    budget.blame(budget.limit, trail.reasons);
    for (const node of this.nodes) {
      const { view, time, due, earlyCost, lateCost, outflow } = node;
      for (const { source, flow, guard } of node.arcs)
        if (source === node && flow > 0) trail.because(guard, 1);

      const below = outflow - (time <= due ? earlyCost : -lateCost);
      const above = (time < due ? earlyCost : -lateCost) - outflow;
      if (below <= 0 && above <= 0) continue;
      const bound = below > 0 ? view : view ^ 1;
      const pressure = Math.max(below, above);
      const units = Math.min(quotient(spare, pressure), trail.low[bound]! - trail.rootLow[bound]!);
      spare -= units * pressure;
      trail.because(bound, trail.low[bound]! - units);
    }
    return trail.fail();
  }
}
