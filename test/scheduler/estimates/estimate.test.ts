// The bounds that are derived for models whose true cost is known, and for near misses of each pattern.
import { describe, expect, test } from "@jest/globals";
import { schedule } from "../../../src/jobs/schedule.js";
import { quicklySeeded } from "../../../src/machine/random.js";
import { deriveEstimate } from "../../../src/scheduler/estimates/estimate.js";
import { CompiledNetwork } from "../../../src/search/compiled-network.js";
import { FlowSolver } from "../../../src/zones/flow.js";
import { pricedOrigin } from "../../../src/zones/priced.js";
import { posed } from "./posing.js";

/** Where every clock is zero, in the initial state. */
function firstBound(text: string, goal: string): number {
  const problem = posed(text, goal);
  const compiled = new CompiledNetwork(problem.network);
  const estimate = deriveEstimate(compiled, problem.goal, new FlowSolver(), 0);
  return estimate.boundOf(compiled.initial(), pricedOrigin(problem.network.clocks.length));
}

describe("one process", () => {
  const oven = (stay: string): string => `clock now;
    process Oven() {
      clock x; int n;
      state idle, hot { ${stay} }; init idle;
      trans idle -> hot { assign x = 0; }, hot -> idle { guard x >= 10 + n % 2; assign n++; };
    }`;

  test.each([
    ["waits for each round that its counter needs", "true", "Oven.n == 4", 42],
    ["pays its rate", "cost' == 3", "Oven.n == 2", 63],
    ["takes the nearest alternative", "true", "Oven.n == 4 || Oven.n == 2", 21],
    ["waits for the clock of the goal", "true", "Oven.n == 1 && now >= 15", 15],
    ["cannot meet a deadline that is too near", "true", "Oven.n == 2 && now <= 20", Infinity],
    ["just meets one", "true", "Oven.n == 2 && now <= 21", 21],
    ["cannot outstay its invariant", "x <= 10", "Oven.n == 2", Infinity],
  ])("%s", (_, stay, goal, bound) => {
    expect(firstBound(`${oven(stay)} system Oven;`, goal)).toBe(bound);
  });

  test.each([
    ["that another only puts back", "x = 0", 10],
    ["but not for one that another puts forward", "x = 7", 0],
  ])("waits for a clock %s", (_, update, bound) => {
    const model = `clock x;
      process P() { state a, b; init a; trans a -> b { guard x >= 10; }; }
      process Q() { state a; init a; trans a -> a { assign ${update}; }; }
      system P, Q;`;
    expect(firstBound(model, "P.b")).toBe(bound);
  });

  test("is not taken for a dead end where it is on its way to an error", () => {
    const model = (update: string): string =>
      `process P() { int[0, 1] n; state a, b, c; init a; trans a -> b { assign ${update}; }, b -> c { guard n == 2; }; } system P;`;
    expect([firstBound(model("n = 1"), "P.c"), firstBound(model("n += 2"), "P.c")]).toEqual([Infinity, 0]);
  });

  test("gives no error for an edge that only its outline can take", () => {
    const model = `bool never; const int T[1] = { 4 };
      process P() { clock x; int k; state a, b; init a;
        trans a -> b { guard x >= T[k]; }, a -> a { guard never; assign k = 1 / k; }; }
      process Q() { state a, b; init a; trans b -> b { assign never = true; }; }
      system P, Q;`;
    expect(firstBound(model, "P.b")).toBe(4);
  });
});

describe("two jobs that need one machine for 3 and 4 minutes, and then another for 5 and 6", () => {
  const USUAL = {
    ask: "sync get[op[j]][j]!;",
    take: "select j : J; sync get[m][j]?; assign c = j, d = D[j][op[j]], x = 0;",
    stay: "d",
    job: "",
    machine: "",
  };
  const shop = ({ ask, take, stay, job, machine }: typeof USUAL): string => `
    typedef int[0, 1] J; const int D[2][3] = { { 3, 5, 0 }, { 4, 6, 0 } };
    chan get[2][2], put[2]; int[0, 2] op[2]; J who; int passed;
    process Job(const J j) { state wait, run; init wait;
      trans wait -> run { guard op[j] < 2; ${ask} }, run -> wait { sync put[j]?; assign op[j]++; } ${job}; }
    process Machine(const J m) { clock x; J c; int d; state idle, busy { x <= ${stay} }; init idle;
      trans idle -> busy { ${take} }, busy -> idle { guard x >= ${stay}; sync put[c]!; } ${machine}; }
    system Job, Machine;`;

  test.each([
    ["the machine reads the time from a table", {}, 14],
    ["it looks the time up while it works", { stay: "D[c][op[c]]" }, 14],
    [
      "the job passes its number and its time",
      {
        ask: "sync get[op[j]][0]!; assign who = j, passed = D[j][op[j]];",
        take: "sync get[m][0]?; assign c = who, d = passed, x = 0;",
      },
      14,
    ],
    [
      "the machine picks its jobs by a guard",
      { ask: "sync get[0][j]!;", take: USUAL.take.replace("sync get[m]", "guard op[j] == m; sync get[0]") },
      14,
    ],
    ["either machine will do", { ask: "sync get[0][j]!;", take: USUAL.take.replace("[m]", "[0]") }, 10],
    ["the job has moved on before the machine reads", { ask: `${USUAL.ask} assign op[j] = 1;` }, 11],
    [
      "the job can change what is looked up",
      { stay: "D[c][op[c]]", job: ", run -> run { assign op[j] = 1; }" },
      0,
    ],
    ["the machine can stop early", { machine: ", busy -> idle { guard x >= 1; sync put[c]!; }" }, 3],
    ["it can release another's job", { machine: ", busy -> idle { sync put[1 - c]!; }" }, 0],
  ])("where %s", (_, changes, bound) => {
    expect(firstBound(shop({ ...USUAL, ...changes }), "op[0] == 2 && op[1] == 2")).toBe(bound);
  });
});

describe("three jobs of 3, 4 and 5 minutes", () => {
  const jobs = (take: string, give: string, rest = "", others = "", stay = "true"): string => `
    typedef int[0, 2] job; bool busy; int[0, 9] free = 2, done; int[0, 5] passed; chan get, put, both, report;
    process Job(const job me) {
      clock x;
      state ready { ${stay} }, working { ${stay} }, end; init ready;
      trans ready -> working { ${take} }, working -> end { ${give} };
    }
    ${rest} system Job ${others};`;
  const ALL = "forall (j : job) Job(j).end";
  const OVER = "guard x >= 3 + me;";
  const LOCK = ["guard !busy; assign busy = true, x = 0;", `${OVER} assign busy = false, done++;`] as const;
  const ASK = ["sync get!; assign x = 0;", `${OVER} sync put!;`] as const;
  const machine = (edges: string, parameter = ""): string =>
    `process M(${parameter}) { clock y; int[0, 5] d; state a, b; init a; trans ${edges}; }`;
  const SERVE = "a -> b { sync get?; }, b -> a { sync put?; }";

  test.each([
    ["a flag", jobs(...LOCK), ALL, 12],
    ["a flag, with a goal that counts", jobs(...LOCK), "done == 3", 12],
    ["a flag, of which any two will do", jobs(...LOCK), "done >= 2", 4],
    [
      "a flag, before another goes on",
      jobs(...LOCK, machine("a -> b { guard done == 3; }"), ", M"),
      "M.b",
      12,
    ],
    ["a counter of two", jobs("guard free > 0; assign free--, x = 0;", `${OVER} assign free++;`), ALL, 6],
    ["a machine", jobs(...ASK, machine(SERVE), ", M"), ALL, 12],
    ["a pool of two machines", jobs(...ASK, machine(SERVE, "const int[0, 1] me"), ", M"), ALL, 6],
    [
      "a machine that is told the time",
      jobs(
        "sync get!; assign passed = 3 + me;",
        "sync put?;",
        machine("a -> b { sync get?; assign d = passed, y = 0; }, b -> a { guard y >= d; sync put!; }"),
        ", M",
      ),
      ALL,
      12,
    ],
    [
      "a flag, and report to one who counts",
      jobs(
        LOCK[0],
        `${OVER} sync report!; assign busy = false;`,
        machine("a -> a { sync report?; assign d++; }"),
        ", M",
      ),
      "M.d == 3",
      12,
    ],
    ["a flag, and pay until they are done", jobs(...LOCK, "", "", "cost' == 1"), ALL, 3 + 7 + 12],
    ["a flag, and so miss a deadline", `clock now; ${jobs(...LOCK)}`, `now <= 11 && ${ALL}`, Infinity],
  ])("queue for %s", (_, model, goal, bound) => {
    expect(firstBound(model, goal)).toBe(bound);
  });

  test.each([
    ["that they do not test", jobs("assign busy = true, x = 0;", LOCK[1])],
    ["that another also clears", jobs(...LOCK, machine("a -> a { assign busy = false; }"), ", M")],
    ["that is cleared in every step", jobs(...LOCK, "after_update { busy = false }")],
    ["that frees itself", jobs(...ASK, machine(`${SERVE}, b -> a { }, a -> a { sync put?; }`), ", M")],
    [
      "that has a rival",
      jobs(
        ...ASK,
        `${machine(SERVE)} process N() { state a; init a; trans a -> a { sync get?; }, a -> a { sync put?; }; }`,
        ", M, N",
      ),
    ],
  ])("need not queue for a resource %s", (_, model) => {
    expect(firstBound(model, ALL)).toBe(5);
  });

  test("need not queue for a flag that two can take in one step", () => {
    const together = `${LOCK[0].replace(";", "; sync both!;")} }, ready -> working { ${LOCK[0].replace(";", "; sync both?;")}`;
    expect(firstBound(jobs(together, LOCK[1]), "Job(1).end && Job(2).end")).toBe(5);
  });

  test.each([
    ["if nobody else can change it", "a -> a { }", 12],
    ["but not if another can", "a -> a { assign passed = 0; }", 0],
  ])("keep a machine for the time that they leave in a variable %s", (_, meddling, bound) => {
    const timer = machine("a -> b { sync get?; assign y = 0; }, b -> a { guard y >= passed; sync put!; }");
    const other = `process N() { state a; init a; trans ${meddling}; }`;
    const model = jobs("sync get!; assign passed = 3 + me;", "sync put?;", `${timer} ${other}`, ", M, N");
    expect(firstBound(model, ALL)).toBe(bound);
  });

  test("follow one another where each waits for a flag of the one before", () => {
    const model = `bool over[3]; ${jobs("guard me == 0 || over[(me + 2) % 3]; assign x = 0;", `${OVER} assign over[me] = true;`)}`;
    expect(firstBound(model, "Job(2).end")).toBe(12);
  });

  test.each([
    ["time", "true", 3 * 7],
    ["cost", "cost' == 2", 3 * 7 * 2],
  ])("need the %s that a partner spends on each", (_, stay, bound) => {
    const press = `process M() { clock y; state a, b { ${stay} }; init a;
      trans a -> b { assign y = 0; }, b -> a { guard y >= 7; sync get?; }; }`;
    expect(firstBound(jobs("sync get!;", "", press, ", M"), ALL)).toBe(bound);
  });
});

test("workers of different speeds share a count", () => {
  const model = `int made;
    process Worker(const int[2, 3] minutes) { clock x; state a; init a; trans a -> a { guard x >= minutes; assign x = 0, made++; }; }
    system Worker;`;
  expect(firstBound(model, "made >= 51")).toBe(62);
});

test("the work of two thousand processes is added up", () => {
  const model = `typedef int[0, 1999] id; clock x; bool busy; int done;
    process P(const id me) { state a, b, c; init a;
      trans a -> b { guard !busy; assign busy = true, x = 0; }, b -> c { guard x >= 2; assign busy = false, done++; }; }
    system P;`;
  expect(firstBound(model, "done == 2000")).toBe(4000);
});

test("a job shop is proved in a small part of the zones that the cost so far needs", async () => {
  const random = quicklySeeded(4);
  const rows = (cell: (job: number, step: number) => number): string =>
    [0, 1, 2, 3].map((job) => `{ ${[0, 1, 2, 3].map((step) => cell(job, step)).join()} }`).join();
  const model = `typedef int[0, 3] job; bool busy[4];
    const int ON[4][4] = { ${rows((job, step) => (job + step * (1 + 2 * (job % 2))) % 4)} };
    const int TAKES[4][4] = { ${rows(() => 1 + random(30))} };
    process Job(const job me) { clock x; int[0, 4] k; state ready, working { x <= TAKES[me][k] }; init ready;
      trans ready -> working { guard k < 4 && !busy[ON[me][k]]; assign busy[ON[me][k]] = true, x = 0; },
        working -> ready { guard x == TAKES[me][k]; assign busy[ON[me][k]] = false, k++; }; }
    system Job;`;
  const options = { name: "shop.xta", goal: "forall (j : job) Job(j).k == 4" };
  const plain = await schedule(model, { ...options, order: "min-cost" });
  const guided = await schedule(model, { ...options, order: "best-first" });

  expect([guided.status, guided.cost]).toEqual(["optimal", plain.cost]);
  expect(guided.stats.explored).toBeLessThan(plain.stats.explored / 10);
});
