// Times `verify` beside TChecker, if `tck-reach` is on the PATH.
import {
  BARE_NODE,
  file,
  geometricMean,
  isInstalled,
  measure,
  median,
  printRow,
  scenarc,
} from "./measure.js";
import { criticalRegion, csmacd, fddi, fischer, philosophers, trainGate } from "./protocols.js";

/** Without labels, the whole state space is explored. None of the labelled states can be reached. */
const MODELS = [
  { name: "Fischer, 9", text: fischer(9), labels: "cs1,cs2" },
  { name: "Fischer, 10", text: fischer(10), labels: "cs1,cs2" },
  { name: "CSMA/CD, 10", text: csmacd(10) },
  { name: "CSMA/CD, 11", text: csmacd(11) },
  { name: "FDDI, 12", text: fddi(12) },
  { name: "train gate, 5", text: trainGate(5), labels: "cross1,cross2" },
  { name: "critical region, 4", text: criticalRegion(4) },
  { name: "philosophers, 7", text: philosophers(7), labels: "eating1,eating2" },
];

const RUNS = 5;

/** TChecker with the faster of its two algorithms, breadth first, one run each. */
function tchecker(path, labels) {
  const runs = ["covreach", "aLU-covreach"].map((algorithm) => ({
    algorithm,
    ...measure(["tck-reach", "-a", algorithm, "-s", "bfs", ...(labels ? ["-l", labels] : []), path]),
  }));
  const [fastest] = runs.sort((a, b) => a.seconds - b.seconds);
  return { ...fastest, reachable: /^REACHABLE true/m.test(fastest.stdout) };
}

export function benchVerification(models = MODELS) {
  const hasPeer = isInstalled("tck-reach", "-h");
  const ownMemory = measure(BARE_NODE).megabytes;
  const heading = ["model", "zones explored", "seconds", "MB above Node"];
  if (hasPeer) heading.push("TChecker's algorithm", "seconds", "MB", "times as fast");
  printRow(heading);
  printRow(heading.map((_, column) => (column === 0 || column === 4 ? "---" : "--:")));

  const speedUps = [];
  for (const { name, text, labels } of models) {
    const path = file("model.tck", text);
    const command = scenarc(
      "verify",
      path,
      ...(labels ? ["--labels", labels] : []),
      "--threads",
      "1",
      "--json",
    );
    const ours = median(Array.from({ length: RUNS }, () => measure(command)));
    const { stats, queries } = JSON.parse(ours.stdout);
    const row = [
      name,
      stats.explored.toLocaleString("en"),
      ours.seconds.toFixed(2),
      (ours.megabytes - ownMemory).toFixed(0),
    ];

    if (hasPeer) {
      const { algorithm, seconds, megabytes, reachable } = tchecker(path, labels);
      if (labels && reachable !== (queries[0].result === "satisfied"))
        throw new Error(`the verdicts on ${name} differ`);
      speedUps.push(seconds / ours.seconds);
      row.push(algorithm, seconds.toFixed(1), megabytes.toFixed(0), speedUps.at(-1).toFixed(1));
    }
    printRow(row);
  }

  console.log(
    hasPeer
      ? `\nGeometric mean: ${geometricMean(speedUps).toFixed(1)} times as fast.`
      : "\nPut tck-reach on the PATH to compare.",
  );
}
