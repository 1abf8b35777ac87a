// Signs of a mistake in a system. Each is exact, or left out if it would take too long to find.
import type { Solved } from "../solution.js";
import { BACKWARD, FORWARD } from "./diagrams.js";
import { movesOf, type EventModel, type Model } from "./model.js";
import { Moves } from "./moves.js";
import { FALSE, TRUE, type Node } from "./nodes.js";
import type { Regions } from "./regions.js";
import { runOf } from "./runs.js";
import type { Share } from "./translation.js";

type Warnings = Pick<Solved, "deadEvents" | "idleRules" | "standstill">;

/** Each kind may take this many steps, or half as many as the synthesis did. */
const LEAST_STEPS = 3_000_000;

export function warningsOf(model: Model, regions: Regions): Warnings {
  const { diagrams } = model;
  const steps = Math.max(LEAST_STEPS, diagrams.steps / 2);
  return {
    deadEvents: diagrams.attempt(2 * steps, () => deadEvents(model, regions, steps)) ?? [],
    idleRules: diagrams.attempt(steps, () => idleRules(model, regions)) ?? [],
    standstill: diagrams.attempt(2 * steps, () => standstill(model, regions)),
  };
}

function deadEvents(model: Model, { allowed, closed }: Regions, steps: number): Warnings["deadEvents"] {
  const { diagrams, events } = model;
  const dead = events.filter(({ kind, possible, move }) =>
    kind === "uncontrollable"
      ? !diagrams.meets(closed, possible)
      : !diagrams.meets(closed, diagrams.image(BACKWARD, closed, move)),
  );

  const isSeen = ({ possible }: EventModel): boolean => diagrams.meets(allowed, possible);
  const free = dead.every(isSeen) ? undefined : diagrams.attempt(steps, () => uncontrolled(model));
  return dead
    .filter((event) => free !== undefined || isSeen(event))
    .map(({ event, possible }) => ({
      event,
      isPossible: free === undefined || diagrams.meets(free, possible),
    }));
}

/** The states that the plants reach alone. Requirements go along only if a plant reads their variables. */
function uncontrolled(model: Model): Node {
  const { diagrams, encoding, events, initial } = model;
  const shares = events.flatMap(({ shares }) => shares);
  const read = new Set(shares.filter(isPlant).flatMap(({ move }) => encoding.support(move)));
  const isRead = (share: Share): boolean =>
    encoding.support(share.stay).some((variable) => read.has(variable));
  const goAlong = shares.some((share) => !isPlant(share) && isRead(share));

  const moves = events.map(({ shares }) => observed(model, goAlong ? shares : shares.filter(isPlant)));
  return new Moves(diagrams, FORWARD, moves).closure(initial, TRUE);
}

function isPlant({ part }: Share): boolean {
  return part.role === "plant";
}

/** The move of an event that nobody prevents: a requirement that refuses it stays as it is. */
function observed({ diagrams }: Model, shares: readonly Share[]): Node {
  return diagrams.all(
    shares.map((share) =>
      isPlant(share) ? share.move : diagrams.or(share.move, diagrams.minus(share.stay, share.lets)),
    ),
  );
}

function idleRules(model: Model, { allowed }: Regions): Warnings["idleRules"] {
  const { system, diagrams, events, invariants } = model;
  const requirements = system.parts.filter(({ role }) => role === "requirement");
  const idle = new Set([...requirements, ...invariants].map(({ origin }) => origin));
  for (const { shares, possible } of events)
    for (const { part, lets } of shares)
      if (idle.has(part.origin) && diagrams.meets(allowed, diagrams.minus(possible, lets)))
        idle.delete(part.origin);
  if (invariants.length === 0) return [...idle];

  const moves = events.map(({ shares }) => observed(model, shares));
  const illegal = new Moves(diagrams, FORWARD, moves).step(allowed, diagrams.not(model.legal));
  for (const { origin, holds } of invariants)
    if (diagrams.meets(illegal, diagrams.not(holds))) idle.delete(origin);
  return [...idle];
}

function standstill(model: Model, { closed }: Regions): Warnings["standstill"] {
  const { diagrams, events, initial, marked } = model;
  // With markings, every state that is not marked has a way on.
  if (marked !== undefined) return undefined;

  const goal = diagrams.minus(closed, new Moves(diagrams, BACKWARD, movesOf(events)).step(closed, closed));
  return goal === FALSE ? undefined : runOf(model, { from: initial, goal, within: closed, events }).events;
}
