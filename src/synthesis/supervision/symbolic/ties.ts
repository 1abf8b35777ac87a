// Which variables a system's conditions and events bring together.
import type { Condition, Quantity } from "../../../rules/expression.js";
import { operandsOf } from "../evaluation.js";
import type { Part, System } from "../system.js";
import { descend, type Descent } from "./descent.js";
import { eventsOf } from "./translation.js";

/** A larger group says too little about any two of its members. It is cut off just above this size. */
const LARGEST_GROUP = 24;

export interface Ties {
  /** The tick makes none, since it moves parts that have nothing else in common. */
  readonly groups: readonly (readonly number[])[];
  /** For each event, variables that it reads or assigns. */
  readonly touched: readonly (readonly number[])[];
}

export function tiesOf({ events, tick, parts, invariants, markings }: System): Ties {
  const groups: (readonly number[])[] = [];
  const known = new Map<Condition | Quantity, readonly number[]>();

  function* read(expression: Condition | Quantity): Descent<readonly number[]> {
    if (expression.kind === "variable") return [expression.variable];
    if (known.has(expression)) return known.get(expression)!;

    const lists: (readonly number[])[] = [];
    for (const operand of operandsOf(expression)) lists.push(yield read(operand));
    const variables = union(lists).slice(0, LARGEST_GROUP + 1);
    if (["compare", "any", "all", "*"].includes(expression.kind)) groups.push(variables);
    known.set(expression, variables);
    return variables;
  }

  const touchedBy = (part: Part, event: number): number[] => {
    if (part.kind === "table") return [part.variable];
    return union(
      part.edges
        .get(event)!
        .flatMap(({ guard, updates }) => [
          descend(read(guard)),
          ...updates.map(({ variable, value }) => [variable, ...descend(read(value))]),
        ]),
    );
  };

  const shares = events.map((): number[][] => []);
  for (const part of parts) for (const event of eventsOf(part)) shares[event]!.push(touchedBy(part, event));
  for (const { condition } of [...invariants, ...markings]) descend(read(condition));

  const touched = shares.map(union);
  const all = [...groups, ...shares.flat(), ...touched.filter((_, event) => event !== tick)];
  return { groups: all.filter(({ length }) => length > 1 && length <= LARGEST_GROUP), touched };
}

function union(lists: readonly (readonly number[])[]): number[] {
  return [...new Set(lists.flat())];
}
