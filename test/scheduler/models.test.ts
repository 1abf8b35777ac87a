// What `schedule` makes of whole models: their formats, their own advice, and the searches that must end or be stopped.
import { describe, expect, test } from "@jest/globals";
import { schedule, type ScheduleOptions, type ScheduleResult } from "../../src/jobs/schedule.js";
import { ModellingError } from "../../src/verifier/result.js";

/** Aborts once it has been looked at so many times, so a search that does not end shows as a wrong status. */
function abortingAfter(looks: number): { readonly aborted: boolean } {
  return {
    get aborted() {
      return looks-- <= 0;
    },
  };
}

function run(model: string, goal?: string, options: ScheduleOptions = {}): Promise<ScheduleResult> {
  return schedule(model, { name: "model.xta", goal, signal: abortingAfter(50_000), ...options });
}

describe("a TChecker model", () => {
  const model = `system:oven
    event:load
    event:shut
    clock:1:x
    process:Tray
    location:Tray:cold{initial:}
    location:Tray:warm{initial:}
    location:Tray:in{labels: loaded}
    edge:Tray:cold:in:load{provided: x >= 7}
    edge:Tray:warm:in:load{provided: x >= 4}
    process:Door
    location:Door:open{initial:}
    location:Door:closed{labels: closed}
    edge:Door:open:closed:shut{provided: x >= 5}
    sync:Tray@load:Door@shut?`;
  const oven = (options: ScheduleOptions): Promise<ScheduleResult> =>
    schedule(model, { name: "oven.tck", ...options });

  test.each([
    [{ labels: ["loaded", "closed"] }, 5, ["load", "shut"]],
    [{ labels: ["loaded"] }, 4, ["load"]],
    [{ goal: "Tray.in && Door.open" }, 4, ["load"]],
    [{ goal: "not Tray.cold and not Tray.warm" }, 4, ["load"]],
  ])("reaches %j from its better start, with its events as commands", async (goal, time, names) => {
    const commands = names.map((name) => ({ time, name }));
    expect(await oven(goal)).toMatchObject({ status: "optimal", cost: time, commands });
  });

  test("cannot leave out a weak participant that is ready", async () => {
    expect((await oven({ goal: "Tray.in && Door.open && x < 4" })).status).toBe("infeasible");
  });

  test.each([
    [{}, "--labels"],
    [{ labels: ["loaded"], goal: "Tray.in" }, "give one of them"],
  ])("with the goal %j is bad usage", async (goal, message) => {
    await expect(oven(goal)).rejects.toThrow(message);
  });
});

describe("a step of low priority", () => {
  // It is blocked after 2 and until 5.
  const model = (rest: string): string => `clock x, y;
    process Low() { state a { cost' == 1 }, b { y <= 1 }, c; init a;
      trans a -> b { assign y = 0; }, b -> c { guard ${rest}; }; }
    process High() { state a, b; init a; trans a -> b { guard x > 2 && x <= 5; }; }
    system Low < High;`;

  test.each([
    ["x >= 2", 1, true],
    ["x >= 4", 5, false],
  ])("is timed on the side of the block from which %s is cheapest", async (guard, cost, attained) => {
    const result = await run(model(guard), "Low.c && High.a");
    expect(result).toMatchObject({ status: "optimal", cost, attained });
  });
});

test("a stopwatch is refused by name and line", async () => {
  const model = "clock x, work;\nprocess P() {\nstate idle { work' == 0 }; init idle; } system P;";
  await expect(run(model, "P.idle")).rejects.toThrow(
    /^model.xta:3:\d+: error: .*stopwatches.*'work'.*P\.idle/,
  );
});

describe("a channel without a partner", () => {
  const model = (channel: string, own: string, other = ""): string => `${channel}; int[0,1] k;
    process P() { clock x; state a, b; init a; trans
      a -> b { guard x >= 3; sync ${own}; }; }
    process Q() { state a; init a; trans a -> a { assign k = 1; }, a -> a { ${other && `sync ${other};`} }; }
    system P, Q;`;

  test.each([
    ["chan c", "c!", "", "receives on 'c'"],
    ["chan c", "c?", "c?", "sends on 'c'"],
    ["chan c", "c!; }, a -> b { sync c?", "", "receives on 'c'"],
    ["chan c[2]", "c[0]!", "c[1]?", "receives on 'c[0]'"],
    ["chan c[2]", "c[k]!", "", "receives on 'c'"],
  ])("is pointed out once: %s with %s and '%s'", async (channel, own, other, words) => {
    const { status, warnings } = await run(model(channel, own, other), "P.b");
    expect(status).toBe("infeasible");
    expect(warnings).toMatchObject([{ line: 3, message: expect.stringContaining(words) }]);
    expect(warnings[0]!.hint?.includes("broadcast") ?? false).toBe(words.startsWith("receives"));
  });

  test.each([
    ["broadcast chan c", "c!", ""],
    ["chan c", "c!", "c?"],
    ["chan c[2]", "c[k]!", "c[1]?"],
    ["chan c[2]", "c[1]!; }, a -> b { sync c[0]!", "c[1]?"],
  ])("is not seen in %s with %s and '%s'", async (channel, own, other) => {
    expect(await run(model(channel, own, other), "P.b")).toMatchObject({ cost: 3, warnings: [] });
  });
});

describe("clocks that are compared with each other and grow without bound", () => {
  // `tick` runs in a free loop. `x` and `y` are never set again, and stay 2 or 3 apart.
  const model = (guard: string): string => `clock x, y, tick; int[0,40] n;
    process P() { state a, b { tick <= 1 }, c; init a;
      trans a -> b { guard x == 2; assign y = 0, tick = 0, cost += 1; },
            a -> b { guard x == 3; assign y = 0, tick = 0, cost += 5; },
            b -> b { guard tick == 1; assign tick = 0, n = (n + 1) <? 40; },
            b -> c { guard n == 40 && ${guard}; }; }
    system P;`;

  test.each([
    ["x - y >= 2", 1],
    ["x - y >= 3", 5],
    ["x - y >= 4", null],
    ["x - y < 2", null],
    ["x - y >= 3 && y - tick <= 4", null],
  ])("still decide %s long after they have passed every constant", async (guard, cost) => {
    const status = cost === null ? "infeasible" : "optimal";
    expect(await run(model(guard), "P.c")).toMatchObject({ status, cost });
  });
});

describe("a model's own advice", () => {
  const detour = (estimate: number): string => `meta int remaining;
    process P() { state a, near, far, end; init a;
      trans a -> end { assign cost += 10; },
            a -> near { assign cost += 1, remaining = ${estimate}; },
            near -> end { assign cost += 1, remaining = 0; },
            a -> far { assign cost += 1, remaining = 20; },
            far -> end { assign cost += 20, remaining = 0; }; }
    system P;`;

  test("does not hide the optimum where `remaining` overestimates", async () => {
    const result = await run(detour(100), "P.end");
    expect(result).toMatchObject({ status: "optimal", cost: 2, bound: 2 });
    expect(result).not.toHaveProperty("restsOnRemaining");
  });

  test.each([
    [1, 2],
    [100, 10],
  ])(
    "prunes when it is trusted, and the result says so: the estimate %d gives %d",
    async (estimate, cost) => {
      const trusted = await run(detour(estimate), "P.end", { trustRemaining: true });
      expect(trusted).toMatchObject({ status: "optimal", cost, restsOnRemaining: true });
      expect(trusted.stats.explored).toBeLessThan((await run(detour(estimate), "P.end")).stats.explored);
    },
  );

  test("cannot be trusted where there is none", async () => {
    const result = await run("process P() { state a; init a; } system P;", "P.a", { trustRemaining: true });
    expect(result.warnings).toMatchObject([{ message: expect.stringContaining("does nothing") }]);
    expect(result).not.toHaveProperty("restsOnRemaining");
  });

  // Only twenty dear steps in a row lead to the goal, and each cheap one leads into a maze.
  const maze = (
    declaration: string,
    nearer: string,
    astray: string,
  ): string => `${declaration} int[0,20] n; int[0,9999] lost;
    process P() { state a, maze; init a;
      trans a -> a { guard n < 20; assign n++, cost += 5${nearer}; },
            a -> maze { assign lost = n${astray}; },
            maze -> maze { select k : int[0,2]; assign lost = (3 * lost + k) % 10000; }; }
    system P;`;

  test.each([
    ["", "", "", "unknown"],
    ["int heur;", ", heur = -n", ", heur = 1", "feasible"],
    ["meta int remaining = 1000;", ", remaining -= 50", ", remaining = 2000", "feasible"],
  ])("such as '%s' leads to an early schedule", async (declaration, nearer, astray, status) => {
    const result = await run(maze(declaration, nearer, astray), "n == 20", { signal: abortingAfter(500) });
    expect(result).toMatchObject({ status, limit: "interrupt", bound: 0 });
  });
});

describe("states are not multiplied", () => {
  const loop = (declarations: string, send: string, receive = ""): string => `${declarations} chan c;
    process P() { state a, b; init a; trans a -> a { select k : int[0,9]; sync c!; assign ${send}; }; }
    process Q() { state a; init a; trans a -> a { sync c?; ${receive && `assign ${receive};`} }; }
    system P, Q;`;

  test.each([
    ["a tally", loop("meta int steps;", "steps += k")],
    ["`heur`", loop("int heur;", "heur += k")],
    ["a value that is handed over", loop("meta int passed;", "passed = k", "cost += passed")],
    [
      "an ordinary variable that is written before it is read",
      loop("int t; void set(int k) { t = k; }", "set(k), cost += t"),
    ],
  ])("by %s", async (_, model) => {
    expect(await run(model, "P.b")).toMatchObject({ status: "infeasible", stats: { stored: 1 } });
  });

  test.each([
    ["a guard", "guard m == 1;"],
    ["a cost", "assign cost += 9 - 9 * m;"],
    ["a function that may return before it writes", "assign set(), cost += 9 - 9 * m;"],
    ["a function that may not be called", "assign no = no && set(), cost += 9 - 9 * m;"],
    ["way of another meta variable", "assign copy = m, cost += 9 - 9 * copy;"],
  ])("but a meta variable that is read later by %s is kept", async (_, labels) => {
    const model = `meta int m, copy; bool no; bool set() { if (!no) return false; m = 0; return true; }
      process P() { state a, b, c; init a;
        trans a -> b { assign m = 0; }, a -> b { assign m = 1, cost += 1; }, b -> c { ${labels} }; }
      system P;`;
    expect(await run(model, "P.c")).toMatchObject({ status: "optimal", cost: 1 });
  });
});

describe("a search that cannot finish", () => {
  // Free steps fill a maze of ten million states, and each part of the goal takes five dear ones. No square
  // leaves 3 when divided by 4, but the estimate does not know that.
  const model = `int[0,9999999] lost; int[0,5] done[3];
    process Maze() { state a; init a;
      trans a -> a { select k : int[0,2]; assign lost = (3 * lost + k) % 10000000; }; }
    process Job(const int[0,2] id) { state a; init a;
      trans a -> a { guard done[id] < 5; assign done[id]++, cost += 1; },
            a -> a { guard done[id] < 5 && lost % 100 * (lost % 100) % 4 == 3; assign done[id]++; }; }
    system Maze, Job;`;
  const goal = "forall (i : int[0,2]) done[i] == 5";

  test("finds a schedule, reports progress, and keeps it when it is interrupted", async () => {
    const controller = new AbortController();
    const result = await run(model, goal, {
      signal: controller.signal,
      onProgress: ({ cost, explored }) => {
        if (cost !== undefined || explored > 100_000) controller.abort();
      },
    });
    expect(result).toMatchObject({ status: "feasible", limit: "interrupt", cost: 15, bound: 0 });
  });
});

test.each([
  ["an update", "assign n++, x = 0;", "P.b"],
  ["the goal", "assign n = (n + 1) <? 2, x = 0;", "pair[n] == 1"],
])("an error in %s comes with a timed trace to it", async (_, update, goal) => {
  const model = `clock x; int[0,2] n; int pair[2];
    process P() { state a, b; init a; trans a -> a { guard x >= 3; ${update} }; } system P;`;
  const error = await run(model, goal).catch((thrown: unknown) => thrown);

  expect(error).toBeInstanceOf(ModellingError);
  const { steps, final } = (error as ModellingError).trace;
  expect(steps.filter(({ edges }) => edges.length > 0).map(({ time }) => time)).toEqual([3, 6]);
  expect(final.variables["n"]).toBe(2);
});
