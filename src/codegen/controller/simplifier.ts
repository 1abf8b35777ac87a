// Removes each test whose outcome follows from the types, or from the tests on the way to it.
//
// Compilers find such tests too: C warns of them, and TypeScript, which narrows types along the way, rejects them.
import { isDeepStrictEqual } from "node:util";
import {
  compare,
  literal,
  type Comparison,
  type Expression,
  type Predicate,
  type Variable,
} from "../../machine/machine.js";
import { compares } from "../../machine/operators.js";
import { scalar } from "../../machine/types.js";
import { calculated, onlyValue, rangesOf, satisfying, union, type Ranges } from "./ranges.js";

/** A variable that is missing may have any value of its type. */
export type Known = ReadonlyMap<Variable, Ranges>;

/** What is known after each outcome. Where one is impossible, the expression is a literal. */
interface Test {
  readonly expression: Expression;
  readonly ifTrue: Known | undefined;
  readonly ifFalse: Known | undefined;
}

interface Term {
  readonly expression: Expression;
  readonly ranges: Ranges;
}

type Kind<Name> = Expression & { readonly kind: Name };

const BOOL = scalar("bool");
const OPPOSITE = { "==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">" } as const;
const MIRRORED = { "==": "==", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<=" } as const;

export class Simplifier {
  /** The simplified ones. Each uses only earlier ones. */
  readonly predicates: Predicate[] = [];
  private readonly uses = new Map<Predicate, Expression>();

  constructor(predicates: readonly Predicate[]) {
    for (const predicate of predicates) {
      const holds = this.test(predicate.holds, new Map()).expression;
      if (holds.kind !== "literal") this.predicates.push({ ...predicate, holds });
      const use = { kind: "holds", predicate: this.predicates.at(-1)! } as const;
      this.uses.set(predicate, holds.kind === "literal" ? holds : use);
    }
  }

  test(expression: Expression, known: Known): Test {
    const test = this.outcomes(expression, known);
    return test.ifTrue && test.ifFalse ? test : decided(test.ifTrue !== undefined, known);
  }

  term(expression: Expression, known: Known): Term {
    switch (expression.kind) {
      case "literal":
        return { expression, ranges: [[Number(expression.value), Number(expression.value)]] };
      case "variable":
        return { expression, ranges: known.get(expression.variable) ?? rangesOf(expression.variable.type) };
      case "field": {
        const row = this.term(expression.row, known).expression;
        return { expression: { ...expression, row }, ranges: rangesOf(expression.field.type) };
      }
      case "arithmetic":
        return this.calculation(expression, known);
      case "select":
        return this.selectedTerm(expression, known);
      default: {
        const test = this.test(expression, known).expression;
        return test.kind === "literal"
          ? this.term(test, known)
          : { expression: test, ranges: rangesOf(BOOL) };
      }
    }
  }

  private outcomes(expression: Expression, known: Known): Test {
    switch (expression.kind) {
      case "literal":
        return decided(expression.value !== 0, known);
      case "variable":
      case "field":
        return { ...this.comparison(expression, "!=", literal(BOOL, 0), known), expression };
      case "holds": {
        const use = this.uses.get(expression.predicate)!;
        return use.kind === "literal"
          ? this.test(use, known)
          : { expression: use, ifTrue: known, ifFalse: known };
      }
      case "not":
        return opposite(this.test(expression.operand, known));
      case "all":
      case "any":
        return this.junction(expression.kind, expression.operands, known);
      case "compare":
        return this.comparison(expression.left, expression.operator, expression.right, known);
      case "select":
        return this.selectedTest(expression, known);
      default:
        throw new Error(`a controller has no test of the kind '${expression.kind}'`);
    }
  }

  private junction(kind: "all" | "any", given: readonly Expression[], known: Known): Test {
    const operands: Expression[] = [];
    let [goingOn, ended]: [Known, Known | undefined] = [known, undefined];
    for (const operand of given) {
      const { expression, ifTrue, ifFalse } = this.test(operand, goingOn);
      const [next, end] = kind === "all" ? [ifTrue, ifFalse] : [ifFalse, ifTrue];
      if (next === undefined) return decided(kind === "any", known);
      if (end !== undefined) operands.push(expression);
      [goingOn, ended] = [next, either(ended, end)];
    }

    const [ifTrue, ifFalse] = kind === "all" ? [goingOn, ended] : [ended, goingOn];
    return { expression: operands.length === 1 ? operands[0]! : { kind, operands }, ifTrue, ifFalse };
  }

  private comparison(one: Expression, operator: Comparison, other: Expression, known: Known): Test {
    const [left, right] = [this.term(one, known), this.term(other, known)];
    if (isDeepStrictEqual(left.expression, right.expression)) return decided(compares(0, operator, 0), known);

    const given = (relation: Comparison): Known | undefined => {
      const lefts = satisfying(left.ranges, relation, right.ranges);
      if (lefts.length === 0) return undefined;

      const learnt = new Map(known);
      if (left.expression.kind === "variable") learnt.set(left.expression.variable, lefts);
      if (right.expression.kind === "variable")
        learnt.set(right.expression.variable, satisfying(right.ranges, MIRRORED[relation], left.ranges));
      return learnt;
    };
    const expression = compare(left.expression, operator, right.expression);
    return { expression, ifTrue: given(operator), ifFalse: given(OPPOSITE[operator]) };
  }

  private calculation(expression: Kind<"arithmetic">, known: Known): Term {
    const [left, right] = [this.term(expression.left, known), this.term(expression.right, known)];
    const ranges = calculated(left.ranges, expression.operator, right.ranges);
    const value = onlyValue(ranges);
    if (value !== undefined) return { expression: literal(scalar("i32"), value + 0), ranges };
    if (expression.operator === "+" && onlyValue(left.ranges) === 0) return right;
    if (expression.operator === "+" && onlyValue(right.ranges) === 0) return left;
    return { expression: { ...expression, left: left.expression, right: right.expression }, ranges };
  }

  private selectedTerm(select: Kind<"select">, known: Known): Term {
    const { expression: condition, ifTrue, ifFalse } = this.test(select.condition, known);
    if (!ifTrue || !ifFalse) return this.term(ifTrue ? select.then : select.otherwise, known);

    const [then, otherwise] = [this.term(select.then, ifTrue), this.term(select.otherwise, ifFalse)];
    const ranges = union(then.ranges, otherwise.ranges);
    if (isDeepStrictEqual(then.expression, otherwise.expression))
      return { expression: then.expression, ranges };
    return {
      expression: { ...select, condition, then: then.expression, otherwise: otherwise.expression },
      ranges,
    };
  }

  private selectedTest(select: Kind<"select">, known: Known): Test {
    const { expression: condition, ifTrue, ifFalse } = this.test(select.condition, known);
    if (!ifTrue || !ifFalse) return this.test(ifTrue ? select.then : select.otherwise, known);

    const [then, otherwise] = [this.test(select.then, ifTrue), this.test(select.otherwise, ifFalse)];
    return {
      expression: choice(condition, then.expression, otherwise.expression),
      ifTrue: either(then.ifTrue, otherwise.ifTrue),
      ifFalse: either(then.ifFalse, otherwise.ifFalse),
    };
  }
}

/** The opposite of a test, with `not` only before a name. */
export function negated(test: Expression): Expression {
  switch (test.kind) {
    case "literal":
      return literal(BOOL, Number(test.value === 0));
    case "not":
      return test.operand;
    case "all":
    case "any":
      return { kind: test.kind === "all" ? "any" : "all", operands: test.operands.map(negated) };
    case "compare":
      return { ...test, operator: OPPOSITE[test.operator] };
    case "select":
      return { ...test, then: negated(test.then), otherwise: negated(test.otherwise) };
    default:
      return { kind: "not", operand: test };
  }
}

function decided(holds: boolean, known: Known): Test {
  const expression = literal(BOOL, Number(holds));
  return { expression, ifTrue: holds ? known : undefined, ifFalse: holds ? undefined : known };
}

function opposite({ expression, ifTrue, ifFalse }: Test): Test {
  return { expression: negated(expression), ifTrue: ifFalse, ifFalse: ifTrue };
}

function either(one: Known | undefined, other: Known | undefined): Known | undefined {
  if (one === undefined || other === undefined) return one ?? other;

  const common = new Map<Variable, Ranges>();
  for (const [variable, ranges] of one) {
    const others = other.get(variable);
    if (others) common.set(variable, others === ranges ? ranges : union(ranges, others));
  }
  return common;
}

/** Between two tests. Where one is a literal, `all` or `any` says it better. */
function choice(condition: Expression, then: Expression, otherwise: Expression): Expression {
  if (then.kind !== "literal") {
    if (otherwise.kind === "literal") return choice(negated(condition), otherwise, then);
    return { kind: "select", condition, then, otherwise };
  }

  const decisive = then.value === 0 ? negated(condition) : condition;
  if (otherwise.kind === "literal") return decisive;
  return { kind: then.value === 0 ? "all" : "any", operands: [decisive, otherwise] };
}
