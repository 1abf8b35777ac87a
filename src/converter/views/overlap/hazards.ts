// Finds where the two strategies, each sound alone, could together block a stream for ever or change an order.
//
// It is assumed that an agent goes on with each open transaction, whatever becomes of its others.
import type { Problem } from "../../../text/diagnostics.js";
import type { Channel } from "../../data/channels.js";
import type { ProtocolEvent, Stance } from "../game.js";
import { isAlike } from "./main-path.js";
import { busyStances, placeOf, precedenceOf, unheard, type Plan } from "./precedence.js";
import type { Role } from "./roles.js";
import { dependsOn, occupiesResponder, restsWhere, type Phase } from "./transaction.js";

export function hazardOf(plan: Plan): Problem | undefined {
  return crowding(plan) ?? race(plan) ?? blockage(plan) ?? disorder(plan);
}

/** The slots fill with transactions that the initiator has finished, behind one that waits for its next signal. */
function crowding({ initiator, responder, transaction }: Plan): Problem | undefined {
  const posted = restsWhere(
    transaction,
    (phase) => !phase.isOpenAtInitiator && phase.atResponder === "queued",
  );
  if (initiator.most === 1 || posted.length === 0) return undefined;
  if (!dependsOn(transaction, [initiator], occupiesResponder)) return undefined;

  return {
    span: initiator.span,
    message:
      `${initiator.agent} may finish any number of transactions while ${responder.agent} still waits ` +
      "for the rest of an earlier one, and no buffer holds them all",
    hint: `end each transaction with a reply that waits for ${responder.agent}, or let ${initiator.agent} overlap only 1`,
  };
}

/** While a transaction waits for room, the responder is still at the place before it. */
function race({ responder, transaction }: Plan): Problem | undefined {
  if (transaction.gate === undefined) return undefined;

  for (const [position, { events }] of responder.main.places.entries()) {
    const send = events.find(({ kind }) => kind === "send");
    const opening = events.find(
      ({ port, target }) => responder.openers.has(port) && !isAlike(responder.main, position, target),
    );
    if (!send || !opening) continue;
    return {
      span: send.span,
      message:
        `${responder.agent} may send '${send.port.signal}' while '${opening.port.signal}' waits for room, ` +
        "and goes on differently according to which comes first",
      hint: `let the same nodes come before and after '${opening.node}'`,
    };
  }
  return undefined;
}

/** A signal of the main path is held back, and with it the messages behind it that open transactions need. */
function blockage(plan: Plan): Problem | undefined {
  const { initiator, responder } = plan;
  for (const stance of busyStances(plan)) {
    const silent = unheard(plan, stance);
    if (silent.length === 0 || !isStuck(plan, stance, silent)) continue;

    const role = silent.find((one) => isStuck(plan, stance, [one])) ?? silent[0]!;
    const { span, port } = placeOf(plan, role, stance).events.find(({ kind }) => kind === "send")!;
    const roomier =
      responder.most < initiator.most ? `, or let ${responder.agent} overlap ${initiator.most}` : "";
    return {
      span,
      message:
        `this '${port.signal}' may have to wait ${reasonOf(stance)}, and on a stream it would block for ever ` +
        `what ${role.agent} still has to send for its open transactions`,
      hint: `let ${role.agent} wait for a reply before it sends this${roomier}`,
    };
  }
  return undefined;
}

/** While the converter listens, the responder may be waiting for its next transaction, and the initiator for a reply. */
function isStuck(plan: Plan, stance: Stance, silent: readonly Role[]): boolean {
  const { responder, transaction } = plan;
  if (stance.kind === "listen") {
    const isStarved =
      silent.includes(responder) && dependsOn(transaction, [responder], (phase) => phase.isOpenAtInitiator);
    const mayWait = transaction.gate !== undefined || plan.drain !== undefined || responder.key === undefined;
    return isStarved || (mayWait && dependsOn(transaction, silent, occupiesResponder));
  }

  const precedence = precedenceOf(plan, stance);
  if (precedence === undefined) return false;
  const isAwaited = (phase: Phase): boolean =>
    precedence.phases.includes(phase) || (precedence.awaitsQueue && occupiesResponder(phase));
  return dependsOn(transaction, silent, isAwaited);
}

function reasonOf({ kind, turns }: Stance): string {
  const signals = turns.map(({ event }) => `'${event.port.signal}'`).join(" or ");
  if (turns.length === 0) return "for good";
  return kind === "give" ? `until ${signals} can be given` : `for ${signals}`;
}

/** Follows what the main path holds for the responder, oldest first. Tokens must keep their place in that line. */
function disorder(plan: Plan): Problem | undefined {
  const { stances } = plan.main.strategy;
  const tokens = new Set(plan.tokens.map(({ channel }) => channel));
  const numbers = new Map([...tokens, ...plan.flows.channels].map((channel, number) => [channel, number]));
  const pending = [{ position: 0, line: [] as readonly Channel[] }];
  const seen = new Set(["0 "]);

  for (const { position, line } of pending) {
    const stance = stances[position]!;
    const token = line.find((channel) => tokens.has(channel));
    if (token && !isFreedByResponder(plan, position)) return withheld(plan, token);

    for (const { event, target } of stance.turns) {
      const units = unitsOf(plan, event);
      const next = event.kind === "send" ? [...line, ...units] : without(line, units);
      const overtaken = event.kind === "send" ? undefined : overtaking(line, units, tokens);
      if (overtaken) {
        const message = `'${event.port.signal}' would overtake '${overtaken.signal}', and overlapping transactions keep their order`;
        return { span: event.span, message };
      }

      const key = `${target} ${next.map((channel) => numbers.get(channel)).join()}`;
      if (!seen.has(key)) pending.push({ position: target, line: next });
      seen.add(key);
    }
  }
  return undefined;
}

/** The counted units for the responder that an event puts in or takes out. */
function unitsOf({ tokens, flows, responder, main, drain }: Plan, { port, again }: ProtocolEvent): Channel[] {
  const token = tokens.find((one) => one.port === port || one.inputs.includes(port));
  if (token || again || port === drain) return token ? [token.channel] : [];

  return flows.passages.get(port)!.shares.flatMap(({ channel, count }) => {
    const isCounted = channel.isData || main.strategy.treatments.get(channel) === "paired";
    return isCounted && channel.to === responder.agent ? new Array<Channel>(count).fill(channel) : [];
  });
}

function without(line: readonly Channel[], units: readonly Channel[]): Channel[] {
  const rest = [...line];
  for (const unit of units) rest.splice(rest.indexOf(unit), 1);
  return rest;
}

/** What these units pass on their way out, if they or it are a token. */
function overtaking(
  line: readonly Channel[],
  units: readonly Channel[],
  tokens: ReadonlySet<Channel>,
): Channel | undefined {
  const last = line.findLastIndex((_, position) => {
    const channel = line[position]!;
    const count = (some: readonly Channel[]): number => some.filter((other) => other === channel).length;
    return count(line.slice(0, position + 1)) <= count(units);
  });
  const passed = without(line.slice(0, last + 1), units);
  return units.some((unit) => tokens.has(unit)) ? passed[0] : passed.find((channel) => tokens.has(channel));
}

/** The initiator may be waiting for the reply to the very transaction that is held. */
function isFreedByResponder(plan: Plan, start: number): boolean {
  const reached = new Set([start]);
  for (const position of reached) {
    for (const { event, target } of plan.main.strategy.stances[position]!.turns) {
      if (plan.tokens.some(({ port }) => port === event.port)) return true;
      if (event.kind === "receive" || event.port.from === plan.responder.agent) reached.add(target);
    }
  }
  return false;
}

function withheld({ initiator, responder }: Plan, { signal }: Channel): Problem {
  return {
    span: initiator.span,
    message:
      `${responder.agent} cannot be given the transaction of '${signal}' until ${initiator.agent} has sent more, ` +
      "though that may be waiting for the reply",
  };
}
