// Finds the cheapest schedule for a model or a problem file.
import { fail } from "../text/diagnostics.js";
import { startOf, type Source } from "../text/source.js";
import { OverflowError } from "../zones/exact.js";
import { familyProblem, isFamily, refuseStrayOptions } from "./problems/families.js";
import type { Schedule, ScheduleOptions } from "./result.js";
import { solve } from "./solve.js";

/** Bad input or usage is an `InputError`. A limit is none: the status of the schedule tells of it. */
export async function findSchedule(source: Source, options: ScheduleOptions): Promise<Schedule> {
  const { format } = options;
  refuseStrayOptions(source, format, options);
  const problem = isFamily(format)
    ? await familyProblem(source, format, options)
    : await (await import("./problems/model.js")).modelProblem(source, format, options);
  try {
    return await solve(problem, options);
  } catch (error) {
    if (error instanceof OverflowError) fail(startOf(source), error.message);
    throw error;
  }
}
