// What a system does with events, read directly from its definition.
import type { Condition, Quantity } from "../../../../src/rules/expression.js";
import { readRules } from "../../../../src/rules/formats/ctl.js";
import { systemOf } from "../../../../src/synthesis/supervision/elaboration/system-of.js";
import type { Origin, System } from "../../../../src/synthesis/supervision/system.js";

export type Values = readonly number[];

export function systemWith(text: string, events = "a, b, c"): System {
  const source = { name: "test.ctl", text: `controller Test\ncontrollable ${events}\n${text}` };
  return systemOf(readRules(source), () => undefined);
}

export function valueOf(quantity: Quantity, values: Values): number {
  if (quantity.kind === "number") return quantity.value;
  if (quantity.kind === "variable") return values[quantity.variable]!;
  if (quantity.kind === "if")
    return valueOf(holds(quantity.condition, values) ? quantity.then : quantity.otherwise, values);

  const [a, b] = [valueOf(quantity.left, values), valueOf(quantity.right, values)];
  if ("/%".includes(quantity.kind) && a < 0) throw new Error("a negative number is divided");
  return { "+": a + b, "-": a - b, "*": a * b, "/": Math.trunc(a / b), "%": a % b }[quantity.kind];
}

export function holds(condition: Condition, values: Values): boolean {
  if (condition.kind === "not") return !holds(condition.operand, values);
  if (condition.kind !== "compare")
    return condition.operands[condition.kind === "all" ? "every" : "some"]((part) => holds(part, values));

  const [a, b] = [valueOf(condition.left, values), valueOf(condition.right, values)];
  return { "<": a < b, "<=": a <= b, "=": a === b, "!=": a !== b, ">": a > b, ">=": a >= b }[
    condition.relation
  ];
}

export function initialValues({ variables }: System): Values {
  return variables.map(({ initial }) => initial);
}

/** The values after the event, or the first thing that refuses it. */
export function step(system: System, values: Values, name: string): Values | Origin {
  const event = system.events.findIndex((event) => event.name === name);
  if (event < 0) throw new Error(`no event ${name}`);

  const next = [...values];
  for (const part of system.parts) {
    if (part.kind === "table") {
      next[part.variable] = part.table.next[values[part.variable]! * part.table.events + event]!;
      if (next[part.variable]! < 0) return part.origin;
    } else if (part.edges.has(event)) {
      const edge = part.edges.get(event)!.find(({ guard }) => holds(guard, values));
      if (edge === undefined) return part.origin;
      for (const { variable, value } of edge.updates) next[variable] = valueOf(value, values);
    }
  }

  if (system.variables.some(({ low, high }, index) => next[index]! < low || next[index]! > high))
    throw new Error("a variable leaves its range");
  return system.invariants.find(({ condition }) => !holds(condition, next))?.origin ?? next;
}

/** Offers the events in turn. A refused one gets a `!` before it, and one that ends in a marked state a `*` after it. */
export function played(system: System, run: string): string {
  let values = initialValues(system);
  const answers = run.split(" ").map((word) => {
    const event = word.replace(/[!*]/g, "");
    const next = step(system, values, event);
    if ("title" in next) return `!${event}`;

    values = next;
    const { markings } = system;
    return markings.length > 0 && markings.every(({ condition }) => holds(condition, next))
      ? `${event}*`
      : event;
  });
  return answers.join(" ");
}

/** The first run, of up to `length` events, on whose last event the system and `allows` differ. */
export function disagreement(
  system: System,
  length: number,
  allows: (run: readonly string[]) => boolean,
): string | undefined {
  const reached: [readonly string[], Values][] = [[[], initialValues(system)]];
  for (const [run, values] of reached) {
    for (const { name } of system.events) {
      const [longer, next] = [[...run, name], step(system, values, name)];
      if ("title" in next === allows(longer)) return longer.join(" ");
      if (!("title" in next) && longer.length < length) reached.push([longer, next]);
    }
  }
  return undefined;
}
