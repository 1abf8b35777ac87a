// Whether a converter exists, straight from the definition in docs/view-methods.md, for given buffers and treatments.
//
// `terms` has `depths` and `treatments` by channel, and the two narrowings `servesEach` and `isHonest`.
import { closure } from "./graphs.js";
import { isAtRest, isOpen, latchAfter } from "./pairs.js";

const MOST_POSITIONS = 3000;

/** Thrown where a pair is not small. */
export class TooLarge extends Error {}

/** Strikes out the positions from which a goal is out of reach, until none is left to strike. */
export function wins(meaning, terms) {
  const [start, ...others] = positionsOf(meaning, terms);
  const goals = goalsOf(meaning, terms, start);
  const alive = new Set([start, ...others]);
  const movesAt = ({ moves }) => moves.filter((outcomes) => outcomes.every(({ to }) => alive.has(to)));

  for (let size; size !== alive.size && alive.has(start);) {
    size = alive.size;
    for (const goal of goals) for (const position of failing(goal, alive, movesAt)) alive.delete(position);
  }
  return alive.has(start);
}

/** The same without a fixpoint: it tries every set of moves at every position that the earlier sets lead to. */
export function winsByEnumeration(meaning, terms, mostTries) {
  const [start] = positionsOf(meaning, terms);
  const goals = goalsOf(meaning, terms, start);
  const chosen = new Map();
  const movesAt = (position) => chosen.get(position) ?? [];
  let tries = 0;

  const canComplete = () => {
    if (++tries > mostTries) throw new TooLarge();
    const reached = closure([start], (position) =>
      movesAt(position).flatMap((move) => move.map(({ to }) => to)),
    );
    const open = [...reached].find((position) => !chosen.has(position));
    if (!open) return goals.every((goal) => failing(goal, reached, movesAt).length === 0);

    for (let subset = 0; subset < 2 ** open.moves.length; subset++) {
      chosen.set(
        open,
        open.moves.filter((_, move) => subset & (1 << move)),
      );
      if (canComplete()) return true;
    }
    chosen.delete(open);
    return false;
  };
  return canComplete();
}

/** A goal that `applies` at a position is reached where it `holds`, or by a step that `meets` it, along steps that it `permits`. */
function goalsOf({ channels }, { servesEach }, start) {
  const data = channels.filter(({ isData }) => isData);
  const isEmpty = (position, channel) => position.units[channels.indexOf(channel)] === 0;

  const drain = channels.map((channel) => ({
    holds: (position) => isEmpty(position, channel),
    meets: ({ delivered }) => delivered.includes(channel),
  }));
  const move = [0, 1].map((side) => ({
    holds: ({ places }) => isAtRest(places[side]),
    meets: ({ event }) => event.side === side,
  }));
  const groups = [data.length > 0 ? data : channels, ...(servesEach ? data.map((channel) => [channel]) : [])];
  const deliver = groups.flatMap((group) => {
    const isOver = ({ places }) => !group.some((channel) => isOpen(channel, places));
    const meets = ({ delivered }) => delivered.some((channel) => group.includes(channel));
    return [
      { holds: isOver, meets },
      { applies: (position) => position === start && !isOver(start), meets },
    ];
  });
  const flush = [0, 1].map((side) => ({
    applies: ({ places }) => places[side].stop === "declared",
    holds: (position) => data.every((channel) => channel.from !== side || isEmpty(position, channel)),
    permits: ({ event }) => !(event.sends && event.side === side),
  }));
  return [...drain, ...move, ...deliver, ...flush];
}

function failing(
  { applies = () => true, holds = () => false, meets = () => false, permits = () => true },
  positions,
  movesAt,
) {
  const before = new Map(Array.from(positions, (position) => [position, []]));
  const there = [...positions].filter(holds);
  for (const position of positions) {
    for (const outcomes of movesAt(position)) {
      for (const step of outcomes.filter(permits)) {
        if (meets(step)) there.push(position);
        before.get(step.to).push(position);
      }
    }
  }

  const near = closure(there, (position) => before.get(position));
  return [...positions].filter((position) => applies(position) && !near.has(position));
}

/** All that safe moves lead to, the start first. Each has its `moves`, and a move is the list of its outcomes. */
function positionsOf(meaning, terms) {
  const known = new Map();
  const unique = (position) => {
    const { places, units, flags, latch, given } = position;
    const key = `${places[0].number} ${places[1].number} ${units} ${flags} ${latch} ${given}`;
    if (!known.has(key)) known.set(key, position);
    if (known.size > MOST_POSITIONS) throw new TooLarge();
    return known.get(key);
  };

  const zeros = meaning.channels.map(() => 0);
  const retries = meaning.places
    .flat()
    .flatMap(({ events }) => events.filter(({ sends, again }) => again && !sends));
  const repeatable = new Set(retries.map(({ side, signal }) => `${side} ${signal}`));
  unique({
    places: meaning.places.map(([first]) => first),
    units: zeros,
    flags: zeros,
    latch: false,
    given: [],
  });

  for (const position of known.values()) {
    const moves = position.places.flatMap(({ events }) => [
      events.filter(({ sends }) => sends),
      ...events.filter(({ sends }) => !sends).map((event) => [event]),
    ]);
    position.moves = moves
      .map((events) => events.map((event) => stepOf(meaning, terms, repeatable, position, event)))
      .filter((outcomes) => outcomes.length > 0 && !outcomes.includes(undefined))
      .map((outcomes) => outcomes.map((step) => ({ ...step, to: unique(step.to) })));
  }
  return [...known.values()];
}

/** Undefined where the event is unsafe. */
function stepOf({ channels, rule }, { depths, treatments, isHonest }, repeatable, position, event) {
  const { side, sends, signal, again, target } = event;
  const port = `${side} ${signal}`;
  const latch = latchAfter(rule, position.latch, event);
  if (event.isBarred || latch === undefined) return undefined;
  if (again && !sends && !position.given.includes(port)) return undefined;
  if (isHonest && event.isSubstitute) return undefined;

  const [units, flags, delivered] = [[...position.units], [...position.flags], []];
  for (const channel of event.channels) {
    const index = channels.indexOf(channel);
    const treatment = treatments.get(channel) ?? "paired";
    if (treatment === "paired") units[index] += sends ? channel.filling : -channel.emptying;
    else flags[index] = Number(sends);

    const isReal = treatment === "paired" || position.flags[index] === 1;
    if (units[index] < 0 || units[index] > depths.get(channel)) return undefined;
    if (!sends && !isReal && treatment !== "ahead") return undefined;
    if (!sends && isReal) delivered.push(channel);
  }
  if (delivered.some(({ isData }) => isData))
    channels.forEach(({ from }, index) => (flags[index] = from === side ? 0 : flags[index]));

  const isFirst = !sends && repeatable.has(port) && !position.given.includes(port);
  const given = isFirst ? [...position.given, port].sort() : position.given;
  return { event, delivered, to: { places: position.places.with(side, target), units, flags, latch, given } };
}
