// A participant's steps in a course, and which of them can come directly after which.
import { componentsOf } from "../../scenario/checks/cycles.js";
import type { Effort } from "../../scenario/checks/effort.js";
import { pathTo } from "../../scenario/graph.js";
import type { Course } from "./course.js";
import { letterOf, type Step } from "./steps.js";

export interface Spot {
  readonly stretch: number;
  readonly position: number;
}

export interface Place extends Spot {
  /** In the order of stretches and positions. */
  readonly number: number;
  /** Equal for steps that the participant cannot tell apart. */
  readonly letter: number;
  readonly step: Step | undefined;
}

/** Stands for every way to have no step left. */
export const DONE: Place = { stretch: -1, position: -1, number: -1, letter: -1, step: undefined };

/** In the order of their numbers. */
export type Frontier = readonly Place[];

const ONLY_DONE: Frontier = [DONE];

export class Places {
  /** By stretch: the participant's own, and where it can be first once the stretch is entered. */
  private readonly own: Place[][];
  private readonly frontiers: Frontier[];

  constructor(
    private readonly course: Course,
    agent: string,
    private readonly effort: Effort,
  ) {
    const letters = new Map<string, number>();
    let count = 0;
    this.own = course.stretches.map(({ steps }, stretch) => {
      const own: Place[] = [];
      steps.forEach((step, position) => {
        if (step.agent !== agent) return;
        if (!letters.has(letterOf(step))) letters.set(letterOf(step), letters.size);
        own.push({ stretch, position, number: count++, letter: letters.get(letterOf(step))!, step });
      });
      effort.spend(10 + steps.length);
      return own;
    });
    this.frontiers = this.frontiersByComponent();
  }

  /** After a place, or at the start. */
  after(place: Place | undefined): Frontier {
    const next = place && this.nextWithin(place);
    return next ? [next] : this.union(this.startsAfter(place).map((stretch) => this.frontiers[stretch]!));
  }

  /** The same object wherever one of the parts is the whole. */
  union(parts: readonly Frontier[]): Frontier {
    const distinct = parts.length > 1 ? [...new Set(parts)] : parts;
    if (distinct.length < 2) return distinct[0] ?? ONLY_DONE;

    const all = new Set<Place>();
    for (const part of distinct) {
      for (const place of part) all.add(place);
      this.effort.spend(part.length);
    }
    return distinct.find(({ length }) => length === all.size) ?? [...all].sort((a, b) => a.number - b.number);
  }

  /** The stretches entered on a shortest way from a place, or from the start, to one that can come next. */
  route(from: Place | undefined, to: Place): number[] {
    if (from && this.nextWithin(from)) return [];

    const parents = new Map<number, number | undefined>(
      this.startsAfter(from).map((start) => [start, undefined]),
    );
    for (const stretch of parents.keys()) {
      const frontier = this.frontiers[stretch]!;
      if (to === DONE ? frontier.length === 1 && frontier[0] === DONE : stretch === to.stretch)
        return pathTo(stretch, parents);

      for (const next of this.passedOnTo(stretch)) if (!parents.has(next)) parents.set(next, stretch);
      this.effort.spend(10);
    }
    return [];
  }

  private startsAfter(place: Place | undefined): readonly number[] {
    return place ? this.course.stretches[place.stretch]!.successors : [0];
  }

  private nextWithin({ stretch, number }: Place): Place | undefined {
    const own = this.own[stretch]!;
    return own[number - own[0]!.number + 1];
  }

  private passedOnTo(stretch: number): readonly number[] {
    return this.own[stretch]!.length > 0 ? [] : this.course.stretches[stretch]!.successors;
  }

  /** Stretches on a cycle without the participant share their frontier. One that is never left has nothing for it. */
  private frontiersByComponent(): Frontier[] {
    const edges = this.own.map((_, stretch) => this.passedOnTo(stretch));
    const frontiers = new Array<Frontier>(edges.length);
    const { component, sorted } = componentsOf(edges);
    for (let end = sorted.length, start = end; end > 0; end = start) {
      while (start > 0 && component[sorted[start - 1]!] === component[sorted[end - 1]!]) start--;

      const members = sorted.slice(start, end);
      const first = this.own[members[0]!]![0];
      const beyond: Frontier[] = [];
      for (const member of members)
        for (const next of edges[member]!) if (frontiers[next]) beyond.push(frontiers[next]);

      const frontier = first ? [first] : this.union(beyond);
      for (const member of members) frontiers[member] = frontier;
    }
    return frontiers;
  }
}
