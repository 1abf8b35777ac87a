// The way through a course that a test bench takes.
import type { Random } from "../../machine/random.js";
import { pathTo, randomWalk, reachableNodes } from "../../scenario/graph.js";
import type { Hmsc, HmscNode } from "../../scenario/hmsc.js";
import { failUsage } from "../../text/diagnostics.js";
import { didYouMean } from "../../text/suggest.js";
import type { Course } from "./course.js";

/** Stretches. `drawn` is the diagram before any repair, whose charts alone the `names` need to list. */
export function walkOf(
  course: Course,
  drawn: Hmsc,
  names: readonly string[] | undefined,
  random: Random,
): number[] {
  const { stretches, hmsc } = course;
  const chartAt = (stretch: number, { nodes } = hmsc): HmscNode | undefined => {
    const node = nodes[stretches[stretch]?.node ?? -1];
    return node?.isJunction ? undefined : node;
  };
  const isChart = (stretch: number): boolean => chartAt(stretch, drawn) !== undefined;
  if (names === undefined) {
    const mayStop = (stretch: number): boolean =>
      stretch === hmsc.end || (!!hmsc.diagram.stopsAnywhere && isChart(stretch));
    const nodes = stretches.map(({ successors }, stretch) => ({ successors, mayStop: mayStop(stretch) }));
    return randomWalk({ nodes, start: 0 }, random);
  }

  // From a stretch, as far as the next charts.
  const onward = (from: number): Map<number, number | undefined> =>
    reachableNodes(-1, (stretch) =>
      stretch < 0 ? stretches[from]!.successors : isChart(stretch) ? [] : stretches[stretch]!.successors,
    );
  const walk = [0];
  for (const [step, given] of names.entries()) {
    const name = given.normalize("NFC");
    const parents = onward(walk.at(-1)!);
    const next = [...parents.keys()].filter((stretch) => chartAt(stretch));
    const target = next.find((stretch) => chartAt(stretch)!.name === name);
    if (target === undefined) {
      const known = next.filter(isChart).map((stretch) => chartAt(stretch)!.name);
      const hint =
        didYouMean(name, known) ??
        `there it can go to ${known.map((one) => `'${one}'`).join(" or ") || "nothing"}`;
      failUsage(`the path cannot go to '${name}' at step ${step}`, hint);
    }
    for (const stretch of pathTo(target, parents).slice(1)) walk.push(stretch);
  }

  const parents = onward(walk.at(-1)!);
  return hmsc.end !== undefined && parents.has(hmsc.end)
    ? [...walk, ...pathTo(hmsc.end, parents).slice(1)]
    : walk;
}
