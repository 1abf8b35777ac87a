// A closed system of difference constraints over named times. It is sparse and exact, and remembers its reasons.
import { isTighter, ZERO, type Least, type Range } from "./durations.js";
import type { Rule } from "./rules.js";

/** One end of one of a rule's ranges, or a sum. The order of events needs no reason. */
export type Reason =
  { readonly rule: Rule; readonly least: Least; readonly end: keyof Range } | readonly [Reason, Reason];

export interface Bound extends Least {
  readonly reason?: Reason | undefined;
}

/** `later` minus `earlier` keeps the bound. */
export type Fact = readonly [earlier: string, later: string, bound: Bound];

export class Zone {
  /** For each time, the bounds of those that it is subtracted from. */
  private readonly rows = new Map<string, Map<string, Bound>>();
  size = 0;

  bound(earlier: string, later: string): Bound | undefined {
    return earlier === later ? ZERO : this.rows.get(earlier)?.get(later);
  }

  facts(): Fact[] {
    const facts: Fact[] = [];
    for (const [earlier, row] of this.rows)
      for (const [later, bound] of row) facts.push([earlier, later, bound]);
    return facts;
  }

  copy(): Zone {
    const zone = new Zone();
    for (const [earlier, row] of this.rows) zone.rows.set(earlier, new Map(row));
    zone.size = this.size;
    return zone;
  }

  /** Gives the cycle of bounds that contradicts them, if there is one, and is then of no further use. */
  add(facts: readonly Fact[]): Bound | undefined {
    for (const [earlier, later, bound] of facts) {
      if (!isTighter(bound, this.bound(earlier, later))) continue;
      const back = this.bound(later, earlier);
      const cycle = back && sum(back, bound);
      if (isTighter(cycle, ZERO)) return cycle;

      const tails: [string, Bound][] = [[later, ZERO], ...(this.rows.get(later) ?? [])];
      for (const head of this.rows.has(earlier) ? this.rows.keys() : [...this.rows.keys(), earlier]) {
        const before = this.bound(head, earlier);
        const through = before && sum(before, bound);
        if (!isTighter(through, this.bound(head, later))) continue;
        for (const [tail, after] of tails) this.tighten(head, tail, sum(through!, after));
      }
    }
    return undefined;
  }

  /** Each time takes any number of new names. Only those for which `hasRow` keep what is known to come after them. */
  renamed(namesOf: (name: string) => readonly string[], hasRow: (name: string) => boolean): Zone {
    const zone = new Zone();
    for (const [earlier, row] of this.rows) {
      for (const head of namesOf(earlier).filter(hasRow))
        for (const [later, bound] of row) for (const tail of namesOf(later)) zone.tighten(head, tail, bound);
    }
    return zone;
  }

  includes(other: Zone): boolean {
    for (const [earlier, row] of this.rows)
      for (const [later, bound] of row) if (isTighter(bound, other.bound(earlier, later))) return false;
    return true;
  }

  /** The caller sees to it that the zone stays closed. */
  tighten(earlier: string, later: string, bound: Bound): void {
    const known = this.bound(earlier, later);
    if (earlier === later || !isTighter(bound, known)) return;
    if (!this.rows.has(earlier)) this.rows.set(earlier, new Map());
    this.rows.get(earlier)!.set(later, bound);
    if (known === undefined) this.size++;
  }
}

function sum(one: Bound, other: Bound): Bound {
  if (one === ZERO || other === ZERO) return one === ZERO ? other : one;
  return {
    value: one.value + other.value,
    isStrict: one.isStrict || other.isStrict,
    reason: one.reason && other.reason ? [one.reason, other.reason] : (one.reason ?? other.reason),
  };
}
