// How the values in channels are made from the messages that come in, and the messages that go out from those values.
import type { Hook, Port } from "../../machine/machine.js";
import type { DataType, Value } from "../../machine/types.js";
import type { Channel, Channels, Endpoint } from "./channels.js";
import type { Leaf, Plain, Portion } from "./parts.js";

export interface Flows extends Channels {
  readonly endpoints: ReadonlyMap<Port, Endpoint>;
  /** Those of all maps, whether or not their signals ever pass. */
  readonly calls: readonly Call[];
  /** A unit is a record of its columns, or the value of the only one. */
  readonly columns: ReadonlyMap<Channel, readonly Column[]>;
  /** For each output without an obstacle. */
  readonly assemblies: ReadonlyMap<Port, Assembly>;
}

export interface Column {
  readonly type: Plain;
  /** For each input, what one message puts there, unit by unit. */
  readonly contents: ReadonlyMap<Port, readonly Ingredient[]>;
}

/** One use of a hook. It is called as its operands are taken if they come in one message, and otherwise in assembly. */
export interface Call {
  readonly hook: Hook;
  readonly operands: readonly Portion[];
  readonly target: Portion & { readonly type: DataType };
}

export interface Constant {
  readonly kind: "constant";
  readonly value: Value;
}

export interface Answer {
  readonly kind: "answer";
  readonly call: Call;
  /** The field, where the answer is a record. */
  readonly position: number | undefined;
}

export type Ingredient =
  | Constant
  | Answer
  /** Pieces count from the least significant. A value that is not split is its piece 0. */
  | { readonly kind: "leaf"; readonly leaf: Leaf; readonly piece: number };

export interface Held {
  readonly kind: "held";
  readonly channel: Channel;
  readonly column: number;
  /** The units that are joined, least significant first, counted from the oldest. */
  readonly units: readonly number[];
}

export type Supply = Held | Constant | Answer | { readonly kind: "key" };

export interface Assembly {
  /** For each leaf of the message. */
  readonly supplies: readonly Supply[];
  /** The calls to make first, with the leaves of each operand. */
  readonly calls: ReadonlyMap<Call, readonly (readonly Held[])[]>;
}

/** All that one message of an input puts into these channels. */
export function ingredientsOf(
  port: Port,
  channels: readonly Channel[],
  flows: Pick<Flows, "columns">,
): Ingredient[] {
  const ingredients: Ingredient[] = [];
  for (const channel of channels)
    for (const { contents } of flows.columns.get(channel)!)
      for (const ingredient of contents.get(port)!) ingredients.push(ingredient);
  return ingredients;
}

export function callsAmong(ingredients: readonly Ingredient[]): Call[] {
  const calls = ingredients.filter((ingredient) => ingredient.kind === "answer").map(({ call }) => call);
  return calls.length > 1 ? [...new Set(calls)] : calls;
}
