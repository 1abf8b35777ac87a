// Builds the program and runs the benchmarks: all, or those that the arguments name.
import { cpus } from "node:os";
import process from "node:process";
import "../scripts/build.js";
import { benchControllers } from "./controllers.js";
import { benchConverters } from "./converters.js";
import { benchDiagrams } from "./diagrams.js";
import { benchMona } from "./mona.js";
import { benchJobShops, benchLandings } from "./peers.js";
import { benchPlans } from "./plans.js";
import { benchSynthesis } from "./synthesis.js";
import { benchVerification } from "./verification.js";

const BENCHMARKS = {
  synthesis: benchSynthesis,
  controllers: benchControllers,
  converters: benchConverters,
  diagrams: benchDiagrams,
  verification: benchVerification,
  landings: benchLandings,
  shops: benchJobShops,
  plans: benchPlans,
  mona: benchMona,
};

const named = process.argv.slice(2);
const unknown = named.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown)
  throw new Error(`there is no benchmark '${unknown}': choose from ${Object.keys(BENCHMARKS).join(", ")}`);

console.log(`Median wall seconds. Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}.`);
for (const name of named.length > 0 ? named : Object.keys(BENCHMARKS)) {
  console.log();
  await BENCHMARKS[name]();
}

// CP-SAT leaves its threads running.
process.exit();
