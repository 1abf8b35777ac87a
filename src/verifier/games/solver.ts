// Solves a timed game on the fly, after Cassez, David, Fleury, Larsen and Lime (2005): zones are explored forwards, and
// what the attacker wins is carried backwards, in turns, until the initial state is conquered or nothing changes.
//
// Zones are compared by inclusion and the backward steps are exact. So extrapolation only adds valuations to be solved,
// and need not know the constants of the query.
import type { Game } from "../../automata/query.js";
import type { State } from "../../search/compile/compiler.js";
import type { Counts } from "../../search/reachability.js";
import { StateTable } from "../../search/state-table.js";
import { originZone, type Dbm } from "../../zones/dbm.js";
import { includes, narrowed } from "../../zones/federation.js";
import { applySettings, beforeSettings } from "../../zones/settings.js";
import { covers, difference, hullOf, merged, type Union } from "../../zones/unions.js";
import type { Behaviour, Step } from "../behaviour.js";
import type { Inquiry } from "../inquiry.js";
import { StateSet } from "../state-set.js";
import { ZoneGraph } from "../zone-graph.js";
import {
  conquestIn,
  isContested,
  type Attacker,
  type Option,
  type Place,
  type Position,
} from "./position.js";
import { NONE, Pool } from "./pool.js";

/** Each turn forwards explores this many times the zones of all before it, so little is solved twice. */
const GROWTH = 3;
const FEW = 16;

interface Waiting {
  readonly position: Position;
  readonly zone: Dbm;
}

/** Runs the solver to its end, within the limits. */
export async function solve(inquiry: Inquiry, solver: GameSolver): Promise<GameSolver> {
  await inquiry.counting(solver, () => inquiry.persist(() => solver.advance()));
  return solver;
}

export class GameSolver implements Counts {
  explored = 0;
  stored = 0;
  readonly attacker: Attacker;
  /** The initial one comes first. */
  readonly positions: Position[] = [];

  private readonly graph: ZoneGraph;
  private readonly states: StateTable;
  private readonly goal: StateSet;
  private readonly failure: StateSet;
  private readonly pool = new Pool();
  private readonly origin: Dbm;
  private readonly stateLength: number;

  // A queue: the layer that is being explored, last first, and the next one.
  private current: Waiting[] = [];
  private waiting: Waiting[] = [];
  private turnEnd = 1;
  private readonly grown: Position[] = [];
  private readonly stale = new Set<Position>();
  private cursor: Iterator<Position, undefined> = this.stale.values();
  private isConquered = false;

  /** For a "verdict", it stops as soon as the initial state is conquered. */
  constructor(
    private readonly behaviour: Behaviour,
    { objective, keep, goal }: Game,
    private readonly extent: "verdict" | "whole" = "verdict",
  ) {
    const { network, compiled } = behaviour;
    this.attacker = objective === "A<>" || objective === "U" ? "controller" : "environment";
    this.graph = new ZoneGraph(behaviour, [], true);
    this.states = new StateTable(network);
    this.goal = new StateSet(behaviour, goal.holds);
    this.failure = new StateSet(behaviour, keep.fails);
    this.origin = originZone(network.clocks.length);
    const initial = compiled.initial();
    this.stateLength = initial.length;
    this.enter(this.positionOf(initial), this.origin);
  }

  /** Whether the controller wins, once `advance` has nothing left to do. */
  get isWon(): boolean {
    return this.isConquered === (this.attacker === "controller");
  }

  /** Valuations from which the controller wins a game that `isWon`. A strategy need never leave them. */
  winning({ zones, conquered }: Position): Union {
    return this.attacker === "controller" ? conquered : merged(difference(zones, conquered));
  }

  stateOf({ number }: Position): State {
    const state = new Int32Array(this.stateLength);
    this.states.read(number, state);
    return state;
  }

  /** False if the game is decided. */
  advance(): boolean {
    if (this.stale.size > 0) this.update(this.cursor.next().value!);
    else if (this.waiting.length + this.current.length > 0 && this.explored < this.turnEnd) this.explore();
    else if (this.grown.length > 0) this.turnBack();
    else return false;
    return !this.isConquered || this.extent === "whole";
  }

  private turnBack(): void {
    for (const position of this.grown.splice(0).reverse())
      if (isContested(position.place!)) this.stale.add(position);
    this.cursor = this.stale.values();
    this.turnEnd = this.explored * (1 + GROWTH);
  }

  private update(position: Position): void {
    this.stale.delete(position);
    const { place, conquered, predecessors } = position;
    position.conquered = this.pool.union(conquestIn(place!, place!.hull!, this.attacker));
    if (position.conquered.every((zone) => covers(conquered, zone))) return;

    if (position === this.positions[0]) this.isConquered = covers(position.conquered, this.origin);
    for (const predecessor of predecessors) this.stale.add(predecessor);
  }

  private explore(): void {
    if (this.current.length === 0) [this.current, this.waiting] = [this.waiting.reverse(), []];
    const { position, zone } = this.current.pop()!;
    if (!position.zones.includes(zone)) return;

    const state = this.stateOf(position);
    const place = position.place!;
    this.explored++;
    this.grown.push(position);
    place.hull = place.hull ? this.graph.later(state, place.stay, hullOf(place.hull, zone)) : zone;
    if (covers([...place.goal, ...place.failure], zone)) return;

    const options = [...place.options];
    const untried: Step[] = [];
    for (const step of place.untried) {
      if (narrowed(zone, step.guard) === undefined) untried.push(step);
      else this.addOption(options, position, state, step);
    }
    // The copy has no spare room.
    place.options = options.slice();
    place.untried = untried.length === 0 ? NONE : untried;

    for (const { action, target } of place.options) {
      const entry = narrowed(zone, action.needs);
      if (entry === undefined) continue;
      applySettings(entry, action.settings);
      this.enter(target, entry);
    }
  }

  /** Adds none if an invariant forbids the step whatever the clocks show. */
  private addOption(options: Option[], source: Position, from: State, { moves, guard }: Step): void {
    const { behaviour } = this;
    const { state, settings, invariant } = behaviour.take(from, moves);
    if (invariant === undefined) return;

    const target = this.positionOf(state);
    // A `push` reserves room for many more, which most positions would never use.
    if (target.predecessors.length < FEW) target.predecessors = target.predecessors.toSpliced(0, 0, source);
    else target.predecessors.push(source);

    const controllable = moves.every((move) => !behaviour.compiled.sourceOf(move).uncontrollable);
    const needs = [...guard, ...beforeSettings(invariant, settings)];
    options.push({ action: this.pool.action({ moves, controllable, needs, settings }), target });
  }

  private enter(position: Position, entry: Dbm): void {
    if (position.zones.some((known) => includes(known, entry))) return;

    const state = this.stateOf(position);
    const { stay } = (position.place ??= this.placeOf(state));
    for (const settled of this.graph.settle(state, stay, entry, [])) {
      const alone = this.pool.union([this.graph.later(state, stay, settled.zone)]);
      const zone = alone[0]!;
      if (position.zones.some((known) => includes(known, zone))) continue;

      const kept = position.zones.filter((known) => !includes(zone, known));
      this.stored += kept.length + 1 - position.zones.length;
      position.zones = kept.length === 0 ? alone : kept.concat(zone);
      this.waiting.push({ position, zone });
    }
  }

  private positionOf(state: State): Position {
    const number = this.states.numberOf(state);
    return (this.positions[number] ??= {
      number,
      place: undefined,
      zones: NONE,
      conquered: NONE,
      predecessors: [],
    });
  }

  private placeOf(state: State): Place {
    const { behaviour, pool } = this;
    const zonesOf = (set: StateSet): Union =>
      set.piecesOf(state, () => behaviour.anywhere).map(({ zone }) => zone);
    const goal = pool.union(zonesOf(this.goal));
    const failure = pool.union(difference(zonesOf(this.failure), goal));
    const isOver = covers([...goal, ...failure], behaviour.anywhere);
    const untried = isOver ? NONE : behaviour.stepsFrom(state);
    return {
      stay: pool.stay(behaviour.stayIn(state)),
      hull: undefined,
      goal,
      failure,
      untried,
      options: NONE,
    };
  }
}
