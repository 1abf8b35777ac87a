// Cuts what the threads are handed: a node, its rest, or the beginning that all prospects have in common.
import { isMessage } from "../../scenario/scenario.js";
import type { Channel } from "../data/channels.js";
import type { Plan } from "../plan.js";
import { threadsOf, type Exchange } from "../waits.js";
import { wholePart, type Part, type Slot } from "./decisions.js";
import type { Lettering } from "./letters.js";
import { distinct, leftOf, remainder, type Prospect, type Visit } from "./prospects.js";

export interface Cut {
  readonly part: Part;
  readonly begins: readonly number[];
  /** The visits of each prospect afterwards. */
  readonly visits: readonly (readonly Visit[])[];
}

/** All that a thread does for one event. The last of a node also waits for the real signals of those sent ahead. */
interface Duty {
  readonly slot: Slot;
  readonly exchanges: readonly Exchange[];
  /** The last of those, which come after the event. */
  readonly closing: readonly Exchange[];
  /** The same where the thread does the same. */
  readonly key: string;
}

export class Cutter {
  private readonly wholes: Part[] = [];
  private readonly parts = new Map<string, Part>();
  private readonly duties = new Map<number, Duty[][]>();
  private readonly plan: Plan;

  constructor(private readonly lettering: Lettering) {
    this.plan = lettering.plan;
  }

  /** The first visit, which is the same in all prospects. */
  firstVisit(prospects: readonly Prospect[]): Cut {
    const { node, done } = prospects[0]!.visits[0]!;
    const finished = {
      node,
      done: this.lettering.agents.map((agent) => this.lettering.events(node, agent).length),
    };
    return {
      part: done.length === 0 ? (this.wholes[node] ??= wholePart(this.plan, node)) : this.restOf(node, done),
      begins: done.length === 0 ? [node] : [],
      visits: prospects.map(({ visits }) => [finished, ...visits.slice(1)]),
    };
  }

  /** The most that the threads do alike in all prospects, and can finish without being handed more. */
  commonBeginning(prospects: readonly Prospect[]): Cut | undefined {
    if (this.partAtOnce(prospects)) return undefined;

    const lines = prospects.map(({ visits }) =>
      this.lettering.agents.map((agent) =>
        visits.flatMap(({ node, done }) => this.dutiesIn(node)[agent]!.slice(done[agent] ?? 0)),
      ),
    );
    const alike = lines[0]!.map((duties, agent) => {
      const end = duties.findIndex(({ key }, k) => lines.some((line) => line[agent]![k]?.key !== key));
      return end < 0 ? duties : duties.slice(0, end);
    });

    const counts = this.finishable(alike, prospects[0]!).map(({ length }) => length);
    if (counts.every((count) => count === 0)) return undefined;

    const slots = counts.map((count, agent) =>
      Array.from({ length: count }, (_, k) => [...new Set(lines.map((line) => line[agent]![k]!.slot))]),
    );
    const visits = prospects.map((prospect) => this.advanced(prospect.visits, counts));
    const begins = prospects.flatMap((prospect, k) =>
      prospect.visits.flatMap(({ node, done }, at) =>
        done.length < visits[k]![at]!.done.length ? node : [],
      ),
    );
    const names = new Set(prospects.map(({ visits }) => this.plan.nodes[visits[0]!.node]!.node.name));
    const part = this.partOf(`start of ${[...names].slice(0, MOST_NAMED).join(" or ")}`, slots);
    return { part, begins: [...new Set(begins)], visits };
  }

  left(prospects: readonly Prospect[], { visits }: Cut): Prospect[] {
    return distinct(prospects.flatMap(({ trail }, k) => leftOf(visits[k]!, trail, this.lettering)));
  }

  /** No agent begins all prospects with the same letter. This is quicker to see than what the threads do. */
  private partAtOnce(prospects: readonly Prospect[]): boolean {
    return this.lettering.agents.every((agent) => {
      const [first, ...others] = prospects.map(({ visits }) =>
        visits.map((visit) => remainder(visit, agent, this.lettering)[0]).find(Boolean),
      );
      return first === undefined || others.some((letter) => letter !== first);
    });
  }

  private restOf(node: number, done: Visit["done"]): Part {
    const slots = this.dutiesIn(node).map((duties, agent) =>
      duties.slice(done[agent]).map(({ slot }) => [slot]),
    );
    return this.partOf(`rest of ${this.plan.nodes[node]!.node.name}`, slots);
  }

  dutyAt({ node, position }: Slot, agent: number): Duty {
    return this.dutiesIn(node)[agent]![position]!;
  }

  private advanced(visits: readonly Visit[], counts: readonly number[]): Visit[] {
    const left = [...counts];
    return visits.map(({ node, done }) => {
      const more = left.map((count, agent) => {
        const taken = Math.min(count, this.lettering.events(node, agent).length - (done[agent] ?? 0));
        left[agent]! -= taken;
        return (done[agent] ?? 0) + taken;
      });
      return { node, done: more.some((count) => count > 0) ? more : [] };
    });
  }

  /** Runs the duties from what the channels hold now, and drops those that cannot end until the others all do. */
  private finishable(duties: readonly (readonly Duty[])[], prospect: Prospect): readonly (readonly Duty[])[] {
    const earlier = prospect.visits.flatMap(({ node, done }) =>
      this.dutiesIn(node).flatMap((all, agent) => all.slice(0, done[agent] ?? 0)),
    );
    for (let kept = duties; ;) {
      const held = new Map<Channel, number>();
      for (const { exchanges } of earlier) for (const exchange of exchanges) exchangeWith(held, exchange);

      const waiting = kept.map((line) =>
        line.flatMap(({ exchanges }, k) => exchanges.map((exchange) => ({ exchange, k }))).reverse(),
      );
      const isPossible = (exchange: Exchange): boolean => isPossibleWith(held, exchange, this.plan.depths);
      const mover = (): (typeof waiting)[number] | undefined =>
        waiting.find((line) => line.length > 0 && isPossible(line.at(-1)!.exchange));
      for (let line = mover(); line; line = mover()) exchangeWith(held, line.pop()!.exchange);

      if (waiting.every((line) => line.length === 0)) return kept;
      kept = kept.map((line, agent) => line.slice(0, waiting[agent]!.at(-1)?.k));
    }
  }

  private dutiesIn(node: number): Duty[][] {
    if (!this.duties.has(node)) {
      const planned = this.plan.nodes[node]!;
      const threads = threadsOf(planned, planned.ahead);
      const duties = this.plan.scenario.agents.map((name, agent) =>
        this.dutiesOf(node, agent, threads.get(name) ?? []),
      );
      this.duties.set(node, duties);
    }
    return this.duties.get(node)!;
  }

  private dutiesOf(node: number, agent: number, thread: readonly Exchange[]): Duty[] {
    const { ahead } = this.plan.nodes[node]!;
    const isOwed = ({ kind, shares }: Exchange): boolean => kind === "take" && ahead.has(shares[0]!.channel);
    const owed = thread.filter(isOwed);
    const inPlace = new Map(
      thread.flatMap((exchange) => (isOwed(exchange) ? [] : [[exchange.event, exchange]])),
    );
    const text = (exchanges: readonly Exchange[]): string =>
      exchanges
        .flatMap(({ shares }) => shares.map(({ channel }) => this.plan.flows.channels.indexOf(channel)))
        .join();

    return this.lettering.events(node, agent).map((event, position, { length }) => {
      const own = isMessage(event) && inPlace.has(event) ? [inPlace.get(event)!] : [];
      const closing = position === length - 1 ? owed : [];
      const { number } = this.lettering.word(node, agent)[position]!;
      const manner = [event.kind !== "send" && event.edge, isMessage(event) && event.again === true];
      const key = `${number} ${manner.join()} ${text(own)} ${text(closing)}`;
      return { slot: { node, position }, exchanges: [...own, ...closing], closing, key };
    });
  }

  private partOf(name: string, slots: readonly (readonly (readonly Slot[])[])[]): Part {
    const key = JSON.stringify(slots);
    if (!this.parts.has(key)) {
      const { agents } = this.plan.scenario;
      const lifelines = new Map(
        slots.flatMap((line, agent) => (line.length > 0 ? [[agents[agent]!, line]] : [])),
      );
      const nodes = [...new Set(slots.flat(2).map(({ node }) => node))];
      this.parts.set(key, { name, nodes, isWhole: false, lifelines });
    }
    return this.parts.get(key)!;
  }
}

const MOST_NAMED = 3;

export function isPossibleWith(
  held: ReadonlyMap<Channel, number>,
  { kind, shares }: Exchange,
  depths: Plan["depths"],
): boolean {
  return shares.every(({ channel, count }) =>
    kind === "put"
      ? (held.get(channel) ?? 0) + count <= depths.get(channel)!
      : (held.get(channel) ?? 0) >= count,
  );
}

export function exchangeWith(held: Map<Channel, number>, { kind, shares }: Exchange): void {
  for (const { channel, count } of shares)
    held.set(channel, (held.get(channel) ?? 0) + (kind === "put" ? count : -count));
}
