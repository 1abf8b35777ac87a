// Converters between drawn pairs of protocols, judged by a brute force and a referee that share no code with the tool.
import { quicklySeeded } from "../../../../src/machine/random.js";
import { TooLarge, wins, winsByEnumeration } from "./brute-force.js";
import { claimsOf, disagreement, roomFor, treatmentsOf } from "./claims.js";
import { drawPair } from "./drawing.js";
import { eventsOf } from "./graphs.js";
import { filesOf, meaningOf } from "./pairs.js";
import { runOnce } from "./runs.js";

const PAIRS = 300;
const RUNS = 4;
/** The brute force's buffers hold so many messages. */
const ROOM = 4;

const cases = [];
const synthesised = () => cases.filter(({ claims }) => claims.machine);

beforeAll(async () => {
  for (let seed = 0; seed < PAIRS; seed++) {
    const pair = drawPair(seed);
    const meaning = meaningOf(pair);
    cases.push({ seed, pair, meaning, claims: await claimsOf(pair, meaning) });
  }
});

/** What `judge` says of each case that is small enough for it. A fault comes with the files of its pair. */
function judged(some, judge) {
  return some.flatMap((one) => {
    try {
      return [judge(one)];
    } catch (error) {
      if (error instanceof TooLarge) return [];
      const { views, glue } = filesOf(one.pair);
      const files = [...views.map(({ content }) => content), glue].join("\n");
      throw new Error(`seed ${one.seed}: ${error.message}\n\n${files}`, { cause: error });
    }
  });
}

function canServeEach(meaning) {
  const depths = roomFor(meaning, 2);
  return treatmentsOf(meaning).some((treatments) => wins(meaning, { depths, treatments, servesEach: true }));
}

describe("drawn pairs of protocols", () => {
  test("have a converter about as often as not", () => {
    expect(synthesised().length).toBeGreaterThan(PAIRS / 3);
    expect(synthesised().length).toBeLessThan((2 * PAIRS) / 3);
  });

  test.each([
    ["a split", ({ meaning }) => meaning.channels.some(({ filling }) => filling > 1)],
    ["a merge", ({ meaning }) => meaning.channels.some(({ emptying }) => emptying > 1)],
    [
      "a record",
      ({ meaning }) => meaning.channels.some(({ source, target }) => source.field || target.field),
    ],
    ["a retry", ({ pair }) => pair.graphs.flatMap(eventsOf).some(({ again }) => again)],
    ["a rule", ({ pair }) => pair.rule],
    ["data both ways", ({ claims }) => new Set(claims.buffers.map(({ from }) => from)).size > 1],
    ["a merged signal", ({ claims }) => claims.signals.some(({ merged }) => merged)],
    ["a signal given ahead", ({ claims }) => claims.signals.some(({ speculative }) => speculative)],
    [
      "a signal that is never ahead",
      ({ meaning }) => meaning.channels.some(({ isNeverAhead }) => isNeverAhead),
    ],
    ["a choice of its own", ({ claims }) => claims.machine.hooks.length > 0],
    [
      "a buffer for several messages",
      ({ meaning, claims }) =>
        [...roomFor(meaning, 1)].some(([channel, least]) => claims.depths.get(channel) > least),
    ],
  ])("include converters with %s", (_, has) => {
    expect(synthesised().filter(has).length).toBeGreaterThanOrEqual(3);
  });

  test("are refused where 'never speculate' names a signal without a channel", async () => {
    const slips = cases.flatMap((one) => one.pair.refused.map((signal) => ({ ...one, signal })));
    for (const { pair, meaning, signal } of slips) {
      await expect(claimsOf({ ...pair, never: [signal] }, meaning)).rejects.toThrow(
        `'${signal}' is never to be speculated`,
      );
    }

    expect(slips.length).toBeGreaterThan(PAIRS / 10);
  });

  test("lose nothing, keep their order and never deadlock under random timing", () => {
    const delivered = judged(synthesised(), ({ seed, meaning, claims }) => {
      const [servesEach, random] = [canServeEach(meaning), quicklySeeded(seed)];
      return Array.from({ length: RUNS }, () => runOnce(meaning, claims, servesEach, random));
    });

    expect(delivered.length).toBe(synthesised().length);
    expect(delivered.flat().reduce((sum, units) => sum + units)).toBeGreaterThan(10 * PAIRS);
  });

  test("get the verdict, the least buffers and the strictest treatments of a brute force", () => {
    const small = judged(cases, ({ meaning, claims }) => {
      expect(disagreement(meaning, claims, ROOM)).toBeUndefined();
    });

    expect(small.length).toBeGreaterThan(0.95 * PAIRS);
  });

  test("get the verdict of trying every converter, where they are tiny", () => {
    const verdicts = judged(cases, ({ meaning, claims }) => {
      const depths = roomFor(meaning, 2);
      for (const [channel, depth] of claims.depths ?? []) if (depth > 0) depths.set(channel, depth);
      const exists = treatmentsOf(meaning).some((treatments) =>
        winsByEnumeration(meaning, { depths, treatments }, 1000),
      );
      expect(claims.status).toBe(exists ? "synthesised" : "incompatible");
      return exists;
    });

    expect(verdicts.filter((exists) => exists).length).toBeGreaterThan(PAIRS / 10);
    expect(verdicts.filter((exists) => !exists).length).toBeGreaterThan(PAIRS / 10);
  });
});
