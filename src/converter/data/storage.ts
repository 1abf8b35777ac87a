// The queues that hold a converter's data, and what a machine does to take a message into them or to give one from them.
import {
  allOf,
  literal,
  read,
  type Action,
  type Bank,
  type Expression,
  type Hook,
  type Port,
  type Queue,
  type Variable,
} from "../../machine/machine.js";
import { isWide, scalar, valueType, type DataType, type Scalar, type Value } from "../../machine/types.js";
import type { Channel, Share } from "./channels.js";
import {
  distinct,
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
  type Supply,
} from "./recipes.js";
import { comparing, leavesAmong, remembering, type Memory } from "./repeats.js";

export interface Taking {
  readonly guard: Expression | undefined;
  readonly actions: Action[];
}

export interface Giving extends Taking {
  /** Runs once, when the guard holds, before the send is first tried. The `actions` run after the send. */
  readonly preparation: Action[];
  readonly value: Expression | undefined;
}

/** `shares` narrows a message to some of its port's channels: an output may leave out only those without a type. */
export interface Storage {
  readonly queues: readonly Queue[];
  readonly variables: readonly Variable[];
  readonly hooks: readonly Hook[];
  queueOf(channel: Channel): Queue | undefined;
  /** `message` is the one just received by default. A repeated message is thrown away, or halts the machine if it differs. */
  taking(port: Port, again: boolean, message?: Expression, shares?: readonly Share[]): Taking;
  /** `key` fills the key field, and is 1 by default. */
  giving(port: Port, again: boolean, key?: Expression, shares?: readonly Share[]): Giving;
}

export interface StorageOptions {
  /** Whether channels without a type get a queue too. */
  readonly counts: boolean;
  readonly bank?: Bank | undefined;
  /** Channels that are empty whenever the bank's index changes, so that one queue serves all its copies. */
  readonly unbanked?: ReadonlySet<Channel>;
}

/** A channel without a depth is never used, and gets no queue. */
export function storageOf(
  flows: Flows,
  depths: ReadonlyMap<Channel, number>,
  options: StorageOptions,
): Storage {
  return new Store(flows, depths, options);
}

/** The key of a transaction that overlaps with no other. */
export function soleKey(type: Plain): Value {
  if (typeof type !== "string") return Uint8Array.of(1);
  return isWide(type) ? 1n : 1;
}

class Store implements Storage {
  readonly queues: Queue[] = [];
  readonly variables: Variable[] = [];
  readonly hooks: Hook[] = [];

  private readonly holders = new Map<Channel, Queue>();
  private readonly answers = new Map<Call, Expression & { kind: "variable" }>();
  private readonly copies = new Map<Port, Variable>();
  private readonly memories = new Map<Port, Memory>();
  private readonly takings = new Map<Port, Taking>();
  private readonly givings = new Map<Port, Giving>();
  private readonly names = new Set<string>();

  constructor(
    private readonly flows: Flows,
    depths: ReadonlyMap<Channel, number>,
    { counts, bank, unbanked }: StorageOptions,
  ) {
    for (const channel of flows.channels) {
      const { from, to, signal, type } = channel;
      const depth = depths.get(channel) ?? 0;
      if (depth === 0 || (type === undefined && !counts)) continue;

      const name = distinct(`${from} to ${to} ${signal.replace(/[.,] ?/g, " ")} held`, this.names);
      const note = `'${signal}', taken from ${from} and not yet handed to ${to}.`;
      const own = unbanked?.has(channel) ? undefined : bank;
      this.queues.push({ name, note, depth, type: type && valueType(type), bank: own });
      this.holders.set(channel, this.queues.at(-1)!);
    }

    for (const [port, { kind, repeats }] of flows.endpoints) {
      const channels = this.queued(port).map(({ channel }) => channel);
      if (kind === "send") {
        const ingredients = ingredientsOf(port, channels, flows);
        for (const call of callsAmong(ingredients)) this.expect(call, undefined);
        if (repeats) this.remember(port, leavesAmong(ingredients), bank);
        continue;
      }

      for (const [call, operands] of flows.assemblies.get(port)?.calls ?? [])
        if (operands.flat().every(({ channel }) => this.holders.has(channel))) this.expect(call, bank);
      if (repeats && port.carries) {
        const note = `The last '${port.signal}' that ${port.to} was given, to give it again.`;
        this.copies.set(port, this.variable(`last ${port.signal} to ${port.to}`, note, port.carries, bank));
      }
    }
  }

  queueOf(channel: Channel): Queue | undefined {
    return this.holders.get(channel);
  }

  taking(port: Port, again: boolean, message?: Expression, shares?: readonly Share[]): Taking {
    if (message || !this.isUsual(port, again, shares)) return this.take(port, again, message, shares);
    if (!this.takings.has(port)) this.takings.set(port, this.take(port, again));
    return this.takings.get(port)!;
  }

  giving(port: Port, again: boolean, key?: Expression, shares?: readonly Share[]): Giving {
    if (key || !this.isUsual(port, again, shares)) return this.give(port, again, key, shares);
    if (!this.givings.has(port)) this.givings.set(port, this.give(port, again));
    return this.givings.get(port)!;
  }

  /** A large graph has thousands of events that are paired in all their channels, and so are alike. */
  private isUsual(port: Port, again: boolean, shares: readonly Share[] | undefined): boolean {
    return !again && shares?.length === this.flows.passages.get(port)!.shares.length;
  }

  private take(
    port: Port,
    again: boolean,
    message: Expression = { kind: "received" },
    shares?: readonly Share[],
  ): Taking {
    const queued = this.queued(port, shares ?? (again ? [] : undefined));
    const channels = queued.map(({ channel }) => channel);
    const actions = callsAmong(ingredientsOf(port, channels, this.flows)).map((call) =>
      this.asking(
        call,
        call.operands.map((operand) => portionOf(message, operand)),
      ),
    );

    for (const { channel, count, queue } of queued) {
      const columns = this.flows.columns.get(channel)!;
      for (let unit = 0; unit < count; unit++) {
        const values = columns.map(({ type, contents }) =>
          this.ingredient(contents.get(port)![unit]!, type, message),
        );
        actions.push({ kind: "enqueue", queue, value: channel.type && composed(channel.type, values) });
      }
    }

    const memory = this.memories.get(port);
    if (memory)
      actions.push(...(again ? comparing : remembering)(memory, (leaf) => portionOf(message, leaf)));
    return { guard: allOf(queued.map(({ queue, count }) => ({ kind: "room", queue, count }))), actions };
  }

  private give(port: Port, again: boolean, key?: Expression, shares?: readonly Share[]): Giving {
    const copy = this.copies.get(port);
    const queued = this.queued(port, shares ?? (again ? [] : undefined));
    const guard = allOf(queued.map(({ queue, count }) => ({ kind: "filled", queue, count })));
    const actions: Action[] = [];
    for (const { queue, count } of queued)
      for (let unit = 0; unit < count; unit++) actions.push({ kind: "dequeue", queue });
    if (again || !port.carries) return { guard, preparation: [], value: copy && read(copy), actions };

    const { supplies, calls } = this.flows.assemblies.get(port)!;
    const preparation = Array.from(calls, ([call, held]) => {
      const operands = call.operands.map((operand, k) =>
        composed(
          operand.type!,
          leavesIn(operand).map(({ type }, leaf) => this.held(held[k]![leaf]!, type)),
        ),
      );
      return this.asking(call, operands);
    });
    const leaves = leavesOf(this.flows.endpoints.get(port)!);
    const value = composed(
      port.carries,
      leaves.map(({ type }, k) => this.supply(supplies[k]!, type, key)),
    );
    if (copy) actions.unshift({ kind: "assign", variable: copy, value });
    return { guard, preparation, value, actions };
  }

  private queued(port: Port, shares = this.flows.passages.get(port)!.shares): (Share & { queue: Queue })[] {
    return shares
      .filter(({ channel }) => this.holders.has(channel))
      .map(({ channel, count }) => ({ channel, count, queue: this.holders.get(channel)! }));
  }

  /** An answer goes through a variable, so that a hook is called once however often the value is read. */
  private expect(call: Call, bank: Bank | undefined): void {
    const { hook, target } = call;
    if (!this.hooks.includes(hook)) this.hooks.push(hook);
    const variable = this.variable(
      `${hook.name} answer`,
      `What '${hook.name}' computed for '${target.label}'.`,
      target.type,
      bank,
    );
    this.answers.set(call, { kind: "variable", variable });
  }

  private remember(port: Port, leaves: ReadonlySet<Leaf>, bank: Bank | undefined): void {
    if (leaves.size === 0) return;

    const { from, signal } = port;
    const copies = Array.from(leaves, (leaf) => {
      const note = `The last '${leaf.label}' from ${from}, which a repeat must equal.`;
      return [leaf, this.variable(`last ${leaf.label} from ${from}`, note, leaf.type, bank)] as const;
    });
    const differs = {
      name: distinct(`${signal} from ${from} differs`, this.names),
      note: `${from} sent a new '${signal}' where its protocol repeats the last one`,
      culprit: from,
      type: scalar("bool"),
      halts: true,
    };
    this.variables.push(differs);
    this.memories.set(port, { copies: new Map(copies), differs });
  }

  private variable(name: string, note: string, type: DataType, bank: Bank | undefined): Variable {
    this.variables.push({ name: distinct(name, this.names), note, type: valueType(type), bank });
    return this.variables.at(-1)!;
  }

  private asking(call: Call, values: readonly Expression[]): Action {
    return {
      kind: "assign",
      variable: this.answers.get(call)!.variable,
      value: { kind: "ask", hook: call.hook, values },
    };
  }

  private answer({ call, position }: Answer): Expression {
    return memberOf(this.answers.get(call)!, call.target.type, position);
  }

  private ingredient(ingredient: Ingredient, type: Plain, message: Expression): Expression {
    if (ingredient.kind === "constant") return literal(valueType(type), ingredient.value);
    if (ingredient.kind === "answer") return this.answer(ingredient);

    const [value, of] = [portionOf(message, ingredient.leaf), ingredient.leaf.type];
    if (isSameType(type, of)) return value;
    if (typeof type === "object" && typeof of === "object") return { kind: "widened", type, of, value };
    return { kind: "piece", type: type as Scalar, of: of as Scalar, value, position: ingredient.piece };
  }

  private supply(supply: Supply, type: Plain, key: Expression | undefined): Expression {
    switch (supply.kind) {
      case "held":
        return this.held(supply, type);
      case "constant":
        return literal(valueType(type), supply.value);
      case "answer":
        return this.answer(supply);
      case "key":
        return key ?? literal(valueType(type), soleKey(type));
    }
  }

  private held({ channel, column, units }: Held, type: Plain): Expression {
    const queue = this.holders.get(channel)!;
    const of = this.flows.columns.get(channel)![column]!.type;
    const values = units.map((behind) => memberOf({ kind: "head", queue, behind }, channel.type, column));
    return isSameType(type, of)
      ? values[0]!
      : { kind: "joined", type: type as Scalar, of: of as Scalar, values };
  }
}

function portionOf(message: Expression, { endpoint, position }: Portion): Expression {
  return memberOf(message, endpoint.port.carries, position);
}

function memberOf(value: Expression, of: DataType | undefined, position: number | undefined): Expression {
  return isRecord(of) && position !== undefined ? { kind: "member", of, value, position } : value;
}

/** A value from its leaves. A record that would only be taken apart and put together again is used as it is. */
function composed(type: DataType, values: readonly Expression[]): Expression {
  const first = values[0]!;
  if (!isRecord(type)) return first;

  const isIntact =
    first.kind === "member" &&
    values.every(
      (value, k) =>
        value.kind === "member" &&
        value.of === type &&
        value.position === k &&
        isSame(value.value, first.value),
    );
  return isIntact ? first.value : { kind: "record", type, values };
}

function isSame(one: Expression, other: Expression): boolean {
  return (
    one === other ||
    (one.kind === "head" && other.kind === "head" && one.queue === other.queue && one.behind === other.behind)
  );
}
