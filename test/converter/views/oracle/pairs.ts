// Two graphs with their glue: the files that say so, and what the manual says they mean. It shares no code with src.
//
// A pair has `graphs`, `maps`, `drops`, `never` and perhaps a `rule`. A signal's name decides its type.
import { eventsAhead, eventsOf, hasSignal, isWellFormed, placesOf, viewText } from "./graphs.js";

export const AGENTS = ["A", "B"];

/** The bytes in each field, by the name up to its first `_`. The field "" is the whole, and control signals have none. */
const SHAPES = {
  byte: { "": 1 },
  word: { "": 2 },
  long: { "": 4 },
  ping: { "": 0 },
  cmd: { addr: 1, value: 2 },
};

export function shapeOf(signal) {
  return SHAPES[signal.split("_")[0]];
}

export function signalsOf({ graphs }) {
  return [...new Set(graphs.flatMap(eventsOf).map(({ signal }) => signal))];
}

export function filesOf(pair) {
  const { graphs, maps, drops, never, rule } = pair;
  const glue = [
    "system Pair",
    ...signalsOf(pair)
      .filter(shapeOf)
      .map((signal) => `data ${signal}: ${typeText(shapeOf(signal))}`),
    ...maps.map(({ source, target, order = "" }) => `map ${source} -> ${target} ${order}`),
    ...drops.map((signal) => `drop ${signal}`),
    ...never.map((signal) => `never speculate ${signal}`),
    ...(rule ? ruleLines(rule) : []),
  ];
  const views = AGENTS.map((agent, side) => ({
    agent,
    name: `${agent.toLowerCase()}.hmsc`,
    content: viewText(graphs[side], agent, AGENTS[1 - side]),
  }));
  return { views, glue: `${glue.join("\n")}\n` };
}

function typeText(shape) {
  if ("" in shape) return shape[""] === 0 ? "{}" : `u${8 * shape[""]}`;
  const fields = Object.entries(shape).map(([field, bytes]) => `${field}: u${8 * bytes}`);
  return `{ ${fields.join(", ")} }`;
}

/** A rule has a latch, which the event `on` sets and `off` clears. The event `guarded` needs it to be as `wanted`. */
function ruleLines({ on, off, guarded, wanted }) {
  return [
    `pred latched(t) = exists s: s < t and ${on}(s) and not (exists u: s < u < t and ${off}(u))`,
    `require forall t: ${guarded}(t) implies ${wanted ? "" : "not "}latched(t)`,
  ];
}

/** The latch after an event, or undefined if the event breaks the rule. */
export function latchAfter(rule, latch, { side, signal }) {
  const name = `${AGENTS[side]}.${signal}`;
  if (name === rule?.guarded && latch !== rule.wanted) return undefined;
  return name === rule?.on || (latch && name !== rule?.off);
}

export function eventNames({ graphs }) {
  return [
    ...new Set(
      graphs.flatMap((graph, side) => eventsOf(graph).map(({ signal }) => `${AGENTS[side]}.${signal}`)),
    ),
  ];
}

/** Its graphs are well formed, and its glue names only what they have. */
export function isLegal(pair) {
  const { graphs, maps, drops, never, rule } = pair;
  const joins = ({ source, target }, side) =>
    hasSignal(graphs[side], true, partOf(source).signal) &&
    hasSignal(graphs[1 - side], false, partOf(target).signal);
  return (
    graphs.every(isWellFormed) &&
    maps.every((map) => joins(map, 0) || joins(map, 1)) &&
    [...drops, ...never].every((signal) => signalsOf(pair).includes(signal)) &&
    (!rule || [rule.on, rule.off, rule.guarded].every((name) => eventNames(pair).includes(name)))
  );
}

/** The signals under `never speculate` that the converter would make, or that no channel carries at all. */
export function emptyPromisesOf(pair) {
  const channels = [0, 1].flatMap((from) => channelsFrom(pair, from));
  return pair.never.filter((signal) => {
    const isMadeFor = (graph, side) =>
      hasSignal(graph, false, signal) &&
      !channels.some(({ from, target }) => from !== side && target.signal === signal);
    const isCarried = channels.some(({ source, target }) => [source.signal, target.signal].includes(signal));
    return pair.graphs.some(isMadeFor) || !isCarried;
  });
}

function partOf(name) {
  const [signal, field = ""] = name.split(".");
  return { signal, field };
}

/**
 * The `channels`, and each side's `places`. An event also gets its `side`, the `channels` that it fills or empties,
 * and `isBarred` if it would lose or invent data. A place gets the channels that its side can still use, as `usable`.
 */
export function meaningOf(pair) {
  const channels = [0, 1].flatMap((from) => channelsFrom(pair, from));
  const places = pair.graphs.map(placesOf);
  places.forEach((own, side) => {
    for (const event of own.flatMap(({ events }) => events)) {
      const { sends, signal, again } = event;
      const joined = channels.filter(({ from, source, target }) =>
        sends ? from === side && source.signal === signal : from !== side && target.signal === signal,
      );
      const isStray = shapeOf(signal) !== undefined && joined.length === 0;
      const isBarred = isStray && !(sends && pair.drops.includes(signal));
      Object.assign(event, { side, channels: again ? [] : joined, isBarred });
    }
    for (const place of own) place.usable = new Set(eventsAhead(place).flatMap((event) => event.channels));
    markSubstitutes(own);
  });
  return { channels, places, rule: pair.rule };
}

/** A substitute is made up within a transaction, in place of a shared control signal, and is not the only way to end it. */
function markSubstitutes(places) {
  const between = betweenTransactions(places);
  const isSharedControl = ({ sends, channels }) => !sends && channels.some(({ isData }) => !isData);
  for (const place of places.filter((one) => !between.includes(one) && one.events.some(isSharedControl))) {
    for (const event of place.events.filter(({ sends, channels }) => !sends && channels.length === 0)) {
      const isOther = ({ sends, signal }) => sends || signal !== event.signal;
      event.isSubstitute = eventsAhead(place, isOther).some(
        (next) => isOther(next) && between.includes(next.target),
      );
    }
  }
}

/** The ends and the places like the first, or else the stops from which the view never goes on from one of those. */
function betweenTransactions(places) {
  const textOf = ({ events }) =>
    String(events.map(({ sends, signal, target }) => [sends, signal, target.number]).sort());
  const isBoundary = (place) => place.stop === "declared" || textOf(place) === textOf(places[0]);
  const returns = (place) =>
    eventsAhead(place).some(({ target }) => isBoundary(target) && target.events.length > 0);
  return places.filter((place) => isBoundary(place) || (place.stop === "assumed" && !returns(place)));
}

/** A message puts `filling` units into its channel, or takes `emptying` out. */
function channelsFrom(pair, from) {
  const { graphs, maps, never } = pair;
  const unmapped = signalsOf(pair).filter(
    (signal) => !maps.some(({ source }) => partOf(source).signal === signal),
  );
  return [...maps, ...unmapped.map((signal) => ({ source: signal, target: signal }))].flatMap((map) => {
    const [source, target] = [partOf(map.source), partOf(map.target)];
    if (!hasSignal(graphs[from], true, source.signal) || !hasSignal(graphs[1 - from], false, target.signal))
      return [];

    const [sent, received] = [source, target].map(({ signal, field }) => shapeOf(signal)?.[field] || 1);
    return {
      name: sent < received ? map.source : map.target,
      from,
      source,
      target,
      order: map.order,
      isData: shapeOf(source.signal) !== undefined,
      isNeverAhead: never.includes(source.signal) || never.includes(target.signal),
      filling: Math.max(1, sent / received),
      emptying: Math.max(1, received / sent),
    };
  });
}

export function isOpen(channel, places) {
  return places.every(({ usable }) => usable.has(channel));
}

/** It may stop and has nothing to send. A place without any event is such a one. */
export function isAtRest({ stop, events }) {
  return stop !== "no" && !events.some(({ sends }) => sends);
}
