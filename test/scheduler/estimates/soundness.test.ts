// No bound is above the true cost to come, in any state of random models. Nor are the bounds idle.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { quicklySeeded, type Random } from "../../../src/machine/random.js";
import { randomProblem } from "../random-network.js";
import { audit } from "./audit.js";
import { withVectors, type Posed } from "./posing.js";
import { randomProgram } from "./random-program.js";
import { randomShop } from "./random-shop.js";
import { randomWorkshop } from "./random-workshop.js";

const MOST_POINTS = 600;

function synchronised(random: Random): Posed {
  const { network, goal } = randomWorkshop(random);
  return { network: withVectors(network, random), goal };
}

function anyNetwork(random: Random): Posed {
  return fc.sample(randomProblem({ meta: true, priorities: random(2) === 0 }), {
    seed: random(1e9),
    numRuns: 1,
  })[0]!;
}

test.each([
  ["workshops with flaws", randomWorkshop, 80, 0.55],
  ["workshops with vectors", synchronised, 20, 0.55],
  ["shops whose machines keep the time", randomShop, 40, 0.3],
  ["programs with functions and arrays", randomProgram, 40, 0.15],
  ["networks with priorities", anyNetwork, 80, 0.15],
])("on %s, no bound is too high", (_, generate, count, share) => {
  const shares: number[] = [];
  for (let seed = 1; seed <= count; seed++) {
    const random = quicklySeeded(seed);
    const { network, goal } = generate(random);
    const { fault, estimated = 0, remaining = 0 } = audit(network, goal, MOST_POINTS, random) ?? {};
    expect({ seed, fault }).toEqual({ seed, fault: undefined });
    if (remaining > 0) shares.push(estimated / remaining);
  }
  expect(shares.length).toBeGreaterThan(count / 10);
  expect(shares.reduce((sum, one) => sum + one) / shares.length).toBeGreaterThan(share);
});
