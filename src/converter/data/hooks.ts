// The user's functions that maps name. A hook is one function, and so has one signature wherever it is used.
import type { Hook } from "../../machine/machine.js";
import { typeText, valueType, type DataType } from "../../machine/types.js";
import type { Problem } from "../../text/diagnostics.js";
import { citation, type Word } from "../../text/source.js";
import { agentOf, distinct, isRecord, isSameType, type Portion } from "./parts.js";
import type { Call } from "./recipes.js";

export class Hooks {
  readonly calls: Call[] = [];
  private readonly firstCalls = new Map<string, Call>();

  /** `choices` has, for each operand, all that its name could stand for. They and the target have values. */
  callOf(name: Word, choices: readonly (readonly Portion[])[], portion: Portion): Call | Problem {
    const rivals = choices.find((choice) => choice.length > 1);
    if (rivals) {
      const arrows = rivals.map(({ endpoint }) => `'${agentOf(endpoint)} -> ${endpoint.partner}'`);
      const message = `'${rivals[0]!.label}' could be that of ${arrows.join(" or ")}`;
      return { span: name.span, message, hint: "give them different names" };
    }

    const [operands, target] = [choices.flat(), { ...portion, type: portion.type! }];
    const first = this.firstCalls.get(name.text);
    const call = { hook: first?.hook ?? hookFor(name, operands, target), operands, target };
    if (first === undefined) this.firstCalls.set(name.text, call);
    this.calls.push(call);

    const [types, earlier] = [typesOf(call), typesOf(first ?? call)];
    if (types.length === earlier.length && types.every((type, k) => isSameType(type, earlier[k]!)))
      return call;
    return {
      span: name.span,
      message: `the hook '${name.text}' makes ${signatureOf(call)} here, but also ${signatureOf(first!)}`,
      hint: "a hook has one signature, so give this one another name",
    };
  }
}

function hookFor(name: Word, operands: readonly Portion[], target: Call["target"]): Hook {
  const names = new Set<string>();
  return {
    name: name.text,
    note: `${citation(name.span)}: computes '${target.label}'. It is called once for each value.`,
    parameters: operands.map(({ label, type }) => ({
      name: distinct(label.replace(".", " "), names),
      type: valueType(type!),
    })),
    answer: { type: valueType(target.type), fallback: undefined, needed: true },
  };
}

function typesOf({ operands, target }: Call): DataType[] {
  return [...operands, target].map(({ type }) => type!);
}

function signatureOf(call: Call): string {
  const names = typesOf(call).map((type) => (isRecord(type) ? `'${type.name}'` : typeText(type)));
  return `${names.at(-1)} from ${names.slice(0, -1).join(" and ")}`;
}
