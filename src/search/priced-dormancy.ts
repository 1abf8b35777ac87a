// Spares a search the guards of processes that wait for their turn, as most batches of a large plant do.
//
// For a location with many guards, it notes which places of the state were read to find them all false. Those readings
// grow into a decision tree, which then answers for the guards in a few steps.
import { evaluate, type DiscreteState } from "../automata/evaluate.js";
import type { Expression } from "../automata/expression.js";
import type { Network } from "../automata/model.js";
import { InputError } from "../text/diagnostics.js";
import type { State } from "./compile/compiler.js";
import type { CompiledLocation } from "./compile/locations.js";
import { CompiledNetwork } from "./compiled-network.js";

/** A tree pays for a location with so many guards, in a network with so many processes that have such a location. */
const FEWEST = { guards: 4, processes: 16 };
const MOST_READINGS = 6;
/** For each location. Beyond that, its tree no longer grows. */
const MOST_LEAVES = 512;

/** True where all guards are false, and false where that is not known. */
type Decision = boolean | { readonly place: number; readonly branches: Map<number, Decision> };

interface Gate {
  readonly guards: readonly Expression[];
  /** The tree is its branch 0. */
  readonly root: Map<number, Decision>;
  leaves: number;
  /** The location without the edges that have these guards. */
  quiet?: CompiledLocation;
}

/** By process and location. */
type Gates = readonly (readonly (Gate | undefined)[])[];

export class DormantNetwork extends CompiledNetwork {
  /** By process, the gate that was shut in the latest survey. */
  private readonly shut: (Gate | undefined)[];

  private constructor(
    network: Network,
    private readonly gates: Gates,
  ) {
    super(network);
    this.shut = gates.map(() => undefined);
  }

  /** Undefined if it would not pay. */
  static of(network: Network): DormantNetwork | undefined {
    const gates = gatesOf(network);
    const gated = gates.filter((own) => own.some((gate) => gate !== undefined));
    return gated.length < FEWEST.processes ? undefined : new DormantNetwork(network, gates);
  }

  /** Must come before the steps of the state are asked for. */
  survey(state: State): void {
    const { gates, shut } = this;
    for (let process = 0; process < gates.length; process++) {
      const gate = gates[process]![state[process]!];
      shut[process] = gate !== undefined && this.isShut(gate, state) ? gate : undefined;
    }
  }

  override locationOf(process: number, state: State): CompiledLocation {
    const gate = this.shut[process];
    if (gate === undefined || gate !== this.gates[process]![state[process]!])
      return super.locationOf(process, state);
    return (gate.quiet ??= { ...super.locationOf(process, state), leading: [] });
  }

  private isShut(gate: Gate, state: State): boolean {
    let decision = gate.root.get(0);
    while (typeof decision === "object") decision = decision.branches.get(state[decision.place]!);
    return decision ?? (gate.leaves < MOST_LEAVES && this.learn(gate, state));
  }

  /** States that agree in the places read so far have the same place read next, so the readings extend the tree. */
  private learn(gate: Gate, state: State): boolean {
    const places = new Set<number>();
    const isShut = areFalse(gate.guards, watched(state, this.processes, places), places);

    let [branches, value] = [gate.root, 0];
    for (const place of [...places].slice(0, MOST_READINGS)) {
      const known = branches.get(value);
      const next = typeof known === "object" ? known : { place, branches: new Map<number, Decision>() };
      branches.set(value, next);
      [branches, value] = [next.branches, state[place]!];
    }
    branches.set(value, isShut);
    gate.leaves++;
    return isShut;
  }
}

function gatesOf({ processes }: Network): Gates {
  return processes.map(({ locations, edges }) => {
    const guards = locations.map((): Expression[] => []);
    for (const { source, guard, sync } of edges)
      if (sync?.direction !== "receive") guards[source]!.push(guard.discrete);
    return guards.map((own) =>
      own.length < FEWEST.guards || own.some(({ kind }) => kind === "constant")
        ? undefined
        : { guards: own, root: new Map(), leaves: 0 },
    );
  });
}

/** It gives up after too many readings. An invalid guard is left for the search to meet. */
function areFalse(guards: readonly Expression[], state: DiscreteState, read: ReadonlySet<number>): boolean {
  try {
    return guards.every((guard) => evaluate(guard, state) === 0 && read.size <= MOST_READINGS);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The state for the interpreter, which adds each place that it reads to `places`. */
function watched(state: State, processes: number, places: Set<number>): DiscreteState {
  const from = (first: number): number[] =>
    new Proxy([], {
      get(_, index): number {
        places.add(first + Number(index));
        return state[first + Number(index)]!;
      },
    });
  return { locations: from(0), values: from(processes) };
}
