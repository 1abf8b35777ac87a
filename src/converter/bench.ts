// A converter's test bench: the agents follow a path, and the hook is told those choices that it is asked for.
import { evenPeriod, idlePeriod, type Bench, type Step } from "../machine/bench.js";
import type { Random } from "../machine/random.js";
import { rehearse } from "../machine/rehearsal.js";
import { LONGEST_TIME } from "../machine/time.js";
import { NONE } from "../machine/types.js";
import { fail } from "../text/diagnostics.js";
import { Agents, type Origin } from "./agents.js";
import { usualSuccessors } from "./chooser.js";
import type { Converter } from "./converter.js";
import type { Following } from "./direction/direction.js";
import { itineraryOf } from "./direction/itinerary.js";
import type { Wiring } from "./wiring.js";

export interface AgentBench extends Bench {
  readonly origins: ReadonlyMap<Step, Origin>;
}

const MOST_NAMED = 20;

export function agentBench(converter: Converter, path: readonly number[], random: Random): AgentBench {
  const { direction } = converter;
  return direction.kind === "told"
    ? toldBench(converter, path, random)
    : followingBench(converter, direction, path, random);
}

/** For a machine that enters this node, and no other. */
export function nodeBench(wiring: Wiring, node: number, random: Random): AgentBench {
  return benchOf(new Agents(wiring, random).along([node]), [node], [], wiring);
}

function toldBench(converter: Converter, path: readonly number[], random: Random): AgentBench {
  const { wiring } = converter;
  const usual = usualSuccessors(wiring.plan.nodes);
  const choices = path
    .slice(1)
    .map((answer, step) => choosing(converter, path[step]!, usual[path[step]!]!, answer));
  return benchOf(new Agents(wiring, random).along(path), path, choices, wiring);
}

function followingBench(
  converter: Converter,
  direction: Following,
  path: readonly number[],
  random: Random,
): AgentBench {
  const { machine, wiring, chooser } = converter;
  const itinerary = itineraryOf(direction, path);
  const benchWith = (usuals: readonly number[], agents: Agents): AgentBench => {
    const calls = new Map(
      itinerary.choices.map((choice, k) => [
        choice,
        choosing(converter, choice.decision.after!, usuals[k]!, choice.answer),
      ]),
    );
    return benchOf(agents.holding(itinerary.holds, calls), path, [...calls.values()], wiring);
  };
  const agents = new Agents(wiring, random, itinerary.agents).along(itinerary.nodes, path.length);
  const usuals = itinerary.choices.map(({ decision }) => decision.usual ?? NONE);
  if (itinerary.choices.every(({ decision }) => decision.rules.length === 0))
    return benchWith(usuals, agents);

  // Whether a signal has come by the time that the hook is asked, which makes its node the usual one, only a run shows.
  rehearse(machine, benchWith(usuals, agents))
    .performed.filter(({ step }) => step.kind === "call" && step.hook === chooser.hook)
    .forEach(({ text }, k) => (usuals[k] = Number(text.split(" ")[1])));
  return benchWith(usuals, agents);
}

function choosing({ chooser, wiring }: Converter, after: number, usual: number, answer: number): Step {
  const { members } = wiring.nodeNames;
  const note = `${members[answer]} is chosen to follow ${members[after]}`;
  return { kind: "call", note, hook: chooser.hook, values: [after, usual], answer };
}

function benchOf(
  agents: Agents,
  path: readonly number[],
  choices: readonly Step[],
  wiring: Wiring,
): AgentBench {
  const names = path.map((node) => wiring.nodeNames.members[node]!);
  const { timeUnit, edges, plan } = wiring;
  const clockPeriod = edges > 0 ? evenPeriod(timeUnit) : idlePeriod(timeUnit, agents.duration);
  const patience = agents.duration + 2n * clockPeriod;
  if (patience > LONGEST_TIME)
    fail(plan.scenario.span, "a run of this scenario would take more than 36 years");

  const shown = names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? " and so on" : "");
  return {
    summary: `Each agent performs its own views along the path ${shown}.`,
    scripts: [{ party: "the path", steps: choices }, ...agents.scripts],
    clockPeriod,
    patience,
    origins: agents.origins,
  };
}
