// The states that a controller may enter: the greatest fixed point of Ramadge and Wonham, with time that can be put off.
import { BACKWARD, FORWARD } from "./diagrams.js";
import { movesOf, type EventModel, type Model } from "./model.js";
import { Moves } from "./moves.js";
import { FALSE, TRUE, type Node } from "./nodes.js";

/** Each of the first four includes the next. */
export interface Regions {
  /** Reached by runs that keep all rules. */
  readonly allowed: Node;
  /** The rules can be kept from here for ever. */
  readonly safe: Node;
  /** A marked state can be kept within reach too. */
  readonly good: Node;
  /** Reached under the controller. */
  readonly closed: Node;
  /** Safe, but given up because no marked state could be reached through those that were left. */
  readonly blocking: Node;
}

export function regionsOf(model: Model): Regions {
  const { diagrams, events, initial, legal, marked } = model;
  const forward = new Moves(diagrams, FORWARD, movesOf(events));
  const backward = new Moves(diagrams, BACKWARD, movesOf(events));
  const allowed = forward.closure(initial, legal);

  const avoiding = avoidance(model);
  const uncontrollable = events.filter(({ kind }) => kind === "uncontrollable");
  const safe = avoiding(exposed(model, uncontrollable, allowed), allowed);

  let good = safe;
  let blocking = FALSE;
  while (marked !== undefined) {
    const stuck = diagrams.minus(good, backward.closure(marked, good));
    if (stuck === FALSE) break;
    blocking = diagrams.or(blocking, stuck);
    good = avoiding(stuck, good);
  }
  return { allowed, safe, good, blocking, closed: good === allowed ? good : forward.closure(initial, good) };
}

/** The states of `within` in which the plants can break a rule by one of the events. */
export function exposed({ diagrams, legal }: Model, events: readonly EventModel[], within: Node): Node {
  const refusals = events.map(({ forbidden }) => forbidden);
  return diagrams.or(
    new Moves(diagrams, BACKWARD, refusals).step(TRUE, within),
    new Moves(diagrams, BACKWARD, movesOf(events)).step(diagrams.not(legal), within),
  );
}

/** Gives the greatest part of a set in which a controller can stay without coming to the bad states. */
function avoidance({ diagrams, events }: Model): (bad: Node, within: Node) => Node {
  const backwardBy = (wanted: EventModel["kind"]): Moves =>
    new Moves(diagrams, BACKWARD, movesOf(events.filter(({ kind }) => kind === wanted)));
  const [forced, chosen] = [backwardBy("uncontrollable"), backwardBy("controllable")];
  const tick = events.find(({ kind }) => kind === "tick");

  return (bad, within) => {
    const mark = diagrams.size;
    let good = within;
    do {
      good = diagrams.keep(mark, diagrams.minus(good, forced.closure(bad, good)));
      if (tick === undefined) break;

      const calm = diagrams.or(
        diagrams.minus(good, tick.possible),
        diagrams.image(BACKWARD, good, tick.move),
      );
      bad = diagrams.minus(good, chosen.closure(calm, good));
    } while (bad !== FALSE);
    return good;
  };
}
