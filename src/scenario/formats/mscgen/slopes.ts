// Orders events by the heights at which they are drawn, where `arcskip` makes arrows slope.
import { joinSpans } from "../../../text/source.js";
import type { Drawing, Message } from "../../diagram.js";
import { arrowMsc, inParallel } from "../../msc.js";

export interface Stroke {
  readonly message: Message;
  readonly row: number;
  /** How many rows lower it arrives. */
  readonly skip: number;
  /** Within a row, the strokes of one chain follow each other, and those of different chains are parallel. */
  readonly chain: number;
}

interface Point {
  readonly event: number;
  readonly row: number;
  readonly height: number;
  readonly chain: number;
}

/** Undefined if level arrows would give the same order. */
export function drawingOf(strokes: readonly Stroke[]): Drawing | undefined {
  if (strokes.every(({ skip }) => skip === 0)) return undefined;

  const arrows = strokes.map(({ message: { from, to, label, span, labelEnd } }) =>
    arrowMsc(from, to, label || "unnamed", span, labelEnd),
  );
  const lifelines = new Map<string, Point[]>();
  let event = 0;
  strokes.forEach(({ row, skip, chain }, position) => {
    for (const { agent, kind } of arrows[position]!.events) {
      if (!lifelines.has(agent)) lifelines.set(agent, []);
      lifelines
        .get(agent)!
        .push({ event: event++, row, height: row + (kind === "receive" ? skip : 0), chain });
    }
  });
  if ([...lifelines.values()].every(keepsOrder)) return undefined;

  const msc = inParallel(arrows);
  for (const points of lifelines.values()) link(points, msc.predecessors);
  return { kind: "drawing", msc, span: joinSpans(strokes[0]!.message.span, strokes.at(-1)!.message.span) };
}

function keepsOrder(points: readonly Point[]): boolean {
  return points.slice(1).every(({ row, height }, k) => {
    const earlier = points[k]!;
    return earlier.row === row ? earlier.height === height : earlier.height <= height;
  });
}

/** At one height, what set out from a higher row comes first. */
function link(points: readonly Point[], predecessors: number[][]): void {
  let above: number[] = [];
  let lastOfChain = new Map<number, number>();
  let previous: Point | undefined;
  for (const point of points.toSorted((a, b) => a.height - b.height)) {
    const { event, row, height, chain } = point;
    if (previous?.row !== row || previous.height !== height) {
      above = [...lastOfChain.values()];
      lastOfChain = new Map();
    }
    predecessors[event] = lastOfChain.has(chain) ? [lastOfChain.get(chain)!] : above;
    lastOfChain.set(chain, event);
    previous = point;
  }
}
