// An agent's graph of nodes as plain data: a short notation for it, its `.hmsc` text, and the places that it has.

/**
 * Nodes are separated by `|`, and the first is the start. `!a` sends, `?a` receives, `!a*` is a retry, `>0,2` names the
 * nodes that may follow, and `.` marks an `end`.
 */
export function graphOf(notation) {
  return notation.split("|").map((node) => ({
    events: Array.from(node.matchAll(/([!?])(\w+)(\*?)/g), ([, mark, signal, star]) => ({
      sends: mark === "!",
      signal,
      again: star === "*",
    })),
    next: />([\d,]+)/.exec(node)?.[1].split(",").map(Number) ?? [],
    end: node.includes("."),
  }));
}

export function eventsOf(graph) {
  return graph.flatMap(({ events }) => events);
}

export function hasSignal(graph, sends, signal) {
  return eventsOf(graph).some((event) => event.sends === sends && event.signal === signal);
}

export function viewText(graph, agent, peer) {
  const lines = [`agent ${agent}, ${peer}`, "start N0"];
  graph.forEach(({ events, next, end }, node) => {
    const arrows = events.map(
      ({ sends, signal, again }) =>
        `  ${sends ? `${agent} -> ${peer}` : `${peer} -> ${agent}`}: ${signal}${again ? " again" : ""}`,
    );
    lines.push(`node N${node} {`, ...arrows, "}");
    if (next.length > 0) lines.push(`N${node} -> ${next.map((other) => `N${other}`).join(", ")}`);
    if (end) lines.push(`end N${node}`);
  });
  return `${lines.join("\n")}\n`;
}

/** All that can be reached from the first items. */
export function closure(first, successors) {
  const reached = new Set(first);
  for (const item of reached) for (const next of successors(item)) reached.add(next);
  return reached;
}

/** Without the nodes that cannot be reached. */
export function trimmed(graph) {
  const kept = [...closure([0], (node) => graph[node].next)].sort((a, b) => a - b);
  return kept.map((node) => ({
    ...graph[node],
    next: [...new Set(graph[node].next)].map((other) => kept.indexOf(other)),
  }));
}

/**
 * A place is all that may come after the messages so far. It has `events`, each with its `target` place, and `stop`,
 * which is "declared", "assumed" or "no". The start is the first.
 */
export function placesOf(graph) {
  const marksEnds = graph.some(({ end }) => end);
  const usualStop = marksEnds ? "declared" : "assumed";
  const places = new Map();

  const placeAt = (points, isStart) => {
    const finished = closure(
      points.filter(([node, done]) => done === graph[node].events.length).map(([node]) => node),
      (node) => graph[node].next.filter((next) => graph[next].events.length === 0),
    );
    const entered = [...finished].flatMap((node) => graph[node].next.map((next) => [next, 0]));
    const ahead = [...points, ...entered].filter(([node, done]) => done < graph[node].events.length);

    let stop = isStart || [...finished].some((node) => graph[node].end || !marksEnds) ? usualStop : "no";
    if ([...finished].some((node) => graph[node].next.length === 0)) stop = "declared";
    const key = [stop, ...new Set(ahead.map(String).sort())].join(" ");
    if (!places.has(key)) places.set(key, { number: places.size, stop, ahead, events: [] });
    return places.get(key);
  };

  placeAt([[0, 0]], true);
  for (const { ahead, events } of places.values()) {
    const textAt = ([node, done]) => JSON.stringify(graph[node].events[done]);
    for (const text of new Set(ahead.map(textAt))) {
      const passed = ahead.filter((point) => textAt(point) === text).map(([node, done]) => [node, done + 1]);
      events.push({ ...JSON.parse(text), target: placeAt(passed, false) });
    }
  }
  return [...places.values()];
}

/** The events that can still happen from a place, on paths of events that all pass the test. */
export function eventsAhead(place, passes = () => true) {
  const reached = closure([place], ({ events }) => events.filter(passes).map(({ target }) => target));
  return [...reached].flatMap(({ events }) => events);
}

/** It says something, each retry has an original, and no retry looks like a new message. */
export function isWellFormed(graph) {
  const places = placesOf(graph);
  const hasOriginal = (retry) => {
    const isAlike = ({ sends, signal }) => sends === retry.sends && signal === retry.signal;
    const isOriginal = (event) => isAlike(event) && !event.again;
    if (places.some(({ events }) => events.filter(isAlike).length > 1)) return false;
    if (retry.sends) return !eventsAhead(places[0], (event) => !isOriginal(event)).includes(retry);

    const originals = places.flatMap(({ events }) => events.filter(isOriginal));
    return originals.some(({ target }) => eventsAhead(target).includes(retry));
  };
  return (
    eventsOf(graph).length > 0 &&
    places.every(({ events }) => events.every((event) => !event.again || hasOriginal(event)))
  );
}
