// The problem families, each loaded when it is used, and the options that go with each.
import { failUsage } from "../../text/diagnostics.js";
import type { Source } from "../../text/source.js";
import type { Problem } from "../problem.js";
import type { FamilyFormat, ScheduleFormat, ScheduleOptions } from "../result.js";

interface Family {
  readonly what: string;
  readonly goal: string;
  readonly read: (source: Source, options: ScheduleOptions) => Promise<Problem>;
}

export const FAMILIES: Record<FamilyFormat, Family> = {
  airland: {
    what: "a landing problem",
    goal: "every plane has landed",
    read: async (source, options) => (await import("./landing/landing.js")).landingProblem(source, options),
  },
  jobshop: {
    what: "a job shop",
    goal: "every job is done",
    read: async (source, options) => (await import("./shop/shop.js")).shopProblem(source, "jobshop", options),
  },
  fjsp: {
    what: "a flexible job shop",
    goal: "every job is done",
    read: async (source, options) => (await import("./shop/shop.js")).shopProblem(source, "fjsp", options),
  },
  tasks: {
    what: "a task table",
    goal: "every task is done",
    read: async (source, options) => (await import("./planner.js")).tableProblem(source, options),
  },
};

const OWNERS = { runways: "airland", resources: "tasks", now: "tasks" } as const;

export function isFamily(format: string | undefined): format is FamilyFormat {
  return format !== undefined && Object.hasOwn(FAMILIES, format);
}

/** An option of one family is refused for any other input. */
export function refuseStrayOptions(
  source: Source,
  format: ScheduleFormat,
  options: { readonly [Name in keyof typeof OWNERS]?: unknown },
): void {
  const what = isFamily(format) ? FAMILIES[format].what : "timed automata";
  for (const [name, owner] of Object.entries(OWNERS)) {
    if (options[name as keyof typeof OWNERS] !== undefined && format !== owner)
      failUsage(`--${name} goes with ${FAMILIES[owner].what}, and ${source.name} is read as ${what}`);
  }
}

/** To name an order of zones is to ask for zones, so that drops the guide. */
export function familyProblem(
  source: Source,
  format: FamilyFormat,
  options: ScheduleOptions,
): Promise<Problem> {
  const { what, goal, read } = FAMILIES[format];
  const { order = "auto", guide = true } = options;
  if (options.goal ?? options.labels ?? options.queries)
    failUsage(`${what} takes no goal`, `its goal is that ${goal}`);
  if (options.trustRemaining) failUsage(`--trust-remaining goes with timed automata, and not with ${what}`);
  return read(source, { ...options, guide: guide && order === "auto" });
}
