// A chart that is given lifeline by lifeline, as level arrows, with `par` for the orders that it leaves open.
import { fail } from "../../../text/diagnostics.js";
import { componentsOf } from "../../checks/cycles.js";
import { DEEPEST_NESTING } from "../../diagram.js";
import { causesOf, describeEvent, endsOf, isPassing, UNPAIRED, type Msc, type MscEvent } from "../../msc.js";
import { inOrder, lifelinesOf, rowsOf, type Row } from "./ordering.js";
import type { Step, Warnings } from "./steps.js";

/** The search for a `par` compares every two rows. */
const MOST_ROWS_SEARCHED = 1000;

export function stepsOfDrawing(msc: Msc, canSlope: boolean, warnings: Warnings): Step[] {
  const { events } = msc;
  const { rows, lifted, stuck } = rowsOf(msc);
  const isLevel = lifted.length === 0 && stuck === undefined;
  const coregions = coregionsOf(msc);
  warnOfOrderings(msc, warnings);
  if (isLevel && coregions.length > 0 && rows.length <= MOST_ROWS_SEARCHED)
    return new Decomposition(msc, rows, warnings).steps([...rows.keys()], 0);

  for (const event of coregions) warnOfFixedOrder(event, warnings);
  const causal = inOrder([...events.keys()], (event) => causesOf(msc, event));
  if (!isLevel && canSlope && causal.length === events.length) return slopingSteps(msc, causal, warnings);

  if (stuck !== undefined) {
    fail(
      events[stuck]!.span,
      causal.length === events.length
        ? `arrows cross where ${describeEvent(events[stuck]!)}, and this notation draws every arrow level`
        : "a message of this chart is received before it can be sent, which this notation cannot draw",
      "'--to z120' and '--to hmsc' keep the chart as it is",
    );
  }
  for (const event of lifted.map((position) => events[position]!))
    warnings.add(
      event.span,
      `arrows cannot cross in this notation, so ${describeEvent(event)} earlier than drawn`,
    );
  return rows.map((row) => stepOf(events[row[0]!]!, warnings));
}

/** Every event has a row of its own, unless it is a receive directly behind its send. */
function slopingSteps({ events, partners }: Msc, order: readonly number[], warnings: Warnings): Step[] {
  const isTail = (event: number): boolean =>
    events[event]!.kind === "receive" && partners[event] !== UNPAIRED;
  const rows = order.filter((event, k) => !isTail(event) || order[k - 1] !== partners[event]);
  const heights = new Map(rows.map((event, height) => [event, height]));
  return rows.map((event, height): Step => {
    if (isTail(event)) return { kind: "note", span: events[event]!.span, text: "", over: [] };
    const step = stepOf(events[event]!, warnings);
    return step.kind === "message"
      ? { ...step, descent: (heights.get(partners[event]!) ?? height) - height }
      : step;
  });
}

/** The first event of each. */
export function coregionsOf(msc: Msc): MscEvent[] {
  const stretches = [...lifelinesOf(msc).values()].flat();
  return stretches.flatMap((stretch) => (stretch.length > 1 ? msc.events[stretch[0]!]! : []));
}

export function warnOfOrderings({ events, predecessors }: Msc, warnings: Warnings): void {
  events.forEach(({ agent, span }, position) => {
    if (predecessors[position]!.some((earlier) => events[earlier]!.agent !== agent))
      warnings.add(span, "this notation cannot order the events of two lifelines, except by a message");
  });
}

export function warnOfFixedOrder({ agent, span }: MscEvent, warnings: Warnings): void {
  const message = `this notation cannot leave the order of ${agent}'s events open here, so one order is written`;
  warnings.add(span, message, "'--to z120' keeps it open");
}

export function warnOfEdge({ edge, span }: MscEvent, warnings: Warnings): void {
  if (edge !== undefined) warnings.add(span, `this notation has no clock, so 'at ${edge}' is left out`);
}

function stepOf(event: MscEvent, warnings: Warnings): Step {
  const { agent, name: label, span } = event;
  warnOfEdge(event, warnings);
  if (isPassing(event)) return { kind: "message", ...endsOf(event), label, span };
  if (event.kind === "do") return { kind: "message", from: agent, to: agent, label, span };

  warnings.add(span, "this notation has no timers, so this is written as a note");
  const duration = event.kind === "set" && event.duration !== undefined ? ` ${event.duration}` : "";
  return { kind: "note", span, text: `${event.kind} ${label}${duration}`, over: [agent] };
}

type Relation = (one: number, other: number) => boolean;

/** Sequence is weak: it orders only the rows that share a lifeline. So only those can stand in the way of a cut. */
class Decomposition {
  /** For each event, a bit for each of its causes, however remote. */
  private readonly causes: bigint[] = [];

  constructor(
    private readonly msc: Msc,
    private readonly rows: readonly Row[],
    private readonly warnings: Warnings,
  ) {
    for (const event of rows.flat())
      this.causes[event] = causesOf(msc, event).reduce((all, one) => all | this.causes[one]! | bit(one), 0n);
  }

  steps(rows: readonly number[], depth: number): Step[] {
    const eventAt = (row: number): MscEvent => this.msc.events[this.rows[row]![0]!]!;
    const inTurn = (): Step[] => rows.map((row) => stepOf(eventAt(row), this.warnings));
    if (rows.length === 1) return inTurn();

    const stages = stronglyConnected(rows, (a, b) => this.precedes(a, b) || this.openEnd(a, b) !== undefined);
    if (stages.length > 1) return stages.flatMap((stage) => this.steps(stage, depth));

    const parts = stronglyConnected(rows, (a, b) => this.precedes(a, b) || this.precedes(b, a));
    if (parts.length > 1 && depth < DEEPEST_NESTING / 2) {
      const operands = parts.map((part) => ({ guard: "", steps: this.steps(part, depth + 1) }));
      return [{ kind: "par", span: eventAt(rows[0]!).span, operands }];
    }

    const open = rows.map((row) => this.openEnd(rows[0]!, row)).find((event) => event !== undefined);
    warnOfFixedOrder(open === undefined ? eventAt(rows[0]!) : this.msc.events[open]!, this.warnings);
    return inTurn();
  }

  private precedes(row: number, other: number): boolean {
    return this.rows[other]!.some((event) =>
      this.msc.predecessors[event]!.some((earlier) => this.rows[row]!.includes(earlier)),
    );
  }

  /** An event of the row that is in no order with the other's event on the same lifeline. */
  private openEnd(row: number, other: number): number | undefined {
    const { events } = this.msc;
    const isOpen: Relation = (a, b) =>
      a !== b &&
      events[a]!.agent === events[b]!.agent &&
      !(this.causes[a]! & bit(b)) &&
      !(this.causes[b]! & bit(a));
    return this.rows[row]!.find((a) => this.rows[other]!.some((b) => isOpen(a, b)));
  }
}

function bit(position: number): bigint {
  return 1n << BigInt(position);
}

/** Each component comes behind those that lead to it. */
function stronglyConnected(members: readonly number[], leadsTo: Relation): number[][] {
  const positions = [...members.keys()];
  const causes = members.map((to) => positions.filter((from) => leadsTo(members[from]!, to)));
  const { component, sorted } = componentsOf(causes);
  const groups = new Map(
    sorted.toReversed().map((position): [number, number[]] => [component[position]!, []]),
  );
  members.forEach((member, position) => groups.get(component[position]!)!.push(member));
  return [...groups.values()];
}
