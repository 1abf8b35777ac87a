// Finds a run from one state into a set.
import { BACKWARD, FORWARD } from "./diagrams.js";
import { movesOf, type EventModel, type Model } from "./model.js";
import { Moves } from "./moves.js";
import { FALSE, type Node } from "./nodes.js";

export interface Search {
  /** A single state. */
  readonly from: Node;
  /** It can be reached. */
  readonly goal: Node;
  readonly within: Node;
  readonly events: readonly EventModel[];
}

export interface Run {
  readonly events: readonly number[];
  /** A single state. */
  readonly end: Node;
}

/** A set of states, of which those in no earlier ring are reached from an earlier one by one of the events. */
interface Ring {
  readonly states: Node;
  readonly by: readonly EventModel[];
}

const STEPS_FOR_SHORTEST = 2_000_000;

/** It is a shortest one, unless that takes too long to find. */
export function runOf(model: Model, search: Search): Run {
  const rings = model.diagrams.attempt(STEPS_FOR_SHORTEST, () => breadthFirst(model, search));
  return retrace(model, rings ?? chained(model, search), search.goal);
}

function breadthFirst({ diagrams }: Model, { from, goal, within, events }: Search): Ring[] {
  const moves = new Moves(diagrams, FORWARD, movesOf(events));
  const rings: Ring[] = [{ states: from, by: [] }];
  for (let states = from, last = from; !diagrams.meets(states, goal);) {
    last = diagrams.minus(moves.step(last, within), states);
    if (last === FALSE) throw new Error("the goal of a run is out of reach");
    states = diagrams.or(states, last);
    rings.push({ states, by: events });
  }
  return rings;
}

/** Each event goes on from what the one before has found, which keeps the sets of concurrent parts small. */
function chained({ diagrams }: Model, { from, goal, within, events }: Search): Ring[] {
  const rings: Ring[] = [{ states: from, by: [] }];
  const lowestFirst = events.toSorted((a, b) => diagrams.level(b.move) - diagrams.level(a.move));
  for (let states = from, turn = 0, idle = 0; !diagrams.meets(states, goal); turn++) {
    if (idle++ === events.length) throw new Error("the goal of a run is out of reach");

    const event = lowestFirst[turn % events.length]!;
    const more = diagrams.or(states, diagrams.and(diagrams.image(FORWARD, states, event.move), within));
    if (more === states) continue;
    [states, idle] = [more, 0];
    rings.push({ states, by: [event] });
  }
  return rings;
}

function retrace({ diagrams, encoding }: Model, rings: readonly Ring[], goal: Node): Run {
  const oneOf = (set: Node): Node => encoding.only(encoding.pick(set));
  const end = oneOf(diagrams.and(rings.at(-1)!.states, goal));
  const events: number[] = [];

  for (let ring = rings.length - 1, state = end; ring > 0; ring--) {
    const earlier = rings[ring - 1]!.states;
    if (diagrams.meets(state, earlier)) continue;

    const sources = ({ move }: EventModel): Node =>
      diagrams.and(diagrams.image(BACKWARD, state, move), earlier);
    // The last event that fits, so that independent events come out in the order of their declarations.
    const last = rings[ring]!.by.findLast((event) => sources(event) !== FALSE)!;
    events.push(last.event);
    state = oneOf(sources(last));
  }
  return { events: events.reverse(), end };
}
