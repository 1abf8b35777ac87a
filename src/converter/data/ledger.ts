// What a converter must deliver, for test benches. It follows the recipes byte by byte, and uses nothing of the machine.
import type { Hook, Port } from "../../machine/machine.js";
import { valuesText } from "../../machine/bench.js";
import { randomValue, type Random } from "../../machine/random.js";
import {
  typeText,
  valueType,
  widthOf,
  zeroOf,
  type DataType,
  type Scalar,
  type Value,
} from "../../machine/types.js";
import type { Channel, Share } from "./channels.js";
import {
  agentOf,
  isRecord,
  isSameType,
  leavesIn,
  leavesOf,
  type Leaf,
  type Plain,
  type Portion,
} from "./parts.js";
import {
  callsAmong,
  ingredientsOf,
  type Answer,
  type Call,
  type Flows,
  type Held,
  type Ingredient,
} from "./recipes.js";
import { soleKey } from "./storage.js";

export interface HookCall {
  readonly hook: Hook;
  readonly values: readonly Value[];
  readonly answer: Value;
}

/** A message, and the hooks that the converter calls as it takes it, or before it gives it. */
export interface Entry {
  readonly value: Value | undefined;
  readonly calls: readonly HookCall[];
}

/** Records of few values cannot always differ from the last. */
const MOST_DRAWS = 20;

const NO_CALLS: ReadonlyMap<Call, HookCall> = new Map();

/** `shares` means what it does in `Storage`. */
export class Ledger {
  private readonly contents = new Map<Channel, { units: Value[][]; oldest: number }>();
  private readonly last = new Map<Port, Value>();
  private readonly answers = new Map<string, Value>();
  private readonly steady = new Map<Leaf, Value>();

  constructor(
    private readonly flows: Flows,
    private readonly random: Random,
  ) {
    const values = new Map<string, Value>();
    for (const leaf of racingOperands(flows.calls)) {
      const type = typeText(leaf.type);
      if (!values.has(type)) values.set(type, randomValue(leaf.type, random));
      this.steady.set(leaf, values.get(type)!);
    }
  }

  /** Draws a message for an input. */
  send(port: Port, again: boolean, shares = this.flows.passages.get(port)!.shares): Entry {
    if (again) return this.repetition(port);

    const value = port.carries && this.draw(port, port.carries);
    if (value !== undefined) this.last.set(port, value);
    if (!shares.some(holdsValues)) return { value, calls: [] };

    const calls = this.callsOn(port, value, shares);
    for (const { channel, count } of shares.filter(holdsValues)) {
      if (!this.contents.has(channel)) this.contents.set(channel, { units: [], oldest: 0 });
      const columns = this.flows.columns.get(channel)!;
      for (let unit = 0; unit < count; unit++) {
        const made = columns.map(({ type, contents }) =>
          ingredientOf(contents.get(port)![unit]!, type, value, calls),
        );
        this.contents.get(channel)!.units.push(made);
      }
    }
    return { value, calls: [...calls.values()] };
  }

  /** The message that an output must give next. Its data must have been sent. */
  receive(port: Port, again: boolean): Entry {
    if (port.carries === undefined) return { value: undefined, calls: [] };
    if (again) return this.repetition(port);

    const assembly = this.flows.assemblies.get(port)!;
    const calls = new Map<Call, HookCall>();
    for (const [call, held] of assembly.calls) {
      const operands = call.operands.map((operand, k) =>
        composed(
          operand.type!,
          leavesIn(operand).map(({ type }, leaf) => this.held(held[k]![leaf]!, type)),
        ),
      );
      calls.set(call, this.call(call, operands));
    }

    const leaves = leavesOf(this.flows.endpoints.get(port)!).map(({ type }, k) => {
      const supply = assembly.supplies[k]!;
      if (supply.kind === "key") return soleKey(type);
      return supply.kind === "held" ? this.held(supply, type) : ingredientOf(supply, type, undefined, calls);
    });
    for (const { channel, count } of this.flows.passages.get(port)!.shares.filter(holdsValues))
      this.contents.get(channel)!.oldest += count;
    const value = composed(port.carries, leaves);
    this.last.set(port, value);
    return { value, calls: [...calls.values()] };
  }

  /** A node that is run alone may have nothing to repeat. The machine's memory is then still zero. */
  private repetition(port: Port): Entry {
    return { value: port.carries && (this.last.get(port) ?? zeroOf(valueType(port.carries))), calls: [] };
  }

  private callsOn(
    port: Port,
    message: Value | undefined,
    shares: readonly Share[],
  ): ReadonlyMap<Call, HookCall> {
    if (this.flows.calls.length === 0) return NO_CALLS;

    const channels = shares.map(({ channel }) => channel);
    const operandsOf = ({ operands }: Call): Value[] =>
      operands.map((operand) => portionOf(message!, operand));
    const calls = callsAmong(ingredientsOf(port, channels, this.flows));
    return new Map(calls.map((call) => [call, this.call(call, operandsOf(call))]));
  }

  /** A word that repeats the one before it would hide a loss or a duplicate. */
  private draw(port: Port, type: DataType): Value {
    const last = this.last.get(port);
    const isRepeat = (value: Value): boolean =>
      typeof value === "object" ? valuesText([value]) === valuesText([last]) : value === last;
    let value = randomValue(type, this.random);
    for (let draws = 1; draws < MOST_DRAWS && isRepeat(value); draws++)
      value = randomValue(type, this.random);

    const leaves = leavesOf(this.flows.endpoints.get(port)!).map((leaf) =>
      leaf.isKey ? soleKey(leaf.type) : (this.steady.get(leaf) ?? portionOf(value, leaf)),
    );
    return composed(type, leaves);
  }

  /** Equal questions get equal answers, so that it does not matter which of them is asked first. */
  private call({ hook, target }: Call, values: readonly Value[]): HookCall {
    const question = `${hook.name} ${valuesText(values)}`;
    if (!this.answers.has(question)) this.answers.set(question, randomValue(target.type, this.random));
    return { hook, values, answer: this.answers.get(question)! };
  }

  private held({ channel, column, units }: Held, type: Plain): Value {
    const { units: all, oldest } = this.contents.get(channel)!;
    const pieces = units.map((unit) => all[oldest + unit]![column]!);
    const of = this.flows.columns.get(channel)![column]!.type;
    if (isSameType(type, of)) return pieces[0]!;

    const view = new DataView(new ArrayBuffer(8));
    pieces.forEach((piece, k) => store(view, k, of as Scalar, piece));
    return load(view, 0, type as Scalar);
  }
}

/**
 * Where the threads of several agents call one hook, which is first within an instant is the target's affair. So a bench
 * gives all those calls the same operands.
 */
function racingOperands(calls: readonly Call[]): Leaf[] {
  const callers = new Map(calls.map(({ hook }) => [hook, new Set<string>()]));
  for (const { hook, operands, target } of calls) {
    const { endpoint } = operands[0]!;
    const isTaken = operands.every((operand) => operand.endpoint === endpoint);
    callers.get(hook)!.add(agentOf(isTaken ? endpoint : target.endpoint));
  }
  return calls.flatMap(({ hook, operands }) =>
    callers.get(hook)!.size > 1 ? operands.flatMap(leavesIn) : [],
  );
}

function holdsValues({ channel }: Share): boolean {
  return channel.type !== undefined;
}

function composed(type: DataType, leaves: readonly Value[]): Value {
  return isRecord(type) ? leaves : leaves[0]!;
}

function portionOf(value: Value, { position }: Portion | Answer): Value {
  return position === undefined ? value : (value as readonly Value[])[position]!;
}

function ingredientOf(
  ingredient: Ingredient,
  type: Plain,
  message: Value | undefined,
  calls: ReadonlyMap<Call, HookCall>,
): Value {
  if (ingredient.kind === "constant") return ingredient.value;
  if (ingredient.kind === "answer") return portionOf(calls.get(ingredient.call)!.answer, ingredient);

  const { leaf, piece } = ingredient;
  const value = portionOf(message!, leaf);
  if (typeof type !== "string" || type === leaf.type) return value;

  const view = new DataView(new ArrayBuffer(8));
  store(view, 0, leaf.type as Scalar, value);
  return load(view, piece, type);
}

const ACCESSORS = {
  bool: "Uint8",
  u8: "Uint8",
  u16: "Uint16",
  u32: "Uint32",
  u64: "BigUint64",
  i8: "Int8",
  i16: "Int16",
  i32: "Int32",
  i64: "BigInt64",
  f32: "Float32",
  f64: "Float64",
} as const;

/** The view is an array of the type, in little-endian order. */
function store(view: DataView, index: number, type: Scalar, value: Value): void {
  view[`set${ACCESSORS[type]}`]((index * widthOf(type)) / 8, value as never, true);
}

function load(view: DataView, index: number, type: Scalar): Value {
  return view[`get${ACCESSORS[type]}`]((index * widthOf(type)) / 8, true);
}
