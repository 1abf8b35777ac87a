// The job `schedule`: from priced timed automata, or a scheduling problem, to the cheapest schedule.
import type { GeneratedFile } from "../codegen/targets.js";
import type { Design } from "../machine/bench.js";
import { parseTimeUnit } from "../machine/time.js";
import { SEARCH_ORDERS, type Schedule, type SearchOrder, type SolverName } from "../scheduler/result.js";
import { isFamily } from "../scheduler/problems/families.js";
import { keepChannels, scheduleDesign } from "../scheduler/schedule-machine.js";
import { findSchedule } from "../scheduler/schedule.js";
import { decodePossiblyEmpty } from "../text/decode.js";
import { familyOptionsOf, type FamilyOptions } from "./family-options.js";
import { expectFormatFor, formatOf, modelFormatOf, queryFileOf } from "./formats.js";
import { checkChoice, codeFor, startJob, type Content, type Job, type JobOptions } from "./job.js";

export interface ScheduleOptions extends JobOptions, FamilyOptions {
  /** The states to reach, as an expression of the model. By default, its first `E<>` query. */
  readonly goal?: string | undefined;
  /** In place of `goal`, for a TChecker model: the states whose locations have all these labels between them. */
  readonly labels?: readonly string[] | undefined;
  /** The content of the model's `.q` file. */
  readonly queries?: Content | undefined;
  /** The solver of linear programs over zones. "flow" by default. */
  readonly lp?: SolverName | undefined;
  /** In which priced zones are explored. "auto" by default. */
  readonly order?: SearchOrder | undefined;
  /** False drops what a problem family adds to the search. */
  readonly guide?: boolean | undefined;
  /** True takes the model's `remaining` for a lower bound, and prunes by it. The result then rests on it. */
  readonly trustRemaining?: boolean | undefined;
  /** The channels whose synchronisations are commands. All by default. */
  readonly commands?: readonly string[] | undefined;
}

export interface TimedCommand {
  readonly time: number;
  /** The channel with its indices, as `move[2][3]`. */
  readonly name: string;
}

export interface ScheduleResult extends Omit<Schedule, "commands" | "channels"> {
  readonly commands: readonly TimedCommand[];
  readonly code: readonly GeneratedFile[];
}

export async function schedule(content: Content, options: ScheduleOptions = {}): Promise<ScheduleResult> {
  const job = startJob(content, options);
  expectFormatFor("schedule", job.source, options.format);
  const { result, design } = await scheduling(job, options);
  return { ...result, code: design ? await codeFor(job, design) : [] };
}

export interface PlayerDesign extends Design {
  /** The channel of each of the machine's hooks. */
  readonly channels: readonly string[];
  /** What each command is about, by its name, if the problem says. */
  readonly subjects: ReadonlyMap<string, string>;
}

export async function scheduling(
  { source, timeUnit, watch, onProgress }: Job,
  options: ScheduleOptions,
): Promise<{ result: Omit<ScheduleResult, "code">; design?: () => PlayerDesign }> {
  const {
    goal,
    labels,
    queries,
    lp,
    order,
    seed,
    guide,
    trustRemaining,
    memoryLimit,
    commands: kept,
  } = options;
  const format = formatOf(source, options.format);
  checkChoice("LP solver", lp, ["flow", "glpk"]);
  checkChoice("search order", order, SEARCH_ORDERS);
  const found = await findSchedule(source, {
    format: isFamily(format) ? format : modelFormatOf(source, format),
    queries: queries === undefined ? undefined : decodePossiblyEmpty(queries, queryFileOf(source.name)),
    ...familyOptionsOf(options),
    ...{ goal, labels, lp, order, seed, guide, trustRemaining, watch, memoryLimit, onProgress },
  });

  const planned = kept ? keepChannels(found, kept) : found;
  const { commands, channels, ...answer } = planned;
  const result = { ...answer, commands: commands.map(({ time, name }) => ({ time, name })) };
  if (planned.cost === null) return { result };

  const unit = planned.unit === "hour" && options.timeUnit === undefined ? parseTimeUnit("1h") : timeUnit;
  return {
    result,
    design: () => ({
      ...scheduleDesign(planned, source, unit),
      channels: channels.map(({ name }) => name),
      subjects: new Map(commands.flatMap(({ name, subject }) => (subject ? [[name, subject]] : []))),
    }),
  };
}
