// The machines of all of a diagram's participants, with the buffers between them.
import { NO_PARTS, type Machine } from "../../machine/machine.js";
import { bufferSizes } from "../../scenario/checks/bounded.js";
import { Effort } from "../../scenario/checks/effort.js";
import { endsOf, isPassing, OUTSIDE, UNPAIRED, type Passing } from "../../scenario/msc.js";
import { fail, type Problem } from "../../text/diagnostics.js";
import type { Watch } from "../../text/limits.js";
import { baseName, stemOf } from "../../text/source.js";
import { behaviourOf, spinningStep, type Stage } from "./behaviour.js";
import type { Course } from "./course.js";
import { Facade, type Signal } from "./facade.js";
import { participantMachine } from "./participant-machine.js";
import { Projection } from "./projection.js";

/** For a channel on which any number of messages could wait, and the most for any other. */
const USUAL_DEPTH = 8;
const GREATEST_DEPTH = 64;

export interface Role {
  readonly stages: readonly Stage[];
  readonly facade: Facade;
}

export interface Ensemble {
  readonly roles: readonly Role[];
  readonly buffers: readonly { readonly from: string; readonly to: string; readonly depth: number }[];
  readonly warnings: readonly Problem[];
}

/** The course has no conflict. A participant without events gets no code. */
export function ensembleOf(course: Course, signalOf: (label: string) => Signal, watch: Watch): Ensemble {
  const roles = course.hmsc.participants.flatMap((agent) => {
    const stages = behaviourOf(new Projection(course, agent, new Effort(Infinity, watch)));
    const spinning = spinningStep(stages);
    if (spinning && spinning.kind !== "decide")
      fail(
        spinning.span,
        `${agent} would repeat this for ever without a pause`,
        "give it a message to wait for in each round",
      );
    return stages[0]!.moves.length > 0 ? { stages, facade: new Facade(agent, stages, signalOf) } : [];
  });
  return {
    roles,
    buffers: buffersOf(course, watch),
    warnings: [...roles.flatMap(timerRaces), ...roles.flatMap(outsideRaces), ...unenforced(course)],
  };
}

export function machinesOf(
  { roles, buffers }: Ensemble,
  { hmsc }: Course,
  timeUnit: bigint,
): { machine: Machine; members: Machine[] } {
  const { source } = hmsc.diagram.span;
  const depthOf = (from: string, to: string): number =>
    buffers.find((one) => one.from === from && one.to === to)?.depth ?? 1;
  const members = roles.map(({ stages, facade }) =>
    participantMachine(stages, facade, { origin: baseName(source), timeUnit, depthOf }),
  );

  const joined = <Part extends keyof typeof NO_PARTS>(part: Part): Machine[Part] =>
    members.flatMap((member): readonly unknown[] => member[part]) as unknown as Machine[Part];
  const parts = Object.fromEntries(
    Object.keys(NO_PARTS).map((part) => [part, joined(part as keyof typeof NO_PARTS)]),
  );
  const name = hmsc.diagram.name ?? stemOf(source);
  return {
    machine: { ...NO_PARTS, ...parts, name, summary: `the participants of ${baseName(source)}`, timeUnit },
    members,
  };
}

/** A full buffer holds up its sender. That is harmless if it has room for what is under way in the course's own order. */
function buffersOf({ hmsc, stretches }: Course, watch: Watch): Ensemble["buffers"] {
  const needs = new Map<string, { from: string; to: string; depth: number }>();
  for (const { steps, partners } of stretches) {
    const underWay = new Map<string, number>();
    steps.forEach((step, position) => {
      if (
        step.kind === "decide" ||
        !isPassing(step) ||
        (step.kind === "send" && partners[position] === UNPAIRED)
      )
        return;

      const key = JSON.stringify(endsOf(step));
      underWay.set(key, (underWay.get(key) ?? 0) + (step.kind === "send" ? 1 : -1));
      needs.set(key, { ...endsOf(step), depth: Math.max(1, underWay.get(key)!, needs.get(key)?.depth ?? 0) });
    });
  }

  const sizes = new Map(
    bufferSizes(hmsc, watch).map(({ from, to, size }) => [JSON.stringify({ from, to }), size]),
  );
  return Array.from(needs, ([key, need]) => {
    const size =
      need.from === OUTSIDE ? USUAL_DEPTH : Math.min(sizes.get(key) ?? USUAL_DEPTH, GREATEST_DEPTH);
    return { ...need, depth: Math.max(need.depth, size) };
  });
}

function timerRaces({ stages, facade }: Role): Problem[] {
  const deciding = stages.flatMap(({ moves }) => (moves.length > 1 ? moves.map(({ step }) => step) : []));
  return [...new Set(deciding)].flatMap((step) => {
    if (step.kind !== "timeout") return [];
    return {
      span: step.span,
      message: `the timer '${step.name}' decides a branch, so a message that is on its way when it runs out leaves ${facade.agent} on another branch than its sender`,
      hint: "keep all delays well below the timer's",
    };
  });
}

/** The outside hears of no decision, so nothing keeps it from acting while a participant takes the other branch. */
function outsideRaces({ stages, facade: { agent } }: Role): Problem[] {
  const rivals = new Map<Passing, Passing>();
  for (const { moves } of stages) {
    const awaited = moves.flatMap(({ step }) => (step.kind === "receive" ? step : []));
    const rival = awaited.find(({ peer }) => peer !== OUTSIDE);
    for (const step of awaited) if (rival && step.peer === OUTSIDE) rivals.set(step, rival);
  }
  return Array.from(rivals, ([{ span, name }, rival]) => ({
    span,
    message: `'${name}' comes from outside, and can cross '${rival.name}' from ${rival.peer}: ${agent} then takes another branch than ${rival.peer}`,
    hint: `let ${agent} ask and be answered on both branches, unless the two can never come together`,
  }));
}

function unenforced({ hmsc }: Course): Problem[] {
  const ordered = hmsc.nodes.flatMap(({ msc: { events, predecessors } }) =>
    events.filter(({ agent }, position) =>
      predecessors[position]!.some((earlier) => events[earlier]!.agent !== agent),
    ),
  );
  return [
    ...Array.from(new Set(ordered), ({ span }) => ({
      span,
      message: "an order between the events of two participants is kept only as far as messages enforce it",
    })),
    ...(hmsc.diagram.constraints ?? []).slice(0, 1).map(({ span }) => ({
      span,
      message: "the code does not enforce time intervals; 'scenarc check' tests whether they can be met",
    })),
  ];
}
