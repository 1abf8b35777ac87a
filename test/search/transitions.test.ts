// The steps that the search finds are those that the replayer allows, for any values of the clocks.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import {
  afterTaking,
  concreteStart,
  reading,
  type ConcreteState,
} from "../../src/automata/concrete-state.js";
import { constant, type Expression, type Statement } from "../../src/automata/expression.js";
import { readTchecker } from "../../src/automata/formats/tchecker.js";
import { readXta } from "../../src/automata/formats/xta.js";
import {
  ALWAYS,
  type ClockConstraint,
  type Edge,
  type Network,
  type Process,
} from "../../src/automata/model.js";
import { rational } from "../../src/automata/rational.js";
import { brokenInvariant, objectionToStep } from "../../src/automata/step-rules.js";
import type { Move } from "../../src/automata/trace.js";
import { CompiledNetwork } from "../../src/search/compiled-network.js";
import { negatesGuards, Transitions } from "../../src/search/transitions.js";
import { constantOf, isStrict } from "../../src/zones/bounds.js";
import type { Constraints } from "../../src/zones/constraints.js";

interface Features {
  readonly vectors?: boolean;
  readonly priorities?: boolean;
}

const PROCESSES = [0, 1, 2];
const span = { source: { name: "random", text: "" }, start: 0, end: 0 };
const variable = { kind: "variable", slot: 0 } as const;

const upTo = (most: number): fc.Arbitrary<number> => fc.noBias(fc.nat(most));
const oneIn = (odds: number): fc.Arbitrary<boolean> => upTo(odds - 1).map((value) => value === 0);
const some = <T>(item: fc.Arbitrary<T>, minLength: number, maxLength: number): fc.Arbitrary<T[]> =>
  fc.noBias(fc.array(item, { minLength, maxLength }));

const constraint: fc.Arbitrary<ClockConstraint> = fc
  .tuple(upTo(2), upTo(1), upTo(3), oneIn(2), oneIn(5))
  .map(([left, ahead, size, strict, varies]) => {
    const bound = left === 0 ? constant(0 - size) : varies ? variable : constant(size);
    return { left, right: (left + ahead + 1) % 3, strict, bound, span };
  });

const statement = fc
  .tuple(upTo(2), upTo(2))
  .map(([clock, value]): Statement =>
    clock === 0
      ? { kind: "assign", target: variable, value: constant(value), span }
      : { kind: "reset", clock, value: value === 2 ? variable : constant(value), span },
  );

function edge({ vectors }: Features): fc.Arbitrary<Edge> {
  const label: fc.Arbitrary<Pick<Edge, "event" | "sync">> = vectors
    ? upTo(1).map((event) => ({ event }))
    : fc
        .tuple(oneIn(5), upTo(1), oneIn(3))
        .map(([silent, channel, sends]) =>
          silent ? {} : { sync: { channel, direction: sends ? "send" : "receive" } },
        );
  return fc
    .tuple(label, upTo(1), oneIn(6), some(constraint, 0, 2), some(statement, 0, 2))
    .map(([labelled, target, tested, clocks, update]) => {
      const discrete: Expression = tested ? variable : ALWAYS.discrete;
      return { ...labelled, source: 0, target, guard: { discrete, clocks }, update, span };
    });
}

function network(features: Features): fc.Arbitrary<Network> {
  const priority = upTo(features.priorities ? 1 : 0);
  const process = fc
    .tuple(some(edge(features), 1, 3), oneIn(10), oneIn(4), constraint, constraint, priority)
    .map(([edges, committed, bounded, here, there, rank]): Process => ({
      name: "P",
      locations: [bounded ? [here] : [], [there]].map((clocks) => ({
        name: "L",
        urgency: committed ? "committed" : "ordinary",
        invariant: { ...ALWAYS, clocks },
        rate: constant(0),
        span,
      })),
      initial: 0,
      edges,
      priority: rank,
    }));
  const vector = fc
    .tuple(
      fc.noBias(fc.shuffledSubarray(PROCESSES, { minLength: 2 })),
      some(fc.tuple(upTo(1), oneIn(2)), 3, 3),
    )
    .map(([order, parts]) => ({
      participants: order.map((process, k) => ({ process, event: parts[k]![0], weak: parts[k]![1] })),
      span,
    }));

  return fc
    .tuple(some(process, 3, 3), some(vector, 1, 2), some(priority, 3, 3), upTo(2))
    .map(([processes, vectors, ranks, initial]) => ({
      variables: [{ name: "v", low: 0, high: 2, initial }],
      clocks: ["0", "x", "y"],
      channels: (features.vectors ? [] : [false, true]).map((broadcast, k) => {
        return { name: "c", base: "c", indices: [], broadcast, urgent: false, priority: ranks[k]! };
      }),
      processes,
      baseRate: 1,
      silentPriority: features.vectors ? 0 : ranks[2]!,
      vectors: features.vectors ? vectors : [],
    }));
}

/** Every sequence of edges of different processes. */
function sequences(processes: readonly Process[], unused = PROCESSES): Move[][] {
  return unused.flatMap((process) => {
    const rests = [
      [],
      ...sequences(
        processes,
        unused.filter((other) => other !== process),
      ),
    ];
    return processes[process]!.edges.flatMap((_, edge) => rests.map((rest) => [{ process, edge }, ...rest]));
  });
}

function satisfies(values: readonly number[], { left, right, bounds, size }: Constraints): boolean {
  return bounds.slice(0, size).every((bound, k) => {
    const difference = values[left[k]!]! - values[right[k]!]!;
    return isStrict(bound) ? difference < constantOf(bound) : difference <= constantOf(bound);
  });
}

const show = (moves: readonly Move[]): string =>
  moves.map(({ process, edge }) => `${process}.${edge}`).join(" ");

test.each<[string, Features]>([
  ["broadcasts with clock guards", {}],
  ["priorities of channels and processes", { priorities: true }],
  ["strong and weak vectors", { vectors: true }],
  ["vectors under priorities", { vectors: true, priorities: true }],
])("the search and the replayer agree on %s", (_, features) => {
  let inPieces = 0;
  const halves = some(fc.tuple(upTo(7), upTo(7)), 4, 4);
  const agree = fc.property(network(features), halves, (drawn, points) => {
    const compiled = new CompiledNetwork(drawn);
    const transitions = new Transitions(compiled);
    const steps = sequences(drawn.processes).map((moves) => ({
      moves,
      taken: moves.map(({ process, edge }) => ({ process, edge: drawn.processes[process]!.edges[edge]! })),
    }));

    for (const [x, y] of points) {
      const values = [0, x / 2, y / 2];
      const state: ConcreteState = {
        ...concreteStart(drawn),
        origins: [0, x, y].map((half) => rational(-half, 2)),
      };
      if (brokenInvariant(drawn, state) !== undefined) continue;

      const found = new Set<string>();
      transitions.forEach(compiled.initial(), undefined, ({ edges, count, guard }) => {
        if (satisfies(values, guard)) found.add(show(edges.slice(0, count)));
      });
      const allowed = steps.filter(({ taken }) => objectionToStep(taken, drawn, state) === undefined);
      expect([...found].sort()).toEqual(allowed.map(({ moves }) => show(moves)).sort());

      for (const { moves, taken } of allowed) {
        const guards = transitions.guardsOf(compiled.initial(), moves);
        expect(guards.some((guard) => satisfies(values, guard))).toBe(true);
        if (guards.length > 1) inPieces++;
        expect(guards.length === 1 || negatesGuards(drawn)).toBe(true);

        const target = compiled.initial();
        const edges = moves.map((move) => compiled.edgeOf(move));
        const effects = compiled.step(edges, edges.length, compiled.initial(), target);
        const clocks = state.origins.map((_, clock) => reading(state, clock));
        for (let k = 0; k < effects.resets; k++) clocks[effects.clocks[k]!] = rational(effects.values[k]!);
        const next = afterTaking(taken, drawn, state);
        expect([...target, ...clocks]).toEqual([
          ...next.locations,
          ...next.values,
          ...clocks.map((_, clock) => reading(next, clock)),
        ]);
      }
    }
  });
  fc.assert(agree, { seed: 3, numRuns: 200, endOnFailure: true });
  expect(inPieces).toBeGreaterThan(0);
});

test.each([
  [true, "?", true],
  [true, "!", false],
  [false, "?", false],
])("with broadcast %s, a clock guard beside '%s' can be negated: %s", (broadcast, direction, expected) => {
  const { network: plain } = readXta({
    name: "model.xta",
    text: `clock x; chan c; process P() { state A; init A; trans A -> A { guard x < 1; sync c${direction}; }; } system P;`,
  });
  expect(negatesGuards({ ...plain, channels: [{ ...plain.channels[0]!, broadcast }] })).toBe(expected);
});

test("a guard is not evaluated while a strong partner has no edge", () => {
  const { network: lonely } = readTchecker({
    name: "model.tck",
    text: `system:s\nevent:a\nint:1:0:1:0:i\nprocess:P\nlocation:P:A{initial:}\nedge:P:A:A:a{provided:1/i}
      process:Q\nlocation:Q:A{initial:}\nsync:P@a:Q@a`,
  });
  const compiled = new CompiledNetwork(lonely);
  expect(new Transitions(compiled).guardsOf(compiled.initial(), [{ process: 0, edge: 0 }])).toEqual([]);
});

test("the clocks that stand still are listed once each", () => {
  const { network: plain } = readXta({
    name: "model.xta",
    text: "clock x, y, z; int v; process P() { state A; init A; } system P;",
  });
  const [process] = plain.processes;
  const stopped = [3, 1, 3].map((clock) => ({ clock, when: clock === 1 ? variable : constant(1) }));
  const compiled = new CompiledNetwork({
    ...plain,
    processes: [{ ...process!, locations: [{ ...process!.locations[0]!, stopped }] }],
  });

  const clocks: number[] = [];
  expect(clocks.slice(0, compiled.stoppedIn(Int32Array.of(0, 1), clocks))).toEqual([3, 1]);
  expect(clocks.slice(0, compiled.stoppedIn(Int32Array.of(0, 0), clocks))).toEqual([3]);
});
