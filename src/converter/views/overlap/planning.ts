// Solves the two games of overlapping transactions, with the simplest arrangement that has no hazard.
import type { Port } from "../../../machine/machine.js";
import { UnsupportedError } from "../../../text/diagnostics.js";
import type { Watch } from "../../../text/limits.js";
import type { Span } from "../../../text/source.js";
import type { Channels } from "../../data/channels.js";
import { monitorOf } from "../../rules/monitor.js";
import type { Defeat, Game, Monitor } from "../game.js";
import { sendsAt } from "../machine/conduct.js";
import { solve } from "../solver/solve.js";
import type { Specification } from "../specification.js";
import type { Division } from "./division.js";
import { hazardOf } from "./hazards.js";
import { inferDivision } from "./inference.js";
import { draining, mainGame, tokensOf } from "./main-path.js";
import { givesToken, type Plan } from "./precedence.js";
import { refuse } from "./refusal.js";
import { expectSeparateChannels, roleOf, type Roles } from "./roles.js";
import { inexactRule, placeRules, type PlacedRule } from "./rules.js";
import {
  imaginaryPort,
  restsWhere,
  transactionGame,
  transactionOf,
  type Transaction,
} from "./transaction.js";

/** Undefined where no view begins keyed transactions, so that the plain game will do. */
export function planOverlap(
  specification: Specification,
  flows: Channels,
  watch: Watch,
): Plan | Defeat | undefined {
  const roles = rolesOf(specification, flows, watch);
  if (roles === undefined || "cause" in roles) return roles;
  expectSeparateChannels(roles, flows);
  return new Planning(specification, roles, flows, watch).plan();
}

function rolesOf(specification: Specification, flows: Channels, watch: Watch): Roles | Defeat | undefined {
  const { sides, divisions, ports } = specification;
  const [first, rival] = divisions.filter(({ opens }) => opens === "send");
  if (first === undefined) return undefined;

  const spanOf = ({ scenario }: Division): Span => scenario.overlap!.span;
  if (sides.length > 2)
    refuse(spanOf(first), "overlapping transactions are supported between two agents only");
  if (rival) {
    const message = `both ${first.agent} and ${rival.agent} begin transactions`;
    refuse(spanOf(rival), `${message}, and overlap in both directions is not supported`);
  }

  const other = sides.find(({ agent }) => agent !== first.agent)!;
  const second =
    divisions.find(({ agent }) => agent === other.agent) ?? inferDivision(other, first, ports, flows);
  const initiator = roleOf(first, ports, watch);
  if ("cause" in initiator) return initiator;
  const responder = roleOf(second, ports, watch);
  return "cause" in responder ? responder : { initiator, responder };
}

class Planning {
  private readonly rules: readonly PlacedRule[];
  private readonly transactionRules: Monitor | undefined;
  private readonly mainRules: Monitor | undefined;

  constructor(
    { glue, endpoints }: Specification,
    private readonly roles: Roles,
    private readonly flows: Channels,
    private readonly watch: Watch,
  ) {
    this.rules = placeRules(glue.rules, endpoints, roles);
    const monitor = (isMain: boolean): Monitor | undefined => {
      const own = this.rules.filter(({ unkeyed }) => unkeyed.length > 0 === isMain).map(({ rule }) => rule);
      return monitorOf(own, endpoints, watch);
    };
    this.transactionRules = monitor(false);
    this.mainRules = monitor(true);
  }

  plan(): Plan | Defeat {
    const { initiator, responder } = this.roles;
    const direct = this.transaction(undefined);
    if ("cause" in direct) return { ...direct, cause: `within a transaction, ${direct.cause}` };

    if (initiator.most <= responder.most && opensAtOnce(direct)) {
      const plan = this.withMainPath(direct);
      if ("cause" in plan || passesTokensAtOnce(plan)) return this.checked(plan);
    }

    const queued = this.transaction(imaginaryPort(responder, "room"));
    if ("cause" in queued) {
      refuse(
        initiator.span,
        `a transaction may have to wait until ${responder.agent} has room, and meanwhile ${queued.cause}`,
        `let ${initiator.agent} wait for a reply before it goes on, or let ${responder.agent} overlap as many`,
      );
    }
    return this.checked(this.withMainPath(queued));
  }

  /** On a stream, a message that is held back blocks all behind it. Most strategies hold none back anyway. */
  private transaction(gate: Port | undefined): Transaction | Defeat {
    const game = transactionGame(this.roles, this.flows, this.transactionRules, gate);
    const solved = (isPrompt: boolean): Transaction | Defeat => {
      const strategy = solve({ ...game, isPrompt }, this.watch);
      return strategy.kind === "defeat"
        ? strategy
        : transactionOf({ protocols: game.protocols, strategy }, gate);
    };

    const plain = solved(false);
    return "cause" in plain || hearsAll(plain) ? plain : solved(true);
  }

  /** The draining game has more states and lets less overlap, so it is tried only against a hazard. */
  private withMainPath(transaction: Transaction): Plan | Defeat {
    const { roles, flows } = this;
    const tokens = tokensOf(roles, transaction);
    const inexact = inexactRule(this.rules, roles, tokens, transaction.gate !== undefined);
    if (inexact) throw new UnsupportedError([inexact]);

    const game = mainGame(roles, tokens, flows, this.mainRules);
    const solved = (variant: Game, drain?: Port): Plan | Defeat => {
      const strategy = solve(variant, this.watch);
      if (strategy.kind === "defeat") return strategy;
      return {
        ...roles,
        flows,
        transaction,
        tokens,
        drain,
        main: { protocols: variant.protocols, strategy },
      };
    };

    const plain = solved(game);
    if ("cause" in plain || hazardOf(plain) === undefined) return plain;

    const drain = imaginaryPort(roles.responder, "quiet");
    const drained = solved(draining(game, tokens, drain), drain);
    return "cause" in drained || hazardOf(drained) ? plain : drained;
  }

  private checked(plan: Plan | Defeat): Plan | Defeat {
    const hazard = "cause" in plan ? undefined : hazardOf(plan);
    if (hazard) throw new UnsupportedError([hazard]);
    return plan;
  }
}

function hearsAll({ protocols, strategy }: Transaction): boolean {
  return strategy.stances.every(({ kind, turns, places }) => {
    const sends = protocols.flatMap((protocol, agent) => sendsAt(protocol.places[places[agent]!]!));
    return kind === "give" || turns.length === sends.length;
  });
}

/** No other message can come between the initiator's opening signal and the responder's. */
function opensAtOnce(transaction: Transaction): boolean {
  const waiting = restsWhere(transaction, ({ atResponder }) => atResponder === "admitted");
  return transaction.strategy.stances[0]!.kind === "listen" && waiting.length === 0;
}

function passesTokensAtOnce(plan: Plan): boolean {
  const { stances } = plan.main.strategy;
  return stances
    .flatMap(({ turns }) => turns)
    .every(
      ({ event, target }) => !plan.initiator.openers.has(event.port) || givesToken(plan, stances[target]!),
    );
}
