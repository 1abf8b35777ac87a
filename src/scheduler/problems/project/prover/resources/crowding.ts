// Finds where times that fit all orders so far exceed a capacity, and branches on an order that relieves it. Intervals
// that meet pairwise have a point in common, so two of any such crowd must follow each other.
import type { Claim, Model } from "../model.js";
import type { Orders } from "../orders.js";

/** The fewest claims that exceed the capacity at the first time at which any do. */
export function crowdOf(model: Model, resource: number, times: Int32Array): Claim[] | undefined {
  const { trail } = model.engine;
  const { capacity } = model.project.resources[resource]!;
  const present = model.claims[resource]!.filter((claim) => trail.low[claim.present] === 1);
  let running: Claim[] = [];
  for (const claim of present.sort((a, b) => times[a.start]! - times[b.start]!)) {
    running = running.filter(({ end, offset }) => times[end]! + offset > times[claim.start]!);
    running.push(claim);
    trail.work += 10 + 2 * running.length;
    if (running.reduce((sum, { amount }) => sum + amount, 0) <= capacity) continue;

    let room = capacity;
    running.sort((a, b) => b.amount - a.amount);
    return running.slice(0, 1 + running.findIndex(({ amount }) => (room -= amount) < 0));
  }
  return undefined;
}

/** Decides the order that `merit` likes best. False, after a conflict, if no order is left. */
export function relieve(
  { engine: { trail } }: Model,
  orders: Orders,
  crowd: readonly Claim[],
  merit: (first: Claim, second: Claim) => number,
): boolean {
  let best: { first: Claim; second: Claim; merit: number } | undefined;
  const refusals = crowd.map(({ present }) => present);
  for (const first of crowd) {
    for (const second of crowd) {
      if (second === first) continue;
      const order = orders.existing(first.activity, second.activity);
      const own = merit(first, second);
      if (order !== undefined && trail.isFixed(order)) refusals.push(order ^ 1);
      else if (!best || own > best.merit) best = { first, second, merit: own };
    }
  }
  trail.work += 4 * crowd.length ** 2;
  if (best) {
    trail.decide(orders.before(best.first.activity, best.second.activity), 1);
    return true;
  }
  for (const refusal of refusals) trail.because(refusal, 1);
  return trail.fail();
}
