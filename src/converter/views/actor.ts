// An agent in a test bench: what its view lets it do next.
import type { Port } from "../../machine/machine.js";
import type { Value } from "../../machine/types.js";
import type { Protocol, ProtocolEvent } from "./game.js";

export interface Act {
  readonly event: ProtocolEvent;
  /** That of its transaction, where several may be open. */
  readonly key?: Value | undefined;
  /** The last message on each port, which `again` repeats. */
  readonly last: Map<Port, Value | undefined>;
  /** The agent can begin nothing more after it. */
  readonly isFinal: boolean;
  perform(): void;
}

export interface Actor {
  readonly agent: string;
  /** What should be likelier is listed more often. Towards the end it begins no more than it has to. */
  sends(isEnding: boolean): Act[];
  receipt(port: Port, key: Value | undefined): Act | undefined;
}

/** Follows one protocol from its first place. */
export class Follower implements Actor {
  readonly agent: string;
  private readonly last = new Map<Port, Value | undefined>();
  private position = 0;

  constructor(private readonly protocol: Protocol) {
    this.agent = protocol.agent;
  }

  get place(): Protocol["places"][number] {
    return this.protocol.places[this.position]!;
  }

  sends(): Act[] {
    return this.place.events.flatMap((event) => (event.kind === "send" ? this.act(event) : []));
  }

  receipt(port: Port): Act | undefined {
    const event = this.place.events.find((candidate) => candidate.port === port);
    return event && this.act(event);
  }

  private act(event: ProtocolEvent): Act {
    const isFinal = this.protocol.places[event.target]!.events.length === 0;
    return { event, last: this.last, isFinal, perform: () => void (this.position = event.target) };
  }
}
