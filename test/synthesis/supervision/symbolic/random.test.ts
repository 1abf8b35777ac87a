import { ALWAYS } from "../../../../src/rules/expression.js";
import type { Doom, Solved } from "../../../../src/synthesis/supervision/solution.js";
import { solveSymbolically } from "../../../../src/synthesis/supervision/symbolic/solve.js";
import { randomSystem } from "../../random-systems.js";
import { BruteForce, valueOf, type Point, type Step } from "./brute-force.js";

const SEEDS = +(process.env.N ?? 1000);

test("every field of a solution agrees with its definition, on random systems", () => {
  const seen = new Set<string>();
  for (let seed = 0; seed < SEEDS; seed++) {
    const truth = new BruteForce(randomSystem(seed));
    const solution = solveSymbolically(truth.system, () => undefined);
    try {
      expect(solution.kind).toBe(truth.good.has(truth.initial) ? "solved" : "unrealizable");
      if (solution.kind === "unrealizable") checkDoom(truth, truth.initial, solution.doom);
      else {
        checkGuards(truth, solution, seen);
        checkWarnings(truth, solution, seen);
      }
    } catch (cause) {
      throw new Error(`seed ${seed}: ${String(cause)}`, { cause });
    }
  }
  expect([...seen].sort()).toEqual([
    "blocking",
    "dead",
    "idle",
    "impossible",
    "put off",
    "standstill",
    "unsafe",
  ]);
});

function closedLoop(truth: BruteForce): Map<Point, number> {
  return truth.distances([truth.initial], (step) => truth.isGranted(step));
}

function checkGuards(truth: BruteForce, solution: Solved, seen: Set<string>): void {
  const closed = [...closedLoop(truth).keys()];
  expect(solution.states).toBe(BigInt(closed.length));

  for (const [event, guard] of solution.guards.entries()) {
    const cases = closed.flatMap((point) =>
      truth
        .steps(point)
        .filter((step) => step.event === event && step.objectors.length === 0)
        .map(({ to }) => ({ to, holds: valueOf(guard, point.values) === 1 })),
    );
    expect(cases.map(({ holds }) => holds)).toEqual(cases.map(({ to }) => truth.good.has(to)));

    const refused = cases.filter(({ holds }) => !holds);
    if (refused.length === 0) expect(guard).toBe(ALWAYS);
    for (const { to } of refused.slice(0, 3)) {
      seen.add(event === truth.system.tick ? "put off" : truth.safe.has(to) ? "blocking" : "unsafe");
      checkDoom(truth, to, solution.doomOf(Int32Array.from(to.values)));
    }
  }
}

function checkWarnings(truth: BruteForce, solution: Solved, seen: Set<string>): void {
  const { events, parts, invariants, markings } = truth.system;
  const closed = closedLoop(truth);
  const stepsIn = (points: Iterable<Point>): Step[] => [...points].flatMap((point) => truth.steps(point));
  const granted = (point: Point): Step[] => truth.steps(point).filter((step) => truth.isGranted(step));

  const live = new Set([...closed.keys()].flatMap(granted).map(({ event }) => event));
  const possible = new Set(
    stepsIn(truth.distances([truth.initial], () => true).keys()).map(({ event }) => event),
  );
  const dead = [...events.keys()].filter((event) => !live.has(event));
  expect(solution.deadEvents).toEqual(dead.map((event) => ({ event, isPossible: possible.has(event) })));
  for (const event of dead) seen.add(possible.has(event) ? "dead" : "impossible");

  const biting = new Set(stepsIn(truth.allowed).flatMap(({ objectors }) => objectors));
  const rules = [...parts.filter(({ role }) => role === "requirement"), ...invariants].map(
    ({ origin }) => origin,
  );
  expect(solution.idleRules).toEqual(rules.filter((rule) => !biting.has(rule)));
  if (solution.idleRules.length > 0) seen.add("idle");

  const nearest = [...closed].find(([point]) => markings.length === 0 && granted(point).length === 0);
  expect(solution.standstill?.length).toBe(nearest?.[1]);
  if (solution.standstill === undefined) return;

  const after = (point: Point, event: number): Point =>
    granted(point).find((step) => step.event === event)!.to;
  expect(granted(solution.standstill.reduce(after, truth.initial))).toEqual([]);
  seen.add("standstill");
}

function checkDoom(truth: BruteForce, start: Point, { forcing, broken }: Doom): void {
  if (truth.brokenIn(start).length > 0)
    return expect({ forcing, broken }).toEqual({ forcing: [], broken: truth.brokenIn(start)[0] });

  const [good, blocking] = truth.safe.has(start) ? [truth.good, truth.blocking] : [truth.safe, new Set()];
  const hasChoice = (point: Point): boolean =>
    truth.steps(point).some((step) => truth.isChosen(step) && truth.isGranted(step, good));
  const isForced = (step: Step, from: Point): boolean =>
    !truth.isChosen(step) && !good.has(from) && !(step.event === truth.system.tick && hasChoice(from));

  let [point, objectors]: [Point, Step["objectors"]] = [start, []];
  for (const event of forcing) {
    const step = truth.steps(point).find((step) => step.event === event)!;
    expect([objectors, isForced(step, point)]).toEqual([[], true]);
    [point, objectors] = [step.to, step.objectors];
  }
  expect(broken).toBe(objectors[0]);
  if (broken === undefined) expect(blocking.has(point)).toBe(true);

  const isEnd = (point: Point): boolean =>
    blocking.has(point) ||
    truth.steps(point).some((step) => isForced(step, point) && step.objectors.length > 0);
  const distances = truth.distances(
    [start],
    (step, from) => isForced(step, from) && step.objectors.length === 0,
  );
  expect(forcing.length - (broken ? 1 : 0)).toBe([...distances].find(([point]) => isEnd(point))![1]);
}
