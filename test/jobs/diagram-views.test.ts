// Converters between views that are drawn in other notations.
import { expect, test } from "@jest/globals";
import { convert, simulate } from "../../src/index.js";
import { signalWords } from "../../src/scenario/payloads.js";

const PUSHER = "sequenceDiagram\nloop\nP->>Bus: request access\nP->>Bus: write(word: u16)\nBus-->>P: ok\nend";
const PULLER =
  '@startuml\nparticipant "Puller" as q\nloop\nq -> Bus: ready\nBus -> q: write(word: u16)\nq -> q: store\nq --> Bus: ok\nend\n@enduml';
const VIEWS = [
  { agent: "P", content: PUSHER },
  { agent: "Puller", content: PULLER },
];

test("an imported message is never dropped or invented", async () => {
  const { status, reason } = await convert(VIEWS);
  expect(status).toBe("incompatible");
  expect(reason).toMatch(/P:3: .*the data 'request_access' is sent, but nobody receives it/);
});

test("the glue says which are control signals, and the values arrive", async () => {
  const glue = "control request_access, ready";
  const { signals } = await convert(VIEWS, { glue });
  expect(signals.map(({ name, kind, role }) => `${name} ${kind} ${role}`)).toEqual([
    "request_access control input",
    "write data shared",
    "ok data shared",
    "ready control input",
    "write data shared",
    "ok data shared",
  ]);

  const { status, trace } = await simulate(VIEWS, { glue });
  const words = (agent) =>
    trace.filter((event) => event.agent === agent && event.value).map(({ value }) => value.word);
  expect([status, words("Puller")]).toEqual(["completed", words("P")]);
  expect(words("P").length).toBeGreaterThan(0);
});

test("the parts of a par may come in either order", async () => {
  const views = [
    { agent: "A", content: "sequenceDiagram\nloop\npar\nA->>B: x\nand\nA->>B: y\nend\nend" },
    { agent: "B", content: "msc { A, B; A loop B { A -> B [label=x]; A -> B [label=y]; }; }" },
  ];
  const { trace } = await simulate(views);
  const order = (agent) => trace.flatMap((event) => (event.agent === agent ? event.signal : [])).join("");
  expect(order("A")).toMatch(/^(?=(..)*xy)(?=(..)*yx)/);
  expect(order("B")).toMatch(/^(xy)+$/);
});

test("what an agent exchanges with a third party stays outside, with a warning", async () => {
  const content = "sequenceDiagram\nloop\nA->>B: x\nB->>Disk: save\nend";
  const { status, warnings } = await convert(["A", "B"].map((agent) => ({ agent, content })));
  expect([status, warnings]).toMatchObject([
    "synthesised",
    [{ line: 4, message: "what passes between B and Disk does not go through the converter" }],
  ]);
});

test.each([
  [VIEWS, "control redy", /no message is called 'redy'[^]*did you mean 'ready'/],
  [VIEWS, "control ready\ndata ready: u8", /'ready' is declared as data too/],
  [[{ agent: "Q", content: PUSHER }, VIEWS[1]], "system S", /the view of 'Q', but has no such participant/],
  [PUSHER, undefined, /a sequence diagram, which 'convert' does not take[^]*--view/],
])("bad input is refused (%#)", async (input, glue, message) => {
  await expect(convert(input, { glue })).rejects.toThrow(message);
});

test.each([
  [
    ["move(+1)", "move(-1)"],
    ["move(-1)", "move(+1)"],
    ["move_1", "move_1_2", "move_1_2", "move_1"],
  ],
  [["reply(ok)"], ["reply(ok)", "reply(error)"], ["reply_ok", "reply_ok", "reply_error"]],
  [["set(on)"], ["set(off)"], ["set_on", "set_off"]],
  [["write(a: u8)"], ["write(word)"], ["write", "write"]],
])("the labels %j and %j are named together", (mine, theirs, expected) => {
  const words = signalWords(mine, theirs);
  expect([...mine, ...theirs].map((label) => words.get(label))).toEqual(expected);
});

test("a message is not taken for one with another argument", async () => {
  const view = (agent, label) => ({ agent, content: `sequenceDiagram\nloop\nA->>B: ${label}\nend` });
  expect((await convert([view("A", "set(on)"), view("B", "set(on)")])).status).toBe("synthesised");
  expect((await convert([view("A", "set(on)"), view("B", "set(off)")])).status).toBe("incompatible");
});
