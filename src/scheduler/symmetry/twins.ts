// Where a state and its zone cannot tell two members apart, the steps of the second only repeat those of the first
// (state symmetry: Emerson and Sistla, "Symmetry and Model Checking", 1996).
import type { State } from "../../search/compile/compiler.js";
import type { Transition } from "../../search/transitions.js";
import type { Frame } from "../../zones/frame.js";
import type { PricedZone } from "../../zones/priced.js";
import { NOBODY, type MemberClass } from "./member-class.js";

/** For a class whose processes no other class moves. */
export class Twins {
  /** By process, its member. */
  private readonly members: Int32Array;
  /** By member, the one before it in the order, if their exchange changes nothing. */
  private readonly elders: Int32Array;
  private readonly isNamed: Uint8Array;
  /** By place in a zone, where the exchange that is being tried takes it. */
  private readonly images: Int32Array;

  constructor(
    private readonly own: MemberClass,
    processes: number,
    allClocks: number,
  ) {
    this.members = new Int32Array(processes).fill(NOBODY);
    for (const { place, member } of own.places) if (place < processes) this.members[place] = member;
    this.elders = new Int32Array(own.size);
    this.isNamed = new Uint8Array(own.size);
    this.images = Int32Array.from({ length: allClocks }, (_, place) => place);
  }

  /** Must come before the steps of the zone are asked about. Only neighbours in the `order` are compared. */
  survey(state: State, zone: PricedZone, frame: Frame, order: Int32Array): void {
    const { elders, isNamed } = this;
    for (let rank = 0; rank < elders.length; rank++)
      elders[order[rank]!] = rank === 0 ? NOBODY : order[rank - 1]!;

    isNamed.fill(0);
    for (const { place, member, row, values } of this.own.places) {
      const seat = values.get(state[place]!);
      const named = seat?.member ?? NOBODY;
      if (named !== NOBODY && named !== member) isNamed[named] = 1;

      const elder = member === NOBODY ? NOBODY : elders[member]!;
      if (elder === NOBODY) continue;
      if (state[row[elder]!] !== (named === member ? seat!.row[elder] : state[place]))
        elders[member] = NOBODY;
    }

    for (let member = 0; member < elders.length; member++) {
      const elder = elders[member]!;
      if (elder === NOBODY) continue;
      if (isNamed[member] || isNamed[elder] || !this.shareClocks(member, elder, zone, frame))
        elders[member] = NOBODY;
    }
  }

  /** Whether a member takes part without its elder. The step in which the elder takes its place is as good. */
  repeats({ edges, count }: Transition): boolean {
    const { members, elders } = this;
    for (let k = 0; k < count; k++) {
      const member = members[edges[k]!.process]!;
      const elder = member === NOBODY ? NOBODY : elders[member]!;
      if (elder === NOBODY) continue;

      let other = 0;
      while (other < count && members[edges[other]!.process] !== elder) other++;
      if (other === count) return true;
    }
    return false;
  }

  /** Whether the zone and its rates stay the same when the two exchange their clocks. */
  private shareClocks(first: number, second: number, zone: PricedZone, frame: Frame): boolean {
    const { images } = this;
    const moved: number[] = [];
    for (const row of this.own.clocks) {
      if (frame.has(row[first]!) !== frame.has(row[second]!)) return false;
      if (frame.has(row[first]!)) moved.push(frame.places[row[first]!]!, frame.places[row[second]!]!);
    }

    moved.forEach((place, k) => (images[place] = moved[k ^ 1]!));
    const isSame = moved.every((place) => isLikeItsImage(zone, place, images));
    for (const place of moved) images[place] = place;
    return isSame;
  }
}

function isLikeItsImage(
  { dimension, bounds, rates }: PricedZone,
  place: number,
  images: Int32Array,
): boolean {
  const image = images[place]!;
  for (let other = 0; other < dimension; other++) {
    if (bounds[place * dimension + other] !== bounds[image * dimension + images[other]!]) return false;
    if (bounds[other * dimension + place] !== bounds[images[other]! * dimension + image]) return false;
  }
  return rates[place] === rates[image];
}

/** By class. None for one that moves no process, or one that another class moves too. */
export function twinsOf(
  classes: readonly MemberClass[],
  processes: number,
  allClocks: number,
): (Twins | undefined)[] {
  const moved = classes.map(({ places }) =>
    places.flatMap(({ place, member }) => (place < processes && member !== NOBODY ? place : [])),
  );
  const movers = new Int32Array(processes);
  for (const process of moved.flat()) movers[process]!++;
  return moved.map((own, k) =>
    own.length > 0 && own.every((process) => movers[process] === 1)
      ? new Twins(classes[k]!, processes, allClocks)
      : undefined,
  );
}
