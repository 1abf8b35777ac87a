// Decides for each rule whether it holds of every transaction or of the main path.
import type { Port } from "../../../machine/machine.js";
import type { SignalRule } from "../../../scenario/glue.js";
import type { Problem } from "../../../text/diagnostics.js";
import type { Endpoint } from "../../data/channels.js";
import { eventsOfRules } from "../../rules/signals.js";
import type { Token } from "./main-path.js";
import { isKeyed, type Role, type Roles } from "./roles.js";

export interface PlacedRule {
  readonly rule: SignalRule;
  /** The ports that it names within transactions, and outside them. */
  readonly keyed: readonly Port[];
  readonly unkeyed: readonly Port[];
}

export function placeRules(
  rules: readonly SignalRule[],
  endpoints: readonly Endpoint[],
  roles: Roles,
): PlacedRule[] {
  return eventsOfRules(rules, endpoints).map((events, position) => {
    const ports = [...new Set([...events.values()].flat())];
    const keyed = ports.filter((port) => isKeyed(roles, port));
    return { rule: rules[position]!, keyed, unkeyed: ports.filter((port) => !keyed.includes(port)) };
  });
}

/**
 * The main path sees a keyed signal only if that is always an opening. The responder's may come later than its token,
 * but never after another signal for the responder.
 */
export function inexactRule(
  placed: readonly PlacedRule[],
  { initiator, responder }: Roles,
  tokens: readonly Token[],
  isQueued: boolean,
): Problem | undefined {
  for (const { rule, keyed, unkeyed } of placed) {
    const isOnTime = !isQueued || [...keyed, ...unkeyed].every(({ to }) => to === responder.agent);
    const isToken = (port: Port): boolean =>
      tokens.some((token) => token.port === port && token.outputs.size === 1);
    const isSeen = (port: Port): boolean =>
      onlyOpens(initiator, port) || (onlyOpens(responder, port) && isToken(port) && isOnTime);

    const unseen = unkeyed.length > 0 ? keyed.find((port) => !isSeen(port)) : undefined;
    if (unseen === undefined) continue;
    return {
      span: rule.span,
      message: `this rule relates '${unseen.signal}', of overlapping transactions, to '${unkeyed[0]!.signal}', which is outside them`,
      hint: `a rule holds of each transaction, or of the main path, on which only the opening signals of ${initiator.agent} are sure to show`,
    };
  }
  return undefined;
}

function onlyOpens({ openers, transaction }: Role, port: Port): boolean {
  const later = transaction.places.slice(1).flatMap(({ events }) => events);
  return openers.has(port) && later.every((event) => event.port !== port);
}
