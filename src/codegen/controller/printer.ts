// Prints a controller's expressions. Its states are numbers in every target, and so differ only in a notation.
import type { Expression, Fact, Field, Predicate, Records, Variable } from "../../machine/machine.js";
import {
  smallestUnsigned,
  widthOf,
  type Enumeration,
  type Scalar,
  type ValueType,
} from "../../machine/types.js";

export interface Notation {
  /** What makes `==` and `!=` exact. */
  readonly strictness: "" | "=";
  /** What comes before the name of a variable. */
  readonly owner: string;
  /** What a predicate is called with. */
  readonly argument: string;
  /** What follows an index. */
  readonly presence: "" | "!";
  /** Undefined where all numbers are of one type, and a quotient is not whole. */
  readonly cast: ((type: Scalar, operand: string) => string) | undefined;
  type(type: Scalar): string;
  /** Declares a local constant. */
  local(type: Scalar, name: string): string;
  /** The name of a variable, or of a function or a local constant. */
  word(owner: unknown, words: string): string;
  constant(owner: unknown, words: string): string;
  event(position: number): string;
  cause(position: number): string;
  /** An event or a cause as the source file writes it, if not by its public name. */
  readonly shortened?: (name: string) => string;
  fact(fact: Fact): string;
  /** The public names of an enumeration that a fact shows. */
  states(enumeration: Enumeration): { readonly name?: string; readonly members: readonly string[] };
}

type Kind<Name> = Expression & { readonly kind: Name };

export function storedAs(type: ValueType): Scalar {
  if (type.kind === "enumeration") return smallestUnsigned(type.members.length - 1);
  if (type.kind !== "scalar") throw new Error(`a controller has no value of the kind '${type.kind}'`);
  return type.scalar;
}

/** It notes what the printed code uses, since compilers warn of anything else that is declared. */
export class Printer {
  readonly predicates = new Set<Predicate>();
  readonly tables = new Set<Records>();
  readonly members = new Map<Enumeration, Map<number, string>>();
  private readonly magnitudes = new Map<Expression, number>();

  constructor(private readonly notation: Notation) {}

  place(variable: Variable): string {
    return this.notation.owner + this.notation.word(variable, variable.name);
  }

  field({ name }: Field): string {
    return this.notation.word(`field ${name}`, name);
  }

  predicate(predicate: Predicate): string {
    return this.notation.word(predicate, `${predicate.name} holds`);
  }

  /** The value, as one of the variable's type. */
  stored({ type }: Variable, value: Expression): string {
    const { cast } = this.notation;
    const scalar = storedAs(type);
    const fits = scalar === "bool" || value.kind === "literal" || typeOfPlace(value) === scalar;
    return fits || !cast ? this.expression(value) : cast(scalar, this.operand(value));
  }

  expression(expression: Expression): string {
    const { notation } = this;
    switch (expression.kind) {
      case "literal":
        return this.literal(expression.type, Number(expression.value));
      case "variable":
        return this.place(expression.variable);
      case "holds":
        this.predicates.add(expression.predicate);
        return `${this.predicate(expression.predicate)}(${notation.argument})`;
      case "field": {
        const { table, row, field } = expression;
        this.tables.add(table);
        const name = notation.constant(table, table.name);
        return `${name}[${this.expression(row)}]${notation.presence}.${this.field(field)}`;
      }
      case "not":
        return `!${this.operand(expression.operand)}`;
      case "all":
      case "any":
        return expression.operands
          .map((operand) =>
            operand.kind === expression.kind ? this.expression(operand) : this.clause(operand),
          )
          .join(expression.kind === "all" ? " && " : " || ");
      case "select": {
        const { condition, then, otherwise } = expression;
        const rest = otherwise.kind === "select" ? this.expression(otherwise) : this.arm(otherwise);
        return `${this.clause(condition)} ? ${this.arm(then)} : ${rest}`;
      }
      case "compare":
        return this.comparison(expression);
      case "arithmetic":
        return this.calculation(expression);
      default:
        throw new Error(`a controller has no expression of the kind '${expression.kind}'`);
    }
  }

  literal(type: ValueType, value: number): string {
    if (type.kind !== "enumeration") return String(storedAs(type) === "bool" ? value !== 0 : value);

    if (!this.members.has(type)) this.members.set(type, new Map());
    const names = this.members.get(type)!;
    if (!names.has(value))
      names.set(
        value,
        this.notation.constant({}, `${type.name.replace(/ state$/, "")} ${type.members[value]}`),
      );
    return names.get(value)!;
  }

  private comparison({ left, operator, right }: Kind<"compare">): string {
    const side = (operand: Expression, other: Expression): string => {
      if (operand.kind === "arithmetic") return this.expression(operand);
      return operand.kind === "not"
        ? `(${this.expression(operand)})`
        : this.signed(operand, other.kind === "literal");
    };
    const strictness = operator === "==" || operator === "!=" ? this.notation.strictness : "";
    return `${side(left, right)} ${operator}${strictness} ${side(right, left)}`;
  }

  /** In C it starts from 32 bits where it needs them, since an `int` may have only 16. */
  private calculation(calculation: Kind<"arithmetic">): string {
    const { left, operator, right } = calculation;
    const { cast } = this.notation;
    const isChain = left.kind === "arithmetic" && (operator === "+" || operator === "-");
    const isWide = (expression: Expression): boolean => this.magnitude(expression) >= 2 ** 15;

    const widens = cast && isWide(calculation) && !(left.kind === "arithmetic" && isWide(left));
    const first = widens
      ? cast("i32", this.operand(left))
      : isChain
        ? this.expression(left)
        : this.number(left);
    const text = `${first} ${operator} ${this.number(right)}`;
    return operator === "/" && !cast ? `((${text}) | 0)` : text;
  }

  /** A bound on the size of the value and of its parts. */
  private magnitude(expression: Expression): number {
    const known = this.magnitudes.get(expression);
    if (known !== undefined) return known;

    let size = 2 ** widthOf(typeOfPlace(expression) ?? "bool");
    if (expression.kind === "literal") size = Math.max(Math.abs(Number(expression.value)), 1);
    if (expression.kind === "select")
      size = Math.max(this.magnitude(expression.then), this.magnitude(expression.otherwise));
    if (expression.kind === "arithmetic") {
      const [left, right] = [this.magnitude(expression.left), this.magnitude(expression.right)];
      size = expression.operator === "*" ? left * right : left + right;
    }
    this.magnitudes.set(expression, size);
    return size;
  }

  /** In C a test is 1 or 0 as it stands. */
  private number(expression: Expression): string {
    const isCount =
      expression.kind === "select" && isLiteral(expression.then, 1) && isLiteral(expression.otherwise, 0);
    return isCount && this.notation.cast ? this.operand(expression.condition) : this.signed(expression);
  }

  /** C would turn whatever meets a `uint32_t` into one. */
  private signed(expression: Expression, meetsLiteral = false): string {
    const { cast } = this.notation;
    const text = this.operand(expression);
    return cast && !meetsLiteral && typeOfPlace(expression) === "u32" ? cast("i32", text) : text;
  }

  private arm(expression: Expression): string {
    return expression.kind === "arithmetic" || expression.kind === "compare"
      ? this.expression(expression)
      : this.signed(expression);
  }

  private clause(expression: Expression): string {
    return expression.kind === "compare" ? this.expression(expression) : this.operand(expression);
  }

  private operand(expression: Expression): string {
    const isCompound = ["all", "any", "select", "compare", "arithmetic"].includes(expression.kind);
    return isCompound ? `(${this.expression(expression)})` : this.expression(expression);
  }
}

function isLiteral(expression: Expression, value: number): boolean {
  return expression.kind === "literal" && expression.value === value;
}

function typeOfPlace(expression: Expression): Scalar | undefined {
  if (expression.kind === "variable") return storedAs(expression.variable.type);
  return expression.kind === "field" ? storedAs(expression.field.type) : undefined;
}
