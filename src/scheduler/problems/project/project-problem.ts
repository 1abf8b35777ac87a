// A project as a problem: its automata, and the search that is its guide.
import type { Problem } from "../../problem.js";
import type { Command, ScheduleOptions } from "../../result.js";
import { automataOf } from "./automata/automata.js";
import type { Labels } from "./automata/stage.js";
import type { Plan, Project } from "./project.js";

export interface ProjectProblem extends Pick<Problem, "network" | "goal" | "specialist"> {
  readonly planOf: (commands: readonly Command[]) => Plan;
}

export function projectProblem(
  project: Project,
  labels: Labels,
  { guide }: Pick<ScheduleOptions, "guide">,
  timeScale = 1,
): ProjectProblem {
  const automata = automataOf(project, labels);
  const specialist: Problem["specialist"] = async (seed) => {
    const { Portfolio } = await import("./portfolio.js");
    return new Portfolio(project, seed, (plan) => automata.runOf(plan));
  };
  return {
    network: automata.network,
    goal: automata.goal,
    ...(guide !== false && { specialist }),
    planOf: (commands) => automata.planOf(commands, timeScale),
  };
}
