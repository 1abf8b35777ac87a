// A message that is taken `again` goes no further, so the machine makes sure that it is the last one once more.
import {
  allOf,
  compare,
  literal,
  read,
  type Action,
  type Expression,
  type Variable,
} from "../../machine/machine.js";
import { scalar, widthOf, type Scalar } from "../../machine/types.js";
import { leavesIn, type Leaf, type Plain } from "./parts.js";
import type { Ingredient } from "./recipes.js";

/** What is remembered of an input's last message. */
export interface Memory {
  readonly copies: ReadonlyMap<Leaf, Variable>;
  /** Halts the machine. */
  readonly differs: Variable;
}

/** The fields that go into these ingredients. The others are dropped, and may differ, as a flag for a duplicate does. */
export function leavesAmong(ingredients: readonly Ingredient[]): Set<Leaf> {
  return new Set(
    ingredients.flatMap((ingredient) => {
      if (ingredient.kind === "constant") return [];
      return ingredient.kind === "leaf" ? ingredient.leaf : ingredient.call.operands.flatMap(leavesIn);
    }),
  );
}

export function remembering({ copies }: Memory, valueOf: (leaf: Leaf) => Expression): Action[] {
  return Array.from(copies, ([leaf, variable]) => ({ kind: "assign", variable, value: valueOf(leaf) }));
}

export function comparing({ copies, differs }: Memory, valueOf: (leaf: Leaf) => Expression): Action[] {
  const operand = allOf(Array.from(copies, ([leaf, copy]) => isSame(leaf.type, valueOf(leaf), read(copy))))!;
  const halting: Action = { kind: "assign", variable: differs, value: literal(scalar("bool"), 1) };
  return [{ kind: "if", condition: { kind: "not", operand }, actions: [halting] }];
}

/** Floats go by their bits, so that a NaN repeats itself, and -0 does not repeat 0. */
function isSame(of: Plain, left: Expression, right: Expression): Expression {
  if (typeof of === "object") return { kind: "same", of, left, right };

  const bits = (value: Expression): Expression =>
    of.startsWith("f") ? { kind: "piece", type: `u${widthOf(of)}` as Scalar, of, value, position: 0 } : value;
  return compare(bits(left), "==", bits(right));
}
