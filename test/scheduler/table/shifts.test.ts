// Periods that repeat, and periods of availability.
import { expect, test } from "@jest/globals";
import { schedule } from "../../../src/index.js";
import { pick, quicklySeeded } from "../../../src/machine/random.js";
import { errorsOf, quote, read, warningsOf } from "./reading.js";

const MONDAY = "2025-03-03 00:00";
const A_WEEK = "task,duration,resource,release,deadline\nT,1,M,2025-03-09 23:00,2025-03-09";

/** In hours from Monday's midnight. */
function closures(resources: string, tasks = A_WEEK, now = MONDAY): string {
  const { project, timeScale } = read(tasks, { resources, now });
  const periods = project.resources[0].unavailable;
  return periods.map(({ start, end }) => `${start / timeScale}-${end / timeScale}`).join(" ");
}

test.each([
  ["unavailable", "12:00-13:00", "12-13 36-37 60-61 84-85 108-109 132-133 156-157"],
  ["unavailable", "daily 10 PM to 6 AM", "0-6 22-30 46-54 70-78 94-102 118-126 142-150 166-174"],
  ["unavailable", "Sat..Sun", "120-168"],
  ["holidays", "weekends; 2025-03-04", "24-48 120-168"],
  ["maintenance", "Sun-Mon", "0-24 144-168"],
  ["unavailable", "Fri 22:00..Mon 6:00", "0-6 118-174"],
  ["breaks", "Mon, Wednesday 9:00..9:15, 12:00..12:30", "9-9.25 12-12.5 57-57.25 60-60.5"],
  ["available", "Mon-Fri 08:00..17:00", "0-8 17-32 41-56 65-80 89-104 113-168"],
  ["available", "Tue 8:00-17:00, Sun 22:00-2:00; 2025-03-06", "2-32 41-72 96-166"],
  ["available from", "2025-03-04", "0-24"],
  ["available until", "2025-03-04", "48-168"],
  ["available", "yes", ""],
])("%s %j closes a resource in the hours %s", (heading, cell, hours) => {
  expect(closures(`resource,${heading}\nM,${quote(cell)}`)).toBe(hours);
});

test("all columns of periods count together, from whichever time work begins", () => {
  const resources = "resource,available from,available to,lunch,holidays\nM,8:00,17:00,12:00-13:00,Tue-Sun";
  expect(closures(resources, A_WEEK, "2025-03-03 08:15")).toMatch(/^3.75-4.75 8.75-159.75$/);
  expect(warningsOf(A_WEEK, { resources, now: MONDAY })).toEqual([]);
});

test("without dates a period comes once, unless it is daily", () => {
  const tasks = "task,duration,resource,deadline\nA,20:00,M,48:00\nB,20:00,M,48:00";
  expect(closures("resource,unavailable\nM,daily 1:00..2:00", tasks, "0:00")).toBe("1-2 25-26");
  expect(closures("resource,unavailable\nM,1:00..2:00", tasks, "0:00")).toBe("1-2");
  expect(warningsOf(tasks, { resources: "resource,unavailable\nM,1:00..2:00", now: "0:00" })).toEqual([
    expect.stringContaining("on the first day only"),
  ]);
});

test("a time after a semicolon does not take the days before it, and a warning says so", () => {
  const resources = "resource,available\nM,Mon-Fri 8:00-12:00; 13:00-17:00";
  expect(warningsOf(A_WEEK, { resources, now: MONDAY })).toEqual([expect.stringContaining("on every day")]);
});

test.each([
  ["Sat..Sun", "0", "names a weekday, but no time has a date"],
  ["Mon-Fri 8-17", MONDAY, "is not a period"],
  ["Sat-Sun, 12:00-13:00", MONDAY, "is not a period"],
  ["8:00-8:00", MONDAY, "ends as it begins"],
  ["Mon 8:00-5 PM", MONDAY, "AM or PM at only one end"],
  ["30:00-31:00", MONDAY, "not between two times of day"],
  ["12:00-13:00; 2900-01-01", MONDAY, "periods number more than"],
])("%j is refused", (cell, now, error) => {
  const resources = `resource,unavailable\nM,${quote(cell)}`;
  expect(errorsOf("task,duration,resource\nT,1,M", { resources, now })).toEqual([
    expect.stringContaining(error),
  ]);
});

test("a task that fits in no opening is the whole conflict", async () => {
  const { status, conflict, warnings } = await schedule("task,duration,resource\nA,2,M\nB,5,M+N", {
    resources: "resource,available\nM,Mon-Fri 8:00..17:00\nN,13:00..22:00",
    now: MONDAY,
  });
  expect([status, conflict.map(({ name }) => name)]).toEqual(["infeasible", ["B"]]);
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining("never available for so long"),
  ]);
});

const CALENDARS: [string, (day: number, hour: number) => boolean][] = [
  ["Mon-Fri 8:00..17:00", (day, hour) => day % 7 < 5 && hour >= 8 && hour < 17],
  ["Wed 6:00..14:00", (day, hour) => day % 7 === 2 && hour >= 6 && hour < 14],
  ["22:00..10:00", (_, hour) => hour >= 22 || hour < 10],
  ["Sat..Sun; 2025-03-12", (day) => day % 7 >= 5 || day === 9],
  ["2025-03-04..2025-03-05", (day) => day === 1 || day === 2],
];

interface Chore {
  readonly duration: number;
  readonly held: number[];
}

/** Some order of the tasks, each as early as it can be, is optimal. */
function leastMakespan(
  left: Chore[],
  free: number[],
  isOpen: (resource: number, time: number) => boolean,
): number {
  if (left.length === 0) return Math.max(...free);
  const ends = left.map((chore) => {
    let [end, run] = [Math.max(...chore.held.map((resource) => free[resource])), 0];
    for (; run < chore.duration && end < 2000; end++)
      run = chore.held.every((resource) => isOpen(resource, end)) ? run + 1 : 0;
    if (run < chore.duration) return Infinity;
    const later = free.map((time, resource) => (chore.held.includes(resource) ? end : time));
    return leastMakespan(
      left.filter((other) => other !== chore),
      later,
      isOpen,
    );
  });
  return Math.min(...ends);
}

test("the optimum is that of trying every order, hour by hour", async () => {
  const statuses = new Set<string>();
  for (let seed = 0; seed < 40; seed++) {
    const random = quicklySeeded(seed);
    const calendars = [pick(CALENDARS, random), pick(CALENDARS, random)];
    const chores = Array.from({ length: 1 + random(4) }, () => ({
      duration: 1 + random(9),
      held: [...pick([[0], [0], [1], [1], [0, 1]], random)],
    }));
    const rows = chores.map(({ duration, held }, task) => `T${task},${duration},R${held.join("+R")}`);
    const { status, cost } = await schedule(`task,duration,resource\n${rows.join("\n")}`, {
      resources: `resource,available\nR0,${calendars[0][0]}\nR1,${calendars[1][0]}`,
      now: MONDAY,
    });

    const isOpen = (resource: number, time: number) =>
      calendars[resource][1](Math.floor(time / 24), time % 24);
    expect([seed, cost ?? Infinity]).toEqual([seed, leastMakespan(chores, [0, 0], isOpen)]);
    statuses.add(status);
  }
  expect([...statuses].sort()).toEqual(["infeasible", "optimal"]);
});
