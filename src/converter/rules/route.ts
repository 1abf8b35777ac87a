// The decisions of a converter, as the game for its rules is played on them.
import { UnsupportedError } from "../../text/diagnostics.js";
import type { Watch } from "../../text/limits.js";
import { rulesOf, signalsIn, wholePart, type Decision, type Sign } from "../direction/decisions.js";
import type { Direction, Following } from "../direction/direction.js";
import { NOTHING_HEARD } from "../direction/prospects.js";
import { Exhausted, Safety } from "../direction/safety.js";
import type { Plan } from "../plan.js";

export interface Route {
  readonly direction: Direction;
  /** Each has the position of its state in the sequencer. */
  readonly decisions: readonly Decision[];
  /** By the position of a choice: the decision that waits for an agent instead, where the rules leave no own option. */
  readonly resorts: ReadonlyMap<number, number>;
}

export function routeOf(plan: Plan, direction: Direction, watch: Watch): Route {
  if (direction.kind === "told") return { direction, decisions: toldDecisions(plan), resorts: new Map() };

  const safety = new Safety(direction.lettering, watch);
  const decisions = [...direction.decisions];
  const resorts = new Map<number, number>();
  direction.decisions.forEach((decision, position) => {
    if (decision.kind !== "choose" || !mayWaitInstead(decision, direction, safety)) return;

    const { after, prospects, rules } = decision;
    resorts.set(position, decisions.length);
    decisions.push({
      kind: "listen",
      after,
      prospects,
      rules,
      expected: signalsIn(decision),
      chosen: undefined,
    });
  });
  return { direction: { ...direction, decisions }, decisions, resorts };
}

/** A path that is told may go any way, like one that is heard from an agent. */
function toldDecisions(plan: Plan): Decision[] {
  const { nodes, start } = plan.scenario;
  const entryOf = (node: number): number => 2 * ((node - start + nodes.length) % nodes.length);
  return nodes.flatMap((_, offset): Decision[] => {
    const node = (start + offset) % nodes.length;
    const rules = nodes[node]!.successors.map((next) => ({
      signs: [],
      unless: [],
      node: next,
      next: entryOf(next),
    }));
    const place = { after: node, prospects: [] };
    return [
      { ...place, kind: "enter", part: wholePart(plan, node), begins: [node], next: entryOf(node) + 1 },
      { ...place, kind: "listen", rules, expected: [], chosen: undefined },
    ];
  });
}

/** Whether no agent can have set out on a branch that only an own option leads to. */
function mayWaitInstead(choice: Decision, { decisions }: Following, safety: Safety): boolean {
  const keys = new Set(
    rulesOf(choice).flatMap(({ next }) => decisions[next]!.prospects.map(({ key }) => key)),
  );
  const signalled = choice.prospects.filter(({ key }) => keys.has(key));
  try {
    return signalled.length > 0 && safety.hazard(signalled, choice.prospects, NOTHING_HEARD) === undefined;
  } catch (error) {
    if (error instanceof Exhausted) return false;
    throw error;
  }
}

/** An agent whose signal was held back past its own timer would be taken to have timed out. */
export function refuseRaces({ decisions }: Route, isWatched: (sign: Sign) => boolean): void {
  const [racer] = decisions.flatMap(rulesOf).flatMap(({ unless }) => unless.filter(isWatched));
  if (racer === undefined) return;

  throw new UnsupportedError([
    {
      span: racer.event.span,
      message: `a rule names this signal, so it may have to wait; but it decides a branch against a timer of ${racer.agent}`,
      hint: "let the rule name a later signal of the branch, or convert with '--path-port'",
    },
  ]);
}
