// Small systems of every shape, each decided by a seed.
import { ALWAYS, type Condition, type Quantity } from "../../src/rules/expression.js";
import type {
  Edge,
  Origin,
  Part,
  StateVariable,
  Statement,
  System,
} from "../../src/synthesis/supervision/system.js";
import { REFUSED } from "../../src/synthesis/tables/table.js";
import type { Span } from "../../src/text/source.js";

export const NOWHERE: Span = { source: { name: "random.ctl", text: "" }, start: 0, end: 0 };

/** It has at most 1,296 combinations of values. */
export function randomSystem(seed: number): System {
  return new Draw(seed).system();
}

const number = (value: number): Quantity & { kind: "number" } => ({ kind: "number", value });
const origin = (title: string): Origin => ({ title, span: NOWHERE });

class Draw {
  private readonly events: number;
  private readonly variables: readonly StateVariable[];

  constructor(private seed: number) {
    this.events = 3 + this.below(4);
    this.variables = this.some(2 + this.below(3), (i) => {
      const size = this.oneOf([1, 2, 2, 3, 3, 4, 5, 6]);
      const low = this.oneOf([0, 0, 0, 1, -2]);
      const labels = low === 0 && this.chance(50) ? this.some(size, (value) => `s${value}`) : undefined;
      const initial = low + (this.chance(25) ? this.below(size) : 0);
      return { name: `v${i}`, low, high: low + size - 1, initial, labels };
    });
  }

  system(): System {
    const tick = this.chance(35) ? this.events - 1 : undefined;
    const events = this.some(this.events, (event) => ({
      name: `e${event}`,
      controllable: event !== tick && (event === 0 || this.chance(65)),
      span: NOWHERE,
    }));

    const parts = [...this.variables.keys()].map((variable) => this.part(variable));
    if (this.chance(30)) {
      const edges = new Map([[this.below(this.events), [{ guard: this.condition(1), updates: [] }]]]);
      parts.push({ kind: "edges", role: "requirement", origin: origin("the last rule"), edges });
    }

    const statements = (title: string, count: number, condition: () => Condition): Statement[] =>
      this.some(count, (i) => ({ origin: origin(`${title} ${i}`), condition: condition() }));
    return {
      ...{ name: "Random", span: NOWHERE, events, tick, variables: this.variables },
      parts: parts.sort((a, b) => a.role.length - b.role.length),
      markings: statements("marking", this.oneOf([0, 0, 1, 1, 2]), () => this.either()),
      invariants: statements("invariant", this.oneOf([0, 1, 1, 2]), () => this.either(this.hasMoved())),
    };
  }

  private part(variable: number): Part {
    const { low, high, initial } = this.variables[variable]!;
    const role = variable === 0 || this.chance(65) ? "plant" : "requirement";
    const common = { role, origin: origin(`the ${role} ${variable}`) } as const;
    const own = this.some(this.events, (event) => event).filter(() => this.chance(45));
    if (low !== 0 || initial !== 0 || this.chance(60)) {
      const edges = own.map(
        (event) => [event, this.some(1 + this.below(2), () => this.edge(variable))] as const,
      );
      return { ...common, kind: "edges", edges: new Map(edges) };
    }

    const [states, events] = [high + 1, this.events];
    const next = Int32Array.from({ length: states * events }, (_, cell) => {
      if (!own.includes(cell % events)) return Math.floor(cell / events);
      return this.chance(20) ? REFUSED : this.below(states);
    });
    return { ...common, kind: "table", variable, table: { states, events, next } };
  }

  private edge(variable: number): Edge {
    const { low, high } = this.variables[variable]!;
    const guard = this.chance(60) ? ALWAYS : this.condition(1);
    if (this.chance(10)) return { guard, updates: [] };

    const value = this.oneOf<Quantity>([
      { kind: "+", left: { kind: "variable", variable }, right: number(1) },
      { kind: this.oneOf(["+", "-"]), left: { kind: "variable", variable }, right: number(1) },
      number(low + this.below(high - low + 1)),
      this.quantity(2),
    ]);
    const operands: Condition[] = [
      guard,
      { kind: "compare", left: value, relation: ">=", right: number(low) },
      { kind: "compare", left: value, relation: "<=", right: number(high) },
    ];
    return { guard: { kind: "all", operands }, updates: [{ variable, value }] };
  }

  /** Mostly true at the start, so that few systems fail at once. */
  private hasMoved(): Condition {
    const variable = this.below(this.variables.length);
    const { low, high, initial } = this.variables[variable]!;
    const right = number(initial === high ? low : high);
    return { kind: "compare", left: { kind: "variable", variable }, relation: "!=", right };
  }

  private either(first = this.condition(1)): Condition {
    return { kind: "any", operands: [first, this.condition(1)] };
  }

  private condition(depth: number): Condition {
    if (depth > 0 && this.chance(10)) return { kind: "not", operand: this.condition(depth - 1) };
    if (depth > 0 && this.chance(25))
      return { kind: this.oneOf(["all", "any"]), operands: this.some(2, () => this.condition(depth - 1)) };

    const relation = this.oneOf(["<", "<=", "=", "!=", ">", ">="] as const);
    const right = this.chance(70) ? number(this.below(4)) : this.quantity(0);
    return { kind: "compare", left: this.quantity(depth), relation, right };
  }

  private quantity(depth: number): Quantity {
    if (depth === 0 || this.chance(50))
      return { kind: "variable", variable: this.below(this.variables.length) };

    const kind = this.oneOf(["+", "+", "-", "*", "/", "%", "if"] as const);
    const [left, right] = [this.quantity(depth - 1), this.chance(30) ? number(2) : this.quantity(depth - 1)];
    if (kind === "if") return { kind, condition: this.condition(0), then: left, otherwise: right };
    if (kind !== "/" && kind !== "%") return { kind, left, right };
    return { kind, left: { kind: "*", left, right: left }, right: number(1 + this.below(5)) };
  }

  private some<T>(length: number, make: (index: number) => T): T[] {
    return Array.from({ length }, (_, index) => make(index));
  }

  private oneOf<const T>(options: readonly T[]): T {
    return options[this.below(options.length)]!;
  }

  private chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  private below(bound: number): number {
    this.seed = (this.seed + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.seed ^ (this.seed >>> 16), 0x85ebca6b);
    return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 8) % bound;
  }
}
