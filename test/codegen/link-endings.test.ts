// How both links end where a converter polls, holds a remainder, or is sent a false retry or an early reply.
import { describe, expect, test } from "@jest/globals";
import { generate } from "../../src/codegen/generate.js";
import { execute } from "../../src/codegen/run/execute.js";
import { anyConversion } from "../../src/jobs/convert.js";
import { followsScripts } from "../../src/machine/bench.js";
import { rehearse } from "../../src/machine/rehearsal.js";
import { describeEachTarget, describeWith } from "../support/tools.js";
import { designOf } from "./designs.js";
import { build, messagesIn } from "./link-driver.js";
import { linkOf, pipes, play } from "./typescript/modules.js";

const loop = (data, ...events) =>
  `agent P, Q\ndata ${data}\nnode N {\n${events.join("\n")}\n}\nstart N\nN -> N`;
const views = (p, q, glue = "") => [
  [
    { agent: "P", content: p },
    { agent: "Q", content: q },
  ],
  { glue: `system Relay\n${glue}` },
];

/** P has to be asked whether it has a word. */
const POLLED = views(
  `agent P, Q\ndata w: u8
   node Ask { Q -> P: poll }
   node Some { P -> Q: w }
   node None { P -> Q: none }
   start Ask
   Ask -> Some, None
   Some -> Ask
   None -> Ask
   end Some, None`,
  loop("w: u8", "P -> Q: w", "Q: do count"),
);
const MERGED = views(
  loop("half: u8", "P -> Q: half"),
  loop("w: u16", "P -> Q: w", "Q: do count"),
  "map half -> w big",
);
const RETRIED = views(
  `agent P, Q\ndata w: { text: bytes 4, level: f32 }
   node First { P -> Q: w }
   node Retry {
     P -> Q: oops
     P -> Q: w again
   }
   start First
   First -> First, Retry
   Retry -> First`,
  loop("w: { text: bytes 4, level: f32 }", "P -> Q: w", "Q: do count"),
);

/** Q reads from P, who has to be polled, or writes to it. */
const READ = `node Read {
  view Q {
    Q -> P: rd
    P -> Q: r
  }
  view P {
    Q -> P: fetch
    P -> Q: r
  }
}`;
const PORT = [
  `system Relay\nagent P, Q\ndata r, w: u8\n${READ}
   node Write {
     Q -> converter: wr
     Q -> P: w
     Q: do count
   }
   node Idle { }
   start Idle
   Idle -> Read, Write
   Read -> Idle
   Write -> Idle
   end Idle`,
  {},
];
const SENSOR = views(
  loop("r: u8", "Q -> P: fetch", "P -> Q: r"),
  loop("r: u8", "Q -> P: rd", "P -> Q: r", "Q: do count"),
);

const fromQ = (signal) => ({ from: "Q", to: signal === "wr" ? "converter" : "P", signal });
const fromP = (signal, value?) => ({ from: "P", to: "Q", signal, ...(value !== undefined && { value }) });
const word = (...bytes) => fromP("w", { text: Uint8Array.from(bytes), level: 0.5 });
const FALSE_RETRY = [word(1, 2), fromP("oops"), word(1, 2), word(3), fromP("oops"), word(4), word(5)];
const NEW_WORD = "P sent a new 'w' where its protocol repeats the last one";
const SHORT = "P has closed, and the last that it sent cannot be handed on without more";

const [RD, WR, R] = [fromQ("rd"), fromQ("wr"), fromP("r", 7)];
const DESERTED = "P has closed while another waits for its answer; expected 'r';";
const STRANDED = /^P has closed, and what (Q|another) has sent cannot be delivered/;

/** Q sends its requests at once, or `late`, when its input has ended. P then `answers` or `closes`. */
const ENDINGS = [
  ["a polled peer closes", PORT, { requests: [RD], closes: true }, "closed", DESERTED],
  ["a polled peer is silent", PORT, { requests: [RD], timeout: 50 }, "timeout", "P is silent; expected 'r';"],
  ["a request is out of order", PORT, { requests: [WR, RD] }, "unexpected", "; expected 'w';"],
  ["a request is late", PORT, { requests: [RD], late: true }, "closed", STRANDED],
  ["half a request is late", PORT, { requests: [WR], late: true }, "closed", STRANDED],
  ["a request is late, between views", SENSOR, { requests: [RD], late: true }, "closed", STRANDED],
  ["a reply is early", PORT, { requests: [RD, RD], answers: [R, R] }, "unexpected", /^P sent .*out of order/],
  [
    "a reply is early, between views",
    SENSOR,
    { requests: [RD, RD], answers: [R, R] },
    "unexpected",
    /^P sent/,
  ],
];

describe("the TypeScript link", () => {
  async function start([input, glue], react?) {
    const { Link, peerFraming } = await linkOf(input, glue);
    const [p, q] = [pipes(), pipes()];
    const link = new Link({ streams: { P: p.near, Q: q.near }, timeout: 0, grace: 20 });
    return { link, p: p.far, sender: play(p.far, peerFraming, react), receiver: play(q.far, peerFraming) };
  }

  test.each(ENDINGS)("fails where %s", async (_, [input, glue], deeds, kind, reason) => {
    const { requests, late, closes, answers, timeout = 0 } = deeds;
    const { Link, peerFraming } = await linkOf(input, glue);
    const [p, q] = [pipes(), pipes()];
    const link = new Link({ streams: { P: p.near, Q: q.near }, timeout, grace: 50 });
    const ask = () => q.far.output.write(Buffer.concat(requests.map((each) => peerFraming.encode(each))));
    play(p.far, peerFraming, (_, say) => (closes ? p.far.output.end() : answers && say(...answers)));
    q.far.input.resume().on("end", ask);
    if (late) p.far.output.end();
    else ask();
    await expect(link.done).rejects.toMatchObject({ kind, message: expect.stringMatching(reason) });
  });

  test("hears out a polled peer when it is closed", async () => {
    const { link, receiver } = await start(PORT, (_, say) => {
      link.close();
      setImmediate(() => setImmediate(() => say(R)));
    });
    receiver.say(RD);
    await link.done;
    expect(await receiver.heard).toEqual([R]);
  });

  test("stops polling when it is closed", async () => {
    let polls = 0;
    const { link } = await start(POLLED, (_, say) => {
      if (++polls === 5) link.close();
      say(fromP("none"));
    });
    await link.done;
    expect(polls).toBe(5);
  });

  test("reports a remainder, even without a timeout", async () => {
    const { link, p, sender, receiver } = await start(MERGED);
    sender.say(fromP("half", 1), fromP("half", 2), fromP("half", 3));
    p.output.end();
    await expect(link.done).rejects.toMatchObject({
      kind: "closed",
      peer: "P",
      message: expect.stringContaining(SHORT),
    });
    expect(await receiver.heard).toEqual([fromP("w", 0x0102)]);
  });

  test("blames a peer whose retry is a new message", async () => {
    const { link, sender, receiver } = await start(RETRIED);
    sender.say(...FALSE_RETRY);
    await expect(link.done).rejects.toMatchObject({
      kind: "failed",
      peer: "P",
      message: expect.stringContaining(NEW_WORD),
    });
    expect((await receiver.heard).map(({ value }) => [...value.text])).toEqual([[1, 2], [3]]);
  });
});

describeWith(["gcc"], "the C link", () => {
  async function outcome(design, messages, { P = {}, ...rest }) {
    const { run, framing } = await build(await designOf(anyConversion, ...design));
    const frames = (list) => list.flatMap((message) => [...framing.encode(message)]);
    const later = (P.later ?? []).map((time) => [time, frames([fromP("none")])]);
    const [{ toP, toQ, ...result }] = run({
      timeout: -1,
      ...rest,
      P: { ...P, sends: frames(messages), later },
    });
    return { ...result, toP: messagesIn(toP, framing), toQ: messagesIn(toQ, framing) };
  }

  const built = new Map();
  async function exchange(design, { requests, late, closes, answers = [], timeout = -1, close }) {
    if (!built.has(design)) built.set(design, await build(await designOf(anyConversion, ...design)));
    const { run, framing } = built.get(design);
    const at = (time, list) => [[time, list.flatMap((message) => [...framing.encode(message)])]];
    const P = { later: at(5, answers), closes: late || closes ? 5 : -1 };
    const [result] = run({ timeout, close, P, Q: { later: at(late ? 9 : 0, requests) } });
    return { ...result, toQ: messagesIn(result.toQ, framing) };
  }

  test.each(ENDINGS)("fails where %s", async (_, design, deeds, kind, reason) => {
    const { error } = await exchange(design, deeds);
    expect(error.split(": ")[0]).toBe(kind);
    expect(error.slice(kind.length + 2)).toMatch(reason);
  });

  test("hears out a polled peer when it is closed", async () => {
    const outcome = await exchange(PORT, { requests: [RD], close: 2, answers: [R] });
    expect(outcome).toMatchObject({ status: "ended", toQ: [R] });
  });

  test("stops polling when it is closed", async () => {
    const { status, toP } = await outcome(POLLED, [], { close: 15, P: { later: [10, 20] } });
    expect(status).toBe("ended");
    expect(toP.map(({ signal }) => signal)).toEqual(["poll", "poll"]);
  });

  test("reports a remainder, even without a timeout", async () => {
    const halves = [1, 2, 3].map((value) => fromP("half", value));
    const { error, toQ } = await outcome(MERGED, halves, { P: { closes: 5 } });
    expect(error).toContain(`closed: ${SHORT}`);
    expect(toQ).toEqual([fromP("w", 0x0102)]);
  });

  test("blames a peer whose retry is a new message", async () => {
    const { error, toQ } = await outcome(RETRIED, FALSE_RETRY, {});
    expect(error).toContain(`failed: ${NEW_WORD}`);
    expect(toQ.map(({ value }) => [...value.text])).toEqual([[1, 2], [3]]);
  });
});

describeEachTarget("a bare machine", (target) => {
  test("takes true retries, and stops at a false one", async () => {
    const design = await designOf(anyConversion, ...RETRIED);
    const running = async () => execute(design, await generate(design, target), target, () => undefined);
    expect(followsScripts(design.bench, await running())).toBe(true);

    const steps = design.bench.scripts.flatMap(({ steps }) => steps.filter(({ kind }) => kind === "send"));
    const retry = steps[steps.findIndex(({ port }) => port.signal === "oops") + 1];
    retry.value = [Uint8Array.of(9, 9, 9), retry.value[1]];
    if (target === "systemc") await expect(running()).rejects.toThrow(NEW_WORD);
    else expect((await running()).performed).toEqual(rehearse(design.machine, design.bench).performed);
    expect(followsScripts(design.bench, rehearse(design.machine, design.bench))).toBe(false);
  });
});
