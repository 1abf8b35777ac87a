// Things that must happen so many more times, because the goal counts them or because processes need them of partners.
import type { State } from "../../search/compile/compiler.js";
import { gainOf, type Counter } from "./aim.js";
import { Forecast, leastAhead, type Ages } from "./forecast.js";
import type { Journey } from "./journey.js";
import type { Passage, Stages } from "./outline.js";
import { opposite, type Port, type Survey } from "./survey.js";

/** More processes than this seldom hold each other up, and take long to go through. */
const MOST_SUPPLIERS = 16;

/** Several kinds of item, and the processes that can deliver them. A step delivers only one kind. */
export interface Market {
  readonly suppliers: readonly number[];
  /** For each kind, the most of it that a supplier's passage delivers. */
  readonly kinds: readonly ((passage: Passage) => number)[];
  /** With a whole price for each kind. */
  demandAt(prices: readonly number[]): Demand;
}

export interface Demand {
  /** The least price of all that must be delivered, from the initial state and from any. */
  readonly atFirst: number;
  leftIn(state: State, stages: Stages): number;
  /** Where anything is left: the least time until the first delivery, and from the last to the goal. */
  headIn(stages: Stages, ages: Ages): number;
  tailIn(stages: Stages): number;
}

/** What one process needs of its partners. */
interface Need {
  readonly process: number;
  readonly amounts: readonly number[];
  readonly head: Forecast;
  readonly tails: readonly number[];
}

export function marketsOf(counters: readonly Counter[], asked: readonly Journey[], survey: Survey): Market[] {
  return [
    ...counters.map((counter) => marketOfCounter(counter, survey)),
    ...portSetsOf(asked, survey).map((ports) => marketOfPorts(ports, asked, survey)),
  ].filter(({ suppliers }) => suppliers.length <= MOST_SUPPLIERS);
}

function marketOfCounter(counter: Counter, { network }: Survey): Market {
  const { variable, direction, target, writers } = counter;
  const place = network.processes.length + variable;
  return {
    suppliers: writers.map(({ process }) => process),
    kinds: [(passage) => gainOf(passage, counter)],
    demandAt: ([price]) => ({
      atFirst: price! * direction * (target - network.variables[variable]!.initial),
      leftIn: (state) => price! * Math.max(0, direction * (target - state[place]!)),
      headIn: () => 0,
      tailIn: () => 0,
    }),
  };
}

function marketOfPorts(ports: readonly Port[], asked: readonly Journey[], survey: Survey): Market {
  const usersOf = (sides: readonly Port[]): Set<number> =>
    new Set(sides.flatMap((port) => [...survey.usersOf(port)]));
  return {
    suppliers: [...usersOf(ports.map(opposite))],
    kinds: ports.map((port) => (passage) => Number(passage.ports.includes(opposite(port)))),
    demandAt(prices) {
      const [clients, byPort] = [usersOf(ports), new Map(ports.map((port, kind) => [port, prices[kind]!]))];
      const priceOf = ({ ports: own }: Passage): number =>
        own.length === 0 ? 0 : own.reduce((least, port) => Math.min(least, byPort.get(port) ?? 0), Infinity);
      return demandOf(asked.flatMap((one) => (clients.has(one.process) ? (needOf(one, priceOf) ?? []) : [])));
    },
  };
}

function demandOf(needs: readonly Need[]): Demand {
  const leastOfOpen = (stages: Stages, valueOf: (need: Need) => number): number => {
    let least = Infinity;
    for (const need of needs)
      if (need.amounts[stages[need.process]!.index]! > 0) least = Math.min(least, valueOf(need));
    return least;
  };
  return {
    atFirst: needs.reduce((total, { amounts }) => total + amounts[0]!, 0),
    leftIn: (_, stages) =>
      needs.reduce((total, { process, amounts }) => total + amounts[stages[process]!.index]!, 0),
    headIn: (stages, ages) => leastOfOpen(stages, ({ process, head }) => head.leftAt(stages[process]!, ages)),
    tailIn: (stages) => leastOfOpen(stages, ({ process, tails }) => tails[stages[process]!.index]!),
  };
}

function needOf(journey: Journey, priceOf: (passage: Passage) => number): Need | undefined {
  const { process, course, arrival, time } = journey;
  const least = new Forecast({ ...course, clocks: [] }, { end: arrival.end, toll: priceOf });
  const amounts = course.stages.map((stage) => least.floorAt(stage));
  if (amounts[0] === 0 || amounts[0] === Infinity) return undefined;

  const counts = (passage: Passage): boolean => priceOf(passage) > 0;
  const tails = leastAhead(course, ({ leaving }) => time.leastAfter(leaving.filter(counts)));
  return { process, amounts, tails, head: journey.timeUntil(counts) };
}

/** Ports that serve the same end: those of one array of channels, and those of it that the same processes answer. */
function portSetsOf(asked: readonly Journey[], survey: Survey): Port[][] {
  const used = new Set(asked.flatMap(({ outline }) => outline.passages.flatMap(({ ports }) => ports)));
  const sets = new Map<string, Port[]>();
  for (const port of used) {
    const partners = survey.usersOf(opposite(port));
    if (!survey.isPaired(port) || partners.size === 0 || partners.size > MOST_SUPPLIERS) continue;
    const family = survey.familyOf(port);
    for (const key of [`${[...partners].join()} ${family}`, ` ${family}`]) {
      if (!sets.has(key)) sets.set(key, []);
      sets.get(key)!.push(port);
    }
  }
  return [...new Map([...sets.values()].map((ports) => [ports.join(), ports])).values()];
}
