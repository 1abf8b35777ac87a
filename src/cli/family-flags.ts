// The flags that complete the problem of one family, for the commands that take such problems.
import type { InferredOptionTypes } from "yargs";
import type { FamilyOptions } from "../jobs/family-options.js";
import { numeric, text } from "./flags.js";
import { nameOf, readInput } from "./input.js";

export const SCHEDULING_INPUT =
  "Timed automata (.xml, .xta, .ta, .tck), a task table (.csv, .tsv), a job shop or a landing problem";

export const FAMILY_FLAGS = {
  resources: text("For a task table: a table of its resources' capacities, breaks and changeovers"),
  now: text("For a task table: the time before which only pinned tasks start"),
  runways: numeric("For a landing problem [default: 1]"),
} as const;

export async function familyOptions({
  resources,
  now,
  runways,
}: InferredOptionTypes<typeof FAMILY_FLAGS>): Promise<FamilyOptions> {
  if (resources === undefined) return { now, runways };
  return { resources: await readInput(resources), resourcesName: nameOf(resources), now, runways };
}
