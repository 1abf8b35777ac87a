// What views and their glue may say, but probably do not mean: a converter would paper over it in silence.
import { typeText } from "../../machine/types.js";
import { CONVERTER } from "../../scenario/scenario.js";
import type { Problem } from "../../text/diagnostics.js";
import type { Word } from "../../text/source.js";
import type { Endpoint } from "../data/channels.js";
import type { Flows } from "../data/flows.js";
import { agentOf } from "../data/parts.js";

const MOST_NAMED = 3;

/** The endpoints that are meant for another agent, and lead to none. */
function unpairedIn({ endpoints, passages }: Flows): Endpoint[] {
  return [...endpoints.values()].filter(
    ({ port, partner }) => partner !== CONVERTER && passages.get(port)!.shares.length === 0,
  );
}

function faces(one: Endpoint, other: Endpoint): boolean {
  return one.partner === agentOf(other) && other.partner === agentOf(one);
}

/** `never speculate` promises a real signal, which takes a channel. Data without one is an obstacle already. */
export function emptyPromises(promised: readonly Word[], flows: Flows): Problem[] {
  const loose = unpairedIn(flows).filter(({ port }) => flows.passages.get(port)!.obstacle === undefined);
  return promised.flatMap(({ text, span }) => {
    const named = [...flows.endpoints.values()].filter(({ port }) => port.signal === text);
    const made = named.find((endpoint) => endpoint.kind === "receive" && loose.includes(endpoint));
    const culprit = made ?? (named.every((endpoint) => loose.includes(endpoint)) ? named[0] : undefined);
    if (!culprit) return [];

    const [agent, { partner }] = [agentOf(culprit), culprit];
    const others = loose.filter((other) => other.kind !== culprit.kind && faces(culprit, other));
    const maps = (others.length > 0 ? others.map(({ port }) => port.signal) : ["SIGNAL"])
      .slice(0, MOST_NAMED)
      .map((other) => (made ? `'map ${other} -> ${text}'` : `'map ${text} -> ${other}'`));
    const pairing = `say what it stands for, as with ${maps.join(" or ")}`;
    return {
      span,
      message: made
        ? `'${text}' is never to be speculated, but nothing that ${partner} sends leads to it, so the converter would make it up for ${agent}`
        : `'${text}' is never to be speculated, but it leads to nothing that ${partner} receives, so nothing would wait for it`,
      hint: made
        ? `${pairing}. If it is meant to be made, write '${CONVERTER} -> ${agent}: ${text}'`
        : pairing,
    };
  });
}

/** Two agents mean the same signal, but one has it in another case or the other way round. */
export function nearMisses(flows: Flows): Problem[] {
  const earlier = new Map<string, Endpoint[]>();
  return unpairedIn(flows).flatMap((endpoint) => {
    const { kind, port, span } = endpoint;
    const likes = earlier.get(port.signal.toLowerCase()) ?? [];
    earlier.set(port.signal.toLowerCase(), [...likes, endpoint]);
    const first = likes.find(
      (other) => faces(endpoint, other) && (other.kind === kind || other.port.signal !== port.signal),
    );
    if (!first) return [];

    const [source, target] = (kind === "send" ? [endpoint, first] : [first, endpoint]).map(
      ({ port }) => port.signal,
    );
    const remedy =
      first.kind === kind
        ? "one of the arrows may point the wrong way"
        : `'map ${source} -> ${target}' pairs them`;
    return {
      span,
      message: `'${port.signal}', which ${agentOf(endpoint)} ${kind}s, does not pair with '${first.port.signal}', which ${agentOf(first)} ${first.kind}s`,
      hint: `the converter treats them as unrelated signals: ${remedy}`,
    };
  });
}

/** Where data cannot pass because the other view has it as a control signal, its obstacle says so. */
export function withForgottenData(flows: Flows): Flows {
  const endpoints = [...flows.endpoints.values()];
  const passages = new Map(flows.passages);
  for (const endpoint of endpoints) {
    const { kind, port, declared } = endpoint;
    const passage = passages.get(port)!;
    if (passage.obstacle === undefined || declared === undefined) continue;

    const twin = endpoints.find(
      (other) => other.port.signal === port.signal && other.kind !== kind && faces(endpoint, other),
    );
    if (!twin || twin.declared !== undefined) continue;

    const obstacle =
      `'${port.signal}' is data in the view of ${agentOf(endpoint)}, but that of ${agentOf(twin)} has no 'data' line for it ` +
      `(write 'data ${port.signal}: ${typeText(declared)}' there, or in the glue)`;
    passages.set(port, { ...passage, obstacle });
  }
  return { ...flows, passages };
}
