// The graph of decisions by which a converter follows its path, as plain data.
import type { ChartEvent, LocalEvent } from "../../scenario/scenario.js";
import type { Plan } from "../plan.js";
import type { Prospect } from "./prospects.js";

/** An event, by its position in its agent's lifeline of a node. */
export interface Slot {
  readonly node: number;
  readonly position: number;
}

/** What the threads are handed at once: a node, the rest of one, or what several have in common. */
export interface Part {
  readonly name: string;
  /** Those to which it may belong. */
  readonly nodes: readonly number[];
  readonly isWhole: boolean;
  /** For each of an agent's events, all that it may stand for. The thread treats these alike. */
  readonly lifelines: ReadonlyMap<string, readonly (readonly Slot[])[]>;
}

/** Something that an agent who has caught up is seen to do next: a send, or a timeout. */
export interface Sign {
  readonly agent: string;
  readonly event: ChartEvent;
  /** How many of its signals come before. */
  readonly behind: number;
}

export interface Rule {
  /** At most one is a timeout. */
  readonly signs: readonly Sign[];
  /** Signals which show that the agent went on before its timer ran out. */
  readonly unless: readonly Sign[];
  /** A node for which the signs speak. */
  readonly node: number;
  readonly next: number;
}

export type Decision = {
  /** The node whose successor is in question. Undefined before the start. */
  readonly after: number | undefined;
  /** The ways in which the path may still go on. */
  readonly prospects: readonly Prospect[];
} & Deed;

export type Deed =
  /** Once no earlier copy of the nodes that it `begins` is active. */
  | { readonly kind: "enter"; readonly part: Part; readonly begins: readonly number[]; readonly next: number }
  /** A timeout goes first, and then the rule whose signals have waited longest. */
  | {
      readonly kind: "listen";
      readonly rules: readonly Rule[];
      /** All that the agents in the rules may send, whether it fits one or not. */
      readonly expected: readonly Sign[];
      /** The node that the hook has named, if this waits for its signs. */
      readonly chosen: number | undefined;
    }
  /** Asks the hook, once the `awaited` agents have caught up. A rule with a timeout decides without it. */
  | {
      readonly kind: "choose";
      readonly awaited: readonly string[];
      readonly options: ReadonlyMap<number, number>;
      /** Where the signs of a rule have come, its node is the usual answer instead. */
      readonly usual: number | undefined;
      readonly rules: readonly Rule[];
    }
  | { readonly kind: "end" };

export function rulesOf(decision: Decision): readonly Rule[] {
  return "rules" in decision ? decision.rules : [];
}

export type Expiry = Sign & { readonly event: LocalEvent };

export function timeoutOf({ signs }: Rule): Expiry | undefined {
  return signs.find((sign): sign is Expiry => sign.event.kind === "timeout");
}

export function wholePart({ nodes }: Plan, node: number): Part {
  const slots: Slot[][] = [];
  const lifelines = new Map(
    Array.from(nodes[node]!.lifelines, ([agent, events]) => [
      agent,
      events.map((_, position) => (slots[position] ??= [{ node, position }])),
    ]),
  );
  return { name: nodes[node]!.node.name, nodes: [node], isWhole: true, lifelines };
}

/** The sends that a decision looks for. */
export function signalsIn(decision: Decision): Sign[] {
  const signs = rulesOf(decision).flatMap(({ signs, unless }) => [...signs, ...unless]);
  return signs
    .concat(decision.kind === "listen" ? decision.expected : [])
    .filter(({ event }) => event.kind === "send");
}

/** Whether the signals of both may be waiting at once, so that it matters which came first. */
export function areRivals(one: Rule, other: Rule): boolean {
  const clashes = one.signs.some((sign) =>
    other.signs.some(({ agent, event }) => agent === sign.agent && event !== sign.event),
  );
  const isWithin = (rule: Rule, { signs }: Rule): boolean =>
    rule.signs.every((sign) => signs.some(({ event }) => event === sign.event));
  return !clashes && !timeoutOf(one) && !timeoutOf(other) && !isWithin(one, other) && !isWithin(other, one);
}
