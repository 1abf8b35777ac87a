// No event may have to happen before itself.
import { enforce } from "../../text/limits.js";
import { causesOf, type Msc } from "../msc.js";
import { componentsOf, onePerCycle, reversed, shortestCycle } from "./cycles.js";
import { abridged, cite, Evidence, originOf, stepOf } from "./evidence.js";
import type { Check, Finding } from "./finding.js";

export const checkAcyclic: Check = (hmsc, watch) => {
  const evidence = new Evidence(hmsc);
  hmsc.nodes.forEach(({ msc }, node) => {
    if (msc.events.length === 0) return;
    enforce(watch);

    const effects = reversed(msc.events.map((_, event) => causesOf(msc, event)));
    const components = componentsOf(effects);
    for (const event of onePerCycle([...msc.events.keys()], components)) {
      evidence.add([msc.events[event]!], () => ({
        ...circle(msc, shortestCycle(event, effects, components)),
        path: evidence.path(node),
      }));
    }
  });
  return evidence.verdict();
};

function circle(msc: Msc, cycle: readonly number[]): Finding {
  const { events, partners } = msc;
  const hops = cycle.filter(
    (event, k) => events[event]!.kind === "receive" && partners[event] === cycle.at(k - 1),
  );
  const shown = hops.length > 1 ? hops.flatMap((receive) => [partners[receive]!, receive]) : cycle;

  const [first, last] = [events[shown[0]!]!, events[shown.at(-1)!]!];
  const arrows = [...new Set(shown.map((event) => originOf(msc, event)))];
  const [one, other] = [cite(arrows[0]!), cite(arrows.at(-1)!)];
  const steps = shown.map((event, k) => stepOf(events[event]!, k === 0 ? "" : "only then "));
  return {
    span: first.span,
    message:
      arrows.length === 1
        ? `${one} has to wait for itself, so it can never happen`
        : `${one} and ${other} wait for each other, so neither can ever happen`,
    steps: abridged([...steps, stepOf(first, "only then ", ", which is where this began")]),
    repair:
      first.agent === last.agent && first !== last
        ? `on the lifeline of ${first.agent}, move '${first.name}' above '${last.name}'`
        : `remove the ordering that puts '${last.name}' before '${first.name}'`,
  };
}
