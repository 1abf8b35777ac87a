// The job `convert`: from a scenario to a protocol converter.
import type { GeneratedFile } from "../codegen/targets.js";
import { agentBench } from "../converter/bench.js";
import type { Conflict } from "../converter/compatibility.js";
import { buildConverter } from "../converter/converter.js";
import { buffersOf } from "../converter/data/channels.js";
import { directionOf, type Ambiguity, type Direction } from "../converter/direction/direction.js";
import { explore } from "../converter/exploration.js";
import { planConverter, signalsOf, type Plan } from "../converter/plan.js";
import { monitorOf } from "../converter/rules/monitor.js";
import { legalPath } from "../converter/rules/paths.js";
import { regimeOf, type Regime } from "../converter/rules/regime.js";
import { likelySlips } from "../converter/slips.js";
import { readHmsc } from "../scenario/formats/hmsc.js";
import { randomWalk, resolvePath } from "../scenario/graph.js";
import { diagnosticOf, failUsage, type Problem } from "../text/diagnostics.js";
import {
  explain,
  type Conversion,
  type ConverterDesign,
  type ConvertOptions,
  type Findings,
} from "./conversion.js";
import { expectFormatFor } from "./formats.js";
import { codeFor, startJob, type AgentView, type Content, type Job } from "./job.js";

export type { ConvertOptions };

export interface ConvertResult extends Findings {
  readonly code: readonly GeneratedFile[];
}

export async function convert(
  input: Content | readonly AgentView[],
  options: ConvertOptions = {},
): Promise<ConvertResult> {
  const job = startJob(input, options);
  if (job.views.length === 0) expectFormatFor("convert", job.source, options.format);
  const { result, design } = await anyConversion(job, options);
  return { ...result, code: design ? await codeFor(job, design) : [] };
}

export async function anyConversion(job: Job, options: ConvertOptions): Promise<Conversion> {
  if (job.views.length === 0) return conversion(job, options);
  return (await import("./convert-views.js")).viewConversion(job, options);
}

const MOST_CONFLICTS = 20;
const MOST_NODES = 30;
const OFFER = "'--path-port' gives the converter that is told its path, through the hook 'choose'";

/** For a scenario that draws all agents on one graph. */
export function conversion(job: Job, options: ConvertOptions): Conversion {
  const { source, watch } = job;
  const { strict = false, path: named, pathPort = false, selfDirected = false } = options;
  if (options.glue !== undefined) failUsage("a glue file goes with views", "put its lines in the scenario");
  if (pathPort && selfDirected)
    failUsage("a converter either follows by itself or is told its path, not both");

  const scenario = readHmsc(source);
  const given = named && resolvePath(scenario, named);
  const plan = planConverter(scenario, strict, watch);
  const monitor = monitorOf(scenario.rules, [...plan.flows.endpoints.values()], watch);
  const signals = signalsOf(plan);
  const warnings = [...scenario.warnings, ...likelySlips(plan)].map(diagnosticOf);
  const refusal = { status: "incompatible", signals, buffers: [], warnings } as const;
  if (plan.conflicts.length > 0) return { result: { ...refusal, reason: explainAll(plan.conflicts) } };

  // The views are compatible even so. But no code is made with another interface than was asked for.
  const found = pathPort ? undefined : directionOf(plan, watch);
  const doubt = found?.kind === "ambiguous" ? doubtOf(found) : undefined;
  if (doubt && (selfDirected || job.targets.length > 0)) return { result: { ...refusal, ...doubt } };

  const direction = found?.kind === "following" ? found : ({ kind: "told" } as const);
  const regime = monitor && regimeOf(plan, direction, monitor, watch);
  if (regime && "cause" in regime) {
    const reason = [explainAll([regime]), ...(doubt ? [doubt.reason] : [])].join("\n");
    return { result: { ...refusal, ...doubt, reason } };
  }

  const { buffers, problems, design } = assemble(job, plan, direction, regime, given);
  warnings.push(...problems.map(diagnosticOf));
  const follows = { selfDirected: direction.kind !== "told", ...doubt };
  return { result: { status: "synthesised", ...follows, signals, buffers, warnings }, design };
}

function assemble(
  { timeUnit, random, watch }: Job,
  plan: Plan,
  direction: Direction,
  regime: Regime | undefined,
  given: number[] | undefined,
): { buffers: Findings["buffers"]; problems: Problem[]; design: () => ConverterDesign } {
  // Nodes are explored one by one, which rules would not allow.
  const unruled = buildConverter(plan, timeUnit, direction);
  const problems = [...explore(unruled, watch), ...(regime?.warnings ?? [])];

  const converter = regime ? buildConverter(regime.plan, timeUnit, regime.direction, regime) : unruled;
  const path = regime
    ? legalPath(given, converter, regime, random, watch)
    : (given ?? randomWalk(plan.scenario, random));
  return {
    buffers: buffersOf(converter.wiring.plan.depths),
    problems,
    design: () => ({
      ...converter,
      bench: agentBench(converter, path, random),
      path: path.map((node) => plan.scenario.nodes[node]!.name),
      overdue: converter.wiring.overdue,
    }),
  };
}

function explainAll(conflicts: readonly Conflict[]): string {
  const shown = conflicts
    .slice(0, MOST_CONFLICTS)
    .map(({ node, cause, evidence }) => explain(`in node ${node}, ${cause}`, evidence));
  if (conflicts.length > MOST_CONFLICTS) shown.push(`and ${conflicts.length - MOST_CONFLICTS} more`);
  return shown.join("\n");
}

function doubtOf({ node, cause, evidence, paths }: Ambiguity): {
  reason: string;
  ambiguous: Ambiguity["paths"];
} {
  const [heading, ...lines] = explain(`after node ${node}, ${cause}`, evidence).split("\n");
  const named = paths.map((path, k) => {
    const shown = path.length > MOST_NODES ? ["...", ...path.slice(-MOST_NODES)] : path;
    return `  the ${k === 0 ? "first" : "second"} path: ${shown.join(", ")}`;
  });
  return { reason: [heading, ...named, ...lines, OFFER].join("\n"), ambiguous: paths };
}
