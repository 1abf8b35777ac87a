// Matches up the instances' copies of references and inline expressions, and puts the other events between them.
import { fail } from "../../../text/diagnostics.js";
import { lineOf } from "../../../text/source.js";
import { listIn } from "./chart.js";
import type { Copy, Lifelines, Occurrence, Row } from "./lifelines.js";
import type { Link } from "./links.js";
import { postorder } from "./postorder.js";

/** A reference or an inline expression: its copies, by instance. */
export type Shared = Map<string, Copy>;

export interface Layout {
  /** From top to bottom. */
  readonly shared: readonly Shared[];
  /** How many of those are above a row. */
  readonly heights: ReadonlyMap<Row, number>;
}

type Place = Row | Shared;

/** Linked events get the same height wherever the lifelines allow it. */
export function layOut(lifelines: Lifelines, links: readonly Link[]): Layout {
  const columns = matchCopies(lifelines);
  const rows = new Map<Occurrence, Row>();
  const notAbove = new Map<Place, Place[]>();
  for (const column of columns) {
    column.forEach((place, k) => {
      if (k > 0) listIn(notAbove, column[k - 1]!).push(place);
      if (!isShared(place)) for (const occurrence of place.occurrences) rows.set(occurrence, place);
    });
  }
  for (const { from, to } of links.filter(({ from, to }) => from.agent !== to.agent)) {
    listIn(notAbove, rows.get(from)!).push(rows.get(to)!);
    listIn(notAbove, rows.get(to)!).push(rows.get(from)!);
  }

  const shared = inOrder(columns, notAbove);
  const ranks = new Map(shared.map((one, rank) => [one, rank]));
  const limits = new Map<Place, number>();
  for (const column of columns) {
    let limit = shared.length;
    for (const place of column.toReversed()) {
      if (isShared(place) && ranks.get(place)! >= limit) failOnOrder(place, shared[limit]!);
      if (isShared(place)) limit = ranks.get(place)!;
      else limits.set(place, limit);
    }
  }

  // From the bottom up, each expression pushes below itself all that has to be there and can.
  const heights = new Map<Row, number>();
  for (let height = shared.length; height > 0; height--) {
    const pushed: Place[] = [shared[height - 1]!];
    for (const place of pushed) {
      for (const next of notAbove.get(place) ?? []) {
        if (isShared(next) || heights.has(next) || limits.get(next)! < height) continue;
        heights.set(next, height);
        pushed.push(next);
      }
    }
  }
  for (const row of rows.values()) if (!heights.has(row)) heights.set(row, 0);
  return { shared, heights };
}

export function firstCopy(shared: Shared): Copy {
  return shared.values().next().value!;
}

function isShared(place: Place): place is Shared {
  return place instanceof Map;
}

/** Copies belong together if they have the same label, or else the same text and instances, and as many such above them. */
function matchCopies(lifelines: Lifelines): Place[][] {
  const kinds = new Map<string, Shared[]>();
  const names = [...lifelines.keys()];
  const covers = new Map<Copy["cover"], string>();
  const columns = [...lifelines].map(([name, steps]) => {
    const counts = new Map<string, number>();
    return steps.map((step) => {
      if (step.kind === "row") return step;

      const { head, cover } = step;
      if (!covers.has(cover)) covers.set(cover, names.map((one) => Number(cover.has(one))).join(""));
      const key = JSON.stringify([
        head.kind === "begin" ? head.operator : [head.text],
        head.label?.text ?? [covers.get(cover)],
      ]);
      const count = counts.get(key) ?? 0;
      counts.set(key, count + 1);
      return (listIn(kinds, key)[count] ??= new Map<string, Copy>()).set(name, step);
    });
  });

  for (const shared of [...kinds.values()].flat()) {
    for (const { cover, span } of new Map([...shared.values()].map((copy) => [copy.cover, copy])).values()) {
      const missing = names.find(
        (name) => cover.has(name) && !shared.has(name) && lifelines.get(name)!.length > 0,
      );
      if (missing !== undefined)
        fail(
          span,
          `this is shared with '${missing}', which has no copy of it`,
          "each copy needs the same label, or else has to be shared by the same instances",
        );
    }
  }
  return columns;
}

/** As the links suggest, and in any case as the lifelines demand. */
function inOrder(columns: readonly Place[][], notAbove: ReadonlyMap<Place, Place[]>): Shared[] {
  const above = new Map<Shared, Shared[]>();
  for (const column of columns.map((column) => column.filter(isShared)))
    column.forEach((shared, k) => listIn(above, shared).push(...column.slice(Math.max(0, k - 1), k)));

  const lastFirst = [...above.keys()].sort((a, b) => firstCopy(b).span.start - firstCopy(a).span.start);
  const suggested = postorder<Place>(lastFirst, (place) => notAbove.get(place) ?? []).filter(isShared);
  return postorder(suggested.reverse(), (shared) => above.get(shared)!);
}

function failOnOrder(one: Shared, other: Shared): never {
  return fail(
    firstCopy(one).span,
    `the instances disagree on whether this is above or below what they share on line ${lineOf(firstCopy(other).span)}`,
  );
}
