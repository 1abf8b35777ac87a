// A user's own network of priced timed automata, with its goal, as a problem.
import type { ReadGoal } from "../../automata/elaboration/model.js";
import { readModel, type Model, type ModelFormat } from "../../automata/formats/model-file.js";
import { labelsQuery, readGoal } from "../../automata/formats/query.js";
import { ALWAYS, type Network } from "../../automata/model.js";
import { copiesIn, positionsOf } from "../../automata/nodes.js";
import { withoutPrelude } from "../../automata/prelude.js";
import { replay } from "../../automata/replay.js";
import { failUsage, UnsupportedError } from "../../text/diagnostics.js";
import { startOf, type Source } from "../../text/source.js";
import type { Problem } from "../problem.js";
import type { ScheduleOptions } from "../result.js";

export async function modelProblem(
  source: Source,
  format: ModelFormat,
  options: ScheduleOptions,
): Promise<Problem> {
  const { trustRemaining = false } = options;
  const model = await readModel(source, format);
  const { network } = model;
  refuseStopwatches(network);
  refuseCopies(network);
  const target = goalOf(model, format, options);
  const goal = { alternatives: withoutPrelude(target.alternatives, network) };
  const warnings = [...model.warnings, ...target.warnings];

  const start = replay(network, { alternatives: [ALWAYS] }, []);
  if (!start.valid)
    warnings.push({ span: startOf(source), message: `the model cannot start: ${start.reason}` });

  const trustsRemaining = trustRemaining && network.remaining !== undefined;
  if (trustRemaining && !trustsRemaining)
    warnings.push({
      message: "--trust-remaining does nothing: the model has no global 'meta int remaining'",
    });
  return { network, goal, costScale: 1, trustsRemaining, warnings };
}

function goalOf(model: Model, format: ModelFormat, { goal, labels, queries }: ScheduleOptions): ReadGoal {
  if (labels === undefined) {
    if (format === "tchecker" && goal === undefined && queries === undefined)
      failUsage("there is no goal", "name one with --labels, as in --labels done1,done2, or with --goal");
    return readGoal(model, { goal, queries });
  }

  if (goal !== undefined) failUsage("--goal and --labels each name the goal: give one of them");
  const query = labelsQuery(model, labels);
  if (query.kind !== "E<>") throw new Error("labels ask for nothing but reachability");
  return { alternatives: query.predicate.holds, warnings: query.warnings };
}

/** Zones can only over-approximate them, which gives neither a real schedule nor its cost. */
function refuseStopwatches({ processes, clocks }: Network): void {
  for (const { name: process, locations } of processes) {
    for (const { name, stopped: [first] = [], span } of locations) {
      if (first === undefined) continue;
      const clock = clocks[positionsOf(first.clock)[0]!]!;
      throw new UnsupportedError([
        {
          span,
          message: `'schedule' cannot treat stopwatches, and '${clock}' is stopped in ${process}.${name}`,
          hint: "'scenarc verify' takes them; to charge for the time spent in a location, give it a rate of cost",
        },
      ]);
    }
  }
}

/** Priced zones have no such operation. */
function refuseCopies(network: Network): void {
  const message = "'schedule' cannot treat assignments of one clock to another";
  const problems = copiesIn(network).map(({ span }) => ({
    span,
    message,
    hint: "'scenarc verify' takes them",
  }));
  if (problems.length > 0) throw new UnsupportedError(problems);
}
