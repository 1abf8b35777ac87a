// Puts events, and the level arrows that join them, into one order from top to bottom.
import { orderOf } from "../../fifo-order.js";
import { causesOf, UNPAIRED, type Msc } from "../../msc.js";

/** One height of a picture: a send and its receive, or one other event. */
export type Row = readonly number[];

export interface Rows {
  readonly rows: readonly Row[];
  /** The receives that had to move up, past sends or local events of their own lifelines. */
  readonly lifted: readonly number[];
  /** An event for which no place was found, so that the rows are incomplete. */
  readonly stuck: number | undefined;
}

/** An order that puts each after those `before` it, and otherwise stays close to theirs. It omits cycles and all behind them. */
export function inOrder(members: readonly number[], before: (member: number) => readonly number[]): number[] {
  const front = new Front(members, before);
  const order: number[] = [];
  for (const member of members) {
    const due = front.isReached(member) ? [member] : [];
    for (const next of due) {
      order.push(next);
      for (const freed of front.pass(next)) if (freed < member) due.push(freed);
    }
  }
  return order;
}

/** All events in an order that keeps every lifeline, and every cause too if it can. */
export function eventOrder(msc: Msc): readonly number[] {
  const all = [...msc.events.keys()];
  const causal = orderOf(msc) ?? inOrder(all, (event) => causesOf(msc, event));
  if (causal.length === all.length) return causal;
  return [...new Set([...inOrder(all, (event) => msc.predecessors[event]!), ...all])];
}

export function rowsOf(msc: Msc): Rows {
  const { events, predecessors, partners } = msc;
  const all = [...events.keys()];
  const isTail = (event: number): boolean =>
    events[event]!.kind === "receive" && partners[event] !== UNPAIRED;
  const headOf = (event: number): number => (isTail(event) ? partners[event]! : event);
  const rowAt = (head: number): Row => (partners[head] === UNPAIRED ? [head] : [head, partners[head]!]);

  const heads = all.filter((event) => !isTail(event));
  const level = inOrder(heads, (head) => rowAt(head).flatMap((event) => predecessors[event]!.map(headOf)));
  if (level.length === heads.length) return { rows: level.map(rowAt), lifted: [], stuck: undefined };

  // `strict` comes to an event when all above it are placed, and `lenient` when all receives above it are.
  const [strict, lenient] = [0, 1].map(() => new Front(all, (event) => predecessors[event]!)) as [
    Front,
    Front,
  ];
  const placed = new Set<number>();
  const [free, liftable] = [new Set<number>(), new Set<number>()];
  const review = (event: number): void => {
    const head = headOf(event);
    const last = rowAt(head).at(-1)!;
    if (placed.has(head) || !strict.isReached(head)) return;
    if (strict.isReached(last)) free.add(head);
    else if (lenient.isReached(last)) liftable.add(head);
  };
  const advance = (row: Row): void => {
    strict.flow(row, (event) => placed.has(event)).forEach(review);
    lenient.flow(row, (event) => placed.has(event) || events[event]!.kind !== "receive").forEach(review);
  };

  const rows: Row[] = [];
  const lifted: number[] = [];
  advance(all);
  all.forEach(review);
  while (free.size + liftable.size > 0) {
    const [head] = free.size > 0 ? free : liftable;
    if (!free.delete(head!)) lifted.push(partners[head!]!);
    liftable.delete(head!);
    const row = rowAt(head!);
    rows.push(row);
    for (const event of row) placed.add(event);
    advance(row);
  }

  const left = heads.filter((head) => !placed.has(head));
  return { rows, lifted, stuck: left.find((head) => strict.isReached(head)) ?? left[0] };
}

/** Moves down a partial order. A member is reached when all before it are passed. */
class Front {
  private readonly waiting = new Map<number, number>();
  private readonly after = new Map<number, number[]>();

  constructor(members: readonly number[], before: (member: number) => readonly number[]) {
    for (const member of members) this.after.set(member, []);
    for (const member of members) {
      const earlier = before(member).filter((one) => this.after.has(one));
      this.waiting.set(member, earlier.length);
      for (const one of earlier) this.after.get(one)!.push(member);
    }
  }

  isReached(member: number): boolean {
    return this.waiting.get(member) === 0;
  }

  /** Gives those that are reached by this. */
  pass(member: number): number[] {
    const later = this.after.get(member) ?? [];
    this.after.delete(member);
    return later.filter((next) => this.waiting.set(next, this.waiting.get(next)! - 1).get(next) === 0);
  }

  /** Passes all that it may, from these on. Gives them, and those that it has reached. */
  flow(from: readonly number[], mayPass: (member: number) => boolean): number[] {
    const seen = [...from];
    for (const member of seen)
      if (this.isReached(member) && mayPass(member)) for (const next of this.pass(member)) seen.push(next);
    return seen;
  }
}

/**
 * Each agent's events, cut wherever all above come before all below. A stretch of several events is a coregion.
 * A cut needs each lowest event above it to be a direct predecessor of each highest one below.
 */
export function lifelinesOf(msc: Msc): Map<string, number[][]> {
  const { events, predecessors } = msc;
  const above = (event: number): number[] =>
    predecessors[event]!.filter((earlier) => events[earlier]!.agent === events[event]!.agent);
  const lifelines = new Map<string, number[]>();
  for (const event of eventOrder(msc)) {
    const { agent } = events[event]!;
    if (lifelines.has(agent)) lifelines.get(agent)!.push(event);
    else lifelines.set(agent, [event]);
  }

  const stretchesOf = (lifeline: readonly number[]): number[][] => {
    const front = new Front(lifeline, above);
    const highest = new Set(lifeline.filter((event) => front.isReached(event)));
    const lowest = new Set<number>();
    const stretches: number[][] = [];
    const isCut = (): boolean => {
      for (const next of highest)
        if (new Set(above(next).filter((earlier) => lowest.has(earlier))).size < lowest.size) return false;
      return highest.size > 0;
    };
    for (const event of lifeline) {
      if (stretches.length === 0 || isCut()) stretches.push([]);
      stretches.at(-1)!.push(event);
      highest.delete(event);
      for (const next of front.pass(event)) highest.add(next);
      for (const earlier of above(event)) lowest.delete(earlier);
      lowest.add(event);
    }
    return stretches;
  };
  return new Map(Array.from(lifelines, ([agent, lifeline]) => [agent, stretchesOf(lifeline)]));
}
