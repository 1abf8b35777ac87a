// Which events of one chart come before which, by vector clocks over chains of events.
import { enforce, type Watch } from "../../text/limits.js";
import { causesOf, endsOf, isPassing, UNPAIRED, type Msc } from "../msc.js";
import { reversed } from "./cycles.js";

/** Entries of clocks that are written for one chart. */
const MOST_WORK = 40_000_000;
const EVENTS_BETWEEN_WATCHES = 256;
const NO_CLOCK = new Int32Array(0);

export const TOO_WIDE = "a chart has too many events side by side";

/** Events by their chains, each in order. */
export type Group = Map<number, number[]>;

/** A chain is a sequence of one participant's events. Without coregions and `par` it is the whole lifeline. */
export class Order {
  /** Causes first. It lacks what is on a cycle or behind one. */
  readonly sorted: number[] = [];
  /** For each event, those directly after it. */
  readonly effects: number[][];

  private readonly causes: number[][];
  private readonly chains: number[];
  /** Within its chain, from 1. */
  private readonly ranks: number[];
  /** For each other chain, the highest rank that comes before the event. */
  private readonly clocks: Int32Array[];
  private readonly tails: number[] = [];
  private readonly chainsOf = new Map<string, number[]>();
  private work = 0;

  /** If `isFifo`, two messages of one channel also arrive in the order in which they have to be sent. */
  constructor(
    private readonly msc: Msc,
    isFifo: boolean,
    watch: Watch,
  ) {
    const { events, partners } = msc;
    this.causes = events.map((_, event) => [...causesOf(msc, event)]);
    this.effects = reversed(this.causes);
    this.chains = events.map(() => -1);
    this.ranks = events.map(() => 0);
    this.clocks = events.map(() => NO_CLOCK);

    const missing = this.causes.map(({ length }) => length);
    const sends = new Map<string, Group>();
    missing.forEach((count, event) => count === 0 && this.sorted.push(event));
    for (const [step, event] of this.sorted.entries()) {
      if (step % EVENTS_BETWEEN_WATCHES === 0) enforce(watch);
      this.place(event);

      if (isFifo && this.isComplete && events[event]!.kind === "send" && partners[event] !== UNPAIRED) {
        for (const earlier of this.join(sends, event)) {
          const [first, second] = [partners[earlier]!, partners[event]!];
          this.causes[second]!.push(first);
          this.effects[first]!.push(second);
          if (this.ranks[first] === 0) missing[second]!++;
        }
      }
      for (const effect of this.effects[event]!) if (--missing[effect]! === 0) this.sorted.push(effect);
    }
  }

  /** If not, `precedes` misses some pairs. */
  get isComplete(): boolean {
    return this.work <= MOST_WORK;
  }

  precedes(earlier: number, later: number): boolean {
    const chain = this.chains[earlier]!;
    if (chain === this.chains[later]) return this.ranks[earlier]! < this.ranks[later]!;
    return (this.clocks[later]![chain] ?? -1) >= this.ranks[earlier]!;
  }

  /** Adds one end of a message to its channel's group, and gives the last member of each chain that precedes it. */
  join(groups: Map<string, Group>, event: number): number[] {
    const channel = channelOf(this.msc, event)!;
    const group = groups.get(channel) ?? new Map<number, number[]>();
    groups.set(channel, group);

    const latest: number[] = [];
    for (const members of group.values()) {
      const count = leading(members, (member) => this.precedes(member, event));
      if (count > 0) latest.push(members[count - 1]!);
    }
    this.work += group.size;

    const chain = this.chains[event]!;
    if (!group.has(chain)) group.set(chain, []);
    group.get(chain)!.push(event);
    return latest;
  }

  private place(event: number): void {
    const { agent } = this.msc.events[event]!;
    const causes = this.causes[event]!;
    if (!this.chainsOf.has(agent)) this.chainsOf.set(agent, []);
    const own = this.chainsOf.get(agent)!;

    const above = causes.find(
      (cause) => this.tails[this.chains[cause]!] === cause && this.msc.events[cause]!.agent === agent,
    );
    if (above !== undefined && causes.length === 1) this.clocks[event] = this.clocks[above]!;
    else if (this.isComplete && causes.length > 0) this.clocks[event] = this.merged(causes);

    let chain = above === undefined ? undefined : this.chains[above];
    if (this.clocks[event] !== NO_CLOCK)
      chain ??= own.find((other) => this.precedes(this.tails[other]!, event));
    if (chain === undefined) own.push((chain = this.tails.length));

    const tail = this.tails[chain];
    this.ranks[event] = tail === undefined ? 1 : this.ranks[tail]! + 1;
    this.chains[event] = chain;
    this.tails[chain] = event;
  }

  private merged(causes: readonly number[]): Int32Array {
    const width = causes.reduce(
      (most, cause) => Math.max(most, this.clocks[cause]!.length, this.chains[cause]! + 1),
      0,
    );
    const clock = new Int32Array(width);
    for (const cause of causes) {
      const [known, chain] = [this.clocks[cause]!, this.chains[cause]!];
      for (let k = 0; k < known.length; k++) if (known[k]! > clock[k]!) clock[k] = known[k]!;
      clock[chain] = Math.max(clock[chain]!, this.ranks[cause]!);
      this.work += known.length >> 2;
    }
    this.work += width;
    return clock;
  }
}

/** The same for both ends of all messages from one participant to another. Lost and found ones have none. */
export function channelOf({ events, partners }: Msc, position: number): string | undefined {
  const event = events[position]!;
  if (!isPassing(event) || partners[position] === UNPAIRED) return undefined;
  const { from, to } = endsOf(event);
  return `${from}\n${to}`;
}

/** How many items satisfy a test that holds up to some point, and not after it. */
export function leading<Item>(items: readonly Item[], holds: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(items[middle]!)) low = middle + 1;
    else high = middle;
  }
  return low;
}
