// Generated C takes a message apart from its other moves. These machines would show if that changed their meaning.
import { expect, test } from "@jest/globals";
import { generate } from "../../src/codegen/generate.js";
import { NO_PARTS } from "../../src/machine/machine.js";
import { byName, scratch, succeed } from "../support/files.js";
import { describeWith } from "../support/tools.js";

const [ask, one, two] = ["ask", "one", "two"].map((signal) => ({ from: "P", to: "Q", signal }));
const noted = { name: "noted", note: "", parameters: [] };
const token = { name: "token", note: "", depth: 1 };

const taking = (target, actions = []) => ({ trigger: { kind: "receive", port: ask }, actions, target });
const giving = (port, target, guard) => ({ guard, trigger: { kind: "send", port }, actions: [], target });
const component = (name, ...states) => ({
  name,
  note: "",
  states: states.map((transitions, k) => ({ kind: "wait", name: `s${k}`, note: "", transitions })),
});

const filled = { kind: "filled", queue: token };
const enqueue = { kind: "enqueue", queue: token };

/** Each is offered `ask` twice, and then stepped once. */
const CASES = [
  [
    "an own move that comes first wins over a message",
    [component("a", [taking(1, [enqueue])], [{ guard: filled, actions: [], target: 2 }, taking(3)], [], [])],
    "taken refused settled",
  ],
  [
    "a message that comes first wins over an own move",
    [component("a", [taking(1, [enqueue])], [taking(3), { guard: filled, actions: [], target: 2 }], [], [])],
    "taken taken settled",
  ],
  [
    "a hook that is called on taking cannot offer",
    [component("a", [taking(0, [{ kind: "call", hook: noted, values: [] }])])],
    "refused taken refused taken settled",
  ],
  [
    "one step follows moves that lead backwards",
    [component("a", [taking(1)], [taking(3)], [giving(two, 0)], [giving(one, 2)])],
    "taken taken one two settled",
  ],
  [
    "one step follows a move that enables an earlier component",
    [
      component("a", [giving(two, 1, filled)], []),
      component("b", [taking(1)], [taking(2)], [{ ...giving(one, 3), actions: [enqueue] }], []),
    ],
    "taken taken one two settled",
  ],
];

const PROGRAM = `
  #include <stdio.h>
  #include "m.h"
  static m_machine m;
  static void offer(void *context) {
    const m_message message = {M_P_TO_Q_ASK};
    (void)context;
    fputs(m_offer(&m, &message) ? "taken " : "refused ", stdout);
  }
  static bool send(void *context, const m_message *message) {
    (void)context;
    return fputs(message->signal == M_P_TO_Q_ONE ? "one " : "two ", stdout) >= 0;
  }
  int main(void) {
    static const m_hooks hooks = {.send = send, .noted = offer};
    m_init(&m, &hooks, NULL);
    offer(NULL);
    offer(NULL);
    fputs(m_step(&m) ? "broken off" : "settled", stdout);
    return 0;
  }`;

describeWith(["gcc"], "the moves of generated C", () => {
  test.each(CASES)("%s", async (_, components, expected) => {
    const parts = { inputs: [ask], outputs: [one, two], hooks: [noted], queues: [token], components };
    const machine = { ...NO_PARTS, ...parts, name: "m", summary: "", timeUnit: 1n };
    const bench = { summary: "", scripts: [], clockPeriod: 2n, patience: 0n };
    const folder = scratch({ ...byName(await generate({ machine, bench }, "c")), "main.c": PROGRAM });
    succeed(folder, ["cc", "-std=c99", "-Wall", "-Wextra", "-Werror", "main.c", "m.c", "-o", "main"]);
    expect(succeed(folder, ["./main"])).toBe(expected);
  });
});
