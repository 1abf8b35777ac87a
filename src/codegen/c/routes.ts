// The functions that turn one member's outgoing C message into another's incoming one.
import type { Machine, Port } from "../../machine/machine.js";
import { valueType } from "../../machine/types.js";
import { leavesOf } from "../c-data.js";
import type { Scope } from "../identifiers.js";
import { arrowKey } from "../outline.js";
import type { CDialect } from "./dialect.js";

export interface End {
  readonly machine: Machine;
  readonly c: CDialect;
}

export interface Route {
  readonly name: string;
  readonly sender: string;
  readonly receiver: string;
  readonly signals: readonly { readonly sent: string; readonly statements: readonly string[] }[];
}

/** One for each ordered pair of members that has a message. */
export function routesOf(ends: readonly End[], names: Scope): Route[] {
  return ends.flatMap((sender) => {
    const outputs = new Map(sender.machine.outputs.map((port) => [arrowKey(port), port]));
    return ends.flatMap((receiver) => {
      const signals = receiver.machine.inputs.flatMap((input) => {
        const output = outputs.get(arrowKey(input));
        if (output === undefined) return [];
        return { sent: sender.c.signal(output), statements: copying(input, sender.c, receiver.c) };
      });
      if (signals.length === 0) return [];

      const name = names.name(signals, `route ${sender.c.prefix} to ${receiver.c.prefix}`, "snake");
      return { name, sender: sender.c.prefix, receiver: receiver.c.prefix, signals };
    });
  });
}

function copying(input: Port, sender: CDialect, receiver: CDialect): string[] {
  const signal = `to->signal = ${receiver.signal(input)};`;
  const { carries } = input;
  if (carries === undefined) return [signal];

  const type = valueType(carries);
  const sources = leavesOf({ type, code: `from->value.${sender.data.unionMember(carries)}` });
  const targets = leavesOf({ type, code: `to->value.${receiver.data.unionMember(carries)}` });
  const copies = targets.flatMap(({ type, code: to }, position) => {
    const from = sources[position]!.code;
    if (type.kind !== "bytes") return `${to} = ${from};`;
    return [
      `${to}.length = ${from}.length;`,
      `for (uint16_t k = 0; k < ${from}.length; k++) ${to}.data[k] = ${from}.data[k];`,
    ];
  });
  return [signal, ...copies];
}
