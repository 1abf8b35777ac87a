// The job `convert` for agents that are each described alone.
import { buffersOf } from "../converter/data/channels.js";
import { specificationOf } from "../converter/views/specification.js";
import { synthesiseViews } from "../converter/views/synthesis.js";
import { readGlue, readView } from "../scenario/formats/hmsc.js";
import { decode } from "../text/decode.js";
import { diagnosticOf, failUsage } from "../text/diagnostics.js";
import { explain, type Conversion, type ConvertOptions } from "./conversion.js";
import { expectFormatFor } from "./formats.js";
import type { Job } from "./job.js";

const ONE_GRAPH_OPTIONS = ["path", "strict", "pathPort"] as const;

export function viewConversion({ views, timeUnit, random, watch }: Job, options: ConvertOptions): Conversion {
  const stray = ONE_GRAPH_OPTIONS.find((name) => options[name] !== undefined);
  if (stray) failUsage(`the option '${stray}' goes with a scenario on one graph, not with views`);

  const sides = views.map(({ agent, source }) => {
    expectFormatFor("convert", source, options.format);
    return { agent, scenario: readView(source, agent) };
  });
  const glue =
    options.glue === undefined ? undefined : readGlue(decode(options.glue, options.glueName ?? "glue"));
  const outcome = synthesiseViews(specificationOf(sides, glue), timeUnit, watch);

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
