// Formulas as a graph in which those that differ only in the names of their variables are one node.
// Variables are numbers, and renaming must keep their order, which is that of the tracks.
import { enforce, type Watch } from "../../text/limits.js";
import type { Atom, Relation } from "./atoms.js";

/** A node, and what its variables 0, 1, ... stand for. They ascend. */
export interface Use {
  readonly node: Node;
  readonly variables: readonly number[];
}

/**
 * `unit` means its operand, and keeps it in one piece. `confine` means `restrict`, and holds what every position
 * variable must satisfy.
 */
export type Operator = "not" | "and" | "or" | "iff" | "unit" | "restrict" | "confine" | "prefix";

type Head =
  | { readonly kind: Operator }
  | { readonly kind: "atom"; readonly atom: Atom }
  /** In the operand, the variables from `bound` on are one higher. */
  | { readonly kind: "exists"; readonly bound: number };

export type Node = Head & {
  readonly id: number;
  readonly arity: number;
  readonly operands: readonly Use[];
  /** Appending zeros to a word keeps its status. Only `prefix` spoils that. */
  readonly padded: boolean;
};

export const keyOf = ({ node, variables }: Use): string => `${node.id}:${variables.join()}`;

export function renumbered({ node, variables }: Use, numberFor: (variable: number) => number): Use {
  return { node, variables: variables.map(numberFor) };
}

/** The operands, in the variables of the use. Not for `exists`. */
export function operandsOf({ node, variables }: Use): Use[] {
  return node.operands.map((operand) => renumbered(operand, (variable) => variables[variable]!));
}

/** The distinct numbers in ascending order, and the place of each among them. */
export function ranking(numbers: readonly number[]): { sorted: number[]; rank: (number: number) => number } {
  const sorted = [...new Set(numbers)].sort((a, b) => a - b);
  const ranks = new Map(sorted.map((number, place) => [number, place]));
  return { sorted, rank: (number) => ranks.get(number)! };
}

/** The nodes that the root depends on and that are not known yet, each after its operands. */
export function postOrder(root: Node, isKnown: (node: Node) => boolean): Node[] {
  const order = new Set<Node>();
  const path = isKnown(root) ? [] : [{ node: root, next: 0 }];
  for (let last = path.at(-1); last; last = path.at(-1)) {
    const node = last.node.operands[last.next++]?.node;
    if (node === undefined) order.add(path.pop()!.node);
    else if (!order.has(node) && !isKnown(node)) path.push({ node, next: 0 });
  }
  return [...order];
}

export class Graph {
  private readonly nodes = new Map<string, Node>();
  readonly always: Use;
  readonly never: Use;

  constructor(private readonly watch: Watch) {
    this.always = this.atom("true", []);
    this.never = this.atom("false", []);
  }

  atom(relation: Relation, variables: readonly number[], amount = 0): Use {
    const { sorted, rank } = ranking(variables);
    const atom = { relation, amount, tracks: variables.map(rank) };
    return this.shared({ kind: "atom", atom }, `${relation} ${amount} ${atom.tracks.join()}`, [], sorted);
  }

  apply(kind: Operator, operands: readonly Use[]): Use {
    const { sorted, rank } = ranking(operands.flatMap(({ variables }) => variables));
    const local = operands.map((operand) => renumbered(operand, rank));
    return this.shared({ kind }, kind, local, sorted);
  }

  not(operand: Use): Use {
    if (operand.node === this.always.node) return this.never;
    if (operand.node === this.never.node) return this.always;
    return operand.node.kind === "not" ? operandsOf(operand)[0]! : this.apply("not", [operand]);
  }

  /** Without repeated operands, and without those that change nothing. */
  junction(kind: "and" | "or", operands: readonly Use[]): Use {
    const neutral = kind === "and" ? this.always : this.never;
    const distinct = new Map(operands.map((operand) => [keyOf(operand), operand]));
    distinct.delete(keyOf(neutral));
    const rest = [...distinct.values()];
    return rest.length > 1 ? this.apply(kind, rest) : (rest[0] ?? neutral);
  }

  exists(variable: number, body: Use): Use {
    const bound = body.variables.indexOf(variable);
    if (bound < 0) return body;
    const operand = { node: body.node, variables: body.variables.map((_, place) => place) };
    return this.shared(
      { kind: "exists", bound },
      `exists ${bound}`,
      [operand],
      body.variables.toSpliced(bound, 1),
    );
  }

  private shared(head: Head, label: string, operands: readonly Use[], variables: readonly number[]): Use {
    enforce(this.watch);
    const key = `${label} ${operands.map(keyOf).join(" ")}`;
    let node = this.nodes.get(key);
    if (node === undefined) {
      const padded = head.kind !== "prefix" && operands.every((operand) => operand.node.padded);
      node = { ...head, id: this.nodes.size, arity: variables.length, operands, padded };
      this.nodes.set(key, node);
    }
    return { node, variables };
  }
}
