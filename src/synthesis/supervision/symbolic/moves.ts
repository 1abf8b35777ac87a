// Follows some events through a set of states, one step or to the end.
//
// The end is found by saturation (Ciardo, Lüttgen and Siminiceanu, 2001): an event is fired at the highest level that it
// touches, and only on sets that the events below have nothing to add to.
import { descend, type Descent } from "./descent.js";
import type { Diagrams, Direction } from "./diagrams.js";
import { FALSE, UNKNOWN, type Node } from "./nodes.js";

export class Moves {
  /** From the top down. */
  private readonly groups: { readonly level: number; readonly moves: Node[] }[] = [];
  private readonly operation: number;

  constructor(
    private readonly diagrams: Diagrams,
    private readonly direction: Direction,
    moves: readonly Node[],
  ) {
    const distinct = [...new Set(moves)].filter((move) => move !== FALSE);
    for (const move of distinct.sort((a, b) => diagrams.level(a) - diagrams.level(b))) {
      const level = diagrams.level(move) & ~1;
      if (this.groups.at(-1)?.level !== level) this.groups.push({ level, moves: [] });
      this.groups.at(-1)!.moves.push(move);
    }
    this.operation = diagrams.reserve(2 * this.groups.length);
  }

  /** The states of `within` that are one move away from the set. */
  step(set: Node, within: Node): Node {
    return this.diagrams.keep(this.diagrams.size, descend(this.stepFrom(0, set, within)));
  }

  /** The states that any number of moves lead to from the set, all of them in `within`, the first too. */
  closure(set: Node, within: Node): Node {
    const { diagrams } = this;
    return diagrams.keep(diagrams.size, descend(this.saturate(0, diagrams.and(set, within), within)));
  }

  private *stepFrom(group: number, set: Node, within: Node): Descent<Node> {
    if (set === FALSE || within === FALSE || group === this.groups.length) return FALSE;

    const { diagrams } = this;
    const operation = this.operation + 2 * group;
    let result = diagrams.recall(operation, set, within);
    if (result !== UNKNOWN) return result;

    const level = Math.min(diagrams.level(set), diagrams.level(within));
    if (level < this.groups[group]!.level) {
      const low = yield this.stepFrom(
        group,
        diagrams.branch(set, level, 0),
        diagrams.branch(within, level, 0),
      );
      const high = yield this.stepFrom(
        group,
        diagrams.branch(set, level, 1),
        diagrams.branch(within, level, 1),
      );
      result = diagrams.node(level, low, high);
    } else {
      result = yield this.stepFrom(group + 1, set, within);
      for (const move of this.groups[group]!.moves)
        result = diagrams.or(result, this.fire(move, set, within));
    }
    return diagrams.remember(operation, set, within, result);
  }

  private *saturate(group: number, set: Node, within: Node): Descent<Node> {
    if (set === FALSE || set === within || group === this.groups.length) return set;

    const { diagrams } = this;
    const operation = this.operation + 2 * group + 1;
    let result = diagrams.recall(operation, set, within);
    if (result !== UNKNOWN) return result;

    const level = Math.min(diagrams.level(set), diagrams.level(within));
    if (level < this.groups[group]!.level) {
      const low = yield this.saturate(
        group,
        diagrams.branch(set, level, 0),
        diagrams.branch(within, level, 0),
      );
      const high = yield this.saturate(
        group,
        diagrams.branch(set, level, 1),
        diagrams.branch(within, level, 1),
      );
      result = diagrams.node(level, low, high);
    } else {
      const mark = diagrams.size;
      result = set;
      for (let before = UNKNOWN; result !== before;) {
        before = result = diagrams.keep(mark, yield this.saturate(group + 1, result, within));
        for (const move of this.groups[group]!.moves)
          result = diagrams.or(result, this.fire(move, result, within));
      }
    }
    diagrams.remember(operation, result, within, result);
    return diagrams.remember(operation, set, within, result);
  }

  private fire(move: Node, set: Node, within: Node): Node {
    return this.diagrams.and(this.diagrams.image(this.direction, set, move), within);
  }
}
