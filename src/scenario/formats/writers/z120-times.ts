// Finds the places in a flat graph at which Z.120 can state its time constraints.
import type { Moment, Region, TimeConstraint } from "../../diagram.js";
import type { Hmsc } from "../../hmsc.js";
import type { MscEvent } from "../../msc.js";
import { describeConstraint, intervalsText } from "./outline.js";
import type { Warnings } from "./steps.js";

export interface Timings {
  /** By the event under which each is written. Without a target, the time is absolute. */
  readonly ofEvents: ReadonlyMap<MscEvent, readonly { target: MscEvent | undefined; intervals: string }[]>;
  /** The clauses of the reference to each node. */
  readonly ofNodes: ReadonlyMap<number, readonly string[]>;
  /** Those that have no place. */
  readonly comments: readonly string[];
}

export function timingsOf(hmsc: Hmsc, labels: ReadonlyMap<number, string>, warnings: Warnings): Timings {
  const ofEvents = new Map<MscEvent, { target: MscEvent | undefined; intervals: string }[]>();
  const ofNodes = new Map<number, string[]>();
  const homes = new Map<MscEvent, number[]>();
  hmsc.nodes.forEach(({ msc }, node) => msc.events.forEach((event) => append(homes, event, node)));
  const regions = chartsOfRegions(hmsc);
  const nodesOf = (moment: Moment): readonly number[] =>
    (moment.kind === "event"
      ? homes.get(moment.event)
      : moment.kind === "origin"
        ? []
        : regions.get(moment.region)) ?? [];

  const place = (constraint: TimeConstraint): boolean => {
    const { from, to } =
      constraint.from.kind === "origin" ? { from: constraint.to, to: constraint.from } : constraint;
    const intervals = `${to.kind === "origin" ? "@" : ""}${intervalsText(constraint.intervals)}`;
    const [sources, targets] = [nodesOf(from), nodesOf(to)];
    if (from.kind === "origin" || sources.length === 0) return false;
    if (to.kind !== "origin" && sources.length !== targets.length) return false;

    if (from.kind === "event") {
      if ("region" in to || targets.some((node, k) => node !== sources[k])) return false;
      append(ofEvents, from.event, { target: to.kind === "event" ? to.event : undefined, intervals });
      return true;
    }
    if (to.kind === "event") return false;

    sources.forEach((node, k) => {
      const isDuration = node === targets[k] && from.kind === "top" && to.kind === "bottom";
      const target = to.kind === "origin" ? "" : `${to.kind} ${labels.get(targets[k]!)} `;
      append(ofNodes, node, isDuration ? `time ${intervals}` : `${from.kind} ${target}${intervals}`);
    });
    return true;
  };

  const unplaced = (hmsc.diagram.constraints ?? []).filter((constraint) => !place(constraint));
  for (const { span } of unplaced)
    warnings.add(
      span,
      "this time constraint spans several of the charts that are written, so it becomes a comment",
    );
  return { ofEvents, ofNodes, comments: unplaced.map(describeConstraint) };
}

/** For each region that is one chart, the node of each copy of it. */
function chartsOfRegions({ nodes }: Hmsc): Map<Region, number[]> {
  const regions = new Map<Region, number[]>();
  nodes.forEach(({ mark }, top) => {
    if (mark?.kind !== "top") return;
    const path = new Set([top]);
    const charts: number[] = [];
    for (const node of path) {
      const { isJunction, successors, mark: met } = nodes[node]!;
      if (!isJunction) charts.push(node);
      if (met?.kind === "bottom" && met.region === mark.region && charts.length === 1)
        return append(regions, mark.region, charts[0]!);
      if (successors.length === 1 && charts.length <= 1) path.add(successors[0]!);
    }
  });
  return regions;
}

export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  if (lists.has(key)) lists.get(key)!.push(value);
  else lists.set(key, [value]);
}
