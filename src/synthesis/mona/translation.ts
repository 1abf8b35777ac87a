// Turns a program's formulas into a graph, with each variable's restriction wherever the variable occurs.
import type {
  Formula,
  Order,
  Predicate,
  Program,
  Value,
  Variable,
} from "../../rules/formats/mona/program.js";
import { ranking, renumbered, type Use } from "./graph.js";
import { relationOf, type Reducer } from "./reduction.js";
import { Terms, type Flat } from "./terms.js";

interface Slot {
  readonly order: Order;
  /** No default restriction applies to it. */
  readonly temporary: boolean;
  restriction: Restriction;
}

interface Restriction {
  readonly where: Formula | undefined;
  /** Its translations: outside a default restriction, and within one. */
  readonly known: (Use | undefined)[];
}

/** A macro's parameter stands for its argument. Any other variable has a number. */
type Binding = number | Argument;
type Argument = Flat | Use;

export class Translation {
  private readonly slots: Slot[] = [];
  /** No predicate calls itself, so a variable has only one meaning at a time. */
  private readonly bindings = new Map<Variable, Binding>();
  /** For each predicate, its body by the order of the variables that it is called with. */
  private readonly bodies = new Map<Predicate, Map<string, Use>>();
  private readonly restricting = new Set<number>();
  private readonly terms: Terms;
  private inDefault = false;

  /** The free variables are numbered as they are declared. */
  constructor(
    private readonly program: Program,
    private readonly reducer: Reducer,
  ) {
    for (const variable of program.globals) this.bind(variable);
    this.terms = new Terms(reducer, {
      temporary: (order) => this.newSlot(order, true, undefined),
      occurrence: (variable) => this.occurrence(variable),
    });
  }

  /** True where the variable has a value that it may have, and undefined elsewhere. */
  restricted(variable: number): Use {
    const { graph } = this.reducer;
    const { order, restriction } = this.slots[variable]!;
    const condition = this.conditionOn(variable);
    if (condition.node === graph.always.node) return condition;

    const usual = order === 1 && (restriction.where === undefined || this.restricting.has(variable));
    return graph.apply(usual ? "confine" : "restrict", [condition]);
  }

  conditionOn(variable: number): Use {
    const { reducer } = this;
    const { order, temporary, restriction } = this.slots[variable]!;
    const placed = order === 1 ? reducer.atom("placed", [variable]) : reducer.graph.always;
    if (this.restricting.has(variable)) return placed;

    const { where, known } = restriction;
    const context = Number(this.inDefault);
    if (known[context] === undefined) {
      this.restricting.add(variable);
      const usual = temporary || this.inDefault ? undefined : this.program.defaults.get(order);
      const conditions = where ? [this.formula(where)] : usual ? [this.byDefault(usual, variable)] : [];
      known[context] = reducer.and([placed, ...conditions]);
      this.restricting.delete(variable);
    }
    return known[context];
  }

  private byDefault(parameter: Variable, variable: number): Use {
    this.bindings.set(parameter, variable);
    this.inDefault = true;
    const condition = this.formula(parameter.where!);
    this.inDefault = false;
    return condition;
  }

  private newSlot(order: Order, temporary: boolean, where: Formula | undefined): number {
    return this.slots.push({ order, temporary, restriction: { where, known: [] } }) - 1;
  }

  private bind(variable: Variable): number {
    const number = this.newSlot(variable.order, false, variable.where);
    this.bindings.set(variable, number);
    return number;
  }

  private occurrence(variable: Variable): Flat {
    const binding = this.bindings.get(variable) as number | Flat;
    if (typeof binding !== "number") return binding;
    return { variable: binding, temporary: false, condition: this.restricted(binding) };
  }

  formula(formula: Formula): Use {
    const { reducer, terms } = this;
    switch (formula.kind) {
      case "truth":
        return formula.value ? reducer.graph.always : reducer.graph.never;
      case "flag": {
        const binding = this.bindings.get(formula.variable) as number | Use;
        if (typeof binding !== "number") return binding;
        return reducer.and([reducer.atom("flag", [binding]), this.restricted(binding)]);
      }
      case "compare": {
        const operands = formula.operands.map((term) => terms.flat(term));
        return terms.given(
          operands,
          reducer.atom(
            formula.comparison,
            operands.map(({ variable }) => variable),
          ),
        );
      }
      case "not":
        return reducer.graph.not(this.formula(formula.operand));
      case "restrict":
      case "prefix":
        return reducer.graph.apply(formula.kind, [this.formula(formula.operand)]);
      case "and":
      case "or":
        return reducer[formula.kind](formula.operands.map((operand) => this.formula(operand)));
      case "implies":
      case "iff":
        return reducer[formula.kind](this.formula(formula.operands[0]!), this.formula(formula.operands[1]!));
      case "exists":
        return formula.variables
          .map((variable) => this.bind(variable))
          .reduceRight((body, variable) => reducer.exists(variable, body), this.formula(formula.body));
      case "let":
        return this.letIn(formula);
      case "call":
        return formula.predicate.macro ? this.expansion(formula) : this.call(formula);
    }
  }

  private argument(value: Value): Argument {
    return value.order === 0 ? this.formula(value.formula) : this.terms.flat(value.term);
  }

  private letIn({ variables, values, body }: Formula & { kind: "let" }): Use {
    const { reducer } = this;
    const definitions = values.map((value) => this.argument(value));
    const numbers = variables.map((variable) => this.bind(variable));

    return definitions.reduce((rest: Use, value, k) => {
      const variable = numbers[k]!;
      if ("node" in value)
        return reducer.exists(
          variable,
          reducer.and([rest, reducer.iff(value, reducer.atom("flag", [variable]))]),
        );
      const equation = reducer.atom(variables[k]!.order === 1 ? "equal" : "same", [value.variable, variable]);
      return reducer.exists(variable, this.terms.given([value], reducer.and([rest, equation])));
    }, this.formula(body));
  }

  private expansion({ predicate, values }: Formula & { kind: "call" }): Use {
    const given = values.map((value) => this.argument(value));
    predicate.parameters.forEach((parameter, k) => this.bindings.set(parameter, given[k]!));
    return this.formula(predicate.body);
  }

  private call({ predicate, values }: Formula & { kind: "call" }): Use {
    const given = values.map((value) => this.asVariable(this.argument(value)));
    const body = this.bodyOf(
      predicate,
      given.map(({ variable }) => variable),
    );
    return given.reduceRight((rest, argument) => this.terms.given([argument], rest), body);
  }

  private asVariable(argument: Argument): Flat {
    const { reducer } = this;
    if (!("node" in argument)) return argument;
    if (relationOf(argument.node) === "flag")
      return { variable: argument.variables[0]!, temporary: false, condition: reducer.graph.always };

    const variable = this.newSlot(0, true, undefined);
    return { variable, temporary: true, condition: reducer.iff(reducer.atom("flag", [variable]), argument) };
  }

  /** As in MONA, the first call with its variables in some order serves for all others with that order. */
  private bodyOf(predicate: Predicate, given: readonly number[]): Use {
    const all = [...given, ...predicate.globals.map((variable) => this.bindings.get(variable) as number)];
    const { sorted, rank } = ranking(all);
    const pattern = all.map(rank).join();

    const bodies = this.bodies.get(predicate) ?? new Map<string, Use>();
    this.bodies.set(predicate, bodies);
    if (!bodies.has(pattern)) bodies.set(pattern, renumbered(this.newBody(predicate, given), rank));
    return renumbered(bodies.get(pattern)!, (place) => sorted[place]!);
  }

  /** Within it, an argument has the restriction of its parameter in place of its own. */
  private newBody({ parameters, body }: Predicate, given: readonly number[]): Use {
    const slots = given.map((variable) => this.slots[variable]!);
    const saved = slots.map(({ restriction }) => restriction);
    parameters.forEach((parameter, k) => {
      this.bindings.set(parameter, given[k]!);
      slots[k]!.restriction = { where: parameter.where, known: [] };
    });

    const use = this.reducer.graph.apply("unit", [this.formula(body)]);
    slots.forEach((slot, k) => (slot.restriction = saved[k]!));
    return use;
  }
}
