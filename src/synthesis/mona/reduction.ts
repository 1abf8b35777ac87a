// Builds formulas with the reductions of "MONA Implementation Secrets" (Klarlund, Møller and Schwartzbach).
// They can give a value to what a restriction left undefined, so MONA's verdicts need these and no others.
import type { Relation } from "./atoms.js";
import { keyOf, operandsOf, ranking, renumbered, type Graph, type Node, type Use } from "./graph.js";

export class Reducer {
  private readonly substitutions = new Map<string, Use>();
  private readonly equations = new Map<Node, ReadonlyMap<number, number>>();

  constructor(readonly graph: Graph) {}

  atom(relation: Relation, variables: readonly number[], amount = 0): Use {
    const trivial = (relation === "equal" || relation === "same") && variables[0] === variables[1];
    return trivial ? this.graph.always : this.graph.atom(relation, variables, amount);
  }

  and(operands: readonly Use[]): Use {
    const { graph } = this;
    return operands.some(({ node }) => node === graph.never.node)
      ? graph.never
      : graph.junction("and", operands);
  }

  or(operands: readonly Use[]): Use {
    const { graph } = this;
    if (operands.some(({ node }) => node === graph.always.node)) return graph.always;
    return graph.junction("or", operands);
  }

  implies(premise: Use, conclusion: Use): Use {
    const { graph } = this;
    return keyOf(premise) === keyOf(conclusion) ? graph.always : this.or([graph.not(premise), conclusion]);
  }

  iff(left: Use, right: Use): Use {
    const { graph } = this;
    if (keyOf(left) === keyOf(right)) return graph.always;
    for (const [one, other] of [
      [left, right],
      [right, left],
    ] as const) {
      if (one.node === graph.always.node) return other;
      if (one.node === graph.never.node) return graph.not(other);
    }
    return graph.apply("iff", [left, right]);
  }

  /** A variable that the body equates with another is replaced by that one. */
  exists(variable: number, body: Use): Use {
    const { node, variables } = body;
    const twin = this.equationsOf(node).get(variables.indexOf(variable));
    if (twin === undefined) return this.graph.exists(variable, body);
    return this.substituted(node, variables.with(variables.indexOf(variable), variables[twin]!));
  }

  /** The variables may be in any order, and may repeat. */
  substituted(node: Node, variables: readonly number[]): Use {
    const { sorted, rank } = ranking(variables);
    const pattern = variables.map(rank);
    if (pattern.every((place, old) => place === old)) return { node, variables };

    const key = keyOf({ node, variables: pattern });
    if (!this.substitutions.has(key)) this.substitutions.set(key, this.rebuilt(node, pattern));
    return renumbered(this.substitutions.get(key)!, (place) => sorted[place]!);
  }

  private rebuilt(node: Node, pattern: readonly number[]): Use {
    if (node.kind === "atom") {
      const { relation, tracks, amount } = node.atom;
      return this.atom(
        relation,
        tracks.map((track) => pattern[track]!),
        amount,
      );
    }
    if (node.kind === "exists") {
      const body = this.substituted(node.operands[0]!.node, pattern.toSpliced(node.bound, 0, pattern.length));
      return this.exists(pattern.length, body);
    }

    const operands: Use[] = [];
    for (const operand of operandsOf({ node, variables: pattern }))
      operands.push(this.substituted(operand.node, operand.variables));
    if (node.kind === "and" || node.kind === "or") return this[node.kind](operands);
    if (node.kind === "iff") return this.iff(operands[0]!, operands[1]!);
    return node.kind === "not" ? this.graph.not(operands[0]!) : this.graph.apply(node.kind, operands);
  }

  /** For each variable, the first other that a conjunct equates it with. */
  private equationsOf(node: Node): ReadonlyMap<number, number> {
    const known = this.equations.get(node);
    if (known) return known;

    const twins = new Map<number, number>();
    if (isEquation(node)) twins.set(0, 1).set(1, 0);

    // A bound variable has no twin, or it would have been replaced.
    const outside = (variable: number): number =>
      variable - Number(node.kind === "exists" && variable > node.bound);
    for (const { node: operand, variables } of TRANSPARENT.has(node.kind) ? node.operands : []) {
      for (const [one, other] of this.equationsOf(operand)) {
        const variable = outside(variables[one]!);
        if (!twins.has(variable)) twins.set(variable, outside(variables[other]!));
      }
    }
    this.equations.set(node, twins);
    return twins;
  }
}

const TRANSPARENT = new Set<Node["kind"]>(["and", "exists", "unit", "restrict", "confine"]);

export function relationOf(node: Node): Relation | undefined {
  return node.kind === "atom" ? node.atom.relation : undefined;
}

function isEquation(node: Node): boolean {
  if (node.kind === "iff") return node.operands.every((operand) => relationOf(operand.node) === "flag");
  return relationOf(node) === "equal" || relationOf(node) === "same";
}
