// Finds the resources that are variables: flags, owners and counters that processes test, set and clear.
import { readingsFrom, resourceOf, type Resource } from "./holds.js";
import type { Outline, Outlines, Passage } from "./outline.js";
import { EVERY_STEP, opposite, type Port, type Survey } from "./survey.js";

/** A variable that takes more values than this is no resource. */
const MOST_VALUES = 512;

/** What a passage makes of the variable's value. Undefined if it cannot be taken then. */
type Effect = (value: number) => number | undefined;

/** Only those that two of the `wanted` processes write. */
export function locksOf(outlines: Outlines, wanted: ReadonlySet<number>): Resource[] {
  const { writers, effort } = outlines.survey;
  return writers.flatMap((processes, variable) => {
    if (processes.has(EVERY_STEP) || [...processes].filter((process) => wanted.has(process)).length < 2)
      return [];
    return effort.attempt(() => lockOf(variable, outlines)) ?? [];
  });
}

function lockOf(variable: number, outlines: Outlines): Resource | undefined {
  const { survey } = outlines;
  const clients = [...survey.writers[variable]!].map((process) => outlines.of(process));
  const effects = new Map<Passage, Effect>();
  for (const outline of clients) {
    survey.effort.spend(outline.passages.length);
    for (const passage of outline.passages)
      if (passage.shifts.has(variable)) effects.set(passage, effectOf(passage, outline, variable));
  }

  const shifts = [...effects.keys()].map((passage) => passage.shifts.get(variable)!);
  const goesBothWays = shifts.some(({ low }) => low < 0) && shifts.some(({ high }) => high > 0);
  if (!goesBothWays || mayBeWrittenTwice(clients, effects, survey)) return undefined;

  const { initial } = survey.network.variables[variable]!;
  for (const levelOf of readingsFrom(initial)) {
    const over = (values: readonly number[]): Resource | undefined =>
      resourceOf(Math.max(...values.map(levelOf)), clients, (passage, held) => {
        const effect = effects.get(passage);
        if (effect === undefined) return 0;
        survey.effort.spend(values.length);
        const rises = values.map((value) => {
          const next = levelOf(value) < held ? undefined : effect(value);
          return next === undefined
            ? Infinity
            : Number.isNaN(next)
              ? -Infinity
              : levelOf(next) - levelOf(value);
        });
        return Math.min(...rises);
      });

    // Most wrong readings fail at the first value already.
    const values = over([initial]) && valuesOf(initial, [...effects.values()], levelOf, survey);
    const resource = values && over(values);
    if (resource !== undefined) return resource;
  }
  return undefined;
}

function effectOf({ source, edge }: Passage, outline: Outline, variable: number): Effect {
  const { evaluator } = outline.survey;
  const results = new Map<number, number | undefined>();
  const take = (value: number): number | undefined => {
    const enabled = evaluator.evaluate(edge.guard.discrete);
    const changes = enabled === undefined || enabled === 0 ? undefined : evaluator.execute(edge.update);
    return changes && (changes.values.get(variable) ?? value);
  };

  return (value) => {
    if (!results.has(value))
      results.set(
        value,
        outline.inStage(source, () => evaluator.supposing([variable], [value], () => take(value))),
      );
    return results.get(value);
  };
}

/** All that the variable can take while its level is not negative, which it never is if it proves to be a resource. */
function valuesOf(
  initial: number,
  effects: readonly Effect[],
  levelOf: (value: number) => number,
  { effort }: Survey,
): number[] | undefined {
  const values = new Set([initial]);
  for (const value of values) {
    effort.spend(effects.length);
    for (const effect of effects) {
      const next = effect(value);
      if (next === undefined) continue;
      if (Number.isNaN(next) || values.size > MOST_VALUES) return undefined;
      if (levelOf(next) >= 0) values.add(next);
    }
  }
  return [...values];
}

/** The guards of one step are all evaluated first, so two of its edges could both find a lock free. */
function mayBeWrittenTwice(
  clients: readonly Outline[],
  effects: ReadonlyMap<Passage, Effect>,
  survey: Survey,
): boolean {
  const writers = new Map<Port, Set<number>>();
  for (const { process, passages } of clients) {
    for (const passage of passages.filter((one) => effects.has(one)))
      for (const port of passage.ports)
        writers.set(port, (writers.get(port) ?? new Set<number>()).add(process));
  }

  return [...writers].some(([port, receivers]) => {
    if (port % 2 === 0) return false;
    const senders = writers.get(opposite(port));
    if (senders === undefined && survey.isPaired(port)) return false;
    return new Set([...receivers, ...(senders ?? [])]).size > 1;
  });
}
