// An `.hmsc` scenario as a diagram: each agent's own lifeline, paired with the others' where they agree.
import type { Problem } from "../../text/diagnostics.js";
import type { Diagram, Vertex } from "../diagram.js";
import { OUTSIDE, UNPAIRED, type Msc, type MscEvent } from "../msc.js";
import { arrowText, CONVERTER, eventsIn, isMessage, type Scenario, type ScenarioNode } from "../scenario.js";

export function diagramOf(scenario: Scenario): Diagram {
  const { name, span, agents, nodes, start, marksEnds } = scenario;
  const warnings: Problem[] = [...scenario.warnings];
  const retry = nodes
    .flatMap(({ views }) => views.flatMap((view) => eventsIn(view)))
    .find((event) => isMessage(event) && event.again);
  const unused = [
    ["map", scenario.maps[0]?.span],
    ["require", scenario.rules[0]?.span],
    ["again", retry?.span],
    ["drop", scenario.droppable.size > 0 && span],
    ["never speculate", scenario.neverSpeculate.size > 0 && span],
  ] as const;
  for (const [word, span] of unused)
    if (span)
      warnings.push({ span, message: `only 'convert' has a use for '${word}', so it is passed over` });

  const charts = nodes.map((node) => mscOf(node, warnings));
  const vertices = nodes.map(({ name, span, successors, mayStop }, node): Vertex => ({
    name,
    span,
    body: [{ kind: "drawing", msc: charts[node]!, span }],
    successors: successors.map((next) => next + 1),
    isEnd: marksEnds ? mayStop : successors.length === 0,
  }));
  const entry = { name: "start", span, body: undefined, successors: [start + 1], isEnd: false };

  const isArrow = ({ kind }: MscEvent, partner: number): boolean =>
    kind === "send" || (kind === "receive" && partner === UNPAIRED);
  return {
    notation: "hmsc",
    name,
    span,
    participants: agents.map((name) => ({ name, span })),
    body: [{ kind: "graph", span, vertices: [entry, ...vertices] }],
    arrows: charts.reduce(
      (sum, { events, partners }) => sum + events.filter((event, k) => isArrow(event, partners[k]!)).length,
      0,
    ),
    warnings,
    data: scenario.data,
    stopsAnywhere: !marksEnds,
  };
}

/** The k-th send of an arrow pairs with its k-th receive. */
function mscOf({ views }: ScenarioNode, warnings: Problem[]): Msc {
  const placed = views
    .flatMap((view) => eventsIn(view).map((event) => ({ agent: view.agent, event })))
    .sort(
      ({ event: a }, { event: b }) =>
        a.span.start - b.span.start || Number(b.kind === "send") - Number(a.kind === "send"),
    );

  const partners = placed.map(() => UNPAIRED);
  const open = new Map<string, number[]>();
  placed.forEach(({ event }, position) => {
    if (!isMessage(event)) return;
    const other = open.get(`${event.kind === "send" ? "receive" : "send"} ${arrowText(event)}`)?.shift();
    const key = `${event.kind} ${arrowText(event)}`;
    if (other !== undefined) [partners[position], partners[other]] = [other, position];
    else if (open.has(key)) open.get(key)!.push(position);
    else open.set(key, [position]);
  });

  const last = new Map<string, number>();
  const predecessors = placed.map(({ agent }, position) => {
    const above = last.get(agent);
    last.set(agent, position);
    return above === undefined ? [] : [above];
  });

  const events = placed.map(({ agent, event }, position): MscEvent => {
    if (!isMessage(event)) return { ...event, agent };

    const { kind, from, to, signal: name, span, edge } = event;
    const peer = kind === "send" ? to : from;
    if (partners[position] !== UNPAIRED) return { kind, agent, peer, name, span, edge };

    if (peer !== CONVERTER) {
      const message = `the view of ${peer} lacks this arrow, so it is read as ${kind === "send" ? "lost" : "found"}`;
      warnings.push({ span, message, hint: "for agents that disagree, use 'scenarc convert'" });
    }
    return { kind, agent, peer: OUTSIDE, name, span, edge };
  });
  return { events, predecessors, partners };
}
