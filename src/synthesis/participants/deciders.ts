// Who could decide a branch: whoever makes the first move in which its sides differ.
import type { Choice, Hmsc } from "../../scenario/hmsc.js";
import { OUTSIDE } from "../../scenario/msc.js";
import { lineOf } from "../../text/source.js";
import { cursorsAt, eventAt, parting, type Cursor } from "./likeness.js";
import { runOf, type Deciding, type Decision, type Plan } from "./steps.js";

type Plans = ReadonlyMap<number, Plan>;

/** All copies of a choice have the same decider, since they are one place in the diagram. */
export class Deciders {
  readonly likeliest: Plans;

  private readonly choices = new Map<Choice, { forks: number[]; agents: Set<string> }>();

  /** Where one of the `preferred` could decide, nobody else does. */
  constructor(
    private readonly hmsc: Hmsc,
    preferred: readonly string[] = [],
  ) {
    const plans = new Map<number, Plan>();
    const sources = soleSources(hmsc);
    hmsc.nodes.forEach(({ choice }, fork) => {
      if (choice === undefined) return;
      if (!this.choices.has(choice)) this.choices.set(choice, { forks: [], agents: new Set() });
      const { forks, agents } = this.choices.get(choice)!;
      forks.push(fork);

      const asked = choice.kind === "alt" ? lastAsked(hmsc, fork, sources) : undefined;
      plans.set(fork, likeliestPlan(hmsc, fork, agents, preferred, asked));
    });

    for (const { forks } of this.choices.values()) {
      const [first, second] = new Set(forks.flatMap((fork) => plans.get(fork)![0]![0]?.agent ?? []));
      if (second !== undefined) for (const fork of forks) plans.set(fork, solePlan(hmsc, fork, first!));
    }
    this.likeliest = plans;
  }

  /** The likeliest comes first. */
  candidates(choice: Choice): string[] {
    return [...this.choices.get(choice)!.agents];
  }

  handedTo(agent: string, choice: Choice, plans: Plans): Plans {
    const changed = new Map(plans);
    for (const fork of this.choices.get(choice)!.forks) changed.set(fork, solePlan(this.hmsc, fork, agent));
    return changed;
  }
}

/** Adds all who could decide to `agents`. Where the branches do not differ, nobody does. */
function likeliestPlan(
  hmsc: Hmsc,
  fork: number,
  agents: Set<string>,
  preferred: readonly string[],
  asked: string | undefined,
): Plan {
  const plan = hmsc.nodes[fork]!.successors.map((): Deciding[] => []);
  const pending = [cursorsAt(hmsc, fork)];
  for (const together of pending) {
    const { shared, groups } = parting(hmsc, together);
    const able = groups.flatMap((group) => initiators(hmsc, group[0]!));
    const named = preferred.find((agent) => able.includes(agent));
    const candidates = named === undefined ? able : [named];
    if (groups.length < 2 || candidates.length === 0) continue;

    // One who begins the branches, and later acts on them, has known all along. Else one who has just been asked answers.
    const opener = together === pending[0] ? (shared[0]?.agent ?? asked) : undefined;
    if (candidates.some((agent) => agent === opener) && (shared.length > 0 || !candidates.includes(OUTSIDE)))
      candidates.unshift(opener!);

    const sides = groups.map((group) => group.map(({ side }) => side));
    const decision = decisionOf(hmsc, fork, candidates[0]!, sides);
    sides.forEach((group, option) => group.forEach((side) => plan[side]!.push(deciding(decision, option))));
    for (const agent of candidates) agents.add(agent);
    for (const group of groups) if (group.length > 1) pending.push(group);
  }
  return plan;
}

/** By node, the one node that leads to it, or undefined if several do. */
function soleSources({ nodes }: Hmsc): Map<number, number | undefined> {
  const sources = new Map<number, number | undefined>();
  nodes.forEach(({ successors }, node) =>
    successors.forEach((next) => sources.set(next, sources.has(next) ? undefined : node)),
  );
  return sources;
}

/** Who receives the last message before a fork. */
function lastAsked(
  { nodes }: Hmsc,
  fork: number,
  sources: ReadonlyMap<number, number | undefined>,
): string | undefined {
  for (let node = sources.get(fork); node !== undefined && !nodes[node]!.choice; node = sources.get(node)) {
    const last = runOf(nodes[node]!.msc).steps.findLast(({ kind }) => kind === "receive");
    if (last) return last.agent;
  }
  return undefined;
}

function solePlan(hmsc: Hmsc, fork: number, agent: string): Plan {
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
