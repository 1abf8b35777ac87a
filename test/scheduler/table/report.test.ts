// The table that a plan is written as: safe in a spreadsheet, and good for planning again.
import { expect, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import { pick, quicklySeeded } from "../../../src/machine/random.js";
import { sample } from "../../support/files.js";
import { planned, quote, read, serialPlan, warningsOf, type Extras } from "./reading.js";

function written(text: string, extras?: Extras): string {
  const table = read(text, extras);
  return table.csvOf(serialPlan(table));
}

test("it is the user's table, in the user's notation, with the plan beside it", () => {
  const text =
    'Week 3\nTask;;Duration;Resource;Due;Note\nMix;;1,5;Crew+Crew;;"a; ""b"""\n\nBake;;2;A|B;-0,25;=1+1';
  expect(written(text, { resources: "resource,capacity\nCrew,2" }).split("\r\n")).toEqual([
    "\uFEFFTask;Duration;Resource;Due;Note;planned start;planned end;planned resource;planned cost",
    'Mix;1,5;Crew+Crew;;"a; ""b""";0;1,5;Crew*2;',
    "Bake;2;A|B;-0,25;'=1+1;1,5;3,5;B;3,75",
    "",
  ]);
});

test.each([
  [sample("bakery.csv"), { resources: sample("bakery-resources.csv") }],
  [sample("print-shop.csv"), {}],
])("read again, it is the same project and is written the same (%#)", (text, extras) => {
  const csv = written(text, extras);
  expect(read(csv, extras).project).toEqual(read(text, extras).project);
  expect(written(csv, extras)).toBe(csv);
});

test("with 'planned start' renamed to 'start', the whole plan is pinned, with its resources", () => {
  const extras = { resources: sample("bakery-resources.csv") };
  const first = read(sample("bakery.csv"), extras);
  const plan = serialPlan(first);
  const again = read(first.csvOf(plan).replace("planned start", "start"), extras);

  expect(again.project.activities.map(({ release }) => release)).toEqual([...plan.starts]);
  expect(again.project.activities.every(({ modes }) => modes.length === 1)).toBe(true);
  expect(again.tasksOf({ starts: plan.starts, modes: plan.modes.map(() => 0) })).toEqual(first.tasksOf(plan));
});

test("only a pinned task keeps its planned resource, even one that is not among its choices", () => {
  const text = "task,duration,resource,start,planned resource\nA,1,M|N,0,m\nB,1,M|N,,M\nC,1,M,2,Old";
  expect(read(text).project.activities.map(({ modes }) => modes.length)).toEqual([1, 2, 1]);
  expect(planned(text).map(({ resources }) => resources)).toEqual([["M"], ["N"], ["Old"]]);
  expect(warningsOf(text)).toEqual([expect.stringContaining("holds 'Old', which is not among its choices")]);
});

test("an earlier plan stands in for --now, and for the order of day and month that it settled", () => {
  const csv = written("task,duration,due\nA,1:00,03/04/2025 12:00", { now: "31/03/2025 08:00" });
  expect(planned(csv)).toMatchObject([{ start: "31/03/2025 08:00", cost: 0 }]);
});

test("no cell is a formula, at whichever separator a spreadsheet splits, and all come back unchanged", () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = quicklySeeded(seed);
    const noise = () =>
      `${Array.from({ length: random(6) }, () => pick([...'=+-@,;\t\n"x'], random)).join("")}x`;
    const rows = [
      ["task", "duration", `${noise()}!`],
      ...[1, 2].map((task) => [noise() + task, "1", noise()]),
    ];
    const text = rows
      .map((row) => row.map(quote).join(pick([",", ";", "\t"], quicklySeeded(seed))))
      .join("\n");
    const csv = written(text);

    const cells = csv.slice(1).split(/[,;\t\n]/);
    expect(cells.filter((cell) => /^"*[=+\-@]/.test(cell))).toEqual([]);
    expect(planned(csv)).toEqual(planned(text));
    expect(parse(csv, { bom: true, delimiter: csv[5] })).toHaveLength(3);
  }
});
