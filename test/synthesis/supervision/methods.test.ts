// The explicit and the symbolic method against each other, and their machines against the meaning of systems.
import { expect, test } from "@jest/globals";
import { followsScripts } from "../../../src/machine/bench.js";
import { seeded } from "../../../src/machine/random.js";
import { rehearse } from "../../../src/machine/rehearsal.js";
import { ControlledRun, LOOK_AHEAD } from "../../../src/synthesis/supervision/controlled-run.js";
import { controllerBench, randomTurns } from "../../../src/synthesis/supervision/machine/bench.js";
import { controllerMachine } from "../../../src/synthesis/supervision/machine/controller.js";
import { isPlant, Semantics } from "../../../src/synthesis/supervision/semantics.js";
import type { Doom } from "../../../src/synthesis/supervision/solution.js";
import {
  METHODS,
  supervise,
  type Supervision,
  type Supervisor,
} from "../../../src/synthesis/supervision/supervisor.js";
import type { State, System } from "../../../src/synthesis/supervision/system.js";
import { startWatch } from "../../../src/text/limits.js";
import { sample } from "../../support/files.js";
import { randomSystem } from "../random-systems.js";
import { systemIn } from "./supervised.js";

const SEEDS = Array.from({ length: 200 }, (_, seed) => seed);

function byBothMethods(system: System): Promise<Supervision[]> {
  return Promise.all(METHODS.map((method) => supervise(system, method, startWatch())));
}

/** Minimal tables are equal exactly when their languages are. */
function summaryOf(found: Supervision): string {
  if (found.kind !== "solved") return found.kind;

  const { states, table, deadEvents, idleRules, standstill } = found;
  const idle = idleRules.map(({ title }) => title);
  return JSON.stringify([`${states}`, table!.next.join(), deadEvents, idle, standstill?.length]);
}

/** The plants can do its events, none is controllable, and it ends as it says. */
function expectReal({ forcing, broken }: Doom, semantics: Semantics, from: State): void {
  let [state, objections] = [from, [semantics.brokenIn(from)].filter(Boolean)];
  for (const event of forcing) {
    const { target, objectors } = semantics.force(state, event);
    expect([objections, objectors.filter(isPlant), semantics.system.events[event]!.controllable]).toEqual([
      [],
      [],
      false,
    ]);
    [state, objections] = [target, objectors.map(({ origin }) => origin)];
  }
  expect(objections[0]).toBe(broken);
}

test("both methods give random systems the same language, counts and warnings", async () => {
  const kinds = new Set<string>();
  for (const seed of SEEDS) {
    const [symbolic, explicit] = (await byBothMethods(randomSystem(seed))).map(summaryOf);
    expect([seed, symbolic]).toEqual([seed, explicit]);
    kinds.add(symbolic!);
  }
  expect(kinds.size).toBeGreaterThan(SEEDS.length / 3);
});

test("what is said to doom a state can really happen", async () => {
  let foreseen = 0;
  for (const seed of SEEDS) {
    const semantics = new Semantics(randomSystem(seed));
    for (const found of await byBothMethods(semantics.system)) {
      if (found.kind !== "solved") {
        expectReal(found.doom, semantics, semantics.initial);
        continue;
      }

      const run = new ControlledRun(found);
      for (const { event } of randomTurns(found, seeded(seed), 0).slice(0, 12)) {
        if (run.offer(event) !== LOOK_AHEAD) continue;
        const { target } = semantics.force(run.state, event);
        expectReal(found.doomOf(target), semantics, target);
        foreseen++;
      }
    }
  }
  expect(foreseen).toBeGreaterThan(5);
});

test("a machine gives the answers and causes of its system, offered or observed", async () => {
  for (const seed of SEEDS) {
    for (const found of await byBothMethods(randomSystem(seed))) {
      if (found.kind !== "solved") continue;

      const machine = controllerMachine(found, 1n);
      const bench = controllerBench(machine, found, randomTurns(found, seeded(seed), 24));
      expect([seed, found.method, followsScripts(bench, rehearse(machine, bench))]).toEqual([
        seed,
        found.method,
        true,
      ]);
    }
  }
});

test.each([1, 2])("both methods give a production line of %d cells the same supervisor", async (size) => {
  const text = sample("production-line.ctl").replace(/CELLS = \d+/, `CELLS = ${size}`);
  const [symbolic, explicit] = (await byBothMethods(systemIn(text))).map(summaryOf);
  expect(symbolic).not.toBe("unrealizable");
  expect(symbolic).toBe(explicit);
});

test.each([
  "(count i in 1..N: P[i].on) <= 2",
  "not ((count i in 1..N: P[i].n = 1) = 1 + 1)",
  "(sum i in 1..N: P[i].n) + (count i in 1..N: P[i].on) < 4",
])("all events share the sum in '%s'", async (invariant) => {
  const system = systemIn(`controller Sums
    const N = 6
    controllable up[1..N], down[1..N]
    for i in 1..N: plant P[i] {
      var n: 0..1
      state off initial
        edge up[i] do n := n + 1 goto on
      state on
        edge down[i] do n := n - 1 goto off
    }
    invariant ${invariant}`);
  const found = (await supervise(system, "symbolic", startWatch())) as Supervisor;
  const machine = controllerMachine(found, 1n);
  const bench = controllerBench(machine, found, randomTurns(found, seeded(1), 200));
  expect(followsScripts(bench, rehearse(machine, bench))).toBe(true);

  const sums = machine.predicates.filter(
    ({ holds }) => "left" in holds && "left" in holds.left && "left" in holds.left.left,
  );
  expect(sums.length).toBeGreaterThan(0);
  expect(sums.length).toBeLessThan(system.events.length);
});
