// The protocol of a responder that could overlap, as a converter meets it that opens one transaction at a time.
import type { Watch } from "../../../text/limits.js";
import type { Connections } from "../endpoints.js";
import type { Defeat, Place, Protocol, ProtocolEvent } from "../game.js";
import type { Division } from "./division.js";
import { roleOf } from "./roles.js";

const NONE_OPEN = 0;

/** While a transaction is open the responder may still send on its main path, but is given nothing there. */
export function singly(division: Division, ports: Connections["ports"], watch: Watch): Protocol | Defeat {
  const role = roleOf(division, ports, watch);
  if ("cause" in role) return role;

  const { agent, main, transaction } = role;
  const pairs: (readonly [outer: number, inner: number])[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (outer: number, reached: number): number => {
    const inner = transaction.places[reached]!.events.length > 0 ? reached : NONE_OPEN;
    if (!numbers.has(`${outer} ${inner}`)) numbers.set(`${outer} ${inner}`, pairs.push([outer, inner]) - 1);
    return numbers.get(`${outer} ${inner}`)!;
  };

  numberOf(0, NONE_OPEN);
  const places: Place[] = [];
  for (const [outer, inner] of pairs) {
    const [onPath, within] = [main.places[outer]!, transaction.places[inner]!];
    const possible = onPath.events.filter(({ kind }) => inner === NONE_OPEN || kind === "send");
    const events = possible.map((event): ProtocolEvent => {
      const opening = inner === NONE_OPEN && within.events.find(({ port }) => port === event.port);
      if (!opening) return { ...event, target: numberOf(event.target, inner) };
      return {
        ...opening,
        before: [...event.before, ...opening.before],
        target: numberOf(event.target, opening.target),
      };
    });

    const sequels = (): ProtocolEvent[] =>
      within.events.map((event) => ({ ...event, target: numberOf(outer, event.target) }));
    places.push(
      inner === NONE_OPEN ? { ...onPath, events } : { ...within, events: [...sequels(), ...events] },
    );
  }
  return { agent, places };
}
