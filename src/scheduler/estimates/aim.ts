// What a goal asks of each process: the stages in which it can end, and how far the counters must still go.
import type { Expression } from "../../automata/expression.js";
import type { Condition } from "../../automata/model.js";
import { cellsOf, nodesIn } from "../../automata/nodes.js";
import { windowOf, type Outline, type Outlines, type Passage, type Stage, type Window } from "./outline.js";
import { EVERY_STEP } from "./survey.js";

/** A counter is followed for no more steps than this. */
const LONGEST_COUNT = 10_000;

/** A shared variable that only ever moves one way, and must come at least as far as `target`. */
export interface Counter {
  readonly variable: number;
  readonly direction: 1 | -1;
  readonly target: number;
  readonly writers: readonly Outline[];
}

export interface Aim {
  /** For each process of which something is asked, whether it can end in each stage. */
  readonly ends: ReadonlyMap<Outline, readonly boolean[]>;
  readonly counters: readonly Counter[];
  /** What the clocks must show. */
  readonly last: Window;
}

export function aimOf(condition: Condition, outlines: Outlines): Aim {
  const { survey } = outlines;
  const { evaluator, effort, resetters } = survey;
  const last = windowOf(condition, evaluator);
  const timed = [...last.floors.keys(), ...last.ceilings.keys()].flatMap((clock) => [...resetters[clock]!]);
  const asked = new Map<number, Expression[]>(timed.map((process) => [process, []]));
  const counters: Counter[] = [];

  // Whoever pays by the time must do so until the clocks have come far enough.
  if (last.floors.size > 0)
    survey.network.processes.forEach(({ locations }, process) => {
      if (locations.some(({ rate }) => evaluator.rangeOf(rate).high > survey.lowestRates[process]!))
        asked.set(process, []);
    });
  const waiting = new Set(asked.keys());

  for (const part of operandsOf(condition.discrete, "&&")) {
    const variables = [...cellsOf([part]).used].filter((cell) => cell >= 0);
    const placed = nodesIn([part], "called").flatMap((node) => (node.kind === "at" ? [node.process] : []));
    for (const process of new Set([...placed, ...variables.flatMap((slot) => survey.ownerOf(slot) ?? [])])) {
      if (!asked.has(process)) asked.set(process, []);
      asked.get(process)!.push(part);
    }
    for (const variable of variables)
      counters.push(...(effort.attempt(() => countersOf(variable, part, outlines)) ?? []));
  }

  const ends = new Map<Outline, boolean[]>();
  asked.delete(EVERY_STEP);
  for (const [process, parts] of asked) {
    effort.attempt(() => {
      const outline = outlines.of(process);
      const mayHold = (): boolean => parts.every((part) => evaluator.evaluate(part) !== 0);
      const stages = outline.stages.map((stage) => outline.inStage(stage, mayHold));
      if (stages.includes(false) || waiting.has(process)) ends.set(outline, stages);
    });
  }
  const open = counters.filter((counter) => !effort.attempt(() => demandShares(counter, ends, outlines)));
  return { ends, counters: open, last };
}

/** The parts of a conjunction or a disjunction. */
export function operandsOf(expression: Expression, operator: "&&" | "||"): Expression[] {
  if (expression.kind !== "binary" || expression.operator !== operator) return [expression];
  return [...operandsOf(expression.left, operator), ...operandsOf(expression.right, operator)];
}

/** The most by which a passage moves the counter. */
export function gainOf({ shifts }: Passage, { variable, direction }: Counter): number {
  const shift = shifts.get(variable);
  return shift === undefined ? 0 : direction > 0 ? shift.high : -shift.low;
}

/** The variable as a counter, if it is one and the part of the goal needs it to move. */
function countersOf(variable: number, part: Expression, outlines: Outlines): Counter[] {
  const { evaluator, network, writers: all } = outlines.survey;
  const mayHoldAt = (value: number): boolean =>
    evaluator.supposing(variable, value, () => evaluator.evaluate(part) !== 0);
  const { initial, low, high } = network.variables[variable]!;
  if (all[variable]!.size < 2 || all[variable]!.has(EVERY_STEP) || mayHoldAt(initial)) return [];

  const writers = [...all[variable]!].map((process) => outlines.of(process));
  const shifts = writers.flatMap(({ passages }) => passages.flatMap((one) => one.shifts.get(variable) ?? []));
  const direction = shifts.every((shift) => shift.low >= 0) ? 1 : -1;
  if (direction < 0 && shifts.some((shift) => shift.high > 0)) return [];

  for (let steps = 1; steps <= LONGEST_COUNT; steps++) {
    const target = initial + direction * steps;
    if (target < low || target > high) break;
    if (mayHoldAt(target)) return [{ variable, direction, target, writers }];
  }
  return [];
}

/**
 * If the writers together can move a counter only a little further than it must go, none may leave much undone. True
 * if each must do all that it can, which leaves nothing more to be said of the counter.
 */
function demandShares(counter: Counter, ends: Map<Outline, boolean[]>, { survey }: Outlines): boolean {
  const { variable, target, writers } = counter;
  if (writers.some(({ isBlurred }) => isBlurred)) return false;
  const distance = Math.abs(target - survey.network.variables[variable]!.initial);
  const gains = writers.map((outline) => mostGainsOf(outline, counter, distance));
  const spare = gains.reduce((total, [first]) => total + first!, -distance);

  writers.forEach((outline, k) => {
    if (spare < 0 || gains[k]![0]! <= spare) return;
    const before = ends.get(outline);
    ends.set(
      outline,
      gains[k]!.map((gain, stage) => gain <= spare && (before?.[stage] ?? true)),
    );
  });
  return spare === 0;
}

/** For each stage, the most by which the process can still move the counter: `Infinity` if that passes `limit`. */
function mostGainsOf({ stages, survey }: Outline, counter: Counter, limit: number): number[] {
  const most = stages.map(() => 0);
  const changed = new Set<Stage>(stages.toReversed());
  for (const stage of changed) {
    changed.delete(stage);
    survey.effort.spend(stage.entering.length);
    for (const passage of stage.entering) {
      const through = gainOf(passage, counter) + most[stage.index]!;
      if (through <= most[passage.source.index]!) continue;
      most[passage.source.index] = through > limit ? Infinity : through;
      changed.add(passage.source);
    }
  }
  return most;
}
