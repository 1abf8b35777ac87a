import { readFileSync } from "node:fs";
import type { Condition, Quantity } from "../../../../src/rules/expression.js";
import type { Solved } from "../../../../src/synthesis/supervision/solution.js";
import { orderOf } from "../../../../src/synthesis/supervision/symbolic/order.js";
import { solveSymbolically } from "../../../../src/synthesis/supervision/symbolic/solve.js";
import type { System } from "../../../../src/synthesis/supervision/system.js";
import { LimitError } from "../../../../src/text/limits.js";
import { systemIn } from "../supervised.js";
import { BruteForce, valueOf } from "./brute-force.js";

const LINE = readFileSync("samples/production-line.ctl", "utf8");
const unlimited = (): undefined => undefined;
const solve = (system: System): Solved => solveSymbolically(system, unlimited) as Solved;

function guardsIn(text: string): Record<string, string> {
  const system = systemIn(text);
  const show = (term: Condition | Quantity): string => {
    if (term.kind === "number") return `${term.value}`;
    if (term.kind === "variable") return system.variables[term.variable]!.name;
    if (term.kind === "if") return `(${show(term.condition)})`;
    if (term.kind === "not") return `not (${show(term.operand)})`;
    if ("operands" in term)
      return term.operands
        .map(show)
        .sort()
        .join(term.kind === "all" ? " and " : " or ");
    return `${show(term.left)} ${term.kind === "compare" ? term.relation : term.kind} ${show(term.right)}`;
  };
  const guards = solve(system).guards.map(
    (guard, event) => [system.events[event]!.name, show(guard)] as const,
  );
  return Object.fromEntries(guards.filter(([, guard]) => guard !== ""));
}

function expectAgreement(system: System): void {
  const truth = new BruteForce(system);
  const { states, guards } = solve(system);
  const closed = [...truth.distances([truth.initial], (step) => truth.isGranted(step)).keys()];
  const wrong = closed.filter((point) =>
    truth
      .steps(point)
      .some(
        (step) =>
          step.objectors.length === 0 &&
          valueOf(guards[step.event]!, point.values) !== +truth.isGranted(step),
      ),
  );
  expect([states, wrong.length]).toEqual([BigInt(closed.length), 0]);
}

describe("the production line", () => {
  test("has over 10^9 states, and nothing to warn of", () => {
    const { states, deadEvents, idleRules, standstill } = solve(systemIn(LINE));
    expect([states, deadEvents, idleRules, standstill]).toEqual([16_069_131_616n, [], [], undefined]);
  });

  test("agrees with brute force on a small size", () => {
    expectAgreement(systemIn(LINE.replace("CELLS = 5", "CELLS = 2").replace("STORE = 4", "STORE = 1")));
  });

  test("needs a guard only for the sake of its markings", () => {
    const cell = LINE.replace("CELLS = 5", "CELLS = 1");
    expect(guardsIn(cell)["feed"]).toContain("Tray[1].parts");
    expect(guardsIn(cell.replace(/^ {2}marked .*/m, "").replaceAll(" marked", ""))["feed"]).not.toContain(
      "Tray",
    );
  });
});

test("the order of declarations does not change that of the variables", () => {
  const plants = [0, 1, 2, 3, 4, 5, 6].map((i) => `plant P${i} = (e[${(3 * i) % 7}] e[${(3 * i + 3) % 7}])*`);
  const namesIn = (lines: string[]): string[] => {
    const system = systemIn(["controller Ring", "controllable e[0..6]", ...lines].join("\n"));
    return orderOf(system, unlimited).map(([variable]) => system.variables[variable!]!.name);
  };
  expect(namesIn([4, 0, 6, 2, 5, 1, 3].map((i) => plants[i]!))).toEqual(namesIn(plants));
});

describe("a guard", () => {
  test("bounds a count where a diagram would be longer", () => {
    const guards = guardsIn(`controller Motors
      controllable on[1..5]
      uncontrollable run[1..5], off[1..5]
      for i in 1..5 {
        plant M[i] {
          state idle initial
            edge on[i] goto starting
          state starting
            edge run[i] goto running
          state running
            edge off[i] goto idle
        }
      }
      invariant (count i in 1..5: M[i].running) <= 2`);
    expect(guards["on[1]"]).toBe("(M[2] != 0) + (M[3] != 0) + (M[4] != 0) + (M[5] != 0) <= 1");
  });

  test("takes a remainder where values recur", () => {
    const guards = guardsIn(`controller Packer
      controllable add, close, pack
      plant P {
        var x: 0..3000
        state filling initial
          edge add do x := x + 1
          edge close goto packing
        state packing
          edge pack do x := x - 3
      }
      marked P.x = 0`);
    expect(guards).toEqual({ close: "P.x % 3 = 0" });
  });
});

describe("wide variables that are tied together", () => {
  test("may be copied", () => {
    const system = systemIn(`controller Copy
      controllable double, copy
      plant P {
        var x: 0..999999 = 1
        var y: 0..999999
        edge double do x := 2 * x
        edge copy do y := x
      }`);
    expect(solve(system).states).toBe(20n + (20n * 21n) / 2n);
  });

  test("get the guards of brute force", () => {
    expectAgreement(
      systemIn(`controller Steps
        controllable a, b
        uncontrollable slip
        plant P {
          var x: -20..140
          var y: 0..300
          edge a do x := x + 7
          edge b do y := y + 11
          edge slip when x % 5 = 1 do x := x + 1, y := y + 3
        }
        invariant P.y - P.x < 150 and (P.x < 60 or P.y % 4 != 0)`),
    );
  });
});

test("a limit ends the work on a diagram", () => {
  const system = systemIn(`controller Long
    controllable up
    plant P {
      var x: 0..999999
      edge up do x := x + 1
    }`);
  let calls = 0;
  expect(() => solveSymbolically(system, () => (++calls > 20 ? "time" : undefined))).toThrow(LimitError);
});

test("a run that is too costly to find breadth first is still a true one", () => {
  const { standstill } = solve(
    systemIn(`controller Philosophers
      const N = 150
      controllable left[1..N], right[1..N], done[1..N]
      for i in 1..N {
        plant Philosopher[i] = (left[i] right[i] done[i])*
        plant Fork[i] = (left[i] done[i] | right[i % N + 1] done[i % N + 1])*
      }`),
  );
  expect(standstill?.toSorted((a, b) => a - b)).toEqual([...Array(150).keys()]);
});
