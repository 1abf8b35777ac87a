// The critical paths through processes that wait for one another: how soon each milestone can come, and how long the
// goal must then still take.
import { Forecast, type Ages } from "./forecast.js";
import type { Journey } from "./journey.js";
import type { Gate, Milestone, Milestones } from "./milestones.js";
import type { Outline, Passage, Stages } from "./outline.js";

/** Where processes wait for each other in a circle, tails are passed round no more often than this. */
const MOST_ROUNDS = 6;

/** Something comes no sooner than `lag` after the milestone at this position. */
export type Wait = readonly [milestone: number, lag: number];

interface Event {
  readonly milestone: Milestone;
  readonly until: Forecast;
  readonly waits: readonly Wait[];
}

export class Precedences {
  /** Those that wait come after those that they wait for, as far as that can be. */
  private readonly journeys: readonly Journey[];
  private readonly gates = new Map<Journey, readonly Gate[]>();
  private readonly positions = new Map<Milestone, number>();
  private readonly events: Event[] = [];
  private readonly soonest: Float64Array;

  constructor(journeys: readonly Journey[], milestones: Milestones) {
    const byOutline = new Map(journeys.map((journey) => [journey.outline, journey]));
    const owned = new Map(journeys.map((journey) => [journey, new Set<Milestone>()]));
    const waiting = new Map(journeys.map((journey) => [journey, new Set<Journey>()]));
    for (const journey of journeys) {
      const gates = milestones
        .gatesOf(journey.outline)
        .filter(({ milestone }) => byOutline.has(milestone.owner));
      this.gates.set(journey, gates);
      for (const { milestone } of gates) {
        owned.get(byOutline.get(milestone.owner)!)!.add(milestone);
        waiting.get(byOutline.get(milestone.owner)!)!.add(journey);
      }
    }

    this.journeys = inOrder(waiting);
    for (const journey of this.journeys)
      for (const milestone of owned.get(journey)!) this.addEvent(milestone, journey);
    this.soonest = new Float64Array(this.events.length);
  }

  /** Makes each journey's time count what others must do after its milestones. */
  addTails(): void {
    const tails = new Map<Milestone, number>();
    const byOwner = new Map(this.journeys.map(({ outline }) => [outline, new Map<Passage, number>()]));
    const stale = new Set<Outline>();

    for (let round = 0; round === 0 || (stale.size > 0 && round < MOST_ROUNDS); round++) {
      for (const journey of this.journeys.toReversed()) {
        if (stale.delete(journey.outline)) journey.followWith(byOwner.get(journey.outline)!);
        for (const { milestone, before, firsts } of this.gates.get(journey)!) {
          const tail = journey.time.leastAfter(firsts);
          if (tail <= (tails.get(milestone) ?? 0) || tail === Infinity || journey.mayEndIn(before)) continue;

          const { owner, marks, beyond } = milestone;
          const own = byOwner.get(owner)!;
          owner.survey.effort.spend(owner.passages.length);
          for (const passage of owner.passages.filter((one) => marks(one) && !beyond.has(one.source)))
            own.set(passage, Math.max(tail, own.get(passage) ?? 0));
          tails.set(milestone, tail);
          stale.add(owner);
        }
      }
    }
  }

  /** What a process must wait for before it first takes one of the passages, given the time `until` it does. */
  waitsFor(journey: Journey, marks: (passage: Passage) => boolean, until: Forecast): Wait[] {
    const marked = journey.outline.passages.filter(marks);
    return (this.gates.get(journey) ?? []).flatMap(({ milestone, guards, before, firsts }): Wait[] => {
      journey.course.effort.spend(marked.length + firsts.length);
      const position = this.positions.get(milestone);
      if (position === undefined || marked.some((one) => before.has(one.source) && !guards.has(one)))
        return [];
      return [[position, firsts.some(marks) ? 0 : until.leastAfter(firsts)]];
    });
  }

  /** Must come before `endOf`. */
  lookAt(stages: Stages, ages: Ages): void {
    const { events, soonest } = this;
    for (let position = 0; position < events.length; position++) {
      const { milestone, until, waits } = events[position]!;
      const stage = stages[milestone.owner.process]!;
      soonest[position] = milestone.beyond.has(stage)
        ? -1
        : Math.max(until.leftAt(stage, ages), this.endOf(waits));
    }
  }

  /** The time until the waits are over. A milestone that may have passed holds nothing up. */
  endOf(waits: readonly Wait[]): number {
    let end = 0;
    for (let k = 0; k < waits.length; k++) {
      const soonest = this.soonest[waits[k]![0]]!;
      if (soonest >= 0) end = Math.max(end, soonest + waits[k]![1]);
    }
    return end;
  }

  /** It waits only for events that were added before it. */
  private addEvent(milestone: Milestone, journey: Journey): void {
    const until = journey.timeUntil(milestone.marks);
    const waits = this.waitsFor(journey, milestone.marks, until);
    this.positions.set(milestone, this.events.push({ milestone, until, waits }) - 1);
  }
}

/** Kahn's topological order, and then whatever lies on or behind a circle. */
function inOrder<Node>(successors: ReadonlyMap<Node, ReadonlySet<Node>>): Node[] {
  const unmet = new Map([...successors.keys()].map((node) => [node, 0]));
  for (const nodes of successors.values()) for (const node of nodes) unmet.set(node, unmet.get(node)! + 1);

  const order = new Set([...unmet.keys()].filter((node) => unmet.get(node) === 0));
  for (const node of order) {
    for (const next of successors.get(node)!)
      if (unmet.set(next, unmet.get(next)! - 1).get(next) === 0) order.add(next);
  }
  return [...new Set([...order, ...successors.keys()])];
}
