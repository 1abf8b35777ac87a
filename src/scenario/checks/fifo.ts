// Messages from one participant to another may not overtake each other.
import { enforce } from "../../text/limits.js";
import { UNPAIRED, type Msc } from "../msc.js";
import { cite, Evidence, stepOf } from "./evidence.js";
import type { Check, Finding } from "./finding.js";
import { Order, TOO_WIDE, type Group } from "./order.js";

export const checkFifo: Check = (hmsc, watch) => {
  const evidence = new Evidence(hmsc);
  hmsc.nodes.forEach(({ msc }, node) => {
    const { events, partners } = msc;
    if (events.length === 0) return;

    const order = new Order(msc, false, watch);
    const receives = new Map<string, Group>();
    for (const second of order.sorted) {
      if (!order.isComplete) evidence.undecided = TOO_WIDE;
      if (!order.isComplete || evidence.isFull) return;
      if (events[second]!.kind !== "receive" || partners[second] === UNPAIRED) continue;

      for (const first of order.join(receives, second)) {
        if (order.precedes(partners[first]!, partners[second]!)) continue;
        evidence.add([events[first]!, events[second]!], () => ({
          ...overtaking(msc, first, second, order.precedes(partners[second]!, partners[first]!)),
          path: evidence.path(node),
        }));
      }
    }
    enforce(watch);
  });
  return evidence.verdict();
};

/** Both are receives, in the order drawn. */
function overtaking({ events, partners }: Msc, first: number, second: number, isCertain: boolean): Finding {
  const [fast, slow] = [events[partners[first]!]!, events[partners[second]!]!];
  const receiver = events[first]!.agent;
  const swap = `let ${receiver} receive '${slow.name}' before '${fast.name}'`;
  return {
    span: events[first]!.span,
    message: `${cite(fast)} ${isCertain ? "has" : "may have"} to overtake ${cite(slow)}, but messages between two participants arrive in the order in which they are sent`,
    steps: [
      stepOf(slow, "", isCertain ? "" : ", which it is free to do first"),
      stepOf(fast),
      stepOf(events[second]!, "", `, while it expects '${fast.name}'`),
    ],
    repair: `let ${fast.agent} send '${fast.name}' before '${slow.name}', or ${isCertain ? swap : `let ${receiver} accept them in either order`}`,
  };
}
