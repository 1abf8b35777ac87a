// A landing problem as priced timed automata, after Larsen et al., "As Cheap as Possible", example 1.
//
// A plane that lands before its target pays until the target has come, and one that has not landed by then pays
// until it does. A runway has a clock for each kind of plane, which shows the time since the last one landed. So
// separation binds all pairs and not only neighbours.
import { constant, type Expression, type Statement } from "../../../automata/expression.js";
import { allOf } from "../../../automata/formats/writers/cases.js";
import {
  ALWAYS,
  type Channel,
  type ClockConstraint,
  type Condition,
  type Edge,
  type Goal,
  type Network,
  type Process,
} from "../../../automata/model.js";
import { rational } from "../../../automata/rational.js";
import type { Move, TimedStep } from "../../../automata/trace.js";
import type { Span } from "../../../text/source.js";
import { atLeast, atMost, location, onClocks } from "../parts.js";
import { separationOfKinds } from "./kinds.js";
import type { Plane } from "./reader.js";

export interface Airport {
  readonly planes: readonly Plane[];
  readonly kinds: readonly (readonly number[])[];
  readonly runways: number;
}

/** The clock that is never reset. */
const TIME = 1;

// The locations of a plane, and of a runway. The planes' processes come first.
const [APPROACHING, EARLY, LATE, DONE] = [0, 1, 2, 3];
const [UNUSED, USED] = [0, 1];

export function networkOf(airport: Airport): Network {
  const { planes, kinds } = airport;
  const runways = Array.from({ length: airport.runways }, (_, runway) => runway);
  return {
    variables: [],
    clocks: [
      "0",
      "time",
      ...runways.flatMap((runway) => kinds.map((_, kind) => `Runway(${runway}).since[${kind}]`)),
    ],
    channels: planes.flatMap((_, plane) => runways.map((runway) => channelFor(plane, runway))),
    processes: [
      ...planes.map((_, plane) => planeProcess(airport, plane)),
      ...runways.map((runway) => runwayProcess(airport, runway)),
    ],
    baseRate: 0,
  };
}

/** Every plane has landed, and has paid. */
export function goalOf({ planes }: Airport): Goal {
  const done = planes.map((_, process): Expression => ({ kind: "at", process, location: DONE }));
  return { alternatives: [{ discrete: allOf(done, planes[0]!.span), clocks: [] }] };
}

/** The run in which each runway takes the given planes in their order. It relies on the order of the edges below. */
export function runOf(
  { planes, kinds, runways }: Airport,
  landings: readonly (readonly { plane: number; time: number }[])[],
): TimedStep[] {
  const places = new Map(kinds.flat().map((plane, place) => [plane, place]));
  const touchdowns: { time: number; moves: Move[] }[] = [];
  const targets: typeof touchdowns = [];

  landings.forEach((sequence, runway) => {
    sequence.forEach(({ plane, time }, position) => {
      const { target } = planes[plane]!;
      const isLate = time > target;
      const sender = { process: plane, edge: isLate ? runways + 2 + runway : runway };
      const receiver = {
        process: planes.length + runway,
        edge: 2 * places.get(plane)! + Math.min(position, 1),
      };
      touchdowns.push({ time, moves: [sender, receiver] });
      targets.push({ time: target, moves: [{ process: plane, edge: isLate ? runways + 1 : runways }] });
    });
  });
  return [...touchdowns, ...targets]
    .sort((a, b) => a.time - b.time)
    .map(({ time, moves }) => ({ time: rational(time), moves }));
}

function channelFor(plane: number, runway: number): Channel {
  return {
    name: `land[${plane}][${runway}]`,
    base: "land",
    indices: [plane, runway],
    broadcast: false,
    urgent: false,
  };
}

function planeProcess({ planes, runways }: Airport, plane: number): Process {
  const { earliest, target, latest, earlyCost, lateCost, span } = planes[plane]!;
  const until = (bound: number): Condition => onClocks(atMost(TIME, bound, span));
  const edge = (source: number, destination: number, from: number): Edge => ({
    source,
    target: destination,
    guard: onClocks(atLeast(TIME, from, span)),
    update: [],
    span,
  });
  const onEachRunway = (landing: Edge): Edge[] =>
    Array.from({ length: runways }, (_, runway) => ({
      ...landing,
      sync: { channel: plane * runways + runway, direction: "send" },
    }));

  return {
    name: `Plane(${plane})`,
    locations: [
      location("approaching", until(target), 0, span),
      location("early", until(target), earlyCost, span),
      location("late", until(latest), lateCost, span),
      location("done", ALWAYS, 0, span),
    ],
    initial: APPROACHING,
    edges: [
      ...onEachRunway(edge(APPROACHING, EARLY, earliest)),
      edge(EARLY, DONE, target),
      edge(APPROACHING, LATE, target),
      ...onEachRunway(edge(LATE, DONE, 0)),
    ],
  };
}

function runwayProcess({ planes, kinds, runways }: Airport, runway: number): Process {
  const clockOf = (kind: number): number => TIME + 1 + runway * kinds.length + kind;
  const spanOf = (kind: number): Span => planes[kinds[kind]![0]!]!.span;
  const set = (kind: number, value: number): Statement => ({
    kind: "reset",
    clock: clockOf(kind),
    value: constant(value),
    span: spanOf(kind),
  });

  // Edges share their parts, of which there would otherwise be as many as the square of the kinds.
  const guards = kinds.map((): ClockConstraint[] => []);
  const longAgo = kinds.map((leaders, leader) => {
    const known = new Map<number, ClockConstraint[]>();
    kinds.forEach((followers, follower) => {
      const separation = separationOfKinds(planes, leaders, followers);
      if (!known.has(separation)) known.set(separation, atLeast(clockOf(leader), separation, spanOf(leader)));
      for (const constraint of known.get(separation)!) guards[follower]!.push(constraint);
    });
    return set(leader, Math.max(...known.keys()));
  });

  const edges = kinds.flatMap((members, kind) => {
    const [span, reset, clear] = [spanOf(kind), set(kind, 0), onClocks(guards[kind]!)];
    // At the first landing, it is as if every other kind had landed long enough ago.
    const opening = longAgo.with(kind, reset);
    return members.flatMap((plane): Edge[] => {
      const sync = { channel: plane * runways + runway, direction: "receive" } as const;
      return [
        { source: UNUSED, target: USED, guard: ALWAYS, sync, update: opening, span },
        { source: USED, target: USED, guard: clear, sync, update: [reset], span },
      ];
    });
  });

  const locations = ["unused", "used"].map((name) => location(name, ALWAYS, 0, planes[0]!.span));
  return { name: `Runway(${runway})`, locations, initial: UNUSED, edges };
}
