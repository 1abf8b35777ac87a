// Times `check` and `implement` on large high-level charts in Z.120.
import { seeded } from "./inputs.js";
import { BARE_NODE, compare, file, measure, printComparisonHeading, scenarc } from "./measure.js";

/** `chartOf(k)` gives a node's arrows as [from, to, label], and `next(k)` its successors. The last node may end. */
function hmsc(name, size, chartOf, next) {
  const nodes = Array.from({ length: size }, (_, k) => k);
  const references = nodes.map((k) => {
    const targets = [...new Set(next(k))].map((node) => `N${node}`);
    return `N${k}: reference C${k} connect ${[...targets, ...(k === size - 1 ? ["E"] : [])].join(", ")};`;
  });
  const charts = nodes.map((k) => {
    const arrows = chartOf(k);
    const cast = [...new Set(arrows.flatMap(([from, to]) => [from, to]))];
    const each = (statement) => cast.map((one) => `P${one}: ${statement};`);
    const events = arrows.flatMap(([from, to, label]) => [
      `P${from}: out ${label} to P${to};`,
      `P${to}: in ${label} from P${from};`,
    ]);
    return [`msc C${k};`, ...each("instance"), ...events, ...each("endinstance"), "endmsc;"].join("\n");
  });
  const top = ["msc Top;", "initial connect N0;", ...references, "E: final;", "endmsc;"];
  return file(`${name}.mpr`, [...top, ...charts].join("\n"));
}

/** One or two messages between any two participants in each node, as in the paper on discord. */
function scattered(size, participants, edges, seed) {
  const random = seeded(seed);
  const arrow = (label) => {
    const from = random(participants);
    return [from, (from + 1 + random(participants - 1)) % participants, label];
  };
  return hmsc(
    `scattered-${size}-${edges}-${seed}`,
    size,
    (k) => [arrow(`a${k}`), ...(random(2) ? [arrow(`b${k}`)] : [])],
    (k) => [(k + 1) % size, ...Array.from({ length: edges - 1 }, () => random(size))],
  );
}

/** P0 calls two servers in each node. Nothing is wrong, so no check can stop early. */
function sound(size, participants, edges) {
  const random = seeded(1);
  const call = (label) => {
    const server = 1 + random(participants - 1);
    return [
      [0, server, `ask${label}`],
      [server, 0, `tell${label}`],
    ];
  };
  return hmsc(
    `sound-${size}-${edges}`,
    size,
    (k) => [...call(`A${k}`), ...call(`B${k}`)],
    (k) => [(k + 1) % size, ...Array.from({ length: edges - 1 }, () => random(size))],
  );
}

const NODE = { name: "Node, doing nothing", command: BARE_NODE };

export function benchDiagrams() {
  printComparisonHeading();
  const discords = Array.from({ length: 20 }, (_, seed) =>
    scenarc("check", scattered(30, 14, 3, seed + 1), "--discord", "a0", "a29"),
  );
  const seconds = discords.map((command) => measure(command).seconds);
  const slowest = discords[seconds.indexOf(Math.max(...seconds))];
  compare({ name: "discord, 30 nodes, slowest of 20 graphs", command: slowest }, NODE, {
    runs: 5,
    budget: 1,
  });

  const families = {
    "sound, 2 edges a node": (size) => sound(size, 14, 2),
    "sound, 10 edges a node": (size) => sound(size, 14, 10),
    "scattered, 2 edges a node": (size) => scattered(size, 14, 2, 1),
    "scattered, 10 edges a node": (size) => scattered(size, 14, 10, 1),
  };
  for (const [name, make] of Object.entries(families)) {
    const [large, small] = [1000, 500].map((size) => scenarc("check", make(size), "--json"));
    const { checks } = JSON.parse(measure(large).stdout);
    const open = Object.keys(checks).filter((check) => checks[check].result === "skipped");
    const job = {
      name: `all checks, 1,000 nodes, ${name}${open.length > 0 ? ` (UNDECIDED: ${open})` : ""}`,
      command: large,
    };
    compare(job, { name: "500 nodes", command: small }, { runs: 3, budget: 5 });
  }
}
