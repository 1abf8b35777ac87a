// Looks for values that make a condition true, by halving the ranges of its variables until their bounds decide it.
import type { Condition, Quantity } from "../expression.js";
import { boundsOf, hullOf, verdictOf, type Bounds } from "./amounts.js";
import { extentOf } from "./extent.js";

/** The ranges that have been narrowed, by variable. */
export type Box = ReadonlyMap<number, Bounds>;

export interface Search {
  /** The condition holds throughout a box that is found. */
  readonly result: Box | "none" | "undecided";
  readonly steps: number;
}

export function findWitness(condition: Condition, variables: readonly Bounds[], mostSteps: number): Search {
  const { size } = extentOf(condition);
  const boxes: Box[] = [new Map()];
  let steps = 0;

  for (let box = boxes.pop(); box !== undefined; box = boxes.pop()) {
    if (steps > mostSteps) return { result: "undecided", steps };
    steps += size;

    const reading = new Reading(box, variables);
    const verdict = reading.verdict(condition);
    if (verdict === true) return { result: box, steps };
    if (verdict === false) continue;

    const variable = reading.open!;
    const { low, high } = box.get(variable) ?? variables[variable]!;
    const middle = Math.floor((low + high) / 2);
    boxes.push(
      new Map(box).set(variable, { low: middle + 1, high }),
      new Map(box).set(variable, { low, high: middle }),
    );
  }
  return { result: "none", steps };
}

class Reading {
  /** The first variable with several values in a part that is undecided. */
  open: number | undefined;

  constructor(
    private readonly box: Box,
    private readonly variables: readonly Bounds[],
  ) {}

  verdict(condition: Condition): boolean | undefined {
    const { open } = this;
    const verdict = this.decide(condition);
    if (verdict !== undefined) this.open = open;
    return verdict;
  }

  private decide(condition: Condition): boolean | undefined {
    if (condition.kind === "compare")
      return verdictOf(this.bounds(condition.left), condition.relation, this.bounds(condition.right));
    if (condition.kind === "not") {
      const verdict = this.verdict(condition.operand);
      return verdict === undefined ? undefined : !verdict;
    }

    const decisive = condition.kind === "any";
    const verdicts = condition.operands.map((operand) => this.verdict(operand));
    if (verdicts.includes(decisive)) return decisive;
    return verdicts.includes(undefined) ? undefined : !decisive;
  }

  private bounds(quantity: Quantity): Bounds {
    switch (quantity.kind) {
      case "number":
        return { low: quantity.value, high: quantity.value };
      case "variable": {
        const bounds = this.box.get(quantity.variable) ?? this.variables[quantity.variable]!;
        if (bounds.low < bounds.high) this.open ??= quantity.variable;
        return bounds;
      }
      case "if": {
        const verdict = this.verdict(quantity.condition);
        if (verdict !== undefined) return this.bounds(verdict ? quantity.then : quantity.otherwise);
        return hullOf(this.bounds(quantity.then), this.bounds(quantity.otherwise));
      }
      default:
        return boundsOf(this.bounds(quantity.left), quantity.kind, this.bounds(quantity.right));
    }
  }
}
