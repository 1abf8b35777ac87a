// Works out indices and ranges, and finds what names stand for.
import type { Word } from "../../text/source.js";
import { ALWAYS, NEVER } from "../expression.js";
import type { Binder, Range, Reference } from "../syntax.js";
import { constant } from "./amounts.js";
import {
  indexNamed,
  indicesOf,
  Mistake,
  reject,
  rejectUnknown,
  type Definition,
  type Scope,
  type Value,
} from "./scope.js";
import { integerIn, isConstant, truthIn } from "./sorts.js";

export const TRUTHS = new Map([
  ["true", ALWAYS],
  ["false", NEVER],
]);

/** Making an instance or a name costs about this many steps of evaluation. */
const STEPS_FOR_AN_INDEX = 5;

function valuesOf(range: Range, scope: Scope): number[] {
  const low = integerIn(range.low, scope);
  const length = Math.max(0, integerIn(range.high, scope) - low + 1);
  scope.context.spend(length * STEPS_FOR_AN_INDEX, range.high.span);
  return Array.from({ length }, (_, offset) => low + offset);
}

export function scopesOf(binder: Binder, scope: Scope): Scope[] {
  const { index, filter } = binder;
  refuseTaken(index, scope);
  const { context, members, positions, index: outer } = scope;
  return valuesOf(binder, scope)
    .map((value): Scope => ({ context, members, positions, index: { name: index.text, value, outer } }))
    .filter((inner) => filter === undefined || truthIn(filter, inner));
}

/** One name hiding another would change a rule's meaning without a word. */
export function refuseTaken({ text, span }: Word, scope: Scope): void {
  const isTaken = isConstantName(text, scope) || scope.members?.has(text) || scope.positions?.get(text);
  if (isTaken) reject(span, `'${text}' already has a meaning here`, "choose another name");
}

export function isConstantName(text: string, scope: Scope): boolean {
  return TRUTHS.has(text) || scope.context.definitions.has(text) || indexNamed(text, scope) !== undefined;
}

/** The one name that is meant, such as `on[3]`. */
export function nameOf({ text, span, indices }: Reference, scope: Scope): Word {
  const numbers = indices.map((index) =>
    "low" in index
      ? reject(
          index.low.span,
          "a range stands for several names, and one is needed here",
          "use 'for i in 1..8', or 'any i in 1..8:'",
        )
      : `[${integerIn(index, scope)}]`,
  );
  return { text: text + numbers.join(""), span };
}

export function namesOf({ text, span, indices }: Reference, scope: Scope): Word[] {
  let names = [text];
  for (const index of indices) {
    const values = "low" in index ? valuesOf(index, scope) : [integerIn(index, scope)];
    scope.context.spend(names.length * values.length * STEPS_FOR_AN_INDEX, span);
    names = names.flatMap((name) => values.map((value) => `${name}[${value}]`));
  }
  return names.map((name) => ({ text: name, span }));
}

export function eventNamed(name: Word, scope: Scope): number {
  const { events, predicates } = scope.context;
  if (!events.has(name.text) && predicates.has(name.text))
    reject(name.span, `'${name.text}' is a predicate, and an event is needed here`, "use it after 'require'");

  const advice = "an event is declared on a 'controllable' or an 'uncontrollable' line";
  return events.get(name.text) ?? rejectUnknown("event", name, events.keys(), scope, advice);
}

export function eventsOf(references: readonly Reference[], scope: Scope): Set<number> {
  return new Set(
    references.flatMap((reference) => namesOf(reference, scope).map((name) => eventNamed(name, scope))),
  );
}

export function valueNamed(reference: Reference, scope: Scope): Value {
  const { context, members, positions } = scope;
  const name = nameOf(reference, scope);
  const { text, span } = name;
  if (positions?.get(text))
    reject(
      span,
      `'${text}' belongs to the run, and a constant is needed here`,
      `a number can only be added to a position, as in 't + 2'`,
    );

  const index = indexNamed(text, scope);
  if (index !== undefined && members?.has(text))
    reject(span, `'${text}' is both an index and a member of the machine`, "rename one of them");
  if (index !== undefined) return constant(index.value);

  const definition = context.definitions.get(text);
  const value = definition ? definedValue(definition, name) : (members?.get(text)?.value ?? TRUTHS.get(text));
  if (value !== undefined) return value;

  if (context.components.has(text))
    reject(
      span,
      `'${text}' is a ${context.components.get(text)!.role}, and has no value`,
      `name a state or a variable of it, as in '${text}.idle'`,
    );
  if (context.events.has(text))
    reject(
      span,
      `'${text}' is an event, and has no value`,
      "let a state machine remember it, and name that machine's state",
    );
  return rejectUnknown(
    "name",
    name,
    knownNames(scope),
    scope,
    "a constant is declared as in 'const N = 8', and a machine's state or variable is written as in 'Door.closed'",
  );
}

function* knownNames(scope: Scope): Iterable<string> {
  yield* indicesOf(scope).map(({ name }) => name);
  yield* scope.members?.keys() ?? [];
  yield* scope.context.definitions.keys();
  yield* TRUTHS.keys();
}

/** A definition is evaluated when it is first needed, so that it may stand anywhere. */
export function definedValue(definition: Definition, { text, span }: Word): Value {
  const { statement, scope, value: known } = definition;
  if (known === "wrong") throw new Mistake();
  if (known === "pending")
    reject(span, `'${text}' is defined by itself`, "to remember an earlier value, use a machine's 'var'");
  if (known !== undefined) return known;

  definition.value = "pending";
  try {
    const value = scope.context.evaluate(statement.value, scope);
    if (statement.kind === "const" && !isConstant(value))
      reject(
        statement.value.span,
        `the constant '${text}' depends on a machine's state`,
        "write 'let' in place of 'const'",
      );
    return (definition.value = value);
  } catch (error) {
    definition.value = "wrong";
    throw error;
  }
}

export function memberOf(machine: Reference, member: Reference, scope: Scope): Value {
  const { components } = scope.context;
  const owner = nameOf(machine, scope);
  const advice =
    "a state machine is declared as in 'plant Name { … }', and no range, index or formula can read it";
  const { members } =
    components.get(owner.text) ?? rejectUnknown("state machine", owner, components.keys(), scope, advice);
  if (members === undefined)
    reject(
      owner.span,
      `'${owner.text}' is a pattern, whose states have no names`,
      `write it as a state machine: '${owner.text} { state … }'`,
    );

  const name = nameOf(member, scope);
  return (
    members.get(name.text)?.value ??
    rejectUnknown("state or variable", name, members.keys(), scope, listing(owner.text, members.keys()))
  );
}

const MOST_LISTED = 12;

export function listing(owner: string, names: Iterable<string>): string {
  const shown: string[] = [];
  for (const name of names) if (shown.push(shown.length < MOST_LISTED ? name : "…") > MOST_LISTED) break;
  return `'${owner}' has ${shown.join(", ") || "none"}`;
}
