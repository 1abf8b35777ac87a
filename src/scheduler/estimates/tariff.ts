// The time or the cost that suppliers must spend on what is demanded of them. Each kind of item has a price: the least
// that any supplier spends between one delivery and the next, if that is of this kind.
import type { State } from "../../search/compile/compiler.js";
import type { Demand, Market } from "./demand.js";
import { Forecast, type Ages, type Measure } from "./forecast.js";
import type { Journey } from "./journey.js";
import type { Passage, Stages } from "./outline.js";

type Spending = Pick<Measure, "slope" | "toll">;

export class Tariff {
  private constructor(
    readonly suppliers: readonly Journey[],
    readonly demand: Demand,
    /** What each supplier spends until its next delivery, less the price of that. */
    private readonly leads: readonly Forecast[],
  ) {}

  /** Undefined if all that is demanded is free. */
  static of(market: Market, suppliers: readonly Journey[], measure: "time" | "cost"): Tariff | undefined {
    const spendingOf = ({ spending }: Journey): Spending => (measure === "cost" ? spending : {});
    if (measure === "cost" && !suppliers.some(({ pays }) => pays)) return undefined;
    const prices = market.kinds.map((kind) => {
      const least = Math.min(
        ...suppliers.map((journey) => priceOf(kind, market, journey, spendingOf(journey))),
      );
      return least < Infinity ? least : 0;
    });
    const demand = prices.some((price) => price > 0) ? market.demandAt(prices) : undefined;
    if (demand === undefined || demand.atFirst === 0) return undefined;

    const earned = (passage: Passage): number =>
      market.kinds.reduce((most, kind, k) => Math.max(most, kind(passage) * prices[k]!), 0);
    const leads = suppliers.map(
      (journey) =>
        new Forecast(journey.course, {
          ...spendingOf(journey),
          end: () => (suppliers.length > 1 ? 0 : Infinity),
          stop: (passage) => (market.kinds.some((kind) => kind(passage) > 0) ? -earned(passage) : Infinity),
        }),
    );
    return new Tariff(suppliers, demand, leads);
  }

  /** For a tariff of time. The suppliers may share the work equally, so it need not be whole. */
  timeLeft(state: State, stages: Stages, ages: Ages): number {
    const spent = this.spent(state, stages, ages);
    return spent > 0 ? spent / this.suppliers.length + this.demand.tailIn(stages) : 0;
  }

  /** For a tariff of cost: what the suppliers pay beyond all that is counted for their own journeys. */
  costLeft(state: State, stages: Stages): number {
    let cost = this.spent(state, stages, () => Infinity);
    for (const { process, cost: own } of this.suppliers) cost -= own.mostAt(stages[process]!);
    return Math.max(0, cost);
  }

  /** A supplier that cannot deliver at all may be on its way to an error, which is for the search to meet. */
  private spent(state: State, stages: Stages, ages: Ages): number {
    const { suppliers, leads, demand } = this;
    let spent = demand.leftIn(state, stages);
    if (spent === 0) return 0;
    for (let k = 0; k < leads.length; k++) spent += leads[k]!.leftAt(stages[suppliers[k]!.process]!, ages);
    return spent < Infinity ? spent : 0;
  }
}

/** Of one item of a kind. If the supplier can only deliver it first, any price is true, and that from its start is taken. */
function priceOf(
  kind: Market["kinds"][number],
  { kinds }: Market,
  journey: Journey,
  spending: Spending,
): number {
  const { course, outline } = journey;
  course.effort.spend(outline.passages.length * kinds.length);
  const most = outline.passages.reduce((largest, passage) => Math.max(largest, kind(passage)), 0);
  if (most === 0) return Infinity;

  const next = new Forecast(course, {
    ...spending,
    end: () => Infinity,
    stop: (one) => (kind(one) > 0 ? 0 : Infinity),
  });
  const between = next.leastAfter(
    outline.passages.filter((passage) => kinds.some((any) => any(passage) > 0)),
  );
  return Math.floor((between < Infinity ? between : next.mostAt(course.stages[0]!)) / most);
}
