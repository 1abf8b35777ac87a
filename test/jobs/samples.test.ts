// The samples, through the library. Each does what its comment says.
import { expect, test } from "@jest/globals";
import { readdirSync } from "node:fs";
import { control, convert, InputError, simulate, verify } from "../../src/index.js";
import { sample, samplePath } from "../support/files.js";

const run = (name, options) => simulate(sample(name), { name, ...options });
const told = ({ trace }, agent) =>
  trace
    .filter((event) => event.agent === agent)
    .map(({ signal }) => signal)
    .join(" ");

// These only go with another sample, are for `verify`, or have a test of their own.
const LEFT_OUT = /\.q$|-resources\.csv$|^fischer|^conveyor|^steel-plant|^mqtt-qos$|^burst$|^crane$|^checkout/;

test.each(readdirSync(samplePath("")).filter((name) => !LEFT_OUT.test(name)))(
  "%s runs to its end",
  async (name) => {
    const queries = name === "bridge.xta" ? sample("bridge.q") : undefined;
    const resources = name === "bakery.csv" ? sample("bakery-resources.csv") : undefined;
    // Some doors of the maze stay shut for ever.
    const shut = { message: expect.stringContaining("the rules never let them") };
    const warnings = name === "cat-and-mouse.ctl" ? [shut, shut] : [];
    expect(await run(name, { queries, resources })).toMatchObject({ status: "completed", warnings });
    if (!name.endsWith(".csv")) expect(sample(name)).toMatch(/^(\/\/|\/\*|#)/);
  },
);

test("on the split bus, the converter selects the slave and tells the master to retry", async () => {
  const path = [
    "Request",
    "Transfer",
    "Split",
    "RequestAgain",
    "StillBusy",
    "RequestAgain",
    "Resume",
    "Request",
    "Transfer",
    "Done",
  ];
  const result = await run("split-bus.hmsc", { path });
  expect(told(result, "Master")).toBe("req grant word split req ngrant req retry req grant word okay");
  expect(told(result, "Slave")).toBe("select word split resume select word okay");
});

test("on the priority bus, the low master's word arrives although it never waits", async () => {
  const result = await run("priority-bus.hmsc", {
    path: ["HighWants", "HighWrites", "LowWants", "LowWrites"],
  });
  const [sent, received] = result.trace.filter(({ signal }) => signal === "lowWord");
  expect(told(result, "Low")).toBe("pass want grant lowWord");
  expect(received).toMatchObject({
    agent: "Slave",
    action: "receive",
    peer: "Low",
    step: 3,
    value: sent.value,
  });
});

test("the sensor's stamp is overtaken by its readings, and keeps its 64 bits", async () => {
  const result = await run("clocked-sensor.hmsc", { path: ["Sample", "Rest", "Sample"] });
  const stamps = result.trace.filter(({ signal }) => signal === "stamp");
  expect(stamps.map(({ time }) => time)).toEqual([1, 3, 24, 26]);
  expect(stamps[1].value).toBe(stamps[0].value);
  expect(BigInt(stamps[0].value)).toBeGreaterThan(2n ** 53n);
  expect(result.actions.map(({ name, time }) => `${name} ${time}`)).toEqual(["store 3", "store 26"]);
});

test("the crane refuses a second motor", async () => {
  const { granted } = await run("crane.ctl", {
    events: ["start2", "on2", "start1", "on1", "stop2", "off2", "on1"],
  });
  expect(granted).toEqual([true, true, true, false, true, true, true]);
});

test("the landings are commands, and only the chosen channels are", async () => {
  expect((await run("landing.txt")).commands[0]).toEqual({ time: 8, name: "land[1][0]" });
  const { commands } = await run("bridge.xta", { queries: sample("bridge.q"), commands: ["arrive"] });
  expect(new Set(commands.map(({ name }) => name.split("[")[0]))).toEqual(new Set(["arrive"]));
  expect(commands.at(-1).time).toBe(60);
});

test("Fischer's protocol has the verdicts that its queries announce, and needs its pause", async () => {
  const [text, queries] = [sample("fischer.xta"), sample("fischer.q")];
  const announced = queries.match(/(?<=^\/\/ )(Satisfied|Violated)/gm).map((word) => word.toLowerCase());
  expect((await verify(text, { queries })).queries.map(({ result }) => result)).toEqual(announced);

  const hasty = await verify(text.replace("PAUSE = 2", "PAUSE = 1"), { queries });
  expect(Object.values(hasty.queries[0].trace.final.locations).sort()).toEqual([
    "critical",
    "critical",
    "idle",
  ]);
});

test("a path in place of the content is pointed out", async () => {
  await expect(convert("samples/push-pull.hmsc")).rejects.toThrow(InputError);
  await expect(convert("samples/push-pull.hmsc")).rejects.toThrow("read the file first");
});

test.each([
  [{ path: "A,B" }, "the option 'path' takes an array of strings"],
  [{ timeUnit: 1000 }, "the option 'timeUnit' takes a string"],
  [{ target: "c" }, "did you mean 'targets'?"],
])("the options %j are refused", async (options, message) => {
  await expect(convert(sample("push-pull.hmsc"), options)).rejects.toThrow(message);
});

test("a table past the limit is counted, but not generated", async () => {
  const events = Array.from({ length: 70 }, (_, k) => `e${k}`);
  const rules = `controller Wide\ncontrollable ${events.join(", ")}\nrequire forall t: e0(t) implies not e1(t + 16)`;
  expect((await control(rules)).states).toBe(65_536);
  await expect(control(rules, { targets: ["c"] })).rejects.toThrow("65536 states by 70 events is too large");
});
