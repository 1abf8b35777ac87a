// Holds an estimate against the true cost to come of every state that a network reaches in whole units of time.
import type { Goal, Network } from "../../../src/automata/model.js";
import type { Random } from "../../../src/machine/random.js";
import { Analysis } from "../../../src/scheduler/estimates/analysis.js";
import { Effort } from "../../../src/scheduler/estimates/effort.js";
import type { State } from "../../../src/search/compile/compiler.js";
import { CompiledNetwork } from "../../../src/search/compiled-network.js";
import { LocalCeilings } from "../../../src/search/local-ceilings.js";
import { Transitions } from "../../../src/search/transitions.js";
import { InputError } from "../../../src/text/diagnostics.js";
import { boundOf } from "../../../src/zones/bounds.js";
import { Constraints } from "../../../src/zones/constraints.js";
import { lowestCost } from "../../../src/zones/cost.js";
import { forget } from "../../../src/zones/dbm.js";
import { FlowSolver } from "../../../src/zones/flow.js";
import { pricedOrigin, type PricedZone } from "../../../src/zones/priced.js";

interface Point {
  readonly state: State;
  readonly clocks: readonly number[];
  readonly entering: { readonly source: Point; readonly cost: number }[];
  remaining: number;
}

export interface Audit {
  /** A zone whose bound is too high, in words. */
  readonly fault: string | undefined;
  /** The estimate and the truth, each summed over the points from which the goal can be reached. */
  readonly estimated: number;
  readonly remaining: number;
}

/** What a clock shows once no constraint can tell how much it is. */
const LONG_AGO = 50;

const solver = new FlowSolver();

/** For networks without differences of clocks. Undefined beyond `most` points. */
export function audit(network: Network, goal: Goal, most: number, random: Random): Audit | undefined {
  const compiled = new CompiledNetwork(network);
  const points = explore(compiled, goal, most);
  if (points === undefined) return undefined;

  // With the smaller allowance, outlines are blurred and parts of the analysis are broken off.
  const analyses = [1e6, 1000 + random(10_000)].map((steps) =>
    Analysis.of(network, goal, solver, new Effort(steps)),
  );
  const byState = new Map<string, Point[]>();
  let fault: string | undefined;
  let [estimated, remaining] = [0, 0];

  const check = (members: readonly Point[], { zone, costs }: Sample): number => {
    const { state } = members[0]!;
    const bounds = analyses.map((analysis) => analysis?.boundOf(state, zone) ?? lowestCost(zone, solver));
    const bound = Math.max(...bounds);
    const truth = Math.min(...members.map((point, k) => costs[k]! + point.remaining));
    if (!(bound <= truth))
      fault ??= `${bound} > ${truth} in ${state.join()} at ${members.map(({ clocks }) => clocks.join()).join(" ")}`;
    return bound - zone.base;
  };

  for (const point of points) {
    const bound = check([point], sampleOf([point.clocks], []));
    if (point.remaining < Infinity) [estimated, remaining] = [estimated + bound, remaining + point.remaining];

    const fellows = byState.get(point.state.join()) ?? [];
    byState.set(point.state.join(), fellows);
    fellows.push(point);
    const members = [point, ...[0, 1].map(() => fellows[random(fellows.length)]!)];
    check(members, randomSampleOf(members, random));
  }
  return { fault, estimated, remaining };
}

/** A priced zone, and the costs of some valuations in it. */
interface Sample {
  readonly zone: PricedZone;
  readonly costs: readonly number[];
}

/** The least zone around the valuations. */
function sampleOf(valuations: readonly (readonly number[])[], rates: readonly number[]): Sample {
  const zone = pricedOrigin(valuations[0]!.length);
  const { dimension } = zone;
  for (let cell = 0; cell < dimension * dimension; cell++) {
    const [row, column] = [Math.floor(cell / dimension), cell % dimension];
    zone.bounds[cell] = boundOf(
      Math.max(...valuations.map((clocks) => clocks[row]! - clocks[column]!)),
      false,
    );
  }
  zone.rates.set(rates);
  zone.base = rates.length * 4 * LONG_AGO;
  zone.rates[0]! -= rates.reduce((sum, rate) => sum + rate, 0);
  return {
    zone,
    costs: valuations.map((clocks) => rates.reduce((sum, rate, k) => sum + rate * clocks[k]!, zone.base)),
  };
}

/** With a meter or with any rates, and perhaps with a clock that has been let go. */
function randomSampleOf(members: readonly Point[], random: Random): Sample {
  const { length } = members[0]!.clocks;
  const metered = random(2) === 0;
  const sample = sampleOf(
    members.map(({ clocks }) => [...clocks, random(6)]),
    [...members[0]!.clocks.map(() => (metered ? 0 : random(3) * (random(5) - 2))), 1 + random(4)],
  );
  const clock = 1 + random(2 * length);
  if (clock < length && sample.zone.rates[clock] === 0) forget(sample.zone, clock);
  return sample;
}

function explore(compiled: CompiledNetwork, goal: Goal, most: number): Point[] | undefined {
  const transitions = new Transitions(compiled);
  const goals = goal.alternatives.map((alternative) => compiled.test(alternative));
  const ceilings = new LocalCeilings(compiled.network, goal.alternatives, compiled.network.clocks.length);
  const asked = new Constraints();
  const points = new Map<string, Point>();

  const reach = (state: State, shown: readonly number[], source?: Point, cost = 0): void => {
    if (!compiled.invariant(state, asked) || !holds(asked, shown)) return;
    ceilings.moveTo(state);
    const clocks = shown.map((value, clock) => {
      const ceiling = Math.min(ceilings.lower[clock]!, ceilings.upper[clock]!);
      return clock > 0 && boundOf(-value, false) <= ceiling ? LONG_AGO : value;
    });
    const key = `${state.join()} ${clocks.join()}`;
    if (!points.has(key)) points.set(key, { state, clocks, entering: [], remaining: Infinity });
    if (source !== undefined) points.get(key)!.entering.push({ source, cost });
  };
  const origin = compiled.network.clocks.map(() => 0);
  unlessFaulty(() => reach(compiled.initial(), origin));

  for (const point of points.values()) {
    if (points.size > most) return undefined;
    const { state, clocks } = point;
    for (const test of goals) {
      asked.size = 0;
      unlessFaulty(() => test(state, asked) && holds(asked, clocks) && (point.remaining = 0));
    }
    unlessFaulty(() => {
      const later = clocks.map((value, clock) => (clock === 0 ? 0 : value + 1));
      if (compiled.canDelay(state)) reach(state, later, point, compiled.rate(state));
      transitions.forEach(state, undefined, ({ edges, count, guard }) => {
        if (!holds(guard, clocks)) return;
        unlessFaulty(() => {
          const [target, next] = [state.slice(), [...clocks]];
          const effects = compiled.step(edges, count, state, target);
          for (let k = 0; k < effects.resets; k++) next[effects.clocks[k]!] = effects.values[k]!;
          reach(target, next, point, effects.cost);
        });
      });
    });
  }
  return withRemaining([...points.values()]);
}

function withRemaining(points: Point[]): Point[] {
  const changed = new Set(points.filter(({ remaining }) => remaining === 0));
  for (const point of changed) {
    changed.delete(point);
    for (const { source, cost } of point.entering) {
      if (point.remaining + cost >= source.remaining) continue;
      source.remaining = point.remaining + cost;
      changed.add(source);
    }
  }
  return points;
}

function holds({ left, right, bounds, size }: Constraints, clocks: readonly number[]): boolean {
  for (let k = 0; k < size; k++)
    if (boundOf(clocks[left[k]!]! - clocks[right[k]!]!, false) > bounds[k]!) return false;
  return true;
}

/** A run that fails does not reach the goal. */
function unlessFaulty(work: () => unknown): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}
