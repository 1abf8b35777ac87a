// Rewrites a formula so that its automata stay small, and gives every word the status that it had.
// A connective is undefined if an operand is, so restrictions can be moved outward. That matters: an automaton that
// checks k position variables for having a value needs 2^k states. Quantifiers are moved inward.
import { keyOf, operandsOf, postOrder, renumbered, type Graph, type Node, type Use } from "./graph.js";

/** The conjunction of a formula of `not`, `and`, `iff` and `exists` with guards, which are true or undefined. */
interface Plan {
  readonly core: Use;
  readonly guards: readonly Use[];
}

export class Planner {
  private readonly plans = new Map<Node, Plan>();

  /** Unless it `narrows`, each quantifier keeps its whole body. */
  constructor(
    private readonly graph: Graph,
    private readonly narrows: boolean,
  ) {}

  rewritten(use: Use): Use {
    for (const node of postOrder(use.node, (known) => this.plans.has(known)))
      this.plans.set(node, this.plan(node));
    return this.whole(this.planOf(use));
  }

  private planOf({ node, variables }: Use): Plan {
    return renumberedPlan(this.plans.get(node)!, (variable) => variables[variable]!);
  }

  /** The guards are small, so they are multiplied with each other first. */
  private whole({ core, guards }: Plan): Use {
    return this.and([core, this.unit(this.and(guards))]);
  }

  private unit(use: Use): Use {
    return use.node.kind === "and" || use.node.kind === "not" ? this.graph.apply("unit", [use]) : use;
  }

  private and(operands: readonly Use[]): Use {
    return this.graph.junction("and", operands.flatMap(conjunctsOf));
  }

  private plan(node: Node): Plan {
    const { graph } = this;
    const parts = node.operands.map((operand) => this.planOf(operand));
    const cores = parts.map(({ core }) => core);
    const guards = distinct(parts.flatMap((part) => part.guards));

    switch (node.kind) {
      case "atom":
        return { core: { node, variables: Array.from({ length: node.arity }, (_, k) => k) }, guards };
      case "not":
        return { core: graph.not(cores[0]!), guards };
      case "and":
        return { core: this.and(cores), guards };
      case "or":
        return { core: graph.not(this.and(cores.map((core) => graph.not(core)))), guards };
      case "iff":
        return { core: graph.apply("iff", cores), guards };
      case "unit":
        return { core: this.unit(cores[0]!), guards };
      case "prefix":
        return { core: graph.apply("prefix", [this.whole(parts[0]!)]), guards: [] };
      case "restrict":
      case "confine": {
        const own = conjunctsOf(cores[0]!).map((conjunct) => graph.apply(node.kind, [conjunct]));
        return { core: graph.always, guards: distinct([...guards, ...own]) };
      }
      case "exists": {
        const { bound } = node;
        const plan = node.padded
          ? {
              core: this.narrows
                ? this.narrowed(bound, cores[0]!, guards)
                : this.projected(bound, cores[0]!, guards),
              guards: guards.filter(({ variables }) => !variables.includes(bound)),
            }
          : { core: graph.exists(bound, this.whole(parts[0]!)), guards: [] };
        return renumberedPlan(plan, (variable) => variable - Number(variable > bound));
      }
    }
  }

  /**
   * The quantifier covers only the conjuncts, or the disjuncts, that mention its variable, and those that add no
   * variable to them. The latter can rule out the very words for which there would be exponentially many subsets.
   */
  private narrowed(variable: number, core: Use, guards: readonly Use[]): Use {
    const { graph } = this;
    const mentions = ({ variables }: Use): boolean => variables.includes(variable);
    if (!mentions(core)) return this.and([core, this.projected(variable, graph.always, guards)]);

    const negated = core.node.kind === "not";
    const signed = (use: Use): Use => (negated ? graph.not(use) : use);
    const parts = conjunctsOf(signed(core));
    const involved = new Set(parts.filter(mentions).flatMap(({ variables }) => variables));
    const stays = ({ variables }: Use): boolean => variables.every((other) => involved.has(other));
    const outside = parts.filter((part) => !stays(part));
    if (outside.length === 0) return this.projected(variable, core, guards);

    const inside = this.narrowed(variable, signed(this.and(parts.filter(stays))), guards);
    return signed(this.and([...outside, signed(inside)]));
  }

  /** A restriction of other variables of the body is applied here too, since it cuts down the subsets. */
  private projected(variable: number, core: Use, guards: readonly Use[]): Use {
    const own = guards.filter(({ variables }) => variables.includes(variable));
    const present = new Set([core, ...own].flatMap(({ variables }) => variables));
    const helpful = guards.filter(
      ({ node, variables }) => node.kind === "restrict" && variables.every((other) => present.has(other)),
    );
    return this.graph.exists(variable, this.whole({ core, guards: [...own, ...helpful] }));
  }
}

function conjunctsOf(use: Use): Use[] {
  return use.node.kind === "and" ? operandsOf(use) : [use];
}

function distinct(uses: readonly Use[]): Use[] {
  return [...new Map(uses.map((use) => [keyOf(use), use])).values()];
}

function renumberedPlan({ core, guards }: Plan, numberFor: (variable: number) => number): Plan {
  return { core: renumbered(core, numberFor), guards: guards.map((guard) => renumbered(guard, numberFor)) };
}
