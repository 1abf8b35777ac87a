// How many messages of one channel can wait within one chart.
import { endsOf, type Passing } from "../msc.js";
import { EVERYONE, type Cast, type Chart, type Network } from "./influence.js";
import { channelOf, leading } from "./order.js";

/** The most ways to hold up a channel that are tried in a chart, where its messages are not all in one order. */
const MOST_CUTS = 4096;
const MOST_STRANDS = Math.log2(MOST_CUTS);

export interface Channel {
  readonly from: string;
  readonly to: string;
  /** For each node that has any, its sends, causes first. */
  readonly sends: Map<number, number[]>;
}

/** So many messages wait, and these participants are held up by the end of the chart. */
export interface Backlog {
  readonly count: number;
  readonly held: Cast;
}

export function channelsOf({ charts }: Network): Channel[] {
  const channels = new Map<string, Channel>();
  charts.forEach((chart, node) => {
    for (const send of chart?.order.sorted ?? []) {
      const event = chart!.msc.events[send]!;
      const key = event.kind === "send" ? channelOf(chart!.msc, send) : undefined;
      if (key === undefined) continue;

      if (!channels.has(key)) channels.set(key, { ...endsOf(event as Passing), sends: new Map() });
      const { sends } = channels.get(key)!;
      if (!sends.has(node)) sends.set(node, []);
      sends.get(node)!.push(send);
    }
  });
  return [...channels.values()];
}

/** A backlog for each way in which the receiver can stop, or else one that is at least as bad as all of them. */
export function backlogsOf(
  chart: Chart,
  sends: readonly number[],
  sender: Cast,
): { backlogs: Backlog[]; isExact: boolean } {
  const { msc, order, futures } = chart;
  const { partners } = msc;
  const strands = order.isComplete ? strandsOf(chart, sends) : undefined;
  if (strands === undefined) {
    const casts = sends.map((send) => futures[partners[send]!]!);
    const held = casts.reduce((all, cast) => all & cast, EVERYONE);
    const isExact = order.isComplete && !(held & sender) && casts.every((cast) => cast === held);
    return { backlogs: [{ count: sends.length, held }], isExact };
  }

  const cuts = strands.reduce<number[][]>(
    (chosen, strand) => chosen.flatMap((cut) => [cut, ...strand.map((send) => [...cut, partners[send]!])]),
    [[]],
  );
  const backlogs = cuts.slice(1).map((cut) => {
    const happens = (event: number): boolean =>
      cut.every((stop) => stop !== event && !order.precedes(stop, event));
    const waitingIn = (strand: number[]): number =>
      leading(strand, happens) - leading(strand, (send) => happens(partners[send]!));
    return {
      count: strands.reduce((sum, strand) => sum + waitingIn(strand), 0),
      held: cut.reduce((all, stop) => all | futures[stop]!, 0n),
    };
  });
  return { backlogs, isExact: true };
}

/** Sequences of messages that are both sent and received in order, if they are few. */
function strandsOf({ msc: { partners }, order }: Chart, sends: readonly number[]): number[][] | undefined {
  const strands: number[][] = [];
  for (const send of sends) {
    const follows = (last: number): boolean =>
      order.precedes(last, send) && order.precedes(partners[last]!, partners[send]!);
    const strand = strands.find((members) => follows(members.at(-1)!));
    if (strand) strand.push(send);
    else if (strands.push([send]) > MOST_STRANDS) return undefined;
  }
  const cuts = strands.reduce((product, { length }) => product * (length + 1), 1);
  return strands.length === 1 || cuts <= MOST_CUTS ? strands : undefined;
}
