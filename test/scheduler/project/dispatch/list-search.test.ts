// The list search against the naive rules and optimum, and against dispatch rules that share no code with it.
import { taskTables } from "../../../../bench/tables.js";
import { quicklySeeded } from "../../../../src/machine/random.js";
import { Layout } from "../../../../src/scheduler/problems/project/layout.js";
import { listSearch } from "../../../../src/scheduler/problems/project/dispatch/list-search.js";
import { Pace } from "../../../../src/scheduler/problems/project/pace.js";
import { Record } from "../../../../src/scheduler/problems/project/dispatch/record.js";
import type { Project } from "../../../../src/scheduler/problems/project/project.js";
import { Standing } from "../../../../src/scheduler/problems/project/standing.js";
import { readTaskTable } from "../../../../src/scheduler/problems/table/table.js";
import { brokenRule, optimumOf } from "../oracle.js";
import { randomProject } from "../random-project.js";
import { activity, machine, on, project, run, stretched, times } from "./sketch.js";

class CheckedStanding extends Standing {
  override offer(plan) {
    expect(brokenRule(this.project, plan)).toBeUndefined();
    return super.offer(plan);
  }
}

function searched(
  problem: Project,
  advances: number,
  target = 0,
  standing: Standing = new CheckedStanding(problem),
) {
  run(listSearch(standing, 1), advances, () => standing.cost <= target);
  return standing;
}

describe("the list search", () => {
  it("reaches the optimum of small projects, and offers nothing where there is no plan", () => {
    for (let seed = 0; seed < 60; seed++) {
      const problem = randomProject(seed);
      const optimum = optimumOf(problem);
      const { cost } = optimum < Infinity ? searched(problem, 50, optimum) : searched(problem, 5, 0);
      expect({ seed, cost }).toEqual({ seed, cost: optimum });
    }
  });

  it("offers only valid plans for larger projects with every feature", () => {
    const planned = times(12, (seed) => searched(randomProject(seed, 24), 10)).filter(({ best }) => best);
    expect(planned.length).toBeGreaterThan(6);
  });

  it("is not slowed or misled by times in the millions", () => {
    for (let seed = 0; seed < 15; seed++) {
      const problem = randomProject(seed);
      const optimum = 3_000_001 * optimumOf(problem);
      if (optimum > 0 && optimum < Infinity)
        expect(searched(stretched(problem, 3_000_001), 50, optimum).cost).toBe(optimum);
    }
  });

  it("books pinned activities first, and fills the gaps between them", () => {
    const pinned = times(30, (k) => activity(on(3, 0), { release: 10 * k + 7, deadline: 10 * k + 10 }));
    const free = times(30, () => activity(on(7, 0)));
    expect(searched(project([...free, ...pinned], [machine()]), 1).cost).toBe(300);
  });

  it("meets deadlines that leave no slack", () => {
    const random = quicklySeeded(3);
    const ends = [0, 0, 0];
    const activities = times(90, (k) => {
      const duration = 1 + random(20);
      const end = (ends[k % 3] += duration);
      return activity(on(duration, k % 3), {
        release: Math.max(0, end - duration - random(60)),
        deadline: end + random(25),
      });
    });
    expect(
      searched(
        project(
          activities,
          times(3, () => machine()),
        ),
        200,
        Math.max(...ends) + 25,
      ).best,
    ).toBeDefined();
  });

  it("runs each family in one batch when only the makespan counts", () => {
    const changeovers = times(5, (from) => times(5, (to) => (from === to ? 0 : 9)));
    const activities = times(100, (k) => activity(on(1 + (k % 3), 0), { family: k % 5 }));
    expect(searched(project(activities, [machine({ changeovers })]), 10, 199 + 4 * 9).cost).toBe(199 + 4 * 9);
  });

  it("starts at once what gains nothing by waiting", () => {
    const due = { time: 50, earlyCost: 1, lateCost: 1 };
    const { best } = searched(
      project([activity(on(5, 0)), activity(on(5, 0), { after: [0], due })], [machine()]),
      5,
    );
    expect([...best!.starts]).toEqual([0, 45]);
  });

  it("carries on from a better plan that another method has found", () => {
    const problem = project([activity(on(2, 0)), activity(on(2, 0))], [machine()]);
    const planWith = (start: number) => ({ starts: Int32Array.of(0, start), modes: new Int32Array(2) });
    const standing = new Standing(problem);
    const record = new Record(new Layout(problem), standing, new Pace());
    Array.from(record.submit(planWith(9)));
    standing.offer(planWith(5));
    expect(record.best).toEqual({ plan: planWith(5), overrun: 0, cost: 7 });
  });

  it("repeats exactly", () => {
    const problem = randomProject(5, 40);
    expect(searched(problem, 25, 0, new Standing(problem)).best).toEqual(
      searched(problem, 25, 0, new Standing(problem)).best,
    );
  });

  it("beats the best dispatch rule on each kind of task table", () => {
    for (const { name, table, resources, dispatched } of taskTables(200)) {
      const options = { resources: resources && { name: "resources.csv", text: resources } };
      const { project: problem } = readTaskTable({ name, text: table }, options);
      const { best, cost } = searched(problem, 200, 0.97 * dispatched, new Standing(problem));
      expect(cost).toBeLessThanOrEqual(0.97 * dispatched);
      expect(brokenRule(problem, best!)).toBeUndefined();
    }
  });
});
