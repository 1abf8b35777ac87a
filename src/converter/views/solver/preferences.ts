// What a careful converter does in a position: it hands on, serves who waits, asks who must be asked, or listens.
//
// It makes a signal only where no cheapest route begins by listening, so as late as it can.
import { isMade, touches } from "./board.js";
import { edgesOf } from "./graph.js";
import type { Memory } from "./memory.js";
import type { Atlas } from "./tolls.js";

/** A signal to give, as an edge of the arena. */
export interface Offer {
  readonly edge: number;
  /** The channel for whose sake it is given, if others would have had that agent given something else. */
  readonly favourite?: number | undefined;
  /** Another agent was due as well. */
  readonly isContested?: boolean;
}

export class Preferences {
  constructor(
    private readonly atlas: Atlas,
    private readonly keepsOrder: boolean,
  ) {}

  /** Undefined where it would rather listen. */
  offer(position: number, memory: Memory): Offer | undefined {
    const gives = this.winningEdges(position).filter((edge) => !this.atlas.step(edge).isSend);
    if (gives.length === 0) return undefined;

    const edge = this.handOn(position, memory);
    if (edge !== undefined) return { edge };
    return this.serve(position, memory) ?? this.ask(position, memory) ?? this.lastResort(position, gives);
  }

  winningEdges(position: number): number[] {
    const { arena, barredAt } = this.atlas.solution;
    return edgesOf(arena, position).filter((edge) => barredAt[edge] === 0);
  }

  /** The oldest unit for each receiver goes first, unless it needs more from its own sender. */
  private handOn(position: number, { batches }: Memory): number | undefined {
    const { atlas } = this;
    const { lanes } = atlas.board;
    const held = [...new Set(this.keepsOrder ? batches.map(({ channel }) => channel) : lanes.keys())]
      .filter((channel) => atlas.held(position, channel) > 0)
      .map((channel) => ({
        channel,
        ...lanes[channel]!,
        edges: atlas.toDelivery(channel).firstSteps(position),
      }));

    const leaders = held.filter(
      ({ sender, edges }) =>
        edges.length > 0 &&
        !edges.some((edge) => atlas.step(edge).isSend && atlas.step(edge).agent === sender),
    );
    const leaderOf = (channel: number): number | undefined =>
      leaders.find(({ from, to }) => from === lanes[channel]!.from && to === lanes[channel]!.to)?.channel;
    const isInTurn = (edge: number, channel: number): boolean =>
      atlas.step(edge).shares.every((share) => {
        const leader = leaderOf(share.channel);
        return leader === undefined || leader === channel || touches(atlas.step(edge), leader);
      });

    const offers = held.flatMap(({ channel, edges }) => {
      if (leaderOf(channel) !== channel && leaders.some((leader) => leader.channel === channel)) return [];

      const real = edges.filter((edge) => this.handsOn(edge));
      const due = real.length > 0 ? real : this.dueOf(edges, channel);
      return due.filter((edge) => isInTurn(edge, channel) && !this.isRash(edge, channel));
    });
    return offers.find((edge) => this.handsOn(edge)) ?? offers[0];
  }

  /** An agent that waits for a made signal gets it, and a burst is closed when nobody is adding to it. */
  private serve(position: number, { queue }: Memory): Offer | undefined {
    const { atlas } = this;
    const { homes, closing } = atlas.manners;
    const isQuiet = (agent: number): boolean =>
      atlas.board.lanes.every(
        ({ sender, receiver }, channel) =>
          receiver !== agent ||
          (atlas.held(position, channel) === 0 &&
            homes[sender]!.has(atlas.solution.arena.cell(position, sender))),
      );

    const [edge, rival] = queue.flatMap((agent) =>
      this.dueOf(atlas.toService(agent).firstSteps(position))
        .slice(0, 1)
        .filter((edge) => !atlas.isHasty(edge) && (!closing.has(atlas.step(edge)) || isQuiet(agent))),
    );
    return edge === undefined ? undefined : { edge, isContested: rival !== undefined };
  }

  /** An empty channel is filled where that takes a signal: a poll, a prompt, or an answer given ahead. */
  private ask(position: number, { queue, favourites }: Memory): Offer | undefined {
    const { atlas } = this;
    const wishes = atlas.manners.sought.flatMap((channel) => {
      if (atlas.held(position, channel) > 0) return [];

      const due = this.dueOf(atlas.toDelivery(channel).firstSteps(position), channel);
      const edge = due.find((edge) => {
        const step = atlas.step(edge);
        return !atlas.manners.final.has(step) && step.shares.every((share) => atlas.isFlag(share.channel));
      });
      return edge === undefined ? [] : { edge, channel, agent: atlas.step(edge).agent };
    });

    const agent = queue.find((agent) => wishes.some((wish) => wish.agent === agent));
    if (agent === undefined) return undefined;

    const rivals = wishes.filter((wish) => wish.agent === agent);
    const { edge, channel } = rivals.find((wish) => wish.channel >= favourites[agent]!) ?? rivals[0]!;
    const favourite = rivals.some((wish) => wish.edge !== edge) ? channel : undefined;
    return { edge, favourite, isContested: rivals.length < wishes.length };
  }

  /** With nobody to listen to, it does the least that some goal needs. */
  private lastResort(position: number, gives: readonly number[]): Offer | undefined {
    if (gives.length < this.winningEdges(position).length) return undefined;

    const { atlas } = this;
    const [edge] = atlas.solution.goals
      .filter((goal) => goal.binds(atlas.solution.arena, position))
      .flatMap((goal) => atlas.toGoal(goal).firstSteps(position))
      .sort((a, b) => atlas.toll(a) - atlas.toll(b));
    return edge === undefined ? undefined : { edge };
  }

  /** The gives among a route's first steps, unless listening does as well. A channel's sender comes first. */
  private dueOf(edges: readonly number[], channel?: number): number[] {
    const { atlas } = this;
    if (edges.some((edge) => atlas.step(edge).isSend)) return [];

    const sender = channel === undefined ? undefined : atlas.board.lanes[channel]!.sender;
    const rank = (edge: number): number => Number(atlas.step(edge).agent !== sender);
    return edges.toSorted((a, b) => rank(a) - rank(b));
  }

  /** It gives real units, and nothing stands against that. */
  private handsOn(edge: number): boolean {
    const step = this.atlas.step(edge);
    const position = this.atlas.solution.arena.sources[edge]!;
    return (
      !step.isSend &&
      !isMade(step) &&
      step.shares.every(
        ({ channel }) => this.atlas.held(position, channel) > 0 && !this.atlas.isPremature(position, channel),
      )
    );
  }

  /** A flag may be a surplus, and is not worth giving anything up for. */
  private isRash(edge: number, channel: number): boolean {
    const { manners } = this.atlas;
    const step = this.atlas.step(edge);
    if (!this.atlas.isFlag(channel) || this.handsOn(edge)) return false;
    return !isMade(step) || manners.curt.has(step) || manners.final.has(step);
  }
}
