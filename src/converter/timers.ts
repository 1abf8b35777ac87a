// Checks that no agent waits for a timer that may not be running.
import { pathTo, reachableNodes } from "../scenario/graph.js";
import type { ChartEvent, LocalEvent, Scenario } from "../scenario/scenario.js";
import type { Problem } from "../text/diagnostics.js";
import { didYouMean } from "../text/suggest.js";
import type { PerformedNode } from "./pairing.js";

export function isTimerEvent(event: ChartEvent): event is LocalEvent {
  return event.kind === "set" || event.kind === "reset" || event.kind === "timeout";
}

/** Each agent has timers of its own. */
export function timerName(agent: string, { name }: LocalEvent): string {
  return `${agent}.${name}`;
}

/** For each node that uses a timer, its events on it. */
type Uses = Map<number, LocalEvent[]>;

export function timerProblems(nodes: readonly PerformedNode[], scenario: Scenario): Problem[] {
  const timers = new Map<string, Uses>();
  nodes.forEach(({ lifelines }, node) => {
    for (const [agent, events] of lifelines) {
      for (const event of events.filter(isTimerEvent)) {
        const uses = timers.get(timerName(agent, event)) ?? new Map<number, LocalEvent[]>();
        if (!uses.has(node)) uses.set(node, []);
        uses.get(node)!.push(event);
        timers.set(timerName(agent, event), uses);
      }
    }
  });

  const eventsOf = (uses: Uses): LocalEvent[] => [...uses.values()].flat();
  const everSet = new Set([...timers].flatMap(([timer, uses]) => (eventsOf(uses).some(isSet) ? timer : [])));
  return [...timers].flatMap(([timer, uses]) => {
    if (everSet.has(timer)) return idleTimeouts(timer, uses, scenario);
    return {
      span: eventsOf(uses)[0]!.span,
      message: `the timer '${timer}' is never set`,
      hint: didYouMean(timer, everSet),
    };
  });
}

function isSet({ kind }: LocalEvent): boolean {
  return kind === "set";
}

/** Explores pairs of a node and whether the timer runs on entering it, numbered `2 * node + running`. */
function idleTimeouts(timer: string, uses: Uses, { nodes, start }: Scenario): Problem[] {
  const parents = reachableNodes(2 * start, (entry) => {
    const last = uses.get(entry >> 1)?.at(-1);
    const running = last ? Number(isSet(last)) : entry & 1;
    return nodes[entry >> 1]!.successors.map((successor) => 2 * successor + running);
  });

  return [...uses].flatMap(([node, events]) =>
    events.flatMap(({ kind, span }, k): Problem | [] => {
      if (kind !== "timeout" || (k === 0 ? !parents.has(2 * node) : isSet(events[k - 1]!))) return [];

      const path = k === 0 ? pathTo(2 * node, parents).map((entry) => nodes[entry >> 1]!.name) : undefined;
      return {
        span,
        message: `the timer '${timer}' may not be running here, so this timeout would never come`,
        hint: path ? `it is not running after the path ${path.join(", ")}` : "set it again first",
      };
    }),
  );
}
