import type { Activity, Project } from "../../../../src/scheduler/problems/project/project.js";
import { conflictSearch } from "../../../../src/scheduler/problems/project/prover/conflict.js";
import { partOf } from "../../../../src/scheduler/problems/project/prover/part.js";
import { refuter } from "../../../../src/scheduler/problems/project/prover/refuter.js";
import { optimumOf } from "../oracle.js";
import { activity, MACHINE, on, range, solved, variedProject } from "./cases.js";

const refuted = (project: Project) =>
  solved(project, (standing) => refuter(standing, 1), 200).bound === Infinity;

describe("against trying every start", () => {
  const cases = range(400)
    .map((seed) => variedProject(seed, 4))
    .filter(({ activities }) => activities.some(({ deadline }) => deadline < Infinity));
  const hasPlan = (project: Project, members: readonly number[]) =>
    optimumOf(partOf(project, members)) < Infinity;
  const hopeless = cases.filter((project) => !hasPlan(project, range(4)));

  test("a conflict is true at every turn, and minimal at the end", () => {
    expect(hopeless.length).toBeGreaterThan(20);
    for (const project of hopeless) {
      const search = conflictSearch(project, 1);
      expect(search.activities).toEqual(range(4));
      while (search.advance()) expect(hasPlan(project, search.activities)).toBe(false);

      const { activities } = search;
      expect(hasPlan(project, activities)).toBe(false);
      expect(activities.filter((_, k) => !hasPlan(project, activities.toSpliced(k, 1)))).toEqual([]);
    }
  });

  test("only projects without a plan are refuted", () => {
    expect(cases.filter((project) => refuted(project) && !hopeless.includes(project))).toEqual([]);
  });
});

describe("among 1,000 activities with deadlines on one machine", () => {
  const machine = {
    capacity: 1,
    unavailable: [{ start: 5000, end: 5100 }],
    changeovers: [
      [0, 9],
      [9, 0],
    ],
  };
  const others = range(1000).map((k) =>
    activity([on(5 + (k % 7))], {
      after: k % 4 ? [k - 1] : [],
      release: 40 * k,
      deadline: 40 * k + 1500,
      family: k % 2,
    }),
  );
  const within = (release: number, deadline: number, duration: number, family = 0) =>
    activity([on(duration)], { release, deadline, family });

  test.each<[string, Activity[]]>([
    ["an impossible window", [within(3000, 3005, 10)]],
    ["a break", [within(4995, 5105, 10)]],
    ["two pinned activities that overlap", [within(3000, 3010, 10), within(3005, 3015, 10)]],
    ["a changeover that does not fit", [within(3000, 3010, 10), within(3012, 3022, 10, 1)]],
    ["an overloaded interval", range(12).map(() => within(3000, 3115, 10))],
    [
      "a chain",
      [
        within(3000, Infinity, 10),
        activity([on(10)], { after: [1000] }),
        activity([on(10)], { after: [1001], deadline: 3029 }),
      ],
    ],
  ])("it refutes and names %s", (_, culprits) => {
    const project: Project = {
      activities: [...others, ...culprits],
      resources: [machine],
      objective: "makespan",
    };
    expect(refuted(project)).toBe(true);

    const search = conflictSearch(project, 1);
    for (let turn = 0; turn < 300 && search.advance(); turn++);
    expect(search.activities).toEqual(culprits.map((_, k) => 1000 + k));
  });
});

test("two activities are not refuted for a changeover that a third, without a deadline, can bridge", () => {
  const changeovers = [
    [0, 50, 0],
    [50, 0, 50],
    [50, 0, 0],
  ];
  const pinned = [
    activity([on(2)], { deadline: 2 }),
    activity([on(2)], { release: 3, deadline: 5, family: 1 }),
  ];
  const projectWith = (family: number): Project => ({
    activities: [...pinned, activity([on(1)], { family })],
    resources: [{ ...MACHINE, changeovers }],
    objective: "makespan",
  });
  expect([refuted(projectWith(2)), refuted(projectWith(0))]).toEqual([false, true]);
});
