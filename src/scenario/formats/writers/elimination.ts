// The runs of a high-level chart as a pattern, by state elimination with the lightest state first (Delgado and Morais, 2004).
import { fail } from "../../../text/diagnostics.js";
import { componentsOf } from "../../checks/cycles.js";
import { DEEPEST_NESTING, type Graph } from "../../diagram.js";
import { reachableNodes } from "../../graph.js";
import { NOTHING, simplify, type Pattern } from "./pattern.js";
import type { Warnings } from "./steps.js";

const LARGEST_PATTERN = 200_000;

interface Label {
  readonly pattern: Pattern;
  readonly size: number;
  /** Of choices and loops. */
  readonly depth: number;
}

interface State {
  readonly entering: Map<State, Label>;
  readonly leaving: Map<State, Label>;
  loop?: Label;
}

const SKIP: Label = { pattern: NOTHING, size: 1, depth: 0 };

export function patternOf(graph: Graph, warnings: Warnings): Pattern {
  const { vertices } = graph;
  const reached = [...reachableNodes(0, (vertex) => vertices[vertex]!.successors).keys()];
  const newState = (): State => ({ entering: new Map(), leaving: new Map() });
  const [start, end] = [newState(), newState()];
  const tops = vertices.map(newState);

  // Vertices with the same way on meet in one state, as the branches of an `alt` do.
  const meetings = new Map<string, State>();
  const bottoms = vertices.map(({ successors, isEnd }) => {
    const key = `${isEnd} ${successors.toSorted().join()}`;
    if (!meetings.has(key)) meetings.set(key, newState());
    return meetings.get(key)!;
  });

  connect(start, tops[0]!, SKIP);
  for (const vertex of reached) {
    const { body, guard, successors, isEnd } = vertices[vertex]!;
    const isSilent = body === undefined && guard === undefined;
    connect(
      tops[vertex]!,
      bottoms[vertex]!,
      isSilent ? SKIP : { ...SKIP, pattern: { kind: "vertex", vertex } },
    );
    for (const next of successors) connect(bottoms[vertex]!, tops[next]!, SKIP);
    if (isEnd) connect(bottoms[vertex]!, end, SKIP);
  }
  for (const vertex of trapsOf(graph, reached)) {
    const { name, span, successors } = vertices[vertex]!;
    const isDeadEnd = successors.length === 0;
    connect((isDeadEnd ? bottoms : tops)[vertex]!, end, SKIP);
    warnings.add(
      span,
      isDeadEnd
        ? `a run gets stuck after '${name}', which fragments cannot say, so it is written as ending there`
        : `a run that comes to '${name}' never ends, which fragments cannot say, so it is written as a loop that may be left`,
    );
  }

  eliminateAll(new Set(reached.flatMap((vertex) => [bottoms[vertex]!, tops[vertex]!]).reverse()), graph);
  return simplify(start.leaving.get(end)!.pattern);
}

/** The first vertex of each strongly connected part that has neither an end nor a way out. */
function trapsOf({ vertices }: Graph, reached: readonly number[]): number[] {
  const { component } = componentsOf(vertices.map(({ successors }) => successors));
  const settled = new Set<number>();
  for (const vertex of reached) {
    const { isEnd, successors } = vertices[vertex]!;
    if (isEnd || successors.some((next) => component[next] !== component[vertex]))
      settled.add(component[vertex]!);
  }
  return reached.filter((vertex) => !settled.has(component[vertex]!) && settled.add(component[vertex]!));
}

/** A threshold that doubles stands in for a priority queue. */
function eliminateAll(states: Set<State>, graph: Graph): void {
  let growth = 0;
  for (let threshold = 0; states.size > 0;) {
    const pending = new Set(states);
    for (const state of pending) {
      pending.delete(state);
      const behind = foldReturn(state);
      if (behind && states.has(behind)) pending.add(behind);

      const weight = weightOf(state);
      if (weight > threshold) continue;

      growth += weight;
      if (growth > LARGEST_PATTERN || !eliminate(state)) refuse(graph);
      states.delete(state);
      for (const other of [...state.entering.keys(), ...state.leaving.keys()])
        if (states.has(other)) pending.add(other);
    }
    threshold = Math.floor(1.25 * threshold) + 1;
  }
}

/** Where the only way on leads to a state that can go straight back, it is a loop of at least one round. Gives that state. */
function foldReturn(state: State): State | undefined {
  if (state.loop || state.leaving.size !== 1) return undefined;
  const [next, forth] = [...state.leaving][0]!;
  if (next.leaving.get(state) !== SKIP || next.loop || next.entering.size !== 1) return undefined;

  for (const [from, to] of [
    [state, next],
    [next, state],
  ] as const) {
    from.leaving.delete(to);
    to.entering.delete(from);
  }
  connect(state, next, loopOf(forth, 1));
  return next;
}

function loopOf({ pattern, size, depth }: Label, least: 0 | 1): Label {
  return { pattern: { kind: "loop", body: pattern, least }, size, depth: depth + 1 };
}

/** By how much the labels grow without it. */
function weightOf({ entering, leaving, loop }: State): number {
  let weight = (loop?.size ?? 0) * (entering.size * leaving.size - 1);
  for (const { size } of entering.values()) weight += size * (leaving.size - 1);
  for (const { size } of leaving.values()) weight += size * (entering.size - 1);
  return weight;
}

/** False if a label gets too deep. */
function eliminate(state: State): boolean {
  const { entering, leaving, loop } = state;
  const rounds = loop ? loopOf(loop, 0) : SKIP;
  for (const from of entering.keys()) from.leaving.delete(state);
  for (const to of leaving.keys()) to.entering.delete(state);
  for (const [from, before] of entering) {
    for (const [to, after] of leaving)
      if (connect(from, to, sequenceOf([before, rounds, after])).depth > DEEPEST_NESTING) return false;
  }
  return true;
}

function sequenceOf(labels: readonly Label[]): Label {
  const parts = labels.filter((label) => label !== SKIP);
  if (parts.length <= 1) return parts[0] ?? SKIP;
  return {
    pattern: { kind: "sequence", parts: parts.map(({ pattern }) => pattern) },
    size: parts.reduce((sum, { size }) => sum + size, 0),
    depth: Math.max(...parts.map(({ depth }) => depth)),
  };
}

function choiceOf(one: Label | undefined, other: Label): Label {
  if (one === undefined || one === other) return other;
  const depthOf = ({ pattern, depth }: Label): number => (pattern.kind === "choice" ? depth : depth + 1);
  return {
    pattern: { kind: "choice", parts: [one.pattern, other.pattern] },
    size: one.size + other.size,
    depth: Math.max(depthOf(one), depthOf(other)),
  };
}

function connect(from: State, to: State, label: Label): Label {
  if (from === to) return (from.loop = choiceOf(from.loop, label));

  const whole = choiceOf(from.leaving.get(to), label);
  from.leaving.set(to, whole);
  to.entering.set(from, whole);
  return whole;
}

function refuse({ span }: Graph): never {
  fail(
    span,
    "this graph is too tangled to be written as nested fragments",
    "'--to z120' and '--to hmsc' keep a graph as it is",
  );
}
