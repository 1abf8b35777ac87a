// Solves the game for a converter's rules: which positions are lost, and which order to take from the others.
//
// What is left is the supremal controllable and nonblocking part of Ramadge and Wonham. To be blocked here is to be
// unable ever to pass a message again, where the scenario would have one.
import { isMessage } from "../../scenario/scenario.js";
import { reachableNodes } from "../../scenario/graph.js";
import { enforce, type Watch } from "../../text/limits.js";
import { rulesOf, type Decision } from "../direction/decisions.js";
import type { Plan } from "../plan.js";
import { isPosition, type Move, type Position } from "./arena.js";

/** How many decisions ahead the open paths are counted, and how many moves that may look at. */
const [HORIZON, MOST_COUNTING] = [64, 4_000_000];
const NEGLIGIBLE = 1e-9;

export class Solution {
  /** For each lost position, a move that leads to a breach, or to one that was found lost before it. */
  readonly losses = new Map<Position, Move>();

  private readonly sources = new Map<Position, { readonly position: Position; readonly move: Move }[]>();
  private readonly ownLeft = new Map<Position, number>();

  constructor(
    private readonly positions: readonly Position[],
    private readonly decisions: readonly Decision[],
    plan: Plan,
    private readonly watch: Watch,
  ) {
    for (const position of positions) {
      this.sources.set(position, []);
      this.ownLeft.set(position, position.moves.filter(({ kind }) => kind === "own").length);
    }
    for (const position of positions)
      for (const move of position.moves)
        if (isPosition(move.target)) this.sources.get(move.target)!.push({ position, move });

    for (const position of positions)
      for (const move of position.moves)
        if (!isPosition(move.target) && this.isFatal(position, move)) this.lose(position, move);

    const isLively = liveliness(decisions, plan);
    while (this.loseBlocked(isLively)) enforce(watch);
  }

  wins({ target }: Move): boolean {
    return isPosition(target) && !this.losses.has(target);
  }

  /** The moves that the converter allows, for each position that they can lead to. */
  strategy(): Map<Position, readonly Move[]> {
    const freedom = this.freedom();
    const strategy = new Map<Position, readonly Move[]>([[this.positions[0]!, []]]);
    for (const position of strategy.keys()) {
      let moves = position.moves.filter((move) => this.wins(move));
      if (this.isEntry(position) && moves.length > 1) {
        const worth = ({ target }: Move): number => freedom.get(target as Position)!;
        moves = [moves.reduce((best, move) => (worth(move) > worth(best) + NEGLIGIBLE ? move : best))];
      }

      strategy.set(position, moves);
      for (const { target } of moves)
        if (!strategy.has(target as Position)) strategy.set(target as Position, []);
    }
    return strategy;
  }

  private isEntry({ decision }: Position): boolean {
    return this.decisions[decision]!.kind === "enter";
  }

  /** To be asked once for each move that loses. */
  private isFatal(position: Position, { kind }: Move): boolean {
    if (kind !== "own") return kind === "forced";
    this.ownLeft.set(position, this.ownLeft.get(position)! - 1);
    return this.ownLeft.get(position) === 0;
  }

  private lose(first: Position, cause: Move): void {
    const pending = [{ position: first, move: cause }];
    for (const { position, move } of pending) {
      if (this.losses.has(position)) continue;
      this.losses.set(position, move);
      for (const source of this.sources.get(position)!)
        if (this.isFatal(source.position, source.move)) pending.push(source);
    }
  }

  /** Whether any position was lost because all its ways on to a message are. */
  private loseBlocked(isLively: readonly boolean[]): boolean {
    const open = this.positions.filter((position) => !this.losses.has(position));
    const lively = new Set(open.filter(({ decision, moves }) => isLively[decision] || moves.length === 0));
    for (const position of lively)
      for (const source of this.sources.get(position)!)
        if (!this.losses.has(source.position)) lively.add(source.position);

    const before = this.losses.size;
    for (const position of open) {
      const barred = lively.has(position) ? undefined : position.moves.find((move) => !this.wins(move));
      if (barred) this.lose(position, barred);
    }
    return this.losses.size > before;
  }

  /** The logarithm of how many ways stay open over the next decisions. Empty where no order is in question. */
  private freedom(): Map<Position, number> {
    const open = this.positions.filter((position) => !this.losses.has(position));
    const onward = open.map(({ moves }) =>
      moves.flatMap((move) => (this.wins(move) ? (move.target as Position) : [])),
    );
    if (!open.some((position, k) => this.isEntry(position) && onward[k]!.length > 1)) return new Map();

    let freedom = new Map(open.map((position) => [position, 0]));
    for (let round = Math.min(HORIZON, MOST_COUNTING / onward.flat().length); round > 0; round--) {
      enforce(this.watch);
      const worthOf = (position: Position, k: number): number => {
        const worths = onward[k]!.map((target) => freedom.get(target)!);
        const most = worths.reduce((a, b) => Math.max(a, b), 0);
        if (this.isEntry(position) || worths.length === 0) return most;
        return most + Math.log(worths.reduce((sum, worth) => sum + Math.exp(worth - most), 0));
      };
      freedom = new Map(open.map((position, k) => [position, worthOf(position, k)]));
    }
    return freedom;
  }
}

/** By decision: it enters a message, or the scenario has none after it. */
function liveliness(decisions: readonly Decision[], { nodes }: Plan): boolean[] {
  const hasMessage = decisions.map(
    (decision) =>
      decision.kind === "enter" &&
      [...decision.part.lifelines].some(([agent, events]) =>
        events.some(([slot]) => isMessage(nodes[slot!.node]!.lifelines.get(agent)![slot!.position]!)),
      ),
  );

  const sources = decisions.map((): number[] => []);
  decisions.forEach((decision, position) => {
    if (decision.kind === "enter") sources[decision.next]!.push(position);
    if (decision.kind === "choose")
      for (const next of decision.options.values()) sources[next]!.push(position);
    for (const { next } of rulesOf(decision)) sources[next]!.push(position);
  });
  const seeds = [...decisions.keys()].filter((position) => hasMessage[position]);
  const leading = reachableNodes(-1, (position) => sources[position] ?? seeds);
  return hasMessage.map((has, position) => has || !leading.has(position));
}
