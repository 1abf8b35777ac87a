// No participant may be able to get ever further ahead of one that it sends to.
import { describeLine, type Span } from "../../text/source.js";
import type { Hmsc } from "../hmsc.js";
import type { MscEvent } from "../msc.js";
import { loadsOf, type BufferSize } from "./buffers.js";
import { cite, Evidence, stepOf } from "./evidence.js";
import type { Check, Finding, Verdict } from "./finding.js";
import { networkOf } from "./influence.js";

export { bufferSizes, type BufferSize } from "./buffers.js";

export interface BoundedVerdict extends Verdict {
  readonly buffers: readonly BufferSize[];
}

export const checkBounded: Check<BoundedVerdict> = (hmsc, watch) => {
  const evidence = new Evidence(hmsc);
  const { charts, origins } = networkOf(hmsc, watch);
  const loads = loadsOf(hmsc, watch);

  for (const { from, to, size, channel, cycle } of loads) {
    if (cycle === undefined) {
      if (size === undefined)
        evidence.undecided ??= `there are too many ways through the diagram to bound the messages from ${from} to ${to}`;
      continue;
    }
    evidence.add([channel], () => {
      const nodes = cycle();
      const send = charts[nodes[0]!]!.msc.events[channel.sends.get(nodes[0]!)![0]!]!;
      const round = nodes.map((node) => origins[node]!);
      return {
        ...pileUp(send, to, loopAround(hmsc, round)),
        path: evidence.path(round[0]!, [...round.slice(1), round[0]!]),
      };
    });
  }
  return {
    ...evidence.verdict(),
    buffers: loads.map(({ from, to, size, isExact }) => ({ from, to, size, isExact })),
  };
};

/** The outermost loop on a cycle is the one that closes it, unless a high-level chart does. */
function loopAround({ nodes, levels }: Hmsc, cycle: readonly number[]): Span | undefined {
  if (levels.length > 0) return undefined;
  const choices = cycle.toSorted((a, b) => a - b).map((node) => nodes[node]!.choice);
  return choices.find((choice) => choice?.kind === "loop")?.span;
}

function pileUp(send: MscEvent, receiver: string, loop: Span | undefined): Finding {
  const { agent, name, span } = send;
  const repetition = loop ? `the loop on ${describeLine(loop)}` : "the scenario";
  return {
    span,
    message: `${cite(send)} can pile up without limit, since ${agent} can repeat it without hearing from ${receiver}`,
    steps: [
      stepOf(send, "", ", which is slow to take it"),
      {
        span: loop ?? span,
        message: `${repetition} comes round again, with nothing that makes ${agent} wait for ${receiver}`,
      },
      stepOf(send, "", " again, and so on"),
    ],
    repair: `add a reply '${receiver} -> ${agent}' after '${name}', or give the loop a count such as 1..3`,
  };
}
