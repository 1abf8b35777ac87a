import { quicklySeeded } from "../../../src/machine/random.js";
import { bufferSizes } from "../../../src/scenario/checks/bounded.js";
import { checkFifo } from "../../../src/scenario/checks/fifo.js";
import { checkLocalChoice } from "../../../src/scenario/checks/local-choice.js";
import { checkRaces } from "../../../src/scenario/checks/race.js";
import { flatten } from "../../../src/scenario/flatten.js";
import { randomDiagram, randomGraph } from "../random-diagrams.js";
import {
  breaksFifo,
  eventsOn,
  hasNonLocalChoice,
  pathsFrom,
  racesOn,
  raiseSizes,
  reaches,
  unboundedChannels,
} from "./enumeration.js";

const SEEDS = Number(process.env.SEEDS ?? 200);
const watch = () => undefined;

/** `compare` says which of two sorts the sample is, and both have to be common. Samples too large for it are left out. */
function forSamples(draw, compare) {
  const sorts = [0, 0];
  for (let seed = 0; seed < SEEDS; seed++) {
    try {
      sorts[Number(compare(flatten(draw(quicklySeeded(seed))), seed))]++;
    } catch (error) {
      if (!error.message.startsWith("too many")) throw error;
    }
  }
  expect(Math.min(...sorts)).toBeGreaterThan(SEEDS / 25);
}

/** Paths that differ only in their junctions are one. */
function runsOf(hmsc, visits, isAllowed) {
  const paths = pathsFrom(hmsc, 0, visits, isAllowed).map((path) =>
    path.filter((node) => !hmsc.nodes[node].isJunction),
  );
  const distinct = [...new Map(paths.map((path) => [`${path}`, path])).values()];
  if (distinct.length > 30) throw new RangeError("too many runs");
  return distinct.map((path) => eventsOn(hmsc, path));
}

describe.each([
  [
    "nested fragments",
    (random) => randomDiagram(random, { participants: 2 + random(3), depth: 1 + random(2) }),
  ],
  ["graphs of drawings", (random) => randomGraph(random, { participants: 2 + random(3) })],
])("on random %s", (_, draw) => {
  test("there is a race exactly if some execution has one, and each that is reported can happen", () => {
    forSamples(draw, (hmsc, seed) => {
      const { end } = hmsc;
      const runs = runsOf(
        hmsc,
        2,
        (node) => end === undefined || node === end || reaches(hmsc, node).has(end),
      );
      const races = new Set(runs.flatMap((events) => [...racesOn(events)]));
      const reported = checkRaces(hmsc, watch).findings.map(({ message }) =>
        message.match(/m\d+/g).reverse().join(" "),
      );

      expect([seed, reported.length > 0]).toEqual([seed, races.size > 0]);
      expect([seed, reported.filter((pair) => !races.has(pair))]).toEqual([seed, []]);
      return races.size > 0;
    });
  });

  test("a choice is non-local exactly if the paths behind it begin with different senders", () => {
    forSamples(draw, (hmsc, seed) => {
      const expected = hasNonLocalChoice(hmsc);
      expect([seed, checkLocalChoice(hmsc, watch).findings.length > 0]).toEqual([seed, expected]);
      return expected;
    });
  });

  test("a buffer is as large as the longest queue of any execution", () => {
    forSamples(draw, (hmsc, seed) => {
      const sizes = {};
      for (const events of runsOf(hmsc, 3)) raiseSizes(events, sizes);
      const unbounded = unboundedChannels(hmsc);
      for (const channel of unbounded) sizes[channel] = "any";

      const found = bufferSizes(hmsc, watch).map(({ from, to, size, isExact }) => [
        `${from} ${to}`,
        isExact && (size ?? "any"),
      ]);
      expect([seed, Object.fromEntries(found)]).toEqual([seed, sizes]);
      return unbounded.size > 0;
    });
  });
});

test("a random drawing is FIFO exactly if no pair of its messages says otherwise", () => {
  const draw = (random) =>
    randomGraph(random, { participants: 2 + random(2), messages: 6, overtaking: true });
  forSamples(draw, (hmsc, seed) => {
    const expected = hmsc.nodes.some((_, node) => breaksFifo(eventsOn(hmsc, [node])));
    expect([seed, checkFifo(hmsc, watch).findings.length > 0]).toEqual([seed, expected]);
    return expected;
  });
});
