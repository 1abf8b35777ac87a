// A project as priced timed automata, a plan as one of their runs, and a run's commands as a plan.
import type { Expression } from "../../../../automata/expression.js";
import { allOf } from "../../../../automata/formats/writers/cases.js";
import type { Goal, Network } from "../../../../automata/model.js";
import { rational } from "../../../../automata/rational.js";
import type { TimedStep } from "../../../../automata/trace.js";
import type { Command } from "../../../result.js";
import type { Plan, Project } from "../project.js";
import { calendarsOn } from "./calendars.js";
import { duesOn } from "./dues.js";
import { jobsOn } from "./jobs.js";
import { Stage, type Cue, type Labels, type Role } from "./stage.js";

export interface ProjectAutomata {
  readonly network: Network;
  readonly goal: Goal;
  runOf(plan: Plan): TimedStep[];
  /** The commands' times are the project's, divided by `timeScale`. */
  planOf(commands: readonly Command[], timeScale: number): Plan;
}

export function automataOf(project: Project, labels: Labels): ProjectAutomata {
  const stage = new Stage(project, labels);
  const roles = [...jobsOn(stage), ...duesOn(stage), ...calendarsOn(stage)];
  const { variables, clocks, channels } = stage;
  const processes = roles.map(({ process }) => process);
  const finished = roles.flatMap(({ final: location }, process): Expression[] =>
    location === undefined ? [] : [{ kind: "at", process, location }],
  );
  return {
    network: { variables, clocks, channels, processes, baseRate: project.objective === "makespan" ? 1 : 0 },
    goal: { alternatives: [{ discrete: allOf(finished, labels.activities[0]!.span), clocks: [] }] },
    runOf: (plan) => runOf(roles, plan),
    planOf: (commands, timeScale) => planOf(labels, commands, timeScale),
  };
}

function runOf(roles: readonly Role[], plan: Plan): TimedStep[] {
  const cues: Cue[] = [];
  const senders = new Map<number, Cue>();
  for (const [process, role] of roles.entries()) {
    for (const cue of role.cuesOf(plan, process)) {
      const { sync } = role.process.edges[cue.moves[0]!.edge]!;
      if (sync?.direction === "receive") senders.get(sync.channel as number)!.moves.push(...cue.moves);
      else cues.push(cue);
      if (sync?.direction === "send") senders.set(sync.channel as number, cue);
    }
  }

  cues.sort((a, b) => a.time - b.time || a.phase - b.phase || (a.rank ?? 0) - (b.rank ?? 0));
  const last = cues.findLastIndex(({ moves: [first] }) => roles[first!.process]!.final !== undefined);
  return cues.slice(0, last + 1).map(({ time, moves }) => ({ time: rational(time), moves }));
}

function planOf({ activities }: Labels, commands: readonly Command[], timeScale: number): Plan {
  const byAddress = new Map(activities.map(({ address }, activity) => [address.join(), activity]));
  const plan = { starts: new Int32Array(activities.length), modes: new Int32Array(activities.length) };
  for (const { channel, indices, time } of commands) {
    if (channel !== "start") continue;
    const activity = byAddress.get(indices.slice(0, -1).join())!;
    plan.starts[activity] = Math.round(time * timeScale);
    plan.modes[activity] = activities[activity]!.choices.indexOf(indices.at(-1)!);
  }
  return plan;
}
