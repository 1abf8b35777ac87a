// Searches for one path of charts that explains a log. A state is a node, and how far each agent has come in the log.
import { enforce, type Watch } from "../../../text/limits.js";
import type { Hmsc } from "../../hmsc.js";
import type { Passing } from "../../msc.js";
import { componentsOf } from "../cycles.js";
import type { Alphabet, Letter } from "./alphabet.js";
import { chartOf, matchChart, nextEvents, type Chart, type Cursors, type Tape } from "./chart.js";

/** A log that leaves no doubt needs one cut for each letter at most. */
const SPARE_CUTS = 100_000;
const CUTS_PER_LETTER = 2;
const STEPS_PER_LOOK = 1024;

export type Outcome =
  | { readonly kind: "found" | "unknown" }
  /** No path failed at a later letter than `furthest`, which makes that the likely departure. */
  | { readonly kind: "none"; readonly furthest: number };

/** How far the agents have come. */
interface Cut {
  readonly cursors: Cursors;
  /** The first letter that is not yet explained. */
  readonly first: number;
  /** The letter whose last chance comes soonest, and the rank of that chance. */
  readonly urgent: number;
  readonly deadline: number;
  /** What the agent that is asked about would do next, once the path has come so far. */
  readonly expected: readonly Passing[] | undefined;
  joins?: Set<number>;
}

type Goal =
  | { readonly kind: "prefix" | "end" }
  | { readonly kind: "next"; readonly agent: number; readonly found: Set<Passing> };

class Overrun extends Error {}

export class Follower {
  private readonly charts: readonly Chart[];
  /** No edge leads to a lower rank. */
  private readonly ranks: readonly number[];
  /** For each symbol, the highest rank at which it stands. */
  private readonly lastChances: number[] = [];
  private readonly isJoin: boolean[] = [];

  constructor(
    private readonly hmsc: Hmsc,
    alphabet: Alphabet,
    private readonly watch: Watch,
    only?: number,
  ) {
    const { nodes } = hmsc;
    this.charts = nodes.map(({ msc }) => chartOf(msc, alphabet, only));
    this.ranks = Array.from(
      componentsOf(nodes.map(({ successors }) => successors)).component,
      (component) => nodes.length - component,
    );
    this.charts.forEach(({ symbols }, node) => {
      for (const symbol of symbols.filter((symbol) => symbol >= 0))
        this.lastChances[symbol] = Math.max(this.lastChances[symbol] ?? 0, this.ranks[node]!);
    });

    const entered = new Set([0]);
    for (const node of nodes.flatMap(({ successors }) => successors)) {
      this.isJoin[node] = entered.has(node);
      entered.add(node);
    }
  }

  /** With "end", the path has to end there too, and all its events have to be in the log. */
  explain(letters: readonly Letter[], kind: "prefix" | "end"): Outcome {
    return this.attempt(letters, { kind });
  }

  /** What the agent could do next, on any path that explains the letters. */
  expectedOf(agent: number, letters: readonly Letter[]): Passing[] {
    const found = new Set<Passing>();
    this.attempt(letters, { kind: "next", agent, found });
    return [...found];
  }

  private attempt(letters: readonly Letter[], goal: Goal): Outcome {
    const { length } = letters;
    const cursors = this.hmsc.participants.map(() => length);
    const following = letters.map(() => length);
    for (let at = length - 1; at >= 0; at--) {
      following[at] = cursors[letters[at]!.agent]!;
      cursors[letters[at]!.agent] = at;
    }

    try {
      return this.search({ letters, following, length }, cursors, goal);
    } catch (error) {
      if (error instanceof Overrun) return { kind: "unknown" };
      throw error;
    }
  }

  private search(tape: Tape, beginning: Cursors, goal: Goal): Outcome {
    const { nodes } = this.hmsc;
    const cuts = new Cuts(tape, this.lastChances);
    const stack = [{ successors: [0] as readonly number[], next: 0, cut: cuts.at(beginning, undefined) }];
    let furthest = 0;

    for (let steps = 0; stack.length > 0; steps++) {
      if (steps % STEPS_PER_LOOK === 0) enforce(this.watch);
      const frame = stack.at(-1)!;
      const node = frame.successors[frame.next++]!;
      if (frame.next === frame.successors.length) stack.pop();

      const cut = this.enter(node, frame.cut, cuts, goal);
      if (typeof cut === "number") {
        furthest = Math.max(furthest, cut);
        continue;
      }

      if (cut.first === tape.length) {
        if (goal.kind === "prefix" || (goal.kind === "end" && this.mayStopAt(node))) return { kind: "found" };
        if (goal.kind === "next" && cut.expected) {
          for (const event of cut.expected) goal.found.add(event);
          continue;
        }
      }
      const { successors } = nodes[node]!;
      if (successors.length > 0) stack.push({ successors, next: 0, cut });
    }
    return { kind: "none", furthest };
  }

  /** The cut behind the node, or else a letter to blame. */
  private enter(node: number, cut: Cut, cuts: Cuts, goal: Goal): Cut | number {
    if (this.ranks[node]! > cut.deadline) return cut.urgent;
    if (this.isJoin[node]) {
      if (cut.joins?.has(node)) return 0;
      (cut.joins ??= new Set()).add(node);
    }

    const chart = this.charts[node]!;
    if (chart.cast.length === 0) return cut;

    const match = matchChart(chart, cuts.tape, cut.cursors, cuts.spend);
    if (typeof match === "number") return match;

    const { progress, cursors } = match;
    if (goal.kind === "end" && progress.left.some((count) => count > 0)) return 0;
    if (goal.kind !== "next" || cut.expected || !progress.left[chart.cast.indexOf(goal.agent)])
      return cuts.at(cursors, cut.expected);

    const expected = nextEvents(chart, progress, this.hmsc.participants[goal.agent]!);
    return cuts.at(
      cursors,
      expected.map((position) => chart.msc.events[position] as Passing),
    );
  }

  private mayStopAt(node: number): boolean {
    const { end, nodes, diagram } = this.hmsc;
    return node === end || (diagram.stopsAnywhere === true && !nodes[node]!.isJunction);
  }
}

/** Equal cuts are one object, so that no state is entered twice. */
class Cuts {
  private readonly known = new Map<string, Cut>();
  private readonly numbers = new Map<Passing, number>();
  private allowance: number;

  constructor(
    readonly tape: Tape,
    private readonly lastChances: readonly number[],
  ) {
    this.allowance = SPARE_CUTS + CUTS_PER_LETTER * tape.length;
  }

  readonly spend = (): void => {
    if (--this.allowance < 0) throw new Overrun();
  };

  at(cursors: Cursors, expected: Cut["expected"]): Cut {
    const key = cursors.join() + (expected ? `;${expected.map((event) => this.numberOf(event)).join()}` : "");
    const known = this.known.get(key);
    if (known !== undefined) return known;

    this.spend();
    const { letters, length } = this.tape;
    const cut = { cursors, first: length, urgent: length, deadline: Infinity, expected, joins: undefined };
    for (const at of cursors) {
      if (at === length) continue;
      const deadline = this.lastChances[letters[at]!.symbol]!;
      cut.first = Math.min(cut.first, at);
      if (deadline < cut.deadline) [cut.urgent, cut.deadline] = [at, deadline];
    }
    this.known.set(key, cut);
    return cut;
  }

  private numberOf(event: Passing): number {
    if (!this.numbers.has(event)) this.numbers.set(event, this.numbers.size);
    return this.numbers.get(event)!;
  }
}
