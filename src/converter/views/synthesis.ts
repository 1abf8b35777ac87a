// From agents that are each described alone to the converter between them.
import { transitionsOf, type Machine } from "../../machine/machine.js";
import type { Random } from "../../machine/random.js";
import { arrowText } from "../../scenario/scenario.js";
import { failOnAny } from "../../text/diagnostics.js";
import type { Watch } from "../../text/limits.js";
import type { AgentBench } from "../bench.js";
import type { Channel } from "../data/channels.js";
import { flowsOf, type Flows } from "../data/flows.js";
import { leavesOf } from "../data/parts.js";
import type { Signal } from "../plan.js";
import { monitorOf } from "../rules/monitor.js";
import { Follower } from "./actor.js";
import type { Defeat, Protocol, Strategy } from "./game.js";
import { strategyMachine } from "./machine/strategy-machine.js";
import { overlapMachine } from "./overlap/overlap-machine.js";
import { Overlapper } from "./overlap/overlapper.js";
import { planOverlap } from "./overlap/planning.js";
import type { Plan } from "./overlap/precedence.js";
import { singly } from "./overlap/singly.js";
import { fleetingChannels } from "./overlap/transaction.js";
import { playBench } from "./play.js";
import { protocolOf } from "./protocol.js";
import { emptyPromises, nearMisses, withForgottenData } from "./slips.js";
import { solve } from "./solver/solve.js";
import type { Specification } from "./specification.js";

export interface ViewConverter extends Pick<Strategy, "depths" | "warnings"> {
  readonly kind: "converter";
  readonly machine: Machine;
  readonly signals: readonly Signal[];
  bench(random: Random): AgentBench;
}

/** A slip is worth knowing of whether or not there is a converter. */
export function synthesiseViews(
  specification: Specification,
  timeUnit: bigint,
  watch: Watch,
): ViewConverter | (Defeat & Pick<Strategy, "warnings">) {
  const flows = withForgottenData(flowsOf(specification.endpoints, specification.glue));
  failOnAny(emptyPromises(specification.promised, flows));

  const slips = [...specification.warnings, ...nearMisses(flows)];
  const outcome = converterOf(specification, flows, timeUnit, watch);
  return { ...outcome, warnings: [...slips, ...(outcome.kind === "defeat" ? [] : outcome.warnings)] };
}

function converterOf(
  specification: Specification,
  flows: Flows,
  timeUnit: bigint,
  watch: Watch,
): ViewConverter | Defeat {
  const { name, summary, sides, endpoints, ports, glue } = specification;
  const plan = planOverlap(specification, flows, watch);
  if (plan) return "cause" in plan ? plan : overlapping(specification, timeUnit, flows, plan);

  const monitor = monitorOf(glue.rules, endpoints, watch);
  const protocols: Protocol[] = [];
  for (const side of sides) {
    const division = specification.divisions.find(({ agent }) => agent === side.agent);
    const protocol = division ? singly(division, ports, watch) : protocolOf(side, ports, watch);
    if ("cause" in protocol) return protocol;
    protocols.push(protocol);
  }

  const game = { protocols, flows, monitor, isPrompt: false };
  const verdict = solve(game, watch);
  if (verdict.kind === "defeat") return verdict;

  const machine = strategyMachine({ name, summary, timeUnit, endpoints, flows, game }, verdict);
  return {
    kind: "converter",
    machine,
    signals: signalsOf(machine, protocols, flows, verdict.treatments),
    depths: verdict.depths,
    warnings: verdict.warnings,
    bench: (random) =>
      playBench(
        machine,
        endpoints,
        protocols.map((protocol) => new Follower(protocol)),
        random,
      ),
  };
}

/** A buffer within transactions is there once for each slot, unless it is fleeting. */
function overlapping(
  { name, summary, endpoints }: Specification,
  timeUnit: bigint,
  flows: Flows,
  plan: Plan,
): ViewConverter {
  const machine = overlapMachine({ name, summary, timeUnit, endpoints }, flows, plan);
  const roles = [plan.initiator, plan.responder];
  const [outer, inner] = [plan.main.strategy, plan.transaction.strategy];
  const protocols = roles.flatMap(({ main, transaction }) => [main, transaction]);
  const fleeting = fleetingChannels(plan.transaction);
  const depthOf = (channel: Channel): number =>
    outer.depths.get(channel) ??
    (fleeting.has(channel) ? 1 : plan.initiator.most) * (inner.depths.get(channel) ?? 0);
  return {
    kind: "converter",
    machine,
    signals: signalsOf(machine, protocols, flows, new Map([...outer.treatments, ...inner.treatments])),
    depths: new Map(flows.channels.map((channel) => [channel, depthOf(channel)])),
    warnings: [...outer.warnings, ...inner.warnings],
    bench: (random) =>
      playBench(
        machine,
        endpoints,
        roles.map((role) => new Overlapper(role, random)),
        random,
      ),
  };
}

/** One entry for each node and arrow. A signal that the converter never lets happen has none. */
function signalsOf(
  { components }: Machine,
  protocols: readonly Protocol[],
  { passages, endpoints }: Flows,
  treatments: Strategy["treatments"],
): Signal[] {
  const triggers = components.flatMap(transitionsOf).map(({ trigger }) => trigger);
  const used = new Set(triggers.flatMap((trigger) => (trigger && "port" in trigger ? trigger.port : [])));
  const signals = new Map<string, Signal>();
  for (const { kind, port, node } of protocols.flatMap(({ places }) =>
    places.flatMap(({ events }) => events),
  )) {
    if (!used.has(port)) continue;

    const channels = passages.get(port)!.shares.map(({ channel }) => channel);
    const hasValue = leavesOf(endpoints.get(port)!).some(({ isKey }) => !isKey);
    const treated = channels.map((channel) => treatments.get(channel));
    const role = channels.length > 0 ? "shared" : kind === "send" ? "input" : "output";
    signals.set(`${node} ${arrowText(port)} ${role}`, {
      node,
      name: port.signal,
      from: port.from,
      to: port.to,
      kind: (channels.length > 0 ? channels.some(({ isData }) => isData) : hasValue) ? "data" : "control",
      role,
      speculative: treated.includes("ahead"),
      ...(treated.includes("merged") && { merged: true }),
    });
  }
  return [...signals.values()];
}
