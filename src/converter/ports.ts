// The ports of a converter whose agents are drawn on one graph, and the channels between them.
import type { Port } from "../machine/machine.js";
import { carriedBy } from "../machine/types.js";
import { arrowText, type MessageEvent, type Scenario } from "../scenario/scenario.js";
import type { Channel, Endpoint, Share } from "./data/channels.js";
import { flowsOf, type Flows } from "./data/flows.js";

export interface Ports {
  /** By their arrows. */
  readonly inputs: ReadonlyMap<string, Port>;
  readonly outputs: ReadonlyMap<string, Port>;
  /** For each message that an agent performs. */
  readonly ports: ReadonlyMap<MessageEvent, Port>;
  readonly flows: Flows;
  /** What an `again` of a port does: it is handed on like a control signal, where the other side has one too. */
  readonly retries: ReadonlyMap<Port, readonly Share[]>;
}

export function portsOf(messages: readonly MessageEvent[], scenario: Scenario): Ports {
  const endpoints = { send: new Map<string, Endpoint>(), receive: new Map<string, Endpoint>() };
  const ports = new Map<MessageEvent, Port>();
  for (const event of messages) {
    const arrow = arrowText(event);
    let endpoint = endpoints[event.kind].get(arrow);
    if (endpoint === undefined || (event.again && !endpoint.repeats)) {
      endpoint = { ...(endpoint ?? endpointOf(event, scenario)), repeats: event.again ?? false };
      endpoints[event.kind].set(arrow, endpoint);
    }
    ports.set(event, endpoint.port);
  }

  const portsIn = (side: Map<string, Endpoint>): Map<string, Port> =>
    new Map(Array.from(side, ([arrow, { port }]) => [arrow, port]));
  const flows = flowsOf([...endpoints.send.values(), ...endpoints.receive.values()], scenario);
  return {
    inputs: portsIn(endpoints.send),
    outputs: portsIn(endpoints.receive),
    ports,
    ...withRetries(flows, scenario),
  };
}

export function portIn({ ports }: Ports, event: MessageEvent): Port {
  return ports.get(event)!;
}

/** What a message does where it is paired in all its channels. */
export function possibleShares(ports: Ports, event: MessageEvent): readonly Share[] {
  const port = portIn(ports, event);
  return event.again ? ports.retries.get(port)! : ports.flows.passages.get(port)!.shares;
}

function endpointOf({ kind, from, to, signal, span }: MessageEvent, { data }: Scenario): Endpoint {
  const declared = data.get(signal);
  const port = { from, to, signal, carries: carriedBy(declared) };
  return { kind, port, declared, partner: kind === "send" ? to : from, span, repeats: false };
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
