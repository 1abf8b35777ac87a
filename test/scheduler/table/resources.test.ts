// What a `resource` cell asks for, and what the table of resources says.
import { expect, test } from "@jest/globals";
import { errorsOf, planned, quote, read, warningsOf } from "./reading.js";

const using = (cell: string) => `task,duration,resource\nT,1,${quote(cell)}`;
const LISTED = "resource,capacity\nCrew,3\nR+D,1\nC++,1\n(old) saw,1\nBroken,0";

test.each([
  ["Oven", ["Oven"]],
  ["none", [""]],
  [" a | B |A", ["a", "B"]],
  ["A|B+C", ["A C", "B C"]],
  ["A|(B+C)", ["A", "B C"]],
  ["crew+Crew", ["Crew×2"]],
  ["Crew * 2 + A", ["Crew×2 A"]],
  ["3*Crew", ["Crew×3"]],
  ["(A|B|C)*2", ["A B", "A C", "B C"]],
  ["r+d+C++", ["R+D C++"]],
  ["(R+D|(old) saw)+A", ["R+D A", "(old) saw A"]],
  ["Oven (large)|Broken", ["Oven (large)"]],
])("%j is a choice of %j", (cell, choices) => {
  const { project, resourceNames } = read(using(cell), { resources: LISTED });
  const shown = project.activities[0].modes.map(({ uses }) =>
    uses.map(({ resource, amount }) => resourceNames[resource] + (amount > 1 ? `×${amount}` : "")).join(" "),
  );
  expect(shown).toEqual(choices);
});

test.each([
  ["Crew*4", "t.csv:2:6 this task needs 4 of 'Crew', whose capacity is 3"],
  ["Crwe*2", "this task needs 2 of 'Crwe', whose capacity is 1 (did you mean 'Crew'?)"],
  ["Crew*0", "a task takes from 1 to"],
  ["A+|B", "t.csv:2:8 expected the name of a resource"],
  ["(A|B", "expected ')'"],
  ["A*B", "t.csv:2:7 unexpected '*B'"],
  [`${"(".repeat(50)}A`, "parentheses nest at most 16 deep"],
  [Array.from({ length: 10 }, (_, pair) => `(A${pair}|B${pair})`).join("+"), "in at most 1000 ways"],
])("%j is refused", (cell, error) => {
  expect(errorsOf(using(cell), { resources: LISTED })).toEqual([expect.stringContaining(error)]);
});

test("mixed signs are explained once", () => {
  expect(warningsOf(`${using("A|B+C")}\nU,1,A+B|C\nV,1,(A|B)+C`)).toEqual([
    "in 'A|B+C', '|' binds tighter than '+': it is read as A+C, or B+C (parentheses say which you mean: (A|B)+C or A|(B+C))",
  ]);
});

test("names that were probably meant otherwise have warnings", () => {
  expect(warningsOf(using("Ovne"), { resources: "resource\nOven" })).toEqual([
    "no task uses the resource 'Oven'",
    "'Ovne' is not in the table of resources, so it has a capacity of 1 and is always available (did you mean 'Oven'?)",
  ]);
  expect(warningsOf(using("Ann, Bob"))).toEqual([
    expect.stringContaining("is read as the name of one resource"),
  ]);
  expect(warningsOf(using("Oven 1|Oven1"))).toEqual([expect.stringContaining("are two resources")]);
  expect(
    warningsOf("task,duration,resource,family\nA,1,M,white\nB,1,M,white.", {
      resources: "resource,changeover,to family\nM,1,whtie",
    }),
  ).toEqual([
    expect.stringContaining("are two families"),
    "no task has the family 'whtie' (did you mean 'white'?)",
  ]);
});

test("a milestone holds nothing", () => {
  expect(planned("task,duration,resource\nDone,0,Oven")).toEqual([
    { name: "Done", resources: [], start: 0, end: 0 },
  ]);
});

test.each([
  "resource,unavailable\nM,10..20; 30..40",
  'resource,downtime\nM,"30 – 40, 10-20"',
  "resource;unavailable\nM;10 to 15,0\nm;15..20\nM;12..13\nM;30..40\nM;5..5\nM;-5..0",
  "Resources\n\nmachine,unavailable from,unavailable to\nM,10,20\nM,30,40",
  "resource,from,to\nM,10:00,20:00\nM,30:00,40:00",
])("%j has two periods", (resources) => {
  expect(read(using("M"), { resources }).project.resources).toEqual([
    {
      capacity: 1,
      unavailable: [
        { start: 10, end: 20 },
        { start: 30, end: 40 },
      ],
    },
  ]);
});

test.each([
  ["2025-03-04", 16, 40],
  ["2025-03-04-2025-03-05", 16, 64],
  ["2025-03-01 .. 2025-03-03 10:00", 0, 2],
  ["2025-03-03 12:00-13:00", 4, 5],
  ["Mar 3, 2025 10:00 PM to 6:00 AM", 14, 22],
])("the period %j lasts from %d to %d hours after 8:00 on 3 March", (period, start, end) => {
  const { project } = read(using("M"), {
    resources: `resource,unavailable\nM,${quote(period)}`,
    now: "2025-03-03 08:00",
  });
  expect(project.resources[0].unavailable).toEqual([{ start, end }]);
});

test.each([
  ["resource,unavailable\nM,1..2; soon", "r.csv:2:9 'soon' is not a period"],
  ["resource,unavailable\nM,20..10", "r.csv:2:7 this period ends at '10', before it begins"],
  ["resource,unavailable\nM,1:00-3:00 PM", "write AM or PM at both ends"],
  ["resource,unavailable from\nM,1", "this period has no 'unavailable to'"],
  ["resource,capacity\nM,1.5", "r.csv:2:3 '1.5' is not a capacity"],
  ["resource,capacity\nM,1\nM,2", "r.csv:3:3 an earlier row gives 'M' a capacity of 1"],
  ["resource,capacity\nM,1\n,2", "r.csv:3:1 row 3 names no resource"],
  ["resource,changeover\nM,1\nM,2", "another time for this changeover"],
  ["resource,changeover,from family\nM,,a", "names a family, but no changeover time"],
  ["resource,changeover,from,to\nM,1,2,3", "'2' could be a time or a family"],
])("%j is refused", (resources, error) => {
  expect(errorsOf(using("M"), { resources })).toEqual([expect.stringContaining(error)]);
});

test("a pair's own changeover goes first, then one for either family, then that for all", () => {
  const tasks = "task,duration,resource,family\nA,1,M,a\nB,1,M,B\nC,1,M,c\nD,1,N,d";
  const resources = "resource,changeover,from,to\nM,1\nM,5,a,\nM,7,,c\nM,2,b,c\nM,3,c,c";
  expect(read(tasks, { resources }).project.resources[0].changeovers).toEqual([
    [0, 5, 7],
    [1, 0, 2],
    [1, 1, 3],
  ]);
});

test("the units and setups of a resource do not show in results", () => {
  const tasks = "task,duration,resource,family\nA,1,M,a\nB,1,M*2,b\nC,1,M,";
  const extras = { resources: "resource,capacity,changeover\nM,2,5" };
  expect(read(tasks, extras).resourceNames).toEqual(["M #1", "M #1 (setup)", "M #2", "M #2 (setup)"]);
  expect(planned(tasks, extras).map(({ resources }) => resources)).toEqual([["M"], ["M"], ["M"]]);
});

test("too many families or choices of units are refused", () => {
  const tasks = (count: number, cell: string) =>
    `task,duration,resource,family\n${Array.from({ length: count }, (_, task) => `T${task},1,${cell},f${task}`).join("\n")}`;
  expect(errorsOf(tasks(501, "M"), { resources: "resource,changeover\nM,1" })).toEqual([
    expect.stringContaining("more than 500 families"),
  ]);
  expect(errorsOf(tasks(2, "M*20"), { resources: "resource,changeover,capacity\nM,1,30" })[0]).toContain(
    "at most 1000 ways",
  );
});
