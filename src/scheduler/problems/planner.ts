// A planner's task table as a problem, and its schedule or its conflict in the table's own words.
import { LimitError, persist } from "../../text/limits.js";
import type { Source } from "../../text/source.js";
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
    subjectOf({ indices: [row, mode] }) {
      const held = mode === undefined ? "" : table.showMode(row!, mode);
      return names[row!]! + (held && ` on ${held}`);
    },
    async conflictOf(seed, watch) {
      const search = (await import("./project/prover/conflict.js")).conflictSearch(project, seed);
      const conflictLimit = await persist(() => search.advance(), watch).catch((error: unknown) => {
        if (!(error instanceof LimitError)) throw error;
        return error.limit;
      });
      const conflict = table.conflictOf(search.activities);
      return { conflict, ...(conflictLimit && conflict.length > 1 && { conflictLimit }) };
    },
  };
}
