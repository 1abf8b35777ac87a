// Gathers a check's findings, and words what several checks say.
import { describeLine } from "../../text/source.js";
import { pathTo, reachableNodes } from "../graph.js";
import { chartNames, type Hmsc } from "../hmsc.js";
import { arrowOf, describeEvent, isPassing, UNPAIRED, type Msc, type MscEvent } from "../msc.js";
import { MOST_FINDINGS, type Finding, type Verdict } from "./finding.js";

const MOST_STEPS = 8;

export class Evidence {
  undecided: string | undefined;
  private readonly findings: Finding[] = [];
  private readonly subjects = new Map<object, Set<object>>();
  private chartCount: number | undefined;
  private parents: Map<number, number | undefined> | undefined;

  constructor(private readonly hmsc: Hmsc) {}

  get isFull(): boolean {
    return this.findings.length >= MOST_FINDINGS;
  }

  /** Only the first finding about a thing, or about a pair in either order, is worded and kept. */
  add([one, other = one]: readonly [object, object?], word: () => Finding): void {
    if (this.isFull || this.subjects.get(one)?.has(other) || this.subjects.get(other)?.has(one)) return;
    this.subjects.set(one, (this.subjects.get(one) ?? new Set<object>()).add(other));
    this.findings.push(word());
  }

  /** The charts on a shortest way to `node`, and then those among the `onward` nodes. */
  path(node: number, onward: readonly number[] = []): string[] | undefined {
    const { nodes } = this.hmsc;
    this.chartCount ??= nodes.filter(({ isJunction }) => !isJunction).length;
    if (this.chartCount <= 1) return undefined;

    this.parents ??= reachableNodes(0, (from) => nodes[from]!.successors);
    const names = chartNames(this.hmsc, [...pathTo(node, this.parents), ...onward]);
    return names.length > 0 ? names : undefined;
  }

  verdict(): Verdict {
    const findings = this.findings.toSorted((a, b) => a.span.start - b.span.start);
    return this.undecided === undefined ? { findings } : { findings, undecided: this.undecided };
  }
}

/** What stands for an event's arrow in all copies of its chart: the send, if there is one. */
export function originOf({ events, partners }: Msc, position: number): MscEvent {
  const hasSend = events[position]!.kind === "receive" && partners[position] !== UNPAIRED;
  return events[hasSend ? partners[position]! : position]!;
}

/** "'Client -> Server: login' (line 3)". */
export function cite(event: MscEvent): string {
  return `'${isPassing(event) ? arrowOf(event) : event.name}' (${describeLine(event.span)})`;
}

export function stepOf(event: MscEvent, before = "", after = ""): Finding["steps"][number] {
  return { span: event.span, message: `${before}${describeEvent(event)}${after}` };
}

/** A long story keeps its beginning and its end. */
export function abridged(steps: Finding["steps"]): Finding["steps"] {
  if (steps.length <= MOST_STEPS) return steps;
  const gap = {
    span: steps[MOST_STEPS - 2]!.span,
    message: `${steps.length - MOST_STEPS + 1} more steps follow`,
  };
  return [...steps.slice(0, MOST_STEPS - 2), gap, steps.at(-1)!];
}

/** How the diagram's notation leaves the order of two messages open. */
export function leavingOrderOpen({ diagram }: Hmsc): string | undefined {
  if (diagram.notation === "hmsc") return undefined;
  return diagram.notation === "z120" ? "put both in a coregion" : "wrap both in 'par'";
}
