// Synthesises a converter from the texts of views, and drives it by hand in the interpreter.
import { specificationOf } from "../../../src/converter/views/specification.js";
import { synthesiseViews } from "../../../src/converter/views/synthesis.js";
import { Interpreter } from "../../../src/machine/interpreter.js";
import { valueType, zeroOf } from "../../../src/machine/types.js";
import { readGlue, readView } from "../../../src/scenario/formats/hmsc.js";

/** `views` has the text of each agent's view. */
export function synthesise(views, glue = "") {
  const sides = Object.entries(views).map(([agent, text]) => ({
    agent,
    scenario: readView({ name: `${agent.toLowerCase()}.hmsc`, text }, agent),
  }));
  const specification = specificationOf(sides, readGlue({ name: "glue.hmsc", text: glue }));
  return synthesiseViews(specification, 1n, () => undefined);
}

/** `offer` answers with the signals that are then given, each with its `id`, or with "held back". */
export function drive(machine, call = () => undefined) {
  const given = [];
  const interpreter = new Interpreter(machine, {
    now: () => 0n,
    call,
    send({ signal, carries }, value) {
      const key = carries?.fields?.findIndex(({ name }) => name === "id") ?? -1;
      return given.push(key < 0 ? signal : `${signal} ${value[key]}`) > 0;
    },
  });
  const step = () => {
    interpreter.step();
    return given.splice(0);
  };

  return {
    step,
    state: () => interpreter.current[0],
    fact: (name) => interpreter.answer(machine.facts.find((fact) => fact.name === name)) === 1,
    offer(agent, signal, fields = {}) {
      const port = machine.inputs.find((one) => one.from === agent && one.signal === signal);
      const record = port.carries?.fields?.map(({ name, type }) => fields[name] ?? zeroOf(valueType(type)));
      return interpreter.offer(port, record ?? 0) ? step() : "held back";
    },
  };
}
