// Turns folded conditions and quantities into the expressions of a machine.
import { compare, literal, type Expression, type Predicate } from "../../../machine/machine.js";
import { scalar, type Enumeration, type ValueType } from "../../../machine/types.js";
import type { Condition, Quantity } from "../../../rules/expression.js";
import { operandsOf, RELATIONS } from "../evaluation.js";

/** What a variable's position stands for. */
export interface Reading {
  readonly type: ValueType;
  readonly value: Expression;
}

const INTEGER = scalar("i32");
/** Compilers follow a chain of operands by recursion. */
const MOST_OPERANDS = 64;

export class Translation {
  /** One for each compound condition that is used more than once, and for each part of a long one. */
  readonly predicates: Predicate[] = [];
  private readonly uses = new Map<Condition | Quantity, number>();
  private readonly expressions = new Map<Condition, Expression>();

  /** `terms` are all that will be asked for, each as often as it will be. */
  constructor(
    private readonly readings: readonly Reading[],
    terms: readonly (Condition | Quantity)[],
  ) {
    const use = (term: Condition | Quantity): unknown => this.uses.set(term, (this.uses.get(term) ?? 0) + 1);
    terms.forEach(use);
    for (const term of this.uses.keys()) operandsOf(term).forEach(use);
  }

  condition(condition: Condition): Expression {
    if (!this.expressions.has(condition)) {
      const holds = this.written(condition);
      const isShared = this.uses.get(condition)! > 1 && !isPlain(condition);
      this.expressions.set(condition, isShared ? this.named(holds) : holds);
    }
    return this.expressions.get(condition)!;
  }

  /** Targets keep the members of an enumeration apart from numbers, so each is turned into the other case by case. */
  quantity(quantity: Quantity, type: ValueType): Expression {
    if (quantity.kind === "number") return literal(type, quantity.value);
    if (quantity.kind === "if") {
      const [then, otherwise] = [this.quantity(quantity.then, type), this.quantity(quantity.otherwise, type)];
      return { kind: "select", condition: this.condition(quantity.condition), then, otherwise };
    }

    const own = quantity.kind === "variable" ? this.readings[quantity.variable]! : this.calculated(quantity);
    const enumeration = [type, own.type].find((one) => one.kind === "enumeration");
    return enumeration && own.type !== type
      ? converted(own, type, [...enumeration.members.keys()])
      : own.value;
  }

  private calculated({ kind, left, right }: Extract<Quantity, { readonly left: Quantity }>): Reading {
    const sides = { left: this.quantity(left, INTEGER), right: this.quantity(right, INTEGER) };
    return { type: INTEGER, value: { kind: "arithmetic", operator: kind, ...sides } };
  }

  private named(holds: Expression): Expression {
    const predicate = {
      name: `condition ${this.predicates.length + 1}`,
      note: "A part of other conditions.",
      holds,
    };
    this.predicates.push(predicate);
    return { kind: "holds", predicate };
  }

  private joined(kind: "all" | "any", operands: readonly Expression[]): Expression {
    if (operands.length <= MOST_OPERANDS) return operands.length > 1 ? { kind, operands } : operands[0]!;

    const parts = Array.from({ length: Math.ceil(operands.length / MOST_OPERANDS) }, (_, k) =>
      this.named(this.joined(kind, operands.slice(k * MOST_OPERANDS, (k + 1) * MOST_OPERANDS))),
    );
    return this.joined(kind, parts);
  }

  private written(condition: Condition): Expression {
    if (condition.kind === "not") return { kind: "not", operand: this.condition(condition.operand) };
    if (condition.kind !== "compare") {
      const { kind, operands } = condition;
      if (operands.length === 0) return literal(scalar("bool"), Number(kind === "all"));
      return this.joined(
        kind,
        operands.map((operand) => this.condition(operand)),
      );
    }

    const { left, relation, right } = condition;
    const reading = left.kind === "variable" ? this.readings[left.variable] : undefined;
    const operator = relation === "=" ? "==" : relation;
    if (reading?.type.kind !== "enumeration" || right.kind !== "number")
      return compare(this.quantity(left, INTEGER), operator, this.quantity(right, INTEGER));

    const { value, type } = reading;
    if (operator === "==" || operator === "!=") return compare(value, operator, literal(type, right.value));
    return among(value, type, (member) => RELATIONS[relation](member, right.value));
  }
}

function isPlain(condition: Condition): boolean {
  return operandsOf(condition).every(({ kind }) => kind === "number" || kind === "variable");
}

/** Some members pass, and some do not. */
function among(value: Expression, type: Enumeration, passes: (member: number) => boolean): Expression {
  const all = [...type.members.keys()];
  const isListed = 2 * all.filter(passes).length <= all.length;
  const operands = all
    .filter((member) => passes(member) === isListed)
    .map((member) => compare(value, isListed ? "==" : "!=", literal(type, member)));
  return operands.length > 1 ? { kind: isListed ? "any" : "all", operands } : operands[0]!;
}

/** By halves, so that the depth stays small. */
function converted(from: Reading, type: ValueType, values: readonly number[]): Expression {
  if (values.length === 1) return literal(type, values[0]!);

  const [first, rest] = [values.slice(0, values.length >> 1), values.slice(values.length >> 1)];
  const count = from.type.kind === "enumeration" ? from.type.members.length : Infinity;
  if (rest[0]! >= count) return converted(from, type, first);

  const operands = first.map((value) => compare(from.value, "==", literal(from.type, value)));
  return {
    kind: "select",
    condition: operands.length > 1 ? { kind: "any", operands } : operands[0]!,
    then: converted(from, type, first),
    otherwise: converted(from, type, rest),
  };
}
