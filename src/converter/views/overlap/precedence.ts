// What a signal of the main path has to wait for, so that it overtakes no transaction.
import type { Port } from "../../../machine/machine.js";
import type { Channels } from "../../data/channels.js";
import type { Place, Stance } from "../game.js";
import type { Solved } from "../machine/choices.js";
import type { Token } from "./main-path.js";
import type { Role, Roles } from "./roles.js";
import { dependsOn, occupiesResponder, restsWhere, type Phase, type Transaction } from "./transaction.js";

/** The two solved games. */
export interface Plan extends Roles {
  readonly flows: Channels;
  readonly transaction: Transaction;
  readonly tokens: readonly Token[];
  readonly main: Solved;
  /** Where the main game itself waits for the responder's transactions to end: the signal that stands for that. */
  readonly drain: Port | undefined;
}

export interface Precedence {
  /** Every transaction whose token was given must have been admitted. */
  readonly awaitsQueue: boolean;
  /** No slot may rest in any of these. */
  readonly phases: readonly Phase[];
}

/** In the agent's own protocol, of which the game's may have a second copy. */
export function placeOf({ initiator }: Plan, role: Role, { places }: Stance): Place {
  return role.main.places[places[role === initiator ? 0 : 1]! % role.main.places.length]!;
}

export function givesToken({ tokens }: Plan, { kind, turns }: Stance): boolean {
  return kind === "give" && tokens.some(({ port }) => port === turns[0]?.event.port);
}

export function drainage({ transaction }: Plan): Precedence {
  return { awaitsQueue: transaction.gate !== undefined, phases: restsWhere(transaction, occupiesResponder) };
}

/** Undefined where there is nothing to wait for. */
export function precedenceOf(plan: Plan, stance: Stance): Precedence | undefined {
  if (stance.kind !== "give" || stance.turns.length === 0 || givesToken(plan, stance)) return undefined;

  const { initiator, responder, transaction, flows } = plan;
  const events = stance.turns.map(({ event }) => event);
  const isHandedOn = events.some(({ port }) => flows.passages.get(port)!.shares.length > 0);
  const holds = (phase: Phase, agent: string): boolean =>
    isHandedOn && phase.stance.holdsFrom.includes(agent);
  if (events[0]!.port.to === initiator.agent) {
    const phases = restsWhere(transaction, (phase) => holds(phase, responder.agent));
    return phases.length > 0 ? { awaitsQueue: false, phases } : undefined;
  }

  if (plan.drain) return undefined;

  // A real program may hang up after its last signal, so it is let finish first where that cannot block anything.
  const isLast = events.every(({ target }) => responder.main.places[target]!.events.length === 0);
  const silent = unheard(plan, stance);
  const finishesFirst =
    responder.key === undefined || (isLast && !dependsOn(transaction, silent, occupiesResponder));
  const phases = restsWhere(
    transaction,
    (phase) =>
      occupiesResponder(phase) &&
      (finishesFirst || phase.atResponder === "admitted" || holds(phase, initiator.agent)),
  );
  const awaitsQueue = transaction.gate !== undefined;
  return awaitsQueue || phases.length > 0 ? { awaitsQueue, phases } : undefined;
}

/** The agents whose next signal on the main path would not be taken here, and would block their streams. */
export function unheard(plan: Plan, stance: Stance): Role[] {
  return [plan.initiator, plan.responder].filter((role) => {
    const speaks = placeOf(plan, role, stance).events.some(({ kind }) => kind === "send");
    return (
      speaks && !stance.turns.some(({ event }) => event.kind === "send" && event.port.from === role.agent)
    );
  });
}

/** The stances of the main path in which a transaction may be open. */
export function busyStances({ main, initiator }: Plan): Set<Stance> {
  const { stances } = main.strategy;
  const openings = stances.flatMap(({ turns }) =>
    turns.filter(({ event }) => initiator.openers.has(event.port)),
  );
  const busy = new Set(openings.map(({ target }) => stances[target]!));
  for (const { turns } of busy) for (const { target } of turns) busy.add(stances[target]!);
  return busy;
}
