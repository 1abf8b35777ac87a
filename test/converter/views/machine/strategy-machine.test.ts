import { describe, expect, test } from "@jest/globals";
import { Fairness } from "../../../../src/converter/views/machine/fairness.js";
import { Interpreter } from "../../../../src/machine/interpreter.js";
import { NO_PARTS } from "../../../../src/machine/machine.js";
import { NONE } from "../../../../src/machine/types.js";
import { drive, synthesise } from "../drive.js";

const MASTER = `agent Master, Slave
data word: u8
node Ask {
  Master -> converter: request
}
node Write {
  converter -> Master: grant
  Master -> Slave: word
  Master: do count
}
node Wait {
  converter -> Master: refuse
}
start Ask
Ask -> Write, Wait
Write -> Ask
Wait -> Ask
end Write`;

const SLAVE = `agent Master, Slave
data word: u8
node Store {
  Slave -> Master: ready
  Master -> Slave: word
}
start Store
Store -> Store`;

describe("the machine of a strategy", () => {
  const converter = () => synthesise({ Master: MASTER, Slave: SLAVE }).machine;
  const choosing = (machine, ...answers) => {
    const { members } = machine.enumerations.find(({ name }) => name === "choice");
    const calls = [];
    const driven = drive(machine, ({ name }) => {
      calls.push(name);
      const answer = name === "choose" ? answers.shift() : undefined;
      return typeof answer === "string" ? members.indexOf(answer) : answer;
    });
    return { ...driven, calls };
  };

  test("its own choice is asked of a hook until that answers", () => {
    const { offer, step } = choosing(converter(), NONE, "refuse", "grant");
    expect([offer("Master", "request"), step()]).toEqual([[], ["refuse"]]);
    expect(offer("Master", "request")).toEqual(["grant"]);
  });

  test("an answer that is no choice there is a failure", () => {
    const { offer, state } = choosing(converter(), 7);
    offer("Master", "request");
    expect(state()).toMatchObject({
      failed: true,
      note: expect.stringMatching(/^master.hmsc:\d+: 'choose'/),
    });
  });

  test("it knows what each agent may send, whether it may stop, and what is undelivered", () => {
    const { offer, state, fact, calls } = choosing(converter(), "grant");
    offer("Master", "request");
    expect(state().allows.get("Master")).toMatchObject([{ signal: "word" }]);
    expect(fact("Master may stop")).toBe(false);

    offer("Master", "word");
    expect(calls).toEqual(["choose", "on Master count"]);
    expect([fact("Master may stop"), fact("Master delivered")]).toEqual([true, false]);
    expect(offer("Slave", "ready")).toEqual(["word"]);
    expect(fact("Master delivered")).toBe(true);
  });
});

test("agents that all keep a message waiting are served in turn, in each group", () => {
  const fairness = new Fairness();
  const stateOf = (agents, target) => {
    const receipt = (name) => [name, [{ actions: [{ kind: "call", hook: { name }, values: [] }], target }]];
    return { kind: "wait", transitions: fairness.inTurn(new Map(agents.map(receipt))) };
  };
  const states = [stateOf(["A", "B", "C"], 1), stateOf(["D", "E"], 0)];

  const served = [];
  const call = ({ name }) => {
    if (served.push(name) === 12) states.forEach(({ transitions }) => transitions.splice(0));
  };
  new Interpreter({ ...NO_PARTS, components: [{ states }] }, { call }).step();
  expect(served.join("")).toBe("BECDAEBDCEAD");
});
