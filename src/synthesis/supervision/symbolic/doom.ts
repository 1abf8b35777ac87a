// Explains why a state is not a good one.
import type { Doom } from "../solution.js";
import type { Origin } from "../system.js";
import { BACKWARD, FORWARD } from "./diagrams.js";
import { movesOf, type EventModel, type Model } from "./model.js";
import { Moves } from "./moves.js";
import { FALSE, type Node } from "./nodes.js";
import { exposed, type Regions } from "./regions.js";
import { runOf } from "./runs.js";

/** Where the rules alone doom the state, the markings are left out of it. */
export function doomOf(model: Model, regions: Regions, state: Node): Doom {
  const { diagrams } = model;
  const broken = brokenIn(model, state);
  if (broken !== undefined) return { forcing: [], broken };

  const isSafe = diagrams.meets(state, regions.safe);
  const [good, blocking] = isSafe ? [regions.good, regions.blocking] : [regions.safe, FALSE];
  const within = diagrams.minus(regions.allowed, good);
  const events = unpreventable(model, good, within);
  const goal = diagrams.or(blocking, exposed(model, events, within));
  const { events: forcing, end } = runOf(model, { from: state, goal, within, events });
  if (diagrams.meets(end, blocking)) return { forcing, broken: undefined };

  for (const { event, shares, forbidden, move } of events) {
    const broken = diagrams.meets(end, forbidden)
      ? shares.find(({ lets }) => !diagrams.meets(end, lets))!.part.origin
      : brokenIn(model, diagrams.image(FORWARD, end, move));
    if (broken !== undefined) return { forcing: [...forcing, event], broken };
  }
  throw new Error("a doomed run breaks no rule");
}

function brokenIn({ diagrams, invariants }: Model, states: Node): Origin | undefined {
  return invariants.find(({ holds }) => diagrams.minus(states, holds) !== FALSE)?.origin;
}

/** The tick is among them only where no controllable event leads to a good state. */
function unpreventable({ diagrams, events }: Model, good: Node, within: Node): EventModel[] {
  return events.flatMap((event) => {
    if (event.kind !== "tick") return event.kind === "uncontrollable" ? [event] : [];

    const chosen = movesOf(events.filter(({ kind }) => kind === "controllable"));
    const saved = new Moves(diagrams, BACKWARD, chosen).step(good, within);
    const [move, forbidden] = [diagrams.minus(event.move, saved), diagrams.minus(event.forbidden, saved)];
    return [{ ...event, move, forbidden }];
  });
}
