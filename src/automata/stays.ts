// Follows the invariants and rates of all processes along a run, and looks again only at those that may have changed.
import { castOf } from "./cast.js";
import { locationOf, type ConcreteState, type Taken } from "./concrete-state.js";
import type { Statement } from "./expression.js";
import { ZERO_CLOCK, type Network } from "./model.js";
import { cellsOf, rootsOfCondition, type Cell } from "./nodes.js";
import { toNumber } from "./rational.js";
import { clockBounds, rateIn } from "./state.js";
import { brokenInvariant, type Objection } from "./step-rules.js";

export class Stays {
  /** For each variable and clock, the processes whose invariants or rates have read it so far. */
  private readonly readers = new Map<Cell, Set<number>>();
  private readonly written = new Map<readonly Statement[], Set<Cell>>();

  /** No delay breaks the invariant of a process before about this time. */
  private readonly expiries: Float64Array;
  private readonly rates: Float64Array;
  private readonly staleRates = new Set<number>();
  private totalRate: number;

  constructor(
    private readonly network: Network,
    private readonly state: ConcreteState,
  ) {
    this.expiries = new Float64Array(network.processes.length);
    this.rates = new Float64Array(network.processes.length);
    this.totalRate = network.baseRate;
  }

  /** The cost of one unit of time now. */
  rate(): number {
    const { network, state, rates } = this;
    for (const process of this.staleRates) {
      const rate = rateIn(locationOf(process, network, state), state);
      this.totalRate += rate - rates[process]!;
      rates[process] = rate;
    }
    this.staleRates.clear();
    return this.totalRate;
  }

  brokenAtStart(): Objection {
    return this.review([...this.network.processes.keys()]);
  }

  brokenByDelay(): Objection {
    const { network, state, expiries } = this;
    if (castOf(network).stopping.length > 0) return brokenInvariant(network, state);

    // The margin is far wider than any rounding.
    const soon = toNumber(state.time) * (1 + 1e-9) + 0.5;
    const expiring: number[] = [];
    for (let process = 0; process < expiries.length; process++)
      if (!(expiries[process]! > soon)) expiring.push(process);
    return brokenInvariant(network, state, expiring);
  }

  brokenByStep(taken: readonly Taken[]): Objection {
    const { beforeUpdate, afterUpdate } = this.network;
    const affected = new Set(taken.map(({ process }) => process));
    for (const update of [beforeUpdate, ...taken.map(({ edge }) => edge.update), afterUpdate]) {
      if (update === undefined || update.length === 0) continue;
      if (!this.written.has(update)) this.written.set(update, cellsOf(update).set);
      for (const cell of this.written.get(update)!)
        for (const process of this.readers.get(cell) ?? []) affected.add(process);
    }
    return this.review([...affected].sort((a, b) => a - b));
  }

  private review(processes: readonly number[]): Objection {
    const { network, state, readers } = this;
    const objection = brokenInvariant(network, state, processes);
    if (objection !== undefined) return objection;

    for (const process of processes) {
      const { invariant, rate } = locationOf(process, network, state);
      const roots = [...rootsOfCondition(invariant), rate].filter(({ kind }) => kind !== "constant");
      const cells = roots.length > 0 ? [...cellsOf(roots).used] : [];
      let expiry = Infinity;
      for (const { left, right, bound } of clockBounds(invariant, state)!) {
        cells.push(~left, ~right);
        if (right === ZERO_CLOCK) expiry = Math.min(expiry, toNumber(state.origins[left]!) + bound);
      }

      for (const cell of cells) readers.set(cell, (readers.get(cell) ?? new Set<number>()).add(process));
      this.expiries[process] = expiry;
      this.staleRates.add(process);
    }
    return undefined;
  }
}
