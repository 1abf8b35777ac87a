// What missing a due time costs, as an automaton that hears the end of its activity. One that ends early pays until
// it is due, and one that has not ended by then pays until it does.
import { constant, LARGEST_INTEGER, type Statement } from "../../../../automata/expression.js";
import { ALWAYS, type Edge } from "../../../../automata/model.js";
import type { Span } from "../../../../text/source.js";
import { atLeast, atMost, location, onClocks } from "../../parts.js";
import { endOf } from "../project.js";
import { PHASE, type Cue, type Role, type Stage } from "./stage.js";

const [PENDING, LATE, SETTLED, EARLY] = [0, 1, 2, 3];
const [ENDS_IN_TIME, FALLS_DUE, ENDS_LATE, STOPS_PAYING] = [0, 1, 2, 3];

export function duesOn(stage: Stage): Role[] {
  const { activities } = stage.project;
  return [...activities.keys()].filter((one) => activities[one]!.due).map((one) => dueOf(stage, one));
}

function dueOf(stage: Stage, activity: number): Role {
  const { time, earlyCost, lateCost } = stage.project.activities[activity]!.due!;
  const { name, span, address } = stage.labels.activities[activity]!;
  const [due, overdue] = [Math.max(0, time), Math.max(0, -time)];
  const paysEarly = earlyCost > 0 && time > 0;

  const until = onClocks(atMost(stage.time, due, span));
  const onTime = { guard: onClocks(atLeast(stage.time, due, span)), update: [], span };
  const sync = { channel: stage.channel("end", address), direction: "receive" } as const;
  const onEnd = { guard: ALWAYS, sync, update: [], span };
  const locations = [
    location("pending", until, 0, span),
    location("late", ALWAYS, lateCost, span),
    location("settled", ALWAYS, 0, span),
    ...(paysEarly ? [location("early", until, earlyCost, span)] : []),
  ];
  const arrears = arrearsOf(overdue, lateCost, span);
  const edges: Edge[] = [
    { source: PENDING, target: paysEarly ? EARLY : SETTLED, ...onEnd, update: arrears },
    { source: PENDING, target: LATE, ...onTime, update: arrears },
    { source: LATE, target: SETTLED, ...onEnd },
    ...(paysEarly ? [{ source: EARLY, target: SETTLED, ...onTime }] : []),
  ];

  return {
    process: { name: `Due_${name}_${activity}`, locations, initial: PENDING, edges },
    final: SETTLED,
    cuesOf(plan, process) {
      const end = endOf(stage.project, plan, activity);
      const whenDue = (edge: number): Cue => ({
        time: due,
        phase: PHASE.fallDue,
        moves: [{ process, edge }],
      });
      const hearing = (edge: number): Cue => ({ time: end, phase: PHASE.end, moves: [{ process, edge }] });
      if (end > due) return [whenDue(FALLS_DUE), hearing(ENDS_LATE)];
      return [hearing(ENDS_IN_TIME), ...(paysEarly ? [whenDue(STOPS_PAYING)] : [])];
    },
  };
}

/** For being late already at time 0. One payment holds no more than 32 bits. */
function arrearsOf(overdue: number, lateCost: number, span: Span): Statement[] {
  const payments: Statement[] = [];
  for (let owed = overdue * lateCost; owed > 0; owed -= LARGEST_INTEGER)
    payments.push({ kind: "pay", amount: constant(Math.min(owed, LARGEST_INTEGER)), span });
  return payments;
}
