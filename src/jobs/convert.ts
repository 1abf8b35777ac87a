// The job `convert`: from a scenario to a protocol converter.
import type { GeneratedFile } from "../codegen/targets.js";
import { agentBench, type AgentBench } from "../converter/agents.js";
import type { Conflict } from "../converter/compatibility.js";
import { buildConverter, type Converter } from "../converter/converter.js";
import { buffersOf } from "../converter/data/channels.js";
import { explore } from "../converter/exploration.js";
import { planConverter, signalsOf, type Signal } from "../converter/plan.js";
import { likelySlips } from "../converter/slips.js";
import type { Design } from "../machine/bench.js";
import { readHmsc } from "../scenario/formats/hmsc.js";
import { randomWalk, resolvePath } from "../scenario/graph.js";
import { diagnosticOf, printable, type Diagnostic } from "../text/diagnostics.js";
import { lineOf } from "../text/source.js";
import { expectFormatFor } from "./formats.js";
import { codeFor, startJob, type Content, type Job, type JobOptions } from "./job.js";

export interface ConvertOptions extends JobOptions {
  /** Demands that every lifeline has the same data events in all views of a node. */
  readonly strict?: boolean | undefined;
  /** The nodes that the test bench runs. A seeded walk by default. */
  readonly path?: readonly string[] | undefined;
}

export interface ConvertResult {
  readonly status: "synthesised" | "incompatible";
  /** For an incompatible scenario: each conflict with its node and its lines. */
  readonly reason?: string;
  readonly signals: readonly Signal[];
  /** How many words of each data signal the converter can hold. */
  readonly buffers: readonly {
    readonly from: string;
    readonly to: string;
    readonly signal: string;
    readonly depth: number;
  }[];
  readonly warnings: readonly Diagnostic[];
  readonly code: readonly GeneratedFile[];
}

export async function convert(content: Content, options: ConvertOptions = {}): Promise<ConvertResult> {
  const job = startJob(content, options);
  expectFormatFor("convert", job.source, options.format);
  const { result, design } = conversion(job, options);
  return { ...result, code: design ? await codeFor(job, design) : [] };
}

export interface ConverterDesign extends Design, Converter {
  readonly bench: AgentBench;
  readonly path: readonly string[];
}

const MOST_CONFLICTS = 20;
const MOST_LINES = 20;

export function conversion(
  { source, timeUnit, random, watch }: Job,
  { strict = false, path: named }: ConvertOptions,
): { result: Omit<ConvertResult, "code">; design?: () => ConverterDesign } {
  const scenario = readHmsc(source);
  const path = named ? resolvePath(scenario, named) : randomWalk(scenario, random);
  const plan = planConverter(scenario, strict, watch);
  const signals = signalsOf(plan);
  const warnings = [...scenario.warnings, ...likelySlips(plan)].map(diagnosticOf);
  if (plan.conflicts.length > 0) {
    const reason = abridge(plan.conflicts, MOST_CONFLICTS, explain).join("\n");
    return { result: { status: "incompatible", reason, signals, buffers: [], warnings } };
  }

  const converter = buildConverter(plan, timeUnit);
  warnings.push(...explore(converter, watch).map(diagnosticOf));
  const buffers = buffersOf(plan.depths);

  return {
    result: { status: "synthesised", signals, buffers, warnings },
    design: () => ({
      ...converter,
      bench: agentBench(converter, path, random),
      path: path.map((node) => scenario.nodes[node]!.name),
    }),
  };
}

function explain({ node, cause, evidence }: Conflict): string {
  const lines = abridge(
    evidence,
    MOST_LINES,
    ({ span, message }) => `${span.source.name}:${lineOf(span)}: ${message}`,
  );
  return [`in node ${node}, ${cause}`, ...lines].map(printable).join("\n  ");
}

function abridge<Item>(items: readonly Item[], most: number, show: (item: Item) => string): string[] {
  const shown = items.slice(0, most).map(show);
  return items.length > most ? [...shown, `and ${items.length - most} more`] : shown;
}
