// A diagram as runs of steps: each chart in one order, and each branch behind the decision that leads to it.
import type { Branch, Choice, Hmsc } from "../../scenario/hmsc.js";
import { isPassing, UNPAIRED, type Msc, type MscEvent } from "../../scenario/msc.js";
import { orderOf } from "./ordering.js";

export interface Decision {
  /** A participant, or `OUTSIDE`. */
  readonly agent: string;
  readonly choice: Choice;
  /** The branches that each option leads to. Several begin alike, and are told apart by a further decision. */
  readonly options: readonly (readonly Branch[])[];
  /** Decisions with the same key are one question to their agent. */
  readonly key: string;
}

export interface Deciding {
  readonly kind: "decide";
  readonly agent: string;
  readonly decision: Decision;
  readonly option: number;
}

export type Step = MscEvent | Deciding;

/** For each successor of a fork, the decisions that lead there. */
export type Plan = readonly (readonly Deciding[])[];

export interface Stretch {
  readonly steps: readonly Step[];
  /** For each step, the position of the other end of its message. */
  readonly partners: readonly number[];
  readonly successors: readonly number[];
}

/** It has the diagram's nodes under their own numbers, and behind them one for each way out of a fork. */
export interface Course {
  readonly hmsc: Hmsc;
  readonly stretches: readonly Stretch[];
}

type Run = Pick<Stretch, "partners"> & { readonly steps: readonly MscEvent[] };

const runs = new WeakMap<Msc, Run>();

/** The chart has an order. */
export function runOf(msc: Msc): Run {
  if (!runs.has(msc)) {
    const order = orderOf(msc)!;
    const places = new Map(order.map((position, place) => [position, place]));
    runs.set(msc, {
      steps: order.map((position) => msc.events[position]!),
      partners: order.map((position) => places.get(msc.partners[position]!) ?? UNPAIRED),
    });
  }
  return runs.get(msc)!;
}

/** `plans` has one for each fork. */
export function courseOf(hmsc: Hmsc, plans: ReadonlyMap<number, Plan>): Course {
  const ways: Stretch[] = [];
  const own = hmsc.nodes.map(({ msc, successors }, node): Stretch => {
    const { steps, partners } = runOf(msc);
    const through = plans.get(node)?.map((steps, k) => {
      const way = { steps, partners: steps.map(() => UNPAIRED), successors: [successors[k]!] };
      return hmsc.nodes.length + ways.push(way) - 1;
    });
    return { steps, partners, successors: through ?? successors };
  });
  return { hmsc, stretches: own.concat(ways) };
}

const letters = new WeakMap<Step, string>();

/** Two steps have the same letter exactly if their agent cannot tell them apart. */
export function letterOf(step: Step): string {
  let letter = letters.get(step);
  if (letter === undefined) {
    const details =
      step.kind === "decide"
        ? [step.decision.key, step.option]
        : [step.name, step.edge, isPassing(step) ? step.peer : step.kind === "set" && step.duration];
    letters.set(step, (letter = JSON.stringify([step.kind, step.agent, ...details])));
  }
  return letter;
}

/** Its agent waits for it, where it chooses when to do any other. */
export function isAwaited({ kind }: Step): boolean {
  return kind === "receive" || kind === "timeout";
}
