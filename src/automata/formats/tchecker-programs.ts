// Parses the expressions and statements in a TChecker file's attributes, straight into the elaborated language.
import { lineOf, type Span, type Word } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import { branch, checked, conditional } from "../elaboration/folding.js";
import { refuse, WORK, type Ledger } from "../elaboration/problems.js";
import {
  constant,
  LARGEST_INTEGER,
  SMALLEST_INTEGER,
  type BinaryOperator,
  type Expression,
  type Place,
  type Slot,
  type Statement,
  type Variable,
} from "../expression.js";
import { ALWAYS, type Condition } from "../model.js";
import {
  arithmetic,
  comparison,
  conjunction,
  hasClocks,
  integer,
  negation,
  sumOf,
  valueOf,
  type Comparison,
  type Operand,
} from "./tchecker-operands.js";
import { Tokens } from "./tchecker-tokens.js";

/** Every variable and clock is an array. One of size 1 needs no index. */
export interface Storage {
  readonly kind: "variable" | "clock" | "local";
  readonly first: number;
  readonly size: number;
  readonly span: Span;
}

export interface Surroundings {
  readonly globals: ReadonlyMap<string, Storage>;
  readonly ledger: Ledger;
}

const COMPARISONS: readonly Comparison[] = ["<", "<=", "==", "!=", ">=", ">"];
const ORDERS: readonly Comparison[] = ["<", "<="];
const ADDITIVE: readonly BinaryOperator[] = ["+", "-"];
const MULTIPLICATIVE: readonly BinaryOperator[] = ["*", "/", "%"];
const AFTER_STATEMENTS = ["", "end", "else"];
const MOST_SUGGESTED = 2000;

/** The conjunction of the conditions in the spans. */
export function conditionIn(spans: readonly Span[], surroundings: Surroundings): Condition {
  if (spans.length === 0) return ALWAYS;
  const { value, clocks } = conjunction(spans.map((span) => new Parser(span, surroundings).wholeCondition()));
  return { discrete: value, clocks };
}

export function updateIn(span: Span, surroundings: Surroundings): Statement[] {
  return new Parser(span, surroundings).wholeUpdate();
}

class Parser {
  private readonly tokens: Tokens;
  private readonly frame: { variables: Variable[] } = { variables: [] };
  private readonly locals = new Map<string, Storage>();
  private readonly globals: ReadonlyMap<string, Storage>;
  private readonly ledger: Ledger;

  constructor(span: Span, { globals, ledger }: Surroundings) {
    this.tokens = new Tokens(span);
    this.globals = globals;
    this.ledger = ledger;
  }

  wholeCondition(): Operand {
    const condition = this.expression();
    if (this.tokens.next.text !== "") this.tokens.expected("'&&' or the end of the condition");
    return condition;
  }

  wholeUpdate(): Statement[] {
    const statements = this.block();
    if (this.tokens.next.text !== "") this.tokens.expected("';' or the end of the update");
    return statements;
  }

  /** A local variable lasts to the end of its block. */
  private block(): Statement[] {
    const { tokens, locals } = this;
    const outer = locals.size;
    const parts: (readonly Statement[])[] = [];
    do parts.push(this.ledger.within(tokens.next.span, () => this.statement()));
    while (tokens.accept(";") && !AFTER_STATEMENTS.includes(tokens.next.text));

    for (const name of [...locals.keys()].slice(outer)) locals.delete(name);
    return parts.flat();
  }

  private statement(): readonly Statement[] {
    const { tokens } = this;
    const { span } = tokens.next;
    if (tokens.accept("nop")) return [];
    if (tokens.accept("local")) return this.localDeclaration();

    if (tokens.accept("if")) {
      const condition = this.integerBefore("then");
      const then = this.block();
      const otherwise = tokens.accept("else") ? this.block() : [];
      tokens.expect("end");
      return branch(condition, then, otherwise);
    }

    if (tokens.accept("while")) {
      const condition = this.integerBefore("do");
      const body = this.block();
      tokens.expect("end");
      return [{ kind: "loop", condition, body, step: [], span }];
    }
    return tokens.isName() ? [this.assignment()] : tokens.expected("a statement");
  }

  private assignment(): Statement {
    const { tokens } = this;
    const name = tokens.take();
    const { kind, slot } = this.element(name);
    tokens.expect("=");
    const source = sumOf(this.sum());
    const span = tokens.since(name.span);

    if (kind !== "clock")
      return { kind: "assign", target: this.placeOf(kind, slot), value: valueOf(source), span };
    if (!hasClocks(source)) return { kind: "reset", clock: slot, value: source.value, span };
    if (source.added.length !== 1 || source.subtracted.length > 0)
      refuse(source.span, "a clock is set to an integer, or to one clock plus an integer");
    return { kind: "reset", clock: slot, source: source.added[0]!, value: source.value, span };
  }

  private localDeclaration(): Statement[] {
    const { tokens, frame } = this;
    const { text: name, span } = tokens.isName() ? tokens.take() : tokens.expected("a name");
    const earlier = this.locals.get(name) ?? this.globals.get(name);
    if (earlier) refuse(span, `'${name}' is already declared, on line ${lineOf(earlier.span)}`);

    const isArray = tokens.accept("[");
    const size = isArray ? this.integerBefore("]") : constant(1);
    if (size.kind !== "constant" || size.value < 1)
      refuse(tokens.since(span), "the size of a local array must be a positive constant");
    const value = !isArray && tokens.accept("=") ? valueOf(this.expression()) : constant(0);

    this.ledger.spend(size.value * WORK.slot, span);
    this.locals.set(name, { kind: "local", first: frame.variables.length, size: size.value, span });
    return Array.from({ length: size.value }, (_, index) => {
      const shown = isArray ? `${name}[${index}]` : name;
      const slot =
        frame.variables.push({ name: shown, low: SMALLEST_INTEGER, high: LARGEST_INTEGER, initial: 0 }) - 1;
      return { kind: "assign", target: this.placeOf("local", slot), value, span };
    });
  }

  private integerBefore(closing: string): Expression {
    return valueOf(this.expressionBefore(closing));
  }

  private expressionBefore(closing: string): Operand {
    const operand = this.expression();
    this.tokens.expect(closing);
    return operand;
  }

  private expression(): Operand {
    const operands = [this.atom()];
    while (this.tokens.accept("&&")) operands.push(this.atom());
    return operands.length === 1 ? operands[0]! : conjunction(operands);
  }

  /** Unlike in C, `!a == b` negates the comparison, and `a < b < c` compares `b` twice. */
  private atom(): Operand {
    const { tokens } = this;
    const { span } = tokens.next;
    if (tokens.accept("!"))
      return negation(
        this.ledger.within(span, () => this.atom()),
        tokens.since(span),
      );

    const left = this.sum();
    const operator = this.operatorAmong(COMPARISONS);
    if (operator === undefined) return left;

    const middle = this.sum();
    const first = comparison(operator, left, middle);
    const second = this.operatorAmong(COMPARISONS);
    if (second === undefined) return first;
    if (!ORDERS.includes(operator) || !ORDERS.includes(second))
      refuse(tokens.since(span), "only '<' and '<=' can be chained", "join the comparisons with '&&'");
    return conjunction([first, comparison(second, middle, this.sum())]);
  }

  private sum(): Operand {
    return this.chain(ADDITIVE, () => this.chain(MULTIPLICATIVE, () => this.factor()));
  }

  private chain(operators: readonly BinaryOperator[], operand: () => Operand): Operand {
    let result = operand();
    for (let operator; (operator = this.operatorAmong(operators));) {
      result = arithmetic(operator, result, operand());
      this.ledger.reach(result.height, result.span);
    }
    return result;
  }

  private operatorAmong<Operator extends string>(operators: readonly Operator[]): Operator | undefined {
    return operators.find((operator) => this.tokens.accept(operator));
  }

  private factor(): Operand {
    const { tokens, ledger } = this;
    const { text, span } = tokens.next;
    if (tokens.accept("-"))
      return arithmetic(
        "-",
        integer(constant(0), span),
        ledger.within(span, () => this.factor()),
      );

    if (tokens.accept("(")) {
      const inner = ledger.within(
        span,
        () => (tokens.accept("if") ? this.choice() : this.expressionBefore(")")),
        2,
      );
      return { ...inner, span: tokens.since(span) };
    }

    if (/^\d/.test(text)) {
      if (Number(text) > LARGEST_INTEGER) refuse(span, "this number does not fit in 32 bits");
      return integer(constant(Number(tokens.take().text)), span);
    }

    if (!tokens.isName()) tokens.expected("a number, a name or '('");
    const { kind, slot, height } = this.element(tokens.take());
    if (kind === "clock") return { ...integer(constant(0), tokens.since(span), height), added: [slot] };
    return integer(this.placeOf(kind, slot), tokens.since(span), height);
  }

  private choice(): Operand {
    const condition = this.expressionBefore("then");
    const then = this.expressionBefore("else");
    const otherwise = this.expressionBefore(")");
    const height = Math.max(condition.height, then.height, otherwise.height) + 1;
    return integer(
      conditional(valueOf(condition), valueOf(then), valueOf(otherwise)),
      condition.span,
      height,
    );
  }

  private element({ text, span }: Word): { kind: Storage["kind"]; slot: Slot; height: number } {
    const { kind, first, size } =
      this.locals.get(text) ?? this.globals.get(text) ?? this.undeclared({ text, span });
    if (!this.tokens.accept("[")) {
      if (size > 1) refuse(span, `'${text}' is an array of ${size}`, `pick an element, as in ${text}[0]`);
      return { kind, slot: first, height: 1 };
    }

    const index = this.ledger.within(span, () => this.expressionBefore("]"), 2);
    const offset = checked(valueOf(index), { low: 0, high: size - 1 }, "the index", index.span);
    const slot = offset.kind === "constant" ? first + offset.value : { first, count: size, offset };
    return { kind, slot, height: index.height + 2 };
  }

  private undeclared({ text, span }: Word): never {
    const { locals, globals } = this;
    const hint = /^(true|false)$/.test(text)
      ? "write 1 for true, and 0 for false"
      : didYouMean(text, [...locals.keys(), ...(globals.size > MOST_SUGGESTED ? [] : globals.keys())]);
    return refuse(span, `'${text}' is not declared`, hint);
  }

  private placeOf(kind: "variable" | "local", slot: Slot): Place {
    return kind === "variable" ? { kind, slot } : { kind, frame: this.frame, slot };
  }
}
