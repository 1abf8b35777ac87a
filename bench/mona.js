// Times `control` beside MONA on the same files, and checks that both give the same verdict and number of states.
import { file, isInstalled, measure, median, printHeading, printRow, scenarc } from "./measure.js";
import { adders, coins, distance, queens } from "./mona-inputs.js";

const RUNS = 3;
const MOST_RATIO = 2;

const FILES = {
  "11 queens, in Boolean variables": queens(11),
  "100 serial adders, in two orders": adders(100),
  "a 1 at distance 17 from the end": distance(17),
  "the largest sum that coins of 47 and 53 cannot pay": coins(47, 53),
};

export function benchMona() {
  if (!isInstalled("mona")) return console.log("MONA is not installed.");

  printHeading([
    "formula",
    "states",
    "seconds",
    "MB",
    "MONA's seconds",
    "MB",
    "ratio",
    `at most ${MOST_RATIO}`,
  ]);
  for (const [name, text] of Object.entries(FILES)) {
    const path = file("formula.mona", text);
    const pairs = Array.from({ length: RUNS }, () => [
      measure(scenarc("control", path, "--json")),
      measure(["mona", path]),
    ]);
    const [ours, theirs] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));

    const { status, states } = JSON.parse(ours.stdout);
    const [found, expected] = [`${status} with ${states} states`, answerOf(theirs.stdout)];
    if (found !== expected) throw new Error(`${name} is ${found}, but for MONA ${expected}`);

    const ratio = ours.seconds / theirs.seconds;
    const costs = [ours, theirs].flatMap(({ seconds, megabytes }) => [
      seconds.toFixed(2),
      megabytes.toFixed(0),
    ]);
    printRow([name, states, ...costs, ratio.toFixed(2), ratio <= MOST_RATIO ? "met" : "MISSED"]);
  }
}

function answerOf(output) {
  const status = /^Formula is (valid|unsatisfiable)/m.exec(output)?.[1] ?? "satisfiable";
  return `${status} with ${/Automaton has (\d+) state/.exec(output)?.[1]} states`;
}
