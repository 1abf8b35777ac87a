// After each chart there has to be another, or an end.
import { enforce } from "../../text/limits.js";
import { describeLine } from "../../text/source.js";
import { closure, reversed } from "./cycles.js";
import { Evidence } from "./evidence.js";
import type { Check } from "./finding.js";
import { levelsOf } from "./levels.js";

export const checkDeadlock: Check = (hmsc, watch) => {
  const evidence = new Evidence(hmsc);
  for (const { vertices, edges, charts, ends, path } of levelsOf(hmsc, evidence)) {
    enforce(watch);
    const leadOn = closure([...charts, ...ends], reversed(edges));

    for (const chart of charts) {
      const vertex = vertices[chart]!;
      const { name, span, isEnd, successors } = vertex;
      if (isEnd || successors.some((next) => leadOn.has(next))) continue;

      evidence.add([vertex], () => ({
        span,
        message: `the scenario gets stuck after '${name}' (${describeLine(span)}), which leads neither to another chart nor to an end`,
        steps: [
          { span, message: `'${name}' is run` },
          {
            span: vertices[successors[0] ?? chart]!.span,
            message: "nothing follows, and yet this is no end",
          },
        ],
        repair: `connect '${name}' to the chart that comes next, or to an end`,
        path: path(chart),
      }));
    }
  }
  return evidence.verdict();
};
