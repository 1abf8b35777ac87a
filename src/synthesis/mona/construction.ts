// Builds the automaton of each node of a graph once, and keeps it only as long as it is needed.
import type { Watch } from "../../text/limits.js";
import { complement, restrict, type Automaton } from "../logic/automaton.js";
import { productOfAll } from "../logic/junction.js";
import { minimise } from "../logic/minimise.js";
import { alike, both, either } from "../logic/product.js";
import { projectUnbounded } from "../logic/projection.js";
import { moveTracks } from "../logic/renaming.js";
import { atomAutomaton } from "./atoms.js";
import { postOrder, type Node, type Use } from "./graph.js";
import { prefixClosure } from "./prefix.js";

const CONNECTIVES = { and: both, or: either, iff: alike };

export class Construction {
  private readonly automata = new Map<Node, Automaton>();
  /** How many times each automaton will yet be taken. */
  private readonly demand = new Map<Node, number>();

  constructor(
    private readonly root: Use,
    private readonly watch: Watch,
  ) {}

  /** Each variable is the track of its number. */
  automaton(): Automaton {
    const nodes = postOrder(this.root.node, () => false);
    for (const { node } of [this.root, ...nodes.flatMap(({ operands }) => operands)])
      this.demand.set(node, (this.demand.get(node) ?? 0) + 1);
    for (const node of nodes) this.automata.set(node, this.built(node));
    return this.take(this.root);
  }

  private take({ node, variables }: Use): Automaton {
    const automaton = this.automata.get(node)!;
    const left = this.demand.get(node)! - 1;
    this.demand.set(node, left);
    if (left === 0) this.automata.delete(node);
    return this.moved(automaton, variables);
  }

  private moved(automaton: Automaton, tracks: readonly number[]): Automaton {
    return tracks.every((track, old) => track === old)
      ? automaton
      : moveTracks(automaton, tracks, this.watch);
  }

  private built(node: Node): Automaton {
    const { watch } = this;
    if (node.kind === "atom") return atomAutomaton(node.atom, watch);

    const [first, ...others] = node.operands;
    const operand = this.take(first!);
    switch (node.kind) {
      case "unit":
        return operand;
      case "not":
        return complement(operand);
      case "restrict":
      case "confine":
        return minimise(restrict(operand), watch);
      case "prefix":
        return minimise(prefixClosure(operand), watch);
      case "exists": {
        const tracks = first!.variables.map((track) => track - Number(track > node.bound));
        const projected = projectUnbounded(operand, [node.bound], watch);
        return this.moved(projected, tracks);
      }
      default:
        return productOfAll([operand, ...others.map((use) => this.take(use))], CONNECTIVES[node.kind], watch);
    }
  }
}
