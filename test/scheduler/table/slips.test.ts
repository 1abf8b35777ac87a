// Tables as planners write them unaided: each is read as it was meant, or says how it was read.
import { expect, test } from "@jest/globals";
import { errorsOf, planned, read, warningsOf } from "./reading.js";

const lines = (text: string) => text.replaceAll(" / ", "\n");
const afterOf = (text: string) => read(lines(text)).project.activities.map(({ after }) => after);

test.each([
  ["task,duration / A,0:30 / B,45", "'45' is read as hours (for minutes write '45 min'"],
  ["task,duration,release,due / A,90,8:00,12:00", "'90' is read as hours"],
  ["task,duration,release,due / A,8,8:00,12:00", "'8' is read as hours"],
  ["task,duration,release / A,45,2025-03-31 08:00", "'45' is read as hours"],
  ["task,duration,release / A,1:00,830 / B,1:00,9:00", "'830' is read as hours"],
  ["task;duration;release / A;1:00;8.30", "'8.30' is read as a decimal number of hours, and not as 8:30"],
  ["task;duration / A;1:00 / B;1,30", "and not as 1:30"],
  ["task,duration,unit / A,1:30,min", "'min' has no effect"],
  ["task,duration,Machine,Operator / A,1,Saw,Ann", "'Operator' has no effect (to hold these"],
  ["task,duration,resource,backup / A,1,M,N / B,1,N,", "'backup' has no effect (to hold these"],
  ["task,duration,needs / A,1, / B,1,a / C,1,A;B", "'needs' has no effect (if a task must wait"],
  ["task,duration,ShipDate / A,1,2025-03-31", "'ShipDate' has no effect (call it 'due'"],
  ["task,duration,material arrives / A,1,4", "(call it 'release'"],
  ["task,duration / A,1 / Total,4", "row 3 is read as a task"],
  ["job,operation,hours / J1,Cut,1 / J1,Weld,1", "may run in any order"],
])("%j has a warning", (text, warning) => {
  expect(warningsOf(lines(text))).toEqual([expect.stringContaining(warning)]);
});

test.each([
  "task,duration,resource,notes,customer,qty,order date / A,1,M,rush,Acme,2,2025-03-01 / B,2,M,A,Bell,1,",
  "task,duration,unit,ready,order / A,1,kg,yes,7 / B,2,m,no,7",
  "task,duration,release,due / A,1.25,8:00,12:00 / B,3,8:00,17:00",
  "task,duration (h),release / A,90,8:00",
  "task,duration,release / A,8.30,1.15",
  "task,duration / Mix,1 / Total check,2",
])("%j has none", (text) => expect(warningsOf(lines(text))).toEqual([]));

test("an unused column of resources has a warning if it holds values", () => {
  const resources = "id,resource,location,out,speed,off shift\n1,M,Hall 2,0..16,80%,Sat-Sun";
  expect(
    warningsOf("task,duration,resource\nA,1,M", { resources }).map((text) => text.split("'")[1]),
  ).toEqual(["out", "speed", "off shift"]);
});

test("a column of units gives each duration its own", () => {
  expect(planned(lines("task,duration,unit,release / A,90,min,8:00 / B,2,Hours,8:00"))).toMatchObject([
    { start: "8:00", end: "9:30" },
    { end: "11:30" },
  ]);
  expect(errorsOf(lines("task,duration,unit / A,1,min / B,1,mnutes"))).toEqual([
    expect.stringContaining("'mnutes' is not a unit of time"),
  ]);
});

test("other usual headings bind", () => {
  const rows = " / A,1,M,,2,9,5 / B,1,M,A,,,";
  expect(
    read(lines(`task,duration,Equipment,Prerequisite,Ready,Finish by,Delivery date${rows}`)).project,
  ).toEqual(read(lines(`task,duration,resource,after,release,deadline,due${rows}`)).project);
});

test("subtotals and totals are left out wherever they stand", () => {
  const text =
    "task,duration / A,1 / B,2 / Subtotal,3 / C,4 / Week 2 total,4 / Grand Total,7 / D,1 / Summe,8";
  expect(read(lines(text)).names).toEqual(["A", "B", "C", "D"]);
  expect(warningsOf(lines(text))).toHaveLength(4);
});

test("in a routing sheet the operations of a job follow one another", () => {
  const text = "Job,Operation,Machine,Hours / J1,Cut,Saw,1 / J2,Cut,Saw,1 / J1,Weld,Torch,2";
  expect(read(lines(text)).names).toEqual(["J1 Cut", "J2 Cut", "J1 Weld"]);
  expect(afterOf(text)).toEqual([[], [], [0]]);
  expect(warningsOf(lines(text))).toEqual([expect.stringContaining("follow one another")]);
  expect(errorsOf(lines(`${text} / ,Paint,Booth,1`))).toEqual([
    expect.stringContaining("row 5 names no job"),
  ]);
});

test("in a routing sheet 'after' looks within the job first", () => {
  const text = "Order,Step,Hours,After / J1,Cut,1, / J2,Cut,1, / J1,Weld,1, / J2,Weld,1,Cut;J1 Weld";
  expect(afterOf(text)).toEqual([[], [], [], [1, 2]]);
});

test("Microsoft Project's estimates and plain links are read, and its other links are refused", () => {
  const text = "ID,Task Name,Duration,Predecessors / 1,A,1 day?, / 2,B,2 days,1FS / 3,C,1 day,1;2FS+0 days";
  expect(planned(lines(text)).map(({ end }) => end)).toEqual([1, 3, 4]);
  expect(afterOf(text)).toEqual([[], [0], [0, 1]]);
  expect(errorsOf(lines(`${text} / 4,D,1 day,1SS;2FS+1 day`))).toEqual(
    Array(2).fill(expect.stringContaining("not a link from finish to start without a lag")),
  );
});
