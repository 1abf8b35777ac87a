// Prints a machine's states, guards and actions. The three targets share this syntax, and differ in a dialect.
import { failuresOf, haltOf } from "../machine/failures.js";
import type {
  Action,
  Component,
  Edge,
  Expression,
  Failure,
  Field,
  Hook,
  Machine,
  Matrix,
  Move,
  Port,
  Queue,
  Records,
  Reshaping,
  State,
  Table,
  Transition,
  Trigger,
  Variable,
} from "../machine/machine.js";
import { NONE, TIME, type Bytes, type Value, type ValueType } from "../machine/types.js";
import { commentText } from "./quoting.js";

export type Storing = Extract<Action, { kind: "assign" | "enqueue" }>;

/** Operands arrive printed. A queue without a type is a counter in every target, and never reaches a dialect. */
export interface Dialect {
  /** What makes `==` and `!=` exact. */
  readonly strictness: "" | "=";
  readonly now: string;
  /** Where a variable, a counter or a component's state is kept: in a bank, the selected copy. */
  place(part: Variable | Queue | Component): string;
  state(component: Component, state: State): string;
  literal(type: ValueType, value: Value): string;
  received(source: Port): string;
  length(queue: Queue): string;
  head(queue: Queue, behind: number): string;
  find(variable: Variable, value: string, among: Variable | undefined): string;
  /** Whether two byte strings are equal. */
  same(of: Bytes, left: string, right: string): string;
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
  /** The statements of an action that stores a value, where the target has its own way with that value. */
  store?(action: Storing, print: (operand: Expression) => string): string[] | undefined;
}

/** How a function that makes moves goes on: after one, and where there is none. */
export interface Sequel {
  readonly moved: (move: Move) => string;
  readonly stuck: string;
}

const ONE_MOVE: Sequel = { moved: () => "return true;", stuck: "return false;" };

/** The body of a function that makes the component's next move, and returns whether there was one. */
export function advanceBody(
  machine: Machine,
  component: Component,
  dialect: Dialect,
  margin: string,
): string {
  const cases = new Map(
    component.states.map((state) => [state, stateBody(state, component, dialect, ONE_MOVE)]),
  );
  return haltTest(machine, dialect, margin) + stateSwitch(component, cases, ONE_MOVE.stuck, dialect, margin);
}

/** The line with which a function that makes moves begins, if the machine can halt. */
export function haltTest(machine: Machine, dialect: Dialect, margin: string): string {
  const halt = haltOf(machine);
  return halt ? `${margin}if (${printExpression(halt, dialect)}) return false;\n` : "";
}

/** Each way in which the machine can fail, with the condition that it has. */
export function printFailures(machine: Machine, dialect: Dialect): (Failure & { condition: string })[] {
  return failuresOf(machine).map(({ holds, ...failure }) => ({
    ...failure,
    condition: printExpression(holds, dialect),
  }));
}

/** In a state that has no case, it does `otherwise`. */
export function stateSwitch(
  component: Component,
  cases: ReadonlyMap<State, readonly string[]>,
  otherwise: string,
  dialect: Dialect,
  margin: string,
): string {
  const inner = `${margin}    `;
  const printed = Array.from(cases, ([state, body]) => {
    const label = `${margin}  case ${dialect.state(component, state)}: // ${commentText(state.note)}`;
    return [label, ...body].join(`\n${inner}`);
  });

  const last = `${margin}  default:\n${inner}${otherwise}`;
  return [`${margin}switch (${dialect.place(component)}) {`, ...printed, last, `${margin}}`].join("\n");
}

export function stateBody(state: State, component: Component, dialect: Dialect, sequel: Sequel): string[] {
  return state.kind === "wait"
    ? waiting(state.transitions, component, dialect, sequel)
    : [
        ...waiting(state.first ?? [], component, dialect, sequel).slice(0, -1),
        ...branching(state, component, dialect, sequel),
      ];
}

/** The condition is empty where the transition is always enabled. */
export function printTransition(
  transition: Transition,
  component: Component,
  dialect: Dialect,
): { condition: string; effect: string[] } {
  const port = transition.trigger?.kind === "receive" ? transition.trigger.port : undefined;
  const printer = new Printer(dialect, port);
  const condition = printer.condition(transition, component);
  const move = printer.move(transition, component);
  return { condition, effect: port ? [...dialect.consume(port, printer.readsReceived), ...move] : move };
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
  transitions: readonly Transition[],
  component: Component,
  dialect: Dialect,
  { moved, stuck }: Sequel,
): string[] {
  const lines: string[] = [];
  for (const transition of transitions) {
    const { condition, effect } = printTransition(transition, component, dialect);
    if (condition === "") return [...lines, ...effect, moved(transition)];
    lines.push(`if (${condition}) {`, ...indent([...effect, moved(transition)]), "}");
  }
  return [...lines, stuck];
}

function branching(
  state: State & { kind: "branch" },
  component: Component,
  dialect: Dialect,
  { moved, stuck }: Sequel,
): string[] {
  const printer = new Printer(dialect);
  const making = (move: Move): string[] => [...printer.move(move, component), moved(move)];
  const cases = [...state.cases].flatMap(([value, move]) => [
    `case ${dialect.literal(state.type, value)}:`,
    ...indent(making(move)),
  ]);
  const undecided =
    state.type.kind === "optional" ? [`case ${dialect.literal(state.type, NONE)}:`, `  ${stuck}`] : [];
  const otherwise = state.otherwise ? making(state.otherwise) : [stuck];

  const selection = [
    `switch (${printer.expression(state.selector)}) {`,
    ...indent([...cases, ...undecided, "default:", ...indent(otherwise)]),
    "}",
  ];
  return state.guard
    ? [`if (${printer.expression(state.guard)}) {`, ...indent(selection), "}", stuck]
    : selection;
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** Prints the parts of one transition, in which `received` is the value that `source` brought. */
class Printer {
  readsReceived = false;

  constructor(
    private readonly dialect: Dialect,
    private readonly source?: Port,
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
    const lines = this.actions(actions);
    lines.push(
      `${this.dialect.place(component)} = ${this.dialect.state(component, component.states[target]!)};`,
    );
    return lines;
  }

  actions(actions: readonly Action[]): string[] {
    const lines: string[] = [];
    for (const action of actions) {
      const printed =
        action.kind === "if"
          ? [`if (${this.expression(action.condition)}) {`, ...indent(this.actions(action.actions)), "}"]
          : (this.stored(action) ?? [this.statement(action)]);
      for (const line of printed) lines.push(line);
    }
    return lines;
  }

  private stored(action: Action): string[] | undefined {
    if (action.kind !== "assign" && action.kind !== "enqueue") return undefined;
    return this.dialect.store?.(action, (operand) => this.expression(operand));
  }

  private statement(action: Exclude<Action, { kind: "if" }>): string {
    const { dialect } = this;
    switch (action.kind) {
      case "assign":
        return `${dialect.place(action.variable)} = ${this.expression(action.value)};`;
      case "count":
        return `${dialect.place(action.variable)}${action.by > 0 ? "++" : "--"};`;
      case "enqueue":
        if (action.value === undefined) return this.counting(action.queue, 1);
        return dialect.enqueue(action.queue, this.expression(action.value));
      case "dequeue":
        return action.queue.type ? dialect.dequeue(action.queue) : this.counting(action.queue, -1);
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
        return `${this.expression(expression.time ?? { kind: "now" })} + ${dialect.literal(TIME, expression.by)}`;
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
        const isEquality = expression.operator === "==" || expression.operator === "!=";
        const operator = expression.operator + (isEquality ? dialect.strictness : "");
        return `${this.expression(expression.left)} ${operator} ${this.expression(expression.right)}`;
      }
      case "same":
        return dialect.same(
          expression.of,
          this.expression(expression.left),
          this.expression(expression.right),
        );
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
      case "holds":
      case "select":
      case "arithmetic":
        throw new Error(`only a controller has expressions of the kind '${expression.kind}'`);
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

  private counting(queue: Queue, by: 1 | -1): string {
    const change = queue.depth === 1 ? ` = ${Number(by > 0)}` : by > 0 ? "++" : "--";
    return `${this.dialect.place(queue)}${change};`;
  }

  private length(queue: Queue): string {
    return queue.type ? this.dialect.length(queue) : this.dialect.place(queue);
  }

  private all(expressions: readonly Expression[]): string[] {
    return expressions.map((expression) => this.expression(expression));
  }
}
