// Tells formulas, positions and sets apart, resolves names, and works out constants.
import type { Problem } from "../../../text/diagnostics.js";
import type { Span, Word } from "../../../text/source.js";
import { abandon } from "./fault.js";
import type { Comparison, Formula, Order, Term, Value, Variable } from "./program.js";
import type { Scope } from "./scope.js";
import type { Declared, Expression } from "./syntax.js";

type Of<Kind> = Expression & { readonly kind: Kind };

const NOUNS = ["a formula", "a position", "a set"] as const;
const DEEPEST_FORMULA = 800;
const LARGEST_INTEGER = 2 ** 31 - 1;
const CONNECTIVES = new Map([
  ["&", "and"],
  ["|", "or"],
  ["=>", "implies"],
  ["<=>", "iff"],
] as const) as ReadonlyMap<string, "and" | "or" | "implies" | "iff">;

const claim = (formula: Formula): Value => ({ order: 0, formula });
const not = (operand: Formula): Formula => ({ kind: "not", operand });
const compare = (comparison: Comparison, ...operands: Term[]): Formula => ({
  kind: "compare",
  comparison,
  operands,
});

function numberAt(span: Span, value: number): Value {
  if (Math.abs(value) > LARGEST_INTEGER) abandon(span, "this number does not fit in 32 bits");
  return { order: 1, term: { kind: "number", value: value | 0 } };
}

export class Typing {
  private depth = 0;

  constructor(
    private readonly scope: Scope,
    private readonly warnings: Problem[],
  ) {}

  formula(expression: Expression): Formula {
    const value = this.value(expression);
    return value.order === 0 ? value.formula : mismatch(expression, NOUNS[0], value);
  }

  integer(expression: Expression): number {
    const value = this.value(expression);
    if (value.order === 1 && value.term.kind === "number") return value.term.value;
    return abandon(expression.span, "expected an integer constant here");
  }

  /** Brings the variable into scope. */
  declare({ name, where }: Declared, order: Order): Variable {
    const variable: Variable = { name, order };
    this.scope.bind(variable);
    if (where) variable.where = this.formula(where);
    return variable;
  }

  private term(expression: Expression, order: Order, value = this.value(expression)): Term {
    if (value.order === 0 || value.order !== order) return mismatch(expression, NOUNS[order], value);
    if (value.term.kind === "number" && value.term.value < 0)
      abandon(expression.span, `a position cannot be negative, and this is ${value.term.value}`);
    return value.term;
  }

  private valueOf(expression: Expression, order: Order): Value {
    return order === 0 ? claim(this.formula(expression)) : { order, term: this.term(expression, order) };
  }

  private value(expression: Expression): Value {
    try {
      if (++this.depth > DEEPEST_FORMULA)
        abandon(expression.span, `this is nested more than ${DEEPEST_FORMULA} operators deep`);
      switch (expression.kind) {
        case "truth":
          return claim({ kind: "truth", value: expression.word.text === "true" });
        case "integer":
          return numberAt(expression.span, Number(expression.word.text));
        case "name":
          return this.named(expression.word);
        case "call":
          return this.call(expression.name, expression.operands);
        case "operation":
          return this.operation(expression);
        case "set":
          return { order: 2, term: this.set(expression) };
        case "quantifier":
          return claim(this.quantified(expression));
        case "let":
          return claim(this.letIn(expression));
      }
    } finally {
      this.depth--;
    }
  }

  private named(name: Word): Value {
    if (name.text === "empty") return { order: 2, term: { kind: "set", elements: [] } };

    const meaning = this.scope.meaningOf(name);
    if (meaning.kind === "constant") return numberAt(name.span, meaning.value);
    if (meaning.kind === "predicate") return this.call(name, []);

    const { variable } = meaning;
    if (variable.order === 0) return claim({ kind: "flag", variable });
    return { order: variable.order, term: { kind: "variable", variable } };
  }

  private call(name: Word, operands: readonly Expression[]): Value {
    const { text, span } = name;
    const expectCount = (count: number): void => {
      if (operands.length !== count)
        abandon(span, `'${text}' takes ${count} argument${count === 1 ? "" : "s"}, not ${operands.length}`);
    };

    if (text === "empty" || text === "pconst") expectCount(1);
    if (text === "empty") return claim(compare("empty", this.term(operands[0]!, 2)));
    if (text === "restrict" || text === "prefix")
      return claim({ kind: text, operand: this.formula(operands[0]!) });
    if (text === "export") {
      this.warnings.push({ span, message: "'export' writes no file here, and only stands for its formula" });
      return claim(this.formula(operands[0]!));
    }
    if (text === "pconst") {
      const value = this.integer(operands[0]!);
      if (value < 0) abandon(operands[0]!.span, "'pconst' takes no negative number");
      return { order: 2, term: { kind: "pconst", value } };
    }

    const meaning = this.scope.meaningOf(name);
    if (meaning.kind !== "predicate") abandon(span, `'${text}' is a ${meaning.kind}, not a predicate`);
    const { predicate } = meaning;
    expectCount(predicate.parameters.length);
    const values = predicate.parameters.map(({ order }, k) => this.valueOf(operands[k]!, order));
    return claim({ kind: "call", predicate, values });
  }

  private set({ elements }: Of<"set">): Term {
    return {
      kind: "set",
      elements: elements.map(({ from, to }) => ({
        from: this.term(from, 1),
        ...(to && { to: this.term(to, 1) }),
      })),
    };
  }

  private quantified({ keyword, order, names, body }: Of<"quantifier">): Formula {
    return this.scope.within(names, () => {
      const variables = names.map((declared) => this.declare(declared, order));
      const formula = this.formula(body);
      if (keyword.text.startsWith("ex")) return { kind: "exists", variables, body: formula };
      return not({ kind: "exists", variables, body: not(formula) });
    });
  }

  private letIn({ keyword, order, values: definitions, body }: Of<"let">): Formula {
    if (order === 0) {
      const message = "MONA 1.4 ignores the body of a 'let0', so its verdict may differ from this one";
      this.warnings.push({ span: keyword.span, message });
    }

    const values = definitions.map(({ value }) => this.valueOf(value, order));
    return this.scope.within(definitions, () => {
      const variables = definitions.map(({ name }) => this.declare({ name, where: undefined }, order));
      return { kind: "let", variables, values, body: this.formula(body) };
    });
  }

  private operation(operation: Of<"operation">): Value {
    const { operator, operands, span } = operation;
    const { text } = operator;
    const connective = CONNECTIVES.get(text);
    if (connective) return claim({ kind: connective, operands: operands.map((part) => this.formula(part)) });

    switch (text) {
      case "~":
        return claim(not(this.formula(operands[0]!)));
      case "min":
      case "max":
        return { order: 1, term: { kind: text, operand: this.term(operands[0]!, 2) } };
      case "union":
      case "inter":
      case "\\": {
        const kind = text === "\\" ? "difference" : text;
        return { order: 2, term: { kind, operands: operands.map((part) => this.term(part, 2)) } };
      }
      case "+":
      case "-":
        return operands.length === 1 ? numberAt(span, -this.integer(operands[0]!)) : this.sum(operation);
      case "*":
      case "/": {
        const [left, right] = [this.integer(operands[0]!), this.integer(operands[1]!)];
        if (text === "/" && right === 0) abandon(operator.span, "this divides by zero");
        return numberAt(span, text === "*" ? left * right : Math.trunc(left / right));
      }
      case "%":
        return abandon(operator.span, "'%' stands only in 'p + n % q' and 'p - n % q'");
      default:
        return claim(this.comparison(text, operands[0]!, operands[1]!));
    }
  }

  private sum({ operator, operands, span }: Of<"operation">): Value {
    const [left, right] = [operands[0]!, operands[1]!];
    const sign = operator.text === "+" ? 1 : -1;
    if (right.kind === "operation" && right.operator.text === "%") {
      const [operand, by] = [this.term(left, 1), sign * this.integer(right.operands[0]!)];
      return { order: 1, term: { kind: "rotate", operand, by, modulus: this.term(right.operands[1]!, 1) } };
    }

    const value = this.value(left);
    if (value.order === 0) return mismatch(left, "a position or a set", value);
    const { order, term } = value;
    const by = sign * this.integer(right);
    if (term.kind === "number") return numberAt(span, term.value + by);
    return by === 0 ? value : { order, term: { kind: "shift", order, operand: term, by } };
  }

  private comparison(text: string, left: Expression, right: Expression): Formula {
    if (text === "sub") return compare("sub", this.term(left, 2), this.term(right, 2));
    if (text === "in" || text === "notin") {
      const member = compare("in", this.term(left, 1), this.term(right, 2));
      return text === "in" ? member : not(member);
    }
    if (text === "=" || text === "~=") {
      const value = this.value(left);
      const { order } = value;
      if (order === 0) abandon(left.span, `'${text}' compares no formulas`, "their equivalence is '<=>'");
      const equal = compare(
        order === 1 ? "equal" : "same",
        this.term(left, order, value),
        this.term(right, order),
      );
      return text === "=" ? equal : not(equal);
    }

    const [first, second] = [this.term(left, 1), this.term(right, 1)];
    const comparison = text.endsWith("=") ? "atMost" : "less";
    return text.startsWith("<") ? compare(comparison, first, second) : compare(comparison, second, first);
  }
}

function mismatch({ span }: Expression, expected: string, found: Value): never {
  return abandon(span, `expected ${expected}, found ${NOUNS[found.order]}`);
}
