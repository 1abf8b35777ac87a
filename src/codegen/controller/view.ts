// What the templates of every target show of a controller: a machine that has a request, and no moves of its own.
import { expectedText, type Design } from "../../machine/bench.js";
import { operandsOf } from "../../machine/independence.js";
import {
  answerOf,
  read,
  type Expression,
  type Fact,
  type Records,
  type Request,
  type RequestCase,
  type Variable,
} from "../../machine/machine.js";
import { scalar, type Scalar, type Value } from "../../machine/types.js";
import { printable } from "../../text/diagnostics.js";
import { outlineOf, type Outline } from "../outline.js";
import { folded } from "./folding.js";
import { Printer, storedAs, type Notation } from "./printer.js";
import { negated, Simplifier, type Known } from "./simplifier.js";

const STRAYED: Variable = {
  name: "strayed",
  type: scalar("bool"),
  note: "A refused event has been observed, so looking ahead means nothing any more.",
};

/** The cause that every controller has, before those of its request. */
export const NO_SUCH_EVENT = { name: "no such event", explanation: "the controller has no such event" };

export interface ControllerView extends Outline {
  readonly variables: readonly { readonly name: string; readonly scalar: Scalar }[];
}

export function requestOf({ machine }: Design): Request {
  const { requests, components, inputs, outputs, hooks, queues } = machine;
  if (requests.length !== 1 || [components, inputs, outputs, hooks, queues].flat().length > 0)
    throw new Error("a controller has one request, and only variables, tables, predicates and facts");
  return requests[0]!;
}

export function controllerView(design: Design, notation: Notation): ControllerView {
  const { machine } = design;
  const request = requestOf(design);
  const printer = new Printer(notation);
  const simplifier = new Simplifier(machine.predicates);
  const printing = { notation, printer, simplifier };

  // The templates know it by this name, so no other variable may take it first.
  printer.place(STRAYED);

  // The code comes first: printing it shows what must be declared.
  const code = {
    facts: factsView(machine.facts, printing),
    variables: [STRAYED, ...machine.variables].map((variable) => variableView(variable, printing)),
    checks: grouped(request, notation, (one) => checking(one, printing)),
    moves: grouped(request, notation, (one) => moving(one, printing)).filter(({ body }) => body.length > 0),
    predicates: predicatesView(printing),
    tables: Array.from(printer.tables, (table) => tableView(table, printing)),
  };
  const view = {
    ...outlineOf(design),
    ...code,
    ...requestView(request, notation),
    showsVariables: machine.facts.some(isVariable),
    checksState: code.checks.some(({ body }) => readsState(body, notation)),
    constants: Array.from(printer.members.values(), (names) =>
      [...names].sort(([one], [other]) => one - other).map(([value, name]) => `${name} = ${value}`),
    ).map((definitions) => folded(definitions.join(", ")).join("\n")),
    steps: stepsView(design, notation),
  };
  return view;
}

interface Printing {
  readonly notation: Notation;
  readonly printer: Printer;
  readonly simplifier: Simplifier;
}

function requestView({ parameter, cases, causes, explanations }: Request, notation: Notation): object {
  const events = parameter.type.members.map((text, position) => ({
    name: notation.event(position),
    label: labelOf(notation.event(position), notation),
    text,
    isNews: cases[position]!.isNews,
  }));
  return {
    events,
    controllable: events.filter(({ isNews }) => !isNews),
    example: (events.find(({ isNews }) => !isNews) ?? events[0]!).name,
    causes: causes.members.map((_, position) => ({
      name: notation.cause(position),
      explanation: explanations[position]!,
    })),
    noSuchEvent: NO_SUCH_EVENT.explanation,
  };
}

function variableView(
  variable: Variable,
  { notation, printer }: Printing,
): ControllerView["variables"][number] {
  const view = {
    name: notation.word(variable, variable.name),
    note: variable.note,
    scalar: storedAs(variable.type),
    type: notation.type(storedAs(variable.type)),
    initial: printer.literal(variable.type, variable.initial ?? 0),
  };
  return view;
}

/** The cases of a switch. Events with the same statements share one. */
function grouped(
  { cases }: Request,
  notation: Notation,
  statements: (one: RequestCase) => string[],
): { labels: string[]; body: string[] }[] {
  const groups = new Map<string, { labels: string[]; body: string[] }>();
  cases.forEach((one, position) => {
    const body = statements(one).flatMap(folded);
    const key = body.join("\n");
    if (!groups.has(key)) groups.set(key, { labels: [], body });
    groups.get(key)!.labels.push(labelOf(notation.event(position), notation));
  });
  return [...groups.values()];
}

function checking({ demands }: RequestCase, { notation, printer, simplifier }: Printing): string[] {
  const lines: string[] = [];
  let known: Known = new Map();
  for (const { holds, cause, isForecast } of demands) {
    const demand: Expression = isForecast ? { kind: "any", operands: [read(STRAYED), holds] } : holds;
    const { expression, ifTrue, ifFalse } = simplifier.test(demand, known);
    const refusal = `return ${labelOf(notation.cause(cause), notation)};`;
    if (ifTrue === undefined) return [...lines, refusal];

    if (ifFalse) lines.push(`if (${printer.expression(negated(expression))}) ${refusal}`);
    known = ifTrue;
  }
  return [...lines, "break;"];
}

/** A value that reads what an earlier statement changes is worked out before them all. */
function moving({ assignments }: RequestCase, { notation, printer, simplifier }: Printing): string[] {
  const locals: string[] = [];
  const lines: string[] = [];
  const changed = new Set<Variable>();
  for (const { variable, value: given } of assignments) {
    const isTest = storedAs(variable.type) === "bool";
    const { expression } = isTest ? simplifier.test(given, new Map()) : simplifier.term(given, new Map());
    if (isReading(expression, variable)) continue;

    if (changed.size > 0 && mayRead(expression, changed)) {
      const local = notation.word(`next ${printer.place(variable)}`, `next ${variable.name}`);
      locals.push(
        `${notation.local(storedAs(variable.type), local)} = ${printer.stored(variable, expression)};`,
      );
      lines.push(`${printer.place(variable)} = ${local};`);
    } else {
      lines.push(assignment(variable, expression, printer));
    }
    changed.add(variable);
  }

  if (locals.length > 0) return ["{", ...[...locals, ...lines].map((line) => `  ${line}`), "}", "break;"];
  return lines.length > 0 ? [...lines, "break;"] : [];
}

function assignment(variable: Variable, value: Expression, printer: Printer): string {
  const plain = (value: Expression): string =>
    `${printer.place(variable)} = ${printer.stored(variable, value)};`;
  if (value.kind !== "select" || !isReading(value.otherwise, variable)) return plain(value);
  return `if (${printer.expression(value.condition)}) ${plain(value.then)}`;
}

function isReading(expression: Expression, variable: Variable): boolean {
  return expression.kind === "variable" && expression.variable === variable;
}

function mayRead(expression: Expression, variables: ReadonlySet<Variable>): boolean {
  if (expression.kind === "variable") return variables.has(expression.variable);
  return expression.kind === "holds" || operandsOf(expression).some((operand) => mayRead(operand, variables));
}

/** From the last to the first, since printing one shows which of the earlier are used. */
function predicatesView({ notation, printer, simplifier }: Printing): object[] {
  const views = simplifier.predicates.toReversed().flatMap((predicate) => {
    if (!printer.predicates.has(predicate)) return [];
    const body = folded(`return ${printer.expression(predicate.holds)};`);
    return {
      name: printer.predicate(predicate),
      note: predicate.note,
      body,
      readsState: readsState(body, notation),
    };
  });
  return views.reverse();
}

function labelOf(name: string, { shortened }: Notation): string {
  return shortened ? shortened(name) : name;
}

function readsState(lines: readonly string[], { owner, argument }: Notation): boolean {
  return lines.some((line) => line.includes(owner) || line.includes(`(${argument})`));
}

function tableView(table: Records, { notation, printer }: Printing): object {
  const fields = table.fields.map((field) => ({
    name: printer.field(field),
    type: notation.type(storedAs(field.type)),
  }));
  const cell = (value: Value, k: number): string => {
    const text = printer.literal(table.fields[k]!.type, Number(value));
    return notation.cast ? text : `${fields[k]!.name}: ${text}`;
  };
  const rows = table.rows.map(({ note, values }) => ({ note, cells: values.map(cell).join(", ") }));
  return { name: notation.constant(table, table.name), note: table.note, fields, rows };
}

export function isVariable(fact: Fact): boolean {
  return "shows" in fact || fact.isFlag === true;
}

/** Public names are given first, so that no private name can change them. */
function factsView(facts: readonly Fact[], { notation, printer, simplifier }: Printing): object[] {
  const states = facts.map(answerOf).map(({ type }) => type.kind === "enumeration" && notation.states(type));
  return facts.map((fact, k) => {
    const { type, value } = answerOf(fact);
    const code = folded(printer.expression(simplifier.term(value, new Map()).expression));
    return {
      name: notation.fact(fact),
      note: fact.note,
      isVariable: isVariable(fact),
      states: states[k] && { list: folded(states[k].members.join(", ")).join("\n") },
      type: (states[k] && states[k].name) || notation.type(storedAs(type)),
      value: code.join("\n  "),
      readsState: readsState(code, notation),
    };
  });
}

function stepsView({ bench }: Design, notation: Notation): object[] {
  return bench.scripts.flatMap(({ steps }, party) =>
    steps.map((step) => {
      if (step.kind !== "request" || party > 0)
        throw new Error("a controller's bench is one list of requests");
      return {
        event: notation.event(step.value),
        isObserved: step.isObserved ?? false,
        expected: expectedText(step),
        note: printable(step.note),
      };
    }),
  );
}
