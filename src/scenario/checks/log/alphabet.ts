// Numbers the kinds of event that a log can tell apart, and finds the kind of each logged event.
import type { LoggedEvent } from "../../formats/log.js";
import type { Hmsc } from "../../hmsc.js";
import { isPassing, OUTSIDE, type Passing } from "../../msc.js";
import { wordFor } from "../../spelling.js";

/** The symbol of a logged event that the diagram does not have, and the number of an agent that it lacks. */
export const UNKNOWN = -1;

/** An agent, an action, a peer and a label. */
export interface Letter {
  readonly agent: number;
  readonly symbol: number;
}

export interface Entry extends Letter {
  readonly logged: LoggedEvent;
}

export class Alphabet {
  /** For each symbol, its first event. */
  readonly samples: Passing[] = [];
  private readonly agents = new Map<string, number>();
  /** By agent, action and peer: the symbol of each label. */
  private readonly labels = new Map<string, Map<string, number>>();
  private readonly words = new Map<string, number>();

  constructor({ diagram: { participants }, nodes }: Hmsc) {
    participants.forEach(({ title }, agent) => {
      if (title !== undefined) this.agents.set(title, this.agents.has(title) ? UNKNOWN : agent);
    });
    participants.forEach(({ name }, agent) => this.agents.set(name, agent));

    for (const event of nodes.flatMap(({ msc }) => msc.events.filter(isPassing))) {
      const port = this.portOf(event.agent, event.kind, event.peer);
      const labels = this.labels.get(port) ?? new Map<string, number>();
      if (labels.has(event.name)) continue;

      const word = `${port} ${wordFor(event.name)}`;
      this.labels.set(port, labels.set(event.name, this.samples.length));
      this.words.set(word, this.words.has(word) ? UNKNOWN : this.samples.length);
      this.samples.push(event);
    }
  }

  agentOf(name: string): number {
    return this.agents.get(name) ?? this.agents.get(name.normalize("NFC")) ?? UNKNOWN;
  }

  symbolOf({ agent, kind, peer, name }: Passing): number {
    return this.lookUp(this.portOf(agent, kind, peer), name);
  }

  /** The symbol of the send that a receive needs, unless the message is a found one. */
  sendFor(symbol: number): number | undefined {
    const event = this.samples[symbol]!;
    if (event.kind === "send" || event.peer === OUTSIDE) return undefined;
    const send = this.symbolOf({ ...event, kind: "send", agent: event.peer, peer: event.agent });
    return send === UNKNOWN ? undefined : send;
  }

  /** Without self messages, and without what a repair added if this is the diagram from before the repair. */
  entriesOf(log: readonly LoggedEvent[]): Entry[] {
    const entryOf = (logged: LoggedEvent): Entry => ({
      logged,
      agent: this.agentOf(logged.agent),
      symbol: this.lookUp(this.portOf(logged.agent, logged.action, logged.peer), logged.signal),
    });
    const entries = log
      .map(entryOf)
      .filter(({ agent, logged }) => agent === UNKNOWN || agent !== this.agentOf(logged.peer));
    if (!entries.some(({ symbol, logged }) => symbol === UNKNOWN && logged.drawn !== undefined))
      return entries;

    return entries.flatMap((entry) => {
      const { drawn } = entry.logged;
      return drawn === undefined ? entry : drawn === null ? [] : entryOf({ ...entry.logged, signal: drawn });
    });
  }

  private portOf(agent: string, action: string, peer: string): string {
    return `${this.agentOf(agent)} ${action} ${this.agentOf(peer)}`;
  }

  private lookUp(port: string, signal: string): number {
    const labels = this.labels.get(port);
    return (
      labels?.get(signal) ??
      labels?.get(signal.normalize("NFC")) ??
      this.words.get(`${port} ${signal}`) ??
      labels?.get(wordFor(signal)) ??
      UNKNOWN
    );
  }
}
