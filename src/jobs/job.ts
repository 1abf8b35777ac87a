// What all jobs share: their options, how they take their input, and how they hand over code.
import { generate } from "../codegen/generate.js";
import { TARGETS, type GeneratedFile, type Target } from "../codegen/targets.js";
import type { Design } from "../machine/bench.js";
import { seeded, type Random } from "../machine/random.js";
import { parseTimeUnit } from "../machine/time.js";
import { decode } from "../text/decode.js";
import { failUsage } from "../text/diagnostics.js";
import { startWatch, type Watch } from "../text/limits.js";
import type { Source } from "../text/source.js";
import { didYouMean } from "../text/suggest.js";
import { FORMATS, type Format } from "./formats.js";
import { checkOptionTypes } from "./option-types.js";

/** The text of a specification, or the bytes of its file in any usual encoding. Not a path. */
export type Content = string | Uint8Array;

/** A scenario of which one agent's lifeline counts. */
export interface AgentView {
  readonly agent: string;
  readonly content: Content;
  /** The file's name, for messages and comments. The agent's by default. */
  readonly name?: string | undefined;
}

export interface JobOptions {
  /** The file's name: for messages, for comments in the code, and to tell the format. */
  readonly name?: string | undefined;
  /** Where the name and the content leave doubt. */
  readonly format?: Format | undefined;
  /** The languages to generate code in. None by default. */
  readonly targets?: readonly Target[] | undefined;
  /** What one unit of the specification's time is, such as "10ms". "1ms" by default. */
  readonly timeUnit?: string | undefined;
  /** For a search's random choices, and the path, events and values of the test bench. 1 by default. */
  readonly seed?: number | undefined;
  /** Seconds. */
  readonly timeLimit?: number | undefined;
  /** Megabytes, on top of what the process held when the job began. */
  readonly memoryLimit?: number | undefined;
  /** An `AbortSignal`. Aborting it acts as a limit does. */
  readonly signal?: { readonly aborted: boolean } | undefined;
  /** Called some twenty times a second while `verify` or `schedule` searches. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

export interface Progress {
  /** Symbolic states. */
  readonly explored: number;
  readonly stored: number;
  readonly seconds: number;
  /** Of the best schedule so far. */
  readonly cost?: number | undefined;
  /** No schedule costs less. */
  readonly bound?: number | undefined;
  /** The share of `cost` by which it exceeds `bound`. */
  readonly gap?: number | undefined;
}

export interface Job {
  /** Of views, the first. */
  readonly source: Source;
  readonly views: readonly { readonly agent: string; readonly source: Source }[];
  readonly targets: readonly Target[];
  readonly timeUnit: bigint;
  readonly random: Random;
  readonly watch: Watch;
  readonly signal: JobOptions["signal"];
  readonly onProgress: JobOptions["onProgress"];
}

export function startJob(input: Content | readonly AgentView[], options: JobOptions): Job {
  checkOptionTypes(options);
  const { name = "input", targets = [], seed = 1, timeLimit, memoryLimit, signal, onProgress } = options;
  for (const target of targets) checkChoice("target", target, TARGETS);
  checkChoice("format", options.format, FORMATS);
  if (!Number.isSafeInteger(seed) || seed < 0) failUsage("the seed must be a whole number, 0 or more");
  if (timeLimit !== undefined && !(timeLimit > 0))
    failUsage("the time limit must be a positive number of seconds");
  if (memoryLimit !== undefined && !(memoryLimit > 0))
    failUsage("the memory limit must be a positive number of megabytes");

  const timeUnit = parseTimeUnit(options.timeUnit);
  const watch = startWatch({ timeLimit, memoryLimit, signal });
  const views = Array.isArray(input) ? viewsOf(input) : [];
  return {
    source: views[0]?.source ?? sourceOf(input as Content, name),
    views,
    targets: [...new Set(targets)],
    timeUnit,
    random: seeded(seed),
    watch,
    signal,
    onProgress,
  };
}

function sourceOf(content: Content, name: string): Source {
  const isPath =
    typeof content === "string" &&
    /^[^\n]*\.(hmsc|ctl|mona|x?ta|xml|tck|txt|csv|tsv|puml|mmd|msc|mpr|md)$/.test(content);
  if (isPath || (typeof content !== "string" && !ArrayBuffer.isView(content))) {
    failUsage(
      "a job takes the content of a file, as text or bytes",
      "read the file first, with readFileSync(path)",
    );
  }
  return decode(content, name);
}

function viewsOf(views: readonly AgentView[]): Job["views"] {
  if (views.some((view) => typeof view?.agent !== "string" || typeof (view.name ?? "") !== "string"))
    failUsage("a view is { agent, content, name? }, with the names as strings");
  if (views.length < 2) failUsage("a converter stands between two views or more", "give one for each agent");

  const agents = views.map(({ agent }) => agent.normalize("NFC"));
  const twice = agents.find((agent, k) => agents.indexOf(agent) < k);
  if (twice !== undefined) failUsage(`there are two views of '${twice}'`);
  return views.map(({ content, name }, k) => ({
    agent: agents[k]!,
    source: sourceOf(content, name ?? agents[k]!),
  }));
}

export function checkChoice(what: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  failUsage(`unknown ${what} '${value}'`, didYouMean(value, choices) ?? `choose from ${choices.join(", ")}`);
}

/** The design is made only if some target needs it. */
export async function codeFor({ targets }: Job, design: () => Design): Promise<GeneratedFile[]> {
  if (targets.length === 0) return [];

  const made = design();
  return (await Promise.all(targets.map((target) => generate(made, target)))).flat();
}
