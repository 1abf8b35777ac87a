// Who could decide a branch: whoever makes the first move in which its sides differ.
import type { Hmsc } from "../../scenario/hmsc.js";
import { OUTSIDE, type MscEvent } from "../../scenario/msc.js";
import { lineOf } from "../../text/source.js";
import { letterOf, runOf, type Deciding, type Decision, type Plan } from "./course.js";

/** Branches that are alike for longer are decided where that ends. */
const LONGEST_LIKENESS = 1000;

/** One of a fork's successors, followed to some event, fork or end. */
interface Cursor {
  readonly side: number;
  readonly node: number;
  readonly position: number;
}

/** The likeliest comes first. Where the branches do not differ, nobody decides. */
export function plansFor(hmsc: Hmsc, fork: number): Plan[] {
  const { successors } = hmsc.nodes[fork]!;
  const agents = new Set<string>();
  const nested = successors.map((): Deciding[] => []);

  const pending = [successors.map((node, side) => settled(hmsc, { side, node, position: 0 }))];
  for (const together of pending) {
    const groups = parting(hmsc, together);
    const candidates = groups.flatMap((group) => initiators(hmsc, group[0]!));
    if (groups.length < 2 || candidates.length === 0) continue;

    const sides = groups.map((group) => group.map(({ side }) => side));
    const decision = decisionOf(hmsc, fork, candidates[0]!, sides);
    sides.forEach((group, option) => group.forEach((side) => nested[side]!.push(deciding(decision, option))));
    for (const agent of candidates) agents.add(agent);
    for (const group of groups) if (group.length > 1) pending.push(group);
  }

  const sole = Array.from(agents, (agent) => solePlan(hmsc, fork, agent));
  return pending.length > 1 || sole.length === 0 ? [nested, ...sole] : sole;
}

export function solePlan(hmsc: Hmsc, fork: number, agent: string): Plan {
  const singly = hmsc.nodes[fork]!.successors.map((_, side) => [side]);
  const decision = decisionOf(hmsc, fork, agent, singly);
  return singly.map((_, option) => [deciding(decision, option)]);
}

function deciding(decision: Decision, option: number): Deciding {
  return { kind: "decide", agent: decision.agent, decision, option };
}

/** A question that is asked in the same words in two places is one question. */
function decisionOf(
  { nodes }: Hmsc,
  fork: number,
  agent: string,
  sides: readonly (readonly number[])[],
): Decision {
  const { successors, choice } = nodes[fork]!;
  const { kind, span } = choice!;
  const options = sides.map((group) => group.map((side) => nodes[successors[side]!]!.branch!));
  const guards = options.map((branches) => branches.map(({ guard }) => guard));
  const place = guards.flat().some(Boolean) ? [] : [span.source.name, lineOf(span), span.start, sides];
  return { agent, choice: choice!, options, key: JSON.stringify([kind, guards, place]) };
}

/** Follows the cursors in step, and groups them by the first thing in which they differ. */
function parting(hmsc: Hmsc, start: readonly Cursor[]): Cursor[][] {
  let cursors = start;
  for (let length = 0; ; length++) {
    const placeOf = ({ node, position }: Cursor): string => `${node} ${position}`;
    if (cursors.every((cursor) => placeOf(cursor) === placeOf(cursors[0]!))) return [[...cursors]];

    const groups = new Map<string, Cursor[]>();
    for (const cursor of cursors) {
      const event = eventAt(hmsc, cursor);
      const key = event && length < LONGEST_LIKENESS ? letterOf(event) : placeOf(cursor);
      if (!groups.get(key)?.push(cursor)) groups.set(key, [cursor]);
    }
    if (groups.size > 1) return [...groups.values()];
    cursors = cursors.map((cursor) => settled(hmsc, { ...cursor, position: cursor.position + 1 }));
  }
}

function eventAt({ nodes }: Hmsc, { node, position }: Cursor): MscEvent | undefined {
  return runOf(nodes[node]!.msc).steps[position];
}

function settled(hmsc: Hmsc, start: Cursor): Cursor {
  let cursor = start;
  for (const passed = new Set<number>(); !eventAt(hmsc, cursor); passed.add(cursor.node)) {
    const [only, other] = hmsc.nodes[cursor.node]!.successors;
    if (only === undefined || other !== undefined || passed.has(only)) break;
    cursor = { ...cursor, node: only, position: 0 };
  }
  return cursor;
}

/** What no participant brings about, the outside does, unless the one who waits for it says that it will come. */
function initiators(hmsc: Hmsc, cursor: Cursor): string[] {
  const first = eventAt(hmsc, cursor);
  const events = first ? [first] : [];
  const reached = new Set(first ? [] : hmsc.nodes[cursor.node]!.successors);
  for (const node of reached) {
    const event = eventAt(hmsc, { ...cursor, node, position: 0 });
    if (event) events.push(event);
    else for (const next of hmsc.nodes[node]!.successors) reached.add(next);
  }

  return events.flatMap((event) =>
    event.kind === "timeout" || (event.kind === "receive" && event.peer === OUTSIDE)
      ? [OUTSIDE, event.agent]
      : event.agent,
  );
}
