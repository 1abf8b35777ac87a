// Finds the fewest edits after which every participant can follow a diagram.
//
// Each conflict has a few edits of which any repair must make one. A greedy pass finds some repair, and a branch and
// bound over those sets then looks for a smaller one.
import { Effort } from "../../scenario/checks/effort.js";
import type { Hmsc } from "../../scenario/hmsc.js";
import { OUTSIDE } from "../../scenario/msc.js";
import type { Watch } from "../../text/limits.js";
import { analyse, analysisWith, type Analysis } from "./analysis.js";
import type { Conflict, Side } from "./conflicts.js";
import { Deciders } from "./deciders.js";
import { edited, Edits, inOrder, type Edit } from "./edits.js";
import type { Spot } from "./places.js";
import { branchOf } from "./realizability.js";
import { runOf } from "./steps.js";

const GREEDY_WORK = 200_000_000;
const PROOF_WORK = 4_000_000;

export interface Repair {
  readonly edits: readonly Edit[];
  /** Of the edited diagram. Conflicts remain only where no edit can be made. */
  readonly analysis: Analysis;
  /** The search for a smaller one has been completed. */
  readonly isFewest: boolean;
  readonly isInPlace: boolean;
}

type Attempt = Pick<Repair, "edits" | "analysis">;

/** Undefined if the diagram is too large for it. */
export function repair(
  original: Analysis,
  watch: Watch,
  deciders: readonly string[] = [],
): Repair | undefined {
  const { hmsc } = original.course;
  const search = new Search(hmsc, new Effort(GREEDY_WORK, watch));
  const { isInPlace } = search.edits;
  const start = { edits: [], analysis: original };
  const greedy = search.pruned(search.completed(start));
  if (search.effort.isExhausted) return undefined;
  if (greedy.analysis.conflicts.length > 0) return { ...greedy, isFewest: false, isInPlace };

  search.effort = new Effort(PROOF_WORK, watch);
  const best = search.fewest(start, greedy, new Set());
  const isFewest = !search.effort.isExhausted;

  // Whoever reads the repaired diagram settles its deciders anew, and must come out without conflicts too.
  search.effort = new Effort(GREEDY_WORK, watch);
  let final = best;
  for (let count = -1; count < final.edits.length;) {
    count = final.edits.length;
    const analysis = analyse(final.analysis.course.hmsc, watch, deciders);
    if (!analysis.isWhole) return undefined;
    final = search.completed({ ...final, analysis });
  }
  if (search.effort.isExhausted) return undefined;
  return {
    ...final,
    edits: inOrder(final.edits, hmsc),
    isFewest: isFewest && final.edits.length === best.edits.length,
    isInPlace,
  };
}

class Search {
  readonly edits: Edits;

  constructor(
    private readonly hmsc: Hmsc,
    public effort: Effort,
  ) {
    this.edits = new Edits(hmsc);
  }

  /** Each time, the remedy for the first conflict that leaves the fewest. */
  completed(start: Attempt): Attempt {
    let attempt = start;
    while (attempt.analysis.conflicts.length > 0 && !this.effort.isExhausted) {
      const first = attempt.analysis.conflicts.reduce((a, b) => (b.fork < a.fork ? b : a));
      const trials = this.remedies(attempt, first).map((edit) =>
        this.changed(attempt, [...attempt.edits, edit], edit),
      );
      const next =
        trials.sort((a, b) => a.analysis.conflicts.length - b.analysis.conflicts.length)[0] ??
        this.centralised(attempt, first.fork);
      if (next === undefined) break;
      attempt = next;
    }
    return attempt;
  }

  /** Announcements from several deciders can race, and those from one cannot. Undefined if the fork has only one. */
  private centralised({ edits, analysis }: Attempt, fork: number): Attempt | undefined {
    const [first, second] = new Set(
      analysis.plans
        .get(fork)!
        .flat()
        .map(({ agent }) => agent),
    );
    if (second === undefined) return undefined;

    const { nodes } = this.hmsc;
    const branches = nodes[fork]!.successors.map((node) => nodes[node]!.branch);
    const kept = edits.filter(
      (edit) => edit.kind === "tag" || edit.from === first || !branches.includes(edit.branch),
    );
    const plans = new Deciders(this.hmsc).handedTo(first!, nodes[fork]!.choice!, analysis.plans);
    return { edits: kept, analysis: analysisWith(edited(this.hmsc, kept), plans, this.effort) };
  }

  pruned(start: Attempt): Attempt {
    let attempt = start;
    for (const edit of start.analysis.conflicts.length > 0 ? [] : start.edits) {
      const others = attempt.edits.filter((other) => other !== edit);
      const trial = this.changed(attempt, others, undefined);
      if (trial.analysis.conflicts.length === 0) attempt = trial;
    }
    return attempt;
  }

  /** The best repair that goes on from the attempt without the `barred` edits, if it is smaller than `known`. */
  fewest(attempt: Attempt, known: Attempt, barred: ReadonlySet<Edit>): Attempt {
    const { conflicts } = attempt.analysis;
    if (this.effort.isExhausted) return known;
    if (conflicts.length === 0) return attempt;

    const sets = conflicts
      .map((conflict) => this.remedies(attempt, conflict).filter((edit) => !barred.has(edit)))
      .sort((a, b) => a.length - b.length);
    const least = attempt.edits.length + disjointCount(sets);
    const tried = new Set(barred);
    let best = known;
    for (const edit of sets[0]!) {
      if (least >= best.edits.length) break;
      best = this.fewest(this.changed(attempt, [...attempt.edits, edit], edit), best, tried);
      tried.add(edit);
    }
    return best;
  }

  /** An `added` edit can only matter to its two ends, and to those whose messages race. */
  private changed({ analysis }: Attempt, edits: readonly Edit[], added: Edit | undefined): Attempt {
    const { conflicts, plans } = analysis;
    const hmsc = edited(this.hmsc, edits);
    if (added === undefined || analysis.course.hasCopies)
      return { edits, analysis: analysisWith(hmsc, plans, this.effort) };

    const ends = added.kind === "tag" ? [added.receive.agent, added.receive.peer] : [added.from, added.to];
    const touched = new Set([...ends, ...conflicts.flatMap(({ early, agent }) => (early ? agent : []))]);
    const kept = conflicts.filter(({ agent }) => !touched.has(agent));
    const agents = hmsc.participants.filter((agent) => touched.has(agent));
    return { edits, analysis: analysisWith(hmsc, plans, this.effort, agents, kept) };
  }

  /** Tags come first, since they cost no message. */
  private remedies({ edits, analysis }: Attempt, { agent, fork, sides, early }: Conflict): Edit[] {
    const { course } = analysis;
    const { nodes } = this.hmsc;
    const tagsOn = (side: Side, places: readonly Spot[]): (Edit | undefined)[] =>
      places.map(({ stretch, position }) => {
        const { node = -1, steps } = course.stretches[stretch]!;
        const events = steps.slice(0, position + 1).filter(({ kind }) => kind !== "decide");
        const step = nodes[node] && runOf(nodes[node].msc).steps[events.length - 1];
        if (step?.kind !== "receive" || step.peer === OUTSIDE) return undefined;
        return this.edits.tag(nodes[fork]!.choice!, branchOf(course, side), step, node);
      });
    const announcementsOn = (route: readonly number[], hearers: readonly string[]): (Edit | undefined)[] =>
      route.flatMap((stretch) => {
        const { way } = course.stretches[stretch]!;
        const last = way?.decisions.at(-1);
        if (last === undefined || last.agent === OUTSIDE) return [];

        const [from, branch] = [last.agent, nodes[way!.branchNode]!.branch!];
        return hearers.map((to) =>
          to === from ? undefined : this.edits.announcement(last.decision.choice, branch, from, to),
        );
      });

    const all = [
      ...sides.flatMap((side) => tagsOn(side, side.passed)),
      ...(early ? [...tagsOn(sides[0], [early.place]), ...tagsOn(sides[1], [sides[1].place])] : []),
      ...sides.flatMap(({ route }) => announcementsOn(route, [agent])),
      ...(early ? announcementsOn(early.route, this.hmsc.participants) : []),
    ];
    this.effort.spend(all.length);
    return [...new Set(all)].filter((edit): edit is Edit => edit !== undefined && !edits.includes(edit));
  }
}

/** So many of the sets need an edit each. */
function disjointCount(sets: readonly (readonly Edit[])[]): number {
  const used = new Set<Edit>();
  return sets.filter((set) => set.every((edit) => !used.has(edit)) && set.map((edit) => used.add(edit)))
    .length;
}
