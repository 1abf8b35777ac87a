// Flattens terms: the value of each is a new variable, which an atom ties to the values of its operands.
import type { Order, Term, Variable } from "../../rules/formats/mona/program.js";
import type { Relation } from "./atoms.js";
import type { Use } from "./graph.js";
import type { Reducer } from "./reduction.js";

export interface Flat {
  readonly variable: number;
  /** The variable exists only for this term, and is bound as soon as the term has been used. */
  readonly temporary: boolean;
  /** Its definition, and the restrictions of the variables that the term mentions. */
  readonly condition: Use;
}

export interface Variables {
  temporary(order: Order): number;
  occurrence(variable: Variable): Flat;
}

// The variables of a step that is repeated.
const SOURCE = 0;
const MODULUS = 1;
const TARGET = 2;
const MIDDLE = 3;

export class Terms {
  constructor(
    private readonly reducer: Reducer,
    private readonly variables: Variables,
  ) {}

  /** The formula, given the values of the terms. */
  given(terms: readonly Flat[], formula: Use): Use {
    const { reducer } = this;
    return terms.reduce(
      (body, { variable, temporary }) => (temporary ? reducer.exists(variable, body) : body),
      reducer.and([formula, ...terms.map(({ condition }) => condition)]),
    );
  }

  flat(term: Term): Flat {
    switch (term.kind) {
      case "variable":
        return this.variables.occurrence(term.variable);
      case "number":
      case "pconst":
        return this.related(term.kind === "number" ? 1 : 2, term.kind, [], term.value);
      case "min":
      case "max":
        return this.related(1, term.kind, [this.flat(term.operand)]);
      case "union":
      case "inter":
      case "difference":
        return this.combined(
          term.kind,
          term.operands.map((operand) => this.flat(operand)),
        );
      case "set": {
        const parts = term.elements.map(({ from, to }) => this.range(this.flat(from), to && this.flat(to)));
        return parts.length === 0 ? this.related(2, "empty", []) : this.combined("union", parts);
      }
      case "shift": {
        const { order, by } = term;
        const operand = this.flat(term.operand);
        if (order === 1) return this.related(1, by > 0 ? "after" : "before", [operand], Math.abs(by));
        return this.repeated(2, this.reducer.atom(by > 0 ? "up" : "down", [TARGET, SOURCE]), Math.abs(by), [
          operand,
        ]);
      }
      case "rotate": {
        const operands = [this.flat(term.operand), this.flat(term.modulus)];
        return this.repeated(1, this.rotation(term.by), Math.abs(term.by), operands);
      }
    }
  }

  private defined(order: Order, operands: readonly Flat[], definition: (variable: number) => Use): Flat {
    const variable = this.variables.temporary(order);
    return { variable, temporary: true, condition: this.given(operands, definition(variable)) };
  }

  private related(order: Order, relation: Relation, operands: readonly Flat[], amount = 0): Flat {
    const others = operands.map(({ variable }) => variable);
    return this.defined(order, operands, (variable) =>
      this.reducer.atom(relation, [variable, ...others], amount),
    );
  }

  private range(from: Flat, to: Flat | undefined): Flat {
    return this.defined(2, to ? [from, to] : [from], (set) =>
      this.reducer.atom("range", [set, from.variable, (to ?? from).variable]),
    );
  }

  /** By halves, so that a long list makes no deep formula. */
  private combined(relation: Relation, parts: readonly Flat[]): Flat {
    if (parts.length === 1) return parts[0]!;
    const half = Math.ceil(parts.length / 2);
    const halves = [parts.slice(0, half), parts.slice(half)].map((some) => this.combined(relation, some));
    return this.related(2, relation, halves);
  }

  private repeated(order: Order, step: Use, times: number, operands: readonly Flat[]): Flat {
    const { reducer } = this;
    const placed = ({ node, variables }: Use, places: readonly (number | undefined)[]): Use =>
      reducer.substituted(
        node,
        variables.map((variable) => places[variable]!),
      );
    const composed = (first: Use, second: Use): Use =>
      reducer.exists(
        MIDDLE,
        reducer.and([placed(first, [SOURCE, MODULUS, MIDDLE]), placed(second, [MIDDLE, MODULUS, TARGET])]),
      );

    let power = times === 0 ? reducer.atom("equal", [TARGET, SOURCE]) : step;
    for (const digit of times.toString(2).slice(1)) {
      power = composed(power, power);
      if (digit === "1") power = composed(power, step);
    }
    const [source, modulus] = operands;
    return this.defined(order, operands, (target) =>
      placed(power, [source!.variable, modulus?.variable, target]),
    );
  }

  /** One step forward or back. From beyond the modulus, every step leads to 0. */
  private rotation(direction: number): Use {
    const { reducer } = this;
    const is = (variable: number, value: number): Use => reducer.atom("number", [variable], value);
    const follows = (later: number, earlier: number): Use => reducer.atom("after", [later, earlier], 1);
    const beyond = reducer.atom("less", [MODULUS, SOURCE]);
    const fits = reducer.atom("less", [TARGET, MODULUS]);
    const full = reducer.atom("equal", [SOURCE, MODULUS]);

    const forward = [
      [follows(TARGET, SOURCE), fits],
      [follows(MODULUS, SOURCE), is(TARGET, 0)],
      [full, is(TARGET, 1), fits],
      [full, is(MODULUS, 1), is(TARGET, 0)],
    ];
    const back = [
      [follows(SOURCE, TARGET), fits],
      [is(SOURCE, 0), follows(MODULUS, TARGET)],
    ];
    const toZero = [
      [beyond, is(TARGET, 0)],
      [is(MODULUS, 0), is(TARGET, 0)],
    ];
    return reducer.or([...(direction > 0 ? forward : back), ...toZero].map((parts) => reducer.and(parts)));
  }
}
