// The orders in which the watched messages of one part of the path can pass.
//
// The threads are determinate (see waits.ts). So what has passed of the watched messages fixes how far all else can
// have got, and holding the threads to an order that gets through once never makes them deadlock.
import type { Port } from "../../machine/machine.js";
import type { MessageEvent } from "../../scenario/scenario.js";
import type { Span } from "../../text/source.js";
import type { Channel } from "../data/channels.js";
import { exchangeWith, isPossibleWith } from "../direction/parts.js";
import type { Monitor } from "../views/game.js";
import type { Exchange } from "../waits.js";

/** A message that some rule names. */
export interface Turn {
  readonly event: MessageEvent;
  readonly port: Port;
}

/** What a thread does at once. */
export interface Task {
  readonly turn: Turn | undefined;
  readonly exchange: Exchange | undefined;
}

export interface Order {
  readonly turns: readonly Turn[];
  /** The monitor's state afterwards, or the rule that the last turn breaks. */
  readonly outcome: number | Span;
}

/** Counts the work of all searches. */
export interface Effort {
  spend(work: number): void;
  /** Whether a search that has found one order, and spent so much, should look for others. */
  mayGoOn(spent: number): boolean;
}

/** How far each thread is, when all of them wait for a turn or are through. */
interface Front {
  readonly positions: readonly number[];
  readonly held: ReadonlyMap<Channel, number>;
  onward?: readonly { readonly turn: Turn; readonly front: Front }[];
}

interface Trial {
  readonly front: Front;
  readonly state: number;
  readonly last: { readonly turn: Turn; readonly before: Trial } | undefined;
}

export class Orders {
  private readonly fronts = new Map<string, Front>();
  private readonly first: Front;

  /** `held` is what the channels hold before. */
  constructor(
    private readonly threads: readonly (readonly Task[])[],
    held: ReadonlyMap<Channel, number>,
    private readonly depths: ReadonlyMap<Channel, number>,
  ) {
    this.first = this.settled(
      threads.map(() => 0),
      new Map(held),
    );
  }

  /**
   * An order for each state in which the monitor can be left, the nearest to the order of the lines first. Where
   * there is none, one that breaks a rule.
   */
  from(state: number, monitor: Monitor, effort: Effort): Order[] {
    const orders: Order[] = [];
    let breach: Order | undefined;
    const seen = new Map<Front, Set<number>>();
    const pending: Trial[] = [{ front: this.first, state, last: undefined }];

    for (let spent = 0; pending.length > 0 && (orders.length === 0 || effort.mayGoOn(spent)); spent++) {
      const trial = pending.pop()!;
      const states = seen.get(trial.front) ?? new Set();
      if (states.has(trial.state)) continue;
      seen.set(trial.front, states.add(trial.state));

      const onward = this.onward(trial.front);
      effort.spend(onward.length);
      if (onward.length === 0) orders.push({ turns: turnsOf(trial), outcome: trial.state });
      const trials = onward.flatMap(({ turn, front }): Trial | [] => {
        const outcome = monitor.after(trial.state, turn.port);
        if (typeof outcome === "number") return { front, state: outcome, last: { turn, before: trial } };
        breach ??= { turns: [...turnsOf(trial), turn], outcome };
        return [];
      });
      pending.push(...trials.reverse());
    }
    return orders.length > 0 ? orders : [breach!];
  }

  private onward(front: Front): NonNullable<Front["onward"]> {
    if (front.onward) return front.onward;

    const onward = this.threads.flatMap((tasks, thread) => {
      const task = tasks[front.positions[thread]!];
      if (task?.turn === undefined || !this.isPossible(task, front.held)) return [];

      const held = new Map(front.held);
      if (task.exchange) exchangeWith(held, task.exchange);
      return {
        turn: task.turn,
        front: this.settled(front.positions.with(thread, front.positions[thread]! + 1), held),
      };
    });
    if (onward.length === 0 && this.threads.some((tasks, thread) => front.positions[thread]! < tasks.length))
      throw new Error("the threads do not get through a part of the path");
    return (front.onward = onward.sort((a, b) => a.turn.event.span.start - b.turn.event.span.start));
  }

  /** Does all that needs no turn. */
  private settled(positions: number[], held: Map<Channel, number>): Front {
    for (let moved = true; moved;) {
      moved = false;
      this.threads.forEach((tasks, thread) => {
        for (
          let task;
          (task = tasks[positions[thread]!]) && !task.turn && this.isPossible(task, held);
          moved = true
        ) {
          exchangeWith(held, task.exchange!);
          positions[thread]!++;
        }
      });
    }

    const key = positions.join();
    if (!this.fronts.has(key)) this.fronts.set(key, { positions, held });
    return this.fronts.get(key)!;
  }

  private isPossible({ exchange }: Task, held: ReadonlyMap<Channel, number>): boolean {
    return exchange === undefined || isPossibleWith(held, exchange, this.depths);
  }
}

function turnsOf(trial: Trial): Turn[] {
  const turns: Turn[] = [];
  for (let { last } = trial; last; { last } = last.before) turns.push(last.turn);
  return turns.reverse();
}
