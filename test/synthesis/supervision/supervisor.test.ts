// Supervisors of specifications whose answers are known.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { readRules } from "../../../src/rules/formats/ctl.js";
import { decode } from "../../../src/text/decode.js";
import { LimitError, startWatch, type Watch } from "../../../src/text/limits.js";
import { outcomeOf, type Minimal, type Outcome } from "./supervised.js";

interface Case {
  readonly file: string;
  readonly status: string;
  readonly states?: number;
  readonly events?: string[];
  readonly granted?: boolean[];
}

const HEAD = "controller Test\ncontrollable a, b\nuncontrollable u, v\n";

function contentOf(path: string): string {
  return readFileSync(new URL(path, import.meta.url), "utf8");
}

/** Both methods must come to the same. */
async function synthesise(text: string, watch: Watch = startWatch()): Promise<Outcome> {
  const rules = readRules(decode(text, "test.ctl"));
  const outcome = await outcomeOf(rules, "symbolic", watch);
  expect(await outcomeOf(rules, "explicit", watch)).toEqual(outcome);
  return outcome;
}

async function offer(text: string, offered: readonly string[]): Promise<boolean[]> {
  const names = readRules(decode(text, "test.ctl")).events.map(({ name }) => name);
  const { next } = (await synthesise(text)) as Minimal;

  let state = 0;
  return offered.map((event) => {
    const target = next[state * names.length + names.indexOf(event)]!;
    if (target >= 0) state = target;
    return target >= 0;
  });
}

/** The events, with a `-` before each one that is refused. */
async function marked(text: string, script: string): Promise<string> {
  const events = script.replaceAll("-", "").split(" ");
  return (await offer(text, events)).map((granted, index) => (granted ? "" : "-") + events[index]).join(" ");
}

test.each(JSON.parse(contentOf("../cases/expected.json")) as Case[])(
  "$file has the answer of an independent solver",
  async ({ file, status, states, events, granted }) => {
    const text = contentOf(`../cases/${file}`);
    expect(await synthesise(text)).toMatchObject(states === undefined ? { status } : { status, states });
    if (status === "synthesised") expect(await offer(text, events!)).toEqual(granted);
  },
);

describe("the crane sample", () => {
  const crane = contentOf("../../../samples/crane.ctl");

  test("has the very supervisor of the solved crane, whose rules are worded differently", async () => {
    expect(await synthesise(crane)).toEqual(await synthesise(contentOf("../cases/crane.ctl")));
  });

  test.each([
    ["runs one motor at a time", "start2 on2 start1 -on1 stop2 off2 on1"],
    ["serves the hook first", "start2 start1 -on2 on1 stop1 off1 on2"],
    ["serves the others in order", "start3 start2 -on2 on3 stop3 off3 on2"],
    ["refuses what the plants cannot do", "-on1 -stop1 start1 -start1 on1"],
  ])("%s", async (_, script) => {
    expect(await marked(crane, script)).toBe(script);
  });
});

test.each([
  ["nothing is refused without rules", "", "a u b v"],
  ["a plant without a loop ends", "plant P = a u", "-u a b u -a -u v"],
  [
    "the step before an unavoidable violation is refused",
    "plant P = (a u v)*\nrequire forall t: not v(t)",
    "-a b",
  ],
  ["the empty run is not judged", "plant P = a u* v*\nrequire exists t: a(t)", "-b a b"],
  ["an event test past the end is false", "require forall t: a(t) implies b(t + 1)", "-a b -a"],
  [
    "a predicate may have no parameters",
    "pred used() = exists t: a(t)\nrequire forall t: b(t) implies used()",
    "-b a b",
  ],
])("%s", async (_, rules, script) => {
  expect(await marked(HEAD + rules, script)).toBe(script);
});

test("a single event is an alphabet", async () => {
  const text = "controller One\ncontrollable a\nrequire forall s, t: a(s) implies t <= s + 1";
  expect(await marked(text, "a a -a")).toBe("a a -a");
});

test("unrealizable rules name the rule and the shortest events that force its violation", async () => {
  const rules =
    "plant P = u u u u v | u v u v\nrequire forall t: not a(t)\nrequire forall t: not (v(t) and u(t + 1))";
  expect(await synthesise(HEAD + rules)).toEqual({
    status: "unrealizable",
    forcing: ["u", "v", "u"],
    reason:
      "no controller can keep the rule at test.ctl:6: it is violated when a run begins with the uncontrollable events u, v, u",
  });
});

describe("a small supervisor is found without a large detour", () => {
  test.each([
    ["a least distance", "forall s, t: s < t and a(s) and a(t) implies s + 40 <= t", 40],
    ["a window", "forall t: a(t) implies exists s: s < t <= s + 40 and u(s)", 41],
    ["a deadline", "forall s, t: a(s) and s + 40 = t implies exists r: s < r <= t and b(r)", 41],
  ])("for %s of 40 events", async (_, rule, states) => {
    expect(await synthesise(`controller Test\ncontrollable a, b, u\nrequire ${rule}`)).toMatchObject({
      states,
    });
  });

  test("for 30 motors that exclude each other", async () => {
    const each = (text: string, joint: string): string =>
      Array.from({ length: 30 }, (_, motor) => text.replaceAll("#", `${motor}`)).join(joint);
    const text = `controller Motors
      ${each("controllable on#, off#\nplant M# = (on# off#)*", "\n")}
      ${each("pred runs#(t) = exists s: s < t and on#(s) and not exists u: s < u < t and off#(u)", "\n")}
      require forall t: ${each("on#(t)", " or ")} implies not (${each("runs#(t)", " or ")})`;
    expect(await synthesise(text)).toMatchObject({ states: 31 });
  });
});

describe("limits", () => {
  test("the deepest formula that is read can be translated", async () => {
    const nested = `${"(a(t) iff b(t) implies u(t) or v(t) and not ".repeat(198)}a(t)${")".repeat(198)}`;
    expect((await synthesise(`${HEAD}require forall t: u(t) or v(t) or ${nested}`)).status).toBe(
      "synthesised",
    );
  });

  test("a plant with too many states is refused by its line", async () => {
    const built = synthesise(`${HEAD}plant P = (a | b)* a ${"(a | b) ".repeat(20)} u`);
    await expect(built).rejects.toEqual(
      expect.objectContaining({
        limit: "memory",
        message: "test.ctl:4: the automaton of the plant 'P' is too large to build",
      }),
    );
  });

  test("synthesis stops when the watch reports a limit", async () => {
    let calls = 0;
    const watch: Watch = () => (++calls > 500 ? "time" : undefined);
    await expect(synthesise(`${HEAD}require forall t: a(t) implies not b(t + 30)`, watch)).rejects.toThrow(
      new LimitError("time"),
    );
  });
});
