// The job shop families: from a file to a problem, and from a schedule back to operations.
import type { Source } from "../../../text/source.js";
import type { Problem } from "../../problem.js";
import type { ScheduleOptions } from "../../result.js";
import { projectProblem } from "../project/project-problem.js";
import { endOf } from "../project/project.js";
import { readShop, type ShopFormat } from "./reader.js";

export function shopProblem(source: Source, format: ShopFormat, options: ScheduleOptions): Problem {
  const { project, operations } = readShop(source, format);
  const activities = operations.map(({ job, op, span }, activity) => ({
    name: `op${op}`,
    span,
    address: [job, op],
    choices: project.activities[activity]!.modes.map(({ uses }) => uses[0]!.resource),
  }));
  const resources = project.resources.map(() => "machine");
  const { planOf, ...problem } = projectProblem(project, { activities, resources }, options);

  return {
    ...problem,
    costScale: 1,
    tasksOf(commands) {
      const plan = planOf(commands);
      return operations.map(({ job, op }, activity) => ({
        job,
        op,
        resource: activities[activity]!.choices[plan.modes[activity]!]!,
        start: plan.starts[activity]!,
        end: endOf(project, plan, activity),
      }));
    },
  };
}
