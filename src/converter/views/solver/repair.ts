// Finds the plainest policy that starves nobody, and repairs it where it would lose a goal.
import { enforce } from "../../../text/limits.js";
import { conductOf, type Conduct, type Policy } from "./conduct.js";
import { flawsOf } from "./fairness.js";
import { meets, type Goal } from "./goals.js";
import { componentsOf } from "./graph.js";
import { failuresOf, Reach } from "./reach.js";
import type { Atlas } from "./tolls.js";

const MOST_NODES = 500_000;
/** What orders and turns may add to the positions before they are given up. */
const MOST_EXTRA_NODES = 20_000;

export interface Course {
  readonly conduct: Conduct;
  readonly policy: Policy;
  /** The goals that it meets. One to flush is missing if it could not be had together with the others. */
  readonly goals: readonly Goal[];
}

/** Undefined if it is too large. */
export function courseOf(atlas: Atlas): Course | undefined {
  const { arena, goals } = atlas.solution;
  const most = Math.min(MOST_NODES, 2 * arena.size + MOST_EXTRA_NODES);
  const follow = (keepsOrder: boolean, takesTurns = false, isPatient = false): Course | undefined => {
    const policy = { keepsOrder, takesTurns, isPatient, repairs: new Map<Goal, Set<number>>() };
    const conduct = conductOf(atlas, policy, most);
    return conduct && { conduct, policy, goals };
  };

  const plain = follow(true) ?? follow(false);
  if (!plain) return undefined;

  let [best, fewest] = [plain, flawsOf(atlas, plain.conduct)];
  for (const isPatient of atlas.board.game.isPrompt ? [false] : [false, true]) {
    const fair = fewest > 0 ? follow(plain.policy.keepsOrder, true, isPatient) : undefined;
    const flaws = fair ? flawsOf(atlas, fair.conduct) : Infinity;
    if (fair && flaws < fewest) [best, fewest] = [fair, flaws];
  }

  // A first delivery on one channel may rule out that on another, and one stopped agent's data that of another.
  const modest = goals.filter(({ kind }, index) => kind !== "begin" || index === 0);
  const meeting = (kept: readonly Goal[]): Course | undefined => repaired(atlas, { ...best, goals: kept });
  return repaired(atlas, best) ?? meeting(modest) ?? meeting(modest.filter(({ kind }) => kind !== "flush"));
}

/**
 * In a trap from which a goal is out of reach, the node that is nearest to the goal does not follow its route, so
 * each round has a position to add. Only the routes that flush can stand in the way of others.
 */
function repaired(atlas: Atlas, course: Course): Course | undefined {
  const repairs = new Map<Goal, Set<number>>();
  const policy = { ...course.policy, repairs };
  for (
    let conduct: Conduct | undefined = course.conduct;
    conduct;
    conduct = conductOf(atlas, policy, MOST_NODES)
  ) {
    enforce(atlas.board.watch);
    const current = conduct;
    const lost = course.goals.filter((goal) => failuresOf(current, goal, current.optional).length > 0);
    if (lost.length === 0) return { ...course, conduct, policy };

    const suspects = [...lost, ...repairs.keys()];
    if (!suspects.some((goal) => mend(atlas, current, goal, repairs))) return undefined;
  }
  return undefined;
}

/** Lays the goal's route from each trap, and says whether that is anything new. */
function mend(atlas: Atlas, conduct: Conduct, goal: Goal, repairs: Map<Goal, Set<number>>): boolean {
  const { arena } = atlas.solution;
  const routes = atlas.toGoal(goal);
  const positions = repairs.get(goal) ?? new Set<number>();
  const before = positions.size;

  for (const node of exitsOf(conduct, goal, routes.distances)) {
    let [edge] = routes.firstSteps(conduct.position(node));
    while (edge !== undefined) {
      positions.add(arena.sources[edge]!);
      [edge] = meets(goal, arena, edge) ? [] : routes.firstSteps(arena.targets[edge]!);
    }
  }
  if (positions.size > before) repairs.set(goal, positions);
  return positions.size > before;
}

/** Of each trap, the node that is nearest to the goal. A goal that binds only some nodes is pursued from those. */
function exitsOf(conduct: Conduct, goal: Goal, distances: Float64Array): number[] {
  const { optional, sources, targets } = conduct;
  const failures = failuresOf(conduct, goal, optional);
  if (goal.kind === "flush" || (goal.kind === "begin" && failures.length > 0)) return failures;

  const components = componentsOf(conduct, (edge) => optional[edge] === 0);
  const leaking = new Set<number>();
  for (const [edge, source] of sources.entries())
    if (optional[edge] === 0 && components[source] !== components[targets[edge]!])
      leaking.add(components[source]!);

  const reaches = new Reach(conduct, goal).marks(optional);
  const distanceOf = (node: number): number => distances[conduct.position(node)]!;
  const nearest = new Map<number, number>();
  for (const [node, component] of components.entries()) {
    if (reaches[node] === 1 || leaking.has(component)) continue;
    if (!nearest.has(component) || distanceOf(node) < distanceOf(nearest.get(component)!))
      nearest.set(component, node);
  }
  return [...nearest.values()];
}
