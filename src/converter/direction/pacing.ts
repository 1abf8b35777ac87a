// Keeps a converter from spinning: in a loop that waits for nothing, it goes on only when the hook says so.
import { reachableNodes } from "../../scenario/graph.js";
import { isWaitedFor } from "../chooser.js";
import type { Plan } from "../plan.js";
import { rulesOf, type Decision, type Part } from "./decisions.js";
import { rootOf } from "./prospects.js";

export function withoutSpinning(found: readonly Decision[], plan: Plan): Decision[] {
  const decisions = [...found];
  const unhindered = (position: number): number[] => {
    const decision = decisions[position]!;
    if (decision.kind === "enter") return waits(decision.part, plan) ? [] : [decision.next];

    const next = rulesOf(decision).map(({ next }) => next);
    return decision.kind === "choose" && decision.usual !== undefined
      ? [...next, decision.options.get(decision.usual)!]
      : next;
  };

  found.forEach((decision, position) => {
    if (decision.kind !== "choose" || decision.usual === undefined) return;
    if (reachableNodes(decision.options.get(decision.usual)!, unhindered).has(position))
      decisions[position] = { ...decision, usual: undefined };
  });

  found.forEach((decision, position) => {
    if (decision.kind !== "enter" || waits(decision.part, plan)) return;
    if (!reachableNodes(decision.next, unhindered).has(position)) return;

    const { prospects } = found[decision.next]!;
    const options = new Map(prospects.map((prospect) => [rootOf(prospect), decision.next]));
    const [after] = decision.part.nodes;
    const awaited = [...decision.part.lifelines.keys()];
    decisions[position] = { ...decision, next: decisions.length };
    decisions.push({ kind: "choose", after, prospects, awaited, options, usual: undefined, rules: [] });
  });
  return decisions;
}

function waits({ lifelines }: Part, { nodes }: Plan): boolean {
  return [...lifelines].some(([agent, events]) =>
    events.some(([slot]) => isWaitedFor(nodes[slot!.node]!.lifelines.get(agent)![slot!.position]!)),
  );
}
