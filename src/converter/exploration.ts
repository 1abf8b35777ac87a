// The evidence for a converter: before it is emitted, it is run with its agents through every node and decision.
//
// One run of each node covers all paths and all orders of events, for the reasons given in waits.ts and buffers.ts.
import { followsScripts } from "../machine/bench.js";
import type { Component } from "../machine/machine.js";
import { seeded, type Random } from "../machine/random.js";
import { rehearse } from "../machine/rehearsal.js";
import type { Problem } from "../text/diagnostics.js";
import { enforce, type Watch } from "../text/limits.js";
import { agentBench, nodeBench } from "./bench.js";
import type { Converter } from "./converter.js";
import { rulesOf, timeoutOf, type Part } from "./direction/decisions.js";
import type { Following } from "./direction/direction.js";
import { itineraryOf } from "./direction/itinerary.js";
import { raceWarnings } from "./direction/timing.js";
import { toursOf } from "./direction/tours.js";

/** Throws on a deadlock, an overflow or a changed word, which would be our fault. Warns of timers that run out. */
export function explore(converter: Converter, watch: Watch): Problem[] {
  const { agendas, direction, cues } = converter;
  const random = seeded(0);
  const warnings = agendas.parts.flatMap((part) => {
    enforce(watch);
    return part.isWhole ? runAlone(part, converter, random) : [];
  });
  if (direction.kind === "told") return [...warnings, ...cues.warnings];

  const detours = toursOf(direction).flatMap((path) => {
    enforce(watch);
    return runAlong(path, direction, converter, random);
  });
  return [
    ...warnings,
    ...cues.warnings,
    ...raceWarnings(direction.decisions),
    ...new Map(detours.map((problem) => [problem.message, problem])).values(),
  ];
}

function runAlone(part: Part, { sequenced, wiring, agendas }: Converter, random: Random): Problem[] {
  const node = part.nodes[0]!;
  const { name, span } = wiring.plan.scenario.nodes[node]!;
  const sequencer: Component = {
    name: "path",
    note: `Enters ${name}, and no other node.`,
    states: [
      { kind: "wait", name: "before", note: "", transitions: [{ ...agendas.entering(part, []), target: 1 }] },
      { kind: "wait", name: "after", note: "", transitions: [] },
    ],
  };

  const alone = { ...sequenced, components: sequenced.components.with(0, sequencer) };
  const bench = nodeBench(wiring, node, random);
  const run = rehearse(alone, bench);
  const overdue = run.surprises.filter(({ hook }) => hook === wiring.overdue);
  if (!followsScripts(bench, run) || !run.drained || overdue.length < run.surprises.length) {
    throw new Error(`the converter does not take its agents through node '${name}'`);
  }

  return Array.from(new Set(overdue.map(({ text }) => wiring.timerNames.members[Number(text)])), (timer) => ({
    span,
    message: `in node '${name}' the timer '${timer}' expires before its reset, even if every agent answers at once`,
  }));
}

/** The agents can make the converter take any path, unless a timer runs out first. */
function runAlong(
  tour: readonly number[],
  following: Following,
  converter: Converter,
  random: Random,
): Problem[] {
  const { machine, wiring } = converter;
  const path = tour.slice(0, itineraryOf(following, tour).followed);
  const bench = agentBench(converter, path, random);
  const run = rehearse(machine, bench);
  if (followsScripts(bench, run)) return [];

  const performed = new Set(run.performed.map(({ step }) => step));
  const missed = [...bench.origins].find(([step]) => !performed.has(step));
  const { name, span } = wiring.plan.scenario.nodes[path[missed?.[1].step ?? path.length - 1]!]!;
  if (!following.decisions.flatMap(rulesOf).some(timeoutOf))
    throw new Error(`the converter does not follow its agents to node '${name}'`);
  return [
    {
      span,
      message: `a timer may run out before node '${name}' is reached, even if every agent answers at once`,
    },
  ];
}
