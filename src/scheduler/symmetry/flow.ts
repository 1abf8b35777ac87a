// Follows all ways through a piece of code at once: what each has written, and where they part and meet again.
import type { Algebra } from "./algebra.js";
import type { Term } from "./terms.js";

/** What has been written, in terms of the state at the start. */
export type Writes = ReadonlyMap<Term, Term>;

type Jump = "break" | "continue" | "return";

interface Exit {
  readonly jump: Jump;
  /** It is taken if this holds and no earlier exit was taken. */
  when: Term;
  readonly writes: Writes;
  readonly value: Term;
}

export class Flow {
  /** Of the way that goes straight on. Undefined if there is none: it has jumped, or has surely met an error. */
  private current: Writes | undefined = new Map();
  /** The same, as long as nothing else refers to it. */
  private own: Map<Term, Term> | undefined;
  private readonly exits: Exit[] = [];

  constructor(private readonly algebra: Algebra) {}

  get goesOn(): boolean {
    return this.current !== undefined;
  }

  /** For `land`. */
  get mark(): number {
    return this.exits.length;
  }

  /** Later writes leave the result as it is. */
  snapshot(): Writes | undefined {
    this.own = undefined;
    return this.current;
  }

  read(cell: Term): Term {
    return this.current?.get(cell) ?? cell;
  }

  write(cell: Term, value: Term): void {
    if (this.current === undefined) return;
    this.algebra.effort.spend(this.own === undefined ? this.current.size : 1);
    this.current = this.own ??= new Map(this.current);
    this.own.set(cell, value);
  }

  /** Ends a way that has met an error. Its value may be anything. */
  fail(): Term {
    this.current = this.own = undefined;
    return this.algebra.zero;
  }

  /** Leaves where the condition holds, and goes on elsewhere. */
  jump(jump: Jump, when: Term, value: Term = this.algebra.zero): void {
    const writes = this.snapshot();
    if (writes === undefined || when === this.algebra.zero) return;
    this.exits.push({ jump, when, writes, value });
    if (when === this.algebra.one) this.current = undefined;
  }

  /** Gives the value of whichever branch is taken. */
  branch(condition: Term, then: () => Term, otherwise: () => Term): Term {
    const { algebra } = this;
    if (condition.constant !== undefined) return condition === algebra.one ? then() : otherwise();

    const before = this.snapshot();
    const value = this.under(condition, then);
    const writes = this.snapshot();
    this.current = before;
    const other = this.under(algebra.not(condition), otherwise);
    return writes === undefined ? other : this.meet(condition, writes, value, other);
  }

  /** Takes back what was done since the snapshot, but for where the condition holds. */
  keepOnlyIf(condition: () => Term, before: Writes | undefined): void {
    if (before === undefined || this.current === before) return;
    const { algebra } = this;
    const when = algebra.not(condition());
    if (when !== algebra.zero) this.meet(when, before, algebra.zero, algebra.zero);
  }

  /** The jumps of one kind since the mark, or else of all kinds, arrive here. Gives what they return, or 0. */
  land(mark: number, jump?: Jump): Term {
    const { algebra, exits } = this;
    const arriving: Exit[] = [];
    algebra.effort.spend(exits.length - mark);
    for (const exit of exits.splice(mark)) {
      if (jump === undefined || exit.jump === jump) {
        arriving.push(exit);
      } else {
        exit.when = algebra.and([exit.when, ...arriving.map(({ when }) => algebra.not(when))]);
        exits.push(exit);
      }
    }
    return arriving.reduceRight(
      (later, { when, writes, value }) => this.meet(when, writes, value, later),
      algebra.zero,
    );
  }

  private under(condition: Term, work: () => Term): Term {
    const { exits, mark } = this;
    const value = work();
    for (const exit of exits.slice(mark)) exit.when = this.algebra.and([condition, exit.when]);
    return value;
  }

  /** Another way, which is taken where the condition holds, joins the current one. Gives the value of the two. */
  private meet(condition: Term, writes: Writes, value: Term, currentValue: Term): Term {
    const { algebra } = this;
    const current = this.snapshot();
    this.current = writes;
    if (current === undefined) return value;

    if (current !== writes) {
      algebra.effort.spend(current.size + writes.size);
      const merged = (this.current = this.own = new Map<Term, Term>());
      for (const cell of new Set([...writes.keys(), ...current.keys()]))
        merged.set(cell, algebra.choose(condition, writes.get(cell) ?? cell, current.get(cell) ?? cell));
    }
    return algebra.choose(condition, value, currentValue);
  }
}
