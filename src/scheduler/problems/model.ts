// A user's own network of priced timed automata, with its goal, as a problem.
import type { ReadGoal } from "../../automata/elaboration/model.js";
import { readModel, type Model, type ModelFormat } from "../../automata/formats/model-file.js";
import { labelsQuery, readGoal } from "../../automata/formats/query.js";
import { ALWAYS, type Network, type Synchronisation } from "../../automata/model.js";
import { copiesIn, positionsOf } from "../../automata/nodes.js";
import { withoutPrelude } from "../../automata/prelude.js";
import { replay } from "../../automata/replay.js";
import { failUsage, UnsupportedError, type Problem as Warning } from "../../text/diagnostics.js";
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
  const warnings = [...model.warnings, ...target.warnings, ...unansweredIn(network)];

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

/** One warning for each binary channel, or whole array of them, on which no two processes can ever meet. */
function unansweredIn({ processes, channels }: Network): Warning[] {
  const users = { send: new Map<number, Set<number>>(), receive: new Map<number, Set<number>>() };
  const firstUses = new Map<string, Warning>();
  processes.forEach(({ edges }, process) => {
    const seen = new Set<string>();
    for (const { sync, span } of edges) {
      if (sync === undefined) continue;
      const { channel: slot, direction } = sync;
      const [first, count] = typeof slot === "number" ? [slot, 1] : [slot.first, slot.count];
      const { name, base, broadcast } = channels[first]!;
      const key = `${direction} ${first} ${count}`;
      if (broadcast || seen.has(key)) continue;
      seen.add(key);

      for (const channel of positionsOf(slot))
        users[direction].set(channel, (users[direction].get(channel) ?? new Set<number>()).add(process));
      if (!firstUses.has(base))
        firstUses.set(base, { span, ...unanswered(count === 1 ? name : base, direction) });
    }
  });

  for (const [channel, senders] of users.send) {
    const receivers = users.receive.get(channel);
    if (receivers && new Set([...senders, ...receivers]).size > 1) firstUses.delete(channels[channel]!.base);
  }
  return [...firstUses.values()];
}

function unanswered(channel: string, direction: Synchronisation["direction"]): Warning {
  const sends = direction === "send";
  return {
    message: `this edge is never taken: no other process ${sends ? "receives" : "sends"} on '${channel}'`,
    ...(sends && {
      hint: "if it is only a command, declare it as a 'broadcast chan', which needs no receiver",
    }),
  };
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
