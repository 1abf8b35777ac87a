// The tabu search as a method: its scope, its plans, and how it shares a standing.
import { quicklySeeded } from "../../../../src/machine/random.js";
import type { Activity, Mode, Plan, Project } from "../../../../src/scheduler/problems/project/project.js";
import { Standing } from "../../../../src/scheduler/problems/project/standing.js";
import { tabuSearch } from "../../../../src/scheduler/problems/project/tabu/tabu.js";
import { brokenRule, optimumOf } from "../oracle.js";
import { randomShop } from "../random-project.js";
import { plainProject } from "./projects.js";

class CheckedStanding extends Standing {
  override offer(plan: Plan): boolean {
    expect(brokenRule(this.project, plan)).toBeUndefined();
    return super.offer(plan);
  }
}

function searched(standing: Standing, turns: number, bound = 0, seed = 1): Standing {
  standing.raise(bound);
  const search = tabuSearch(standing, seed)!;
  for (let turn = 0; turn < turns && search.advance(); turn++);
  return standing;
}

const on = (resource: number, duration: number): Mode => ({ duration, uses: [{ resource, amount: 1 }] });
const task = (modes: Mode[], rest: Partial<Activity> = {}): Activity => ({
  modes,
  after: [],
  release: 0,
  deadline: Infinity,
  family: 0,
  ...rest,
});
const projectOf = (activities: Activity[], machines: number): Project => ({
  objective: "makespan",
  activities,
  resources: Array.from({ length: machines }, () => ({ capacity: 1, unavailable: [] })),
});

describe("scope", () => {
  const plain = projectOf([task([on(0, 2)])], 2);
  test.each<[string, Project]>([
    ["due dates", { ...plain, objective: "due" }],
    ["a deadline", projectOf([task([on(0, 2)], { deadline: 9 })], 1)],
    [
      "two resources at once",
      projectOf([task([{ duration: 1, uses: [...on(0, 1).uses, ...on(1, 1).uses] }])], 2),
    ],
    ["a capacity", { ...plain, resources: [{ capacity: 2, unavailable: [] }] }],
    ["a break", { ...plain, resources: [{ capacity: 1, unavailable: [{ start: 1, end: 2 }] }] }],
  ])("it declines %s", (_, project) => {
    expect(tabuSearch(new Standing(project), 1)).toBeUndefined();
  });

  test("an empty project is settled in one turn", () => {
    const standing = new Standing(projectOf([], 0));
    expect(tabuSearch(standing, 1)!.advance()).toBe(false);
    expect(standing.cost).toBe(0);
  });

  test("a turn ends even where there is no move", () => {
    expect(searched(new Standing(projectOf([task([on(0, 3)]), task([on(0, 4)])], 1)), 3).cost).toBe(7);
  });
});

describe("plans", () => {
  test("it finds the optimum that trying every start finds", () => {
    for (let seed = 0; seed < 150; seed++) {
      const project = plainProject(seed, 4);
      const optimum = optimumOf(project);
      expect([seed, searched(new CheckedStanding(project), 10, optimum).cost]).toEqual([seed, optimum]);
    }
  });

  test("no plan that it offers breaks a rule", () => {
    for (let seed = 0; seed < 40; seed++)
      expect(searched(new CheckedStanding(plainProject(seed, 10 + seed)), 3).best).toBeDefined();
  });

  test.each([1, 2])(
    "in a shop with %i choices of machine, other seeds come within 1 %% of the first",
    (choices) => {
      const project = randomShop(1, 10, 10, choices);
      const target = Math.floor(1.01 * searched(new Standing(project), 80).cost);
      for (const seed of [2, 3, 4])
        expect(searched(new CheckedStanding(project), 150, target, seed).cost).toBeLessThanOrEqual(target);
    },
  );

  test("it levels independent tasks over interchangeable machines", () => {
    const random = quicklySeeded(1);
    const durations = Array.from({ length: 60 }, () => 100 + random(900));
    const tasks = durations.map((duration) => task([0, 1, 2, 3].map((machine) => on(machine, duration))));
    const level = Math.ceil(durations.reduce((sum, duration) => sum + duration) / 4);
    expect(searched(new CheckedStanding(projectOf(tasks, 4)), 200, level).cost).toBe(level);
  });

  test("it goes through a third family where that shortens a changeover", () => {
    const changeovers = [
      [0, 50, 1],
      [50, 0, 50],
      [50, 1, 0],
    ];
    const tasks = [1, 0, 2, 1, 0, 2].map((family) => task([on(0, 2)], { family }));
    const project = { ...projectOf(tasks, 1), resources: [{ capacity: 1, unavailable: [], changeovers }] };
    expect(searched(new CheckedStanding(project), 20, 14).cost).toBe(14);
  });

  test("20,000 operations get a plan within 1 % of the busiest machine's load, over several turns", () => {
    const project = randomShop(1, 1000, 20);
    const loads = project.resources.map(() => 0);
    for (const { modes } of project.activities) loads[modes[0].uses[0].resource] += modes[0].duration;

    expect(searched(new Standing(project), 1).best).toBeUndefined();
    expect(searched(new Standing(project), 20).cost).toBeLessThan(1.01 * Math.max(...loads));
  });
});

describe("sharing a standing", () => {
  test("a seed repeats its plan, and another gives another", () => {
    const [first, again, other] = [1, 1, 2].map(
      (seed) => searched(new Standing(randomShop(1, 12, 8, 2)), 6, 0, seed).best,
    );
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  test("it takes up a better plan from elsewhere, and improves it", () => {
    const project = randomShop(1, 20, 15);
    const { best, cost } = searched(new Standing(project), 50);
    const standing = new CheckedStanding(project);
    const search = tabuSearch(standing, 2)!;
    for (let turn = 0; turn < 3; turn++) search.advance();

    expect(standing.offer({ starts: best!.starts.map((start) => start + 1), modes: best!.modes })).toBe(true);
    search.advance();
    expect(standing.cost).toBeLessThanOrEqual(cost);
  });

  test("it stops once the standing is settled", () => {
    const standing = new Standing(randomShop(1, 10, 10));
    const search = tabuSearch(standing, 1)!;
    expect(search.advance()).toBe(true);

    const { explored } = search;
    standing.raise(standing.cost);
    expect(search.advance()).toBe(false);
    expect(search.explored).toBe(explored);
  });
});
