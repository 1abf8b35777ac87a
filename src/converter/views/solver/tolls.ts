// What a careful converter is reluctant to do, as costs, and the routes that follow from them.
import { isMade, touches, type Board, type Step } from "./board.js";
import { deliveryOf, type Aim, type Goal } from "./goals.js";
import type { Manners } from "./manners.js";
import { Routes } from "./routes.js";
import type { Solution } from "./winning.js";

// Each outweighs some dozens of the one before, so that a route does the graver thing only where it must.
const STEP = 1;
const MADE = 2 ** 9;
const IDLE_RECEIVER = 2 ** 15;
const UNASKED = 2 ** 17;
const OUT_OF_TURN = 2 ** 20;
const AHEAD = 2 ** 25;
const PREMATURE = 2 ** 31;
const CURT = 2 ** 36;
const FINAL = 2 ** 40;

/** Routes are computed when they are first asked for. */
export class Atlas {
  private readonly deliveries: Routes[] = [];
  private readonly services: Routes[] = [];
  private readonly pursuits = new Map<Goal, Routes>();

  constructor(
    readonly board: Board,
    readonly manners: Manners,
    readonly solution: Solution,
  ) {}

  /** To the next unit that the channel hands on. */
  toDelivery(channel: number): Routes {
    const aim = (): Aim => deliveryOf(this.board, [channel]);
    const toll = (edge: number): number => this.toll(edge) + this.surcharge(edge, channel);
    return (this.deliveries[channel] ??= new Routes(this.solution, aim(), toll));
  }

  /** To where an agent is at home, or has sent something new, by its own sends and made signals alone. */
  toService(agent: number): Routes {
    const { homes, curt, final } = this.manners;
    return (this.services[agent] ??= new Routes(
      this.solution,
      {
        holds: (graph, node) => homes[agent]!.has(graph.cell(node, agent)),
        isMetBy: ({ isSend, shares }) => isSend && shares.length > 0,
      },
      (edge) => {
        const step = this.step(edge);
        const isOwn = step.agent === agent && (step.isSend || isMade(step));
        return isOwn && !curt.has(step) && !final.has(step) ? this.toll(edge) : Infinity;
      },
    ));
  }

  toGoal(goal: Goal): Routes {
    if (!this.pursuits.has(goal))
      this.pursuits.set(goal, new Routes(this.solution, goal, (edge) => this.toll(edge)));
    return this.pursuits.get(goal)!;
  }

  /** A winning game has no saturated channel, so every edge has a step. */
  step(edge: number): Step {
    return this.solution.arena.step(edge)!;
  }

  held(position: number, channel: number): number {
    return this.solution.arena.cell(position, this.board.lanes[channel]!.cell);
  }

  isFlag(channel: number): boolean {
    return this.solution.arena.terms.treatments[channel] !== "paired";
  }

  toll(edge: number): number {
    const step = this.step(edge);
    if (step.isSend) return STEP;

    const { curt, final } = this.manners;
    if (isMade(step))
      return (
        MADE +
        (curt.has(step) ? CURT : 0) +
        (final.has(step) ? FINAL : 0) +
        (this.isUnasked(edge) ? UNASKED : 0)
      );

    const position = this.solution.arena.sources[edge]!;
    let toll = STEP;
    for (const { channel } of step.shares) {
      if (this.held(position, channel) === 0) toll += AHEAD;
      if (this.isPremature(position, channel)) toll += PREMATURE;
    }
    return toll;
  }

  /** It draws data from an agent, though the receiver has had all that it came for. */
  isUnasked(edge: number): boolean {
    const { prompts, requested } = this.manners;
    const channel = prompts.get(this.step(edge));
    return channel !== undefined && !requested.get(channel)!.has(this.placeOfReceiver(edge, channel));
  }

  /** It draws data from an agent, though the receiver has yet to say whether it wants more. */
  isHasty(edge: number): boolean {
    const channel = this.manners.prompts.get(this.step(edge));
    if (channel === undefined) return false;

    const places = this.board.stepsAt[this.board.lanes[channel]!.receiver]!;
    return places[this.placeOfReceiver(edge, channel)]!.every(({ isSend }) => isSend);
  }

  private placeOfReceiver(edge: number, channel: number): number {
    const { arena } = this.solution;
    return arena.cell(arena.sources[edge]!, this.board.lanes[channel]!.receiver);
  }

  /** The agent that would send this signal has not yet been given all the data that is held for it. */
  isPremature(position: number, channel: number): boolean {
    if (!this.isFlag(channel)) return false;

    const { lanes } = this.board;
    return lanes.some(
      ({ isData, receiver }, other) =>
        isData && receiver === lanes[channel]!.sender && this.held(position, other) > 0,
    );
  }

  /** While a unit is held, it should neither wait for a receiver that may stay idle, nor be overtaken. */
  private surcharge(edge: number, channel: number): number {
    const position = this.solution.arena.sources[edge]!;
    if (this.held(position, channel) === 0) return 0;

    const { lanes } = this.board;
    const { sender, receiver } = lanes[channel]!;
    const step = this.step(edge);
    if (step.agent !== receiver || touches(step, channel)) return 0;
    if (step.isSend) return this.manners.homes[receiver]!.has(step.place) ? IDLE_RECEIVER : 0;
    const overtakes = step.shares.some(
      ({ channel: other }) => lanes[other]!.sender === sender && !this.isFlag(other),
    );
    return overtakes ? OUT_OF_TURN : 0;
  }
}
