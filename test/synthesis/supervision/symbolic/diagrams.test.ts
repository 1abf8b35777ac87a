import { Diagrams, FORWARD } from "../../../../src/synthesis/supervision/symbolic/diagrams.js";
import { Encoding, NEXT, NOW } from "../../../../src/synthesis/supervision/symbolic/encoding.js";
import { Moves } from "../../../../src/synthesis/supervision/symbolic/moves.js";
import { FALSE, TRUE } from "../../../../src/synthesis/supervision/symbolic/nodes.js";
import { add, within } from "../../../../src/synthesis/supervision/symbolic/sums.js";

function encodingOf(count: number, high: number, crowded?: number): Encoding {
  const variables = Array.from({ length: count }, (_, i) => ({ name: `v${i}`, low: 0, high, initial: 0 }));
  return new Encoding(
    new Diagrams(() => undefined, crowded),
    variables,
    variables.map((_, i) => [i]),
  );
}

/** The states that two counters reach in strides of 3 and of 5. */
function strides(crowded?: number): { states: bigint; nodes: number } {
  const encoding = encodingOf(2, 1023, crowded);
  const { diagrams } = encoding;
  const moves = [3, 5].map((stride, variable) =>
    within(diagrams, add(encoding.sumOf(variable, NEXT), encoding.sumOf(variable, NOW), -1), stride, stride),
  );
  const reached = new Moves(diagrams, FORWARD, moves).closure(encoding.only(Int32Array.of(0, 0)), TRUE);
  return { states: encoding.count(reached), nodes: diagrams.size };
}

test("collecting garbage frees nodes and changes no result", () => {
  const [collected, kept] = [strides(16), strides()];
  expect([collected.states, kept.states]).toEqual([342n * 205n, 342n * 205n]);
  expect(collected.nodes).toBeLessThan(kept.nodes / 4);
});

test("a diagram may be deeper than the call stack", () => {
  const count = 20_000;
  const encoding = encodingOf(count, 1);
  const { diagrams } = encoding;
  const sum = encoding.order.reduce((sum, variable) => add(sum, encoding.sumOf(variable, NOW)), new Map());
  const one = diagrams.minus(within(diagrams, sum, 0, 1), within(diagrams, sum, 0, 0));
  const setLast = within(diagrams, encoding.sumOf(count - 1, NEXT), 1, 1);

  expect(encoding.count(diagrams.image(FORWARD, one, setLast))).toBe(BigInt(count));
  expect(encoding.count(new Moves(diagrams, FORWARD, [setLast]).closure(one, TRUE))).toBe(
    BigInt(2 * count - 1),
  );
});

test("work that passes its allowance is given up, and leaves the diagrams sound", () => {
  const encoding = encodingOf(2, 9999);
  const { diagrams } = encoding;
  const equal = (): number => within(diagrams, add(encoding.sumOf(0, NOW), encoding.sumOf(1, NOW), -1), 0, 0);

  expect(diagrams.attempt(100, equal)).toBeUndefined();
  expect(encoding.count(diagrams.attempt(1e6, equal) ?? FALSE)).toBe(2n ** 14n);
});
