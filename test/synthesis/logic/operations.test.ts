import fc from "fast-check";
import {
  ACCEPT,
  automatonOf,
  complement,
  DONT_CARE,
  REJECT,
  restrict,
  stateCount,
  STATUSES,
  statusOf,
  tracksOf,
  unrestrict,
  type Automaton,
  type Status,
} from "../../../src/synthesis/logic/automaton.js";
import { described } from "../../../src/synthesis/logic/description.js";
import { Diagrams } from "../../../src/synthesis/logic/diagrams.js";
import { inclusionOf } from "../../../src/synthesis/logic/inclusion.js";
import { productOfAll } from "../../../src/synthesis/logic/junction.js";
import { alike, both, either, implies, product } from "../../../src/synthesis/logic/product.js";
import { project, projectUnbounded } from "../../../src/synthesis/logic/projection.js";
import { renameTracks } from "../../../src/synthesis/logic/renaming.js";
import { shortestWord, successor } from "../../../src/synthesis/logic/words.js";
import { LimitError } from "../../../src/text/limits.js";
import { automatonFrom, explore, LETTERS, minimal, tableOf, watch, type Table } from "./tables.js";

const RUNS = { seed: 7, numRuns: 150 };

const exactly = <T>(length: number, item: fc.Arbitrary<T>): fc.Arbitrary<T[]> =>
  fc.array(item, { minLength: length, maxLength: length });

/** A state reads only some tracks, and one in four is a sink. */
const tables: fc.Arbitrary<Table> = fc
  .tuple(fc.integer({ min: 1, max: 7 }), fc.subarray([...STATUSES], { minLength: 2 }))
  .chain(([states, statuses]) =>
    exactly(
      states,
      fc.tuple(exactly(8, fc.nat(states - 1)), fc.nat(7), fc.nat(3), fc.constantFrom(...statuses)),
    ),
  )
  .map((rows) => ({
    next: rows.map(([targets, read, kind], state) =>
      LETTERS.map((letter) => (kind === 3 ? state : targets[letter & read]!)),
    ),
    statuses: rows.map((row) => row[3]),
  }));

function expectMinimal(automaton: Automaton, table: Table): void {
  const expected = minimal(table);
  expect(JSON.stringify(tableOf(automaton))).toBe(JSON.stringify(expected));
  expect(stateCount(automaton)).toBe(expected.next.length);
}

function projected({ next, statuses }: Table, tracks: readonly number[], unbounded: boolean): Table {
  const hidden = tracks.reduce((bits, track) => bits | (1 << track), 0);
  const fillings = LETTERS.filter((letter) => (letter & ~hidden) === 0);
  const step = (set: readonly number[], letter: number): number[] =>
    [
      ...new Set(set.flatMap((state) => fillings.map((bits) => next[state]![(letter & ~hidden) | bits]!))),
    ].sort();

  return explore([0], step, (set) => {
    const reached = new Set(set);
    if (unbounded) for (const state of reached) step([state], 0).forEach((each) => reached.add(each));
    return Math.max(...[...reached].map((state) => statuses[state]!)) as Status;
  });
}

/** Track 0 marks a 1 on track 1 that lies `distance` letters from the end, or at most so many. */
function marked(distance: number, exact: boolean): Automaton {
  return described(
    {
      tracks: [0, 1],
      start: 0 as number,
      next: (age, [mark, bit]) => (age > 0 ? Math.min(age + 1, distance + 1) : mark! & bit!),
      status: (age) => (age >= (exact ? distance : 1) && age <= distance ? ACCEPT : REJECT),
    },
    watch,
  );
}

describe("automata over diagrams agree with plain tables", () => {
  test("on products", () => {
    const connectives = fc.constantFrom(both, either, implies, alike);
    const agree = fc.property(tables, tables, connectives, (left, right, connect) => {
      const pairs = explore(
        [0, 0],
        ([a, b], letter) => [left.next[a!]![letter]!, right.next[b!]![letter]!],
        ([a, b]) => {
          const [first, second] = [left.statuses[a!], right.statuses[b!]];
          if (first === DONT_CARE || second === DONT_CARE) return DONT_CARE;
          return connect(first === ACCEPT, second === ACCEPT) ? ACCEPT : REJECT;
        },
      );
      expectMinimal(product(automatonFrom(left), automatonFrom(right), connect, watch), pairs);
    });
    fc.assert(agree, RUNS);
  });

  test("on products of many, whatever order they join in", () => {
    const large = project(
      renameTracks(marked(8, true), (track) => 3 - track, watch),
      [3],
      watch,
    );
    const agree = fc.property(
      fc.array(tables, { maxLength: 4 }),
      fc.constantFrom(both, either),
      (rest, connect) => {
        const operands = [large, ...rest.map(automatonFrom)];
        const inOrder = operands.reduce((left, right) => product(left, right, connect, watch));
        expect(JSON.stringify(tableOf(productOfAll(operands, connect, watch)))).toBe(
          JSON.stringify(tableOf(inOrder)),
        );
      },
    );
    fc.assert(agree, { ...RUNS, numRuns: 25 });
  });

  test("on projections, with and without the quotient", () => {
    const agree = fc.property(tables, fc.shuffledSubarray([0, 1, 2]), (table, tracks) => {
      expectMinimal(project(automatonFrom(table), tracks, watch), projected(table, tracks, false));
      expectMinimal(projectUnbounded(automatonFrom(table), tracks, watch), projected(table, tracks, true));
    });
    fc.assert(agree, RUNS);
  });

  test("on tracks that change places or become one", () => {
    const agree = fc.property(tables, exactly(3, fc.nat(2)), (table, tracks) => {
      const old = (letter: number): number =>
        tracks.reduce((bits, to, from) => bits | (((letter >> to) & 1) << from), 0);
      const moved = { ...table, next: table.next.map((row) => LETTERS.map((letter) => row[old(letter)]!)) };
      expectMinimal(
        renameTracks(automatonFrom(table), (track) => tracks[track]!, watch),
        moved,
      );
    });
    fc.assert(agree, RUNS);
  });

  test("on which state covers which", () => {
    const agree = fc.property(tables, fc.nat(), fc.nat(), (table, first, second) => {
      const automaton = automatonFrom(table);
      const [larger, smaller] = [first % stateCount(automaton), second % stateCount(automaton)];
      const { statuses } = explore(
        [larger, smaller],
        (pair, letter) =>
          pair.map((state) => successor(automaton, state, (track) => ((letter >> track) & 1) === 1)),
        ([a, b]) => (statusOf(automaton, b!) > statusOf(automaton, a!) ? ACCEPT : REJECT),
      );
      expect(inclusionOf(automaton, Infinity, watch)!(larger, smaller)).toBe(!statuses.includes(ACCEPT));
    });
    fc.assert(agree, RUNS);
  });

  test("on shortest words", () => {
    const agree = fc.property(tables, fc.constantFrom(...STATUSES), (table, status) => {
      let reached = [0];
      const length = LETTERS.findIndex(() => {
        reached = [...new Set(reached.flatMap((state) => table.next[state]!))];
        return reached.some((state) => table.statuses[state] === status);
      });
      const word = shortestWord(automatonFrom(table), status);
      expect(word?.length ?? 0).toBe(length + 1);

      const codes = word?.map((letter) =>
        [...letter].reduce((bits, [track, set]) => bits | (Number(set) << track), 0),
      );
      if (codes)
        expect(table.statuses[codes.reduce((state, code) => table.next[state]![code]!, 0)]).toBe(status);
    });
    fc.assert(agree, RUNS);
  });

  test("on long chains with few cross links, which take many rounds to minimise", () => {
    const links = fc.array(fc.tuple(fc.nat(299), fc.nat(299)), { maxLength: 6 });
    const agree = fc.property(links, fc.constantFrom(50, 75, 149, 300), (jumps, period) => {
      const targets = new Map(jumps);
      const chain = explore<number>(
        0,
        (state, letter) => (letter === 5 ? (targets.get(state) ?? state) : (state + (letter & 1)) % 300),
        (state) => (state % period === 0 ? ACCEPT : REJECT),
      );
      expectMinimal(automatonFrom(chain), chain);
    });
    fc.assert(agree, { ...RUNS, numRuns: 12 });
  });
});

test.each([
  [complement, [DONT_CARE, ACCEPT, REJECT]],
  [restrict, [DONT_CARE, DONT_CARE, ACCEPT]],
  [unrestrict, [REJECT, REJECT, ACCEPT]],
])("%p turns don't care, reject and accept into %p", (operation, statuses) => {
  const automaton = automatonFrom(
    explore<number>(
      0,
      (state) => (state + 1) % 3,
      (state) => STATUSES[state]!,
    ),
  );
  expect(tableOf(operation(automaton)).statuses).toEqual(statuses);
});

describe("large automata", () => {
  test("an exact distance from the end needs a state for each set of distances", () => {
    expect(stateCount(project(marked(12, true), [0], watch))).toBe(2 ** 12);
  });

  test("a greatest distance does not build those sets", () => {
    const anywhere = (mark: number): Automaton =>
      renameTracks(marked(60, false), (track) => track || mark, watch);
    expect(stateCount(project(marked(60, false), [0], watch))).toBe(61);
    expect(stateCount(project(product(anywhere(2), anywhere(3), both, watch), [2, 3], watch))).toBe(61);
  });

  test("an explosion ends at the memory limit", () => {
    let asked = 0;
    const explode = (): Automaton =>
      project(marked(40, true), [0], () => (++asked > 10 ? "memory" : undefined));
    expect(explode).toThrow(new LimitError("memory"));
  });

  test("20,000 tracks do not overflow the stack", () => {
    const diagrams = new Diagrams(watch);
    let root = diagrams.leaf(0);
    for (let track = 19_999; track >= 0; track--) root = diagrams.branch(track, diagrams.leaf(1), root);
    const ones = automatonOf(diagrams, [root, diagrams.leaf(1)], [ACCEPT, REJECT]);

    const moved = renameTracks(ones, (track) => track || 20_000, watch);
    const rest = projectUnbounded(product(ones, moved, both, watch), [5], watch);
    expect(tracksOf(rest)).toHaveLength(20_000);
    expect(shortestWord(rest, ACCEPT)![0]!.size).toBe(20_000);
  });
});
