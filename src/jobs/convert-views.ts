// The job `convert` for agents that are each described alone.
import { buffersOf } from "../converter/data/channels.js";
import { specificationOf } from "../converter/views/specification.js";
import { synthesiseViews } from "../converter/views/synthesis.js";
import { lifelineIn, viewOf, type Lifeline } from "../scenario/diagram-view.js";
import { flatten } from "../scenario/flatten.js";
import { readGlue, readView } from "../scenario/formats/hmsc.js";
import { expectControlSignals, signalWords } from "../scenario/payloads.js";
import { decode } from "../text/decode.js";
import { diagnosticOf, fail, failUsage } from "../text/diagnostics.js";
import type { Source } from "../text/source.js";
import { explain, type Conversion, type ConvertOptions } from "./conversion.js";
import { oneDiagramOf } from "./diagrams.js";
import { expectFormatFor, isImported } from "./formats.js";
import type { Job } from "./job.js";

const ONE_GRAPH_OPTIONS = ["path", "strict", "pathPort"] as const;

export async function viewConversion(
  { views, timeUnit, random, watch }: Job,
  options: ConvertOptions,
): Promise<Conversion> {
  const stray = ONE_GRAPH_OPTIONS.find((name) => options[name] !== undefined);
  if (stray) failUsage(`the option '${stray}' goes with a scenario on one graph, not with views`);

  const glue =
    options.glue === undefined ? undefined : readGlue(decode(options.glue, options.glueName ?? "glue"));
  const lifelines = new Map<object, Lifeline>();
  for (const view of views) {
    const { agent, source } = view;
    const others = views.flatMap((other) => (other.agent === agent ? [] : other.agent));
    if (isImported(source, options.format))
      lifelines.set(view, await importLifeline(agent, others, source, options));
    else expectFormatFor("convert", source, options.format);
  }
  const words = signalWords(...Array.from(lifelines.values(), ({ labels }) => labels));
  const sides = views.map((view) => {
    const lifeline = lifelines.get(view);
    const scenario = lifeline
      ? { ...viewOf(lifeline, words, glue ?? { data: new Map(), control: [] }), named: [] }
      : readView(view.source, view.agent);
    return { agent: view.agent, scenario };
  });
  const specification = specificationOf(sides, glue);
  if (glue) expectControlSignals(glue, new Set(specification.endpoints.map(({ port }) => port.signal)));
  const outcome = synthesiseViews(specification, timeUnit, watch);

  const warnings = outcome.warnings.map(diagnosticOf);
  if (outcome.kind === "defeat") {
    const reason = explain(outcome.cause, outcome.evidence);
    return {
      result: {
        status: "incompatible",
        reason,
        signals: [],
        buffers: [],
        warnings,
      },
    };
  }

  const { machine, signals, depths } = outcome;
  return {
    result: { status: "synthesised", selfDirected: true, signals, buffers: buffersOf(depths), warnings },
    design: () => ({ machine, bench: outcome.bench(random), path: [] }),
  };
}

/** Of several diagrams in the file, the one in which the agent takes part. */
async function importLifeline(
  agent: string,
  others: readonly string[],
  source: Source,
  options: ConvertOptions,
): Promise<Lifeline> {
  const diagram = await oneDiagramOf(source, options, ({ participants }) =>
    participants.some(({ name, title }) => name === agent || title === agent),
  );
  const hmsc = flatten(diagram);
  const [recursion] = hmsc.recursions;
  if (recursion) fail(recursion.at(-1)!.span, "this reference leads back to itself, so the view has no end");
  return lifelineIn(hmsc, agent, others);
}
