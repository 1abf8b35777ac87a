// Tells the processes that make progress along a path, such as jobs, from those that serve them, such as machines.
// A server comes back to where it was, with all that is its own as it was.
import type { State } from "../../search/compile/compiler.js";
import { membersOf } from "../../search/variable-use.js";
import type { Path } from "../incumbent.js";
import type { Setting } from "./setting.js";

/** A variable that a step of the path changes, by its place in a state. */
export interface Change {
  readonly place: number;
  readonly value: number;
}

export class Roles {
  /** The places of the variables that ever carry a value from one step to another. */
  readonly lasting: readonly number[];
  private readonly initial: State;

  constructor(private readonly setting: Setting) {
    const { liveness, compiled } = setting;
    const live = liveness.byLocation.flat().reduce((all, slots) => all | slots, liveness.everywhere);
    this.lasting = membersOf(live).map((slot) => compiled.processes + slot);
    this.initial = compiled.initial();
  }

  /** For each process. `changes` are those of each step. */
  serversAlong(path: Path, changes: readonly (readonly Change[])[]): boolean[] {
    const { compiled } = this.setting;
    const own = this.ownPlaces(path, changes);
    const state = this.initial.slice();
    const seen = own.map((places, process) => new Set([this.keyOf(process, places, state)]));
    const serves = own.map(() => false);

    path.forEach((moves, step) => {
      for (const { place, value } of changes[step]!) state[place] = value;
      for (const move of moves) {
        const { process } = move;
        if (serves[process]) continue;
        state[process] = compiled.edgeOf(move).target;
        const key = this.keyOf(process, own[process]!, state);
        serves[process] = seen[process]!.has(key);
        seen[process]!.add(key);
      }
    });
    return serves;
  }

  /** For each process, the variables that change in none but its steps. */
  private ownPlaces(path: Path, changes: readonly (readonly Change[])[]): number[][] {
    const owners = new Map<number, number[]>();
    path.forEach((moves, step) => {
      const party = moves.map(({ process }) => process);
      for (const { place } of changes[step]!)
        owners.set(place, owners.get(place)?.filter((process) => party.includes(process)) ?? party);
    });

    const own = this.setting.compiled.network.processes.map((): number[] => []);
    for (const [place, processes] of owners) for (const process of processes) own[process]!.push(place);
    return own;
  }

  private keyOf(process: number, places: readonly number[], state: State): string {
    const { liveness, compiled } = this.setting;
    const live = liveness.everywhere | liveness.byLocation[process]![state[process]!]!;
    const isLive = (place: number): boolean => ((live >> BigInt(place - compiled.processes)) & 1n) === 1n;
    return [process, ...places.filter(isLive)].map((place) => state[place]).join();
  }
}
