// The flags that several commands share, and the library options that they become.
import type { ArgumentsCamelCase, Argv, InferredOptionTypes, Options } from "yargs";
import { TARGETS, type Target } from "../codegen/targets.js";
import { FORMATS, type Format } from "../jobs/formats.js";
import type { JobOptions } from "../jobs/job.js";
import { failUsage } from "../text/diagnostics.js";
import { nameOf } from "./input.js";

/** yargs gives an array for a flag that is repeated, and false for `--no-flag`. */
type Given = string | false | (string | false)[];

function valuesOf(given: Given): string[] {
  const values = [given].flat();
  if (values.some((value) => value === false || value.trim() === ""))
    throw new Error("a flag that takes a value has none");
  return values as string[];
}

function valueOf(given: Given): string {
  const [value, ...others] = new Set(valuesOf(given));
  if (others.length > 0)
    throw new Error(`a flag that takes one value has two: '${value}' and '${others[0]}'`);
  return value!;
}

export function text<Text extends string = string>(
  describe: string,
): Options & { coerce: (given: Given) => Text } {
  return {
    describe,
    type: "string",
    requiresArg: true,
    coerce: (given: Given) => valueOf(given) as Text,
  };
}

/** What is no number becomes NaN, which the library refuses in its own words. */
export function numeric(describe: string): Options & { coerce: (given: Given) => number } {
  return { ...text(describe), coerce: (given: Given) => Number(valueOf(given)) };
}

/** Separated by commas, or given again. */
export function list<Item extends string = string>(
  describe: string,
): Options & { coerce: (given: Given) => Item[] } {
  const items = (given: Given): string[] => valuesOf(given).flatMap((part) => part.split(","));
  return {
    ...text(describe),
    coerce: (given: Given) => items(given).flatMap((item) => (item.trim() as Item) || []),
  };
}

/** Given again, and never split. */
export function repeated(describe: string): Options & { coerce: (given: Given) => string[] } {
  return { ...text(describe), coerce: valuesOf };
}

/** For the commands that generate no code. */
export const WITHOUT_CODE = {
  format: text<Format>(`The input's format (${FORMATS.join(", ")}), where its name and content leave doubt`),
  json: { describe: "Print the result as one JSON object", type: "boolean" },
  "time-limit": numeric("Stop after so many seconds, and report what is known"),
  "memory-limit": numeric("Stop at so many megabytes, and report what is known"),
  threads: numeric("Use no more than so many threads; every job uses one"),
  seed: numeric("For a search's random choices, and the test bench's path, events and values [default: 1]"),
} as const;

const COMMON = {
  target: list<Target>(`Generate code for this target (${TARGETS.join(", ")}); may be repeated`),
  out: text("Where code goes, in a folder for each target [default: generated/NAME]"),
  ...WITHOUT_CODE,
} as const;

export const TIME_UNIT = {
  "time-unit": text("What one unit of the specification's time is, such as 10ms [default: 1ms]"),
} as const;

export type Flags<Own extends Record<string, Options>> = InferredOptionTypes<typeof COMMON & Own> & {
  file: string;
};

export type CommonArguments = ArgumentsCamelCase<Flags<Record<never, Options>>>;

export function withFlags<Own extends Record<string, Options>>(
  own: Own,
  file: string,
  shared: Partial<typeof COMMON> = COMMON,
): (parser: Argv) => Argv<Flags<Own>> {
  return (parser) =>
    parser
      .positional("file", { describe: `${file}, or - for standard input`, type: "string" })
      // Without this, yargs loses a lone "-".
      .nargs("file", 1)
      .options({ ...own, ...shared }) as unknown as Argv<Flags<Own>>;
}

export function jobOptions(flags: CommonArguments & { "time-unit"?: string | undefined }): JobOptions {
  const { threads = 1 } = flags;
  if (!Number.isInteger(threads) || threads < 1) failUsage("--threads takes a whole number, 1 or more");

  return {
    name: nameOf(flags.file),
    format: flags.format,
    targets: flags.target,
    timeUnit: flags["time-unit"],
    seed: flags.seed,
    timeLimit: flags["time-limit"],
    memoryLimit: flags["memory-limit"],
  };
}
