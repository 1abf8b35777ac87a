// `scenarc schedule`
import type { ArgumentsCamelCase, CommandModule } from "yargs";
import { schedule, type ScheduleOptions } from "../index.js";
import { SEARCH_ORDERS, type SearchOrder } from "../scheduler/result.js";
import { plainCsvOf } from "./csv-file.js";
import { checkResultPath, writeResult } from "./result-file.js";
import { FAMILY_FLAGS, familyOptions, SCHEDULING_INPUT } from "./family-flags.js";
import { jobOptions, list, text, TIME_UNIT, withFlags, type Flags } from "./flags.js";
import { queriesBeside, readInput } from "./input.js";
import { longRun } from "./long-run.js";
import { EXIT, report } from "./report.js";
import { describeSchedule } from "./schedule-text.js";

export const SCHEDULE_FLAGS = {
  goal: text("The states to reach [default: the first E<> query, in the file or the .q beside it]"),
  labels: list("In place of --goal, for a TChecker model: the labels to reach together, such as a,b"),
  "trust-remaining": {
    describe: "Prune by the model's 'remaining', which must then never overestimate",
    type: "boolean",
  },
  ...FAMILY_FLAGS,
  lp: text<"flow" | "glpk">("The LP solver for priced zones: flow or glpk [default: flow]"),
  order: text<SearchOrder>(`In which priced zones are explored: ${SEARCH_ORDERS.join(", ")} [default: auto]`),
  guide: { describe: "With --no-guide, drop what a problem family adds to the search", type: "boolean" },
  commands: list("Only these channels are commands, such as a,b [default: all]"),
  ...TIME_UNIT,
} as const;

type ScheduleFlags = Flags<typeof SCHEDULE_FLAGS>;

const FLAGS = { ...SCHEDULE_FLAGS, csv: text("Write the schedule to this file, for a spreadsheet") } as const;

const EXITS = { optimal: EXIT.done, feasible: EXIT.done, infeasible: EXIT.negative, unknown: EXIT.limit };

export const scheduleCommand: CommandModule<object, Flags<typeof FLAGS>> = {
  command: "schedule <file>",
  describe: "Find the cheapest schedule, and a program that carries it out",
  builder: withFlags(FLAGS, SCHEDULING_INPUT),
  handler: async (flags) => {
    const content = await readInput(flags.file);
    const options = await scheduleOptions(flags);
    if (flags.csv !== undefined) checkResultPath("--csv", flags.csv, [flags.file, flags.resources]);

    const result = await longRun((company) => schedule(content, { ...options, ...company }));
    if (flags.csv !== undefined && result.cost !== null)
      writeResult(flags.csv, result.csv ?? plainCsvOf(result));
    const shown = { ...result, csv: undefined };
    report(shown, flags, () => describeSchedule(result), EXITS[result.status]);
  },
};

export async function scheduleOptions(flags: ArgumentsCamelCase<ScheduleFlags>): Promise<ScheduleOptions> {
  const { file, goal, labels, lp, order, guide, "trust-remaining": trustRemaining, commands } = flags;
  const beside = goal === undefined && labels === undefined ? queriesBeside(file) : undefined;
  const queries = beside === undefined ? undefined : await readInput(beside);
  const own = { goal, labels, queries, lp, order, guide, trustRemaining, commands };
  return { ...jobOptions(flags), ...(await familyOptions(flags)), ...own };
}
