// Branch and bound over priced zones, a node at a time and in any order (Larsen et al., "As Cheap as Possible",
// figure 1).
import type { State } from "../search/compile/compiler.js";
import type { CompiledNetwork } from "../search/compiled-network.js";
import { PricedStates } from "../search/priced-states.js";
import { PricedStore } from "../search/priced-store.js";
import { PricedSuccessors } from "../search/priced-successors.js";
import { Transitions, type Transition } from "../search/transitions.js";
import { SearchTree } from "../search/tree.js";
import { fail, InputError } from "../text/diagnostics.js";
import { enforce, type Watch } from "../text/limits.js";
import { NONE } from "../zones/arena.js";
import { OverflowError } from "../zones/exact.js";
import { pricedOrigin, type PricedZone } from "../zones/priced.js";
import type { Solver } from "../zones/solver.js";
import type { Estimate } from "./estimates/estimate.js";
import type { Incumbent, Path } from "./incumbent.js";
import { remainingIn, type Problem } from "./problem.js";

/** What all searches for one problem share. */
export interface Setting {
  readonly problem: Problem;
  readonly compiled: CompiledNetwork;
  readonly solver: Solver;
  readonly watch: Watch;
  readonly incumbent: Incumbent;
  readonly estimate: Estimate;
  /** See `PricedSuccessors`. */
  readonly meterRate: number | undefined;
}

/** Decides which node is explored next. */
export interface Order {
  /** A successor of the node that `next` gave last, whose state is `source`. No run through it beats `bound`. */
  add(node: number, bound: number, state: State, source: State): void;
  /** `turn` counts the nodes explored. The node may be closed already, and is `NONE` if none is left. */
  next(turn: number): number;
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

export class PricedSearch<Ordered extends Order> {
  readonly order: Ordered;
  explored = 0;

  private readonly transitions: Transitions;
  private readonly successors: PricedSuccessors;
  private readonly states: PricedStates;
  private readonly store: PricedStore;
  private readonly tree = new SearchTree();

  // The node that is being explored, and the step from it whose target is being looked at.
  private node = NONE;
  private readonly state: State;
  private readonly zone: PricedZone;
  private taken: Transition | undefined;

  constructor(
    private readonly setting: Setting,
    orderOf: (tree: SearchTree) => Ordered,
  ) {
    const { problem, compiled, solver, meterRate } = setting;
    const observed = problem.goal.alternatives;
    this.order = orderOf(this.tree);
    this.transitions = new Transitions(compiled);
    this.successors = new PricedSuccessors(compiled, observed, meterRate);
    const { dimension } = this.successors;
    this.states = new PricedStates(problem.network, observed, compiled.initial());
    this.store = new PricedStore(dimension, solver, (node) => this.tree.close(node));
    this.state = compiled.initial();
    this.zone = pricedOrigin(dimension);

    try {
      if (this.successors.start()) this.arrive();
    } catch (error) {
      throw this.withPath(error);
    }
  }

  get stored(): number {
    return this.store.size;
  }

  /** Explores the next node, unless it is closed or can no longer lead to anything better. False if there is none. */
  advance(): boolean {
    const { tree, store, state, zone } = this;
    const node = this.order.next(this.explored);
    if (node === NONE) return false;
    const row = tree.waitingZoneOf(node);
    if (row === NONE) return true;
    tree.close(node);

    this.states.read(tree.stateOf(node), node, state);
    const bound = store.boundOf(row) + this.trustedIn(state);
    if (!this.setting.incumbent.isImprovedBy(bound, store.read(row, zone).attained)) return true;

    this.node = node;
    this.explored++;
    try {
      this.transitions.forEach(state, zone, this.follow);
    } catch (error) {
      throw this.withPath(error);
    }
    return true;
  }

  private readonly follow = (transition: Transition): void => {
    const { watch, compiled, meterRate } = this.setting;
    enforce(watch);
    try {
      if (!this.successors.follow(this.state, this.zone, transition)) return;
      this.taken = transition;
      this.arrive();
      this.taken = undefined;
    } catch (error) {
      if (!(error instanceof OverflowError) || meterRate !== undefined) throw error;
      fail(compiled.sourceOf(transition.edges[0]!).span, error.message);
    }
  };

  private arrive(): void {
    const { incumbent, estimate } = this.setting;
    const { state, zones, ceilings } = this.successors;
    for (let index = 0; index < zones.size; index++) incumbent.consider(state, zones.at(index), this.path);

    const trusted = this.trustedIn(state);
    let number = NONE;
    for (let index = 0; index < zones.size; index++) {
      const zone = zones.at(index);
      const bound = estimate.boundOf(state, zone);
      if (!incumbent.isImprovedBy(bound + trusted, zone.attained)) continue;

      if (number === NONE) number = this.states.numberOf(state);
      const row = this.store.add(number, zone, bound, ceilings, this.tree.size);
      if (row === NONE) continue;

      const node = this.tree.add(this.node, this.taken, number, row);
      this.states.addNode(state);
      this.order.add(node, bound + trusted, state, this.state);
    }
  }

  /** The store never sees this, since it may differ between the zones of one state. */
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
