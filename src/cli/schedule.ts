// `scenarc schedule`
import type { ArgumentsCamelCase, CommandModule } from "yargs";
import { schedule, type ScheduleOptions, type ScheduleResult } from "../index.js";
import { SEARCH_ORDERS, type SearchOrder } from "../scheduler/result.js";
import { describeLimit } from "../text/limits.js";
import { jobOptions, list, numeric, text, TIME_UNIT, withFlags, type Flags } from "./flags.js";
import { queriesBeside, readInput } from "./input.js";
import { longRun } from "./long-run.js";
import { counted, EXIT, report, table } from "./report.js";

export const SCHEDULE_FLAGS = {
  goal: text("The states to reach [default: the first E<> query, in the file or the .q beside it]"),
  labels: list("In place of --goal, for a TChecker model: the labels to reach together, such as a,b"),
  "trust-remaining": {
    describe: "Prune by the model's 'remaining', which must then never overestimate",
    type: "boolean",
  },
  runways: numeric("For a landing problem [default: 1]"),
  lp: text<"flow" | "glpk">("The LP solver for priced zones: flow or glpk [default: flow]"),
  order: text<SearchOrder>(`In which priced zones are explored: ${SEARCH_ORDERS.join(", ")} [default: auto]`),
  guide: { describe: "With --no-guide, drop what a problem family adds to the search", type: "boolean" },
  commands: list("Only these channels are commands, such as a,b [default: all]"),
  ...TIME_UNIT,
} as const;

type ScheduleFlags = Flags<typeof SCHEDULE_FLAGS>;

const EXITS = { optimal: EXIT.done, feasible: EXIT.done, infeasible: EXIT.negative, unknown: EXIT.limit };

export const scheduleCommand: CommandModule<object, ScheduleFlags> = {
  command: "schedule <file>",
  describe: "Find the cheapest schedule, and a program that carries it out",
  builder: withFlags(SCHEDULE_FLAGS, "Priced timed automata (.xml, .xta, .ta, .tck) or a landing problem"),
  handler: async (flags) => {
    const content = await readInput(flags.file);
    const options = await scheduleOptions(flags);
    const result = await longRun((company) => schedule(content, { ...options, ...company }));
    report(result, flags, () => describe(result), EXITS[result.status]);
  },
};

export async function scheduleOptions(flags: ArgumentsCamelCase<ScheduleFlags>): Promise<ScheduleOptions> {
  const {
    file,
    goal,
    labels,
    runways,
    lp,
    order,
    guide,
    "trust-remaining": trustRemaining,
    commands,
  } = flags;
  const beside = goal === undefined && labels === undefined ? queriesBeside(file) : undefined;
  const queries = beside === undefined ? undefined : await readInput(beside);
  return { ...jobOptions(flags), goal, labels, queries, runways, lp, order, guide, trustRemaining, commands };
}

function describe(result: ScheduleResult): string[] {
  const { steps, tasks, stats } = result;
  const moves = ({ edges }: (typeof steps)[number]): string =>
    edges
      .map(
        ({ process, from, to, select = {} }) =>
          `${process}: ${from} -> ${to}${Object.entries(select)
            .map(([name, value]) => ` [${name} = ${value}]`)
            .join("")}`,
      )
      .join(", ") || "wait";
  const rows = tasks
    ? table(
        ["start", "end", "job", "op", "resource"],
        tasks
          .toSorted((a, b) => a.start - b.start)
          .map(({ start, end, job, op, resource }) => [start, end, job, op, resource]),
      )
    : table(
        ["time", "cost", "command", "moves"],
        steps.map((step) => [
          step.time,
          step.cost,
          [...new Set(step.edges.flatMap(({ sync }) => sync ?? []))].join(", "),
          moves(step),
        ]),
      );

  const effort = `${counted(stats.explored, "zone")} explored, ${stats.stored} stored`;
  const proviso = result.restsOnRemaining
    ? ["This rests on the model's 'remaining': if that ever overestimates, a cheaper schedule may exist."]
    : [];
  return [`${result.status}: ${verdict(result)} (${effort})`, ...proviso, ...rows];
}

function verdict({ status, limit, objective, cost, bound, attained }: ScheduleResult): string {
  const price = objective === "time" ? `cost ${cost}, which is its time` : `cost ${cost}`;
  switch (status) {
    case "optimal":
      return attained ? price : `${price}; strict guards let a schedule approach that, but not reach it`;
    case "feasible":
      return `${price}; ${describeLimit(limit!)}, and no schedule costs less than ${bound}`;
    case "infeasible":
      return "no run reaches the goal";
    case "unknown":
      return `${describeLimit(limit!)} before any schedule was found; none costs less than ${bound}`;
  }
}
