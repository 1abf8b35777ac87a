// What a goal asks of each process: the stages in which it can end, and how far the counters must still go.
import type { Expression } from "../../automata/expression.js";
import type { Condition } from "../../automata/model.js";
import { cellsOf, nodesIn } from "../../automata/nodes.js";
import type { Milestones } from "./milestones.js";
import { windowOf, type Outline, type Outlines, type Passage, type Stage, type Window } from "./outline.js";
import { EVERY_STEP, type Survey } from "./survey.js";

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

export function aimOf(condition: Condition, outlines: Outlines, milestones: Milestones): Aim {
  const { survey } = outlines;
  const { evaluator, effort } = survey;
  const last = windowOf(condition, evaluator);
  const waiting = new Set(concernedBy(last, survey));
  const asked = new Map<number, Expression[]>([...waiting].map((process) => [process, []]));
  const counters: Counter[] = [];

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
  for (const [process, parts] of asked) {
    effort.attempt(() => {
      const outline = outlines.of(process);
      const mayHold = (): boolean => parts.every((part) => evaluator.evaluate(part) !== 0);
      const stages = outline.stages.map((stage) => outline.inStage(stage, mayHold));
      if (stages.includes(false) || waiting.has(process)) ends.set(outline, stages);
    });
  }
  const open = counters.filter((counter) => !effort.attempt(() => demandShares(counter, ends, outlines)));
  effort.keeping(1 / 2, () => effort.attempt(() => demandMilestones(ends, milestones)));
  return { ends, counters: open, last };
}

/** The processes that set the clocks of the goal, and those that pay while it waits for them. */
function concernedBy({ floors, ceilings }: Window, survey: Survey): number[] {
  const { network, evaluator, resetters, lowestRates } = survey;
  const setting = [...floors.keys(), ...ceilings.keys()].flatMap((clock) => [...resetters[clock]!]);
  const pays = (process: number): boolean =>
    network.processes[process]!.locations.some(
      ({ rate }) => evaluator.rangeOf(rate).high > lowestRates[process]!,
    );
  const paying = floors.size > 0 ? [...network.processes.keys()].filter(pays) : [];
  return [...setting.filter((process) => process !== EVERY_STEP), ...paying];
}

/** What a process must wait for on every way to its goal is asked of the one that brings it about. */
function demandMilestones(ends: Map<Outline, boolean[]>, milestones: Milestones): void {
  const changed = new Set(ends.keys());
  for (const outline of changed) {
    changed.delete(outline);
    for (const { milestone, before } of milestones.gatesOf(outline)) {
      const { owner, beyond } = milestone;
      outline.survey.effort.spend(before.size + owner.stages.length);
      if ([...before].some(({ index }) => ends.get(outline)![index])) continue;
      if (narrow(ends, owner, (stage) => beyond.has(stage))) changed.add(owner);
    }
  }
}

/** Keeps those of a process's ends that pass the test. True if that drops any. */
function narrow(ends: Map<Outline, boolean[]>, outline: Outline, test: (stage: Stage) => boolean): boolean {
  const before = ends.get(outline) ?? outline.stages.map(() => true);
  const after = outline.stages.map((stage) => before[stage.index]! && test(stage));
  const drops = after.some((mayEnd, stage) => mayEnd !== before[stage]);
  if (drops) ends.set(outline, after);
  return drops;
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
    evaluator.supposing([variable], [value], () => evaluator.evaluate(part) !== 0);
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

  if (spare >= 0)
    writers.forEach((outline, k) => narrow(ends, outline, ({ index }) => gains[k]![index]! <= spare));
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
