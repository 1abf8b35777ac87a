// Builds the terms of integer expressions in a form that forgets the order in which a loop or a quantifier took its turns.
//
// Each rule holds wherever the evaluation meets no error. A condition is a term that is 0 or 1.
import { calculate } from "../../automata/arithmetic.js";
import type { BinaryOperator } from "../../automata/expression.js";
import { Terms, type Term } from "./terms.js";

/** A sum, taken apart. */
interface Summands {
  readonly terms: Term[];
  offset: number;
}

/** `then` where the condition holds, and `otherwise` elsewhere. */
type Fork = readonly [condition: Term, then: Term, otherwise: Term];

const CONDITIONS = new Set(["not", "and", "==", "<", "at"]);
/** Deeper terms are not looked into. */
const MOST_DEPTH = 500;

export class Algebra extends Terms {
  readonly zero = this.constant(0);
  readonly one = this.constant(1);

  /** The condition that the term is not zero. */
  truth(term: Term): Term {
    if (term.constant !== undefined) return term.constant === 0 ? this.zero : this.one;
    if (CONDITIONS.has(term.label)) return term;

    for (const [condition, then, otherwise] of term.depth < MOST_DEPTH ? this.forksOf(term) : []) {
      if (then.constant === undefined) continue;
      const rest = this.truth(otherwise);
      return then.constant === 0 ? this.and([this.not(condition), rest]) : this.or([condition, rest]);
    }
    return this.not(this.equal(term, this.zero));
  }

  not(condition: Term): Term {
    if (condition.constant !== undefined) return this.constant(1 - condition.constant);
    return condition.label === "not" ? condition.parts[0]! : this.list("not", [condition]);
  }

  and(conditions: readonly Term[]): Term {
    if (conditions.includes(this.zero)) return this.zero;
    const open = [...new Set(flattened("and", conditions))].filter((part) => part !== this.one);
    return open.length > 1 ? this.bag("and", open) : (open[0] ?? this.one);
  }

  or(conditions: readonly Term[]): Term {
    return this.not(this.and(conditions.map((condition) => this.not(condition))));
  }

  equal(left: Term, right: Term): Term {
    if (left === right) return this.one;
    if (left.constant !== undefined)
      return right.constant === undefined ? this.equal(right, left) : this.zero;
    if (right.constant === undefined || left.label !== "+") return this.bag("==", [left, right]);

    const { terms, offset } = this.summandsOf([left]);
    return this.bag("==", [this.total({ terms, offset: 0 }), this.constant(right.constant - offset)]);
  }

  sum(terms: readonly Term[]): Term {
    return this.total(this.summandsOf(terms));
  }

  /** At least one of the operands is not constant. */
  binary(operator: Exclude<BinaryOperator, "&&" | "||" | "+">, left: Term, right: Term): Term {
    switch (operator) {
      case "-":
        return this.sum([left, this.negative(right)]);
      case "==":
        return this.equal(left, right);
      case "!=":
        return this.not(this.equal(left, right));
      case ">":
        return this.list("<", [right, left]);
      case "<=":
        return this.not(this.list("<", [right, left]));
      case ">=":
        return this.not(this.list("<", [left, right]));
      case "*":
        return this.bag(operator, [left, right]);
      case "&":
      case "|":
      case "^":
      case "<?":
      case ">?":
        return this.gathered(operator, flattened(operator, [left, right]));
      default:
        return this.list(operator, [left, right]);
    }
  }

  choose(condition: Term, then: Term, otherwise: Term): Term {
    if (condition === this.one || then === otherwise) return then;
    if (condition === this.zero) return otherwise;
    if (condition.label === "not") return this.choose(condition.parts[0]!, otherwise, then);

    const fork = [condition, then, otherwise] as const;
    return this.extreme(fork) ?? this.joined(fork) ?? this.factored(fork) ?? this.list("if", fork);
  }

  /** For an operator that takes its operands in any order, and never fails. */
  private gathered(operator: BinaryOperator, operands: readonly Term[]): Term {
    const parts = operands.filter(({ constant }) => constant === undefined);
    const constants = operands.flatMap(({ constant }) => constant ?? []);
    if (constants.length > 0)
      parts.push(this.constant(constants.reduce((left, right) => Number(calculate(operator, left, right)))));
    return this.bag(operator, parts);
  }

  /** `a < b ? a : b` is a minimum. */
  private extreme([{ label, parts }, then, otherwise]: Fork): Term | undefined {
    if (label !== "<" || !parts.includes(then) || !parts.includes(otherwise)) return undefined;
    return this.binary(then === parts[0] ? "<?" : ">?", then, otherwise);
  }

  /** `a ? x : b ? x : y` is `a || b ? x : y`. */
  private joined([condition, then, otherwise]: Fork): Term | undefined {
    for (const [inner, same, rest] of this.forksOf(otherwise))
      if (same === then) return this.choose(this.or([condition, inner]), then, rest);
    for (const [inner, rest, same] of this.forksOf(then))
      if (same === otherwise) return this.choose(this.and([condition, inner]), rest, otherwise);
    return undefined;
  }

  /** `a ? s + x : s + y` is `s + (a ? x : y)`. */
  private factored([condition, then, otherwise]: Fork): Term | undefined {
    if (then.label !== "+" && otherwise.label !== "+") return undefined;
    const [first, second] = [this.summandsOf([then]), this.summandsOf([otherwise])];
    this.effort.spend(first.terms.length * second.terms.length);

    const shared: Term[] = [];
    for (let k = first.terms.length - 1; k >= 0; k--) {
      const match = second.terms.indexOf(first.terms[k]!);
      if (match < 0) continue;
      first.terms.splice(k, 1);
      shared.push(...second.terms.splice(match, 1));
    }
    if (shared.length === 0) return undefined;
    return this.sum([...shared, this.choose(condition, this.total(first), this.total(second))]);
  }

  /** Both ways to read a choice. */
  private forksOf({ label, parts }: Term): Fork[] {
    if (label !== "if") return [];
    const [condition, then, otherwise] = parts as Fork;
    return [
      [condition, then, otherwise],
      [this.not(condition), otherwise, then],
    ];
  }

  private negative(term: Term): Term {
    if (term.constant !== undefined) return this.constant(0 - term.constant);
    return this.bag("*", [this.constant(-1), term]);
  }

  /** A choice between two constants gives the second to the offset. */
  private summandsOf(terms: readonly Term[]): Summands {
    const summands: Summands = { terms: [], offset: 0 };
    for (const term of flattened("+", terms)) {
      const [condition, then, otherwise] = term.label === "if" ? term.parts : [];
      if (term.constant !== undefined) {
        summands.offset += term.constant;
      } else if (then?.constant !== undefined && otherwise?.constant !== undefined) {
        summands.offset += otherwise.constant;
        const rise = this.constant(then.constant - otherwise.constant);
        summands.terms.push(this.list("if", [condition!, rise, this.zero]));
      } else {
        summands.terms.push(term);
      }
    }
    return summands;
  }

  private total({ terms, offset }: Summands): Term {
    const parts = offset === 0 ? terms : [...terms, this.constant(offset)];
    return parts.length > 1 ? this.bag("+", parts) : (parts[0] ?? this.zero);
  }
}

function flattened(label: string, terms: readonly Term[]): Term[] {
  return terms.flatMap((term) => (term.label === label ? term.parts : term));
}
