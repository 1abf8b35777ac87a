// Times the three synthesisers, each job beside a peer.
import { crane, landings, scenario } from "./inputs.js";
import { BARE_NODE, compare, file, OUT, printComparisonHeading, scenarc } from "./measure.js";

const ring = (nodes) => ({
  name: `${nodes} nodes and 8 agents, to C`,
  command: scenarc("convert", file(`ring-${nodes}.hmsc`, scenario(nodes, 8)), "--target", "c", "--out", OUT),
});
const landing = (lp) => ({
  name: `20 landings by zones, with ${lp}`,
  command: scenarc("schedule", file("landings.txt", landings(20)), "--no-guide", "--lp", lp),
});
const motors = (count) => ({
  name: `a crane of ${count} motors`,
  command: scenarc("control", file(`crane-${count}.ctl`, crane(count))),
});

const SMALL_JOBS = {
  convert: "push-pull.hmsc",
  schedule: "bridge.xta",
  control: "crane.ctl",
  verify: "fischer.xta",
};

export function benchSynthesis() {
  printComparisonHeading();
  for (const [verb, name] of Object.entries(SMALL_JOBS)) {
    const job = { name: `${verb} ${name}`, command: scenarc(verb, `samples/${name}`) };
    compare(job, { name: "Node, doing nothing", command: BARE_NODE }, { runs: 11, budget: 0.4 });
  }
  compare(ring(500), ring(250), { runs: 5, budget: 3 });
  compare(ring(2000), ring(1000), { runs: 3 });
  compare(landing("flow"), landing("glpk"), { runs: 3 });
  compare(motors(14), motors(10), { runs: 3 });
}
