// The order of a plan without its times. Each unit of each resource is a lane that activities pass along one by one.
//
// Each activity also has a slot, and both lanes and precedences lead to higher slots. So there is never a cycle.
import type { Plan } from "../project.js";
import { FAR, NONE, type Layout } from "../layout.js";

/** Slots for each activity. The free ones let it move without disturbing the others. */
export const SPACING = 8;
const MOST_LINKS_EACH = 24;

/** Where an activity is put when a list is loaded. There is room at both ends. */
export function slotOfPlace(place: number): number {
  return SPACING * (place + 2);
}

/** The lanes that each resource needs: none if it has room for all its users at once. */
function laneCountsOf({ project }: Layout): number[] {
  const demands = project.resources.map(() => 0);
  for (const { modes } of project.activities)
    for (const { uses } of modes) for (const { resource, amount } of uses) demands[resource]! += amount;
  return project.resources.map(({ capacity }, resource) => (demands[resource]! > capacity ? capacity : 0));
}

function widthsOf({ project }: Layout, counts: readonly number[]): number[] {
  return project.activities.map(({ modes }) =>
    modes.reduce((most, { uses }) => {
      const width = uses.reduce((sum, { resource, amount }) => sum + (counts[resource] ? amount : 0), 0);
      return Math.max(most, width);
    }, 0),
  );
}

/** Large amounts make too many lanes. */
export function suitsLanes(layout: Layout): boolean {
  const counts = laneCountsOf(layout);
  const total = (numbers: number[]): number => numbers.reduce((sum, count) => sum + count, 0);
  return total(widthsOf(layout, counts)) + total(counts) <= MOST_LINKS_EACH * layout.size;
}

export class Lanes {
  /** Of the modes, and of the changeovers, over all lanes. */
  busyTime = 0;

  // For each activity, and then for the two that stand for the beginning and the end of every lane.
  readonly slot: Int32Array;
  readonly mode: Int32Array;
  /** A link is an activity's place in one lane. Those from `firstLink` up to `endLink` are in use. */
  readonly firstLink: Int32Array;
  readonly endLink: Int32Array;

  /** For each slot. */
  readonly occupant: Int32Array;

  // For each link.
  readonly owner: Int32Array;
  readonly lane: Int32Array;
  readonly previous: Int32Array;
  readonly next: Int32Array;
  /** The changeover time that comes before it. */
  readonly lead: Int32Array;

  /** For each resource. */
  readonly firstLane: Int32Array;

  // For each lane.
  readonly resourceOf: Int32Array;
  private readonly changeovers: Layout["changeovers"];
  /** A link near the last change. */
  private readonly finger: Int32Array;

  constructor(readonly layout: Layout) {
    const { size } = layout;
    const counts = laneCountsOf(layout);
    this.firstLane = new Int32Array(counts.length + 1);
    counts.forEach((count, resource) => (this.firstLane[resource + 1] = this.firstLane[resource]! + count));
    this.resourceOf = new Int32Array(
      counts.flatMap((count, resource) => Array<number>(count).fill(resource)),
    );
    this.changeovers = Array.from(this.resourceOf, (resource) => layout.changeovers[resource]);
    const lanes = this.resourceOf.length;
    this.finger = new Int32Array(lanes);

    const widths = [...widthsOf(layout, counts), lanes, lanes];
    this.firstLink = new Int32Array(size + 3);
    widths.forEach((width, activity) => (this.firstLink[activity + 1] = this.firstLink[activity]! + width));
    this.endLink = this.firstLink.slice();
    const links = this.firstLink[size + 2]!;
    this.owner = new Int32Array(links);
    widths.forEach((_, activity) =>
      this.owner.fill(activity, this.firstLink[activity], this.firstLink[activity + 1]),
    );
    this.lane = new Int32Array(links);
    this.previous = new Int32Array(links);
    this.next = new Int32Array(links);
    this.lead = new Int32Array(links);

    this.mode = new Int32Array(size);
    this.occupant = new Int32Array(SPACING * (size + 4));
    this.slot = new Int32Array(size + 2);
    this.slot[size] = NONE;
    this.slot[size + 1] = this.occupant.length;
  }

  /** Takes the order of a list, and gives each activity the lanes that the plan has left free longest. Returns the work done. */
  load(plan: Plan, list: Int32Array): number {
    const { layout, firstLane, lane } = this;
    const { size, firstUse, resource, amount } = layout;
    const freeAt = new Int32Array(this.finger.length);
    freeAt.forEach((_, each) => {
      const head = (this.finger[each] = this.firstLink[size]! + each);
      this.next[head] = this.firstLink[size + 1]! + each;
      this.previous[this.next[head]] = head;
    });
    this.occupant.fill(NONE);
    this.busyTime = 0;

    let work = 10 * freeAt.length;
    for (let place = 0; place < size; place++) {
      const activity = list[place]!;
      const mode = layout.modeIn(plan, activity);
      const first = this.firstLink[activity]!;
      let link = first;
      for (let use = firstUse[mode]!; use < firstUse[mode + 1]!; use++) {
        const low = firstLane[resource[use]!]!;
        const high = firstLane[resource[use]! + 1]!;
        for (let unit = 0; unit < amount[use]! && low < high; unit++) {
          let best = low;
          for (let each = low + 1; each < high; each++) if (freeAt[each]! < freeAt[best]!) best = each;
          lane[link++] = best;
          freeAt[best] = FAR;
          work += 40 + high - low;
        }
      }
      for (let taken = first; taken < link; taken++) freeAt[lane[taken]!] = layout.endIn(plan, activity);
      this.attach(activity, slotOfPlace(place), mode, link - first);
    }
    return work;
  }

  widthOf(activity: number): number {
    return this.endLink[activity]! - this.firstLink[activity]!;
  }

  /** The last link of a lane that is below a slot. */
  linkBelow(lane: number, slot: number): number {
    const { owner, next, previous } = this;
    let link = this.finger[lane]!;
    while (this.slot[owner[link]!]! >= slot) link = previous[link]!;
    while (this.slot[owner[next[link]!]!]! < slot) link = next[link]!;
    return (this.finger[lane] = link);
  }

  changeover(lane: number, from: number, to: number): number {
    const table = this.changeovers[lane];
    const { size, family } = this.layout;
    return table === undefined || from >= size || to >= size ? 0 : table[family[from]!]![family[to]!]!;
  }

  detach(activity: number): void {
    const { previous, next } = this;
    for (let link = this.firstLink[activity]!; link < this.endLink[activity]!; link++) {
      const lane = this.lane[link]!;
      this.busyTime -= this.layout.duration[this.mode[activity]!]! + this.lead[link]!;
      this.lead[link] = 0;
      this.join(lane, previous[link]!, next[link]!);
      this.finger[lane] = previous[link]!;
    }
    this.occupant[this.slot[activity]!] = NONE;
  }

  /** Puts an activity in a free slot, and in the lanes that its first `width` links name. */
  attach(activity: number, slot: number, mode: number, width: number): void {
    const first = this.firstLink[activity]!;
    this.slot[activity] = slot;
    this.mode[activity] = mode;
    this.endLink[activity] = first + width;
    this.occupant[slot] = activity;

    for (let link = first; link < first + width; link++) {
      const lane = this.lane[link]!;
      const below = this.linkBelow(lane, slot);
      this.busyTime += this.layout.duration[mode]!;
      this.lead[link] = 0;
      this.join(lane, link, this.next[below]!);
      this.join(lane, below, link);
    }
  }

  private join(lane: number, from: number, to: number): void {
    const lead = this.changeover(lane, this.owner[from]!, this.owner[to]!);
    this.next[from] = to;
    this.previous[to] = from;
    this.busyTime += lead - this.lead[to]!;
    this.lead[to] = lead;
  }
}
