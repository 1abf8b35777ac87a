// Studies a network and its goal, as far as an allowance of work goes, and bounds zones by what it has found.
import { constant, type Expression } from "../../automata/expression.js";
import type { Condition, Goal, Network } from "../../automata/model.js";
import { operandsOf } from "../../automata/nodes.js";
import type { State } from "../../search/compile/compiler.js";
import type { PricedZone } from "../../zones/priced.js";
import type { Solver } from "../../zones/solver.js";
import { aimOf } from "./aim.js";
import { Counters } from "./counters.js";
import type { Effort } from "./effort.js";
import { engagementsOf } from "./engagements.js";
import { findingsOf } from "./findings.js";
import { unionsOf, type Resource } from "./holds.js";
import { locksOf } from "./locks.js";
import { Milestones } from "./milestones.js";
import { Outlay } from "./outlay.js";
import { Outlines, type Outline, type Stage } from "./outline.js";
import { Prospect } from "./prospect.js";
import { serversOf } from "./servers.js";
import { timeServices } from "./services.js";
import { Survey } from "./survey.js";

/** More alternatives of a goal than this are taken together, which leaves only what they all ask. */
const MOST_ALTERNATIVES = 12;
/** An outline may have a stage for so many steps of the allowance, and fewer the more processes there are. */
const STEPS_PER_STAGE = 800;

export class Analysis {
  private readonly followed: readonly Outline[];
  private readonly stages: Stage[] = [];

  private constructor(private readonly prospects: readonly Prospect[]) {
    const journeys = prospects.flatMap(({ findings }) => findings.journeys);
    this.followed = [...new Set(journeys.map(({ outline }) => outline))];
  }

  /** Undefined if nothing was found that could add to the cost so far. */
  static of(network: Network, goal: Goal, solver: Solver, effort: Effort): Analysis | undefined {
    const { length } = network.processes;
    const mostStages = effort.left / STEPS_PER_STAGE / Math.sqrt(length);
    return effort.attempt(() => {
      const outlines = new Outlines(new Survey(network, goal, effort), mostStages);
      const counters = new Counters(outlines);
      const milestones = new Milestones(outlines, counters);
      const aims = effort.keeping(1 / 2, () =>
        alternativesOf(goal).map((one) => aimOf(one, outlines, counters, milestones)),
      );
      const asked = new Set(aims.flatMap(({ ends }) => [...ends.keys()].map(({ process }) => process)));
      const resources = effort.keeping(1 / 2, () => resourcesOf(outlines, asked));

      const outlay = new Outlay(solver);
      const findings = aims.map((aim) => findingsOf(aim, resources, outlines, milestones));
      if (findings.some(({ journeys, floors }) => journeys.length + floors.length === 0)) return undefined;
      return new Analysis(findings.map((found) => new Prospect(found, outlay, length)));
    });
  }

  /** Undefined where nothing is known. */
  boundOf(state: State, zone: PricedZone): number | undefined {
    const { stages } = this;
    for (const outline of this.followed) {
      const stage = outline.stageIn(state);
      if (stage === undefined) return undefined;
      stages[outline.process] = stage;
    }

    let least = Infinity;
    for (const prospect of this.prospects) {
      const bound = prospect.boundOf(state, stages, zone);
      if (bound === undefined) return undefined;
      least = Math.min(least, bound);
    }
    return least;
  }
}

function resourcesOf(outlines: Outlines, asked: ReadonlySet<number>): Resource[] {
  const { effort } = outlines.survey;
  const locks = locksOf(outlines, asked);
  const servers = effort.attempt(() => serversOf(outlines, asked)) ?? [];
  for (const server of servers) effort.attempt(() => timeServices(server, outlines));
  const engaged =
    effort.keeping(1 / 2, () => effort.attempt(() => engagementsOf(outlines, asked, servers))) ?? [];

  const resources = [...locks, ...servers, ...engaged];
  return [...resources, ...(effort.attempt(() => unionsOf(resources)) ?? [])];
}

function alternativesOf({ alternatives }: Goal): readonly Condition[] {
  const split = alternatives.flatMap(({ discrete, clocks }) =>
    operandsOf(discrete, "||").map((part) => ({ discrete: part, clocks })),
  );
  if (split.length <= MOST_ALTERNATIVES) return split;
  if (alternatives.length <= MOST_ALTERNATIVES) return alternatives;
  return [{ discrete: anyOf(alternatives.map(({ discrete }) => discrete)), clocks: [] }];
}

function anyOf(parts: readonly Expression[]): Expression {
  if (parts.length === 1) return parts[0]!;
  const [first, second] = [parts.slice(0, parts.length >> 1), parts.slice(parts.length >> 1)];
  return { kind: "conditional", condition: anyOf(first), then: constant(1), otherwise: anyOf(second) };
}
