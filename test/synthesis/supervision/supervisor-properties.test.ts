// Random specifications, against the direct meaning of rules and a brute-force game on their runs.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { readRules } from "../../../src/rules/formats/ctl.js";
import type { Rules } from "../../../src/rules/rules.js";
import { decode } from "../../../src/text/decode.js";
import { isPossible, satisfies, type Run } from "../direct-meaning.js";
import { anyRule, EVENTS, interlock, pattern } from "../random-rules.js";
import { outcomeOf, type Minimal } from "./supervised.js";

function read(...lines: string[]): Rules {
  return readRules(decode(["controller Random", ...lines].join("\n"), "random.ctl"));
}

function runsWhere(admits: (run: Run) => boolean, length: number, run: Run = []): string[] {
  if (run.length === length) return [];
  return EVENTS.map((event) => [...run, event])
    .filter(admits)
    .flatMap((longer) => [longer.join(""), ...runsWhere(admits, length, longer)]);
}

function grantedRuns({ next }: Minimal, length: number): string[] {
  const step = (state: number, event: string): number =>
    state < 0 ? state : next[state * EVENTS.length + EVENTS.indexOf(event)]!;
  return runsWhere((run) => run.reduce(step, 0) >= 0, length);
}

/** Every state is reached, and naive refinement tells all of them apart. */
function expectMinimal({ states, next }: Minimal): void {
  const rows = Array.from({ length: states }, (_, state) =>
    Array.from(next.subarray(state * EVENTS.length, (state + 1) * EVENTS.length)),
  );
  const reached = new Set([0]);
  for (const state of reached) rows[state]!.forEach((target) => target >= 0 && reached.add(target));

  let classes = rows.map(() => 0);
  for (let count = 0; count < new Set(classes).size;) {
    count = new Set(classes).size;
    const signatures = rows.map((row) => row.map((target) => classes[target] ?? "-").join());
    classes = signatures.map((signature) => signatures.indexOf(signature));
  }
  expect([reached.size, new Set(classes).size]).toEqual([states, states]);
}

async function expectGrants(rules: Rules, admits: (run: Run) => boolean, length: number): Promise<void> {
  const supervisor = (await outcomeOf(rules, "explicit")) as Minimal;
  expect(supervisor.status).toBe("synthesised");
  expect(grantedRuns(supervisor, length).join(" ")).toBe(runsWhere(admits, length).join(" "));
  expectMinimal(supervisor);
}

test("a rule's automaton is minimal and agrees with direct evaluation", async () => {
  await fc.assert(
    fc.asyncProperty(anyRule, async (rule) => {
      const rules = read("controllable a, b, c", rule);
      await expectGrants(rules, (run) => satisfies(rules, run), 5);
    }),
    { seed: 2, numRuns: 250 },
  );
});

test("plants allow the prefixes of their patterns, and ignore other events", async () => {
  await fc.assert(
    fc.asyncProperty(pattern(4), pattern(2), async (first, second) => {
      const rules = read("uncontrollable a, b, c", `plant P = ${first}`, `plant Q = (${second})*`);
      await expectGrants(rules, (run) => isPossible(rules, run), 5);
    }),
    { seed: 3, numRuns: 150 },
  );
});

/** Two rounds of the longest plant that is generated. Were it too short, the test would fail, not pass. */
const HORIZON = 6;

/** The fewest uncontrollable events that continue the run into a violation, or Infinity. */
function distanceToViolation(rules: Rules, run: Run, horizon = HORIZON): number {
  if (run.length > 0 && !satisfies(rules, run)) return 0;
  if (horizon === 0) return Infinity;

  const distances = rules.events
    .filter(({ name, controllable }) => !controllable && isPossible(rules, [...run, name]))
    .map(({ name }) => distanceToViolation(rules, [...run, name], horizon - 1));
  return 1 + Math.min(...distances);
}

test("the supervisor grants exactly the runs from which no violation can be forced", async () => {
  const events = fc.constantFrom(
    "controllable a, b\nuncontrollable c",
    "controllable a\nuncontrollable b, c",
  );
  const interlocks = fc.array(interlock, { minLength: 1, maxLength: 2 });
  const seen = { unrealizable: 0, foresighted: 0 };

  await fc.assert(
    fc.asyncProperty(
      events,
      pattern(1),
      pattern(0),
      interlocks,
      async (declarations, start, end, requirements) => {
        const rules = read(declarations, `plant P = (${start} ${end})*`, ...requirements);
        const result = await outcomeOf(rules, "explicit");
        const shortest = distanceToViolation(rules, []);

        if (result.status === "unrealizable") {
          seen.unrealizable++;
          expect(result.forcing).toHaveLength(shortest);
          expect(
            rules.events.filter((event) => event.controllable && result.forcing.includes(event.name)),
          ).toEqual([]);
          expect([isPossible(rules, result.forcing), satisfies(rules, result.forcing)]).toEqual([
            true,
            false,
          ]);
          return;
        }

        expect(shortest).toBe(Infinity);
        await expectGrants(
          rules,
          (run) => isPossible(rules, run) && distanceToViolation(rules, run) === Infinity,
          4,
        );

        const legal = runsWhere((run) => isPossible(rules, run) && satisfies(rules, run), 4);
        if (grantedRuns(result, 4).length < legal.length) seen.foresighted++;
      },
    ),
    { seed: 4, numRuns: 200 },
  );

  expect(seen.unrealizable).toBeGreaterThan(10);
  expect(seen.foresighted).toBeGreaterThan(10);
});
