// The periods when a resource is unavailable, as an automaton that takes all of it on time, and so stops time if it cannot.
import { constant } from "../../../../automata/expression.js";
import { ALWAYS, type Edge } from "../../../../automata/model.js";
import { atLeast, atMost, location, onClocks } from "../../parts.js";
import { assign, binary, PHASE, type Role, type Stage } from "./stage.js";

export function calendarsOn(stage: Stage): Role[] {
  const { resources } = stage.project;
  return [...resources.keys()]
    .filter((one) => resources[one]!.unavailable.length > 0)
    .map((one) => calendarOf(stage, one));
}

function calendarOf(stage: Stage, resource: number): Role {
  const { capacity, unavailable } = stage.project.resources[resource]!;
  const { span } = stage.labels.activities[0]!;
  const free = stage.free(resource);
  const times = unavailable.flatMap(({ start, end }) => [start, end]).map((time) => Math.max(0, time));
  const closes = (edge: number): boolean => edge % 2 === 0;

  const locations = [...times, Infinity].map((until, k) =>
    location(
      `${closes(k) ? "open" : "closed"}_${k >> 1}`,
      onClocks(atMost(stage.time, until, span)),
      0,
      span,
    ),
  );
  const edges = times.map((time, k): Edge => ({
    source: k,
    target: k + 1,
    guard: {
      discrete: closes(k) ? binary(free, "==", capacity, span) : ALWAYS.discrete,
      clocks: atLeast(stage.time, time, span),
    },
    update: [assign(free, constant(closes(k) ? 0 : capacity), span)],
    span,
  }));

  return {
    process: { name: `Calendar_${stage.nameOf(resource)}`, locations, initial: 0, edges },
    cuesOf: (_, process) =>
      times.map((time, edge) => ({
        time,
        phase: closes(edge) ? PHASE.close : PHASE.reopen,
        moves: [{ process, edge }],
      })),
  };
}
