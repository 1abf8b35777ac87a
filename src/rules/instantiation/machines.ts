// Declares the states and variables of a state machine.
import { lineOf, type Word } from "../../text/source.js";
import { redeclared } from "../checks/wording.js";
import { ALWAYS, type Condition } from "../expression.js";
import { junction, variableIs } from "../folding.js";
import type { StateVariable } from "../state.js";
import type { Statement } from "../syntax.js";
import { amountOf } from "./amounts.js";
import { instancesOf, type Instance } from "./loops.js";
import { nameOf, refuseTaken } from "./references.js";
import { instanceOf, Mistake, reject, type Member, type Scope } from "./scope.js";
import { integerIn, truthIn } from "./sorts.js";

export const MOST_VALUES = 1_000_000;

export interface Machine {
  readonly name: Word;
  readonly members: ReadonlyMap<string, Member>;
  readonly states: ReadonlyMap<string, number>;
  /** The variable that holds its state, if it has several. */
  readonly location: number | undefined;
  /** Each with the state that it leaves, or none if it leaves all. */
  readonly edges: readonly (Instance<"edge"> & { readonly source: number | undefined })[];
  readonly marking: Condition | undefined;
}

interface State {
  readonly name: Word;
  readonly statement: Statement<"state">;
}

/** Adds to `members` and `variables`. Edges wait until all machines are declared, since they may read any. */
export function declareMachine(
  name: Word,
  body: readonly Statement[],
  members: Map<string, Member>,
  variables: StateVariable[],
  outer: Scope,
): Machine {
  const { context } = outer;
  const instances = [...instancesOf(body, { ...outer, members })];
  const count = instances.filter(({ statement }) => statement.kind === "state").length;
  const location =
    count > 1 ? variables.push({ name: name.text, low: 0, high: count - 1, initial: 0 }) - 1 : undefined;
  const isIn = (state: number): Condition =>
    location === undefined ? ALWAYS : variableIs(location, "=", state);

  const states: State[] = [];
  const edges: Machine["edges"][number][] = [];
  for (const { statement, scope } of instances) {
    context.attempt(statement, () => {
      if (statement.kind === "edge") {
        edges.push({ statement, scope, source: states.length === 0 ? undefined : states.length - 1 });
      } else if (statement.kind === "state") {
        const state = freshName(statement, scope);
        members.set(state.text, { span: state.span, value: isIn(states.length) });
        states.push({ name: state, statement });
      } else if (statement.kind === "var") {
        const { text, span } = freshName(statement, scope);
        const declared = {
          name: `${name.text}.${text}`,
          ...valuesOf(statement, scope),
          isBoolean: !statement.range,
        };
        const variable = variables.push(declared) - 1;
        const value = statement.range
          ? amountOf({ kind: "variable", variable }, declared)
          : variableIs(variable, "!=", 0);
        members.set(text, { span, value, variable });
      }
    });
  }

  // With a statement missing, edges would leave the wrong states, and the errors about them would mislead.
  if (!context.isIntact || states.length < count) throw new Mistake();

  const labels = states.map((state) => state.name.text);
  const initial = initialState(name, states);
  if (location !== undefined) variables[location] = { ...variables[location]!, initial, labels };

  const marked = states.flatMap(({ statement }, state) => (statement.isMarked ? isIn(state) : []));
  const marking =
    marked.length === 0 ? undefined : marked.length === count ? ALWAYS : junction("any", marked);
  return {
    name,
    members,
    states: new Map(labels.map((label, state) => [label, state])),
    location,
    edges,
    marking,
  };
}

function freshName(statement: Statement<"var" | "state">, scope: Scope): Word {
  const name = nameOf(statement.name, scope);
  const first = scope.members!.get(name.text);
  if (first)
    throw new Mistake(redeclared(name, first.variable === undefined ? "a state" : "a variable", first.span));
  refuseTaken(name, scope);
  return name;
}

function valuesOf({ range, initial }: Statement<"var">, scope: Scope): Omit<StateVariable, "name"> {
  if (range === undefined)
    return { low: 0, high: 1, initial: Number(initial !== undefined && truthIn(initial, scope)) };

  const [low, high] = [integerIn(range.low, scope), integerIn(range.high, scope)];
  const shown = `the range ${low}..${high}`;
  if (high < low)
    reject(range.low.span, `${shown} is empty${instanceOf(scope)}`, "the lower bound comes first");
  if (high - low >= MOST_VALUES)
    reject(
      range.low.span,
      `${shown} has more than ${MOST_VALUES.toLocaleString("en")} values`,
      "count in larger units",
    );

  const first = initial ? integerIn(initial, scope) : low;
  if (first < low || first > high)
    reject(
      initial!.span,
      `the initial value ${first} is outside ${shown}${instanceOf(scope)}`,
      "a range includes both its ends",
    );
  return { low, high, initial: first };
}

function initialState(machine: Word, states: readonly State[]): number {
  if (states.length === 0) return 0;

  const [first, second] = states.filter(({ statement }) => statement.isInitial);
  if (first === undefined)
    reject(
      machine.span,
      `'${machine.text}' has no initial state`,
      `write 'state ${states[0]!.name.text} initial'`,
    );
  if (second !== undefined)
    reject(
      second.name.span,
      `'${first.name.text}' on line ${lineOf(first.name.span)} is already the initial state`,
      "a machine begins in one state",
    );
  return states.indexOf(first);
}
