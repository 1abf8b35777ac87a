// The run on which the agents defeat every converter: their quickest win against its longest resistance.
import { advance, type Board, type Hindrance, type Step } from "./board.js";
import { mayUse, meets, type Goal } from "./goals.js";
import { componentsOf, edgesOf, outcomesOf, pathTo, treeFrom, type Tree } from "./graph.js";
import { Reach } from "./reach.js";
import type { Solution } from "./winning.js";

export interface Story {
  /** Edges of the arena. */
  readonly run: readonly number[];
  readonly end: number;
  /** What is out of reach at the end. Undefined where an agent would have to be held back. */
  readonly goal: Goal | undefined;
}

export interface Impasse {
  readonly step: Step;
  readonly hindrance: Hindrance;
}

export function storyOf(board: Board, solution: Solution): Story {
  const { arena, lostAt, barredAt, reasons } = solution;
  const run: number[] = [];
  for (let position = 0; ;) {
    const stage = lostAt[position]!;
    const goal = reasons[stage];
    const isOpen = (edge: number): boolean =>
      goal !== undefined &&
      (barredAt[edge] === 0 || barredAt[edge]! >= stage) &&
      mayUse(goal, arena.step(edge));
    const trap = treeFrom(arena, position, isOpen);

    const attempt = lastAttempt(solution, trap, stage);
    if (attempt === undefined) {
      const end = goal ? bleakest(board, solution, trap, isOpen) : position;
      return { run: [...run, ...pathTo(arena, trap, end)], end, goal };
    }

    const reply = outcomesOf(arena, attempt).find(
      (edge) => lostAt[arena.targets[edge]!] === barredAt[attempt],
    )!;
    for (const edge of [...pathTo(arena, trap, arena.sources[attempt]!), reply]) run.push(edge);
    position = arena.targets[reply]!;
  }
}

/** Of the moves out of a trap that would have led towards its goal, the one that takes longest to refute. */
function lastAttempt({ arena, barredAt, reasons }: Solution, trap: Tree, stage: number): number | undefined {
  const goal = reasons[stage];
  const reaches = goal && new Reach(arena, goal).marks(new Uint8Array(barredAt.length));
  const helps = (edge: number): boolean =>
    goal && reaches
      ? mayUse(goal, arena.step(edge)) && (meets(goal, arena, edge) || reaches[arena.targets[edge]!] === 1)
      : arena.step(edge)?.isSend === true;

  let best: number | undefined;
  for (const position of trap.keys())
    for (const edge of edgesOf(arena, position)) {
      const barred = barredAt[edge]!;
      if (barred > (best === undefined ? 0 : barredAt[best]!) && barred < stage && helps(edge)) best = edge;
    }
  return best;
}

const GRAVITY: Record<Hindrance["kind"], number> = {
  obstacle: 4,
  rule: 3,
  unrepeatable: 2,
  full: 1,
  lacking: 0,
};

/** The nearest position that shows best what is wrong: where the gravest hindrance is met, and nothing goes on. */
function bleakest(board: Board, solution: Solution, trap: Tree, isOpen: (edge: number) => boolean): number {
  const { arena } = solution;
  const components = componentsOf(arena, isOpen);
  const leaking = new Set<number>();
  for (const position of trap.keys())
    for (const edge of edgesOf(arena, position))
      if (isOpen(edge) && components[arena.targets[edge]!] !== components[position])
        leaking.add(components[position]!);

  let best = { position: 0, score: -1 };
  for (const position of trap.keys()) {
    const gravities = impassesAt(board, solution, position).map(({ hindrance }) => GRAVITY[hindrance.kind]);
    const gravity = Math.max(0, ...gravities);
    const score = 2 * gravity + Number(gravity <= GRAVITY.full && !leaking.has(components[position]!));
    if (score > best.score) best = { position, score };
  }
  return best.position;
}

/** The agents' next steps that cannot be taken. */
export function impassesAt(board: Board, { arena }: Solution, position: number): Impasse[] {
  return board.stepsAt
    .flatMap((places, agent) => places[arena.cell(position, agent)]!)
    .flatMap((step) => {
      const hindrance = advance(board, arena.terms, arena.cells(position), step);
      return hindrance ? { step, hindrance } : [];
    });
}
