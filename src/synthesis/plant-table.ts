// Turns regular expressions into tables: of the prefixes of their words, or of the runs that end in none of them.
import type { Pattern, Prohibition } from "../rules/rules.js";
import { enforce, type Watch } from "../text/limits.js";
import { MOST_COMPONENT_STATES } from "./size-limit.js";
import { IntegerList } from "./storage/integer-list.js";
import { Tuples } from "./storage/tuples.js";
import { minimiseTable } from "./tables/minimise.js";
import { REFUSED, type Table } from "./tables/table.js";

/** A point of a nondeterministic automaton: it waits for an event, or leads at once to any of some others. */
type Point = Step | { readonly kind: "end" } | { readonly kind: "fork"; readonly branches: number[] };

interface Step {
  readonly kind: "step";
  readonly event: number;
  readonly then: number;
}

const END = 0;

/** The pattern as a nondeterministic automaton. */
interface Course {
  readonly points: readonly Point[];
  readonly entry: number;
  readonly named: ReadonlySet<number>;
}

type Events = ReadonlyMap<string, number>;

/**
 * Every point lies on a path to the pattern's end, so a run is a prefix of one of its words exactly when it finds a
 * step for each event.
 */
export function plantTable(pattern: Pattern, events: Events, watch: Watch): Table {
  return minimiseTable(prefixes(courseOf(pattern, events), events.size, watch).table, watch);
}

/** Also tells the states after a complete word from the others. */
export function markedTable(
  pattern: Pattern,
  events: Events,
  watch: Watch,
): { readonly table: Table; readonly complete: readonly boolean[] } {
  // Minimising keeps them apart because only they allow one more event, which is then dropped again.
  const extra = events.size;
  const { table, states } = prefixes(courseOf(pattern, events), extra + 1, watch);
  for (let state = 0; state < table.states; state++)
    if (states.item(state, 0) !== END) table.next[state * table.events + extra] = REFUSED;

  const { states: count, events: width, next } = minimiseTable(table, watch);
  return {
    table: { states: count, events: extra, next: next.filter((_, cell) => cell % width !== extra) },
    complete: Array.from({ length: count }, (_, state) => next[state * width + extra] !== REFUSED),
  };
}

/** A word may begin anywhere, so the entry joins every state. */
export function avoidingTable({ pattern, seesAll }: Prohibition, events: Events, watch: Watch): Table {
  const { points, entry, named } = courseOf(pattern, events);
  const states = new Tuples(MOST_COMPONENT_STATES);
  states.numberOf(stepsFrom([entry], points));

  const next = new IntegerList();
  for (let state = 0; state < states.size; state++) {
    for (let event = 0; event < events.size; event++) next.push(seesAll || named.has(event) ? 0 : state);

    for (const [event, targets] of targetsByEvent(states.get(state), points)) {
      enforce(watch);
      const steps = stepsFrom([entry, ...targets], points);
      next.set(state * events.size + event, steps[0] === END ? REFUSED : states.numberOf(steps));
    }
  }
  return minimiseTable({ states: states.size, events: events.size, next: next.view() }, watch);
}

function courseOf(pattern: Pattern, events: Events): Course {
  const points: Point[] = [{ kind: "end" }];
  const entry = addPattern(pattern, END, points, events);
  return {
    points,
    entry,
    named: new Set(points.flatMap((point) => (point.kind === "step" ? [point.event] : []))),
  };
}

/** A state is the set of steps that could come next, with the end if it has been reached. */
function prefixes(
  { points, entry, named }: Course,
  events: number,
  watch: Watch,
): { readonly table: Table; readonly states: Tuples } {
  const states = new Tuples(MOST_COMPONENT_STATES);
  states.numberOf(stepsFrom([entry], points));

  const next = new IntegerList();
  for (let state = 0; state < states.size; state++) {
    for (let event = 0; event < events; event++) next.push(named.has(event) ? REFUSED : state);

    for (const [event, targets] of targetsByEvent(states.get(state), points)) {
      enforce(watch);
      next.set(state * events + event, states.numberOf(stepsFrom(targets, points)));
    }
  }
  return { table: { states: states.size, events, next: next.view() }, states };
}

/** Adds points that match the pattern and go on at `then`, and gives the one to begin at. */
function addPattern(pattern: Pattern, then: number, points: Point[], events: Events): number {
  const add = (point: Point): number => points.push(point) - 1;

  switch (pattern.kind) {
    case "event":
      return add({ kind: "step", event: events.get(pattern.name.text)!, then });
    case "sequence":
      return pattern.parts.reduceRight((rest, part) => addPattern(part, rest, points, events), then);
    case "choice":
      return add({
        kind: "fork",
        branches: pattern.parts.map((part) => addPattern(part, then, points, events)),
      });
    case "repeat": {
      const afterBody = [then];
      const body = addPattern(pattern.body, add({ kind: "fork", branches: afterBody }), points, events);
      if (pattern.many) afterBody.push(body);
      return pattern.optional ? add({ kind: "fork", branches: [body, then] }) : body;
    }
  }
}

function stepsFrom(origins: readonly number[], points: readonly Point[]): number[] {
  const steps: number[] = [];
  const reached = new Set(origins);
  for (const index of reached) {
    const point = points[index]!;
    if (point.kind !== "fork") steps.push(index);
    else for (const branch of point.branches) reached.add(branch);
  }
  return steps.sort((a, b) => a - b);
}

function targetsByEvent(steps: Int32Array, points: readonly Point[]): Map<number, number[]> {
  const targets = new Map<number, number[]>();
  for (const index of steps) {
    if (index === END) continue;

    const { event, then } = points[index] as Step;
    if (targets.has(event)) targets.get(event)!.push(then);
    else targets.set(event, [then]);
  }
  return targets;
}
