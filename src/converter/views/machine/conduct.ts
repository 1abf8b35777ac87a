// What a transport needs to know of an agent that is described alone.
import type { Port } from "../../../machine/machine.js";
import { Exchanges, type Vertex } from "../../exchanges.js";
import type { Place, Protocol, Stance, Strategy } from "../game.js";

export class Conduct {
  private readonly exchanges: Exchanges;

  constructor(private readonly protocol: Protocol) {
    const { places } = protocol;
    const ports = [...new Set(places.flatMap(({ events }) => events.map(({ port }) => port)))];

    // The places come first. Events that do the same are one vertex, so that a loop begins where its view says.
    const messages: Vertex[] = [];
    const numbers = new Map<string, number>();
    const points = places.map(({ stop, events }) => ({
      stop,
      next: events.map((message) => {
        const key = `${ports.indexOf(message.port)} ${message.target}`;
        if (!numbers.has(key)) numbers.set(key, messages.push({ message, next: [message.target] }) - 1);
        return places.length + numbers.get(key)!;
      }),
    }));
    this.exchanges = new Exchanges([...points, ...messages], 0, ports);
  }

  get openers(): ReadonlySet<Port> {
    return this.exchanges.openers;
  }

  /** Where the agent can only receive, its next request may be merely early. */
  allowsAt(position: number): Port[] {
    const place = this.protocol.places[position]!;
    return isOutspoken(place) ? sendsAt(place) : this.exchanges.portsIn(this.exchanges.sendsFrom(position));
  }
}

export function sendsAt({ events }: Place): Port[] {
  return events.flatMap(({ kind, port }) => (kind === "send" ? port : []));
}

/** What the agent sends next, it sends from here. */
export function isOutspoken(place: Place): boolean {
  return place.events.length === 0 || sendsAt(place).length > 0;
}

/** For each stance, the agents of which something is held for as long as they send nothing more. */
export function remaindersOf({ stances }: Strategy): Map<Stance, string[]> {
  const remainders = new Map(stances.map((stance) => [stance, [] as string[]]));
  for (const agent of new Set(stances.flatMap(({ holdsFrom }) => holdsFrom))) {
    const sources = new Map(stances.map((stance) => [stance, [] as Stance[]]));
    for (const stance of stances) {
      for (const { event, target } of stance.turns) {
        const isOwn = event.kind === "send" && event.port.from === agent && !event.isImaginary;
        if (!isOwn) sources.get(stances[target]!)!.push(stance);
      }
    }

    const hopeful = new Set(stances.filter(({ holdsFrom }) => !holdsFrom.includes(agent)));
    for (const stance of hopeful) for (const source of sources.get(stance)!) hopeful.add(source);
    for (const stance of stances) if (!hopeful.has(stance)) remainders.get(stance)!.push(agent);
  }
  return remainders;
}
