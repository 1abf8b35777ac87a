// Asks whether some of the activities of a project have a plan by themselves.
import type { Activity, Project } from "../project.js";
import { Standing } from "../standing.js";
import { WORK_OF_A_TURN, type Effort } from "./effort.js";
import { Model } from "./model.js";
import { prover } from "./prover.js";
import { constrainBreaks, constrainCapacities } from "./resources/resources.js";

export type Verdict = "refuted" | "feasible" | "open";

/** How long propagation may go on, for each activity. */
const WORK_OF_PROPAGATION = 20_000;

/** With the precedences among them and the resources that they use, and with every plan as good as any other. */
export function partOf({ activities, resources }: Project, members: readonly number[]): Project {
  const places = new Map(members.map((activity, place) => [activity, place]));
  const used = new Map<number, number>();
  const placeOf = (resource: number): number => used.get(resource) ?? used.set(resource, used.size).size - 1;
  const narrowed = ({ modes, after, release, deadline, family }: Activity): Activity => ({
    modes: modes.map(({ duration, uses }) => ({
      duration,
      uses: uses.map(({ resource, amount }) => ({ resource: placeOf(resource), amount })),
    })),
    after: after.filter((before) => places.has(before)).map((before) => places.get(before)!),
    release,
    deadline,
    family,
  });
  return {
    activities: members.map((activity) => narrowed(activities[activity]!)),
    resources: [...used.keys()].map((resource) => resources[resource]!),
    objective: "due",
  };
}

/** By propagation, which needs no orders and so suits any size, and then by so many turns of search. */
export function* verdictOn(part: Project, turns: number, seed: number): Effort<Verdict> {
  yield 1000 + 200 * part.activities.length;
  if (yield* failsToPropagate(part)) return "refuted";

  const standing = new Standing(part);
  const method = turns > 0 ? prover(standing, seed) : undefined;
  for (let turn = 0; turn < turns && method?.advance(); turn++) yield WORK_OF_A_TURN;
  if (method) yield WORK_OF_A_TURN / 3;
  return standing.best ? "feasible" : standing.isSettled ? "refuted" : "open";
}

function* failsToPropagate(part: Project): Effort<boolean> {
  const model = new Model(part);
  const { engine } = model;
  const { trail } = engine;
  for (const stage of [model.encode(), constrainBreaks(model), constrainCapacities(model)]) {
    let counted = trail.work;
    for (const work of stage) {
      yield work + trail.work - counted;
      counted = trail.work;
      if (engine.isFull) return false;
    }
    if (engine.isRefuted) return true;
  }

  const limit = trail.work + WORK_OF_PROPAGATION * part.activities.length;
  while (trail.work < limit && !engine.isFull) {
    const { work } = trail;
    const outcome = engine.propagate(work + WORK_OF_A_TURN);
    yield trail.work - work;
    if (outcome !== "paused") return outcome === "conflict";
  }
  return false;
}
