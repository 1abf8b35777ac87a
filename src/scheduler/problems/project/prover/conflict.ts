// Narrows a project that has no plan down to a few activities that conflict, by leaving out ever smaller runs of them for
// as long as the rest still have none (after Zeller and Hildebrandt, Simplifying and Isolating Failure-Inducing Input,
// 2002).
import type { Project } from "../project.js";
import { inTurns, type Effort } from "./effort.js";
import { partOf, verdictOn, type Verdict } from "./part.js";
import { hopelessPartOf, urgencyOrderOf } from "./refuter.js";

export interface ConflictSearch {
  /** Works for about two milliseconds. False once the conflict is minimal, or the effort is spent. */
  advance(): boolean;
  /** In order. By themselves, with the precedences among them, they have no plan. */
  readonly activities: readonly number[];
}

/** The turns of search for each question, pass by pass. */
const PASSES = [0, 3, 30, 300];
/** It ends after so many turns without progress: while it still has all activities, and later. */
const PATIENCE = { first: 5000, later: 500 };

/** The project has no plan. */
export function conflictSearch(project: Project, seed: number): ConflictSearch {
  const narrowing = new Narrowing(project, seed);
  const method = inTurns(
    () => narrowing.run(),
    () => false,
  );
  let { members } = narrowing;
  let patience = PATIENCE.first;
  return {
    advance() {
      const goesOn = method.advance();
      if (narrowing.members.length < members.length) patience = PATIENCE.later;
      members = narrowing.members;
      return goesOn && --patience > 0;
    },
    get activities() {
      return narrowing.members.toSorted((a, b) => a - b);
    },
  };
}

class Narrowing {
  /** Close in time if they are close here. */
  members: readonly number[];
  /** Without any one of these, the rest have a plan. */
  private readonly needed = new Set<number>();

  constructor(
    private readonly project: Project,
    private readonly seed: number,
  ) {
    this.members = urgencyOrderOf(project);
  }

  *run(): Effort {
    const part = yield* hopelessPartOf(this.project, this.seed);
    const found = new Set(part ?? this.members);
    this.members = this.members.filter((activity) => found.has(activity));
    for (const turns of PASSES) {
      if (turns < PASSES.at(-1)! && (yield* this.verdictOn(this.members, turns)) !== "refuted") continue;
      for (let run = this.members.length; run > 1;)
        yield* this.pass((run = Math.ceil(Math.min(run, this.members.length) / 2)), turns);
    }
    while (this.members.some((activity) => !this.needed.has(activity))) {
      const { length } = this.members;
      yield* this.pass(1, PASSES.at(-1)!);
      if (this.members.length === length) return;
    }
  }

  private *pass(run: number, turns: number): Effort {
    // A smaller set may lack the activity through which a changeover was shorter.
    const isMonotone = this.project.resources.every(({ changeovers }) => !changeovers);
    for (let end = this.members.length; end > 0; end -= run) {
      const first = Math.max(0, end - run);
      const left = this.members.slice(first, end);
      if (left.some((activity) => this.needed.has(activity))) continue;

      const rest = this.members.toSpliced(first, left.length);
      const verdict = yield* this.verdictOn(rest, turns);
      if (verdict === "feasible" && left.length === 1) this.needed.add(left[0]!);
      if (verdict !== "refuted") continue;
      this.members = rest;
      if (!isMonotone) this.needed.clear();
    }
  }

  private verdictOn(members: readonly number[], turns: number): Effort<Verdict> {
    return verdictOn(partOf(this.project, members), turns, this.seed);
  }
}
