// Builds the automaton of each node of a graph once, and keeps it only as long as it is needed.
import type { Watch } from "../../text/limits.js";
import { complement, moveTracks, restrict, type Automaton } from "../logic/automaton.js";
import { minimise } from "../logic/minimise.js";
import { alike, both, either, product } from "../logic/product.js";
import { projectUnbounded } from "../logic/projection.js";
import { atomAutomaton } from "./atoms.js";
import { postOrder, type Node, type Use } from "./graph.js";
import { prefixClosure } from "./prefix.js";

const CONNECTIVES = { and: both, or: either, iff: alike };

export class Construction {
  private readonly automata = new Map<Node, Automaton>();
  /** How many times each automaton will yet be taken. */
  private readonly demand = new Map<Node, number>();

  /** Each of the roots may be asked for once. */
  constructor(
    roots: readonly Use[],
    private readonly watch: Watch,
  ) {
    const need = ({ node }: Use): unknown => this.demand.set(node, (this.demand.get(node) ?? 0) + 1);
    for (const root of roots) {
      for (const node of postOrder(root.node, (known) => this.demand.has(known))) node.operands.forEach(need);
      need(root);
    }
  }

  /** Each variable is the track of its number. */
  automatonOf(root: Use): Automaton {
    for (const node of postOrder(root.node, (known) => this.automata.has(known)))
      this.automata.set(node, this.built(node));
    return this.take(root);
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

    const [first, ...others] = node.kind === "and" ? inProductOrder(node.operands) : node.operands;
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
      default: {
        const connect = CONNECTIVES[node.kind];
        return others.reduce((left, right) => product(left, this.take(right), connect, watch), operand);
      }
    }
  }
}

/** As written, except that a conjunct comes as soon as all its variables have: it can then only tie them closer. */
function inProductOrder(conjuncts: readonly Use[]): Use[] {
  const arrivals = new Map<number, number>();
  const turns = conjuncts.map(({ variables }, place) => {
    for (const variable of variables) if (!arrivals.has(variable)) arrivals.set(variable, place);
    return variables.reduce((turn, variable) => Math.max(turn, arrivals.get(variable)!), 0);
  });
  return [...conjuncts.keys()].sort((a, b) => turns[a]! - turns[b]!).map((place) => conjuncts[place]!);
}
