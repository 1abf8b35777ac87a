// Elaborates a query in the names of its model.
import type { Problem } from "../../text/diagnostics.js";
import type { Expression } from "../expression.js";
import { oneLineOf } from "../language/markup.js";
import type { QuerySyntax } from "../language/query-syntax.js";
import type { Term } from "../language/syntax.js";
import { ALWAYS } from "../model.js";
import type { Measure, Predicate, Question } from "../query.js";
import { asNumber, meaningOf, type Context } from "./context.js";
import { stopping } from "./folding.js";
import { footprintOf, type Stop } from "./footprint.js";
import { asFormula, conjunctions, negate, requirePure } from "./formulas.js";
import type { Model } from "./model.js";
import { Refusal, refuseUnsupported } from "./problems.js";
import { startContext } from "./terms.js";

export function elaborateQuery(
  syntax: QuerySyntax,
  { names }: Model,
): Question & { readonly warnings: readonly Problem[] } {
  const context = { ...startContext(names), inQuery: true };
  const { ledger } = context;
  const question = ledger.attempt(() => questionOf(syntax, context));
  const reason = ledger.onlyUnsupported();
  if (reason !== undefined) return { kind: "unsupported", reason, warnings: [] };

  ledger.close();
  return { ...question!, warnings: [...ledger.warnings.values()] };
}

function questionOf(syntax: QuerySyntax, context: Context): Question {
  switch (syntax.kind) {
    case "unsupported":
      return refuseUnsupported(syntax);
    case "-->":
      return {
        kind: "-->",
        premise: predicateOf(syntax.premise, context),
        consequence: predicateOf(syntax.consequence, context),
      };
    case "control":
      return {
        kind: "control",
        objective: syntax.objective,
        fastest: syntax.fastest === true,
        keep: syntax.keep ? predicateOf(syntax.keep, context) : EVERYWHERE,
        goal: syntax.goal ? predicateOf(syntax.goal, context) : NOWHERE,
      };
    case "sup":
    case "inf":
      return {
        kind: syntax.kind,
        where: syntax.where ? predicateOf(syntax.where, context) : EVERYWHERE,
        measures: syntax.measures.map((term) => measureOf(term, context)),
      };
    default:
      return { kind: syntax.kind, predicate: predicateOf(syntax.condition, context) };
  }
}

const EVERYWHERE: Predicate = { holds: [ALWAYS], fails: [] };
const NOWHERE: Predicate = { holds: [], fails: [ALWAYS] };

/** One side may be too large to write out while the other is all that a search needs, so it only stops its user. */
export function predicateOf(term: Term, context: Context): Predicate {
  const { span } = term;
  const formula = asFormula(meaningOf(term, context), span);
  const [holds = [], fails = []] = [formula, negate(formula)].map((side) =>
    context.ledger.attempt(
      () => conjunctions(side, span, context),
      (stop) => [stopping(stop)],
    ),
  );

  const [first, second] = [holds, fails].map((side) => stopIn(side.map(({ discrete }) => discrete)));
  if (first && second) throw new Refusal(first);
  return { holds, fails };
}

function stopIn(expressions: readonly Expression[]): Stop | undefined {
  return [...footprintOf(expressions).stops][0];
}

function measureOf(term: Term, context: Context): Measure {
  const { span } = term;
  const text = oneLineOf(span);
  const meaning = meaningOf(term, context);
  if (meaning.kind === "clocks")
    refuseUnsupported({ what: "bounds of sums and differences with clocks", span });
  if (meaning.kind === "cost")
    refuseUnsupported({ what: "bounds of the cost", span }, "'schedule' minimises it");

  if (meaning.kind === "reference" && meaning.type.kind === "clock") {
    requirePure([meaning.slot], span);
    return { kind: "clock", text, clock: meaning.slot };
  }
  const value = asNumber(meaning, span, "a clock or an integer");
  requirePure([value], span);
  const stop = stopIn([value]);
  if (stop) throw new Refusal(stop);
  return { kind: "integer", text, value };
}
