// Counts the ways in which a strategy is unfair, though it may keep every goal within reach.
import type { Step } from "./board.js";
import type { Conduct } from "./conduct.js";
import { deliveryOf } from "./goals.js";
import { componentsOf, edgesOf } from "./graph.js";
import { Reach } from "./reach.js";
import type { Atlas } from "./tolls.js";

/** The channels that it neglects though they could deliver, and the ways in which an agent could be starved. */
export function flawsOf(atlas: Atlas, conduct: Conduct): number {
  const neglected = atlas.manners.sought.filter((channel) => {
    const reaches = new Reach(conduct, deliveryOf(atlas.board, [channel])).marks(conduct.optional);
    return reaches.some(
      (isReached, node) =>
        !isReached && atlas.toDelivery(channel).distances[conduct.position(node)]! < Infinity,
    );
  });
  const starved = atlas.board.stepsAt.flatMap((_, agent) => starvations(atlas, conduct, agent));
  return neglected.length + starved.filter(Boolean).length;
}

/** Whether the agent may for ever be passed over when it sends, when it would begin something, and when it waits. */
function starvations(atlas: Atlas, conduct: Conduct, agent: number): boolean[] {
  const { arena, barredAt } = atlas.solution;
  const sends = (step: Step): boolean => step.isSend && step.agent === agent;
  const begins = (step: Step): boolean => sends(step) && atlas.manners.homes[agent]!.has(step.place);

  const isHeard = (node: number): boolean =>
    edgesOf(conduct, node).some((edge) => sends(conduct.step(edge)!));
  const couldBegin = (node: number): boolean =>
    edgesOf(arena, conduct.position(node)).some((edge) => barredAt[edge] === 0 && begins(atlas.step(edge)));
  const isServable = (node: number): boolean => {
    const distance = atlas.toService(agent).distances[conduct.position(node)]!;
    return distance > 0 && distance < Infinity;
  };
  return [
    circlesWithout(conduct, sends, isHeard),
    circlesWithout(conduct, begins, couldBegin),
    circlesWithout(conduct, (step) => step.agent === agent, isServable),
  ];
}

/** Whether a cycle through a node that `isDue` has only turns that come before any `wanted` one of their node. */
function circlesWithout(
  conduct: Conduct,
  wanted: (step: Step) => boolean,
  isDue: (node: number) => boolean,
): boolean {
  const { firstEdge, sources, targets } = conduct;
  const comesFirst = (edge: number): boolean => {
    for (let earlier = firstEdge[sources[edge]!]!; earlier <= edge; earlier++)
      if (wanted(conduct.step(earlier)!)) return false;
    return true;
  };
  const components = componentsOf(conduct, comesFirst);
  return sources.some(
    (source, edge) => components[source] === components[targets[edge]!] && comesFirst(edge) && isDue(source),
  );
}
