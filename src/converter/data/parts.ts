// The parts of a message that a `map` can name, down to the values that have no parts.
import { typeText, type Bytes, type DataType, type Scalar, type Structure } from "../../machine/types.js";
import type { Endpoint } from "./channels.js";

export type Plain = Scalar | Bytes;

/** A whole message, or one field of it. */
export interface Portion {
  readonly endpoint: Endpoint;
  /** As a `map` writes it: `cmd`, or `cmd.addr`. */
  readonly label: string;
  /** Among the fields of the message. Undefined for all of it. */
  readonly position: number | undefined;
  /** Undefined where there is no value. */
  readonly type: DataType | undefined;
}

/** A field, or a message that is no record. */
export interface Leaf extends Portion {
  readonly name: string;
  readonly type: Plain;
  readonly isKey: boolean;
}

export function isRecord(type: DataType | undefined): type is Structure {
  return typeof type === "object" && type.kind === "record";
}

/** Whether it is data without a value. */
export function isToken({ declared, port }: Endpoint): boolean {
  return declared !== undefined && port.carries === undefined;
}

export function isSameType(one: DataType, other: DataType): boolean {
  return isRecord(one) ? one === other : typeText(one) === typeText(other);
}

export function agentOf({ kind, port }: Endpoint): string {
  return kind === "send" ? port.from : port.to;
}

export function wholeOf(endpoint: Endpoint): Portion {
  return { endpoint, label: endpoint.port.signal, position: undefined, type: endpoint.port.carries };
}

// Leaves are compared by identity, so an endpoint's are made once.
const knownLeaves = new WeakMap<Endpoint, readonly Leaf[]>();

export function leavesOf(endpoint: Endpoint): readonly Leaf[] {
  if (!knownLeaves.has(endpoint)) knownLeaves.set(endpoint, freshLeaves(endpoint));
  return knownLeaves.get(endpoint)!;
}

export function leavesIn({ endpoint, position }: Portion): readonly Leaf[] {
  return position === undefined ? leavesOf(endpoint) : [leavesOf(endpoint)[position]!];
}

function freshLeaves(endpoint: Endpoint): Leaf[] {
  const { signal, carries } = endpoint.port;
  if (carries === undefined) return [];
  if (!isRecord(carries)) return [{ ...wholeOf(endpoint), name: signal, type: carries, isKey: false }];

  return carries.fields.map(({ name, type }, position) => ({
    endpoint,
    label: `${signal}.${name}`,
    position,
    name,
    type,
    isKey: name === endpoint.key,
  }));
}

/** The name itself if it is new, and otherwise with the first number that makes it so. */
export function distinct(name: string, taken: Set<string>): string {
  let candidate = name;
  for (let number = 2; taken.has(candidate); number++) candidate = `${name} ${number}`;
  taken.add(candidate);
  return candidate;
}
