// What the SystemC test bench needs to connect a module to the harness.
import { isIgnorable, type Hook, type Machine, type Port } from "../../machine/machine.js";
import { scalar, valueType } from "../../machine/types.js";
import { scanning, showing, type BytesAccess } from "../c-data.js";
import type { Numbering } from "../members.js";
import { isDataHook, type Outline } from "../outline.js";
import { declared, traceable, type SystemCDialect } from "./dialect.js";

const BYTES: BytesAccess = {
  contents: (code) => `${code}.data(), ${code}.size()`,
  scan: (code) => `scan_into(${code});`,
};

/** `rig` is the dialect of the design as a whole, which keeps the wires of all modules apart. */
export function subjectView(
  machine: Machine,
  { stem, isJoint }: Outline,
  sc: SystemCDialect,
  rig: SystemCDialect,
  numbering: Numbering,
): object {
  const wireView = (direction: "in" | "out", port: Port): object => {
    const wire = rig.port(direction, port);
    const type = port.carries ? valueType(port.carries) : scalar("bool");
    return {
      name: sc.port(direction, port),
      wire,
      number: numbering(port),
      qualified: sc.qualified(type),
      traced: traceable(type, `rig->${wire}.value`),
      scanned: port.carries && scanning({ type, code: "value" }, BYTES),
      shown: showing(port.carries ? [{ type, code: `rig->${wire}.value` }] : [], BYTES),
    };
  };
  return {
    instance: isJoint ? rig.word(`machine of ${stem}`) : "machine",
    namespace: rig.word(`source of ${stem}`),
    inputs: machine.inputs.map((port) => wireView("in", port)),
    outputs: machine.outputs.map((port) => wireView("out", port)),
    hooks: machine.hooks.map((hook) => ({ number: numbering(hook), ...standInView(hook, sc) })),
  };
}

function standInView(hook: Hook, sc: SystemCDialect): object {
  const { answer, parameters } = hook;
  const values = parameters.map(({ type }, k) => ({ type, code: `value_${k + 1}` }));
  const names = values.map(({ code }) => code);
  return {
    name: sc.hook(hook),
    ignorable: isIgnorable(hook),
    qualified: answer && sc.qualified(answer.type),
    parameters: declared(hook, (type) => sc.qualified(type), names),
    shown: showing(values, BYTES),
    scanned: isDataHook(hook) && scanning({ type: answer!.type, code: "answer" }, BYTES),
  };
}
