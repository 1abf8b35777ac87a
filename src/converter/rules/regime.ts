// Works out how a converter on one graph keeps its rules: in which orders it passes signals, and what it never chooses.
import { fail, type Problem } from "../../text/diagnostics.js";
import { enforce, type Watch } from "../../text/limits.js";
import { lineOf, type Span } from "../../text/source.js";
import type { Conflict } from "../compatibility.js";
import type { Channel } from "../data/channels.js";
import type { Direction } from "../direction/direction.js";
import type { Plan } from "../plan.js";
import type { Monitor } from "../views/game.js";
import { Arena, isPosition, turnOf, type Move, type Position } from "./arena.js";
import { breachAfter, defeatFrom } from "./defeat.js";
import type { Effort } from "./orders.js";
import { refuseRaces, routeOf, type Route } from "./route.js";
import { Solution } from "./solving.js";

export interface Regime extends Route {
  /** With the deeper buffers that the rules may need. */
  readonly plan: Plan;
  readonly monitor: Monitor;
  /** The moves that are allowed, for each position that they can lead to. */
  readonly strategy: ReadonlyMap<Position, readonly Move[]>;
  /** The nodes that sometimes must not be chosen, each with a rule that says so. */
  readonly barred: ReadonlyMap<number, Span>;
  readonly warnings: readonly Problem[];
}

/** Positions, and turns that the searches for orders try. Past the first amount, one order for a part is enough. */
const [AMPLE_WORK, MOST_WORK] = [150_000, 500_000];
const MOST_WORK_A_PART = 20_000;
const MOST_WARNINGS = 20;

interface Game {
  readonly plan: Plan;
  readonly first: Position;
  readonly solution: Solution;
  /** Every order was looked at. */
  readonly isComplete: boolean;
}

export function regimeOf(
  plan: Plan,
  direction: Direction,
  monitor: Monitor,
  watch: Watch,
): Regime | Conflict {
  const route = routeOf(plan, direction, watch);
  refuseRaces(route, ({ event }) => turnOf(event, plan, monitor) !== undefined);

  const play = (depths: Plan["depths"]): Game => played({ ...plan, depths }, route, monitor, watch);
  let game = play(plan.depths);
  if (!isWon(game)) {
    const ample = ampleDepths(plan);
    if ([...ample].some(([channel, depth]) => depth > plan.depths.get(channel)!)) game = play(ample);
    if (!isWon(game))
      return game.isComplete ? defeatFrom(game.first, game.solution, route, plan) : failAsTooLarge(plan);
    game = shrunk(game, plan.depths, play);
  }

  const strategy = game.solution.strategy();
  const barred = barredNodes(strategy, game.solution, route);
  return {
    ...route,
    plan: game.plan,
    monitor,
    strategy,
    barred,
    warnings: [...neverChosen(barred, strategy, route, plan), ...easilyMissed(strategy, route, plan)].slice(
      0,
      MOST_WARNINGS,
    ),
  };
}

function played(plan: Plan, route: Route, monitor: Monitor, watch: Watch): Game {
  let [work, isComplete] = [0, true];
  const effort: Effort = {
    spend(more) {
      if ((work + more) >> 10 !== work >> 10) enforce(watch);
      work += more;
      if (work > MOST_WORK) failAsTooLarge(plan);
    },
    mayGoOn(spent) {
      const isAffordable = work < AMPLE_WORK && spent < MOST_WORK_A_PART;
      isComplete &&= isAffordable;
      return isAffordable;
    },
  };

  const { positions } = new Arena(plan, route, monitor, effort);
  return {
    plan,
    first: positions[0]!,
    solution: new Solution(positions, route.decisions, plan, watch),
    isComplete,
  };
}

function isWon({ first, solution }: Game): boolean {
  return !solution.losses.has(first);
}

function failAsTooLarge({ scenario }: Plan): never {
  const hint = "name fewer signals that can pass side by side, or let the rules remember less";
  fail(scenario.rules[0]!.span, "the rules and the scenario together have too many states to search", hint);
}

/** Room for all that any one node sends. */
function ampleDepths({ nodes, depths }: Plan): Map<Channel, number> {
  const ample = new Map(depths);
  for (const { shares } of nodes) {
    const sent = new Map<Channel, number>();
    for (const [{ kind }, own] of shares)
      for (const { channel, count } of kind === "send" ? own : [])
        sent.set(channel, (sent.get(channel) ?? 0) + count);
    for (const [channel, count] of sent) ample.set(channel, Math.max(ample.get(channel)!, count));
  }
  return ample;
}

/** A game that is won, and in which no buffer could be a unit shorter. */
function shrunk(won: Game, least: Plan["depths"], play: (depths: Plan["depths"]) => Game): Game {
  let best = won;
  for (const [channel, depth] of least) {
    for (let tooShort = depth - 1; best.plan.depths.get(channel)! - tooShort > 1;) {
      const tried = (tooShort + best.plan.depths.get(channel)!) >> 1;
      const game = play(new Map(best.plan.depths).set(channel, tried));
      if (isWon(game)) best = game;
      else tooShort = tried;
    }
  }
  return best;
}

function barredNodes(
  strategy: Regime["strategy"],
  solution: Solution,
  { decisions }: Route,
): Map<number, Span> {
  const barred = new Map<number, Span>();
  for (const position of strategy.keys()) {
    const decision = decisions[position.decision]!;
    if (decision.kind !== "choose") continue;

    const losing = position.moves.filter((move) => !solution.wins(move));
    for (const [node, next] of losing.length > 0 ? decision.options : []) {
      const move = losing.find(({ target }) => isPosition(target) && target.decision === next);
      if (move && !barred.has(node)) barred.set(node, breachAfter(move, solution));
    }
  }
  return barred;
}

function neverChosen(
  barred: Regime["barred"],
  strategy: Regime["strategy"],
  { decisions }: Route,
  plan: Plan,
): Problem[] {
  const entered = new Set(
    [...strategy.keys()].flatMap((position) => {
      const decision = decisions[position.decision]!;
      return decision.kind === "enter" ? decision.part.nodes : [];
    }),
  );
  return [...barred]
    .filter(([node]) => !entered.has(node))
    .map(([node, rule]) => {
      const { name, span } = plan.scenario.nodes[node]!;
      return { span, message: `node '${name}' is never chosen, because of the rule on line ${lineOf(rule)}` };
    });
}

/** A port cannot be peeked at, and a signal that is on offer cannot be withdrawn: only the hook can leave a gap. */
function easilyMissed(strategy: Regime["strategy"], { decisions }: Route, plan: Plan): Problem[] {
  const problems = new Map<Span, Problem>();
  for (const [position, moves] of strategy) {
    const { kind, after } = decisions[position.decision]!;
    for (const { event } of kind === "choose" ? moves.flatMap(({ turns }) => turns) : []) {
      problems.set(event.span, {
        span: event.span,
        message: `a rule names '${event.signal}', so after ${plan.scenario.nodes[after!]!.name} it is taken only while 'choose' has not answered`,
        hint: `have the hook answer "none" until the converter's own choice is due, or ${event.from} may wait for ever`,
      });
    }
  }
  return [...problems.values()];
}
