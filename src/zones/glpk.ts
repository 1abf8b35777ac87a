// The solver that hands each linear program to GLPK's simplex method, and checks the answer in whole numbers.
import type { GLPK, LP } from "glpk.js/node";
import type { Dbm } from "./dbm.js";
import { addProduct, exact, OverflowError } from "./exact.js";
import { FlowSolver } from "./flow.js";
import { dualValue, programOf, type Program, type Solver } from "./solver.js";

export async function loadGlpkSolver(): Promise<Solver> {
  const { default: start } = await import("glpk.js/node");
  const glpk = await start();
  const direct = new FlowSolver();

  return {
    weights: (program) => solve(glpk, program),
    minimum(zone: Dbm, rates: Float64Array): number {
      // With a meter, the least cost is a cell of the matrix, and no program is needed.
      if (rates.filter((rate) => rate !== 0).length <= 2) return direct.minimum(zone, rates);

      const program = programOf(zone, rates);
      const weights = solve(glpk, program);
      return weights === undefined ? -Infinity : dualValue(program, weights);
    },
  };
}

function solve(glpk: GLPK, program: Program): number[] | undefined {
  const { rates, differences } = program;
  if (rates.every((rate) => rate === 0)) return differences.map(() => 0);
  if (differences.length === 0) return undefined;

  // The presolver would not tell an unbounded program from an infeasible one.
  const { result } = glpk.solve(problemOf(glpk, program), { msglev: glpk.GLP_MSG_OFF, presol: false });
  if (result.status === glpk.GLP_UNBND) return undefined;

  const point = Array.from(rates, (_, variable) => Math.round(result.vars[`x${variable}`] ?? NaN));
  const weights = differences.map((_, row) => 0 - Math.round(result.dual?.[`d${row}`] ?? NaN));
  if (result.status !== glpk.GLP_OPT || !provesOptimum(program, point, weights)) {
    throw new OverflowError("the costs are too large for glpk to solve exactly, where the flow solver may");
  }
  return weights;
}

function problemOf(glpk: GLPK, { rates, differences }: Program): LP {
  const terms = Array.from(rates, (coef, variable) => ({ name: `x${variable}`, coef }));
  return {
    name: "differences",
    objective: { direction: glpk.GLP_MIN, name: "cost", vars: terms },
    bounds: terms.map(({ name }, variable) => ({
      name,
      type: variable === 0 ? glpk.GLP_FX : glpk.GLP_FR,
      lb: 0,
      ub: 0,
    })),
    subjectTo: differences.map(({ left, right, limit }, row) => ({
      name: `d${row}`,
      vars: [
        { name: `x${left}`, coef: 1 },
        { name: `x${right}`, coef: -1 },
      ],
      bnds: { type: glpk.GLP_UP, lb: 0, ub: limit },
    })),
  };
}

/** The simplex method works to a tolerance. A feasible point and feasible weights of one value do not. */
function provesOptimum(program: Program, point: readonly number[], weights: readonly number[]): boolean {
  const balance = Array.from(program.rates);
  for (const [row, { left, right, limit }] of program.differences.entries()) {
    const weight = weights[row]!;
    if (!(weight >= 0 && point[left]! - point[right]! <= limit)) return false;
    balance[left] = exact(balance[left]! + weight);
    balance[right] = exact(balance[right]! - weight);
  }

  const value = program.rates.reduce((total, rate, variable) => addProduct(total, rate, point[variable]!), 0);
  return balance.every((rest) => rest === 0) && value === dualValue(program, weights);
}
