// Prints a machine's states, guards and actions. The three targets share this syntax, and differ in a dialect.
import type {
  Action,
  Component,
  Edge,
  Expression,
  Field,
  Hook,
  Matrix,
  Move,
  Port,
  Queue,
  Records,
  Request,
  Reshaping,
  State,
  Table,
  Transition,
  Trigger,
  Variable,
} from "../machine/machine.js";
import { NONE, TIME, type Value, type ValueType } from "../machine/types.js";
import { commentText } from "./quoting.js";

/** Operands arrive printed. A queue without a type is a counter in every target, and never reaches a dialect. */
export interface Dialect {
  /** What makes `==` and `!=` exact. */
  readonly strictness: "" | "=";
  readonly now: string;
  /** Where a variable, a counter or a component's state is kept: in a bank, the selected copy. */
  place(part: Variable | Queue | Component): string;
  state(component: Component, state: State): string;
  literal(type: ValueType, value: Value): string;
  received(source: Port | Request): string;
  length(queue: Queue): string;
  head(queue: Queue, behind: number): string;
  find(variable: Variable, value: string, among: Variable | undefined): string;
  /** `operands` are its `value`, or its `values`. */
  reshape(reshaping: Reshaping, operands: readonly string[]): string;
  enqueue(queue: Queue, value: string): string;
  dequeue(queue: Queue): string;
  field(table: Records, row: string, field: Field): string;
  cell(table: Matrix, row: string, column: string): string;
  call(hook: Hook, values: readonly string[]): string;
  ask(hook: Hook, values: readonly string[]): string;
  /** A condition that holds when the trigger fires. `operand` is the value to send, or the time to wait for. */
  fires(trigger: Trigger, operand: string | undefined): string;
  atEdge(edge: Edge, component: Component): string;
  /** What is still to do once a message has been found waiting. */
  consume(port: Port, valueIsRead: boolean): string[];
}

/** The body of a function that makes the component's next move, and returns whether there was one. */
export function advanceBody(component: Component, dialect: Dialect, margin: string): string {
  const inner = `${margin}    `;
  const cases = component.states.map((state) => {
    const label = `${margin}  case ${dialect.state(component, state)}: // ${commentText(state.note)}`;
    const body =
      state.kind === "wait" ? waiting(state, component, dialect) : branching(state, component, dialect);
    return [label, ...body].join(`\n${inner}`);
  });

  const last = `${margin}  default:\n${inner}return false;`;
  return [`${margin}switch (${dialect.place(component)}) {`, ...cases, last, `${margin}}`].join("\n");
}

export function requestBody(request: Request, dialect: Dialect): { guard: string; actions: string[] } {
  const printer = new Printer(dialect, request);
  return {
    guard: printer.expression(request.guard),
    actions: printer.actions(request.actions),
  };
}

export function printExpression(expression: Expression, dialect: Dialect): string {
  return new Printer(dialect).expression(expression);
}

export function rowValues(table: Table, values: readonly Value[], dialect: Dialect): string[] {
  return values.map((value, k) =>
    dialect.literal(table.kind === "matrix" ? table.type : table.fields[k]!.type, value),
  );
}

function waiting(
  { transitions }: State & { kind: "wait" },
  component: Component,
  dialect: Dialect,
): string[] {
  const lines: string[] = [];
  for (const transition of transitions) {
    const port = transition.trigger?.kind === "receive" ? transition.trigger.port : undefined;
    const printer = new Printer(dialect, port);
    const condition = printer.condition(transition, component);
    const move = printer.move(transition, component);
    if (condition === "") return [...lines, ...move];

    const consumed = port ? dialect.consume(port, printer.readsReceived) : [];
    lines.push(`if (${condition}) {`, ...indent([...consumed, ...move]), "}");
  }
  return [...lines, "return false;"];
}

function branching(state: State & { kind: "branch" }, component: Component, dialect: Dialect): string[] {
  const printer = new Printer(dialect);
  const cases = [...state.cases].flatMap(([value, move]) => [
    `case ${dialect.literal(state.type, value)}:`,
    ...indent(printer.move(move, component)),
  ]);
  const undecided =
    state.type.kind === "optional" ? [`case ${dialect.literal(state.type, NONE)}:`, "  return false;"] : [];
  const otherwise = state.otherwise ? printer.move(state.otherwise, component) : ["return false;"];

  const selection = [
    `switch (${printer.expression(state.selector)}) {`,
    ...indent([...cases, ...undecided, "default:", ...indent(otherwise)]),
    "}",
  ];
  return state.guard
    ? [`if (${printer.expression(state.guard)}) {`, ...indent(selection), "}", "return false;"]
    : selection;
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** Prints the parts of one transition or request, in which `received` is the value that `source` brought. */
class Printer {
  readsReceived = false;

  constructor(
    private readonly dialect: Dialect,
    private readonly source?: Port | Request,
  ) {}

  condition({ guard, edge, trigger }: Transition, component: Component): string {
    const conditions = guard ? [edge || trigger ? this.operand(guard, "all") : this.expression(guard)] : [];
    if (edge) conditions.push(this.dialect.atEdge(edge, component));
    if (trigger) {
      const operand =
        trigger.kind === "send" ? trigger.value : trigger.kind === "timeout" ? trigger.at : undefined;
      conditions.push(this.dialect.fires(trigger, operand && this.expression(operand)));
    }
    return conditions.join(" && ");
  }

  move({ actions, target }: Move, component: Component): string[] {
    return [
      ...this.actions(actions),
      `${this.dialect.place(component)} = ${this.dialect.state(component, component.states[target]!)};`,
      "return true;",
    ];
  }

  actions(actions: readonly Action[]): string[] {
    return actions.flatMap((action) =>
      action.kind === "if"
        ? [`if (${this.expression(action.condition)}) {`, ...indent(this.actions(action.actions)), "}"]
        : this.statement(action),
    );
  }

  private statement(action: Exclude<Action, { kind: "if" }>): string {
    const { dialect } = this;
    switch (action.kind) {
      case "assign":
        return `${dialect.place(action.variable)} = ${this.expression(action.value)};`;
      case "count":
        return `${dialect.place(action.variable)}${action.by > 0 ? "++" : "--"};`;
      case "enqueue":
        if (action.value === undefined) return `${dialect.place(action.queue)}++;`;
        return dialect.enqueue(action.queue, this.expression(action.value));
      case "dequeue":
        return action.queue.type ? dialect.dequeue(action.queue) : `${dialect.place(action.queue)}--;`;
      case "call":
        return dialect.call(action.hook, this.all(action.values));
    }
  }

  expression(expression: Expression): string {
    const { dialect } = this;
    switch (expression.kind) {
      case "literal":
        return dialect.literal(expression.type, expression.value);
      case "variable":
        return dialect.place(expression.variable);
      case "received":
        this.readsReceived = true;
        return dialect.received(this.source!);
      case "now":
        return dialect.now;
      case "later":
        return `${dialect.now} + ${dialect.literal(TIME, expression.by)}`;
      case "since":
        return `${dialect.now} - ${this.expression(expression.time)}`;
      case "empty":
        return `${this.length(expression.queue)} ==${dialect.strictness} 0`;
      case "filled":
        return `${this.length(expression.queue)} > ${(expression.count ?? 1) - 1}`;
      case "room":
        return `${this.length(expression.queue)} < ${expression.queue.depth + 1 - (expression.count ?? 1)}`;
      case "head":
        return dialect.head(expression.queue, expression.behind ?? 0);
      case "not":
        return `!(${this.expression(expression.operand)})`;
      case "all":
      case "any": {
        const operands = expression.operands.map((operand) => this.operand(operand, expression.kind));
        return (
          operands.join(expression.kind === "all" ? " && " : " || ") || String(expression.kind === "all")
        );
      }
      case "in": {
        const { component, states } = expression;
        const is = `${dialect.place(component)} ==${dialect.strictness} `;
        return (
          states.map((state) => is + dialect.state(component, component.states[state]!)).join(" || ") ||
          "false"
        );
      }
      case "find":
        return dialect.find(expression.variable, this.expression(expression.value), expression.among);
      case "compare": {
        const operator = expression.operator + (expression.operator.endsWith("=") ? dialect.strictness : "");
        return `${this.expression(expression.left)} ${operator} ${this.expression(expression.right)}`;
      }
      case "field":
        return dialect.field(expression.table, this.expression(expression.row), expression.field);
      case "cell":
        return dialect.cell(
          expression.table,
          this.expression(expression.row),
          this.expression(expression.column),
        );
      case "ask":
        return dialect.ask(expression.hook, this.all(expression.values));
      default:
        return dialect.reshape(
          expression,
          this.all("value" in expression ? [expression.value] : expression.values),
        );
    }
  }

  /** Compilers warn where `&&` and `||` meet without brackets. */
  private operand(expression: Expression, within: "all" | "any"): string {
    const isMixed =
      expression.kind === "in"
        ? within === "all" && expression.states.length > 1
        : expression.kind === (within === "all" ? "any" : "all");
    return isMixed ? `(${this.expression(expression)})` : this.expression(expression);
  }

  private length(queue: Queue): string {
    return queue.type ? this.dialect.length(queue) : this.dialect.place(queue);
  }

  private all(expressions: readonly Expression[]): string[] {
    return expressions.map((expression) => this.expression(expression));
  }
}
