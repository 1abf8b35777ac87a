// Something that must happen so many more times, because the goal counts it or because partners need it, and the time
// and cost that this takes of the processes that can do it.
import type { State } from "../../search/compile/compiler.js";
import { gainOf, type Counter } from "./aim.js";
import { Forecast, leastAhead, type Ages } from "./forecast.js";
import type { Journey } from "./journey.js";
import type { Passage, Stages } from "./outline.js";
import { Supply } from "./supply.js";
import { opposite, type Port, type Survey } from "./survey.js";

/** More processes than this seldom hold each other up, and take long to go through. */
const MOST_SUPPLIERS = 16;

/** A process that needs some of the synchronisations. */
interface Need {
  readonly process: number;
  /** By stage: how many, and the time from the last of them to its goal. */
  readonly counts: readonly number[];
  readonly tails: readonly number[];
  /** The time until the first. */
  readonly head: Forecast;
}

/** Makes the process one that is followed. */
type JourneyOf = (process: number) => Journey;

export class Quota {
  readonly takesTime: boolean;
  private readonly unit: number;
  private readonly discounts: readonly (readonly number[])[];
  private readonly assigned: number[];

  /** `counted` is what the goal itself still asks for. No more than `most` are counted in all. */
  constructor(
    readonly supplies: readonly Supply[],
    private readonly needs: readonly Need[],
    private readonly counted: (state: State) => number,
    private readonly most: number,
  ) {
    this.takesTime = supplies.some((supply) => !supply.isInstant);
    const unit = Math.min(...supplies.map((supply) => supply.unitCost()));
    this.unit = unit < Infinity ? unit : 0;
    this.discounts = this.unit > 0 ? supplies.map((supply) => supply.discountsFrom(this.unit)) : [];
    this.assigned = supplies.map(() => 0);
  }

  get costs(): boolean {
    return this.unit > 0;
  }

  /** What the suppliers pay beyond the costs of their own journeys. */
  costLeft(state: State, stages: Stages): number {
    let cost = this.unit * this.countIn(state, stages);
    this.supplies.forEach(({ process }, k) => (cost -= this.discounts[k]![stages[process]!.index]!));
    return Math.max(0, cost);
  }

  timeLeft(state: State, stages: Stages, ages: Ages): number {
    const count = this.countIn(state, stages);
    if (count === 0) return 0;
    if (this.needs.length === 0) return this.timeFor(count, stages, 0, ages);

    let [first, last] = [Infinity, Infinity];
    for (const { process, counts, head, tails } of this.needs) {
      const stage = stages[process]!;
      if (counts[stage.index] === 0) continue;
      first = Math.min(first, head.leftAt(stage, ages));
      last = Math.min(last, tails[stage.index]!);
    }
    return this.timeFor(count, stages, first, ages) + last;
  }

  private countIn(state: State, stages: Stages): number {
    let count = this.counted(state);
    for (const { process, counts } of this.needs) count += counts[stages[process]!.index]!;
    return Math.min(count, this.most);
  }

  /** However what is left is shared out, some supplier gets at least an equal share of it. */
  private timeFor(count: number, stages: Stages, head: number, ages: Ages): number {
    const { supplies, assigned } = this;
    let time = 0;
    assigned.fill(0);
    for (let left = count; left > 0 && time < Infinity;) {
      const share = Math.ceil(left / supplies.length);
      let [soonest, chosen] = [Infinity, 0];
      for (let k = 0; k < supplies.length; k++) {
        const supply = supplies[k]!;
        const done = supply.timeFor(assigned[k]! + share, stages[supply.process]!, head, ages);
        if (done < soonest) [soonest, chosen] = [done, k];
      }
      assigned[chosen]! += share;
      left -= share;
      time = Math.max(time, soonest);
    }
    return time;
  }
}

export function quotaOfCounter(
  counter: Counter,
  journeyOf: JourneyOf,
  { network }: Survey,
): Quota | undefined {
  const { variable, direction, target, writers } = counter;
  if (writers.length > MOST_SUPPLIERS) return undefined;
  const most = Math.abs(target - network.variables[variable]!.initial);
  const supplies = writers.map(
    ({ process }) => new Supply(journeyOf(process), (one) => gainOf(one, counter), most),
  );
  const place = network.processes.length + variable;
  return new Quota(supplies, [], (state) => Math.max(0, direction * (target - state[place]!)), most);
}

export function quotaOfPorts(
  ports: ReadonlySet<Port>,
  asked: readonly Journey[],
  journeyOf: JourneyOf,
  survey: Survey,
): Quota | undefined {
  const suppliers = new Set([...ports].flatMap((port) => [...survey.usersOf(opposite(port))]));
  const takesAnything = [...suppliers].some((process) => {
    const { passages } = journeyOf(process).outline;
    return passages.some(({ floors, paid }) => floors.size > 0 || paid > 0);
  });
  if (!takesAnything) return undefined;

  const users = new Set([...ports].flatMap((port) => [...survey.usersOf(port)]));
  const needs = asked.flatMap((journey) =>
    users.has(journey.process) ? (needOf(journey, ports) ?? []) : [],
  );
  const most = needs.reduce((total, { counts }) => total + counts[0]!, 0);
  if (most === 0 || most === Infinity) return undefined;

  const answers = (passage: Passage): number =>
    Number(passage.ports.some((port) => ports.has(opposite(port))));
  const supplies = [...suppliers].map((process) => new Supply(journeyOf(process), answers, most));
  return new Quota(supplies, needs, () => 0, most);
}

/** Sets of ports that serve the same end: those of one array of channels, and those of it that the same processes answer. */
export function portSetsOf(asked: readonly Journey[], survey: Survey): Set<Port>[] {
  const used = new Set(asked.flatMap(({ outline }) => outline.passages.flatMap(({ ports }) => ports)));
  const sets = new Map<string, Set<Port>>();
  for (const port of [...used].filter((one) => survey.isPaired(one))) {
    const partners = [...survey.usersOf(opposite(port))];
    const family = survey.familyOf(port);
    for (const key of partners.length === 0 ? [] : [`${partners.join()} ${family}`, ` ${family}`])
      sets.set(key, (sets.get(key) ?? new Set<Port>()).add(port));
  }

  const distinct = new Map([...sets.values()].map((ports) => [[...ports].join(), ports]));
  return [...distinct.values()].filter(
    (ports) =>
      new Set([...ports].flatMap((port) => [...survey.usersOf(opposite(port))])).size <= MOST_SUPPLIERS,
  );
}

function needOf({ process, course, arrival, time }: Journey, ports: ReadonlySet<Port>): Need | undefined {
  const isCounted = (passage: Passage): boolean =>
    passage.ports.length > 0 && passage.ports.every((port) => ports.has(port));
  const fewest = new Forecast(
    { ...course, clocks: [] },
    { end: arrival.end, toll: (one) => Number(isCounted(one)) },
  );
  const counts = course.stages.map((stage) => fewest.floorAt(stage));
  if (counts[0] === 0) return undefined;

  const head = new Forecast(course, {
    end: () => Infinity,
    stopsAt: isCounted,
  });
  const tails = leastAhead(course, ({ leaving }) =>
    leaving.filter(isCounted).reduce((least, passage) => Math.min(least, time.leftAfter(passage)), Infinity),
  );
  return { process, counts, tails, head };
}
