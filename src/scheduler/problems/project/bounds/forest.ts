// The precedences that the relaxation keeps: for each activity, the one to the successor that is in most of a hurry.
import { NONE, type Layout } from "../layout.js";

export interface Forest {
  /** Each tree lists its activities after their children, so its root comes last. */
  readonly trees: readonly (readonly number[])[];
  readonly children: readonly (readonly number[])[];
  /** The least time from an activity's start to that of its root. */
  readonly leads: Float64Array;
}

export function forestOf({ size, order, behind, shortest, due, lateCost, deadline }: Layout): Forest {
  const children = Array.from({ length: size }, (): number[] => []);
  const leads = new Float64Array(size);
  const latestStarts = new Float64Array(size);
  const trees: number[][] = [];
  const treeOf = new Int32Array(size);

  for (const activity of order.toReversed()) {
    let parent = NONE;
    for (const next of behind.items.subarray(behind.first[activity], behind.first[activity + 1]))
      if (parent === NONE || latestStarts[next]! < latestStarts[parent]!) parent = next;

    const own = Math.min(deadline[activity]!, lateCost[activity]! > 0 ? due[activity]! : Infinity);
    latestStarts[activity] = Math.min(own, latestStarts[parent] ?? Infinity) - shortest[activity]!;
    if (parent === NONE) {
      treeOf[activity] = trees.push([activity]) - 1;
      continue;
    }
    treeOf[activity] = treeOf[parent]!;
    trees[treeOf[activity]]!.push(activity);
    children[parent]!.push(activity);
    leads[activity] = leads[parent]! + shortest[activity]!;
  }
  return { trees: trees.map((tree) => tree.reverse()), children, leads };
}
