// Turns conditions into sets of states, and what a part does on an event into a move.
import type { Condition, Quantity } from "../../../rules/expression.js";
import type { Relation } from "../../../rules/rules.js";
import { columnOf, REFUSED, type Table } from "../../tables/table.js";
import type { Edge, Part } from "../system.js";
import { descend, type Descent } from "./descent.js";
import type { Diagrams } from "./diagrams.js";
import { NEXT, NOW, type Encoding } from "./encoding.js";
import { FALSE, TRUE, type Node } from "./nodes.js";
import { add, divide, product, within, type Sum } from "./sums.js";

/** A part's share in an event. */
export interface Share {
  readonly part: Part;
  readonly lets: Node;
  readonly move: Node;
  /** The move that keeps the values which `move` assigns. */
  readonly stay: Node;
}

/** Of the left side less the right. `!=` is the complement. */
const BOUNDS: Record<Relation, readonly [number, number]> = {
  "<": [-Infinity, -1],
  "<=": [-Infinity, 0],
  "=": [0, 0],
  "!=": [0, 0],
  ">=": [0, Infinity],
  ">": [1, Infinity],
};

/** The events that a part does not ignore. */
export function eventsOf(part: Part): number[] {
  if (part.kind === "edges") return [...part.edges.keys()];

  return [...Array(part.table.events).keys()].filter((event) => {
    const { moves, refuses } = columnOf(part.table, event);
    return moves || refuses;
  });
}

export class Translation {
  private readonly diagrams: Diagrams;
  /** A condition's set, too, is held as a sum, so that one recursion serves for both. */
  private readonly known = new Map<Condition | Quantity, Sum>();

  constructor(private readonly encoding: Encoding) {
    this.diagrams = encoding.diagrams;
  }

  set(condition: Condition): Node {
    return setOf(descend(this.sum(condition)));
  }

  share(part: Part, event: number): Share {
    if (part.kind === "edges") return { part, ...this.edges(part.edges.get(event)!) };
    return { part, ...this.column(part.variable, part.table, event) };
  }

  private edges(edges: readonly Edge[]): Omit<Share, "part"> {
    const { diagrams } = this;
    const assigned = new Set(edges.flatMap(({ updates }) => updates.map(({ variable }) => variable)));
    const stays = new Map([...assigned].map((variable) => [variable, this.stay(variable)]));

    let lets = FALSE;
    let move = FALSE;
    for (const { guard, updates } of edges) {
      const taken = diagrams.minus(this.set(guard), lets);
      const changes = new Map(stays);
      for (const { variable, value } of updates) {
        const difference = add(this.encoding.sumOf(variable, NEXT), descend(this.sum(value)), -1);
        changes.set(variable, within(diagrams, difference, 0, 0));
      }
      lets = diagrams.or(lets, taken);
      move = diagrams.or(move, diagrams.all([taken, ...changes.values()]));
    }
    return { lets, move, stay: diagrams.all([...stays.values()]) };
  }

  private column(variable: number, { states, events, next }: Table, event: number): Omit<Share, "part"> {
    const { diagrams } = this;
    const levels = this.encoding.levels[variable]!;
    const rows = Int32Array.from(Array(states).keys()).filter(
      (row) => next[row * events + event] !== REFUSED,
    );

    // It sorts the rows in place, by one bit of a row or of its successor at a time.
    const build = (depth: number, stride: number, start: number, end: number): Node => {
      if (start === end) return FALSE;
      if (depth === 2 * levels.length) return TRUE;

      diagrams.spend();
      const shift = levels.length - 1 - (depth >> 1);
      let middle = start;
      for (let i = start; i < end; i++) {
        const row = rows[i]!;
        if (((depth % 2 === NOW ? row : next[row * events + event]!) >> shift) & 1) continue;
        rows[i] = rows[middle]!;
        rows[middle++] = row;
      }
      const low = build(depth + stride, stride, start, middle);
      return diagrams.node(levels[0]! + depth, low, build(depth + stride, stride, middle, end));
    };
    return {
      lets: build(0, 2, 0, rows.length),
      move: build(0, 1, 0, rows.length),
      stay: this.stay(variable),
    };
  }

  private stay(variable: number): Node {
    const { diagrams } = this;
    return this.encoding.levels[variable]!.reduceRight(
      (rest, level) =>
        diagrams.node(
          level,
          diagrams.node(level + NEXT, rest, FALSE),
          diagrams.node(level + NEXT, FALSE, rest),
        ),
      TRUE,
    );
  }

  private *sum(expression: Condition | Quantity): Descent<Sum> {
    if (!this.known.has(expression)) this.known.set(expression, yield this.translate(expression));
    return this.known.get(expression)!;
  }

  private *translate(expression: Condition | Quantity): Descent<Sum> {
    const { diagrams } = this;
    diagrams.spend();
    switch (expression.kind) {
      case "number":
        return add(new Map(), [[TRUE, expression.value]]);
      case "variable":
        return this.encoding.sumOf(expression.variable, NOW);
      case "+":
      case "-": {
        const sum: Sum = new Map();
        let rest: Quantity = expression;
        for (; rest.kind === "+" || rest.kind === "-"; rest = rest.left)
          add(sum, yield this.sum(rest.right), rest.kind === "+" ? 1 : -1);
        return add(sum, yield this.sum(rest));
      }
      case "*":
        return product(diagrams, yield this.sum(expression.left), yield this.sum(expression.right));
      case "/":
      case "%":
        return divide(diagrams, yield this.sum(expression.left), expression.right.value)[expression.kind];
      case "if": {
        const holds = setOf(yield this.sum(expression.condition));
        const then = product(diagrams, sumOf(holds), yield this.sum(expression.then));
        return add(then, product(diagrams, sumOf(diagrams.not(holds)), yield this.sum(expression.otherwise)));
      }
      case "compare": {
        const difference = add(
          new Map(yield this.sum(expression.left)),
          yield this.sum(expression.right),
          -1,
        );
        const set = within(diagrams, difference, ...BOUNDS[expression.relation]);
        return sumOf(expression.relation === "!=" ? diagrams.not(set) : set);
      }
      case "not":
        return sumOf(diagrams.not(setOf(yield this.sum(expression.operand))));
      case "all":
      case "any": {
        const sets: Node[] = [];
        for (const operand of expression.operands) sets.push(setOf(yield this.sum(operand)));
        return sumOf(diagrams[expression.kind](sets));
      }
    }
  }
}

function sumOf(set: Node): Sum {
  return new Map([[set, 1]]);
}

function setOf(sum: Sum): Node {
  return sum.keys().next().value!;
}
