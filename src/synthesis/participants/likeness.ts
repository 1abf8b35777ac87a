// How far the branches of a fork are alike.
import type { Hmsc } from "../../scenario/hmsc.js";
import type { MscEvent } from "../../scenario/msc.js";
import { letterOf, runOf } from "./steps.js";

/** Branches that are alike for longer are decided where that ends. */
const LONGEST_LIKENESS = 1000;

/** One of a fork's successors, followed to some event, fork or end. */
export interface Cursor {
  readonly side: number;
  readonly node: number;
  readonly position: number;
}

export function cursorsAt(hmsc: Hmsc, fork: number): Cursor[] {
  return hmsc.nodes[fork]!.successors.map((node, side) => settled(hmsc, { side, node, position: 0 }));
}

/** Follows the cursors in step through the events that they share, and groups them by what comes then. */
export function parting(hmsc: Hmsc, start: readonly Cursor[]): { shared: MscEvent[]; groups: Cursor[][] } {
  const placeOf = ({ node, position }: Cursor): string => `${node} ${position}`;
  const shared: MscEvent[] = [];
  for (let cursors = start; ;) {
    const first = cursors[0]!;
    if (cursors.every((cursor) => placeOf(cursor) === placeOf(first)))
      return { shared, groups: [[...cursors]] };

    const groups = new Map<string, Cursor[]>();
    for (const cursor of cursors) {
      const event = eventAt(hmsc, cursor);
      const key = event && shared.length < LONGEST_LIKENESS ? letterOf(event) : placeOf(cursor);
      if (!groups.get(key)?.push(cursor)) groups.set(key, [cursor]);
    }
    if (groups.size > 1) return { shared, groups: [...groups.values()] };

    shared.push(eventAt(hmsc, first)!);
    cursors = cursors.map((cursor) => settled(hmsc, { ...cursor, position: cursor.position + 1 }));
  }
}

export function eventAt({ nodes }: Hmsc, { node, position }: Cursor): MscEvent | undefined {
  return runOf(nodes[node]!.msc).steps[position];
}

function settled(hmsc: Hmsc, start: Cursor): Cursor {
  let cursor = start;
  for (const passed = new Set<number>(); !eventAt(hmsc, cursor); passed.add(cursor.node)) {
    const [only, other] = hmsc.nodes[cursor.node]!.successors;
    if (only === undefined || other !== undefined || passed.has(only)) break;
    cursor = { ...cursor, node: only, position: 0 };
  }
  return cursor;
}
