// The verdicts and winning sets of random games, against a fixed point on the region graph.
import { expect, test } from "@jest/globals";
import { readWithQueries } from "../../../src/jobs/queries.js";
import { verify } from "../../../src/jobs/verify.js";
import { Behaviour } from "../../../src/verifier/behaviour.js";
import { GameSolver } from "../../../src/verifier/games/solver.js";
import { randomCases, writeModel, writePredicate } from "../random-model.js";
import { RegionGraph, UNIT } from "../region-graph.js";

/** The regions from which the controller wins. It has to come to the goal only if `mustArrive`. */
function winningRegions(graph, keep, goal, mustArrive) {
  const arrived = new Set(goal ? graph.where(goal) : []);
  const open = (keep ? graph.where(keep) : graph.regions).filter((region) => !arrived.has(region)).reverse();
  const won = new Set([...arrived, ...(mustArrive ? [] : open)]);

  const wins = ({ steps, later }) => {
    const [own, others] = [true, false].map((side) =>
      steps.filter(({ controllable }) => controllable === side),
    );
    if (others.some(({ target }) => !won.has(target))) return false;
    if (own.some(({ target }) => won.has(target))) return true;
    if (later) return won.has(later);
    return others.length > 0 || (own.length === 0 && !mustArrive);
  };
  for (let size = -1; size !== won.size;) {
    size = won.size;
    for (const region of open) won[wins(region) ? "add" : "delete"](region);
  }
  return won;
}

const contains = (union, { clocks }) =>
  union.some(({ dimension, bounds }) =>
    bounds.every((bound, cell) => {
      const excess = clocks[Math.floor(cell / dimension)] - clocks[cell % dimension] - (bound >> 1) * UNIT;
      return excess < (bound & 1);
    }),
  );

/** The regions within the solver's zones that it gives to the wrong player. */
function misjudged(solver, graph, won) {
  while (solver.advance());
  const places = new Map(
    solver.positions.map((position) => [
      solver.stateOf(position).join(),
      [position.zones, solver.winning(position)],
    ]),
  );
  return graph.regions.flatMap((region) => {
    const [zones, winning] = places.get(`${region.locations},${region.n}`) ?? [[], []];
    const isWrong = contains(zones, region) && contains(winning, region) !== won.has(region);
    return isWrong ? `${region.locations} ${region.n} ${region.clocks}` : [];
  });
}

test.each([
  [{ clocks: 1 }, 30],
  [{ clocks: 2 }, 40],
  [{ clocks: 2, differences: true, priorities: true }, 30],
  [{ clocks: 3, differences: true }, 8],
])(
  "on random games with %j, the winner is that of the region graph",
  async (features, count) => {
    const seen = new Set();
    for (const { model, predicates } of randomCases({ ...features, games: true }, 11, count)) {
      const graph = new RegionGraph(model);
      const games = predicates.flatMap((p, k) => {
        const q = predicates.at(k - 1);
        const [first, second] = [p, q].map(writePredicate);
        return [
          [`control: A[] ${first}`, p, undefined, false],
          [`control: A<> ${first}`, undefined, p, true],
          [`control: A[ ${first} U ${second} ]`, p, q, true],
          [`control: A[ ${first} W ${second} ]`, p, q, false],
        ];
      });

      const text = writeModel(model);
      const formulas = games.map(([formula]) => formula);
      const { queries } = await verify(text, { format: "uppaal", formulas });
      const read = await readWithQueries({ name: "m.xta", text }, { formulas });
      const behaviour = new Behaviour(read.network);
      games.forEach(([formula, ...objective], k) => {
        const won = winningRegions(graph, ...objective);
        const result = won.has(graph.initial) ? "satisfied" : "violated";
        const wrong = misjudged(new GameSolver(behaviour, read.queries[k], "whole"), graph, won);
        expect({ text, formula, result: queries[k].result, wrong }).toEqual({
          text,
          formula,
          result,
          wrong: [],
        });
        seen.add(`${k % 4} ${result}`);
      });
    }
    expect(seen.size).toBe(8);
  },
  120_000,
);
