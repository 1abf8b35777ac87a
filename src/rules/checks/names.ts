// Checks that every name is declared once, and used as what it is.
import type { Problem } from "../../text/diagnostics.js";
import type { Word } from "../../text/source.js";
import type { Call, Formula, Formulas, Rules, Term, Variable } from "../rules.js";
import { hintAmong, redeclared } from "./wording.js";

const MOST_VARIABLES = 200;

interface Declaration {
  readonly name: Word;
  readonly kind: "a controllable event" | "an uncontrollable event" | "a predicate";
  readonly parameters?: readonly Variable[];
}

interface Context {
  /** Events and predicates, which share their names since both are written `name(t)`. */
  readonly declared: ReadonlyMap<string, Declaration>;
  readonly isExcused: (name: string) => boolean;
  /** In a scenario, whatever is no predicate is taken for a signal. */
  readonly declaresEvents: boolean;
  readonly problems: Problem[];
}

/** A name that `isExcused` may have been declared by a statement that could not be read, and is not called unknown. */
export function nameProblems(rules: Rules, isExcused: (name: string) => boolean): Problem[] {
  const problems: Problem[] = [];
  checkFormulas(rules, {
    declared: declare(callables(rules), problems),
    isExcused,
    declaresEvents: true,
    problems,
  });
  return problems;
}

/** For the rules of a scenario. Whether its signals exist is known only once all its files have been read. */
export function signalRuleProblems(formulas: Formulas): Problem[] {
  const problems: Problem[] = [];
  const declared = declare(callables({ ...formulas, events: [] }), problems);
  checkFormulas(formulas, { declared, isExcused: () => false, declaresEvents: false, problems });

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
    const first = declared.get(declaration.name.text);
    if (first === undefined) declared.set(declaration.name.text, declaration);
    else problems.push(redeclared(declaration.name, first.kind, first.name.span));
  }
  return declared;
}

function checkFormula(formula: Formula, scope: readonly Variable[], context: Context): void {
  switch (formula.kind) {
    case "call":
      return checkCall(formula, scope, context);
    case "comparison":
      checkTerm(formula.left, false, scope, context);
      return checkTerm(formula.right, false, scope, context);
    case "in":
      checkTerm(formula.term, false, scope, context);
      return checkTerm({ variable: formula.set, offset: 0 }, true, scope, context);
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
  variables: readonly Variable[],
  body: Formula,
  outer: readonly Variable[],
  context: Context,
): void {
  const scope = [...outer];
  for (const variable of variables) {
    const { text, span } = variable;
    if (scope.length === MOST_VARIABLES) {
      context.problems.push({ span, message: `more than ${MOST_VARIABLES} variables are in scope here` });
      return;
    }

    if (scope.findLastIndex((other) => other.text === text) >= outer.length)
      context.problems.push({ span, message: `the variable '${text}' is listed twice` });
    scope.push(variable);
  }

  checkFormula(body, scope, context);
}

function checkCall(call: Call, scope: readonly Variable[], context: Context): void {
  const sorts = sortsOf(call, context);
  call.terms.forEach((term, index) => checkTerm(term, sorts?.[index], scope, context));
}

/** Whether each term has to be a set. Nothing is known of a call that is wrong. */
function sortsOf({ name, terms }: Call, context: Context): boolean[] | undefined {
  const { declared, problems } = context;
  const declaration = declared.get(name.text);
  if (declaration === undefined) {
    if (!context.declaresEvents && terms.length === 1) return [false];
    if (context.isExcused(name.text)) return undefined;

    const [expected, advice] = context.declaresEvents
      ? ["event or predicate", "an event is declared on a 'controllable' or an 'uncontrollable' line"]
      : ["predicate", `a signal takes 1 position, as in '${name.text}(t)'`];
    const hint = hintAmong(name.text, declared.keys(), problems) ?? advice;
    problems.push({ span: name.span, message: `unknown ${expected} '${name.text}'`, hint });
    return undefined;
  }

  const parameters = declaration.parameters ?? [{ ...name, text: "t", isSet: false }];
  if (parameters.length === terms.length) return parameters.map(({ isSet }) => isSet === true);

  const shown = parameters.slice(0, MOST_VARIABLES);
  const noun = shown.some(({ isSet }) => isSet) ? "argument" : "position";
  problems.push({
    span: name.span,
    message: `'${name.text}' takes ${parameters.length} ${noun}${parameters.length === 1 ? "" : "s"}, not ${terms.length}`,
    hint: `it is ${declaration.kind}, written as ${name.text}(${shown.map(({ text }) => text).join(", ")})`,
  });
  return undefined;
}

function checkTerm(
  { variable: { text, span }, offset }: Term,
  needsSet: boolean | undefined,
  scope: readonly Variable[],
  { problems }: Context,
): void {
  // The middle term of `s < u < t` belongs to two comparisons.
  if (problems.at(-1)?.span === span) return;

  const bound = scope.findLast((variable) => variable.text === text);
  if (bound === undefined) {
    const binding = needsSet ? `set ${text}` : text;
    const hint =
      hintAmong(
        text,
        scope.map((variable) => variable.text),
        problems,
      ) ?? `bind it with 'forall ${binding}:' or 'exists ${binding}:'`;
    problems.push({ span, message: `the variable '${text}' is not bound`, hint });
  } else if (bound.isSet && (needsSet === false || offset > 0)) {
    const hint = `speak of its members, as in 'forall t: t in ${text} implies …'`;
    problems.push({ span, message: `'${text}' is a set, and a position is needed here`, hint });
  } else if (!bound.isSet && needsSet) {
    const hint = `write 'set ${text}' where it is bound`;
    problems.push({ span, message: `'${text}' is a position, and a set is needed here`, hint });
  }
}
