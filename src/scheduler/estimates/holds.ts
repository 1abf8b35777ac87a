// Resources, and how much of one a process surely holds at each of its stages.
//
// A resource has a level that never passes its capacity. No process may lower the level by more than it has raised
// it, so what all hold is at most the level: a place invariant, as Petri nets have them (Murata, 1989).
import type { Outline, Passage } from "./outline.js";

export interface Resource {
  readonly capacity: number;
  /** For each process that ever holds some of it, how much by stage. */
  readonly holds: ReadonlyMap<Outline, readonly number[]>;
}

/** The least that a passage adds to the level, where that is `held` or more. `Infinity` if it cannot be taken. */
export type Rise = (passage: Passage, held: number, outline: Outline) => number;

/** Undefined if one of the clients may give back what it has not taken. They include all who can lower the level. */
export function resourceOf(capacity: number, clients: Iterable<Outline>, rise: Rise): Resource | undefined {
  const holds = new Map<Outline, number[]>();
  for (const outline of clients) {
    const held = holdsOf(outline, rise);
    if (held === undefined) return undefined;
    if (held.some((amount) => amount > 0)) holds.set(outline, held);
  }
  return { capacity, holds };
}

/** For each set of resources among which some process chooses, one that is all of them together. */
export function unionsOf(resources: readonly Resource[]): Resource[] {
  const groups = new Map(resources.map((resource) => [resource, new Set([resource])]));
  const used = new Map<Outline, Resource[]>();
  for (const resource of resources)
    for (const outline of resource.holds.keys()) used.set(outline, [...(used.get(outline) ?? []), resource]);

  for (const [outline, own] of used) {
    outline.survey.effort.spend(outline.passages.length * own.length);
    for (const { index, leaving } of outline.stages) {
      const chosen = own.filter(({ holds }) => {
        const held = holds.get(outline)!;
        const taking = leaving.filter(({ target }) => held[target.index]! > held[index]!);
        return taking.length > 0 && taking.length < leaving.length;
      });
      const group = new Set(chosen.flatMap((resource) => [...groups.get(resource)!]));
      for (const resource of group) groups.set(resource, group);
    }
  }
  return [...new Set(groups.values())].filter(({ size }) => size > 1).map((group) => sumOf([...group]));
}

function sumOf(resources: readonly Resource[]): Resource {
  const holds = new Map<Outline, readonly number[]>();
  for (const [outline, held] of resources.flatMap((resource) => [...resource.holds]))
    holds.set(outline, holds.get(outline)?.map((amount, stage) => amount + held[stage]!) ?? held);
  return { capacity: resources.reduce((total, { capacity }) => total + capacity, 0), holds };
}

/** Where stages overlap, all those of a location count as one. */
function holdsOf(outline: Outline, rise: Rise): number[] | undefined {
  const { stages, passages, isBlurred, survey } = outline;
  const classes = stages.map(({ index, location }) => (isBlurred ? location : index));
  const held = new Map([[classes[0]!, 0]]);

  for (let changed = true; changed;) {
    changed = false;
    survey.effort.spend(passages.length);
    for (const passage of passages) {
      const before = held.get(classes[passage.source.index]!);
      if (before === undefined) continue;
      const after = before + rise(passage, before, outline);
      if (after < 0) return undefined;
      if (after >= (held.get(classes[passage.target.index]!) ?? Infinity)) continue;
      held.set(classes[passage.target.index]!, after);
      changed = true;
    }
  }
  return classes.map((key) => held.get(key) ?? 0);
}

/** Ways to read a level from a value that starts at `initial`: as a count of what is used or free, or as a lock. */
export function readingsFrom(initial: number): ((value: number) => number)[] {
  return [
    (value) => value - initial,
    (value) => initial - value,
    (value) => Math.abs(Math.sign(value - initial)),
  ];
}
