// Checks that every name is declared once, and used as what it is.
import type { Problem } from "../../text/diagnostics.js";
import { lineOf, type Word } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { Call, Formula, Formulas, Pattern, Rules, Term } from "../rules.js";

const MOST_VARIABLES = 200;

/** A suggestion scans every declared name, so a flood of errors goes without. */
const MOST_SUGGESTIONS = 100;

interface Declaration {
  readonly name: Word;
  readonly kind: "a controllable event" | "an uncontrollable event" | "a predicate" | "a plant";
  readonly parameters?: readonly Word[];
}

interface Context {
  /** Events and predicates, which share their names since both are written `name(t)`. */
  readonly declared: ReadonlyMap<string, Declaration>;
  readonly excused: ReadonlySet<string>;
  /** In a scenario, whatever is no predicate is taken for a signal. */
  readonly declaresEvents: boolean;
  readonly problems: Problem[];
}

/** `excused` names may have been declared by a statement that could not be read, and are not called unknown. */
export function nameProblems(rules: Rules, excused: ReadonlySet<string>): Problem[] {
  const problems: Problem[] = [];
  const context = { declared: declare(callables(rules), problems), excused, declaresEvents: true, problems };
  declare(
    rules.plants.map(({ name }) => ({ name, kind: "a plant" })),
    problems,
  );

  for (const { pattern } of rules.plants) checkPattern(pattern, context);
  checkFormulas(rules, context);
  return problems;
}

/** For the rules of a scenario. Whether its signals exist is known only once all its files have been read. */
export function signalRuleProblems(formulas: Formulas): Problem[] {
  const problems: Problem[] = [];
  const declared = declare(callables({ ...formulas, events: [] }), problems);
  checkFormulas(formulas, { declared, excused: new Set(), declaresEvents: false, problems });

  for (const { text, span } of formulas.predicates.map(({ name }) => name))
    if (text.includes(".")) problems.push({ span, message: "the name of a predicate has no '.'" });
  return problems;
}

function checkFormulas({ predicates, requirements }: Formulas, context: Context): void {
  for (const { parameters, body } of predicates) checkBinding(parameters, body, [], context);
  for (const { formula } of requirements) checkFormula(formula, [], context);
}

function callables({ events, predicates }: Pick<Rules, "events" | "predicates">): Declaration[] {
  return [
    ...events.map(({ name, span, controllable }): Declaration => ({
      name: { text: name, span },
      kind: controllable ? "a controllable event" : "an uncontrollable event",
    })),
    ...predicates.map(({ name, parameters }): Declaration => ({ name, kind: "a predicate", parameters })),
  ].sort((a, b) => a.name.span.start - b.name.span.start);
}

function declare(declarations: readonly Declaration[], problems: Problem[]): Map<string, Declaration> {
  const declared = new Map<string, Declaration>();
  for (const declaration of declarations) {
    const { text, span } = declaration.name;
    const first = declared.get(text);
    if (first === undefined) {
      declared.set(text, declaration);
    } else {
      const message = `'${text}' is already declared as ${first.kind} on line ${lineOf(first.name.span)}`;
      problems.push({ span, message });
    }
  }
  return declared;
}

function checkPattern(pattern: Pattern, context: Context): void {
  switch (pattern.kind) {
    case "event":
      return checkPlantEvent(pattern.name, context);
    case "repeat":
      return checkPattern(pattern.body, context);
    case "sequence":
    case "choice":
      for (const part of pattern.parts) checkPattern(part, context);
  }
}

function checkPlantEvent(name: Word, context: Context): void {
  const declaration = context.declared.get(name.text);
  if (declaration === undefined) {
    reportUnknown(name, "event", context);
  } else if (declaration.kind === "a predicate") {
    const message = `'${name.text}' is a predicate, and a plant can name only events`;
    context.problems.push({ span: name.span, message });
  }
}

function checkFormula(formula: Formula, scope: readonly string[], context: Context): void {
  switch (formula.kind) {
    case "call":
      checkCall(formula, context);
      return checkTerms(formula.terms, scope, context);
    case "comparison":
      return checkTerms([formula.left, formula.right], scope, context);
    case "not":
      return checkFormula(formula.operand, scope, context);
    case "forall":
    case "exists":
      return checkBinding(formula.variables, formula.body, scope, context);
    default:
      for (const operand of formula.operands) checkFormula(operand, scope, context);
  }
}

function checkBinding(
  variables: readonly Word[],
  body: Formula,
  outer: readonly string[],
  context: Context,
): void {
  const scope = [...outer];
  for (const { text, span } of variables) {
    if (scope.length === MOST_VARIABLES) {
      context.problems.push({ span, message: `more than ${MOST_VARIABLES} variables are in scope here` });
      return;
    }

    if (scope.includes(text, outer.length))
      context.problems.push({ span, message: `the variable '${text}' is listed twice` });
    scope.push(text);
  }

  checkFormula(body, scope, context);
}

function checkCall({ name, terms }: Call, context: Context): void {
  const declaration = context.declared.get(name.text);
  if (declaration === undefined) {
    if (context.declaresEvents) return reportUnknown(name, "event or predicate", context);
    if (terms.length === 1) return;

    const hint =
      suggest(name.text, knownNames(context), context) ??
      `a signal takes 1 position, as in '${name.text}(t)'`;
    context.problems.push({ span: name.span, message: `unknown predicate '${name.text}'`, hint });
    return;
  }

  const parameters = declaration.parameters?.map(({ text }) => text) ?? ["t"];
  if (parameters.length === terms.length) return;

  const positions = parameters.length === 1 ? "1 position" : `${parameters.length} positions`;
  context.problems.push({
    span: name.span,
    message: `'${name.text}' takes ${positions}, not ${terms.length}`,
    hint: `it is ${declaration.kind}, written as ${name.text}(${parameters.slice(0, MOST_VARIABLES).join(", ")})`,
  });
}

function checkTerms(terms: readonly Term[], scope: readonly string[], context: Context): void {
  for (const { text, span } of terms.map(({ variable }) => variable)) {
    // The middle term of `s < u < t` belongs to two comparisons.
    if (scope.includes(text) || context.problems.at(-1)?.span === span) continue;

    context.problems.push({
      span,
      message: `the variable '${text}' is not bound`,
      hint: suggest(text, scope, context) ?? `bind it with 'forall ${text}:' or 'exists ${text}:'`,
    });
  }
}

function reportUnknown({ text, span }: Word, expected: string, context: Context): void {
  if (context.excused.has(text)) return;

  context.problems.push({
    span,
    message: `unknown ${expected} '${text}'`,
    hint:
      suggest(text, knownNames(context), context) ??
      "an event is declared on a 'controllable' or an 'uncontrollable' line",
  });
}

function* knownNames({ declared, excused }: Context): Iterable<string> {
  yield* declared.keys();
  yield* excused;
}

function suggest(text: string, candidates: Iterable<string>, { problems }: Context): string | undefined {
  return problems.length < MOST_SUGGESTIONS ? didYouMean(text, candidates) : undefined;
}
