// Compaction of plans drawn at random, against the naive rules.
import { compacted } from "../../../../src/scheduler/problems/project/dispatch/compaction.js";
import { costOf, type Plan, type Project } from "../../../../src/scheduler/problems/project/project.js";
import { quicklySeeded } from "../../../../src/machine/random.js";
import { brokenRule } from "../oracle.js";
import { randomProject } from "../random-project.js";
import { activity, machine, on, project, times } from "./sketch.js";

function drawnPlan(problem: Project, seed: number): Plan | undefined {
  const random = quicklySeeded(seed);
  return times(40, () => ({
    starts: Int32Array.from(problem.activities, () => random(16)),
    modes: Int32Array.from(problem.activities, ({ modes }) => random(modes.length)),
  })).find((plan) => !brokenRule(problem, plan));
}

const startsOf = (problem: Project, starts: number[]) => [
  ...compacted(problem, { starts: Int32Array.from(starts), modes: new Int32Array(starts.length) }).starts,
];

describe("compacting a plan", () => {
  it("keeps it valid and no dearer, and leaves nothing that could start a unit sooner for less or the same", () => {
    let plans = 0;
    for (let seed = 0; seed < 400; seed++) {
      const problem = randomProject(seed);
      const loose = drawnPlan(problem, seed);
      if (loose === undefined) continue;
      plans++;

      const tight = compacted(problem, loose);
      expect(brokenRule(problem, tight)).toBeUndefined();
      expect(costOf(problem, tight)).toBeLessThanOrEqual(costOf(problem, loose));
      const idlers = [...tight.starts.keys()].filter((one) => {
        const sooner = { ...tight, starts: tight.starts.with(one, tight.starts[one] - 1) };
        return !brokenRule(problem, sooner) && costOf(problem, sooner) <= costOf(problem, tight);
      });
      expect({ seed, idlers }).toEqual({ seed, idlers: [] });
    }
    expect(plans).toBeGreaterThan(200);
  });

  it("moves an activity into an earlier gap", () => {
    const problem = project([activity(on(2, 0), { release: 5 }), activity(on(3, 0))], [machine()]);
    expect(startsOf(problem, [6, 9])).toEqual([5, 0]);
  });

  it("leaves an activity where it is the detour that shortens a changeover", () => {
    const changeovers = [
      [0, 0, 50],
      [0, 0, 0],
      [0, 0, 0],
    ];
    const activities = [
      activity(on(1, 0), { release: 5 }),
      activity(on(1, 0), { family: 1 }),
      activity(on(1, 0), { family: 2, after: [0] }),
    ];
    expect(startsOf(project(activities, [machine({ changeovers })]), [5, 7, 9])).toEqual([5, 6, 7]);
  });
});
