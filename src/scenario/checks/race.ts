// Finds messages that can arrive before something that is drawn above them. Across charts it follows footprints
// (Vacek, "New Checkers for Sequence Chart Studio", 2011, appendix A).
import type { Watch } from "../../text/limits.js";
import type { Hmsc } from "../hmsc.js";
import { isPassing, UNPAIRED, type Msc } from "../msc.js";
import { closure } from "./cycles.js";
import { Effort } from "./effort.js";
import { cite, Evidence, leavingOrderOpen, originOf, stepOf } from "./evidence.js";
import type { Check, Finding, Verdict } from "./finding.js";
import {
  awaited,
  EVERYONE,
  isSubset,
  networkOf,
  spread,
  type Cast,
  type Chart,
  type Network,
} from "./influence.js";
import { TOO_WIDE } from "./order.js";

const MOST_STEPS = 20_000_000;

interface Place {
  readonly node: number;
  readonly event: number;
}

/** A participant's last send or receive, on a way on which it has had no other since. */
interface Footprint {
  readonly last: Place;
  /** Whose messages cannot overtake it. */
  readonly sender: string | undefined;
  /** At the end of which it stands. */
  readonly node: number;
  /** Those who have an event after it. */
  readonly informed: Cast;
  readonly parent: Footprint | undefined;
}

/** One participant's sends and receives in one chart. */
interface Border {
  /** The receives that have nothing above them. */
  readonly firsts: number[];
  readonly lasts: number[];
}

export const checkRaces: Check = (hmsc, watch) => new RaceSearch(hmsc, watch).verdict();

class RaceSearch {
  private readonly network: Network;
  private readonly evidence: Evidence;
  private readonly effort: Effort;
  /** The nodes that are on some run. */
  private readonly live: ReadonlySet<number>;

  constructor(
    private readonly hmsc: Hmsc,
    private readonly watch: Watch,
  ) {
    this.network = networkOf(hmsc, watch);
    this.evidence = new Evidence(hmsc);
    this.effort = new Effort(MOST_STEPS, watch);

    const { origins, predecessors } = this.network;
    const end = hmsc.diagram.stopsAnywhere ? undefined : hmsc.end;
    this.live = end === undefined ? new Set(origins.keys()) : closure([origins.indexOf(end)], predecessors);
  }

  verdict(): Verdict {
    const borders = new Map<string, Map<number, Border>>();
    this.network.charts.forEach((chart, node) => {
      if (chart === undefined || !this.live.has(node)) return;
      if (!chart.order.isComplete) return void (this.evidence.undecided = TOO_WIDE);

      this.within(chart, node);
      for (const [agent, border] of bordersOf(chart))
        borders.set(agent, (borders.get(agent) ?? new Map<number, Border>()).set(node, border));
    });
    if (this.evidence.undecided === undefined) for (const own of borders.values()) this.across(own);
    return this.evidence.verdict();
  }

  private within({ msc, order, above }: Chart, node: number): void {
    for (const event of order.sorted) {
      const sender = senderOf(msc, event);
      if (sender === undefined) continue;

      for (const earlier of above[event]!) {
        if (senderOf(msc, earlier) === sender || order.precedes(earlier, msc.partners[event]!)) continue;
        this.report({ node, event: earlier }, { node, event }, undefined);
      }
    }
  }

  /** For one participant. Of two footprints at a node, the one of which fewer know finds all that the other does. */
  private across(borders: ReadonlyMap<number, Border>): void {
    const { charts, successors } = this.network;
    const awaitedAt = awaited(this.network, this.goalsOf(borders), this.watch);
    const antichains = new Map<string | undefined, Cast[][]>();
    const waiting = this.footprintsOf(borders);

    for (const footprint of waiting) {
      if (this.evidence.isFull) return;
      if (this.effort.isExhausted)
        return void (this.evidence.undecided = "there are too many ways through the diagram to try them all");

      const { last, sender, informed } = footprint;
      if (!antichains.has(sender)) antichains.set(sender, []);
      const seen = antichains.get(sender)!;
      for (const node of successors[footprint.node]!) {
        this.effort.spend(1 + (seen[node]?.length ?? 0));
        if (informed & awaitedAt[node]!) continue;
        if (borders.has(node)) {
          this.meet(footprint, node, borders.get(node)!);
          continue;
        }

        const after = spread(charts[node], informed);
        if (seen[node]?.some((other) => isSubset(other, after))) continue;
        seen[node] = [...(seen[node] ?? []).filter((other) => !isSubset(after, other)), after];
        waiting.push({ last, sender, node, informed: after, parent: footprint });
      }
    }
  }

  private goalsOf(borders: ReadonlyMap<number, Border>): Map<number, Cast> {
    return new Map(
      Array.from(borders, ([node, { firsts }]) => {
        const { msc, pasts } = this.network.charts[node]!;
        return [node, firsts.reduce((all, first) => all & pasts[msc.partners[first]!]!, EVERYONE)];
      }),
    );
  }

  private footprintsOf(borders: ReadonlyMap<number, Border>): Footprint[] {
    return [...borders].flatMap(([node, { lasts }]) => {
      const { msc, futures } = this.network.charts[node]!;
      return lasts.map((event) => ({
        last: { node, event },
        sender: senderOf(msc, event),
        node,
        informed: futures[event]!,
        parent: undefined,
      }));
    });
  }

  private meet(footprint: Footprint, node: number, { firsts }: Border): void {
    const { msc, pasts } = this.network.charts[node]!;
    this.effort.spend(firsts.length);
    for (const event of firsts) {
      if (senderOf(msc, event) === footprint.sender || footprint.informed & pasts[msc.partners[event]!]!)
        continue;
      this.report(footprint.last, { node, event }, footprint);
    }
  }

  private report(first: Place, second: Place, footprint: Footprint | undefined): void {
    const { charts, origins, component } = this.network;
    const [before, after] = [charts[first.node]!.msc, charts[second.node]!.msc];

    this.evidence.add([originOf(before, first.event), originOf(after, second.event)], () => {
      const onward: number[] = [];
      for (let step = footprint, node = second.node; step; node = step.node, step = step.parent)
        onward.push(origins[node]!);

      const isNextRound =
        footprint && second.node <= first.node && component[first.node] === component[second.node];
      const remedy = footprint ? undefined : leavingOrderOpen(this.hmsc);
      return {
        ...race(before, first.event, after, second.event, isNextRound ? " of a later round" : "", remedy),
        path: this.evidence.path(origins[first.node]!, onward.reverse()),
      };
    });
  }
}

/** Defined for a receive, unless its message is found. */
function senderOf({ events, partners }: Msc, event: number): string | undefined {
  return events[event]!.kind === "receive" && partners[event] !== UNPAIRED
    ? events[partners[event]!]!.agent
    : undefined;
}

function bordersOf({ msc, above }: Chart): Map<string, Border> {
  const passings = [...msc.events.keys()].filter((event) => isPassing(msc.events[event]!));
  const covered = new Set<number>();
  for (const event of passings) for (const earlier of above[event]!) covered.add(earlier);

  const borders = new Map<string, Border>();
  for (const event of passings) {
    const { agent } = msc.events[event]!;
    if (!borders.has(agent)) borders.set(agent, { firsts: [], lasts: [] });
    if (above[event]!.length === 0 && senderOf(msc, event) !== undefined)
      borders.get(agent)!.firsts.push(event);
    if (!covered.has(event)) borders.get(agent)!.lasts.push(event);
  }
  return borders;
}

function race(
  before: Msc,
  first: number,
  after: Msc,
  second: number,
  round: string,
  remedy?: string,
): Finding {
  const [late, early, send] = [before.events[first]!, after.events[second]!, originOf(after, second)];
  const { agent } = late;
  const done = late.kind === "send" ? "sent" : "received";
  const wait = `add a message '${agent} -> ${send.agent}' after '${late.name}', for which ${send.agent} waits before it sends '${send.name}'`;
  return {
    span: early.span,
    message: `${cite(early)}${round} can arrive before ${agent} has ${done} ${cite(late)}`,
    steps: [
      stepOf(send, "", `, and cannot know whether ${agent} has ${done} '${late.name}'`),
      stepOf(early, "", ", too early"),
      stepOf(late, "only then "),
    ],
    repair: remedy ? `${wait}; or, if either order will do, ${remedy}` : wait,
  };
}
