// Checks a symmetry against the network's real steps: a state and its image must have the same future, step by step.
import { cellsOf, rootsOfUpdates } from "../../../src/automata/nodes.js";
import type { Random } from "../../../src/machine/random.js";
import type { Symmetry } from "../../../src/scheduler/symmetry/symmetry.js";
import type { State } from "../../../src/search/compile/compiler.js";
import { CompiledNetwork } from "../../../src/search/compiled-network.js";
import { livenessOf } from "../../../src/search/live-variables.js";
import { Transitions } from "../../../src/search/transitions.js";
import { membersOf } from "../../../src/search/variable-use.js";
import { InputError } from "../../../src/text/diagnostics.js";
import { Constraints } from "../../../src/zones/constraints.js";
import type { Posed } from "../estimates/posing.js";

interface Moment {
  readonly state: State;
  readonly clocks: Int32Array;
}

/** Describes the first of some random states, reachable or not, that differs from an image. */
export function faultOf(
  { network, goal }: Posed,
  symmetry: Symmetry,
  states: number,
  random: Random,
): string | undefined {
  const compiled = new CompiledNetwork(network);
  const transitions = new Transitions(compiled);
  const goals = goal.alternatives.map((alternative) => compiled.test(alternative));
  const assigned = cellsOf(rootsOfUpdates(network)).set;
  const { everywhere, byLocation } = livenessOf(network, goal.alternatives);
  const live = membersOf(byLocation.flat().reduce((all, slots) => all | slots, everywhere));
  const shown = [...network.processes.keys(), ...live.map((slot) => network.processes.length + slot)];

  const futureOf = ({ state, clocks }: Moment, view: (moment: Moment) => Moment): string => {
    const steps = new Set<string>();
    transitions.forEach(state, undefined, ({ edges, count, guard }) => {
      if (!meets(clocks, guard)) return;
      const next = { state: state.slice(), clocks: clocks.slice() };
      const effects = compiled.step(edges, count, state, next.state);
      for (let k = 0; k < effects.resets; k++) next.clocks[effects.clocks[k]!] = effects.values[k]!;
      const seen = view(next);
      steps.add(`${shown.map((place) => seen.state[place]).join()} ${seen.clocks.join()} ${effects.cost}`);
    });
    const passes = (test: (state: State, clocks: Constraints) => boolean): boolean => {
      const asked = new Constraints();
      return test(state, asked) && meets(clocks, asked);
    };
    const stay = [passes(compiled.invariant.bind(compiled)), compiled.canDelay(state), compiled.rate(state)];
    return [goals.some(passes), ...stay, ...[...steps].sort()].join("\n");
  };

  for (let count = 0; count < states; count++) {
    const moment = {
      state: Int32Array.from([
        ...network.processes.map(({ locations, initial }) =>
          random(2) ? initial : random(locations.length),
        ),
        ...network.variables.map(({ low, high, initial }, slot) =>
          assigned.has(slot) ? low + random(Math.min(high - low + 1, 5)) : initial,
        ),
      ]),
      clocks: Int32Array.from(network.clocks, (_, clock) => (clock === 0 ? 0 : random(5))),
    };
    const move = randomMove(symmetry, random);
    try {
      if (futureOf(moment, move) !== futureOf(move(moment), (same) => same))
        return `${moment.state.join()} at ${moment.clocks.join()}`;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

function randomMove(symmetry: Symmetry, random: Random): (moment: Moment) => Moment {
  const targets = symmetry.map(({ size }) => {
    const order: number[] = [];
    while (order.length < size) order.splice(random(order.length + 1), 0, order.length);
    return Int32Array.from(order);
  });
  return ({ state, clocks }) => {
    const image = { state: state.slice(), clocks: clocks.slice() };
    symmetry.forEach((members, k) => {
      members.moveState(image.state, targets[k]!);
      members.moveClocks(image.clocks, targets[k]!);
    });
    return image;
  };
}

function meets(clocks: Int32Array, { left, right, bounds, size }: Constraints): boolean {
  for (let k = 0; k < size; k++) if (2 * (clocks[left[k]!]! - clocks[right[k]!]!) >= bounds[k]!) return false;
  return true;
}
