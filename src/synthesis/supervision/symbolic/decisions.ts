// Tells two sets of states apart by a diagram over whole variables, written as a condition with shared parts.
import { ALWAYS, NEVER, type Condition } from "../../../rules/expression.js";
import { join, testOf } from "./comparisons.js";
import type { Diagrams } from "./diagrams.js";
import type { Encoding, Range } from "./encoding.js";
import { FALSE, TRUE, type Node } from "./nodes.js";
import type { Split } from "./split.js";

interface Decision {
  yes: Node;
  no: Node;
  branches: (Range & { readonly then: Decision })[];
  condition?: Condition;
}

/** A new case is tried against so many others of its level. */
const MOST_TRIES = 32;

/** The variables are those that the sets depend on, from the top down. */
export function decisionOf(encoding: Encoding, split: Split, variables: readonly number[]): Condition {
  const granted: Decision = { yes: TRUE, no: FALSE, branches: [], condition: ALWAYS };
  const refused: Decision = { yes: FALSE, no: TRUE, branches: [], condition: NEVER };
  const layers: Decision[][] = [[{ ...split, branches: [] }]];

  for (const variable of variables) {
    const layer = new Layer(encoding.diagrams);
    for (const decision of layers.at(-1)!)
      for (const { from, to, a: yes, b: no } of encoding.cases(variable, decision.yes, decision.no)) {
        if (yes === FALSE && no === FALSE) continue;
        const then = no === FALSE ? granted : yes === FALSE ? refused : layer.place(yes, no);
        decision.branches.push({ from, to, then });
      }
    layers.push(layer.decisions);
  }

  for (let i = variables.length - 1; i >= 0; i--)
    for (const decision of layers[i]!) decision.condition = conditionOf(encoding, variables[i]!, decision);
  return flattened(layers[0]![0]!.condition!);
}

/** The decisions on one variable. Cases that do not contradict each other share one. */
class Layer {
  readonly decisions: Decision[] = [];
  private readonly placed = new Map<string, Decision>();

  constructor(private readonly diagrams: Diagrams) {}

  place(yes: Node, no: Node): Decision {
    const { diagrams, decisions, placed } = this;
    const key = `${yes} ${no}`;
    if (placed.has(key)) return placed.get(key)!;

    const agrees = (other: Decision): boolean =>
      !diagrams.meets(yes, other.no) && !diagrams.meets(no, other.yes);
    let decision = decisions.slice(-MOST_TRIES).findLast(agrees);
    if (decision === undefined) decisions.push((decision = { yes, no, branches: [] }));
    decision.yes = diagrams.or(decision.yes, yes);
    decision.no = diagrams.or(decision.no, no);
    placed.set(key, decision);
    return decision;
  }
}

function conditionOf(encoding: Encoding, variable: number, { branches }: Decision): Condition {
  const positions = new Map<Condition, number[]>();
  for (const [i, { then }] of branches.entries()) {
    if (!positions.has(then.condition!)) positions.set(then.condition!, []);
    positions.get(then.condition!)!.push(i);
  }

  const options = [...positions].map(([outcome, own]) => {
    if (outcome === NEVER) return NEVER;

    const told = positions.size > MOST_TRIES ? outline(branches, own) : branches;
    const verdicts = told
      .filter(({ then }) => outcome === ALWAYS || then?.condition !== ALWAYS)
      .map(({ from, to, then }) => ({ from, to, holds: then?.condition === outcome }));
    return join("all", [testOf(encoding, variable, verdicts), outcome]);
  });
  return join("any", options);
}

/** Some of the branches, and a single range for each stretch of others, so that many outcomes cost no more than one. */
function outline(branches: Decision["branches"], own: readonly number[]): (Range & { then?: Decision })[] {
  const between = (first: number, end: number): Range[] =>
    first < end ? [{ from: branches[first]!.from, to: branches[end - 1]!.to }] : [];
  return [
    ...own.flatMap((position, i) => [...between((own[i - 1] ?? -1) + 1, position), branches[position]!]),
    ...between(own.at(-1)! + 1, branches.length),
  ];
}

/** Merges an operand that is used once into a parent of its own kind. */
function flattened(root: Condition): Condition {
  const operandsOf = (part: Condition): readonly Condition[] => ("operands" in part ? part.operands : []);
  const uses = new Map([[root, 1]]);
  for (const part of uses.keys())
    for (const operand of operandsOf(part)) uses.set(operand, (uses.get(operand) ?? 0) + 1);

  const copies = new Map<Condition, Condition>();
  const pending: [Condition, Condition[]][] = [];
  const copyOf = (part: Condition): Condition => {
    if (!("operands" in part)) return part;
    if (!copies.has(part)) {
      const operands: Condition[] = [];
      copies.set(part, { kind: part.kind, operands });
      pending.push([part, operands]);
    }
    return copies.get(part)!;
  };

  const copy = copyOf(root);
  for (const [part, operands] of pending)
    for (const rest = operandsOf(part).toReversed(); rest.length > 0;) {
      const operand = rest.pop()!;
      if (operand.kind !== part.kind || uses.get(operand)! > 1) operands.push(copyOf(operand));
      else for (const inner of operandsOf(operand).toReversed()) rest.push(inner);
    }
  return copy;
}
