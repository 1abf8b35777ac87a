// Operations on sets of states and on moves, as binary decision diagrams. Each has a stack of its own for recursion.
//
// An even level holds a bit of the state, and the next level the same bit after a move. A move is deterministic, and
// leaves alone the bits whose next value it does not test. So a set is also the move that stays in it.
import { FALSE, Nodes, TRUE, UNKNOWN, type Node } from "./nodes.js";

const AND = 1;
const OR = 2;
const MINUS = 3;
/** `TRUE` if the sets have a state in common, which takes no new nodes to find out. */
const MEET = 4;
const FORGET = 5;
export const FORWARD = 6;
export const BACKWARD = 7;
export type Direction = typeof FORWARD | typeof BACKWARD;

export class Diagrams extends Nodes {
  private operations = BACKWARD + 1;
  private readonly pairs: number[] = [];
  private readonly frames: number[] = [];

  /** The first of so many numbers under which a caller may `remember` results. */
  reserve(count: number): number {
    this.operations += count;
    return this.operations - count;
  }

  and(a: Node, b: Node): Node {
    return this.apply(AND, a, b, 0);
  }

  or(a: Node, b: Node): Node {
    return this.apply(OR, a, b, 0);
  }

  minus(a: Node, b: Node): Node {
    return this.apply(MINUS, a, b, 0);
  }

  not(a: Node): Node {
    return this.minus(TRUE, a);
  }

  meets(a: Node, b: Node): boolean {
    return this.apply(MEET, a, b, 0) === TRUE;
  }

  all(sets: readonly Node[]): Node {
    return this.lowestFirst(sets).reduce((a, b) => this.and(a, b), TRUE);
  }

  any(sets: readonly Node[]): Node {
    return this.lowestFirst(sets).reduce((a, b) => this.or(a, b), FALSE);
  }

  /** The states that differ from one in the set only at these levels. */
  forget(set: Node, levels: readonly number[]): Node {
    const cube = levels
      .toSorted((a, b) => b - a)
      .reduce((rest, level) => this.node(level, FALSE, rest), TRUE);
    return this.apply(FORGET, set, cube, 0);
  }

  /** Where the move leads from the set, or backward, from where it leads into the set. */
  image(direction: Direction, set: Node, move: Node): Node {
    // A frame: set, move, level, the next of the four pairs of a bit and its image, and the two halves of the result.
    const { frames } = this;
    let top = 0;
    for (;;) {
      let result = set === FALSE || move === FALSE ? FALSE : move === TRUE ? set : UNKNOWN;
      if (result === UNKNOWN) result = this.recall(direction, set, move);
      if (result === UNKNOWN) {
        frames[top++] = set;
        frames[top++] = move;
        frames[top++] = Math.min(this.level(set), this.level(move) & ~1);
        frames[top++] = 0;
        frames[top++] = FALSE;
        frames[top++] = FALSE;
      }

      while (result !== UNKNOWN) {
        if (top === 0) return result;
        const pair = frames[top - 3]!++;
        const half = top - 2 + (pair >> 1);
        if (result !== FALSE) frames[half] = frames[half] === FALSE ? result : this.or(frames[half]!, result);
        if (pair < 3) break;

        top -= 6;
        result = this.node(frames[top + 2]!, frames[top + 4]!, frames[top + 5]!);
        this.remember(direction, frames[top]!, frames[top + 1]!, result);
      }

      const level = frames[top - 4]!;
      const from = frames[top - 3]! & 1;
      const to = frames[top - 3]! >> 1;
      set = this.branch(frames[top - 6]!, level, from);
      move = this.branch(frames[top - 5]!, level, direction === FORWARD ? from : to);
      if (this.level(move) === level + 1)
        move = this.branch(move, level + 1, direction === FORWARD ? to : from);
      else if (from !== to) move = FALSE;
    }
  }

  /** Each step then only adds nodes on top of the result so far. */
  private lowestFirst(sets: readonly Node[]): Node[] {
    return sets.toSorted((a, b) => this.level(b) - this.level(a));
  }

  private apply(operation: number, a: Node, b: Node, base: number): Node {
    // A frame: the operands, their level, and the low half of the result.
    const { pairs } = this;
    let top = base;
    for (;;) {
      if (operation === FORGET && a > TRUE)
        while (this.level(b) < this.level(a)) b = this.branch(b, this.level(b), 1);

      let result = plainly(operation, a, b);
      if (result === UNKNOWN) result = this.recall(operation, a, b);
      if (result === UNKNOWN) {
        pairs[top++] = a;
        pairs[top++] = b;
        pairs[top++] = Math.min(this.level(a), this.level(b));
        pairs[top++] = UNKNOWN;
      }

      while (result !== UNKNOWN) {
        if (top === base) return result;
        if (pairs[top - 1] === UNKNOWN && (operation !== MEET || result === FALSE)) {
          pairs[top - 1] = result;
          break;
        }

        const level = pairs[top - 2]!;
        if (operation === FORGET && this.level(pairs[top - 3]!) === level)
          result = this.apply(OR, pairs[top - 1]!, result, top);
        else if (operation !== MEET) result = this.node(level, pairs[top - 1]!, result);
        top -= 4;
        this.remember(operation, pairs[top]!, pairs[top + 1]!, result);
      }

      const bit = pairs[top - 1] === UNKNOWN ? 0 : 1;
      a = this.branch(pairs[top - 4]!, pairs[top - 2]!, bit);
      b = this.branch(pairs[top - 3]!, pairs[top - 2]!, operation === FORGET ? 1 : bit);
    }
  }
}

function plainly(operation: number, a: Node, b: Node): Node {
  switch (operation) {
    case AND:
      return a === FALSE || b === TRUE || a === b ? a : b === FALSE || a === TRUE ? b : UNKNOWN;
    case OR:
      return a === TRUE || b === FALSE || a === b ? a : b === TRUE || a === FALSE ? b : UNKNOWN;
    case MINUS:
      return a === FALSE || b === TRUE || a === b ? FALSE : b === FALSE ? a : UNKNOWN;
    case MEET:
      return a === FALSE || b === FALSE ? FALSE : a === TRUE || b === TRUE || a === b ? TRUE : UNKNOWN;
    default:
      return a <= TRUE || b === TRUE ? a : UNKNOWN;
  }
}
