// What one participant sees of a course, made deterministic by the subset construction. After Li, Stutz, Wies and
// Zufferey, "Complete multiparty session type projection with automata" (2023), with decisions as steps.
import type { Effort } from "../../scenario/checks/effort.js";
import type { Course } from "./course.js";
import { DONE, Places, type Frontier, type Place } from "./places.js";
import type { Step } from "./steps.js";

/** All that the participant may be about to do, as far as it knows. */
export interface Outlook {
  readonly places: Frontier;
  /** The outlook from which it was first reached, and those places of that one which led here. */
  readonly parent: Outlook | undefined;
  readonly passed: readonly Place[];
  readonly moves: { readonly step: Step; readonly target: number }[];
}

export class Projection {
  /** The first is where it starts. Some lack their moves if the effort runs out. */
  readonly outlooks: Outlook[] = [];
  readonly places: Places;

  /** Outlooks by their places, and by the places just passed, of which the same few recur in many outlooks. */
  private readonly known = new Map<Frontier | string, number>();
  private readonly sequels = new Map<string | number, number>();

  constructor(
    readonly course: Course,
    readonly agent: string,
    private readonly effort: Effort,
  ) {
    this.places = new Places(course, agent, effort);
    this.numberOf(this.places.after(undefined), undefined, []);
    for (const outlook of this.outlooks) if (!effort.isExhausted) this.expand(outlook);
  }

  /** The parent's place that this one of the outlook comes after. Undefined at the start. */
  originOf(place: Place, { passed }: Outlook): Place | undefined {
    return passed.length < 2 ? passed[0] : passed.find((origin) => this.places.after(origin).includes(place));
  }

  private expand(outlook: Outlook): void {
    const groups = new Map<number, Place[]>();
    for (const place of outlook.places)
      if (place !== DONE && !groups.get(place.letter)?.push(place)) groups.set(place.letter, [place]);

    for (const group of groups.values()) {
      const key = group.length === 1 ? group[0]!.number : keyOf(group);
      if (!this.sequels.has(key)) {
        const frontier = this.places.union(group.map((place) => this.places.after(place)));
        this.sequels.set(key, this.numberOf(frontier, outlook, group));
      }
      outlook.moves.push({ step: group[0]!.step!, target: this.sequels.get(key)! });
    }
    this.effort.spend(4 * outlook.places.length);
  }

  private numberOf(places: Frontier, parent: Outlook | undefined, passed: readonly Place[]): number {
    if (!this.known.has(places)) {
      const key = keyOf(places);
      if (!this.known.has(key))
        this.known.set(key, this.outlooks.push({ places, parent, passed, moves: [] }) - 1);
      this.known.set(places, this.known.get(key)!);
      this.effort.spend(places.length);
    }
    return this.known.get(places)!;
  }
}

function keyOf(places: Frontier): string {
  return places.map(({ number }) => number).join();
}
