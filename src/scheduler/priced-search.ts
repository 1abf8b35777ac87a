// Branch and bound over priced zones, a node at a time and in any order (Larsen et al., "As Cheap as Possible",
// figure 1).
import type { State } from "../search/compile/compiler.js";
import { PricedStates } from "../search/priced-states.js";
import { PricedStore } from "../search/priced-store.js";
import type { Transition } from "../search/transitions.js";
import { SearchTree } from "../search/tree.js";
import { InputError, UnsupportedError } from "../text/diagnostics.js";
import { enforce } from "../text/limits.js";
import { NONE } from "../zones/arena.js";
import { lowestCost } from "../zones/cost.js";
import { OverflowError } from "../zones/exact.js";
import type { PricedZone } from "../zones/priced.js";
import type { Incumbent, Path } from "./incumbent.js";
import type { Order } from "./orders/order.js";
import type { Setting } from "./orders/setting.js";
import { remainingIn } from "./problem.js";
import type { Representatives } from "./symmetry/representatives.js";

/** A node and a successor count as one. */
const WORK_OF_ESTIMATE = 3;

/** Keeps a search to some of the steps from the node that its order gave last. */
export interface Fence {
  allows(transition: Transition): boolean;
  /** Asked of each zone that an allowed step leads to, with its least cost. */
  accepts(transition: Transition, source: State, target: State, cost: number): boolean;
  /** What is taken to be still to pay after any of the steps, whatever the estimate says. */
  readonly costLeft: number;
  readonly needsEstimate: boolean;
}

/** The model went wrong in the state at the end of the path, or in a step from there. */
export class FailedRun extends Error {
  constructor(
    readonly error: InputError,
    readonly path: Path,
  ) {
    super(error.message);
  }
}

/** A node has the same number in the tree and in the store. */
export class PricedSearch {
  readonly tree = new SearchTree();
  explored = 0;

  private readonly states: PricedStates;
  /** If there are any, they are the `states`. */
  private readonly representatives: Representatives | undefined;
  private readonly store: PricedStore;
  private order!: Order;
  private fence: Fence | undefined;

  // The node that is being explored, and the step from it whose target is being looked at.
  private node = NONE;
  private readonly state: State;
  private zone!: PricedZone;
  private taken: Transition | undefined;
  private readonly arrival;

  /** It prunes by the `incumbent`, and gives it each better route. It asks for an estimate after every so many steps. */
  constructor(
    private readonly setting: Setting,
    protected readonly incumbent: Incumbent,
    private readonly estimatePeriod = 1,
  ) {
    const { problem, compiled, solver, successors, liveness } = setting;
    this.representatives = setting.newRepresentatives?.();
    this.states = this.representatives ?? new PricedStates(problem.network, liveness, compiled.initial());
    this.store = new PricedStore(this.representatives ?? successors, solver, (node) => this.tree.close(node));
    this.state = compiled.initial();
    this.arrival = { node: NONE, cost: 0, bound: 0, state: successors.state, source: this.state };
  }

  get stored(): number {
    return this.store.size;
  }

  /** About as much memory as it holds. */
  get bytes(): number {
    return this.store.bytes + this.tree.bytes + this.states.bytes;
  }

  /** Begins at the initial state, and forgets every node from before. */
  start(order: Order, fence?: Fence): void {
    for (const part of [this.tree, this.store, this.states]) part.clear();
    this.order = order;
    this.fence = fence;
    this.node = NONE;
    this.state.set(this.setting.compiled.initial());
    try {
      if (this.setting.successors.start()) this.arrive();
    } catch (error) {
      throw this.withPath(error);
    }
  }

  /** Explores the next node, unless it can no longer lead to anything better. False if there is none. */
  advance(): boolean {
    const { tree, state, incumbent } = this;
    const { dormant, transitions, successors, whole } = this.setting;
    const node = this.order.next();
    if (node === NONE) return false;
    tree.close(node);
    if (!incumbent.isImprovedBy(tree.boundOf(node), true)) return true;

    const zone = (this.zone = this.store.read(tree.stateOf(node), node));
    this.states.read(tree.stateOf(node), node, state);
    const bound = Math.max(tree.boundOf(node), this.store.costOf(node) + this.trustedIn(state));
    if (!incumbent.isImprovedBy(bound, zone.attained)) return true;

    this.node = node;
    this.explored++;
    this.setting.work.done++;
    dormant?.survey(state);
    this.representatives?.survey(state, zone);
    try {
      transitions.forEach(state, whole.left.of(zone, successors.frame), this.follow);
    } catch (error) {
      throw this.withPath(error);
    }
    return true;
  }

  private readonly follow = (transition: Transition): void => {
    const { watch, compiled, successors, meterRate } = this.setting;
    const { fence, state } = this;
    if (fence?.allows(transition) === false || this.representatives?.repeats(transition)) return;

    enforce(watch);
    this.setting.work.done++;
    try {
      if (!successors.follow(state, this.zone, transition)) return;
      this.taken = transition;
      this.arrive();
      this.taken = undefined;
    } catch (error) {
      if (!(error instanceof OverflowError) || meterRate !== undefined) throw error;
      const { span } = compiled.sourceOf(transition.edges[0]!);
      const hint =
        "this is a limit of scenarc, and no error in the model: count time or cost in larger units";
      throw new UnsupportedError([{ span, message: error.message, hint }]);
    }
  };

  private arrive(): void {
    const { incumbent, store, fence, taken, arrival } = this;
    const { state, zones, frame } = this.setting.successors;
    for (let index = 0; index < zones.size; index++)
      incumbent.consider(state, zones.at(index), frame, this.path);

    const trusted = this.trustedIn(state);
    let number = NONE;
    for (let index = 0; index < zones.size; index++) {
      const zone = zones.at(index);
      const cost = lowestCost(zone, this.setting.solver);
      if (!incumbent.isImprovedBy(cost + trusted, zone.attained)) continue;
      if (taken && fence?.accepts(taken, this.state, state, cost) === false) continue;
      if (this.representatives !== undefined) number = this.representatives.numberWith(state, zone);
      else if (number === NONE) number = this.states.numberOf(state);
      if (store.includes(number, zone, cost)) continue;

      const bound = this.boundOf(zone, cost);
      arrival.bound = Math.max(bound, cost + trusted);
      if (!incumbent.isImprovedBy(arrival.bound, zone.attained)) continue;

      store.add(number, zone, cost);
      this.states.addNode(state);
      arrival.node = this.tree.add(this.node, taken, number, bound);
      arrival.cost = cost;
      this.order.add(arrival);
    }
  }

  /** An estimate may fall along a path, but what held of the parent holds of its successors. */
  private boundOf(zone: PricedZone, cost: number): number {
    const { estimate, successors, whole } = this.setting;
    const { node, fence } = this;
    const known = Math.max(cost + (fence?.costLeft ?? 0), node === NONE ? 0 : this.tree.boundOf(node));
    if (estimate === undefined || fence?.needsEstimate === false) return known;
    if (node !== NONE && this.tree.depthOf(node) % this.estimatePeriod !== 0) return known;
    this.setting.work.done += WORK_OF_ESTIMATE;
    return Math.max(known, estimate.boundOf(successors.state, whole.reached.of(zone, successors.frame)));
  }

  /** Neither the store nor the tree sees this, since it may differ between the zones of one state. */
  private trustedIn(state: State): number {
    const { network, trustsRemaining } = this.setting.problem;
    return trustsRemaining ? remainingIn(state, network) : 0;
  }

  /** To the state that is being looked at. */
  private readonly path = (): Path => {
    const { node, taken } = this;
    const path = node === NONE ? [] : this.tree.pathTo(node);
    return taken === undefined ? path : [...path, taken.edges.slice(0, taken.count)];
  };

  private withPath(error: unknown): unknown {
    return error instanceof InputError ? new FailedRun(error, this.path()) : error;
  }
}
