// Where a participant cannot tell what to do. Without any, the participants together do only what the diagram allows.
import type { Effort } from "../../scenario/checks/effort.js";
import { pathTo } from "../../scenario/graph.js";
import { OUTSIDE } from "../../scenario/msc.js";
import type { Course } from "./course.js";
import type { Place, Spot } from "./places.js";
import type { Outlook, Projection } from "./projection.js";
import { isAwaited, letterOf, type Step } from "./steps.js";

/** A way through the course, from where it parts with another that looks the same to the participant. */
export interface Side {
  /** The stretches that it enters. */
  readonly route: readonly number[];
  /** The participant's steps on the way. */
  readonly passed: readonly Place[];
  readonly place: Place;
}

export interface Conflict {
  readonly agent: string;
  readonly fork: number;
  readonly sides: readonly [Side, Side];
  /** Where both sides wait: on the first, a message like the second's can arrive before the one that is due. */
  readonly early?: { readonly route: readonly number[]; readonly place: Spot };
}

/** So a diagram with thousands of conflicts uses up an effort, and no time goes into finding them all. */
const CONFLICT_WORK = 2000;

export function conflictsOf(projection: Projection, effort: Effort): Conflict[] {
  const conflicts: Conflict[] = [];
  const seen = new Set<string>();
  const arrivals = new Arrivals(projection.course, projection.agent, effort);
  for (const outlook of projection.outlooks) {
    if (effort.isExhausted) break;
    for (const { one, other, early } of clashesIn(outlook, arrivals)) {
      const key = `${one.number} ${other.number}`;
      if (seen.has(key)) continue;

      seen.add(key);
      effort.spend(CONFLICT_WORK);
      if (effort.isExhausted && conflicts.length > 0) break;
      conflicts.push({ agent: projection.agent, ...parted(projection, outlook, one, other), early });
    }
  }
  return conflicts;
}

interface Clash {
  readonly one: Place;
  readonly other: Place;
  readonly early?: Conflict["early"];
}

/** A step of its own must be all that it can be about to do. Of several messages, the first to come must be the right one. */
function clashesIn({ places }: Outlook, arrivals: Arrivals): Clash[] {
  if (places.length < 2) return [];

  const own = places.find(({ step }) => step && !isAwaited(step));
  if (own)
    return places.flatMap((other) => (dutyOf(other.step) === dutyOf(own.step) ? [] : { one: own, other }));

  // Messages that differ only in their clock edge look the same when they come.
  const clashes: Clash[] = [];
  const awaited = new Map<string, Map<string, Place>>();
  for (const one of places) {
    if (one.step?.kind !== "receive") continue;
    const names = awaited.get(one.step.peer) ?? new Map<string, Place>();
    const other = names.get(one.step.name) ?? one;
    if (other.letter !== one.letter) clashes.push({ one, other });
    awaited.set(one.step.peer, names.set(one.step.name, other));
  }

  awaited.delete(OUTSIDE);
  for (const one of places) {
    for (const [sender, names] of awaited) {
      if (one.step === undefined || (one.step.kind === "receive" && one.step.peer === sender)) continue;
      const found = [...arrivals.before(one, sender)].find(([name]) => names.has(name));
      if (found) clashes.push({ one, other: names.get(found[0])!, early: found[1]() });
    }
  }
  return clashes;
}

function dutyOf(step: Step | undefined): string | undefined {
  return step?.kind === "decide" ? step.decision.key : step && letterOf(step);
}

/** Goes back along both places' histories to the fork at which they part. */
function parted(
  projection: Projection,
  outlook: Outlook,
  ...ends: [Place, Place]
): Pick<Conflict, "fork" | "sides"> {
  const histories = ends.map((place): (Place | undefined)[] => [place]);
  for (let at = outlook; histories[0]!.at(-1) !== histories[1]!.at(-1); at = at.parent!)
    for (const history of histories) history.push(projection.originOf(history.at(-1)!, at));

  const [first, second] = histories.map((history) => {
    history.reverse();
    return history.slice(1).flatMap((place, k) => projection.places.route(history[k], place!));
  }) as [number[], number[]];
  const shared = first.findIndex((stretch, k) => stretch !== second[k]);
  const side = (route: number[], k: number): Side => ({
    route: route.slice(shared),
    passed: histories[k]!.slice(1, -1) as Place[],
    place: ends[k]!,
  });
  return { fork: first[shared - 1]!, sides: [side(first, 0), side(second, 1)] };
}

type Early = Map<string, () => Conflict["early"]>;

/** Which messages can reach a participant while it still waits for another. */
class Arrivals {
  private readonly bits: ReadonlyMap<string, bigint>;
  private readonly known = new Map<Place, Map<string, Early>>();

  constructor(
    private readonly course: Course,
    private readonly agent: string,
    private readonly effort: Effort,
  ) {
    this.bits = new Map(course.hmsc.participants.map((name, k) => [name, 1n << BigInt(k)]));
  }

  /** The names of the sender's next message, on each way on from the place where it does not depend on that step. */
  before(place: Place, sender: string): Early {
    if (!this.known.has(place)) this.known.set(place, new Map());
    const known = this.known.get(place)!;
    if (!known.has(sender)) known.set(sender, this.search(place, sender));
    return known.get(sender)!;
  }

  /** `held` is the set of those who wait for the participant. Where fewer do, all that is found can be found too. */
  private search(start: Place, sender: string): Early {
    const early: Early = new Map();
    const visits = [{ stretch: start.stretch, held: this.bits.get(this.agent)! }];
    const parents = new Map<number, number | undefined>([[0, undefined]]);
    const least = new Map<number, bigint[]>();
    for (const [visit, { stretch, held: before }] of visits.entries()) {
      if (this.effort.isExhausted) break;
      const { held, position } = this.scan(stretch, visit === 0 ? start.position : 0, before, sender);
      if (position !== undefined) {
        const { name } = this.course.stretches[stretch]!.steps[position] as Step & { name: string };
        const route = (): number[] =>
          pathTo(visit, parents)
            .slice(1)
            .map((k) => visits[k]!.stretch);
        if (!early.has(name)) early.set(name, () => ({ route: route(), place: { stretch, position } }));
      }
      if (held === undefined) continue;

      for (const next of this.course.stretches[stretch]!.successors) {
        const others = least.get(next) ?? [];
        this.effort.spend(others.length);
        if (others.some((other) => (other & ~held) === 0n)) continue;
        least.set(next, [...others, held]);
        parents.set(visits.push({ stretch: next, held }) - 1, visit);
      }
    }
    return early;
  }

  /** Gives the position of the sender's next message if that is free to come, or else who is held if it may yet be. */
  private scan(
    stretch: number,
    from: number,
    before: bigint,
    sender: string,
  ): { held?: bigint; position?: number } {
    const { steps, partners } = this.course.stretches[stretch]!;
    const late = new Set<number>();
    let held = before;
    this.effort.spend(1 + steps.length - from);
    for (let position = from; position < steps.length; position++) {
      const step = steps[position]!;
      const isLate = step.kind === "receive" && late.has(partners[position]!);
      if (step.kind === "receive" && step.agent === this.agent && step.peer === sender)
        return isLate ? {} : { position };

      const bit = this.bits.get(step.agent) ?? 0n;
      if (isLate) held |= bit;
      if (held & bit) late.add(position);
    }
    return held & this.bits.get(sender)! ? {} : { held };
  }
}
