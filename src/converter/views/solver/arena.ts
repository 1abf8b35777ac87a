// All positions that safe moves lead to.
import { Overflow } from "../../../synthesis/size-limit.js";
import { Tuples } from "../../../synthesis/storage/tuples.js";
import { enforce } from "../../../text/limits.js";
import { advance, largestShare, type Board, type Step, type Terms } from "./board.js";
import { GraphBuilder, type Graph } from "./graph.js";

export interface Arena extends Graph {
  readonly terms: Terms;
  /** The channels that were too full for a send somewhere. */
  readonly filled: ReadonlySet<number>;
  /** In a prompt game, the positions in which an agent would have to be held back. They have no edges. */
  readonly congested: readonly number[];
  cells(position: number): Int32Array;
}

/** Undefined if there are more than `most` positions. */
export function arenaOf(board: Board, terms: Terms, most: number): Arena | undefined {
  try {
    return new Survey(board, terms, most).run();
  } catch (error) {
    if (error instanceof Overflow) return undefined;
    throw error;
  }
}

class Survey {
  private readonly positions: Tuples;
  private readonly edges: GraphBuilder;
  private readonly filled = new Set<number>();
  private readonly congested: number[] = [];
  private readonly here: Int32Array;
  private readonly next: Int32Array;

  constructor(
    private readonly board: Board,
    private readonly terms: Terms,
    most: number,
  ) {
    this.positions = new Tuples(most);
    this.edges = new GraphBuilder(board.steps);
    this.here = new Int32Array(board.cells);
    this.next = new Int32Array(board.cells);
  }

  run(): Arena {
    const { board, terms, positions, filled, congested, here } = this;
    const shares = terms.saturating.map((channel) => largestShare(board, channel));

    positions.numberOf(here);
    for (let position = 0; position < positions.size; position++) {
      if (position % 1024 === 0) enforce(board.watch);
      for (let cell = 0; cell < here.length; cell++) here[cell] = positions.item(position, cell);

      if (
        board.game.isPrompt &&
        board.stepsAt.some((places, agent) => !this.canHear(places[here[agent]!]!))
      ) {
        congested.push(position);
        continue;
      }
      for (let agent = 0; agent < board.stepsAt.length; agent++)
        this.addMoves(position, board.stepsAt[agent]![here[agent]!]!);
      terms.saturating.forEach((channel, index) => this.addSettlings(position, channel, shares[index]!));
    }

    const graph = this.edges.finish(positions.size, (position, cell) => positions.item(position, cell));
    return { ...graph, terms, filled, congested, cells: (position) => positions.get(position).slice() };
  }

  private addMoves(position: number, steps: readonly Step[]): void {
    const canHear = this.canHear(steps);
    for (const step of steps)
      if ((canHear || !step.isSend) && this.attempt(step))
        this.edges.add(position, step, this.positions.numberOf(this.next));
  }

  /** Taking from a saturated channel leaves it so. The converter may then claim any count that could be left. */
  private addSettlings(position: number, channel: number, share: number): void {
    const { cell } = this.board.lanes[channel]!;
    const depth = this.terms.depths[channel]!;
    if (this.here[cell]! <= depth) return;

    this.next.set(this.here);
    for (let count = depth; count > depth - share; count--) {
      this.next[cell] = count;
      this.edges.add(position, undefined, this.positions.numberOf(this.next));
    }
  }

  private canHear(steps: readonly Step[]): boolean {
    let canHear = true;
    for (const step of steps) if (step.isSend && !this.attempt(step)) canHear = false;
    return canHear;
  }

  private attempt(step: Step): boolean {
    this.next.set(this.here);
    const hindrance = advance(this.board, this.terms, this.next, step);
    if (hindrance?.kind === "full") this.filled.add(hindrance.channel);
    return hindrance === undefined;
  }
}
