// Paths through the graph of a scenario's nodes.
import { pick, type Random } from "../machine/random.js";
import { failUsage } from "../text/diagnostics.js";
import { didYouMean } from "../text/suggest.js";
import type { Scenario, ScenarioNode } from "./scenario.js";

/** Each node that can be reached, nearest first, with the one from which it was first reached. */
export function reachableNodes(
  start: number,
  successorsOf: (node: number) => Iterable<number>,
): Map<number, number | undefined> {
  const parents = new Map<number, number | undefined>([[start, undefined]]);
  for (const node of parents.keys()) {
    for (const successor of successorsOf(node)) if (!parents.has(successor)) parents.set(successor, node);
  }
  return parents;
}

export function pathTo(target: number, parents: ReadonlyMap<number, number | undefined>): number[] {
  const path: number[] = [];
  for (let node: number | undefined = target; node !== undefined; node = parents.get(node)) path.push(node);
  return path.reverse();
}

/** The nodes of a path that a user has named. It has to begin at the start and follow the edges. */
export function resolvePath({ nodes, start }: Scenario, names: readonly string[]): number[] {
  if (names.length === 0) failUsage("the path names no node");

  const positions = new Map(nodes.map(({ name }, node) => [name, node]));
  let previous: number | undefined;
  return names.map((name, step) => {
    const node = positions.get(name.normalize("NFC"));
    if (node === undefined)
      failUsage(`the path names an unknown node '${name}'`, didYouMean(name, positions.keys()));

    if (previous === undefined) {
      if (node !== start)
        failUsage(`the path has to begin at the start, '${nodes[start]!.name}', not at '${name}'`);
    } else if (!nodes[previous]!.successors.includes(node)) {
      const { name: from, successors } = nodes[previous]!;
      const hint = `after '${from}' comes ${successors.map((next) => `'${nodes[next]!.name}'`).join(" or ") || "nothing"}`;
      failUsage(`the scenario has no edge '${from} -> ${name}', which the path takes at step ${step}`, hint);
    }
    previous = node;
    return node;
  });
}

const SHORTEST_WALK = 8;
const LONGEST_WALK = 200;

/**
 * A run that prefers the nodes it has seen least, and then takes the shortest way to where it may stop. It takes no
 * step after which the path is not `isAllowed`.
 */
export function randomWalk(
  {
    nodes,
    start,
  }: { readonly nodes: readonly Pick<ScenarioNode, "successors" | "mayStop">[]; readonly start: number },
  random: Random,
  isAllowed: (path: readonly number[]) => boolean = () => true,
): number[] {
  const length = Math.min(LONGEST_WALK, SHORTEST_WALK + 2 * nodes.length);
  const visits = nodes.map(() => 0);
  const path = [start];
  const goOn = (next: number): boolean => {
    path.push(next);
    if (isAllowed(path)) return true;
    path.pop();
    return false;
  };
  const wander = (): boolean => {
    const current = path.at(-1)!;
    const { successors } = nodes[current]!;
    if (successors.length === 0) return false;

    visits[current]!++;
    const [one, other] = [pick(successors, random), pick(successors, random)];
    const preferred = visits[other]! < visits[one]! ? other : one;
    return goOn(preferred) || successors.some((next) => next !== preferred && goOn(next));
  };
  while (path.length < length && wander());

  for (let detours = 0; detours < length; detours++) {
    const parents = reachableNodes(path.at(-1)!, (node) => nodes[node]!.successors);
    const end = [...parents.keys()].find((node) => nodes[node]!.mayStop);
    if (end === undefined || pathTo(end, parents).slice(1).every(goOn) || !wander()) break;
  }
  return path;
}
