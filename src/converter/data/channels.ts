// The ways that signals take through a converter. Synthesis counts the units in each channel, and never sees a value.
import type { Port } from "../../machine/machine.js";
import type { DataType } from "../../machine/types.js";
import type { Span } from "../../text/source.js";

/** A port, with what the views say of it. */
export interface Endpoint {
  /** The agent sends, so that the port is an input, or it receives. */
  readonly kind: "send" | "receive";
  readonly port: Port;
  /** Undefined for a control signal. */
  readonly declared: DataType | undefined;
  /** The agent at the far end, whatever the view calls it, or `CONVERTER`. */
  readonly partner: string;
  /** Where it first stands. */
  readonly span: Span;
  /** Somewhere it is sent or received `again`. */
  readonly repeats: boolean;
  /** The field that tells overlapping transactions apart. Its loss is no loss, and it needs no source. */
  readonly key?: string | undefined;
}

/** A queue from one agent to another. */
export interface Channel {
  readonly from: string;
  readonly to: string;
  /** What a unit is, in the receiver's words (`word`, `cmd.addr`), or the sender's where several merge into one. */
  readonly signal: string;
  /** Data is never made, merged or lost. */
  readonly isData: boolean;
  /** Of one unit. Undefined where units are only counted. */
  readonly type: DataType | undefined;
  /** It is data, or `never speculate` names one of its ends. */
  readonly isNeverAhead: boolean;
}

export interface Share {
  readonly channel: Channel;
  readonly count: number;
}

/** What one message of a port does. Without shares, the converter consumes or makes it. */
export interface Passage {
  /** The units that an input puts in, or an output takes out. */
  readonly shares: readonly Share[];
  /** Why it must not pass: data that would be lost, or would have to be invented. */
  readonly obstacle: string | undefined;
}

export interface Channels {
  readonly channels: readonly Channel[];
  readonly passages: ReadonlyMap<Port, Passage>;
}

export interface BufferSize {
  readonly from: string;
  readonly to: string;
  readonly signal: string;
  readonly depth: number;
}

/** How much data the converter can hold: a row for each channel of data that is ever used. */
export function buffersOf(depths: ReadonlyMap<Channel, number>): BufferSize[] {
  return [...depths].flatMap(([{ from, to, signal, isData }, depth]) =>
    isData && depth > 0 ? { from, to, signal, depth } : [],
  );
}
