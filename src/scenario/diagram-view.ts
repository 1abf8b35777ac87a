// One participant's lifeline in a diagram, as the view that a converter is made from.
import type { DataType } from "../machine/types.js";
import { fail, type Problem } from "../text/diagnostics.js";
import { stemOf, type Span } from "../text/source.js";
import { didYouMean } from "../text/suggest.js";
import type { Hmsc } from "./hmsc.js";
import { endsOf, isPassing, OUTSIDE, type Msc, type MscEvent, type Passing } from "./msc.js";
import { NO_VALUE, statedType, type Typing } from "./payloads.js";
import { CONVERTER, totalOrder, type ChartEvent, type Scenario, type ScenarioNode } from "./scenario.js";

const MOST_INTERLEAVINGS = 5000;

/** What of an agent's events goes through the converter. */
export interface Lifeline {
  readonly hmsc: Hmsc;
  readonly agent: string;
  readonly names: ReadonlyMap<string, string>;
  readonly kept: ReadonlySet<MscEvent>;
  readonly labels: ReadonlySet<string>;
  readonly warnings: readonly Problem[];
}

/** `others` are the agents of the other views. */
export function lifelineIn(hmsc: Hmsc, agent: string, others: readonly string[]): Lifeline {
  const names = namesOf(hmsc, agent, others);
  const own = hmsc.nodes.flatMap(({ msc }) =>
    msc.events.filter(isPassing).filter((event) => names.get(event.agent) === agent),
  );

  // Where the diagram names another view's agent, it is plain which of its peers lie behind the converter.
  const isNamed = own.some(({ peer }) => others.includes(names.get(peer)!));
  const counts = ({ peer }: Passing): boolean =>
    peer !== OUTSIDE && (!isNamed || peer === CONVERTER || others.includes(names.get(peer)!));
  const kept = new Set<MscEvent>(own.filter(counts));
  const ignored = new Map(
    own.toReversed().flatMap((event) => (kept.has(event) ? [] : [[event.peer, event.span] as const])),
  );
  const warnings = Array.from(ignored, ([peer, span]): Problem => ({
    span,
    message: `what passes between ${agent} and ${peer} does not go through the converter`,
  }));
  return { hmsc, agent, names, kept, labels: new Set(Array.from(kept, ({ name }) => name)), warnings };
}

/** `words` are by label, and common to all views. A message is data, unless the glue makes it a control signal. */
export function viewOf(
  { hmsc, agent, names, kept, labels, warnings }: Lifeline,
  words: ReadonlyMap<string, string>,
  { data, control }: Typing,
): Scenario {
  const { diagram, end } = hmsc;
  const eventOf = (event: Passing): ChartEvent => {
    const { from, to } = endsOf(event);
    const { kind, name, span } = event;
    return {
      kind,
      from: names.get(from)!,
      to: names.get(to)!,
      signal: words.get(name)!,
      span,
      edge: undefined,
    };
  };

  const nodes = new Array<ScenarioNode>(hmsc.nodes.length);
  hmsc.nodes.forEach(({ name, span, msc, successors }, node) => {
    const nodeOf = (events: readonly MscEvent[], next: readonly number[]): ScenarioNode => {
      const chart = new Map([[agent, totalOrder(events.filter(isPassing).map(eventOf))]]);
      return { name, span, views: [{ agent, span, chart }], successors: next, mayStop: node === end };
    };
    const offset = nodes.length - 1;
    interleavings(msc, kept, span).forEach(({ events, next }, k) => {
      nodes[k === 0 ? node : k + offset] = nodeOf(
        events,
        next.length > 0 ? next.map((step) => step + offset) : successors,
      );
    });
  });

  const typed = [...labels].flatMap((label): [string, DataType][] => {
    const word = words.get(label)!;
    if (data.has(word) || control.some(({ text }) => text === word)) return [];
    return [[word, statedType(label, word) ?? NO_VALUE]];
  });
  return {
    name: diagram.name ?? stemOf(diagram.span.source),
    span: diagram.span,
    agents: [...names.values()].filter((name) => name !== CONVERTER),
    nodes,
    start: 0,
    marksEnds: end !== undefined,
    overlap: undefined,
    warnings: [...hmsc.warnings, ...warnings],
    data: new Map(typed),
    neverSpeculate: new Set(),
    droppable: new Set(),
    maps: [],
    rules: [],
  };
}

/** A participant may be given by its title. */
function namesOf(
  { diagram: { participants, span } }: Hmsc,
  agent: string,
  others: readonly string[],
): Map<string, string> {
  const names = new Map(participants.map(({ name }) => [name, name]));
  for (const given of [agent, ...others].filter((one) => !names.has(one))) {
    const titled = participants.find(({ title }) => title === given);
    if (titled) names.set(titled.name, given);
    else if (given === agent) {
      const hint = didYouMean(agent, names.keys()) ?? `its participants are ${[...names.keys()].join(", ")}`;
      fail(span, `this is given as the view of '${agent}', but has no such participant`, hint);
    }
  }
  return names;
}

interface Piece {
  readonly events: readonly MscEvent[];
  /** Positions among the pieces. None at the end of the chart. */
  readonly next: number[];
}

/** The orders that the lifeline allows for the kept events, as a graph that begins at its first piece. */
function interleavings({ events, predecessors }: Msc, kept: ReadonlySet<MscEvent>, span: Span): Piece[] {
  const agent = events.find((event) => kept.has(event))?.agent;
  const lifeline = [...events.keys()].filter((position) => events[position]!.agent === agent);
  const above = (position: number): number[] =>
    predecessors[position]!.filter((other) => events[other]!.agent === agent);
  if (lifeline.every((position, k) => k === 0 || above(position).includes(lifeline[k - 1]!)))
    return [{ events: events.filter((event) => kept.has(event)), next: [] }];

  const below = new Map(lifeline.map((position) => [position, [] as number[]]));
  for (const position of lifeline) for (const earlier of above(position)) below.get(earlier)!.push(position);

  // A set of events that have happened is known by those that can happen next.
  const first = lifeline.filter((position) => above(position).length === 0);
  const cuts = [{ done: 0n, ready: first, piece: 0 }];
  const pieces: Piece[] = [{ events: [], next: [] }];
  const known = new Map<bigint, number>();
  for (const { done, ready, piece } of cuts) {
    const unseen = ready.find((position) => !kept.has(events[position]!));
    for (const position of unseen === undefined ? ready : [unseen]) {
      const after = done | (1n << BigInt(position));
      if (!known.has(after)) {
        const freed = below
          .get(position)!
          .filter((later) => above(later).every((one) => (after >> BigInt(one)) & 1n));
        known.set(after, pieces.push({ events: [], next: [] }) - 1);
        cuts.push({
          done: after,
          ready: [...ready.filter((one) => one !== position), ...freed],
          piece: known.get(after)!,
        });
      }
      const step = { events: unseen === undefined ? [events[position]!] : [], next: [known.get(after)!] };
      pieces[piece]!.next.push(pieces.push(step) - 1);
    }
    if (cuts.length > MOST_INTERLEAVINGS)
      fail(
        span,
        `the events of ${agent} here can be interleaved in too many ways`,
        "draw fewer of them in parallel",
      );
  }
  return pieces;
}
