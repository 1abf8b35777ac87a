// The job `convert`: from a scenario to a protocol converter.
import type { GeneratedFile } from "../codegen/targets.js";
import { agentBench } from "../converter/bench.js";
import type { Conflict } from "../converter/compatibility.js";
import { buildConverter } from "../converter/converter.js";
import { buffersOf } from "../converter/data/channels.js";
import { directionOf, type Ambiguity } from "../converter/direction/direction.js";
import { explore } from "../converter/exploration.js";
import { planConverter, signalsOf } from "../converter/plan.js";
import { monitorOf } from "../converter/rules/monitor.js";
import { legalPath } from "../converter/rules/paths.js";
import { regimeOf } from "../converter/rules/regime.js";
import { likelySlips } from "../converter/slips.js";
import { readHmsc } from "../scenario/formats/hmsc.js";
import { randomWalk, resolvePath } from "../scenario/graph.js";
import { diagnosticOf, failUsage } from "../text/diagnostics.js";
import { explain, type Conversion, type ConvertOptions, type Findings } from "./conversion.js";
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
  expectFormatFor("convert", job.source, options.format);
  const { result, design } = await anyConversion(job, options);
  return { ...result, code: design ? await codeFor(job, design) : [] };
}

export async function anyConversion(job: Job, options: ConvertOptions): Promise<Conversion> {
  if (job.views.length === 0) return conversion(job, options);
  return (await import("./convert-views.js")).viewConversion(job, options);
}

const MOST_CONFLICTS = 20;
const OFFER = "'--path-port' gives the converter that is told its path, through the hook 'choose'";

/** For a scenario that draws all agents on one graph. */
export function conversion(
  { source, targets, timeUnit, random, watch }: Job,
  options: ConvertOptions,
): Conversion {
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

  // Views that agree are compatible even so. But no code is made with another interface than was asked for.
  const found = pathPort ? undefined : directionOf(plan, watch);
  const doubt =
    found?.kind === "ambiguous" ? { reason: explainDoubt(found), ambiguous: found.paths } : undefined;
  if (doubt && (selfDirected || targets.length > 0)) return { result: { ...refusal, ...doubt } };

  const direction = found?.kind === "following" ? found : ({ kind: "told" } as const);
  const regime = monitor && regimeOf(plan, direction, monitor, watch);
  if (regime && "cause" in regime) {
    const reasons = [explainAll([regime]), ...(doubt ? [doubt.reason] : [])];
    return { result: { ...refusal, ...doubt, reason: reasons.join("\n") } };
  }

  // Nodes are explored one by one, which rules would not allow.
  const unruled = buildConverter(plan, timeUnit, direction);
  warnings.push(...[...explore(unruled, watch), ...(regime?.warnings ?? [])].map(diagnosticOf));
  const converter = regime ? buildConverter(regime.plan, timeUnit, regime.direction, regime) : unruled;
  const path = regime
    ? legalPath(given, converter, regime, random, watch)
    : (given ?? randomWalk(scenario, random));
  const buffers = buffersOf(converter.wiring.plan.depths);
  return {
    result: {
      status: "synthesised",
      selfDirected: direction.kind !== "told",
      ...doubt,
      signals,
      buffers,
      warnings,
    },
    design: () => ({
      ...converter,
      bench: agentBench(converter, path, random),
      path: path.map((node) => scenario.nodes[node]!.name),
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

function explainDoubt({ node, cause, evidence }: Ambiguity): string {
  return `${explain(`after node ${node}, ${cause}`, evidence)}\n${OFFER}`;
}
