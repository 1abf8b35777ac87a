// Lower bounds against the naive optimum, and on projects that each need one kind of reasoning.
import { quicklySeeded } from "../../../../src/machine/random.js";
import { lowerBounds } from "../../../../src/scheduler/problems/project/bounds/bounds.js";
import type { Project } from "../../../../src/scheduler/problems/project/project.js";
import { Standing } from "../../../../src/scheduler/problems/project/standing.js";
import { activity, machine, on, project, run, stretched, times } from "../dispatch/sketch.js";
import { optimumOf } from "../oracle.js";
import { randomProject } from "../random-project.js";

/** There is no plan in the standing, so nothing hides a bound that is too high. */
function boundOf(problem: Project): number {
  const standing = new Standing(problem);
  run(lowerBounds(standing), Infinity);
  return standing.bound;
}

const machines = (count: number) => times(count, () => machine());
const wait = (duration: number, after: number[]) => activity([{ duration, uses: [] }], { after });

describe("lower bounds", () => {
  it("never pass the optimum, and mostly meet it", () => {
    let met = 0;
    for (let seed = 0; seed < 80; seed++) {
      const problem = randomProject(seed);
      const [bound, optimum] = [boundOf(problem), optimumOf(problem)];
      expect({ seed, excess: bound > optimum }).toEqual({ seed, excess: false });
      if (bound === optimum) met++;
    }
    expect(met).toBeGreaterThan(50);
  });

  it("never pass the optimum when times are too large to be priced one by one", () => {
    for (let seed = 0; seed < 20; seed++) {
      const problem = randomProject(seed);
      expect(boundOf(stretched(problem, 1_000_003))).toBeLessThanOrEqual(
        Math.max(1, 1_000_003 * optimumOf(problem)),
      );
    }
  });

  it.each([
    [
      "what comes before and after the busiest stretch of a machine",
      project(
        [
          activity(on(1, 0)),
          ...times(2, () => activity(on(5, 0), { release: 10 })),
          wait(7, [1]),
          wait(8, [2]),
        ],
        machines(1),
      ),
      27,
    ],
    [
      "an unavailable period",
      project(
        times(4, () => activity(on(5, 0))),
        [machine({ unavailable: [{ start: 10, end: 17 }] })],
      ),
      27,
    ],
    [
      "the energy on a crew",
      project(
        times(9, () => activity([{ duration: 5, uses: [{ resource: 0, amount: 2 }] }])),
        [machine({ capacity: 6 })],
      ),
      15,
    ],
    [
      "one task too many for like machines",
      project([...times(4, () => activity(on(10, 0, 1, 2))), activity(on(1, 0))], machines(3)),
      20,
    ],
    [
      "the machines that a chain of choices crowds",
      project([...times(20, (k) => activity(on(1, k % 2, 1 + (k % 2)))), activity(on(1, 2, 3))], machines(4)),
      7,
    ],
    [
      "a fast machine beside a slow one",
      project(
        times(30, () => activity([...on(1, 0), ...on(2, 1)])),
        machines(2),
      ),
      20,
    ],
    [
      "a changeover to each family but the first",
      project(
        times(6, (k) => activity(on(1, 0), { family: k % 3 })),
        [machine({ changeovers: times(3, (a) => times(3, (b) => (a === b ? 0 : 4))) })],
      ),
      14,
    ],
    [
      "two phases that crowd different machines",
      project(
        [
          ...times(3, () => activity(on(3, 0))),
          wait(1, [0, 1, 2]),
          ...times(3, () => activity(on(3, 1), { after: [3] })),
          wait(1, [4, 5, 6]),
          ...times(3, () => activity(on(3, 2), { after: [7] })),
        ],
        machines(3),
      ),
      29,
    ],
    [
      "the common divisor of the times",
      project(
        [10, 10, 10, 20].map((duration) => activity(on(duration, 0, 1))),
        machines(2),
      ),
      30,
    ],
    [
      "deadlines that overload a pair of machines",
      project(
        times(5, () => activity(on(4, 0, 1), { deadline: 9 })),
        machines(2),
      ),
      Infinity,
    ],
    [
      "a deadline at the end of a chain",
      project([activity(on(4, 0)), activity(on(4, 0), { after: [0], deadline: 7 })], machines(1)),
      Infinity,
    ],
  ])("count %s", (_, problem, bound) => {
    expect(boundOf(problem)).toBe(bound);
  });

  it("come within 3% of Smith's optimum for weighted ends on one machine", () => {
    const random = quicklySeeded(1);
    const jobs = times(40, () => ({ duration: 1 + random(20), lateCost: 1 + random(9) }));
    let now = 0;
    const optimum = jobs
      .toSorted((a, b) => a.duration / a.lateCost - b.duration / b.lateCost)
      .reduce((cost, { duration, lateCost }) => cost + lateCost * (now += duration), 0);

    const activities = jobs.map(({ duration, lateCost }) =>
      activity(on(duration, 0), { due: { time: 0, earlyCost: 0, lateCost } }),
    );
    const bound = boundOf(project(activities, machines(1)));
    expect(bound).toBeLessThanOrEqual(optimum);
    expect(bound).toBeGreaterThan(0.97 * optimum);
  });

  it("see a queue that forms earlier in a chain than the activity that is due", () => {
    const chains = times(10, (job) => [
      activity(on(5, 0)),
      { ...wait(3, [2 * job]), due: { time: 8, earlyCost: 0, lateCost: 1 } },
    ]);
    const optimum = 5 * (1 + 2 + 3 + 4 + 5 + 6 + 7 + 8 + 9);
    const bound = boundOf(project(chains.flat(), machines(1)));
    expect(bound).toBeLessThanOrEqual(optimum);
    expect(bound).toBeGreaterThan(0.9 * optimum);
  });
});
