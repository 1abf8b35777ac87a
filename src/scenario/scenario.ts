// The scenario model: a graph of nodes, in each of which every agent has its own chart.
import type { Edge } from "../machine/machine.js";
import type { Problem } from "../text/diagnostics.js";
import type { Span } from "../text/source.js";
import type { Glue } from "./glue.js";

/** The reserved peer of signals that an agent knows to be exchanged with the glue itself. */
export const CONVERTER = "converter";

export interface Scenario extends Glue {
  readonly name: string;
  readonly span: Span;
  readonly agents: readonly string[];
  readonly nodes: readonly ScenarioNode[];
  /** Nodes are referred to by their position in `nodes`. */
  readonly start: number;
  /** Some node is marked `end`. Without any, a run may stop after each. */
  readonly marksEnds: boolean;
  readonly overlap: Overlap | undefined;
  readonly warnings: readonly Problem[];
}

/** `overlap 20 by id: Publish` */
export interface Overlap {
  readonly span: Span;
  /** How many transactions may be open at once. */
  readonly most: number;
  /** The field that all signals of one transaction have in common. None only if `most` is 1. */
  readonly key: string | undefined;
  /** The nodes with which a transaction begins. */
  readonly openers: readonly number[];
}

export interface ScenarioNode {
  readonly name: string;
  readonly span: Span;
  readonly views: readonly View[];
  readonly successors: readonly number[];
  readonly mayStop: boolean;
}

/** One agent's picture of a node. It performs its own lifeline; the others are what it believes. */
export interface View {
  readonly agent: string;
  readonly span: Span;
  readonly chart: Chart;
}

export type Chart = ReadonlyMap<string, Lifeline>;

/** A partial order of one agent's events. */
export interface Lifeline {
  readonly events: readonly ChartEvent[];
  /** For each event, the positions of those that come directly before it. */
  readonly predecessors: readonly (readonly number[])[];
}

export interface Arrow {
  readonly from: string;
  readonly to: string;
  readonly signal: string;
}

interface Placed {
  readonly span: Span;
  readonly edge: Edge | undefined;
}

export type MessageEvent = Placed &
  Arrow & {
    readonly kind: "send" | "receive";
    /** It repeats the last message of its arrow, and is no new one. */
    readonly again?: boolean | undefined;
  };

export type LocalEvent = Placed &
  (
    | { readonly kind: "set"; readonly name: string; readonly duration: number }
    | { readonly kind: "reset" | "timeout" | "do"; readonly name: string }
  );

export type ChartEvent = MessageEvent | LocalEvent;

export function isMessage(event: ChartEvent): event is MessageEvent {
  return event.kind === "send" || event.kind === "receive";
}

/** An arrow as the language writes it. Two arrows are the same signal exactly when this is the same. */
export function arrowText({ from, to, signal }: Arrow): string {
  return `${from} -> ${to}: ${signal}`;
}

export function totalOrder(events: readonly ChartEvent[]): Lifeline {
  return { events, predecessors: events.map((_, position) => (position === 0 ? [] : [position - 1])) };
}

/** The events in an order that the lifeline allows, as close as that is to the order in which they are listed. */
export function linearise({ events, predecessors }: Lifeline): ChartEvent[] {
  const placed = new Set<number>();
  for (const position of events.keys()) {
    const pending = [position];
    while (pending.length > 0) {
      const missing = predecessors[pending.at(-1)!]!.find((earlier) => !placed.has(earlier));
      if (missing === undefined) placed.add(pending.pop()!);
      else pending.push(missing);
    }
  }
  return Array.from(placed, (position) => events[position]!);
}

/** What a view shows an agent doing: by default, what the viewer itself performs. */
export function eventsIn(view: View, agent = view.agent): ChartEvent[] {
  const lifeline = view.chart.get(agent);
  return lifeline ? linearise(lifeline) : [];
}
