// Runs each participant's machine by itself, over channels with random delays, with random decisions.
import { implementation } from "../../../src/jobs/implement.js";
import { startJob } from "../../../src/jobs/job.js";
import { Interpreter } from "../../../src/machine/interpreter.js";
import { pick } from "../../../src/machine/random.js";
import { NONE } from "../../../src/machine/types.js";

export const implemented = (text, options = {}) => implementation(startJob(text, options), options);

/** `choose` gets a hook's name and its options. `isQuiet` says that nothing more could happen. */
export function runTogether(
  members,
  random,
  { turns = 400, choose = (_, options) => pick(options, random) } = {},
) {
  const [log, underWay] = [[], new Map()];
  const channel = (key) => underWay.get(key) ?? underWay.set(key, []).get(key);
  let [moves, serial, decisions] = [0, 0, 0];

  const parties = members.map((machine) => {
    const agent = machine.name;
    const handled = machine.hooks.filter(({ name }) => name.startsWith("on "));
    const surroundings = {
      now: () => 0n,
      send: (port, value) => {
        const waiting = channel(`${port.from}\n${port.to}`);
        if (waiting.length > 1) return false;
        if (members.some(({ name }) => name === port.to)) waiting.push({ port, value });
        log.push({ agent, action: "send", peer: port.to, signal: port.signal, value: value?.join() });
        return ++moves > 0;
      },
      call: (hook, [value]) => {
        if (hook.name === "hold back") return 0;
        if (hook.name.startsWith("make ")) return Uint8Array.of(++serial % 256);

        moves++;
        const port = machine.inputs[handled.indexOf(hook)];
        if (port)
          log.push({ agent, action: "receive", peer: port.from, signal: port.signal, value: value?.join() });
        const options = hook.answer?.type.of.members;
        return options && (decisions-- > 0 ? options.indexOf(choose(hook.name, options)) : NONE);
      },
    };
    return { machine, interpreter: new Interpreter(machine, surroundings) };
  });

  const deliver = (waiting) => {
    if (waiting.length === 0) return;
    const { port, value } = waiting[0];
    const { machine, interpreter } = parties.find(({ machine }) => machine.name === port.to);
    const input = machine.inputs.find(({ from, signal }) => from === port.from && signal === port.signal);
    if (interpreter.offer(input, value)) moves += Number(!!waiting.shift());
  };
  const everything = () => [
    ...parties.map(
      ({ interpreter }) =>
        () =>
          interpreter.step(),
    ),
    ...Array.from(underWay.values(), (waiting) => () => deliver(waiting)),
  ];

  let isQuiet = false;
  for (let turn = 0; turn < turns && !isQuiet; turn++) {
    const [before, isSweep] = [moves, random(12) === 0];
    for (const act of isSweep ? everything() : [pick(everything(), random)]) {
      decisions = 1;
      act();
    }
    isQuiet = isSweep && moves === before;
  }
  return {
    log,
    isQuiet,
    failures: parties.flatMap(({ interpreter }) => interpreter.failure?.note ?? []),
    mayStop: parties.every(({ machine, interpreter }) => interpreter.answer(machine.facts[0]) === 1),
  };
}
