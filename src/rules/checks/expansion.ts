// Checks that predicates can be written out: none uses itself, and depth and offsets stay within bounds.
import type { Problem } from "../../text/diagnostics.js";
import type { Word } from "../../text/source.js";
import type { Call, Formula, Formulas, Predicate, Term } from "../rules.js";

/** Later passes recurse over formulas and through predicates; this keeps them within the stack. */
const DEEPEST_EXPANSION = 500;
const LARGEST_OFFSET = 1000;

/** The size of a formula with its predicates written out. */
interface Extent {
  readonly depth: number;
  readonly offset: number;
}

/** Also stands for whatever has been reported, so that one fault gives one error. */
const NOTHING: Extent = { depth: 0, offset: 0 };

interface Context {
  readonly predicates: ReadonlyMap<string, Predicate>;
  readonly extents: Map<Predicate, Extent>;
  /** The predicates being written out, outermost first. */
  readonly path: Predicate[];
  readonly problems: Problem[];
}

export function expansionProblems(rules: Formulas): Problem[] {
  const context: Context = {
    predicates: new Map(rules.predicates.toReversed().map((predicate) => [predicate.name.text, predicate])),
    extents: new Map(),
    path: [],
    problems: [],
  };

  for (const predicate of rules.predicates) measurePredicate(predicate, 0, context);
  for (const { formula } of rules.requirements) measure(formula, 0, context);
  return context.problems;
}

/** `above` counts the levels that enclose the formula. */
function measure(formula: Formula, above: number, context: Context): Extent {
  switch (formula.kind) {
    case "call":
      return measureCall(formula, above, context);
    case "comparison":
      return { depth: 0, offset: largestOffset([formula.left, formula.right], 0, context) };
    case "in":
      return { depth: 0, offset: largestOffset([formula.term], 0, context) };
    case "not":
      return measureParts([formula.operand], above, context);
    case "forall":
    case "exists":
      return measureParts([formula.body], above, context);
    default:
      return measureParts(formula.operands, above, context);
  }
}

function measureParts(parts: readonly Formula[], above: number, context: Context): Extent {
  let { depth, offset } = NOTHING;
  for (const part of parts) {
    const extent = measure(part, above + 1, context);
    depth = Math.max(depth, extent.depth);
    offset = Math.max(offset, extent.offset);
  }
  return { depth: depth + 1, offset };
}

function measurePredicate(predicate: Predicate, above: number, context: Context): Extent {
  let extent = context.extents.get(predicate);
  if (extent === undefined) {
    context.path.push(predicate);
    extent = measureParts([predicate.body], above, context);
    context.path.pop();
    context.extents.set(predicate, extent);
  }
  return extent;
}

function measureCall({ name, terms }: Call, above: number, context: Context): Extent {
  const predicate = context.predicates.get(name.text);
  if (predicate === undefined) return { depth: 0, offset: largestOffset(terms, 0, context) };
  if (context.path.includes(predicate)) return reportRecursion(name, predicate, context);
  if (above >= DEEPEST_EXPANSION) return reportDepth(name, context);

  const { depth, offset } = measurePredicate(predicate, above, context);
  if (above + depth > DEEPEST_EXPANSION) return reportDepth(name, context);
  return { depth, offset: largestOffset(terms, offset, context) };
}

/** `added` is the most that a predicate adds to the terms that it is given. */
function largestOffset(terms: readonly Term[], added: number, { problems }: Context): number {
  const excessive = terms.find(({ offset }) => offset + added > LARGEST_OFFSET);
  if (excessive === undefined) return added + terms.reduce((most, { offset }) => Math.max(most, offset), 0);

  problems.push({
    span: excessive.variable.span,
    message: `the offset from '${excessive.variable.text}' is larger than ${LARGEST_OFFSET}`,
    hint: added > 0 ? `the offsets inside the predicate add ${added} to it` : undefined,
  });
  return 0;
}

function reportRecursion({ text, span }: Word, predicate: Predicate, { path, problems }: Context): Extent {
  const cycle = [...path.slice(path.indexOf(predicate)), predicate].map(({ name }) => name.text);
  problems.push({
    span,
    message: `the predicate '${text}' is defined by itself: ${cycle.join(" uses ")}`,
    hint: "reach earlier events with a quantifier instead, as in 'exists s: s < t and ...'",
  });
  return NOTHING;
}

function reportDepth({ text, span }: Word, { problems }: Context): Extent {
  problems.push({
    span,
    message: `with '${text}' written out, a formula is nested more than ${DEEPEST_EXPANSION} deep`,
  });
  return NOTHING;
}
