// Changeovers. Any two activities keep the least gap that a detour allows, and neighbours keep the whole changeover.
import type { Project } from "../../project.js";
import type { Effort } from "../effort.js";
import type { Propagator } from "../engine/engine.js";
import { FALSE } from "../engine/fields.js";
import type { Claim, Model } from "../model.js";

/** Between families, by the shortest paths through the activities that may use the resource. */
export function* leastGapsOf({ activities, resources }: Project, resource: number): Effort<number[][]> {
  const changeovers = resources[resource]!.changeovers!;
  const shortest = new Map<number, number>();
  for (const { modes, family } of activities) {
    for (const { duration, uses } of modes)
      if (uses.some((use) => use.resource === resource))
        shortest.set(family, Math.min(duration, shortest.get(family) ?? duration));
  }

  const families = [...shortest.keys()];
  const gaps = changeovers.map((row) => [...row]);
  for (const [via, duration] of shortest) {
    const onward = gaps[via]!;
    for (const from of families) {
      const row = gaps[from]!;
      for (const to of families) row[to] = Math.min(row[to]!, row[via]! + duration + onward[to]!);
    }
    yield families.length ** 2;
  }
  return gaps;
}

/** Imposes the whole changeover on two activities once nothing can come between them. */
export class Adjacency implements Propagator {
  readonly isRedundant = false;
  isNeeded = false;
  private readonly claims: readonly Claim[];
  /** For each two claims, a Boolean that imposes their changeover, or 0. */
  private readonly guards: Int32Array;
  private readonly sequence: number[];

  constructor(
    private readonly model: Model,
    private readonly resource: number,
    /** For each two claims, a Boolean that puts them in this order. If both are present, it or its reverse is true. */
    private readonly orders: Int32Array,
  ) {
    this.claims = model.claims[resource]!;
    this.guards = new Int32Array(this.claims.length ** 2);
    this.sequence = [...this.claims.keys()];
  }

  get variables(): Int32Array {
    return this.orders.filter((order) => order > FALSE);
  }

  /** The order of two claims keeps them `gap` apart. */
  note(first: number, second: number, gap: number): void {
    const { model, claims } = this;
    const { activities, resources } = model.project;
    const [from, to] = [claims[first]!, claims[second]!];
    const changeover =
      resources[this.resource]!.changeovers![activities[from.activity]!.family]![
        activities[to.activity]!.family
      ]!;
    if (changeover <= gap) return;

    const guard = model.engine.newBoolean();
    model.separate(from, changeover, to, guard);
    this.guards[first * claims.length + second] = guard;
    this.isNeeded = true;
  }

  propagate(): boolean {
    const { claims, sequence } = this;
    const { trail } = this.model.engine;
    const { low } = trail;
    sequence.sort((a, b) => low[claims[a]!.start]! - low[claims[b]!.start]!);
    trail.work += 8 * claims.length;
    let previous = -1;
    for (const next of sequence) {
      if (low[claims[next]!.present] === 0) continue;
      if (previous >= 0 && !this.impose(previous, next)) return false;
      previous = next;
    }
    return true;
  }

  private impose(first: number, second: number): boolean {
    const { claims } = this;
    const { trail } = this.model.engine;
    const order = this.orders[first * claims.length + second]!;
    const guard = this.guards[first * claims.length + second]!;
    if (guard === 0 || trail.low[guard] === 1 || trail.low[order] === 0) return true;

    trail.work += claims.length;
    const alibis = [order, claims[first]!.present, claims[second]!.present];
    for (let third = 0; third < claims.length; third++) {
      if (third === first || third === second) continue;
      const alibi = this.alibiOf(third, first, second);
      if (trail.low[alibi] === 0) return true;
      alibis.push(alibi);
    }
    for (const alibi of alibis) trail.because(alibi, 1);
    return trail.conclude(guard, 1);
  }

  /** A Boolean that keeps a claim from between two others: a true one, if there is any. */
  private alibiOf(third: number, first: number, second: number): number {
    const { low } = this.model.engine.trail;
    const earlier = this.orders[third * this.claims.length + first]!;
    const later = this.orders[second * this.claims.length + third]!;
    return low[earlier] === 1 ? earlier : low[later] === 1 ? later : this.claims[third]!.present ^ 1;
  }
}
