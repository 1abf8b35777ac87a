// Builds the edges of a state machine, and checks that an event never has the choice of two.
import { lineOf, type Span } from "../../text/source.js";
import { ALWAYS, NEVER, type Condition } from "../expression.js";
import { junction, negation, numberOf, variableIs } from "../folding.js";
import type { ControlEvent } from "../rules.js";
import type { Edge, StateVariable } from "../state.js";
import type { Update } from "../syntax.js";
import { chosen, compared, constant, type Amount } from "./amounts.js";
import { extentOf } from "./extent.js";
import type { Machine } from "./machines.js";
import { eventsOf, listing, nameOf } from "./references.js";
import { instanceOf, reject, rejectUnknown, type Scope } from "./scope.js";
import { amountIn, conditionIn } from "./sorts.js";
import { findWitness, type Box, type Search } from "./witness.js";

const STEPS_FOR_AN_OVERLAP = 300_000;
const STEPS_FOR_A_BOUND = 300;
const MOST_VALUES_SHOWN = 8;

interface Declared {
  readonly events: readonly ControlEvent[];
  readonly variables: readonly StateVariable[];
}

/** Its guard does not test the state that it leaves. */
interface Move extends Edge {
  readonly span: Span;
  readonly scope: Scope;
}

export function edgesOf(machine: Machine, declared: Declared): Map<number, Edge[]> {
  const edges = new Map<number, Edge[]>();
  const moves = new Map<string, Move[]>();

  for (const written of machine.edges) {
    const { statement, scope, source } = written;
    scope.context.attempt(statement, () => {
      const events = eventsOf(statement.events, scope);
      const move = moveOf(written, machine, declared);
      const isThere =
        source === undefined || machine.location === undefined
          ? ALWAYS
          : variableIs(machine.location, "=", source);
      const edge = { guard: junction("all", [isThere, move.guard]), updates: move.updates };

      for (const event of events) {
        if (!edges.has(event)) edges.set(event, []);
        if (move.guard === NEVER) continue;

        // Edges of every state stand first, so the later edge of a pair always finds the earlier.
        const key = `${event} ${source}`;
        const rivals = moves.get(key) ?? moves.get(`${event} undefined`)?.slice() ?? [];
        for (const rival of rivals)
          refuseOverlap(rival, move, isThere, declared.events[event]!.name, declared);
        rivals.push(move);
        moves.set(key, rivals);
        edges.get(event)!.push(edge);
      }
    });
  }
  return edges;
}

function moveOf(
  { statement, scope, source }: Machine["edges"][number],
  machine: Machine,
  { variables }: Declared,
): Move {
  const { span } = statement;
  let guard = statement.guard ? conditionIn(statement.guard, scope) : ALWAYS;
  if (guard === NEVER) return { guard, updates: [], span, scope };

  const values = new Map<number, Amount>();
  for (const update of statement.updates) {
    const [variable, value] = assignmentOf(update, machine, scope);
    const { name, low, high } = variables[variable]!;
    if (values.has(variable))
      reject(update.name.span, `'${name}' is assigned twice`, "all updates of an edge happen at once");
    if (value.low === value.high && (value.low < low || value.low > high))
      reject(
        update.value.span,
        `${value.low} is outside the range ${low}..${high} of '${name}'`,
        "widen the range, or write 'when false' to rule the event out",
      );
    values.set(variable, value);

    for (const bound of [compared(value, ">=", constant(low)), compared(value, "<=", constant(high))]) {
      const escape = junction("all", [guard, negation(bound)]);
      if (search(escape, variables, STEPS_FOR_A_BOUND, span, scope) !== "none")
        guard = junction("all", [guard, bound]);
    }
  }

  const updates = Array.from(values, ([variable, { quantity }]) => ({ variable, value: quantity }));
  if (statement.target) {
    const { states, location } = machine;
    const name = nameOf(statement.target, scope);
    const target =
      states.get(name.text) ??
      rejectUnknown("state", name, states.keys(), scope, listing(machine.name.text, states.keys()));
    if (location !== undefined && target !== source)
      updates.push({ variable: location, value: numberOf(target) });
  }
  return { guard, updates: updates.sort((a, b) => a.variable - b.variable), span, scope };
}

function assignmentOf(update: Update, { members }: Machine, scope: Scope): [variable: number, value: Amount] {
  const name = nameOf(update.name, scope);
  const { variable, value } =
    members.get(name.text) ??
    rejectUnknown(
      "variable",
      name,
      members.keys(),
      scope,
      "a machine assigns only its own variables, which 'var' declares",
    );
  if (variable === undefined)
    reject(name.span, `'${name.text}' is a state, and cannot be assigned`, `write 'goto ${name.text}'`);

  if (value.kind === "amount") return [variable, amountIn(update.value, scope)];
  return [variable, chosen(conditionIn(update.value, scope), constant(1), constant(0))];
}

function refuseOverlap(
  first: Move,
  second: Move,
  isThere: Condition,
  event: string,
  { variables }: Declared,
): void {
  const { span, scope } = second;
  const both = junction("all", [isThere, first.guard, second.guard]);
  const parts = [both, ...[...first.updates, ...second.updates].map(({ value }) => value)];
  scope.context.spend(
    parts.reduce((sum, part) => sum + extentOf(part).size, 0),
    span,
  );
  if (JSON.stringify(first.updates) === JSON.stringify(second.updates)) return;
  if (denies(first.guard, second.guard) || denies(second.guard, first.guard)) return;

  const result = search(both, variables, STEPS_FOR_AN_OVERLAP, span, scope);
  if (result === "none") return;

  const pair = `this edge${instanceOf(scope)} and that on line ${lineOf(first.span)}${instanceOf(first.scope)}`;
  if (result === "undecided")
    reject(
      span,
      `it is too hard to tell whether ${pair} can both take '${event}'`,
      "name one guard with 'let', and add its negation to the other with 'and not'",
    );
  reject(
    span,
    `${pair} can both take '${event}'${describe(result, variables)}`,
    "give them guards that exclude each other",
  );
}

/** Whether one guard spells out the negation of a part of the other. */
function denies(guard: Condition, other: Condition): boolean {
  const conjuncts = (condition: Condition): readonly Condition[] =>
    condition.kind === "all" ? condition.operands : [condition];
  const stated = new Set(conjuncts(other).map((part) => JSON.stringify(part)));
  return conjuncts(guard).some((part) =>
    conjuncts(negation(part)).every((piece) => stated.has(JSON.stringify(piece))),
  );
}

function search(
  condition: Condition,
  variables: readonly StateVariable[],
  mostSteps: number,
  span: Span,
  { context }: Scope,
): Search["result"] {
  const { result, steps } = findWitness(condition, variables, mostSteps);
  context.spend(steps, span);
  return result;
}

function describe(box: Box, variables: readonly StateVariable[]): string {
  const values = Array.from(box, ([variable, { low }]) => {
    const { name, labels } = variables[variable]!;
    return labels ? `${name}.${labels[low]}` : `${name} = ${low}`;
  });
  return values.length === 0 || values.length > MOST_VALUES_SHOWN ? "" : `, as when ${values.join(" and ")}`;
}
