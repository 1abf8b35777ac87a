// Random tables as projects, against the rules of the manual followed naively on the rows themselves.
import { expect, test } from "@jest/globals";
import { pick, quicklySeeded, type Random } from "../../../src/machine/random.js";
import { costOf } from "../../../src/scheduler/problems/project/project.js";
import { brokenRule } from "../project/oracle.js";
import { read } from "./reading.js";

const CHOICES: Record<string, string[][]> = {
  "": [[]],
  A: [["A"]],
  B: [["B"]],
  "A|B": [["A"], ["B"]],
  "A+B": [["A", "B"]],
  "A*2|B": [["A", "A"], ["B"]],
  "B+(A|B)": [
    ["B", "A"],
    ["B", "B"],
  ],
};

/** Times are in quarters, so that the table has decimals. */
function randomPlant(random: Random) {
  const sometimes = (value: number) => (random(6) === 0 ? value : undefined);
  const resources = ["A", "B"].map((name) => {
    const closed = random(12);
    return {
      name,
      capacity: 1 + random(name === "A" ? 3 : 2),
      closed: [closed, closed + (sometimes(2) ?? 0)],
      changeover: random(4),
      fromXToY: random(2) ? random(5) : undefined,
    };
  });
  const cells = Object.keys(CHOICES).filter((cell) => resources[0].capacity > 1 || cell !== "A*2|B");
  const tasks = Array.from({ length: 4 }, (_, index) => ({
    duration: random(4),
    resource: pick(cells, random),
    family: pick(["", "x", "y", "z"], random),
    after: index > 0 ? sometimes(random(index)) : undefined,
    release: sometimes(random(4)),
    deadline: sometimes(8 + random(6)),
    start: sometimes(random(10)),
    due: sometimes(random(12)),
    late: random(5),
    early: random(3),
  }));
  return { resources, tasks, now: sometimes(random(3)) };
}

type Plant = ReturnType<typeof randomPlant>;

function tableOf({ resources, tasks, now }: Plant) {
  const time = (quarters?: number) => (quarters === undefined ? "" : quarters / 4);
  const taskRows = tasks.map((task, index) => [
    `T${index}`,
    ...[task.duration, task.release, task.deadline, task.start, task.due].map(time),
    ...[
      task.resource,
      task.family,
      task.after === undefined ? "" : `T${task.after}`,
      task.late / 2,
      task.early / 2,
    ],
  ]);
  const resourceRows = resources.flatMap(({ name, capacity, closed, changeover, fromXToY }) => [
    [name, capacity, closed.map(time).join(".."), time(changeover)],
    ...(fromXToY === undefined ? [] : [[name, "", "", time(fromXToY), "x", "y"]]),
  ]);
  const header = "task,duration,release,deadline,start,due,resource,family,after,late cost,early cost";
  return read([header, ...taskRows].join("\n"), {
    resources: ["resource,capacity,unavailable,changeover,from family,to family", ...resourceRows].join("\n"),
    now: now === undefined ? undefined : String(time(now)),
  });
}

function product<Item>(lists: Item[][]): Item[][] {
  return lists.reduce<Item[][]>(
    (all, list) => all.flatMap((some) => list.map((item) => [...some, item])),
    [[]],
  );
}

/** Whether each task can be given single units of resources, on which none disturbs another. */
function isAllowed({ resources, tasks, now = 0 }: Plant, starts: number[]): boolean {
  const end = (task: number) => starts[task] + tasks[task].duration;
  const isInTime = tasks.every(
    ({ release = 0, deadline = Infinity, start, after }, task) =>
      starts[task] >= release &&
      end(task) <= deadline &&
      (start === undefined ? starts[task] >= now : starts[task] === start) &&
      (after === undefined || end(after) <= starts[task]),
  );
  const units = resources.flatMap((resource) =>
    Array.from({ length: resource.capacity }, () => ({ ...resource })),
  );
  const holdings = tasks.map(({ resource, duration }) =>
    CHOICES[duration > 0 ? resource : ""]
      .flatMap((names) => product(names.map((name) => units.filter((unit) => unit.name === name))))
      .filter((held) => new Set(held).size === held.length),
  );
  const works = ({ closed: [from, to], changeover, fromXToY }: (typeof units)[number], users: number[]) => {
    const inOrder = users.toSorted((a, b) => starts[a] - starts[b]);
    const withFamily = inOrder.filter((task) => tasks[task].family);
    const gap = (a: string, b: string) =>
      a === b ? 0 : a + b === "xy" ? (fromXToY ?? changeover) : changeover;
    return (
      inOrder.every((task) => from === to || end(task) <= from || starts[task] >= to) &&
      inOrder.slice(1).every((task, at) => end(inOrder[at]) <= starts[task]) &&
      withFamily
        .slice(1)
        .every(
          (task, at) =>
            end(withFamily[at]) + gap(tasks[withFamily[at]].family, tasks[task].family) <= starts[task],
        )
    );
  };
  return (
    isInTime &&
    product(holdings).some((held) =>
      units.every((unit) =>
        works(
          unit,
          [...tasks.keys()].filter((task) => held[task].includes(unit)),
        ),
      ),
    )
  );
}

function costInTable({ tasks }: Plant, starts: number[]): number {
  const ends = tasks.map(({ duration }, task) => starts[task] + duration);
  if (tasks.every(({ due }) => due === undefined)) return Math.max(...ends) / 4;
  const costs = tasks.map(({ due, late, early }, task) =>
    due === undefined ? 0 : Math.max(late * (ends[task] - due), early * (due - ends[task])),
  );
  return costs.reduce((a, b) => a + b) / 8;
}

test("the project allows exactly the starts that the table allows, at the same cost", () => {
  const verdicts = { allowed: 0, forbidden: 0 };
  for (let seed = 0; seed < 250; seed++) {
    const random = quicklySeeded(seed);
    const plant = randomPlant(random);
    const { project, timeScale, costScale } = tableOf(plant);
    const allModes = product(project.activities.map(({ modes }) => [...modes.keys()]));

    for (let trial = 0; trial < 12; trial++) {
      const quarters = plant.tasks.map(({ start }) => start ?? random(3 * timeScale) * (4 / timeScale));
      const starts = Int32Array.from(quarters, (time) => (time * timeScale) / 4);
      const plans = allModes.map((modes) => ({ starts, modes: Int32Array.from(modes) }));
      const allowed = plans.some((plan) => brokenRule(project, plan) === undefined);

      expect([seed, quarters, allowed]).toEqual([seed, quarters, isAllowed(plant, quarters)]);
      expect(costOf(project, plans[0]) / costScale).toBe(costInTable(plant, quarters));
      verdicts[allowed ? "allowed" : "forbidden"]++;
    }
  }
  expect(Math.min(verdicts.allowed, verdicts.forbidden)).toBeGreaterThan(500);
});
