// A planner's task table as a problem, and its schedule or its conflict in the table's own words.
import { LimitError, persist } from "../../text/limits.js";
import { lineOf, type Source } from "../../text/source.js";
import type { Problem } from "../problem.js";
import type { ScheduleOptions } from "../result.js";
import { projectProblem } from "./project/project-problem.js";
import { readTaskTable } from "./table/table.js";

export function tableProblem(source: Source, options: ScheduleOptions): Problem {
  const table = readTaskTable(source, options);
  const { project, names, spans, timeScale, costScale, warnings } = table;
  const activities = project.activities.map(({ modes }, row) => ({
    name: names[row]!,
    span: spans[row]!,
    address: [row],
    choices: [...modes.keys()],
  }));
  const labels = { activities, resources: table.resourceNames };
  const { planOf, ...problem } = projectProblem(project, labels, options, timeScale);

  return {
    ...problem,
    ...{ timeScale, costScale, warnings },
    ...(table.inHours && { unit: "hour" }),
    tasksOf: (commands) => table.tasksOf(planOf(commands)),
    csvOf: (commands) => table.csvOf(planOf(commands)),
    async conflictOf(seed, watch) {
      const search = (await import("./project/prover/conflict.js")).conflictSearch(project, seed);
      await persist(() => search.advance(), watch).catch((error: unknown) => {
        if (!(error instanceof LimitError)) throw error;
      });
      return search.activities
        .toSorted((a, b) => a - b)
        .map((row) => ({ name: names[row]!, line: lineOf(spans[row]!) }));
    },
  };
}
