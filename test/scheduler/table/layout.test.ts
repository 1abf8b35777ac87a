// However a spreadsheet lays out or saves a table, it is the same table; and what is wrong is named at its cell.
import { describe, expect, test } from "@jest/globals";
import { pick, quicklySeeded } from "../../../src/machine/random.js";
import { looksLikeTaskTable } from "../../../src/scheduler/problems/table/sniff.js";
import { positionOf } from "../../../src/text/source.js";
import { sample } from "../../support/files.js";
import { errorsOf, planned, quote, read, warningsOf } from "./reading.js";

const PLAIN = "task,duration,resource,after,due,late cost\nMix,1.5,Ann,,,\nBake,2,Oven,Mix,3,1200.5\n";

describe("the same table", () => {
  test.each([
    [
      "semicolons and decimal commas",
      "task;duration;resource;after;due;late cost\nMix;1,5;Ann\nBake;2;Oven;Mix;3;1.200,5",
    ],
    [
      "tabs and spaces in numbers",
      "task\tduration\tresource\tafter\tdue\tlate cost\nMix\t1,5\tAnn\t\t\t\nBake\t2\tOven\tMix\t3\t1 200,50 €",
    ],
    [
      "quoted decimal commas",
      'task,duration,resource,after,due,late cost\nMix,"1,5",Ann\nBake,2,Oven,Mix,3,"1200,5"',
    ],
    ["thousands commas", PLAIN.replace("1200.5", '"$1,200.50"')],
    ["a title with a quote and known words", `Tasks, "week 3\nName,Start,Due\n,,\n\n${PLAIN}`],
    ["a line for Excel", `\uFEFFsep=;\r\n${PLAIN.replaceAll(",", ";").replaceAll("\n", "\r\n")}`],
    ["empty rows and columns", `${PLAIN.replace(/^(?=.)/gm, ",").replaceAll("\n", ",,\n  \n,,,\n")}`],
    ["quotes and spaces", PLAIN.replace(/[^,\n]+/g, ' "$&" ')],
    [
      "order and case",
      "LATE COST,Due,After,Resource,Duration,Task\n,,,Ann,1.5,Mix\n1200.5,3, mix ,Oven,2,Bake",
    ],
    [
      "synonyms",
      PLAIN.replace(/.*/, 'Task Name,Duration (min),Machine,Predecessors,due_date,"Late\npenalty"'),
    ],
    ["dashes for nothing", PLAIN.replace("Ann,,,", "Ann,none,-,–")],
    ["a code fence", `\`\`\`csv\n${PLAIN}\`\`\``],
    [
      "ids in 'after'",
      "ID,name,duration,resource,after,due,late cost\n7,Mix,1.5,Ann\n8,Bake,2,Oven,7,3,1200.5",
    ],
  ])("with %s", (_, text) => {
    const { project, names, timeScale, costScale, warnings } = read(text);
    expect({ names, timeScale, costScale, warnings }).toEqual({
      names: ["Mix", "Bake"],
      timeScale: 2,
      costScale: 4,
      warnings: [],
    });
    expect(project).toEqual(read(PLAIN).project);
    expect(looksLikeTaskTable(text.replace("\uFEFF", ""))).toBe(true);
  });
});

test("the samples are read without a warning", () => {
  expect(warningsOf(sample("bakery.csv"), { resources: sample("bakery-resources.csv") })).toEqual([]);
  expect(warningsOf(sample("print-shop.csv"))).toEqual([]);
});

test("models and benchmark files are not taken for tables, and a table that lacks a column is", () => {
  const others = [
    sample("bridge.xta"),
    sample("landing.txt"),
    "clock x, task, duration, y;",
    "# op, job, duration\n2 2",
    "",
  ];
  expect(others.filter(looksLikeTaskTable)).toEqual([]);
  expect(looksLikeTaskTable("task;resource\nA;Oven")).toBe(true);
});

test("other columns are carried along, whatever they are called", () => {
  const [{ columns }] = planned('task,__proto__,duration,note,note,\nA,x,1,"two\nlines",y,z');
  expect(Object.entries(columns!)).toEqual([
    ["__proto__", "x"],
    ["note", "two\nlines"],
    ["note (column 5)", "y"],
    ["column 6", "z"],
  ]);
});

test("a row of totals is left out, but a task called Total is not", () => {
  expect(read("task,duration\nA,1\nB,2\nTotal,3").names).toEqual(["A", "B"]);
  expect(read("task,duration\nA,1\nB,2\nTotal,4").names).toEqual(["A", "B", "Total"]);
});

test.each([
  ["task,duration,dedline\nA,1,2", "the column 'dedline' has no effect (did you mean 'deadline'?)"],
  [
    "task,duration,machine,resource\nA,1,M,N",
    "the column 'machine' has no effect, since there is 'resource'",
  ],
  ["task,duration,late cost\nA,1,2", "costs have no effect, since the table has no column 'due'"],
  ["task,duration,note\nA,1\n,,see above", "row 3 has no task, and is left out"],
  ["task,duration\nA,1\nB,2\nTotal,3", "row 4 is read as a total, and is left out"],
  ["task,duration\nMix,1\nmix,2", "'mix' differs from the task in row 2 only in case or spacing"],
  [
    "task,duration\nÏå÷ü,1",
    "'Ïå÷ü' looks garbled: the file may not be in UTF-8 or Windows-1252 (save it as 'CSV UTF-8')",
  ],
])("%j has a warning", (text, warning) => expect(warningsOf(text)).toEqual([warning]));

test("a whole name wins over splitting, and an exact one over one in another case", () => {
  const { project } = read(
    'task,duration,after\n"Cut, trim",1\nCut,1\ntrim,1\ncut,1\nA,1,"CUT, TRIM"\nB,1,"cut; Cut, trim,TRIM;trim"',
  );
  expect(project.activities.slice(4).map(({ after }) => after)).toEqual([[0], [3, 0, 2]]);
});

test("all errors come together, each at its cell", () => {
  const text =
    'task,note,duration,after\nMix,"two\nlines",1,Cool\nBake,,,"Mix, Knaed"\nCool,,-1,Bake\nKnead,,soon,Knead\nBake,,1\n,,1';
  expect(errorsOf(text)).toEqual([
    "t.csv:3:10 a cycle: 'Mix' (row 2) is after 'Cool' (row 4), which is after 'Bake' (row 3), which is after 'Mix' (none of these tasks could ever start: remove one of the links)",
    "t.csv:4:7 the task 'Bake' has no duration (write 0 for a milestone)",
    "t.csv:4:14 unknown predecessor 'Knaed': no task has that name (did you mean 'Knead'?)",
    "t.csv:5:7 a duration cannot be negative",
    "t.csv:6:8 'soon' is not a duration (write a number, h:mm, or a number with one of the units s, min, h, d and wk)",
    "t.csv:6:13 a cycle: 'Knead' (row 5) is after itself (none of these tasks could ever start: remove one of the links)",
    "t.csv:7:1 duplicate task 'Bake': it is already in row 3 (give each task a name of its own, or tell them apart in a column 'job')",
    "t.csv:8:1 the task in row 7 has no name",
  ]);
});

test.each([
  ["1,2\n3,4", "t.csv:1:1 found no header"],
  ["task,duraton\nA,1", "t.csv:1:6 the table has no column 'duration' (did you mean"],
  ["task,duration", "t.csv:1:1 the table has a header, but no tasks"],
  ["task,duration,Duration\nA,1,2", "t.csv:1:15 the column 'Duration' comes twice"],
  ["task,duration\nA,1,5", "t.csv:2:5 row 2 has more cells than the header (put quotes"],
  ['task,duration\nA,1\n"B,2\nC,3', "t.csv:3:1 a quote in row 3 is not closed"],
  ["task,duration\nunit,(min)\nA,1", "t.csv:2:6 row 2 holds units, and no task"],
  ["task,duration,after\nab,1\nAB,1\nC,1,Ab", "t.csv:4:5 'Ab' could be several tasks"],
  ["task,duration,start\nA,1,-1", "t.csv:2:5 a task cannot start before time 0"],
])("%j is refused", (text, error) => expect(errorsOf(text)).toEqual([expect.stringContaining(error)]));

test("a chain of 20,000 tasks is read, a cycle as long is named in short, and one more task is refused", () => {
  const rows = Array.from({ length: 19_999 }, (_, task) => `T${task + 1},1,T${task}`).join("\n");
  expect(read(`task,duration,after\nT0,1,\n${rows}`).names).toHaveLength(20_000);
  expect(errorsOf(`task,duration,after\nT0,1,T19999\n${rows}`)).toEqual([
    expect.stringContaining("19988 more"),
  ]);
  expect(errorsOf(`task,duration,after\nT0,1,\n${rows}\nU,1,`)).toEqual([
    "t.csv:20002:1 a table has at most 20,000 tasks",
  ]);
});

test("cells of any text keep their text and their place", () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = quicklySeeded(seed);
    const separator = pick([",", ";", "\t"], random);
    const noise = () => Array.from({ length: random(5) }, () => pick([...',;\t\n" é😀'], random)).join("");
    const rows = Array.from({ length: 4 }, (_, task) => [noise(), `T${task}`, "1", noise()]);
    const lines = [["a", "task", "duration", "b"], ...rows].map((row) =>
      row.map((cell) => (/^[\w é]*$/.test(cell) && random(2) ? cell : quote(cell))).join(separator),
    );
    const text = lines.join("\n".repeat(1 + random(2)));

    expect(planned(text).map(({ columns }) => columns)).toEqual(
      rows.map(([a, , , b]) => ({ a: a.trim(), b: b.trim() })),
    );
    const places = read(text).spans.map(positionOf);
    const found = places.map(({ line, column }) =>
      [...text.split("\n")[line - 1]].slice(column - 1, column + 1).join(""),
    );
    expect(found).toEqual(["T0", "T1", "T2", "T3"]);
  }
});

test("a damaged table is read into a sound project or refused, and nothing else", () => {
  const pieces = [
    ...',;"\n|+*():.-0 ',
    "..",
    "9999999999",
    "1e99",
    "3/4/2025",
    "8:00",
    "1,234",
    "Baker",
    " PM",
  ];
  const outcomes = new Set<boolean>();
  for (let seed = 0; seed < 400; seed++) {
    const random = quicklySeeded(seed);
    const damage = (text: string) => {
      const at = random(text.length);
      return random(3) ? text.slice(0, at) + pick(pieces, random) + text.slice(at + random(4)) : text;
    };
    const tasks = damage(sample(seed % 3 ? "bakery.csv" : "print-shop.csv"));
    outcomes.add(
      errorsOf(tasks, seed % 3 ? { resources: damage(sample("bakery-resources.csv")) } : {}).length > 0,
    );
  }
  expect(outcomes.size).toBe(2);
});
