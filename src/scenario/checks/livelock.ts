// From each cycle of charts there has to be a way to an end.
import { enforce } from "../../text/limits.js";
import { describeLine } from "../../text/source.js";
import type { Vertex } from "../diagram.js";
import { closure, componentsOf, onePerCycle, reversed, shortestCycle } from "./cycles.js";
import { abridged, Evidence } from "./evidence.js";
import type { Check, Finding } from "./finding.js";
import { levelsOf } from "./levels.js";

export const checkLivelock: Check = (hmsc, watch) => {
  const evidence = new Evidence(hmsc);
  for (const { vertices, edges, charts, ends, path } of levelsOf(hmsc, evidence)) {
    enforce(watch);
    const canEnd = closure(ends, reversed(edges));
    const components = componentsOf(edges);

    for (const chart of onePerCycle(charts, components)) {
      if (canEnd.has(chart)) continue;
      evidence.add([vertices[chart]!], () => ({
        ...endless(shortestCycle(chart, edges, components).map((vertex) => vertices[vertex]!)),
        path: path(chart),
      }));
    }
  }
  return evidence.verdict();
};

function endless(cycle: readonly Vertex[]): Finding {
  const charts = cycle.filter(({ body }) => body !== undefined);
  const { name, span } = charts[0]!;
  return {
    span,
    message: `the scenario can never end once it reaches '${name}' (${describeLine(span)}), which can repeat for ever`,
    steps: abridged([
      ...charts.map((chart) => ({ span: chart.span, message: `'${chart.name}' is run` })),
      { span, message: `'${name}' is run again, and no way from here leads to an end` },
    ]),
    repair: `add a way from '${charts.at(-1)!.name}' to an end`,
  };
}
