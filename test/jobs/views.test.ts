// How views and their glue are put together, through the library.
import { expect, test } from "@jest/globals";
import { convert, simulate } from "../../src/index.js";
import { sample } from "../support/files.js";

const loop = (head, ...events) => `${head}\nnode N {\n${events.join("\n")}\n}\nstart N\nN -> N`;
const SENDER = loop("agent A, Device\ndata w: u8", "A -> Device: w");
const RECEIVER = loop("agent Host, B\ndata w: u8", "Host -> B: w");
const pair = (a = SENDER, b = RECEIVER) => [
  { agent: "A", content: a },
  { agent: "B", content: b },
];

test("each of two views may call the other what it likes", async () => {
  const { status, signals, buffers } = await convert(pair());
  expect(status).toBe("synthesised");
  expect(signals.map(({ from, to, role }) => `${from} ${to} ${role}`)).toEqual([
    "A Device shared",
    "Host B shared",
  ]);
  expect(buffers).toEqual([{ from: "A", to: "B", signal: "w", depth: 1 }]);
});

test("the glue declares the data of views that do not", async () => {
  const bare = pair(loop("agent A, B", "A -> B: w"), loop("agent A, B", "A -> B: w"));
  const { trace } = await simulate(bare, { glue: "data w: { big: u64, text: bytes 2 }" });
  expect(trace[0].value).toEqual({ big: expect.stringMatching(/^\d+$/), text: expect.stringMatching(/^0x/) });
  expect(trace[1]).toMatchObject({ agent: "B", action: "receive", step: 0, value: trace[0].value });
});

test("the burst's words arrive in halves, and are done only when all are stored", async () => {
  const views = [
    { agent: "Dma", content: sample("burst/dma.hmsc") },
    { agent: "Flash", content: sample("burst/flash.hmsc") },
  ];
  const { status, trace } = await simulate(views, { glue: sample("burst/glue.hmsc") });
  const words = trace.filter(({ signal }) => signal === "word").map(({ value }) => value);
  const fresh = trace.filter(({ signal, node }) => signal === "din" && node === "Write");
  const answers = trace.flatMap(({ signal }) => ({ stored: "s", done: "D" })[signal] ?? []);

  expect(status).toBe("completed");
  expect(fresh.map(({ value }) => value)).toEqual(words.flatMap((word) => [word % 65536, word >>> 16]));
  expect(answers.join("")).toMatch(/^(s{8}D){2,}$/);
});

test("a retry that looks like a new word defeats every converter", async () => {
  const sender = `agent A, B\ndata w: u8
    node New { A -> B: w }
    node Retry { A -> B: w again }
    start New
    New -> New, Retry
    Retry -> New`;
  const { status, reason } = await convert(pair(sender));
  expect(status).toBe("incompatible");
  expect(reason).toMatch(/a repeated 'w' cannot be told from a new one[^]*A:4: [^]*A:3: /);
});

test("a local action is called at the message that it follows", async () => {
  const { code } = await convert(pair(loop("agent A, B\ndata w: u8", "A -> B: w", "A: do count")), {
    targets: ["c"],
  });
  expect(code.find(({ name }) => name === "a_b.h").text).toContain("on_a_count");
});

test.each([
  [[pair()[0]], {}, "two views or more"],
  [[pair()[0], pair()[0]], {}, "two views of 'A'"],
  [pair(RECEIVER), {}, "the view of 'A', but has no such agent"],
  [pair(loop("agent A, B, Log", "A -> B: w", "A -> Log: note")), {}, "A:4:1: error: A talks to 'Log'"],
  [pair(), { glue: "data w: u16" }, "'w' is u8 in A, but u16 in the glue file"],
  [pair(), { glue: "drop x", glueName: "g" }, "g:1:6: error: unknown signal 'x'"],
  [pair(), { glue: "drop w.low" }, "'w' has no field 'low'"],
  [pair(), { path: ["N"] }, "'path' goes with a scenario on one graph"],
  [pair(`${SENDER}, Idle\nnode Idle { A: do nap }`), {}, "whether or how often A comes to this action"],
  [SENDER, { glue: "" }, "a glue file goes with views"],
])("bad views are refused (%#)", async (input, options, message) => {
  await expect(convert(input, options)).rejects.toThrow(message);
});
