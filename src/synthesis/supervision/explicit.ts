// The most permissive supervisor, state by state: Ramadge and Wonham's supremal controllable, non-blocking sublanguage.
import { enforce, type Watch } from "../../text/limits.js";
import { withinSizeLimit } from "../size-limit.js";
import { arrivalsOf, REFUSED, type Arrivals, type Table } from "../tables/table.js";
import { listStates, markedRows, minimalTable, type Listing } from "./listing.js";
import { isNews, isPlant, rulesOf, type Semantics } from "./semantics.js";
import type { Doom, Solution, Solved } from "./solution.js";
import { survey } from "./survey.js";
import type { Origin, State } from "./system.js";

/** In place of guards, it has the minimal automaton of the closed loop. */
export type ExplicitSolution =
  Exclude<Solution, Solved> | (Omit<Solved, "guards"> & { readonly table: Table });

export function solveExplicitly(semantics: Semantics, watch: Watch): ExplicitSolution {
  const broken = semantics.brokenIn(semantics.initial);
  if (broken) return { kind: "unrealizable", doom: { forcing: [], broken } };

  return withinSizeLimit(semantics.system.span, "the plants and rules together", () => {
    const { listing, idleRules } = lawfulRuns(semantics, watch);
    const game = new Game(semantics, listing, watch);
    if (!game.isWon(0)) return { kind: "unrealizable", doom: game.doomOf(semantics.initial) };

    const next = listing.table.next.map((row) => (row !== REFUSED && game.isWon(row) ? row : REFUSED));
    const closedLoop = { ...listing, table: { ...listing.table, next } };
    return {
      kind: "solved",
      table: minimalTable(semantics, closedLoop, watch),
      idleRules,
      ...survey(semantics, closedLoop, watch),
      doomOf: (state) => game.doomOf(state),
    };
  });
}

/** All that the plants can do within the rules, and the rules that forbid none of it. */
function lawfulRuns(semantics: Semantics, watch: Watch): { listing: Listing; idleRules: Origin[] } {
  const idle = rulesOf(semantics.system);
  const step = (state: State, event: number, target: Int32Array): boolean => {
    const objector = semantics.attempt(state, event, target);
    if (objector && !isPlant(objector) && idle.size > 0)
      for (const { origin } of semantics.force(state, event).objectors) idle.delete(origin);
    return objector === undefined;
  };
  return { listing: listStates(semantics, step, watch), idleRules: [...idle] };
}

const WON = -1;
const BLOCKING = -2;

/** Takes away the states that the controller must keep out of, until none is left to take. */
class Game {
  /** For each row: `WON`, `BLOCKING`, or the event by which it is lost. That leads to a row lost earlier, if to any. */
  private readonly fates: Int32Array;
  private readonly arrivals: Arrivals;
  private readonly rows: readonly number[];
  private readonly scratch: Int32Array;

  constructor(
    private readonly semantics: Semantics,
    private readonly listing: Listing,
    private readonly watch: Watch,
  ) {
    const { system, initial } = semantics;
    this.fates = new Int32Array(listing.table.states).fill(WON);
    this.arrivals = arrivalsOf(listing.table);
    this.rows = [...this.fates.keys()];
    this.scratch = initial.slice();

    const news = [...system.events.keys()].filter((event) => isNews(system, event));
    this.lose(this.rows, (row) => news.find((event) => this.isForbidden(row, event)) ?? WON);

    const marked = markedRows(semantics, listing);
    while (this.loseHurried() || this.loseBlocking(marked)) enforce(watch);
  }

  isWon(row: number): boolean {
    return this.fates[row] === WON;
  }

  doomOf(state: State): Doom {
    const { states } = this.listing;
    const forcing: number[] = [];
    for (let row = states.numberOf(state); this.fates[row]! >= 0;) {
      const event = this.fates[row]!;
      forcing.push(event);
      const [objector] = this.semantics.force(states.get(row), event).objectors;
      if (objector) return { forcing, broken: objector.origin };
      row = this.next(row, event);
    }
    return { forcing, broken: undefined };
  }

  private next(row: number, event: number): number {
    const { next, events } = this.listing.table;
    return next[row * events + event]!;
  }

  /** The plants can do it, and a rule is against it. */
  private isForbidden(row: number, event: number): boolean {
    if (this.next(row, event) !== REFUSED) return false;

    const state = this.listing.states.get(row);
    this.scratch.set(state);
    return !isPlant(this.semantics.attempt(state, event, this.scratch)!);
  }

  /** Where the tick would have to be put off for ever. */
  private loseHurried(): boolean {
    const { tick, events } = this.semantics.system;
    if (tick === undefined) return false;

    const calm = this.rows.filter((row) =>
      this.next(row, tick) === REFUSED ? !this.isForbidden(row, tick) : this.isWon(this.next(row, tick)),
    );
    const saved = this.leadingTo(calm, (event) => events[event]!.controllable);
    return this.lose(this.rows, (row) => (saved[row] ? WON : tick));
  }

  private loseBlocking(marked: readonly number[]): boolean {
    const saved = this.leadingTo(marked, () => true);
    return this.lose(this.rows, (row) => (saved[row] ? WON : BLOCKING));
  }

  /** The loss spreads breadth first against the uncontrollable events, so that a doom is short. Tells if there was any. */
  private lose(rows: readonly number[], fateOf: (row: number) => number): boolean {
    const lost = rows.filter((row) => this.isWon(row) && (this.fates[row] = fateOf(row)) !== WON);
    for (const row of lost) {
      this.eachArrival(row, (from, event) => {
        if (!isNews(this.semantics.system, event)) return;
        this.fates[from] = event;
        lost.push(from);
      });
    }
    return lost.length > 0;
  }

  /** Flags the rows from which such events lead to a goal, through rows that are not lost. */
  private leadingTo(goals: readonly number[], isUsable: (event: number) => boolean): Uint8Array {
    const flags = new Uint8Array(this.rows.length);
    const found = goals.filter((row) => this.isWon(row));
    for (const row of found) flags[row] = 1;
    for (const row of found) {
      this.eachArrival(row, (from, event) => {
        if (flags[from] || !isUsable(event)) return;
        flags[from] = 1;
        found.push(from);
      });
    }
    return flags;
  }

  /** From the rows that are not lost. */
  private eachArrival(row: number, visit: (from: number, event: number) => void): void {
    const { starts, cells } = this.arrivals;
    const { events } = this.listing.table;
    if (row % 256 === 0) enforce(this.watch);
    for (let arrival = starts[row]!; arrival < starts[row + 1]!; arrival++) {
      const from = Math.floor(cells[arrival]! / events);
      if (this.isWon(from)) visit(from, cells[arrival]! % events);
    }
  }
}
