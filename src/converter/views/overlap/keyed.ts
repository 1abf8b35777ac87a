// Finds the transactions of the views that name a key, and marks that key in their ports.
import type { Port } from "../../../machine/machine.js";
import { typeText, type DataType } from "../../../machine/types.js";
import type { MessageEvent, Overlap } from "../../../scenario/scenario.js";
import { fail } from "../../../text/diagnostics.js";
import type { Endpoint } from "../../data/channels.js";
import type { Connections, Side } from "../endpoints.js";
import { innerNodes, messagesIn, transactionMessages, type Division, type Standing } from "./division.js";
import { refuse } from "./refusal.js";

export interface Keyed {
  readonly endpoints: readonly Endpoint[];
  readonly divisions: readonly Division[];
}

export function findKeys(sides: readonly Side[], { endpoints, ports }: Connections): Keyed {
  const keys = new Map<Port, string>();
  const divisions = sides.flatMap((side) => {
    const { overlap } = side.scenario;
    if (overlap?.key === undefined) return [];

    const division = divide(side, overlap, overlap.key, ports);
    const messages = transactionMessages(division);
    expectOneKey(messages, overlap.key, ports);
    for (const message of messages) keys.set(ports.get(message)!, overlap.key);
    return division;
  });
  return {
    divisions,
    endpoints: endpoints.map((endpoint) => ({ ...endpoint, key: keys.get(endpoint.port) })),
  };
}

function divide(side: Side, overlap: Overlap, key: string, ports: Connections["ports"]): Division {
  const { agent, scenario } = side;
  const firsts = overlap.openers.map(
    (node) =>
      messagesIn(side, node)[0] ??
      fail(overlap.span, `${agent} has no signal in '${scenario.nodes[node]!.name}' to begin a transaction`),
  );
  const odd = firsts.find(({ kind }) => kind !== firsts[0]!.kind);
  if (odd) {
    refuse(
      odd.span,
      `${agent} both begins transactions and answers them, and overlap in both directions is not supported`,
      "list only the nodes of one direction in 'overlap'",
    );
  }

  const standings = scenario.nodes.map((_, node): Standing => {
    const messages = messagesIn(side, node);
    if (messages.length === 0) return "neutral";
    return messages.some((message) => typeOfKey(ports.get(message)!, key)) ? "inside" : "outside";
  });
  const openers = new Set(overlap.openers);
  const inner = innerNodes(side, openers, standings);
  return { ...side, opens: firsts[0]!.kind, openers, inner, key, most: overlap.most };
}

function typeOfKey({ carries }: Port, key: string): DataType | undefined {
  if (typeof carries !== "object" || carries.kind !== "record") return undefined;
  return carries.fields.find(({ name }) => name === key)?.type;
}

function expectOneKey(messages: readonly MessageEvent[], key: string, ports: Connections["ports"]): void {
  const usual = typeOfKey(ports.get(messages[0]!)!, key);
  for (const message of messages) {
    const { span, signal } = message;
    const type = typeOfKey(ports.get(message)!, key);
    if (type === undefined) {
      const hint = `give it that field, or move it to a node without keyed signals`;
      fail(span, `'${signal}' is part of a transaction, but has no field '${key}' to tell of which`, hint);
    }
    if (typeof type !== "string" || !/^[ui]/.test(type))
      refuse(span, `a key must be an integer, but '${signal}.${key}' is ${typeText(type)}`);
    if (type !== usual)
      fail(
        span,
        `the key '${key}' is ${type} in '${signal}', but ${typeText(usual!)} in '${messages[0]!.signal}'`,
      );
  }
}
