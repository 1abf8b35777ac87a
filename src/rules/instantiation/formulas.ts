// Turns expressions into formulas about a run, with indices and constants worked out.
import type { Formula, Predicate, Requirement, Term, Variable } from "../rules.js";
import type { Expression, Statement } from "../syntax.js";
import { constant, verdictOf } from "./amounts.js";
import { isConstantName, nameOf, scopesOf } from "./references.js";
import { indexNamed, instanceOf, reject, type Scope } from "./scope.js";
import { integerIn, truthIn } from "./sorts.js";

const TRUE: Formula = { kind: "and", operands: [] };
const FALSE: Formula = { kind: "or", operands: [] };

export function predicateOf({ name, parameters, body }: Statement<"pred">, scope: Scope): Predicate {
  return {
    name: nameOf(name, scope),
    parameters,
    body: bound(parameters, body, { ...scope, positions: new Map() }),
  };
}

export function requirementOf({ formula, span }: Statement<"require">, scope: Scope): Requirement {
  return {
    formula: formulaOf(formula, { ...scope, positions: new Map() }),
    span,
    instance: instanceOf(scope),
  };
}

function formulaOf(expression: Expression, scope: Scope): Formula {
  const { span } = expression;
  scope.context.spend(1, span);

  switch (expression.kind) {
    case "call":
      return {
        kind: "call",
        name: nameOf(expression.name, scope),
        terms: expression.terms.map((term) => positionOf(termOf(term, scope), term)),
      };
    case "comparison":
      return comparisons(expression, scope);
    case "not":
      return negated(formulaOf(expression.operand, scope));
    case "iff":
      return { kind: "iff", operands: expression.operands.map((operand) => formulaOf(operand, scope)) };
    case "and":
    case "or":
    case "implies":
      return chain(expression.kind, expression.operands, (operand) => formulaOf(operand, scope));
    case "all":
    case "any":
      return chain(expression.kind === "all" ? "and" : "or", scopesOf(expression.binder, scope), (inner) =>
        formulaOf(expression.body, inner),
      );
    case "forall":
    case "exists":
      return {
        kind: expression.kind,
        variables: expression.variables,
        body: bound(expression.variables, expression.body, scope),
      };
    case "member":
      return reject(
        span,
        "a formula cannot read a machine's state",
        "use 'EVENT needs CONDITION' or 'invariant CONDITION'",
      );
    default:
      if (expression.kind === "name" && !isPosition(expression, scope))
        return truthIn(expression, scope) ? TRUE : FALSE;
      return reject(
        span,
        "this is no formula",
        "an event or a predicate is followed by its position, as in 'open(t)'",
      );
  }
}

function negated(operand: Formula): Formula {
  if (operand === TRUE) return FALSE;
  return operand === FALSE ? TRUE : { kind: "not", operand };
}

/** What follows a constant that decides the whole is not read, since its indices may well be out of range. */
function chain<Item>(
  kind: "and" | "or" | "implies",
  items: readonly Item[],
  read: (item: Item) => Formula,
): Formula {
  const decisive = kind !== "and";
  const neutral = decisive ? FALSE : TRUE;
  const operands: Formula[] = [];
  for (const [index, item] of items.entries()) {
    const operand = read(item);
    const isPremise = kind === "implies" && index < items.length - 1;
    const effect = isPremise ? negated(operand) : operand;
    if (effect === neutral && (isPremise || kind !== "implies")) continue;

    operands.push(operand);
    if (decidedValue(effect) !== decisive) continue;
    if (isPremise) operands.push(TRUE);
    break;
  }
  return operands.length > 1 ? { kind, operands } : (operands[0] ?? neutral);
}

/** A chain that a constant decides ends in it. The operands before it stay, so that their names are checked. */
function decidedValue(formula: Formula): boolean | undefined {
  if (formula === TRUE || formula === FALSE) return formula === TRUE;
  if (formula.kind === "not") {
    const value = decidedValue(formula.operand);
    return value === undefined ? undefined : !value;
  }
  if (!("operands" in formula) || formula.kind === "iff") return undefined;

  const decisive = formula.kind !== "and";
  return decidedValue(formula.operands.at(-1)!) === decisive ? decisive : undefined;
}

function bound(variables: readonly Variable[], body: Expression, scope: Scope): Formula {
  const positions = scope.positions!;
  for (const { text, span } of variables) {
    scope.context.spend(1, span);
    if (indexNamed(text, scope))
      reject(span, `'${text}' is already the index of a loop`, "choose another name");
    positions.set(text, (positions.get(text) ?? 0) + 1);
  }

  const formula = formulaOf(body, scope);
  for (const { text } of variables) positions.set(text, positions.get(text)! - 1);
  return formula;
}

function comparisons({ operands, operators }: Expression & { kind: "comparison" }, scope: Scope): Formula {
  const terms = operands.map((operand) => termOf(operand, scope));
  return chain("and", [...operators.entries()], ([index, relation]): Formula => {
    const [a, b] = [terms[index]!, terms[index + 1]!];
    const isMembership = relation === "in" || relation === "not in";
    if (typeof a === "number" && typeof b === "number" && !isMembership)
      return verdictOf(constant(a), relation, constant(b)) ? TRUE : FALSE;

    const left = positionOf(a, operands[index]!);
    const other = operands[index + 1]!;
    if (!isMembership) return { kind: "comparison", left, relation, right: positionOf(b, other) };

    if (typeof b === "number" || other.kind !== "name")
      reject(other.span, "a set is needed here", "bind one with 'exists set X:'");
    const membership: Formula = { kind: "in", term: left, set: b.variable };
    return relation === "in" ? membership : negated(membership);
  });
}

/** A name that is not bound counts too. The check of names reports it. */
function isPosition({ name }: Expression & { kind: "name" }, scope: Scope): boolean {
  const { text } = nameOf(name, scope);
  return Boolean(scope.positions!.get(text)) || !isConstantName(text, scope);
}

function termOf(expression: Expression, scope: Scope): Term | number {
  scope.context.spend(1, expression.span);
  if (expression.kind === "member") formulaOf(expression, scope);
  if (expression.kind === "name" && expression.name.indices.length === 0 && isPosition(expression, scope))
    return { variable: expression.name, offset: 0 };
  if (expression.kind !== "arithmetic" || !["+", "-"].includes(expression.operators[0]!))
    return integerIn(expression, scope);

  let variable: Term["variable"] | undefined;
  let offset = 0;
  for (const [index, operand] of expression.operands.entries()) {
    const sign = expression.operators[index - 1] === "-" ? -1 : 1;
    const term = variable === undefined && sign > 0 ? termOf(operand, scope) : integerIn(operand, scope);
    if (typeof term !== "number") variable = term.variable;
    offset += sign * (typeof term === "number" ? term : term.offset);
  }
  return variable === undefined ? offset : { variable, offset };
}

function positionOf(term: Term | number, { span }: Expression): Term {
  if (typeof term === "number")
    reject(
      span,
      "this is a number, and a position is needed here",
      "a number can only be added to a variable, as in 't + 2'",
    );
  if (term.offset < 0)
    reject(
      span,
      "this offset is negative",
      "positions only count up: for the one before t, write 'exists s: s + 1 = t and ...'",
    );
  return term;
}
