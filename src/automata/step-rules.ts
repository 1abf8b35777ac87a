// When time may pass and edges may be taken together, by the "Semantics" page of UPPAAL's manual and by the
// description of TChecker's format.
import { castOf } from "./cast.js";
import { afterTaking, holds, locationOf, type ConcreteState, type Taken } from "./concrete-state.js";
import { resolve } from "./evaluate.js";
import type { Network, Participant, Vector } from "./model.js";
import { showRational } from "./rational.js";

/** Why something is not allowed, or nothing if it is. */
export type Objection = string | undefined;

export function objectionToDelay(network: Network, state: ConcreteState): Objection {
  const urgency = urgentLocation(network, state) ?? urgentChannel(network, state);
  return urgency && `time cannot pass while ${urgency}`;
}

/** The invariants of the state that the step leads to are for the caller to check. */
export function objectionToStep(taken: readonly Taken[], network: Network, state: ConcreteState): Objection {
  return (
    disabledEdge(taken, network, state) ??
    wrongPartners(taken, network, state) ??
    ignoredCommitment(taken, network, state) ??
    higherPriority(taken, network, state)
  );
}

export function brokenInvariant(
  network: Network,
  state: ConcreteState,
  among: readonly number[] = everyoneIn(network),
): Objection {
  const process = among.find((one) => !holds(locationOf(one, network, state).invariant, state));
  if (process === undefined) return undefined;
  return `the invariant of ${showLocation(process, network, state)} does not hold at ${showRational(state.time)}`;
}

function urgentLocation(network: Network, state: ConcreteState): Objection {
  const urgencyOf = (process: number): string => locationOf(process, network, state).urgency;
  const process = castOf(network).hurrying.find((one) => urgencyOf(one) !== "ordinary");
  return process === undefined
    ? undefined
    : `${showLocation(process, network, state)} is ${urgencyOf(process)}`;
}

function urgentChannel(network: Network, state: ConcreteState): Objection {
  const sendsUrgently = ({ edge: { sync } }: Taken): boolean =>
    sync?.direction === "send" &&
    network.channels[typeof sync.channel === "number" ? sync.channel : sync.channel.first]!.urgent;
  if (!castOf(network).hasUrgentChannels) return undefined;

  for (const sender of enabledEdges(sendsUrgently, network, state)) {
    const { broadcast, name } = network.channels[channelOf(sender, state)]!;
    if (broadcast || listeners(sender, network, state).length > 0)
      return `the urgent channel ${name} is ready`;
  }
  return undefined;
}

function disabledEdge(taken: readonly Taken[], network: Network, state: ConcreteState): Objection {
  for (const move of taken) {
    if (move.edge.source !== state.locations[move.process])
      return `${showEdge(move, network)} does not start in ${showLocation(move.process, network, state)}`;
    if (!holds(move.edge.guard, state)) return `the guard of ${showEdge(move, network)} does not hold`;
  }
  return undefined;
}

function wrongPartners(taken: readonly Taken[], network: Network, state: ConcreteState): Objection {
  const [sender, receivers] = [taken[0]!, taken.slice(1)];
  if (isSynchronous(sender, network)) return wrongParticipants(taken, network, state);
  if (sender.edge.sync === undefined && receivers.length === 0) return undefined;
  if (sender.edge.sync?.direction !== "send") return `${showEdge(sender, network)} does not send`;

  const { name, broadcast } = network.channels[channelOf(sender, state)]!;
  const able = listeners(sender, network, state);
  const stranger = receivers.find((a) => !able.some((b) => a.process === b.process && a.edge === b.edge));
  if (stranger !== undefined) return `${showEdge(stranger, network)} cannot receive this ${name}`;
  if (!broadcast) return receivers.length === 1 ? undefined : `${name} needs exactly one receiver`;

  const absent = able.find((a) => !receivers.some((b) => a.process === b.process));
  if (absent !== undefined) return `${network.processes[absent.process]!.name} must receive ${name}`;

  const ordered = receivers.every(({ process }, i) => i === 0 || receivers[i - 1]!.process < process);
  return ordered ? undefined : `each process receives ${name} once, in the order of the system`;
}

function wrongParticipants(taken: readonly Taken[], network: Network, state: ConcreteState): Objection {
  const isInstanceOf = ({ participants }: Vector): boolean => {
    const present = participants.filter((participant) => taken.some((move) => plays(move, participant)));
    return (
      present.length === taken.length &&
      present.every((participant, i) => plays(taken[i]!, participant)) &&
      participants.every((participant) => participant.weak || present.includes(participant)) &&
      participants.every((one) => present.includes(one) || edgesFor(one, network, state).length === 0)
    );
  };
  if (network.vectors?.some(isInstanceOf)) return undefined;

  const shown = taken.map(
    ({ process, edge }) => `${network.processes[process]!.name}@${network.events?.[edge.event!] ?? ""}`,
  );
  return `no synchronisation takes just ${shown.join(":")} here`;
}

function ignoredCommitment(taken: readonly Taken[], network: Network, state: ConcreteState): Objection {
  const isCommitted = (process: number): boolean =>
    locationOf(process, network, state).urgency === "committed";
  const committed = castOf(network).hurrying.find(isCommitted);
  if (committed === undefined || taken.some(({ process }) => isCommitted(process))) return undefined;
  return `${showLocation(committed, network, state)} is committed and must be left first`;
}

function higherPriority(taken: readonly Taken[], network: Network, state: ConcreteState): Objection {
  const { channels, processes, silentPriority = 0 } = network;
  if (!castOf(network).hasPriorities) return undefined;

  const ofChannel = ([first]: readonly Taken[]): number =>
    first!.edge.sync === undefined ? silentPriority : (channels[channelOf(first!, state)]!.priority ?? 0);
  const ofProcesses = (step: readonly Taken[]): number =>
    Math.max(...step.map(({ process }) => processes[process]!.priority ?? 0));

  for (const rival of synchronisedSteps(network, state)) {
    const lead = ofChannel(rival) - ofChannel(taken) || ofProcesses(rival) - ofProcesses(taken);
    if (lead <= 0 || ignoredCommitment(rival, network, state) !== undefined) continue;
    if (brokenInvariant(network, afterTaking(rival, network, state)) === undefined)
      return `${showEdge(rival[0]!, network)} has a higher priority`;
  }
  return undefined;
}

/** Every choice of enabled edges that belong together. */
function* synchronisedSteps(network: Network, state: ConcreteState): Generator<Taken[]> {
  const leads = (move: Taken): boolean =>
    move.edge.sync?.direction !== "receive" && !isSynchronous(move, network);
  for (const first of enabledEdges(leads, network, state)) {
    if (first.edge.sync === undefined) {
      yield [first];
      continue;
    }

    const able = listeners(first, network, state);
    const byProcess = network.processes.map((_, index) => able.filter(({ process }) => process === index));
    const { broadcast } = network.channels[channelOf(first, state)]!;
    yield* choices([[first], ...(broadcast ? byProcess.filter(({ length }) => length > 0) : [able])]);
  }

  for (const { participants } of network.vectors ?? []) {
    const options = participants
      .map((participant) => edgesFor(participant, network, state))
      .filter(({ length }, i) => length > 0 || !participants[i]!.weak);
    if (options.length > 0) yield* choices(options);
  }
}

function* choices(options: readonly (readonly Taken[])[]): Generator<Taken[]> {
  const [first, ...others] = options;
  if (first === undefined) yield [];
  else for (const move of first) for (const rest of choices(others)) yield [move, ...rest];
}

function isSynchronous(move: Taken, { vectors = [] }: Network): boolean {
  return vectors.some(({ participants }) => participants.some((participant) => plays(move, participant)));
}

function plays({ process, edge }: Taken, participant: Participant): boolean {
  return process === participant.process && edge.event === participant.event;
}

function edgesFor(participant: Participant, network: Network, state: ConcreteState): Taken[] {
  return enabledEdges((move) => plays(move, participant), network, state, [participant.process]);
}

/** The enabled edges of other processes that receive what the sender sends. */
function listeners(sender: Taken, network: Network, state: ConcreteState): Taken[] {
  const channel = channelOf(sender, state);
  const mayReceive = ({ process, edge: { sync } }: Taken): boolean =>
    process !== sender.process &&
    sync?.direction === "receive" &&
    (typeof sync.channel !== "number" || sync.channel === channel);
  const among = [...(castOf(network).receiving.get(channel) ?? [])];
  return enabledEdges(mayReceive, network, state, among).filter(
    (receiver) => channelOf(receiver, state) === channel,
  );
}

/** No guard is evaluated but those of the edges that are `wanted`. */
function enabledEdges(
  wanted: (move: Taken) => boolean,
  network: Network,
  state: ConcreteState,
  among: readonly number[] = everyoneIn(network),
): Taken[] {
  return among.flatMap((process) =>
    network.processes[process]!.edges.filter(({ source }) => source === state.locations[process])
      .map((edge) => ({ process, edge }))
      .filter((move) => wanted(move) && holds(move.edge.guard, state)),
  );
}

function everyoneIn({ processes }: Network): number[] {
  return [...processes.keys()];
}

function channelOf({ edge }: Taken, state: ConcreteState): number {
  return resolve(edge.sync!.channel, state);
}

function showLocation(process: number, network: Network, state: ConcreteState): string {
  return `${network.processes[process]!.name}.${locationOf(process, network, state).name}`;
}

function showEdge({ process, edge }: Taken, network: Network): string {
  const { name, locations } = network.processes[process]!;
  return `${name}.${locations[edge.source]!.name} -> ${locations[edge.target]!.name}`;
}
