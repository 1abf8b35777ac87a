// The paths of a test bench on which the rules overrule no choice.
import { followsScripts } from "../../machine/bench.js";
import { seeded, type Random } from "../../machine/random.js";
import { rehearse } from "../../machine/rehearsal.js";
import { randomWalk } from "../../scenario/graph.js";
import { failUsage } from "../../text/diagnostics.js";
import { enforce, type Watch } from "../../text/limits.js";
import { citation } from "../../text/source.js";
import { agentBench } from "../bench.js";
import type { Converter } from "../converter.js";
import type { Regime } from "./regime.js";

/** The user's path, which is refused if it is not legal, or else a seeded walk. */
export function legalPath(
  given: readonly number[] | undefined,
  converter: Converter,
  regime: Regime,
  random: Random,
  watch: Watch,
): readonly number[] {
  const isLegal = (path: readonly number[]): boolean =>
    !regime.barred.has(path.at(-1)!) || isFollowed(path, converter, watch);
  if (given === undefined) return randomWalk(regime.plan.scenario, random, isLegal);

  refuseIllegalPath(given, converter, regime, watch);
  return given;
}

function refuseIllegalPath(
  path: readonly number[],
  converter: Converter,
  { plan, barred }: Regime,
  watch: Watch,
): void {
  const steps = [...path.keys()].filter((step) => step > 0 && barred.has(path[step]!));
  const isLegalTo = (step: number): boolean => isFollowed(path.slice(0, step + 1), converter, watch);
  if (steps.length === 0 || isLegalTo(steps.at(-1)!)) return;

  let [legal, illegal] = [-1, steps.length - 1];
  while (illegal - legal > 1) {
    const middle = (legal + illegal) >> 1;
    if (isLegalTo(steps[middle]!)) legal = middle;
    else illegal = middle;
  }

  // A timer may have taken the converter off the path before, which the run will show.
  const step = steps[illegal]!;
  if (!isLegalTo(step - 1)) return;

  const [before, name] = [step - 1, step].map((at) => plan.scenario.nodes[path[at]!]!.name);
  failUsage(
    `the rules do not let '${name}' follow '${before}' at step ${step} of the path`,
    `the converter never makes a choice that could force it to break a rule, such as that at ${citation(barred.get(path[step]!)!)}`,
  );
}

/** What the rules remember depends on when signals are taken, so a run is the one exact test. */
function isFollowed(path: readonly number[], converter: Converter, watch: Watch): boolean {
  enforce(watch);
  const bench = agentBench(converter, path, seeded(0));
  return followsScripts(bench, rehearse(converter.machine, bench));
}
