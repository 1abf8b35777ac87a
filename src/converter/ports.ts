// The ports of a converter whose agents are drawn on one graph, and the channels between them.
import type { Port } from "../machine/machine.js";
import { arrowText, type MessageEvent, type Scenario } from "../scenario/scenario.js";
import type { Channel, Endpoint, Share } from "./data/channels.js";
import { flowsOf, type Flows } from "./data/flows.js";
import { carriedBy } from "./data/parts.js";

/** Ports go by their arrows. */
export interface Ports {
  readonly inputs: ReadonlyMap<string, Port>;
  readonly outputs: ReadonlyMap<string, Port>;
  readonly flows: Flows;
  /** What an `again` of a port does: it is handed on like a control signal, where the other side has one too. */
  readonly retries: ReadonlyMap<Port, readonly Share[]>;
}

export function portsOf(messages: readonly MessageEvent[], scenario: Scenario): Ports {
  const endpoints = { send: new Map<string, Endpoint>(), receive: new Map<string, Endpoint>() };
  for (const event of messages) {
    const { kind, from, to, signal, span, again = false } = event;
    const arrow = arrowText(event);
    const known = endpoints[kind].get(arrow);
    if (known) {
      if (again) endpoints[kind].set(arrow, { ...known, repeats: true });
      continue;
    }

    const declared = scenario.data.get(signal);
    const port = { from, to, signal, carries: carriedBy(declared) };
    const partner = kind === "send" ? to : from;
    endpoints[kind].set(arrow, { kind, port, declared, partner, span, repeats: again });
  }

  const portsIn = (side: Map<string, Endpoint>): Map<string, Port> =>
    new Map(Array.from(side, ([arrow, { port }]) => [arrow, port]));
  const flows = flowsOf([...endpoints.send.values(), ...endpoints.receive.values()], scenario);
  return {
    inputs: portsIn(endpoints.send),
    outputs: portsIn(endpoints.receive),
    ...withRetries(flows, scenario),
  };
}

export function portIn({ inputs, outputs }: Pick<Ports, "inputs" | "outputs">, event: MessageEvent): Port {
  return (event.kind === "send" ? inputs : outputs).get(arrowText(event))!;
}

/** Gives each channel that is repeated on a twin that counts the repetitions. */
function withRetries(flows: Flows, { neverSpeculate }: Scenario): Pick<Ports, "flows" | "retries"> {
  const twins = new Map<Channel, Channel>();
  const retries = new Map<Port, Share[]>();
  for (const [port, { repeats }] of flows.endpoints) {
    if (!repeats) continue;

    const shares = flows.passages.get(port)!.shares.map(({ channel }) => {
      const { from, to, signal, isData } = channel;
      const isNeverAhead = isData ? neverSpeculate.has(signal) : channel.isNeverAhead;
      if (!twins.has(channel))
        twins.set(channel, {
          from,
          to,
          signal: `${signal} again`,
          isData: false,
          type: undefined,
          isNeverAhead,
        });
      return { channel: twins.get(channel)!, count: 1 };
    });
    retries.set(port, shares);
  }

  const columns = new Map(flows.columns);
  for (const twin of twins.values()) columns.set(twin, []);
  return { flows: { ...flows, channels: [...columns.keys()], columns }, retries };
}
