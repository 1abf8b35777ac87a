// Checks that each `again` has a message to repeat.
import type { Problem } from "../../text/diagnostics.js";
import { pathTo, reachableNodes } from "../graph.js";
import { arrowText, isMessage, type MessageEvent, type Scenario } from "../scenario.js";

/** Each costs a search of the graph. */
const MOST_REPEATED = 256;
const LONGEST_PATH_SHOWN = 12;

/** Of one end of one arrow. */
interface Uses {
  /** The nodes with a message that is no retry. */
  readonly originals: Set<number>;
  /** For each node, a retry that no original precedes within it. */
  readonly retries: Map<number, MessageEvent>;
}

/** A retry that `isCertain` needs an original on every path, and any other on some path. */
export function retryProblems(scenario: Scenario, isCertain: (event: MessageEvent) => boolean): Problem[] {
  const repeated = [...usesOfRepeated(scenario).values()].filter(({ retries }) => retries.size > 0);
  const [excess] = repeated[2 * MOST_REPEATED]?.retries.values() ?? [];
  if (excess)
    return [
      { span: excess.span, message: `at most ${MOST_REPEATED} arrows repeat a message of another node` },
    ];

  // Both ends of an arrow in a shared chart are one line, and one fault.
  const problems = repeated.flatMap((uses) => unfounded(uses, scenario, isCertain));
  return [...new Map(problems.map((problem) => [problem.span, problem])).values()];
}

function usesOfRepeated({ nodes }: Scenario): Map<string, Uses> {
  const eachMessage = (visit: (event: MessageEvent, node: number) => void): void =>
    nodes.forEach(({ views }, node) => {
      for (const { agent, chart } of views)
        for (const event of chart.get(agent)?.events ?? []) if (isMessage(event)) visit(event, node);
    });
  const keyOf = (event: MessageEvent): string => `${event.kind} ${arrowText(event)}`;

  const all = new Map<string, Uses>();
  eachMessage((event) => {
    if (event.again) all.set(keyOf(event), { originals: new Set(), retries: new Map() });
  });
  if (all.size === 0) return all;

  eachMessage((event, node) => {
    const uses = all.get(keyOf(event));
    if (uses === undefined || uses.originals.has(node)) return;
    if (!event.again) uses.originals.add(node);
    else if (!uses.retries.has(node)) uses.retries.set(node, event);
  });
  return all;
}

function unfounded(
  { originals, retries }: Uses,
  { nodes, start }: Scenario,
  isCertain: (event: MessageEvent) => boolean,
): Problem[] {
  const without = reachableNodes(start, (node) => (originals.has(node) ? [] : nodes[node]!.successors));
  const after = new Set([...originals].flatMap((node) => nodes[node]!.successors));
  for (const node of after) for (const successor of nodes[node]!.successors) after.add(successor);

  const unsure = [...retries].filter(
    ([node, event]) => without.has(node) && (isCertain(event) || !after.has(node)),
  );
  return unsure.slice(0, 1).map(([node, event]) => {
    const names = pathTo(node, without).map((step) => nodes[step]!.name);
    const path = names.length > LONGEST_PATH_SHOWN ? ["...", ...names.slice(-LONGEST_PATH_SHOWN)] : names;
    return {
      span: event.span,
      message: `there is no '${event.signal}' to repeat${after.has(node) ? ` on the path ${path.join(", ")}` : ""}`,
      hint: `'again' repeats the last '${arrowText(event)}', so one without 'again' has to come first`,
    };
  });
}
