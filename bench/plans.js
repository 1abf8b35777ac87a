// Runs `schedule` on inputs too large to prove: task tables beside dispatch rules, and the steel plant.
import { file, measure, printHeading, printRow, scenarc } from "./measure.js";
import { taskTables } from "./tables.js";

/** Reading and replaying come on top of the search, and the whole process has ten seconds. */
const SEARCH_SECONDS = 8.5;

const percent = (share) => `${(100 * share).toFixed(1)}%`;

function run(path, ...flags) {
  const { stdout, ...effort } = measure(scenarc("schedule", path, ...flags.map(String), "--json"));
  return { ...JSON.parse(stdout), ...effort };
}

export function benchPlans() {
  printHeading(["table of 2,000 tasks", "dispatch rules", "cost", "saved", "bound", "gap", "seconds"]);
  for (const { name, table, resources, dispatched } of taskTables(2000)) {
    const beside = resources ? ["--resources", file("resources.csv", resources)] : [];
    const { cost, bound, gap, seconds } = run(
      file("tasks.csv", table),
      ...beside,
      "--time-limit",
      SEARCH_SECONDS,
    );
    printRow([
      name,
      dispatched,
      cost,
      percent(1 - cost / dispatched),
      bound,
      percent(gap),
      seconds.toFixed(1),
    ]);
  }

  console.log();
  printHeading(["model", "status", "cost", "bound", "steps", "seconds", "MB"]);
  const { status, cost, bound, steps, seconds, megabytes } = run(
    "samples/steel-plant-60.xta",
    "--time-limit",
    28,
  );
  printRow([
    "steel-plant-60.xta",
    status,
    cost,
    bound,
    steps.length,
    seconds.toFixed(1),
    megabytes.toFixed(0),
  ]);
}
