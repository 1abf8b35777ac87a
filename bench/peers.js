// Times `schedule` beside HiGHS on landing problems and beside CP-SAT on job shops, all in this one process.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { solveWithCpSat } from "./cp-sat.js";
import { jobShop } from "./inputs.js";
import { landingMip, randomLandings, targetOrderLp } from "./landing-mip.js";
import { geometricMean, median, printHeading, printRow } from "./measure.js";
import { publishedOr, range } from "./published.js";

const PEER_LIMIT = 60;

async function solvers() {
  if (!["highs", "or-tools-wasm"].every((name) => existsSync(`bench/node_modules/${name}`)))
    execFileSync("npm", ["install", "--no-package-lock", "--ignore-scripts"], {
      cwd: "bench",
      stdio: "inherit",
    });
  const { schedule } = await import("../dist/lib/index.js");
  return { schedule, highs: await (await import("highs")).default() };
}

/** The median of up to five runs: no further one begins after three seconds. */
async function timed(solve) {
  const runs = [];
  while (runs.length < 5 && runs.reduce((sum, { seconds }) => sum + seconds, 0) < 3) {
    const began = performance.now();
    runs.push({ ...(await solve()), seconds: (performance.now() - began) / 1000 });
  }
  return median(runs);
}

/** Prints a row, and returns how many times as fast we are. A peer that gives up counts with its time limit. */
async function race(cells, ourSolve, theirSolve) {
  const [ours, theirs] = [await timed(ourSolve), await timed(theirSolve)];
  if (ours.status !== "optimal") throw new Error(`${cells.join(" ")} is not proved`);
  if (theirs.proved ? Math.abs(theirs.cost - ours.cost) > 1e-3 : theirs.cost < ours.cost - 1e-3)
    throw new Error(`${cells.join(" ")} costs ${ours.cost} here and ${theirs.cost} there`);

  const ratio = theirs.seconds / ours.seconds;
  const more = theirs.proved ? "" : "over ";
  printRow([
    ...cells,
    ours.cost,
    ours.seconds.toFixed(3),
    more + theirs.seconds.toFixed(3),
    more + ratio.toFixed(1),
  ]);
  return ratio;
}

function printMean(ratios) {
  const losses = ratios.filter((ratio) => ratio < 1).length;
  console.log(
    `\nGeometric mean: ${geometricMean(ratios).toFixed(1)} times as fast. Slower in ${losses} of ${ratios.length}.\n`,
  );
}

export async function benchLandings() {
  const { schedule, highs } = await solvers();
  const ours = (text, runways) => () => schedule(text, { format: "airland", runways, timeLimit: PEER_LIMIT });
  const theirs = (program) => () => {
    const { Status, ObjectiveValue } = highs.solve(program, {
      time_limit: PEER_LIMIT,
      mip_rel_gap: 0,
      threads: 1,
    });
    return { proved: Status === "Optimal", cost: ObjectiveValue };
  };
  const warmUp = randomLandings(99, 15);
  for (const solve of [ours(warmUp, 2), theirs(landingMip(warmUp, 2))]) await timed(solve);

  printHeading(["problem", "runways", "cost", "seconds", "HiGHS", "times as fast"]);
  const ratios = [];
  const small = [10, 15, 20, 20, 20, 30, 44, 50];
  for (const { name, text } of publishedOr(range("airland", 1, 8), (k) => randomLandings(k, small[k]))) {
    // As the problems were published: with more runways until every plane lands on target.
    for (let runways = 1, cost = Infinity; cost > 0; runways++) {
      ratios.push(await race([name, runways], ours(text, runways), theirs(landingMip(text, runways))));
      ({ cost } = await ours(text, runways)());
    }
  }
  printMean(ratios);

  printHeading(["problem", "in order of target time", "after 10 s", "bound"]);
  const large = [100, 150, 200, 250, 500];
  for (const { name, text } of publishedOr(range("airland", 9, 13), (k) => randomLandings(k, large[k]))) {
    const { cost, bound } = await schedule(text, { format: "airland", timeLimit: 10 });
    const inOrder = theirs(targetOrderLp(text))();
    printRow([name, inOrder.proved ? inOrder.cost.toFixed(2) : "infeasible", cost, bound]);
  }
}

export async function benchJobShops() {
  const { schedule } = await solvers();
  const ours = (text) => () => schedule(text, { format: "jobshop", timeLimit: PEER_LIMIT });
  const theirs = (text) => () => solveWithCpSat(text, PEER_LIMIT);
  const warmUp = jobShop(99, 8, 8);
  for (const solve of [ours(warmUp), theirs(warmUp)]) await timed(solve);

  printHeading(["problem", "makespan", "seconds", "CP-SAT", "times as fast"]);
  const ratios = [];
  for (const { name, text } of publishedOr([...range("la", 16, 20), "ft10"], (k) => jobShop(k, 10, 10)))
    ratios.push(await race([name], ours(text), theirs(text)));
  printMean(ratios);
}
