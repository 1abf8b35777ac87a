// Finds the polls: made signals that draw data from one agent, which another asks for with a request of its own.
import { isMessage, type MessageEvent } from "../scenario/scenario.js";
import type { Channel, Share } from "./data/channels.js";
import { Lettering } from "./direction/letters.js";
import type { Plan, PlannedNode } from "./plan.js";

/** `poll` is made, and has its receiver send what answers `request`. Both stand in one node. */
export interface Demand {
  readonly poll: MessageEvent;
  readonly request: MessageEvent;
  readonly data: string;
}

/** Of the nodes that may follow a poll with data, so many are looked at. */
const MOST_ANSWERS = 8;

/** By node. */
export function demandsOf(plan: Plan): Demand[][] {
  const { nodes } = plan;
  const lettering = new Lettering(plan);
  const sources = nodes.map(
    ({ shares }) =>
      new Set([...shares.values()].flat().flatMap(({ channel }) => (channel.isData ? channel.from : []))),
  );

  return nodes.map((planned, node) => {
    const demands = new Map<MessageEvent, Demand>();
    for (const [agent, events] of planned.lifelines.size > 1 ? planned.lifelines : []) {
      const last = events.findLast(isMessage);
      const isOpen = last?.kind === "receive" && !planned.shares.has(last);
      const answers = isOpen ? lettering.sequel(node).filter((next) => sources[next]!.has(agent)) : [];
      const runs = [[planned], ...answers.slice(0, MOST_ANSWERS).map((next) => [planned, nodes[next]!])];
      for (const demand of runs.flatMap((run) => demandsOn(agent, run)))
        if (!demands.has(demand.poll)) demands.set(demand.poll, demand);
    }
    return [...demands.values()];
  });
}

/** The demands of the first node on the agent. The data may come in a later one. */
function demandsOn(agent: string, run: readonly PlannedNode[]): Demand[] {
  const demands: Demand[] = [];
  const requests = new Map<string, Requests>();
  const passed = new Map<Channel, number>();
  let poll: MessageEvent | undefined;
  // The request may depend on what the agent sends after the poll, so a later poll is the better one to hold back.
  let isAnswered = false;

  for (const { event, shares, isFirst } of messagesOf(agent, run)) {
    if (event.kind === "receive" && shares.length === 0 && isFirst && !event.again && (!poll || isAnswered))
      [poll, isAnswered] = [event, false];
    if (event.kind === "send" && shares.length > 0) isAnswered = true;
    for (const { channel } of event.kind === "send" && poll ? shares : []) {
      if (!channel.isData) continue;
      if (!requests.has(channel.to)) requests.set(channel.to, requestsOf(channel.to, run));
      const request = requests.get(channel.to)!.get(channel)?.[passed.get(channel) ?? 0];
      const isHeard = request?.units.some(
        ([other, unit]) => other.to === agent && unit < (passed.get(other) ?? 0),
      );
      if (request && !isHeard) demands.push({ poll: poll!, request: request.event, data: event.signal });
    }
    if (event.kind === "send" && shares.some(({ channel }) => channel.isData)) poll = undefined;
    for (const { channel, count } of shares) passed.set(channel, (passed.get(channel) ?? 0) + count);
  }
  return demands;
}

interface Request {
  readonly event: MessageEvent;
  /** The first that it puts into each of its channels. */
  readonly units: readonly (readonly [Channel, number])[];
}

/** For each unit that an agent is given, its last send before, if that is in the first node. */
type Requests = Map<Channel, (Request | undefined)[]>;

function requestsOf(agent: string, run: readonly PlannedNode[]): Requests {
  const requests: Requests = new Map();
  const sent = new Map<Channel, number>();
  let last: Request | undefined;
  for (const { event, shares, isFirst } of messagesOf(agent, run)) {
    if (event.kind === "send")
      last = isFirst
        ? { event, units: shares.map(({ channel }) => [channel, sent.get(channel) ?? 0]) }
        : undefined;
    for (const { channel, count } of shares) {
      if (event.kind === "send") sent.set(channel, (sent.get(channel) ?? 0) + count);
      else if (!requests.has(channel)) requests.set(channel, []);
      for (let unit = 0; unit < count; unit++) requests.get(channel)?.push(last);
    }
  }
  return requests;
}

function messagesOf(
  agent: string,
  run: readonly PlannedNode[],
): { event: MessageEvent; shares: readonly Share[]; isFirst: boolean }[] {
  return run.flatMap(({ lifelines, shares }, k) =>
    (lifelines.get(agent) ?? [])
      .filter(isMessage)
      .map((event) => ({ event, shares: shares.get(event) ?? [], isFirst: k === 0 })),
  );
}
