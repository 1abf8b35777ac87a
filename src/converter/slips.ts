// Warns of what a scenario may say, but probably does not mean: a converter would paper over it in silence.
import {
  arrowText,
  eventsIn,
  isMessage,
  CONVERTER,
  type MessageEvent,
  type Scenario,
} from "../scenario/scenario.js";
import type { Problem } from "../text/diagnostics.js";
import { lineOf } from "../text/source.js";
import { messagesIn, type PairedNode } from "./pairing.js";
import type { Plan } from "./plan.js";

const MOST_WARNINGS = 50;

export function likelySlips({ scenario, nodes, conflicts }: Plan): Problem[] {
  const slips = nodes.flatMap((paired) => {
    const unpaired = messagesIn(paired).filter(
      (event) =>
        !paired.shares.has(event) && !event.again && event.from !== CONVERTER && event.to !== CONVERTER,
    );
    return [
      ...nearMisses(unpaired),
      ...inventions(unpaired, scenario),
      ...lostActions(paired),
      ...deadEnd(paired),
    ];
  });
  return [...(conflicts.length > 0 ? [] : idleMaps(scenario, nodes)), ...slips].slice(0, MOST_WARNINGS);
}

/** Signals pair within a node, so a map between two that never meet in one does nothing. */
function idleMaps({ maps }: Scenario, nodes: readonly PairedNode[]): Problem[] {
  if (maps.length === 0) return [];

  const shared = { send: new Set<string>(), receive: new Set<string>() };
  for (const node of nodes)
    for (const event of messagesIn(node)) if (node.shares.has(event)) shared[event.kind].add(event.signal);
  return maps.flatMap((map) => {
    if (map.kind !== "copy") return [];

    const [source, target] = [map.source.signal.text, map.target.signal.text];
    if (shared.send.has(source) && shared.receive.has(target)) return [];
    return {
      span: map.span,
      message: `this map is never used: in no node does '${source}' pair with '${target}'`,
    };
  });
}

/** Two agents mean the same signal, but one has it in another case or the other way round. */
function nearMisses(unpaired: readonly MessageEvent[]): Problem[] {
  const performer = ({ kind, from, to }: MessageEvent): string => (kind === "send" ? from : to);
  const firsts = new Map<string, MessageEvent>();
  return unpaired.flatMap((event) => {
    const likeness = [...[event.from, event.to].sort(), event.signal.toLowerCase()].join(" ");
    const first = firsts.get(likeness) ?? event;
    firsts.set(likeness, first);
    if (performer(first) === performer(event)) return [];

    const message = `'${arrowText(event)}' does not pair with '${arrowText(first)}' on line ${lineOf(first.span)}`;
    const { signal } = event;
    const hint =
      arrowText(event) === arrowText(first)
        ? `a map takes one of them elsewhere, and 'map ${signal} -> ${signal}' pairs them as well`
        : "the converter treats them as unrelated signals";
    return { span: event.span, message, hint };
  });
}

function inventions(unpaired: readonly MessageEvent[], { neverSpeculate }: Scenario): Problem[] {
  return unpaired
    .filter(({ kind, signal }) => kind === "receive" && neverSpeculate.has(signal))
    .map(({ span, from, to, signal }) => ({
      span,
      message: `'${signal}' is never to be speculated, but ${from} does not send this one, so the converter makes it`,
      hint: `if that is meant, write '${CONVERTER} -> ${to}: ${signal}'`,
    }));
}

function lostActions({ node, lifelines }: PairedNode): Problem[] {
  const localsOf = (agent: string): string[] =>
    (lifelines.get(agent) ?? []).flatMap((event) =>
      isMessage(event) ? [] : `${agent}: ${event.kind} ${event.name}`,
    );
  const performed = new Set([...lifelines.keys()].flatMap(localsOf));

  // The agents of a node without views share one chart, and each performs its part of that.
  const separate = node.views.filter((view) => view.span !== node.span);
  return separate.flatMap((view) =>
    [...view.chart.keys()].flatMap((agent) =>
      eventsIn(view, agent).flatMap((event) => {
        if (isMessage(event) || performed.has(`${agent}: ${event.kind} ${event.name}`)) return [];
        return { span: event.span, message: `this never happens, because ${agent}'s own view lacks it` };
      }),
    ),
  );
}

function deadEnd({ node }: PairedNode): Problem[] {
  if (node.mayStop || node.successors.length > 0) return [];
  return [{ span: node.span, message: `nothing follows node '${node.name}', but it is not an 'end'` }];
}
