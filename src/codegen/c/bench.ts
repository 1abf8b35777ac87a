// What the C test bench needs to connect a machine to the harness.
import { isIgnorable, type Hook, type Port } from "../../machine/machine.js";
import { valueType } from "../../machine/types.js";
import { scanning, showing, type BytesAccess, type Typed } from "../c-data.js";
import { isCompound } from "../compounds.js";
import type { Scope } from "../identifiers.js";
import type { Numbering } from "../members.js";
import { isDataHook } from "../outline.js";
import { withArrows } from "./data.js";
import type { CDialect } from "./dialect.js";
import type { End } from "./routes.js";

const BYTES: BytesAccess = {
  contents: (code) => `${code}.data, ${code}.length`,
  scan: (code) => `${code}.length = scan_bytes(${code}.data);`,
};

/** Among several machines, the bench's names for one end in its prefix. */
export function subjectView(
  { machine, c }: End,
  isJoint: boolean,
  names: Scope,
  numbering: Numbering,
): object {
  const named = (words: string): string =>
    names.name({}, isJoint ? `${words} of ${c.prefix}` : words, "snake");
  const values = ({ carries }: Port, message: string): Typed[] =>
    carries ? [{ type: valueType(carries), code: `${message}value.${c.data.unionMember(carries)}` }] : [];
  return {
    instance: named("machine"),
    hookTable: named("hooks"),
    sender: named("offer input"),
    receiver: named("handle output"),
    timeTeller: named("handle now"),
    inputs: machine.inputs.map((port) => ({
      name: c.signal(port),
      number: numbering(port),
      scanned: values(port, "message.").flatMap((value) => scanning(value, BYTES)),
    })),
    outputs: machine.outputs.map((port) => ({
      name: c.signal(port),
      number: numbering(port),
      shown: showing(values(port, "message->"), BYTES),
    })),
    hooks: machine.hooks.map((hook) => ({
      standIn: named(`handle ${c.hook(hook)}`),
      number: numbering(hook),
      ...standInView(hook, c),
    })),
  };
}

function standInView(hook: Hook, c: CDialect): object {
  const { answer, parameters } = hook;
  const names = parameters.map((_, k) => `value_${k + 1}`);
  const values = parameters.map(({ type }, k) => ({
    type,
    code: isCompound(type) ? `(*${names[k]})` : names[k]!,
  }));
  const returns = answer !== undefined && !isCompound(answer.type);
  return {
    name: c.hook(hook),
    ignorable: isIgnorable(hook),
    result: returns ? c.type(answer.type) : "void",
    returns,
    parameters: c.data.parameters(hook, names),
    shown: showing(values, BYTES).map(withArrows),
    scanned:
      isDataHook(hook) &&
      scanning({ type: answer!.type, code: returns ? "answer" : "(*answer)" }, BYTES).map(withArrows),
  };
}
