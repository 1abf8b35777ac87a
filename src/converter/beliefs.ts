// Compares the data that a view shows other agents passing with what they perform themselves.
//
// Two views may call the same data by different names, or cut it into different pieces. So what is compared is the
// units that a message moves in channels, or its arrow where it moves none.
import {
  arrowText,
  eventsIn,
  isMessage,
  type ChartEvent,
  type MessageEvent,
  type Scenario,
  type View,
} from "../scenario/scenario.js";
import type { Conflict } from "./compatibility.js";
import type { Channel } from "./data/channels.js";
import type { PairedNode } from "./pairing.js";
import type { Ports } from "./ports.js";

interface Transfer {
  readonly event: MessageEvent;
  readonly units: readonly (readonly [Channel | string, number])[];
}

/** How many more units one list of transfers has moved than another. */
type Balance = Map<Channel | string, number>;

/** Data that a view shows passing between two others, who know nothing of it. */
export function falseBeliefs(paired: PairedNode, ports: Ports, scenario: Scenario): Conflict[] {
  const { node, lifelines } = paired;
  return distinctCharts(node.views).flatMap((view) => {
    const isForeign = (event: ChartEvent): event is MessageEvent =>
      isMessage(event) &&
      event.from !== view.agent &&
      event.to !== view.agent &&
      scenario.data.has(event.signal);
    const conflicts = new Map<string, Conflict>();
    for (const [agent, { events }] of view.chart) {
      if (!events.some(isForeign)) continue;

      const balance: Balance = new Map();
      const transfersOf = transfersIn(paired, ports, scenario);
      for (const transfer of transfersOf(lifelines.get(agent) ?? [], agent)) add(balance, transfer, 1);
      for (const transfer of transfersOf(eventsIn(view, agent).filter(isForeign), view.agent)) {
        add(balance, transfer, -1);
        const { event } = transfer;
        if (conflicts.has(arrowText(event)) || transfer.units.every(([unit]) => balance.get(unit)! >= 0))
          continue;

        conflicts.set(arrowText(event), {
          node: node.name,
          cause: `${view.agent} believes that ${event.from} passes the data '${event.signal}' to ${event.to}`,
          evidence: [{ span: event.span, message: `${agent}'s own view lacks this transfer` }],
        });
      }
    }
    return [...conflicts.values()];
  });
}

/** The paper's test (section 4.1): every lifeline has the same data events in all views. */
export function differingProjections(paired: PairedNode, ports: Ports, scenario: Scenario): Conflict[] {
  const { node, lifelines } = paired;
  const transfersOf = transfersIn(paired, ports, scenario);
  return distinctCharts(node.views).flatMap((view) =>
    [...new Set([...lifelines.keys(), ...view.chart.keys()])].flatMap((agent) => {
      const ownView = node.views.find((candidate) => candidate.agent === agent);
      if (ownView?.chart === view.chart) return [];

      const own = transfersOf(lifelines.get(agent) ?? [], agent);
      const shown = transfersOf(eventsIn(view, agent), view.agent);
      const parting = partingOf(own, shown);
      if (parting === undefined) return [];

      const [ownEvent, shownEvent] = [own[parting[0]]?.event, shown[parting[1]]?.event];
      const place = `data event ${parting[1] + 1} of ${agent}`;
      return {
        node: node.name,
        cause: `${agent}'s data events are not the same in all views, as the strict test demands`,
        evidence: [
          {
            span: (shownEvent ?? view).span,
            message: `in the view of ${view.agent}, ${place} is ${describe(shownEvent)}`,
          },
          {
            span: (ownEvent ?? ownView ?? node).span,
            message: `in its own view, it is ${describe(ownEvent)}`,
          },
        ],
      };
    }),
  );
}

/** Reads events in the words of a viewer: those of the sender or the receiver if it is one, or else either's. */
function transfersIn({ shares }: PairedNode, { inputs, outputs, flows }: Ports, { data }: Scenario) {
  const used = new Set([...shares.values()].flat().map(({ channel }) => channel));
  return (events: readonly ChartEvent[], viewer: string): Transfer[] =>
    events.flatMap((event): Transfer | [] => {
      if (!isMessage(event) || event.again) return [];

      const arrow = arrowText(event);
      const isAsSent = viewer === event.from || (viewer !== event.to && event.kind === "send");
      const readings = (isAsSent ? [inputs, outputs] : [outputs, inputs]).map((ports) => {
        const port = ports.get(arrow);
        return port
          ? flows.passages.get(port)!.shares.filter(({ channel }) => channel.isData && used.has(channel))
          : [];
      });
      const moved = readings.find((reading) => reading.length > 0);
      if (moved) return { event, units: moved.map(({ channel, count }) => [channel, count]) };
      return data.has(event.signal) ? { event, units: [[arrow, 1]] } : [];
    });
}

/** The first positions at which the lists differ. The parts of one message may come in any order in the other list. */
function partingOf(own: readonly Transfer[], shown: readonly Transfer[]): [number, number] | undefined {
  const balance: Balance = new Map();
  const positions: [number, number] = [0, 0];
  for (;;) {
    const surplus = [...balance.values()].find((count) => count !== 0);
    if (surplus === undefined) {
      const [mine, theirs] = [own[positions[0]], shown[positions[1]]];
      if (!mine && !theirs) return undefined;
      if (!mine?.units.some(([unit]) => theirs?.units.some(([other]) => other === unit))) return positions;

      balance.clear();
      add(balance, mine, 1);
      positions[0]++;
      continue;
    }

    const [side, sign] = surplus > 0 ? ([1, -1] as const) : ([0, 1] as const);
    const next = [own, shown][side]![positions[side]];
    if (!next?.units.some(([unit]) => sign * (balance.get(unit) ?? 0) < 0))
      return side === 1 ? [positions[0] - 1, positions[1]] : [positions[0], positions[1] - 1];
    add(balance, next, sign);
    positions[side]++;
  }
}

function add(balance: Balance, { units }: Transfer, sign: 1 | -1): void {
  for (const [unit, count] of units) balance.set(unit, (balance.get(unit) ?? 0) + sign * count);
}

/** The agents of a node without views all share one chart, which needs one look. */
function distinctCharts(views: readonly View[]): View[] {
  return [...new Map(views.map((view) => [view.chart, view])).values()];
}

function describe(event: MessageEvent | undefined): string {
  return event ? `'${arrowText(event)}'` : "missing";
}
