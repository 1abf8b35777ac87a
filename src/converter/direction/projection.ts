// One agent's projection of the graph: an automaton whose states are its events, each just about to happen.
import { calmness } from "./calm.js";
import { isSignal, leadsUpTo, type Letter, type Lettering } from "./letters.js";
import type { Prospect, Visit } from "./prospects.js";

class Due {
  constructor(
    readonly number: number,
    readonly letter: Letter,
    private readonly sequel: Due | (() => readonly Due[]),
  ) {}

  /** The events that may come next. Within a prospect's own visits that is fixed; elsewhere the graph says. */
  next(): readonly Due[] {
    return this.sequel instanceof Due ? [this.sequel] : this.sequel();
  }
}

interface Lockstep {
  readonly chosen: readonly Due[];
  readonly other: Due;
  readonly source: Prospect;
  /** How many of the heard signals have gone by, or -1 before any event. */
  readonly passed: number;
}

export class Projection {
  private count = 0;
  private readonly chains: (readonly Due[])[] = [];
  private readonly afters = new Map<readonly number[], readonly Due[]>();
  private readonly openings = new Map<string, readonly Due[]>();
  private readonly harmless = new Set<string>();
  private calm: ((due: Due) => boolean) | undefined;

  /** `spend` is told of each unit of work. */
  constructor(
    private readonly agent: number,
    private readonly lettering: Lettering,
    private readonly spend: () => void,
  ) {}

  /**
   * One of `others` on which the agent, given only what it is given on the chosen prospects too, does something
   * that none of those allows. A timer that it is waiting on now is no such thing, since the converter watches it.
   */
  outrunner(
    chosen: readonly Prospect[],
    others: readonly Prospect[],
    heard: readonly Letter[],
  ): Prospect | undefined {
    const sends = heard.filter(isSignal);
    const opening = chosen.flatMap((prospect) => this.opening(prospect));
    const pending = others.flatMap((source) =>
      this.opening(source).map((other): Lockstep => ({ chosen: opening, other, source, passed: -1 })),
    );

    const seen = new Set<string>();
    for (const { chosen, other, source, passed } of pending) {
      const { letter } = other;
      const matched = Math.max(passed, 0);
      const isAhead = matched < sends.length;
      if (passed < 0 && heard[0]?.kind === "timeout" && timeoutsFrom([other], heard[0]).length === 0)
        continue;
      if ((isAhead && isSignal(letter) && letter !== sends[matched]) || chosen.includes(other)) continue;

      const alike = chosen.filter((due) => due.letter === letter);
      if (alike.length === 0) {
        const isWatched =
          passed < 0 &&
          letter.kind === "timeout" &&
          letter !== heard[0] &&
          isForestalled(chosen, letter, sends);
        if (letter.kind === "receive" || isWatched) continue;
        return source;
      }
      if (this.isCalm(other) && alike.some((due) => this.isCalm(due))) continue;

      const left = sends.slice(matched).map(({ number }) => number);
      const key = `${keyOf(alike)} ${other.number} ${left.join()}`;
      if (seen.has(key) || this.harmless.has(key)) continue;

      this.spend();
      seen.add(key);
      const step = {
        chosen: following(alike),
        source,
        passed: matched + Number(isAhead && isSignal(letter)),
      };
      for (const next of other.next()) pending.push({ ...step, other: next });
    }
    for (const key of seen) this.harmless.add(key);
    return undefined;
  }

  /** Somewhere the agent may send a signal, and may also do something else. */
  get decides(): boolean {
    return this.lettering.plan.nodes.some((_, node) => {
      const next = this.lettering.sequel(node).length > 1 ? this.after(node) : [];
      return lettersOf(next).length > 1 && sendsFrom(next).length > 0;
    });
  }

  /** The signs that the agent may give after those that were heard, without being given anything. */
  signs(prospects: readonly Prospect[], heard: readonly Letter[]): Letter[] {
    return lettersOf(prospects.flatMap((prospect) => this.audible(prospect, heard)));
  }

  /** Whether listening on to the agent could at some time speak for one prospect rather than another. */
  isTelling(prospects: readonly Prospect[], heard: readonly Letter[]): boolean {
    const pending = [prospects.map((prospect) => this.audible(prospect, heard))];
    const seen = new Set<string>();
    for (const fronts of pending) {
      const key = fronts.map(keyOf).join(" ");
      if (seen.has(key)) continue;

      this.spend();
      seen.add(key);
      for (const letter of lettersOf(fronts.flat())) {
        const alike = fronts.map((front) => front.filter((due) => due.letter === letter));
        if (alike.some((front) => front.length === 0)) return true;
        pending.push(alike.map((front) => sendsFrom(following(front))));
      }
    }
    return false;
  }

  private audible(prospect: Prospect, heard: readonly Letter[]): readonly Due[] {
    const opening = this.opening(prospect);
    const timeouts =
      heard[0]?.kind === "timeout"
        ? timeoutsFrom(opening, heard[0])
        : opening.filter(({ letter }) => letter.kind === "timeout");
    return heard.reduce(
      (front, letter) => sendsFrom(following(front.filter((due) => due.letter === letter))),
      [...timeouts, ...sendsFrom(opening)],
    );
  }

  private isCalm(due: Due): boolean {
    const { nodes } = this.lettering.plan;
    this.calm ??= calmness(
      nodes.map((_, node) => this.chain(node)),
      this.from(this.lettering.plan.scenario.start),
    );
    return this.calm(due);
  }

  private opening({ visits, key }: Prospect): readonly Due[] {
    if (!this.openings.has(key)) {
      const { node, done } = visits.at(-1)!;
      const due = this.chain(node)[done[this.agent] ?? 0];
      const prepend = (next: readonly Due[], visit: Visit): readonly Due[] => {
        const first = this.linked(visit.node, () => next)[visit.done[this.agent] ?? 0];
        return first ? [first] : next;
      };
      this.openings.set(key, visits.slice(0, -1).reduceRight(prepend, due ? [due] : this.after(node)));
    }
    return this.openings.get(key)!;
  }

  private chain(node: number): readonly Due[] {
    return (this.chains[node] ??= this.linked(node, () => this.after(node)));
  }

  private linked(node: number, after: () => readonly Due[]): Due[] {
    const word = this.lettering.word(node, this.agent);
    const chain = new Array<Due>(word.length);
    for (let position = word.length - 1; position >= 0; position--)
      chain[position] = new Due(this.count++, word[position]!, chain[position + 1] ?? after);
    return chain;
  }

  private from(node: number): readonly Due[] {
    const [first] = this.chain(node);
    return first ? [first] : this.after(node);
  }

  private after(node: number): readonly Due[] {
    const sequel = this.lettering.sequel(node);
    const known = this.afters.get(sequel);
    if (known) return known;

    const [sequels, reached] = [new Set([sequel]), new Set<Due>()];
    for (const nodes of sequels) {
      for (const next of nodes) {
        const [first] = this.chain(next);
        if (first) reached.add(first);
        else sequels.add(this.lettering.sequel(next));
      }
    }
    this.afters.set(sequel, [...reached]);
    return this.afters.get(sequel)!;
  }
}

function following(events: readonly Due[]): Due[] {
  return [...new Set(events.flatMap((due) => due.next()))];
}

/** The events that can come first, looking through some. */
function reachedFrom(front: readonly Due[], isPassed: (letter: Letter) => boolean): Due[] {
  const reached = new Set(front);
  for (const due of reached) if (isPassed(due.letter)) for (const next of due.next()) reached.add(next);
  return [...reached];
}

function sendsFrom(front: readonly Due[]): Due[] {
  return reachedFrom(front, (letter) => !isSignal(letter)).filter(({ letter }) => letter.kind === "send");
}

function timeoutsFrom(front: readonly Due[], timeout: Letter): Due[] {
  return reachedFrom(front, (letter) => leadsUpTo(letter, timeout)).filter(
    ({ letter }) => letter === timeout,
  );
}

/** Whether the agent, on one of these events, gives up waiting for its timer by a signal: one it has sent, or is given. */
function isForestalled(front: readonly Due[], timeout: Letter, sent: readonly Letter[]): boolean {
  if (timeoutsFrom(front, timeout).length > 0) return false;
  const next = reachedFrom(front, (letter) => !isSignal(letter) && letter.kind !== "timeout");
  return sent.length > 0 || next.some(({ letter }) => letter.kind === "receive");
}

function lettersOf(events: readonly Due[]): Letter[] {
  return [...new Set(events.map(({ letter }) => letter))];
}

function keyOf(events: readonly Due[]): string {
  const numbers = events.map(({ number }) => number);
  return numbers.sort().join();
}
