// What a goal asks of each process: the stages in which it can end, and how far the counters must go.
import type { Expression } from "../../automata/expression.js";
import type { Condition } from "../../automata/model.js";
import { operandsOf, nodesIn } from "../../automata/nodes.js";
import { potentialOf, type Counter, type Counters, type Potential } from "./counters.js";
import { Forecast } from "./forecast.js";
import type { Milestones } from "./milestones.js";
import { windowOf, type Outline, type Outlines, type Passage, type Stage, type Window } from "./outline.js";
import { EVERY_STEP, opposite, variablesIn, type Port, type Survey } from "./survey.js";

/** For each process of which something is asked, whether it can end in each stage. */
type Ends = Map<Outline, readonly boolean[]>;

export interface Count {
  readonly counter: Counter;
  /** From its initial value. */
  readonly distance: number;
}

export interface Aim {
  readonly ends: ReadonlyMap<Outline, readonly boolean[]>;
  /** Without those of which the ends say all. */
  readonly counts: readonly Count[];
  /** What the clocks must show. */
  readonly last: Window;
}

export function aimOf(
  condition: Condition,
  outlines: Outlines,
  counters: Counters,
  milestones: Milestones,
): Aim {
  const { evaluator, effort } = outlines.survey;
  const last = windowOf(condition, evaluator);
  const parts = operandsOf(condition.discrete, "&&");
  const ends = endsOf(parts, concernedBy(last, outlines.survey), outlines);

  const counts = parts.flatMap((part) =>
    effort.each(variablesIn([part]), (variable): Count | undefined => {
      const counter = counters.awaitedBy(part, variable);
      const distance = counter && counters.distanceOf(part, counter);
      if (counter === undefined || distance === undefined) return undefined;
      const potential = potentialOf(counter.writers, counter.gainOf);
      if (potential !== undefined) demandShares(potential, distance, ends);
      return potential?.total === distance ? undefined : { counter, distance };
    }),
  );

  effort.keeping(1 / 2, () => {
    effort.attempt(() => demandMilestones(ends, milestones));
    effort.attempt(() => demandPartners(ends, outlines) && demandMilestones(ends, milestones));
  });
  return { ends, counts, last };
}

/** The processes that set the clocks of the goal, and those that pay while it waits for them. */
function concernedBy({ floors, ceilings }: Window, survey: Survey): Set<number> {
  const { network, evaluator, resetters, lowestRates } = survey;
  const setting = [...floors.keys(), ...ceilings.keys()].flatMap((clock) => [...resetters[clock]!]);
  const pays = (process: number): boolean =>
    network.processes[process]!.locations.some(
      ({ rate }) => evaluator.rangeOf(rate).high > lowestRates[process]!,
    );
  const paying = floors.size > 0 ? [...network.processes.keys()].filter(pays) : [];
  return new Set([...setting.filter((process) => process !== EVERY_STEP), ...paying]);
}

/** The `concerned` processes are among them even if they can end anywhere. */
function endsOf(parts: readonly Expression[], concerned: ReadonlySet<number>, outlines: Outlines): Ends {
  const { survey } = outlines;
  const asked = new Map<number, Expression[]>([...concerned].map((process) => [process, []]));
  for (const part of parts) {
    const placed = nodesIn([part], "called").flatMap((node) => (node.kind === "at" ? [node.process] : []));
    for (const process of new Set([
      ...placed,
      ...variablesIn([part]).flatMap((slot) => survey.ownerOf(slot) ?? []),
    ])) {
      if (!asked.has(process)) asked.set(process, []);
      asked.get(process)!.push(part);
    }
  }

  return new Map(
    survey.effort.each([...asked], ([process, own]) => {
      const outline = outlines.of(process);
      const mayHold = (): boolean => own.every((part) => survey.evaluator.evaluate(part) !== 0);
      const ends = outline.stages.map((stage) => outline.inStage(stage, mayHold));
      return ends.includes(false) || concerned.has(process) ? ([outline, ends] as const) : undefined;
    }),
  );
}

/** If all together can add only a little more to a count than it needs, none may leave much undone. */
function demandShares({ gains, total }: Potential, needed: number, ends: Ends): boolean {
  if (total < needed) return false;
  const narrowed = [...gains].filter(([outline, most]) =>
    narrow(ends, outline, ({ index }) => most[index]! <= total - needed),
  );
  return narrowed.length > 0;
}

/** The same for the synchronisations that are needed on each array of channels. True if that asks anything new. */
function demandPartners(ends: Ends, outlines: Outlines): boolean {
  const { survey } = outlines;
  const used = [...ends.keys()].flatMap(({ passages }) => passages.flatMap(({ ports }) => ports));
  let narrowed = false;
  for (const family of survey.familiesOf(used)) {
    const answering = new Set(family.map(opposite));
    const partners = [...survey.usersOfAny(answering)].map((process) => outlines.of(process));
    const potential = potentialOf(partners, ({ ports }) => Number(ports.some((port) => answering.has(port))));
    if (potential === undefined) continue;

    const [ports, users] = [new Set(family), survey.usersOfAny(family)];
    const clients = [...ends].filter(([{ process }]) => users.has(process));
    const needed = clients.reduce((total, [outline, mayEnd]) => total + fewestOf(ports, outline, mayEnd), 0);
    if (demandShares(potential, needed, ends)) narrowed = true;
  }
  return narrowed;
}

/** The fewest steps through the ports on a way from the start to an end. */
function fewestOf(family: ReadonlySet<Port>, { stages, survey }: Outline, ends: readonly boolean[]): number {
  const toll = ({ ports }: Passage): number =>
    Number(ports.length > 0 && ports.every((port) => family.has(port)));
  const course = { stages, clocks: [], effort: survey.effort };
  return new Forecast(course, { toll, end: ({ index }) => (ends[index] ? 0 : Infinity) }).floorAt(stages[0]!);
}

/** What a process must wait for on every way to its goal is asked of the one that brings it about. */
function demandMilestones(ends: Ends, milestones: Milestones): void {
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
function narrow(ends: Ends, outline: Outline, test: (stage: Stage) => boolean): boolean {
  const before = ends.get(outline) ?? outline.stages.map(() => true);
  const after = outline.stages.map((stage) => before[stage.index]! && test(stage));
  const drops = after.some((mayEnd, stage) => mayEnd !== before[stage]);
  if (drops) ends.set(outline, after);
  return drops;
}
