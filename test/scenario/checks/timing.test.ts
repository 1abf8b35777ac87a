import { expect, test } from "@jest/globals";
import { pick, seeded } from "../../../src/machine/random.js";
import { checkTiming } from "../../../src/scenario/checks/timing.js";
import { wholeOf } from "../../../src/scenario/diagram.js";
import { flatten } from "../../../src/scenario/flatten.js";
import { diagramOf } from "../../../src/scenario/formats/hmsc-diagram.js";
import { readHmsc } from "../../../src/scenario/formats/hmsc.js";
import { readZ120 } from "../../../src/scenario/formats/z120/read.js";
import { randomGraph } from "../random-diagrams.js";
import { eventsOn, pathsFrom } from "./enumeration.js";

const check = (diagram) => checkTiming(flatten(diagram), () => undefined);
const checkZ120 = (text) => check(readZ120(wholeOf({ name: "x.mpr", text }))[0]);
const outcomeOf = ({ findings, undecided, intervals }) =>
  findings[0]?.message ?? undecided ?? intervals.map(({ tightened }) => tightened).join(" ");

/** The whole on line 2, the way there on line 3, and the wait for the reply on line 4. */
const roundTrip = (whole, there, wait) => `msc Trip; A: instance;
  label a; out ask,0 to B; time c ${whole},
  b ${there}; endinstance;
  B: instance; label b; in ask,0 from A; time c ${wait};
  label c; out reply,1 to lost; endinstance; endmsc;`;

test.each([
  ["[0,4]", "[1,3]", "[2,4]", "[3,4] [1,2] [2,3]"],
  ["[0.3]", "[0.1]", "[0.2]", "[0.3] [0.1] [0.2]"],
  ["[0]", "[0,inf)", "[0,1)", "[0] [0] [0]"],
  ["[0,inf)", "[1]+[10,11)", "(0,2]", "(1,3]+(10,13) [1]+[10,11) (0,2]"],
  ["[4,9]", "[1]+[10]", "[0,2]", expect.stringMatching(/contradict each other in each of 2 cases$/)],
  ["[0,3)", "[1,3]", "[2,4]", expect.stringMatching(/: at least 1 \+ 2 = 3 has to pass in less than 3$/)],
])("a whole of %s, with parts of %s and %s", (whole, there, wait, outcome) => {
  expect(outcomeOf(checkZ120(roundTrip(whole, there, wait)))).toEqual(outcome);
});

test("a finding names the constraints with their lines", () => {
  const { findings, intervals } = checkZ120(roundTrip("[0,2]", "[0,9]", "[3]"));
  expect(findings).toHaveLength(1);
  expect([findings[0].message, ...findings[0].steps.map(({ message }) => message)]).toEqual([
    "the constraint [0,2] (line 2) and the constraint [3] (line 4) contradict each other: at least 3 has to pass in at most 2",
    "the time from when A sends 'ask' to B until B sends 'reply' to (outside) has to be in [0,2]",
    "the time from when B receives 'ask' from A until B sends 'reply' to (outside) has to be in [3]",
    "so at least 3 has to pass in at most 2",
  ]);
  expect(intervals[0]).toMatchObject({ from: "A sends 'ask' to B", given: "[0,2]", tightened: "none" });
});

/** In `ab` and `ba` a message takes from 2 to 3, and `cd` has other participants. */
const overCharts = (nodes) =>
  `mscdocument D; msc Main; initial connect L0; ${nodes} End: final; endmsc;` +
  ["AB", "BA", "CD"]
    .filter((name) => nodes.includes(`reference ${name.toLowerCase()}`))
    .map(
      ([
        from,
        to,
      ]) => `msc ${(from + to).toLowerCase()}; ${from}: instance; label s; out m,0 to ${to}; time r [2,3];
        endinstance; ${to}: instance; label r; in m,0 from ${from}; endinstance; endmsc;`,
    )
    .join("\n");

test.each([
  [
    "charts overlap",
    "L0: reference ab top bottom L1 [0,2]; connect L1; L1: reference cd connect End;",
    "[0,2] [2,3] [2,3]",
  ],
  [
    "a chain adds up",
    "L0: reference ab top bottom L1 [0,5]; connect L1; L1: reference ba connect End;",
    "[4,5] [2,3] [2,3]",
  ],
  [
    "a chart lasts from its first event to its last",
    "L0: reference ab time [4,9]; connect End;",
    expect.stringMatching(/at least 4 has to pass in at most 3/),
  ],
  [
    "a branch that takes too long may overlap",
    "L0: reference ab top bottom L2 [0,3]; connect L1, L2; L1: reference ba connect L2; L2: reference cd connect End;",
    "[0,3] [2,3] [2,3] [2,3]",
  ],
  [
    "one branch that does not fit is enough",
    "L0: reference ab top bottom L2 [0,3]; connect L1, L2; L1: reference ba connect L2; L2: reference ab connect End;",
    expect.stringMatching(/at least 3 \* 2 = 6 has to pass in at most 3/),
  ],
  [
    "a loop breaks any upper bound",
    "L0: reference ab top bottom L2 [0,99]; connect L1; L1: reference cd connect L1, L2; L2: reference ba connect End;",
    expect.stringMatching(/spans a loop/),
  ],
  [
    "a loop keeps a lower bound",
    "L0: reference ab top bottom L2 [1,inf); connect L1; L1: reference ba connect L1, L2; L2: reference ab connect End;",
    "[6,inf) [2,3] [2,3]",
  ],
  [
    "each round is bound anew",
    "L0: reference ab top bottom L1 [0,4]; connect L1; L1: reference ba connect L0, End;",
    "[4] [2] [2]",
  ],
])("%s", (_, nodes, outcome) => {
  expect(outcomeOf(checkZ120(overCharts(nodes)))).toEqual(outcome);
});

test("a deadline over 2^30 paths is decided and tightened", () => {
  const steps = Array.from({ length: 30 }, (_, k) => {
    const [first, next] = [`A${k}: reference ab connect B${k}, C${k};`, k < 29 ? `A${k + 1}` : "Last"];
    return `${first} B${k}: reference ba connect ${next}; C${k}: reference ba time [3]; connect ${next};`;
  });
  const within = (deadline) =>
    checkZ120(
      overCharts(
        `L0: reference ba top bottom Last ${deadline}; connect A0; ${steps.join(" ")} Last: reference ab connect End;`,
      ),
    );
  expect(within("[0,154]").intervals[0].tightened).toBe("[124,154]");
  expect(outcomeOf(within("[0,154)"))).toMatch(/32 \* 2 \+ 30 \* 3 = 154 has to pass in less than 154/);
});

const withTimers = (...charts) => {
  const nodes = charts.map((chart, k) => `node N${k} {\n${chart.replaceAll("; ", "\n")}\n}`);
  const edges = charts.length > 1 ? "N0 -> N1\nN1 -> N1, N2" : "";
  return check(
    diagramOf(readHmsc({ name: "x.hmsc", text: ["agent A, B", ...nodes, "start N0", edges].join("\n") })),
  );
};
const served = (wait) => `A -> B: ask; B: set u ${wait}; B: timeout u; B -> A: reply`;

test.each([
  [[`A: set t 5; ${served(5)}; A: reset t`], ""],
  [
    [`A: set t 5; ${served(5.01)}; A: reset t`],
    expect.stringMatching(/^the timer 't' \(line 3\) and the timer 'u' \(line 5\).* 5.01 has/),
  ],
  [[`A: set t 5; ${served(6)}; A: timeout t`], expect.stringMatching(/at least 6 has to pass in at most 5/)],
  [[`A: set t 5; ${served(6)}; A: set t 5; A: timeout t`], ""],
  [["A: set t 5", "A -> B: poll; B -> A: busy", "A: timeout t"], ""],
  [
    ["A: set t 5", served(2), "A: reset t"],
    expect.stringMatching(/at least 3 \* 2 = 6 has to pass in at most 5/),
  ],
  [["A: set t 5; A -> B: go", "B: set u 2; B: timeout u", "A: reset t"], ""],
  [["A -> B: x"], ""],
])("timers in %j", (charts, outcome) => {
  expect(outcomeOf(withTimers(...charts))).toEqual(outcome);
});

/** A graph without cycles, whose constraints lead forwards and have closed intervals. */
function randomTimedGraph(random) {
  const diagram = randomGraph(random, { messages: 2, oddities: false });
  const { vertices } = diagram.body[0];
  vertices.forEach((vertex, k) => (vertex.successors = vertex.successors.filter((next) => next > k)));

  const moments = vertices
    .slice(1)
    .flatMap((region) => [
      { kind: "top", region },
      ...(region.body?.[0].msc.events ?? []).map((event) => ({ kind: "event", event })),
      { kind: "bottom", region },
    ]);
  const interval = (low) => ({
    low,
    high: low + pick([0, 1, 3, Infinity], random),
    isLowOpen: false,
    isHighOpen: false,
  });
  const constraints = Array.from({ length: 2 + random(3) }, () => {
    const first = random(moments.length - 1);
    const to = moments[first + 1 + random(Math.min(6, moments.length - 1 - first))];
    const intervals = random(4) ? [interval(random(4))] : [interval(random(2)), interval(6)];
    return { span: diagram.span, from: random(8) ? moments[first] : { kind: "origin" }, to, intervals };
  });
  return { ...diagram, constraints };
}

const UNBOUNDED = Infinity;

/** Each choice of intervals, first events and last events, solved by Floyd and Warshall. */
function* solutionsOn(hmsc, path) {
  const events = eventsOn(hmsc, path);
  const marks = path.flatMap((node) => hmsc.nodes[node].mark ?? []);
  const indexOf = ({ kind, event, region }) => {
    if (kind === "origin") return 0;
    const at = [...events, ...marks].findIndex((one) =>
      event ? one.span === event.span : one.kind === kind && one.region === region,
    );
    return at < 0 ? undefined : at + 1;
  };
  const within = (from, to, low, high) => [
    [from, to, high],
    [to, from, -low],
  ];
  const at = (event) => indexOf({ event });

  const demands = events.map((event) => [
    [0, ...[...event.above, ...(event.send ? [event.send] : [])].map(at)].map((cause) => [
      at(event),
      cause,
      0,
    ]),
  ]);
  for (const { kind, region } of marks) {
    const [top, bottom] = ["top", "bottom"].map((kind) => indexOf({ kind, region }));
    const inside = (region.body?.[0].msc.events ?? []).map(at);
    demands.push([
      [
        [bottom, top, 0],
        ...inside.flatMap((event) => [
          [event, top, 0],
          [bottom, event, 0],
        ]),
      ],
    ]);
    if (inside.length > 0)
      demands.push(inside.map((event) => within(event, kind === "top" ? top : bottom, 0, 0)));
  }
  const ends = hmsc.diagram.constraints.map(({ from, to }) => [indexOf(from), indexOf(to)]);
  hmsc.diagram.constraints.forEach(({ intervals }, k) => {
    if (!ends[k].includes(undefined))
      demands.push(intervals.map(({ low, high }) => within(...ends[k], low, high)));
  });
  if (demands.reduce((count, { length }) => count * length, 1) > 16) throw new RangeError("too many cases");

  const times = [...Array(1 + events.length + marks.length).keys()];
  for (const edges of demands.reduce(
    (all, ways) => all.flatMap((some) => ways.map((way) => [...some, ...way])),
    [[]],
  )) {
    const most = times.map((i) => times.map((j) => (i === j ? 0 : UNBOUNDED)));
    for (const [i, j, bound] of edges) if (bound < most[i][j]) most[i][j] = bound;
    for (const k of times) {
      for (const row of most.filter((row) => row[k] < UNBOUNDED))
        for (let j = 0; j < row.length; j++) if (row[k] + most[k][j] < row[j]) row[j] = row[k] + most[k][j];
    }
    if (times.every((i) => most[i][i] === 0))
      yield ends.map(([i, j]) => (i === undefined || j === undefined ? [] : [[-most[j][i], most[i][j]]]));
  }
}

const HALVES = Array.from({ length: 30 }, (_, k) => k / 2);
const halvesIn = (ranges) =>
  HALVES.filter((time) => ranges.some(([low, high = low]) => low <= time && time <= high));
const rangesIn = (text) =>
  text.split("+").map((part) => part.slice(1, -1).replace("inf", "Infinity").split(",").map(Number));

test("verdicts and tightened intervals are those of solving every case of every path", () => {
  const seen = { passed: 0, failed: 0 };
  for (let seed = 0; seed < 300; seed++) {
    const hmsc = flatten(randomTimedGraph(seeded(seed)));
    let solutions;
    try {
      solutions = pathsFrom(hmsc, 0, 1).map((path) => [...solutionsOn(hmsc, path)]);
    } catch (error) {
      if (error instanceof RangeError) continue;
      throw error;
    }

    const { findings, intervals } = checkTiming(hmsc, () => undefined);
    expect([seed, findings.length > 0]).toEqual([seed, solutions.some(({ length }) => length === 0)]);
    seen[findings.length > 0 ? "failed" : "passed"]++;
    if (findings.length > 0) continue;

    intervals.forEach(({ given, tightened }, k) => {
      const ranges = solutions.flat().flatMap((solution) => solution[k]);
      expect([seed, halvesIn(rangesIn(tightened))]).toEqual([
        seed,
        halvesIn(ranges.length > 0 ? ranges : rangesIn(given)),
      ]);
    });
  }
  expect(Math.min(seen.passed, seen.failed)).toBeGreaterThan(20);
});
