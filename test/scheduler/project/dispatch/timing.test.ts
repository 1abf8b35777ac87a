// Times for early costs, against trying every start.
import { quicklySeeded } from "../../../../src/machine/random.js";
import { Layout } from "../../../../src/scheduler/problems/project/layout.js";
import { Pace } from "../../../../src/scheduler/problems/project/pace.js";
import { retimed } from "../../../../src/scheduler/problems/project/dispatch/timing.js";
import { costOf, type Project } from "../../../../src/scheduler/problems/project/project.js";
import { brokenRule, optimumOf } from "../oracle.js";
import { activity, machine, on, project, times } from "./sketch.js";

function timed(problem: Project, starts: number[]) {
  const steps = retimed(
    new Layout(problem),
    { starts: Int32Array.from(starts), modes: new Int32Array(starts.length) },
    new Pace(),
  );
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

const due = (time: number, earlyCost: number, lateCost: number) => ({ due: { time, earlyCost, lateCost } });

describe("timing for early costs", () => {
  it("is optimal for any network of precedences", () => {
    for (let seed = 0; seed < 60; seed++) {
      const random = quicklySeeded(seed);
      const activities = times(5, (k) =>
        activity([{ duration: 1 + random(2), uses: [] }], {
          after: times(k, (other) => other).filter(() => random(2)),
          deadline: random(4) ? Infinity : 2 * k + 2,
          ...due(random(10), random(5), random(5)),
        }),
      );
      const problem = project(activities, []);
      const plan = timed(problem, [0, 2, 4, 6, 8]);
      expect(brokenRule(problem, plan)).toBeUndefined();
      expect({ seed, cost: costOf(problem, plan) }).toEqual({ seed, cost: optimumOf(problem) });
    }
  });

  it("moves a block until lateness outweighs earliness, and no further", () => {
    const activities = [activity(on(4, 0), due(20, 1, 9)), activity(on(4, 0), due(20, 5, 1))];
    expect([...timed(project(activities, [machine()]), [0, 4]).starts]).toEqual([12, 16]);
  });

  it("stops at an unavailable period, and keeps the changeover", () => {
    const line = machine({ unavailable: [{ start: 15, end: 30 }], changeovers: [[2]] });
    const activities = times(2, () => activity(on(4, 0), due(20, 1, 1)));
    expect([...timed(project(activities, [line]), [0, 6]).starts]).toEqual([5, 11]);
  });
});
