// Where a step's guard is a union, as under priorities, chooses for each step of a route the convex piece with which
// the whole route is cheapest. That is a small priced search of its own, with one discrete state for each step.
import type { Goal } from "../automata/model.js";
import type { CompiledNetwork } from "../search/compiled-network.js";
import { PricedStore } from "../search/priced-store.js";
import { PricedSuccessors } from "../search/priced-successors.js";
import { negatesGuards, Transitions } from "../search/transitions.js";
import { Constraints } from "../zones/constraints.js";
import { lowestCost } from "../zones/cost.js";
import type { Solver } from "../zones/solver.js";
import { Incumbent, type Route } from "./incumbent.js";

/** The pieces chosen so far, the latest first. */
type Choice = { readonly guard: Constraints; readonly before: Choice } | undefined;

/** One guard for each step. With them the route is no dearer than it was found to be. */
export function guardsAlong(
  route: Route,
  goal: Goal,
  compiled: CompiledNetwork,
  solver: Solver,
): Constraints[] {
  const transitions = negatesGuards(compiled.network) ? new Transitions(compiled) : undefined;
  let state = compiled.initial();
  const legs = route.path.map((moves) => {
    const edges = moves.map((move) => compiled.edgeOf(move));
    const source = state;
    state = source.slice();
    compiled.step(edges, edges.length, source, state);
    if (transitions !== undefined) return { source, edges, guards: transitions.guardsOf(source, moves) };

    const whole = new Constraints();
    for (const { guard } of edges) guard(source, whole);
    return { source, edges, guards: [whole] };
  });
  if (legs.every(({ guards }) => guards.length === 1)) return legs.map(({ guards }) => guards[0]!);

  const ending = { alternatives: [goal.alternatives[route.alternative]!] };
  const successors = new PricedSuccessors(compiled, ending.alternatives);

  // The zones after the latest step, by their numbers.
  let reached = new Map<number, Choice>();
  const store = new PricedStore(successors, solver, (number) => reached.delete(number));
  const keep = (step: number, choice: Choice): void => {
    for (let index = 0; index < successors.zones.size; index++) {
      const zone = successors.zones.at(index);
      const cost = lowestCost(zone, solver);
      if (!store.includes(step, zone, cost)) reached.set(store.add(step, zone, cost), choice);
    }
  };

  if (successors.start()) keep(0, undefined);
  legs.forEach(({ source, edges, guards }, step) => {
    const earlier = reached;
    reached = new Map();
    for (const [number, before] of earlier) {
      const zone = store.read(step, number);
      for (const guard of guards) {
        if (successors.follow(source, zone, { edges, count: edges.length, guard }))
          keep(step + 1, { guard, before });
      }
    }
  });

  const cheapest = new Incumbent<Choice>(ending, compiled, solver);
  for (const [number, choice] of reached)
    cheapest.consider(state, store.read(legs.length, number), successors.frame, () => choice);
  if (cheapest.best === undefined) throw new Error("no choice of guards takes a route to its goal");

  const guards: Constraints[] = [];
  for (let choice = cheapest.best.path; choice !== undefined; choice = choice.before)
    guards.push(choice.guard);
  return guards.reverse();
}
