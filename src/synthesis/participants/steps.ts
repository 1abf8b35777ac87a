// The steps of a run: a chart's events in one order, and the decisions between branches.
import type { Branch, Choice } from "../../scenario/hmsc.js";
import { isPassing, UNPAIRED, type Msc, type MscEvent } from "../../scenario/msc.js";
import { orderOf } from "../../scenario/fifo-order.js";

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

export interface Run<Item = Step> {
  readonly steps: readonly Item[];
  /** For each step, the position of the other end of its message. */
  readonly partners: readonly number[];
}

const runs = new WeakMap<Msc, Run<MscEvent>>();

/** The chart has an order. */
export function runOf(msc: Msc): Run<MscEvent> {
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
