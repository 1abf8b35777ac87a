// What rules mean on one run, by their definition and without automata.
import type { Formula, Formulas, Pattern, Relation, Rules, Term } from "../../src/rules/rules.js";

export type Run = readonly string[];
type Positions = Readonly<Record<string, number>>;

const RELATIONS: Record<Relation, (left: number, right: number) => boolean> = {
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  "=": (left, right) => left === right,
  "!=": (left, right) => left !== right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

/** In a scenario, one event may go by several names. */
type NamedRun = readonly (string | readonly string[])[];

export function satisfies(rules: Formulas, run: NamedRun): boolean {
  return rules.requirements.every(({ formula }) => holds(formula, {}, run, rules));
}

function holds(formula: Formula, positions: Positions, run: NamedRun, rules: Formulas): boolean {
  const at = ({ variable, offset }: Term): number => positions[variable.text]! + offset;
  const value = (part: Formula): boolean => holds(part, positions, run, rules);

  switch (formula.kind) {
    case "call": {
      const predicate = rules.predicates.find(({ name }) => name.text === formula.name.text);
      if (predicate === undefined) return [run[at(formula.terms[0]!)]].flat().includes(formula.name.text);

      const given = predicate.parameters.map(({ text }, index) => [text, at(formula.terms[index]!)]);
      return holds(predicate.body, Object.fromEntries(given), run, rules);
    }
    case "comparison":
      return RELATIONS[formula.relation](at(formula.left), at(formula.right));
    case "not":
      return !value(formula.operand);
    case "and":
      return formula.operands.every(value);
    case "or":
      return formula.operands.some(value);
    case "implies":
      return formula.operands.map(value).reduceRight((conclusion, premise) => !premise || conclusion);
    case "iff":
      return formula.operands.map(value).reduce((left, right) => left === right);
    case "forall":
    case "exists": {
      const [first, ...variables] = formula.variables;
      const rest = variables.length === 0 ? formula.body : { ...formula, variables };
      const holdsAt = (_: unknown, position: number): boolean =>
        holds(rest, { ...positions, [first!.text]: position }, run, rules);
      return formula.kind === "forall" ? run.every(holdsAt) : run.some(holdsAt);
    }
  }
}

/** Whether every plant can do its part of the run. */
export function isPossible(rules: Rules, run: Run): boolean {
  return rules.plants.every(({ pattern }) => {
    const named = eventsOf(pattern);
    const own = run.filter((event) => named.includes(event));
    return matchEnds(pattern, own, [0]).includes(own.length);
  });
}

function eventsOf(pattern: Pattern): string[] {
  if (pattern.kind === "event") return [pattern.name.text];
  return pattern.kind === "repeat" ? eventsOf(pattern.body) : pattern.parts.flatMap(eventsOf);
}

/** Where a match from one of `starts` can end. At the end of the run everything matches, which admits prefixes. */
function matchEnds(pattern: Pattern, run: Run, starts: readonly number[]): readonly number[] {
  switch (pattern.kind) {
    case "event":
      return starts.flatMap((at) =>
        at === run.length ? [at] : run[at] === pattern.name.text ? [at + 1] : [],
      );
    case "sequence":
      return pattern.parts.reduce((ends, part) => matchEnds(part, run, ends), starts);
    case "choice":
      return pattern.parts.flatMap((part) => matchEnds(part, run, starts));
    case "repeat": {
      const ends = new Set(matchEnds(pattern.body, run, starts));
      if (pattern.many)
        for (const end of ends) matchEnds(pattern.body, run, [end]).forEach((next) => ends.add(next));
      return [...ends, ...(pattern.optional ? starts : [])];
    }
  }
}
