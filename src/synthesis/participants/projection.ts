// What one participant sees of a course, made deterministic by the subset construction. After Li, Stutz, Wies and
// Zufferey, "Complete multiparty session type projection with automata" (2023), with decisions as steps.
import type { Effort } from "../../scenario/checks/effort.js";
import { pathTo } from "../../scenario/graph.js";
import type { Course } from "./course.js";
import { letterOf, type Step } from "./steps.js";

/** One of the participant's steps. Without a `position`, the participant has no step left from this stretch on. */
export interface Place {
  readonly stretch: number;
  readonly position: number | undefined;
}

/** All that the participant may be about to do, as far as it knows. */
export interface Outlook {
  /** Each with the place from which it was first reached, which is one of the parent's. */
  readonly places: ReadonlyMap<Place, Place | undefined>;
  readonly parent: Outlook | undefined;
  readonly moves: { readonly step: Step; readonly target: number }[];
}

export class Projection {
  /** The first is where it starts. Some lack their moves if the effort runs out. */
  readonly outlooks: Outlook[] = [];

  /** By stretch. */
  private readonly places: Place[][];
  private readonly hasFuture: Uint8Array;
  private readonly numbers = new Map<Place, number>();
  private readonly known = new Map<string, number>();
  private readonly ends = new Map<number, Place>();

  constructor(
    readonly course: Course,
    readonly agent: string,
    private readonly effort: Effort,
  ) {
    const { stretches } = course;
    this.places = stretches.map(({ steps }, stretch) => {
      const own: Place[] = [];
      steps.forEach((step, position) => step.agent === agent && own.push({ stretch, position }));
      for (const place of own) this.numbers.set(place, this.numbers.size);
      effort.spend(1 + steps.length);
      return own;
    });
    this.hasFuture = this.withFuture();

    this.enter([undefined], undefined);
    for (const outlook of this.outlooks) {
      if (effort.isExhausted) break;
      this.expand(outlook);
    }
  }

  stepAt({ stretch, position }: Place): Step | undefined {
    return position === undefined ? undefined : this.course.stretches[stretch]!.steps[position];
  }

  /** The stretches entered on a shortest way from just after one place, or from the start, to the next. */
  route(from: Place | undefined, to: Place): number[] {
    if (from && (this.nextWithin(from) || this.startsAfter(from).length === 0)) return [];

    const parents = new Map<number, number | undefined>(
      this.startsAfter(from).map((start) => [start, undefined]),
    );
    for (const stretch of parents.keys()) {
      if (stretch === to.stretch) break;
      if (this.placeOnEntering(stretch)) continue;
      for (const next of this.course.stretches[stretch]!.successors)
        if (!parents.has(next)) parents.set(next, stretch);
    }
    this.effort.spend(parents.size);
    return pathTo(to.stretch, parents);
  }

  private expand(outlook: Outlook): void {
    const groups = new Map<string, Place[]>();
    for (const place of outlook.places.keys()) {
      const step = this.stepAt(place);
      if (step && !groups.get(letterOf(step))?.push(place)) groups.set(letterOf(step), [place]);
    }
    for (const group of groups.values())
      outlook.moves.push({ step: this.stepAt(group[0]!)!, target: this.enter(group, outlook) });
  }

  /** The outlook after the steps at these places. */
  private enter(passed: readonly (Place | undefined)[], parent: Outlook | undefined): number {
    const places = new Map<Place, Place | undefined>();
    const entered = new Set<number>();
    let isEnded = false;
    // One way to have nothing left to do stands for all.
    const reach = (place: Place, origin: Place | undefined): void => {
      if (place.position !== undefined || !isEnded) places.set(place, origin);
      isEnded ||= place.position === undefined;
    };
    for (const origin of passed) {
      const within = origin && this.nextWithin(origin);
      if (within) reach(within, origin);
      if (origin && !within && this.startsAfter(origin).length === 0)
        reach(this.endAt(origin.stretch), origin);

      const pending = within ? [] : [...this.startsAfter(origin)];
      for (const stretch of pending) {
        if (entered.has(stretch)) continue;
        entered.add(stretch);

        const place = this.placeOnEntering(stretch);
        if (place) reach(place, origin);
        else for (const next of this.course.stretches[stretch]!.successors) pending.push(next);
      }
    }
    this.effort.spend(entered.size + places.size);

    const key = Int32Array.from(places.keys(), (place) => this.numbers.get(place) ?? -1)
      .sort()
      .join();
    if (!this.known.has(key)) this.known.set(key, this.outlooks.push({ places, parent, moves: [] }) - 1);
    return this.known.get(key)!;
  }

  private startsAfter(place: Place | undefined): readonly number[] {
    return place ? this.course.stretches[place.stretch]!.successors : [0];
  }

  private nextWithin(place: Place): Place | undefined {
    const own = this.places[place.stretch]!;
    return own[this.numbers.get(place)! - this.numbers.get(own[0]!)! + 1];
  }

  /** Undefined where the participant's next step lies further on. */
  private placeOnEntering(stretch: number): Place | undefined {
    return this.hasFuture[stretch] ? this.places[stretch]![0] : this.endAt(stretch);
  }

  private endAt(stretch: number): Place {
    if (!this.ends.has(stretch)) this.ends.set(stretch, { stretch, position: undefined });
    return this.ends.get(stretch)!;
  }

  /** Marks the stretches from which one of the participant's steps can be reached. */
  private withFuture(): Uint8Array {
    const { stretches } = this.course;
    const predecessors = stretches.map((): number[] => []);
    stretches.forEach(({ successors }, stretch) =>
      successors.forEach((next) => predecessors[next]!.push(stretch)),
    );

    const marks = Uint8Array.from(this.places, ({ length }) => Number(length > 0));
    const pending = [...stretches.keys()].filter((stretch) => marks[stretch]);
    for (const stretch of pending) {
      for (const earlier of predecessors[stretch]!) {
        if (!marks[earlier]) pending.push(earlier);
        marks[earlier] = 1;
      }
    }
    return marks;
  }
}
