// Prints a query in the names of the translation.
import { nodesIn, offsetsOf, rootsOfCondition, type Node } from "../../../nodes.js";
import type { Alternative, Measure, Predicate, Question } from "../../../query.js";
import { refuse } from "../written.js";
import type { Simplifier } from "./functions.js";
import { conjuncts, element, term, type Scope } from "./terms.js";

export interface PreparedQuery {
  readonly roots: readonly Node[];
  /** For when all is named. */
  readonly print: (scope: Scope) => string;
}

export function prepareQuery(
  question: Exclude<Question, { kind: "unsupported" }>,
  simplifier: Simplifier,
): PreparedQuery {
  switch (question.kind) {
    case "-->": {
      const [premise, consequence] = [
        states(question.premise, simplifier),
        states(question.consequence, simplifier),
      ];
      return {
        roots: [...premise.roots, ...consequence.roots],
        print: (scope) => `${premise.print(scope)} --> ${consequence.print(scope)}`,
      };
    }
    case "control": {
      const { objective, fastest } = question;
      const head = fastest ? "control_t*:" : "control:";
      const [keep, goal] = [states(question.keep, simplifier), states(question.goal, simplifier)];
      const print = (scope: Scope): string =>
        objective === "U" || objective === "W"
          ? `${head} A[ (${keep.print(scope)}) ${objective} (${goal.print(scope)}) ]`
          : `${head} ${objective} ${(objective === "A[]" ? keep : goal).print(scope)}`;
      return { roots: [...keep.roots, ...goal.roots], print };
    }
    case "sup":
    case "inf": {
      const where = states(question.where, simplifier);
      const measures = question.measures.map((one) => measure(one, simplifier));
      return {
        roots: [where, ...measures].flatMap(({ roots }) => roots),
        print: (scope) => {
          const filter = `{${where.print(scope)}}`.replace("{true}", "");
          return `${question.kind}${filter}: ${measures.map(({ print }) => print(scope)).join(", ")}`;
        },
      };
    }
    default: {
      const { roots, print } = states(question.predicate, simplifier);
      return { roots, print: (scope) => `${question.kind} ${print(scope)}` };
    }
  }
}

function measure(given: Measure, simplifier: Simplifier): PreparedQuery {
  if (given.kind === "integer") {
    const value = simplifier.expression(given.value, "measured");
    return { roots: [value], print: (scope) => term(value, scope) };
  }

  const clock = simplifier.slot(given.clock, "measured");
  const print = ({ storage, ...names }: Scope): string =>
    storage.clocks.elementAt(clock)
      ? element(clock, storage.clocks, { storage, ...names })
      : refuse(storage.span, `the clock '${given.text}' of a query cannot be named in the translation`);
  return { roots: offsetsOf(clock), print };
}

/** The set itself, or the negation of its complement where that is shorter. */
function states({ holds, fails }: Predicate, simplifier: Simplifier): PreparedQuery {
  const sizeOf = (union: readonly Alternative[]): number =>
    union.length + nodesIn(union.flatMap(rootsOfCondition)).length;
  const isNegated = holds.length > 1 && fails.length > 0 && sizeOf(fails) < sizeOf(holds);
  const union = (isNegated ? fails : holds).map((alternative) => simplifier.condition(alternative, "asked"));

  const print = (scope: Scope): string => {
    const texts = union.map((alternative) => {
      const { deadlock, discrete, clocks } = alternative;
      if (deadlock === undefined && clocks.length === 0 && union.length === 1 && discrete.kind !== "constant")
        return term(discrete, scope);
      const stuck = deadlock === undefined ? [] : [deadlock ? "deadlock" : "!deadlock"];
      const parts = [...conjuncts(alternative, scope), ...stuck];
      return parts.length > 1 && union.length > 1 ? `(${parts.join(" && ")})` : parts.join(" && ") || "true";
    });
    const text = texts.join(" || ") || "false";
    return isNegated ? `!(${text})` : text;
  };
  return { roots: union.flatMap(rootsOfCondition), print };
}
