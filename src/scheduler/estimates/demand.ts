// Things that must happen so many more times, because the goal counts them or because processes need them of partners.
import type { State } from "../../search/compile/compiler.js";
import type { Count } from "./aim.js";
import { Forecast, leastAhead, type Ages } from "./forecast.js";
import type { Journey } from "./journey.js";
import type { Passage, Stages } from "./outline.js";
import { groupsOf, opposite, type Port, type Survey } from "./survey.js";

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

export function marketsOf(counts: readonly Count[], asked: readonly Journey[], survey: Survey): Market[] {
  const used = asked.flatMap(({ outline }) => outline.passages.flatMap(({ ports }) => ports));
  const partnersOf = (port: Port): ReadonlySet<number> => survey.usersOf(opposite(port));

  // Each array of channels as a whole, and those parts of it that the same processes answer.
  const sets = survey
    .familiesOf(used.filter((port) => partnersOf(port).size <= MOST_SUPPLIERS))
    .flatMap((family) => {
      const parts = groupsOf(family, (port) => [...partnersOf(port)].join());
      return parts.length > 1 ? [...parts, family] : parts;
    });
  return [
    ...counts.map((count) => marketOfCount(count, survey)),
    ...survey.effort.each(sets, (ports) => marketOfPorts(ports, asked, survey)),
  ].filter(({ suppliers }) => suppliers.length > 0 && suppliers.length <= MOST_SUPPLIERS);
}

function marketOfCount({ counter, distance }: Count, { network }: Survey): Market {
  const { variable, direction, writers, gainOf } = counter;
  const place = network.processes.length + variable;
  const { initial } = network.variables[variable]!;
  return {
    suppliers: writers.map(({ process }) => process),
    kinds: [gainOf],
    demandAt: ([price]) => ({
      atFirst: price! * distance,
      leftIn: (state) => price! * Math.max(0, distance - direction * (state[place]! - initial)),
      headIn: () => 0,
      tailIn: () => 0,
    }),
  };
}

function marketOfPorts(ports: readonly Port[], asked: readonly Journey[], survey: Survey): Market {
  return {
    suppliers: [...survey.usersOfAny(ports.map(opposite))],
    kinds: ports.map((port) => (passage) => Number(passage.ports.includes(opposite(port)))),
    demandAt(prices) {
      const [clients, byPort] = [
        survey.usersOfAny(ports),
        new Map(ports.map((port, kind) => [port, prices[kind]!])),
      ];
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
