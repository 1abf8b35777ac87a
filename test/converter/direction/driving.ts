// Drives a converter that follows by itself, signal by signal.
import { conversion } from "../../../src/jobs/convert.js";
import { startJob } from "../../../src/jobs/job.js";
import { Interpreter } from "../../../src/machine/interpreter.js";

export const convert = (text) =>
  conversion(startJob(text.replaceAll("; ", "\n"), {}), { selfDirected: true });

/** Agents who accept all that they are given. `choose` works with the names of nodes. */
export function drive(text, choose = (after, usual) => usual) {
  const { machine } = convert(text).design();
  const names = machine.enumerations[0]?.members;
  const world = { machine, time: 0n, given: [], asked: [] };
  const converter = new Interpreter(machine, {
    now: () => world.time,
    send: ({ to, signal }, value) => world.given.push(`${to} ${signal} ${value ?? ""}`.trim()) > 0,
    call: ({ name }, [after, usual]) => {
      if (name !== "choose") return undefined;
      world.asked.push(names[after]);
      return names.indexOf(choose(names[after], names[usual]));
    },
  });

  /** Offers the signals in turn, and gives what the agents got for them. */
  const send = (...messages) => {
    converter.step();
    for (const [from, signal, value] of messages.map((message) => message.split(" "))) {
      const port = machine.inputs.find((input) => input.from === from && input.signal === signal);
      if (!converter.offer(port, value && Number(value))) world.given.push(`refused ${signal}`);
      converter.step();
    }
    return world.given.splice(0);
  };
  return Object.assign(world, { send, converter, hooks: machine.hooks.map(({ name }) => name) });
}
