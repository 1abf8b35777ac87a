// One order in which a chart's events can happen over channels that keep their messages in order.
import { causesOf, endsOf, UNPAIRED, type Msc, type Passing } from "./msc.js";

const orders = new WeakMap<Msc, readonly number[] | undefined>();

/** Positions in the chart, as near as may be to the drawn order. Undefined where a message has to overtake another. */
export function orderOf(msc: Msc): readonly number[] | undefined {
  if (!orders.has(msc)) orders.set(msc, fifoOrder(msc));
  return orders.get(msc);
}

export function channelOf(event: Passing): string {
  const { from, to } = endsOf(event);
  return JSON.stringify([from, to]);
}

/** A coregion goes in the order of its listing if it can. Otherwise the one end of each channel is made to follow the other. */
function fifoOrder(msc: Msc): number[] | undefined {
  const [listed, lowest] = [new Map<number, number>(), new Map<string, number>()];
  msc.events.forEach(({ agent }, position) => {
    if (lowest.has(agent)) listed.set(position, lowest.get(agent)!);
    lowest.set(agent, position);
  });
  const plain = sorted(msc, listed) ?? sorted(msc, new Map());
  if (plain === undefined) return undefined;

  const following = (leading: Passing["kind"]): Map<number, number> => {
    const [before, last] = [new Map<number, number>(), new Map<string, number>()];
    for (const position of plain) {
      const [event, partner] = [msc.events[position]!, msc.partners[position]!];
      if (event.kind !== leading || partner === UNPAIRED) continue;

      const previous = last.get(channelOf(event));
      if (previous !== undefined) before.set(position, previous).set(partner, msc.partners[previous]!);
      last.set(channelOf(event), position);
    }
    return before;
  };
  const places = new Map(plain.map((position, place) => [position, place]));
  const sends = following("send");
  if ([...sends].every(([later, earlier]) => places.get(earlier)! < places.get(later)!)) return plain;
  return sorted(msc, sends) ?? sorted(msc, following("receive"));
}

/** `before` has a further cause for some events. A message is received as soon as it can be. */
function sorted(msc: Msc, before: ReadonlyMap<number, number>): number[] | undefined {
  const placed = new Set<number>();
  const missingFor = (position: number): number | undefined =>
    [...causesOf(msc, position), before.get(position)].find(
      (cause) => cause !== undefined && !placed.has(cause),
    );

  const sought = new Set<number>();
  for (const first of msc.events.keys()) {
    for (const pending = [first]; pending.length > 0;) {
      const position = pending.at(-1)!;
      const missing = missingFor(position);
      sought.add(position);
      if (missing !== undefined) {
        if (sought.has(missing)) return undefined;
        pending.push(missing);
        continue;
      }

      placed.add(pending.pop()!);
      const partner = msc.partners[position]!;
      if (partner !== UNPAIRED && missingFor(partner) === undefined) placed.add(partner);
    }
  }
  return [...placed];
}
