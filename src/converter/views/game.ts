// The game between a converter and agents that are each described alone, and what solving it gives.
import type { Edge, Port } from "../../machine/machine.js";
import type { Problem } from "../../text/diagnostics.js";
import type { Span } from "../../text/source.js";
import type { Channel, Channels } from "../data/channels.js";

/** One agent's view as a deterministic automaton, which starts in its first place. */
export interface Protocol {
  readonly agent: string;
  readonly places: readonly Place[];
}

export interface Place {
  /** The node that the agent is in, or has just left. */
  readonly node: string;
  readonly span: Span;
  /** Whether it may stop here: by an `end`, or at the start, or because its view marks no `end` at all. */
  readonly stop: "no" | "declared" | "assumed";
  /** No two have one port. */
  readonly events: readonly ProtocolEvent[];
}

export interface ProtocolEvent {
  readonly kind: "send" | "receive";
  readonly port: Port;
  /** It repeats the port's last message, and so neither fills nor empties a channel. */
  readonly again: boolean;
  readonly edge: Edge | undefined;
  /** The agent's local actions that are certain to have happened before it, and to follow it at once. */
  readonly before: readonly string[];
  readonly after: readonly string[];
  readonly node: string;
  /** It is the first message of its node. */
  readonly begins: boolean;
  readonly span: Span;
  readonly target: number;
  /** It stands for something that the converter finds out by itself, and so crosses with no message. */
  readonly isImaginary?: boolean;
}

/** Rules as one automaton over ports, which starts in state 0. */
export interface Monitor {
  readonly states: number;
  /** The ports that the rules speak of. No other changes the state. */
  readonly watched: ReadonlySet<Port>;
  /** The next state, or the rule that the message would break. */
  after(state: number, port: Port): number | Span;
}

export interface Game {
  readonly protocols: readonly Protocol[];
  readonly flows: Channels;
  readonly monitor: Monitor | undefined;
  /** No agent may be held back: wherever the converter waits, it takes whatever any agent may send. */
  readonly isPrompt: boolean;
}

export type Verdict = Strategy | Defeat;

/**
 * What becomes of a shared control signal. It is handed on one for one; or one stands for all since the last; or
 * besides, it is sometimes given before the real one has come.
 */
export type Treatment = "paired" | "merged" | "ahead";

export interface Strategy {
  readonly kind: "strategy";
  /** It starts in the first. */
  readonly stances: readonly Stance[];
  /** In units. None could be one less. */
  readonly depths: ReadonlyMap<Channel, number>;
  readonly treatments: ReadonlyMap<Channel, Treatment>;
  readonly warnings: readonly Problem[];
}

export interface Stance {
  /**
   * It gives the first turn's signal, or another of them if its user says so: all are for one agent. Or it waits for
   * any of the turns, which are all the sends of some agents. With no turn, all is over.
   */
  readonly kind: "give" | "listen";
  readonly turns: readonly Turn[];
  /** Where each agent is in its protocol. */
  readonly places: readonly number[];
  /** The agents of which something is still to be handed on. */
  readonly holdsFrom: readonly string[];
}

export interface Turn {
  readonly event: ProtocolEvent;
  readonly target: number;
}

export interface Defeat {
  readonly kind: "defeat";
  /** A phrase, such as "the data 'word' can never be delivered". */
  readonly cause: string;
  /** The run on which every converter fails, a line for each event, and at the end what is wrong. */
  readonly evidence: readonly { readonly span: Span; readonly message: string }[];
}
