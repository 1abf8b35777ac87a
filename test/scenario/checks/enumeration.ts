// The definitions of the checks, followed naively: every path up to a length, and every execution of each.
import { OUTSIDE } from "../../../src/scenario/msc.js";

/** The paths from a node that cannot be extended without passing some node more than `visits` times. */
export function pathsFrom({ nodes }, start, visits, isAllowed = (node) => node >= 0) {
  const extend = (path) => {
    const open = nodes[path.at(-1)].successors.filter(
      (next) => isAllowed(next) && path.filter((node) => node === next).length < visits,
    );
    if (++steps > 3000) throw new RangeError("too many paths");
    return open.length === 0 ? [path] : open.flatMap((next) => extend([...path, next]));
  };
  let steps = 0;
  return extend([start]);
}

/** The events of a path, each with all that are above it on its lifeline, and with its send. */
export function eventsOn({ nodes }, path) {
  const all = [];
  for (const node of path) {
    const { events, predecessors, partners } = nodes[node].msc;
    const own = events.map((event) => ({
      ...event,
      above: all.filter(({ agent }) => agent === event.agent),
    }));
    const climb = (k) => predecessors[k].flatMap((earlier) => [own[earlier], ...climb(earlier)]);
    own.forEach((event, k) => {
      event.above.push(...new Set(climb(k)));
      if (event.kind === "receive") event.send = own[partners[k]];
    });
    all.push(...own);
  }
  return all;
}

export const isMessage = ({ kind }) => kind === "send" || kind === "receive";

/** Calls `visit` with each step of each execution over FIFO channels. `mayReceive` is asked at the head of a queue. */
function execute(events, mayReceive, visit) {
  const bits = new Map(events.map((event, k) => [event, 1n << BigInt(k)]));
  const needs = new Map(
    events.map((event) => [event, event.above.reduce((all, one) => all | bits.get(one), 0n)]),
  );
  const seen = new Set();
  const explore = (done, queues) => {
    const key = `${done} ${Object.keys(queues)
      .sort()
      .map((channel) => queues[channel].map((send) => bits.get(send)))
      .join(";")}`;
    if (seen.has(key)) return;
    if (seen.add(key).size > 3000) throw new RangeError("too many executions");

    for (const event of events) {
      if (done & bits.get(event)) continue;
      const isReady = (done & needs.get(event)) === needs.get(event);
      const { agent, peer } = event.send ?? event;
      const channel = `${agent} ${peer}`;
      const queue = queues[channel] ?? [];
      if (event.send ? queue[0] !== event.send || !mayReceive(isReady) : !isReady) continue;

      const isSend = event.kind === "send" && peer !== OUTSIDE;
      const after =
        event.send || isSend ? { ...queues, [channel]: isSend ? [...queue, event] : queue.slice(1) } : queues;
      visit(event, (other) => (done & bits.get(other)) !== 0n, after);
      explore(done | bits.get(event), after);
    }
  };
  explore(0n, {});
}

/** Each pair of labels of which the second can arrive too early, if messages are taken as they come. */
export function racesOn(events) {
  const races = new Set();
  execute(
    events,
    () => true,
    (event, isDone) => {
      for (const earlier of event.above)
        if (isMessage(earlier) && !isDone(earlier)) races.add(`${earlier.name} ${event.name}`);
    },
  );
  return races;
}

/** Raises `sizes` to the longest queues, if messages wait until they are due. */
export function raiseSizes(events, sizes) {
  execute(
    events,
    (isReady) => isReady,
    (_event, _isDone, queues) => {
      for (const [channel, { length }] of Object.entries(queues))
        sizes[channel] = Math.max(sizes[channel] ?? 0, length);
    },
  );
}

export function reaches({ nodes }, start, mayPass = (node) => node >= 0) {
  const reached = new Set(nodes[start].successors);
  for (const node of reached) if (mayPass(node)) nodes[node].successors.forEach((next) => reached.add(next));
  return reached;
}

export function hasNonLocalChoice(hmsc) {
  const { nodes } = hmsc;
  const initiators = (chart) =>
    new Set(
      pathsFrom(hmsc, chart, 1)
        .flatMap((path) => eventsOn(hmsc, path))
        .filter(({ kind, above }) => kind === "send" && !above.some(isMessage))
        .map(({ agent }) => agent),
    );
  return nodes.some((_, node) => {
    const isJunction = (next) => nodes[next].isJunction;
    const casts = [...reaches(hmsc, node, isJunction)].filter((next) => !isJunction(next)).map(initiators);
    return casts.length > 1 && casts.some((cast) => cast.size > 1 || `${[...cast]}` !== `${[...casts[0]]}`);
  });
}

/** Each channel that some elementary cycle uses without any chain of messages back. */
export function unboundedChannels(hmsc) {
  const channels = new Set();
  hmsc.nodes.forEach((_, first) => {
    for (const path of pathsFrom(hmsc, first, 1, (node) => node > first)) {
      path.forEach((last, k) => {
        if (!hmsc.nodes[last].successors.includes(first)) return;
        const sends = eventsOn(hmsc, path.slice(0, k + 1)).flatMap(({ send }) => send ?? []);
        for (const { agent, peer } of sends) {
          const told = new Set([peer]);
          for (const one of told) for (const send of sends) if (send.agent === one) told.add(send.peer);
          if (!told.has(agent)) channels.add(`${agent} ${peer}`);
        }
      });
    }
  });
  return channels;
}

export function breaksFifo(events) {
  const before = (event) => {
    const found = new Set([event]);
    for (const { above, send } of found) for (const cause of [...above, send ?? event]) found.add(cause);
    return found;
  };
  const receives = events.filter(({ send }) => send);
  return receives.some((x) =>
    receives.some(
      (y) => x.agent === y.agent && x.peer === y.peer && before(y).has(x) && !before(y.send).has(x.send),
    ),
  );
}
