// Paths from the start that between them take every edge on which the converter has to find its own way.
import { pathTo, reachableNodes } from "../../scenario/graph.js";
import { rulesOf, type Decision } from "./decisions.js";
import type { Following } from "./direction.js";

/** The tours have at most so many nodes, and this many more for each edge to be taken. */
const [MOST_STEPS, MOST_STEPS_AN_EDGE] = [2000, 6];

export function toursOf({ decisions, lettering }: Following): number[][] {
  const untaken = new Map<number, number[]>();
  for (const { after, prospects } of decisions.filter(isDemanding)) {
    const nodes = prospects.flatMap(({ visits }) =>
      visits.flatMap(({ node, done }) => (done.length > 0 ? node : [])),
    );
    for (const node of [after ?? lettering.plan.scenario.start, ...nodes])
      untaken.set(node, [...lettering.successors(node)]);
  }

  const tours: number[][] = [];
  let steps = MOST_STEPS + MOST_STEPS_AN_EDGE * [...untaken.values()].flat().length;
  const wayOn = (from: number): number[] | undefined => {
    const isOpen = (node: number): boolean => (untaken.get(node)?.length ?? 0) > 0;
    let goal: number | undefined;
    const parents = reachableNodes(from, (node) => {
      if (isOpen(node)) goal ??= node;
      return goal === undefined ? lettering.successors(node) : [];
    });
    return goal === undefined ? undefined : [...pathTo(goal, parents).slice(1), untaken.get(goal)!.pop()!];
  };

  while (steps > 0) {
    const tour = [lettering.plan.scenario.start];
    for (let way = wayOn(tour[0]!); way; way = tour.length < steps ? wayOn(tour.at(-1)!) : undefined) {
      for (const node of way) tour.push(node);
    }
    if (tour.length === 1) break;

    tours.push(tour);
    steps -= tour.length;
  }
  return tours;
}

/** A plain choice among whole nodes is no different from being told. */
function isDemanding(decision: Decision): boolean {
  return decision.kind === "enter" ? !decision.part.isWhole : rulesOf(decision).length > 0;
}
