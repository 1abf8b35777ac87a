// The TypeScript link, between real streams.
import { beforeAll, describe, expect, test } from "@jest/globals";
import { once } from "node:events";
import { Readable, Writable } from "node:stream";
import { setImmediate as turn } from "node:timers/promises";
import { sample } from "../../support/files.js";
import { FEED, linkOf, pipes, play, sockets } from "./modules.js";

const fromP = (signal, value?) => ({ from: "P", to: "Q", signal, ...(value !== undefined && { value }) });
const fromQ = (signal) => ({ from: "Q", to: "P", signal });
const upTo = (count) => Array.from({ length: count }, (_, k) => k);
const valuesOf = (messages) => messages.flatMap(({ value }) => value ?? []);
const failureOf = (link) => link.done.then(() => "no error").catch((error) => error);
const discarding = () => new Writable({ write: (_chunk, _encoding, done) => done() });

let pushPull, feed;
beforeAll(async () => {
  pushPull = await linkOf(sample("push-pull.hmsc"));
  feed = await linkOf(FEED, { pathPort: true });
});

const words = (count) => Buffer.concat(upTo(count).map((k) => feed.peerFraming.encode(fromP("word", k))));

/** Q of push-pull, which asks for the next word as soon as it has acknowledged one. */
function puller(end) {
  const peer = play(end, pushPull.peerFraming, ({ signal }, say) => {
    if (signal === "finish") say(fromQ("ack"), fromQ("ready"));
  });
  peer.say(fromQ("ready"));
  return peer;
}

function startPushPull(options = {}, [p, q] = [pipes(), pipes()]) {
  return { p: p.far, q: q.far, link: new pushPull.Link({ streams: { P: p.near, Q: q.near }, ...options }) };
}

function startFeed(options = {}) {
  const [p, q] = [pipes(), pipes()];
  return { p: p.far, q: q.far, link: new feed.Link({ streams: { P: p.near, Q: q.near }, ...options }) };
}

describe.each([
  ["pipes", async () => pipes()],
  ["pipes that hold one byte", async () => pipes({ highWaterMark: 1 })],
  ["sockets", sockets],
])("over %s", (_, connection) => {
  test("a sender that says everything and closes its half hears every answer, and all ends cleanly", async () => {
    const { p, q, link } = startPushPull({}, [await connection(), await connection()]);
    const [pusher, receiver] = [play(p, pushPull.peerFraming), puller(q)];
    pusher.say(...upTo(300).flatMap((k) => [fromP("req"), fromP("payload", k)]));
    p.output.end();

    await link.done;
    expect(valuesOf(await receiver.heard)).toEqual(upTo(300));
    expect(await pusher.heard).toEqual(upTo(300).map(() => fromQ("ack")));
  });

  test("a peer that closes in the midst of an exchange is named, with what it owed", async () => {
    const { p, q, link } = startPushPull({ grace: 5 }, [await connection(), await connection()]);
    const receiver = play(q, pushPull.peerFraming, ({ signal }) => signal === "finish" && q.output.end());
    const pusher = play(p, pushPull.peerFraming);
    receiver.say(fromQ("ready"));
    pusher.say(fromP("req"), fromP("payload", 1));

    expect(await failureOf(link)).toMatchObject({
      kind: "closed",
      peer: "Q",
      expected: ["ack"],
      states: expect.arrayContaining(["Transfer take ack"]),
      message: expect.stringMatching(/^Q has closed where it may not stop; expected 'ack'; in state/),
    });
    expect(await pusher.heard).toEqual([]);
  });
});

describe("flow", () => {
  test("frames may come a byte at a time", async () => {
    const q = pipes();
    const input = Readable.from(Array.from(words(200), (byte) => Buffer.of(byte)));
    const link = new feed.Link({ streams: { P: { input }, Q: q.near } });
    const [heard] = await Promise.all([play(q.far, feed.peerFraming).heard, link.done]);
    expect(valuesOf(heard)).toEqual(upTo(200));
  });

  test("a slow reader holds up the sender, and loses nothing", async () => {
    const chunk = words(1000);
    const count = { read: 0, written: 0, ahead: 0 };
    const input = new Readable({
      read() {
        count.ahead = Math.max(count.ahead, count.read - count.written);
        this.push(count.read < 200 * chunk.length ? chunk : null);
        count.read += chunk.length;
      },
    });
    const written = [];
    const output = new Writable({
      async write(bytes, _, done) {
        for (let k = 0; k < 5; k++) await turn();
        count.written += bytes.length;
        written.push(bytes);
        done();
      },
    });

    await new feed.Link({ streams: { P: { input }, Q: { output } } }).done;
    expect(Buffer.concat(written).equals(Buffer.concat(upTo(200).map(() => chunk)))).toBe(true);
    expect(count.ahead).toBeLessThan(200_000);
  });

  test("streams that never wait do not starve the event loop", async () => {
    let chunk = words(10);
    const input = new Readable({ read: () => input.push(chunk) });
    const link = new feed.Link({ streams: { P: { input }, Q: { output: discarding() } } });
    await once(input, "data");
    await turn();
    chunk = null;
    await expect(link.done).resolves.toBeUndefined();
  });

  test("'close' ends an idle link, which has no timeout while nothing is owed", async () => {
    const { p, q, link } = startFeed({ timeout: 400 });
    const heard = [p, q].map((end) => play(end, feed.peerFraming).heard);
    await new Promise((resolve) => setTimeout(resolve, 900));
    await expect(Promise.race([link.done, turn("running")])).resolves.toBe("running");
    await link.close();
    expect(await Promise.all(heard)).toEqual([[], []]);
  });
});

test("a signal that both ends a node and decides a branch is taken once", async () => {
  const { Link, peerFraming } = await linkOf(`system Fork
    agent P, Q
    data word, other: u8
    node A {
      P -> Q: word
    }
    node B {
      P -> Q: other
    }
    start A
    A -> A, B
    B -> A`);
  const sent = ["word", "word", "other", "word", "word"].map((signal, k) => fromP(signal, k));
  const [input, q] = [Readable.from(sent.map((message) => peerFraming.encode(message))), pipes()];
  const link = new Link({ streams: { P: { input }, Q: q.near } });
  expect((await Promise.all([play(q.far, peerFraming).heard, link.done]))[0]).toEqual(sent);
});

test("two senders take turns, though one has much more to say", async () => {
  const { Link, peerFraming } = await linkOf(
    "system Merge\nagent P, R, Q\ndata word: u8\nnode Idle {\n}\nnode A {\nP -> Q: word\n}\nnode B {\nR -> Q: word\n}\n" +
      "start Idle\nIdle -> A, B\nA -> Idle\nB -> Idle",
  );
  const sender = (from, chunks, length) => {
    const chunk = Buffer.concat(upTo(length).map(() => peerFraming.encode({ ...fromP("word", 0), from })));
    const { near, far } = pipes();
    for (let k = 0; k < chunks; k++) far.output.write(chunk);
    return { input: near.input };
  };
  const q = pipes();
  const link = new Link({ streams: { P: sender("P", 2, 15_000), R: sender("R", 20, 10), Q: q.near } });

  const [heard] = await Promise.all([play(q.far, peerFraming).heard, link.close()]);
  const order = heard.map(({ from }) => from).join("");
  expect(order).toHaveLength(30_200);
  expect(order.slice(0, 18)).toMatch(/^(PR){9}$|^(RP){9}$/);
  expect(order.slice(0, 10_000).replaceAll("P", "").length).toBeGreaterThan(10);
});

describe("errors", () => {
  test.each([
    [
      "a signal out of order",
      [1, 4, 0, 0, 0, 0],
      "unexpected",
      "P sent 'payload' out of order; expected 'req'",
    ],
    ["another's signal", [2, 0], "unexpected", "P sent 'Q -> P: ready', which is not its own"],
    ["a signal that only the converter gives", [4, 0], "unexpected", "P sent 'finish' out of order"],
    ["an unknown signal", [99], "malformed", "there is no signal 99"],
    ["a huge length", [1, 255, 255, 255, 255, 15], "malformed", "has the length 4294967295, and not 4"],
    ["an endless number", [128, 128, 128, 128, 128], "malformed", "a number is longer than 5 bytes"],
    ["half a frame", [0, 0, 1, 4, 7], "malformed", "P's input ends within a frame"],
    ["half an exchange", [0, 0], "closed", "P has closed where it may not stop; expected 'payload'"],
  ])("%s", async (_, bytes, kind, message) => {
    const errors = [];
    const { p, q, link } = startPushPull({ grace: 5, onError: (error) => errors.push(error) });
    p.output.end(Buffer.from(bytes));

    expect([await failureOf(link)]).toEqual(errors);
    expect(errors[0]).toMatchObject({ kind, peer: "P", message: expect.stringContaining(message) });
    expect([p.input, q.input, q.output].map(({ destroyed }) => destroyed)).toEqual([true, true, true]);
  });

  test("what came before a malformed frame is delivered", async () => {
    const { p, q, link } = startFeed();
    const { heard } = play(q, feed.peerFraming);
    p.output.write(Buffer.concat([words(50), Buffer.of(9, 9, 9)]));
    expect(await failureOf(link)).toMatchObject({ kind: "malformed", undelivered: ["3 bytes from P"] });
    expect(valuesOf(await heard)).toEqual(upTo(50));
  });

  test.each([
    ["P", "P is silent; expected 'payload'", [0, 0], []],
    ["P", "P has stopped within a frame", [0, 0, 1, 4], ["2 bytes from P"]],
    ["Q", "Q is silent; expected 'ready'", [0, 0, 1, 4, 0, 0, 0, 0], ["what the converter holds from P"]],
  ])("a timeout blames %s: %s", async (peer, reason, bytes, undelivered) => {
    const { p, link } = startPushPull({ timeout: 5 });
    p.output.write(Buffer.from(bytes));
    const message = expect.stringContaining(`nothing has moved for 5 ms: ${reason}`);
    expect(await failureOf(link)).toMatchObject({ kind: "timeout", peer, message, undelivered });
  });

  test("a peer that never reads is a timeout", async () => {
    const streams = { P: { input: Readable.from([words(2)]) }, Q: { output: new Writable({ write() {} }) } };
    const error = await failureOf(new feed.Link({ streams, timeout: 5 }));
    expect(error).toMatchObject({ kind: "timeout", peer: "Q", undelivered: ["12 bytes for Q"] });
  });

  test("a peer that closes while another's data waits for it is an error", async () => {
    const { p, q, link } = startPushPull({ grace: 5 });
    play(p, pushPull.peerFraming).say(fromP("req"), fromP("payload", 1));
    q.output.end();
    const undelivered = ["what the converter holds from P"];
    expect(await failureOf(link)).toMatchObject({ kind: "closed", peer: "Q", undelivered });
  });

  test("so is data that comes once the link has begun to end", async () => {
    const { p, q, link } = startFeed({ grace: 60_000 });
    p.input.resume().on("end", () => p.output.write(words(1)));
    q.output.end();
    const message = expect.stringMatching(/^Q has closed, and what P has sent cannot be delivered/);
    expect(await failureOf(link)).toMatchObject({ kind: "closed", peer: "Q", message });
  });

  test("a connection that is reset is an error, even where its peer may stop", async () => {
    const [p, q] = [await sockets(), pipes()];
    const link = new feed.Link({ streams: { P: p.near, Q: q.near } });
    p.far.output.resetAndDestroy();
    expect(await failureOf(link)).toMatchObject({ kind: "closed", peer: "P", cause: { code: "ECONNRESET" } });
  });

  test.each([
    ["was destroyed before", () => discarding().destroy(), "Q is gone, and cannot be given 'word'"],
    [
      "fails",
      () => new Writable({ write: (_, __, done) => done(new Error("disk full")) }),
      "failed: disk full",
    ],
  ])("an output that %s", async (_, output, reason) => {
    const link = new feed.Link({
      streams: { P: { input: Readable.from([words(1)]) }, Q: { output: output() } },
    });
    const message = expect.stringContaining(reason);
    expect(await failureOf(link)).toMatchObject({ kind: "closed", peer: "Q", message });
  });

  test("a hook that throws, and a wrong choice, are failures", async () => {
    const cause = new Error("no counter");
    const onQCount = () => {
      throw cause;
    };
    const { p, link } = startFeed({ hooks: { onQCount } });
    p.output.write(words(1));
    expect(await failureOf(link)).toMatchObject({ kind: "failed", peer: undefined, cause });

    const lost = await failureOf(startFeed({ hooks: { choose: () => "Nowhere" } }).link);
    expect(lost).toMatchObject({ kind: "failed", message: expect.stringContaining("a wrong choice") });
  });

  test("wrong options are refused at once", () => {
    expect(() => new feed.Link({ streams: { P: pipes().near } })).toThrow("Q needs a writable stream");
    expect(() => startFeed({ timeout: -1 })).toThrow("the option 'timeout' takes a number of milliseconds");
    expect(() => startFeed({ hooks: { onQCount: 1 } })).toThrow("the hook 'onQCount' must be a function");
  });
});

describe("a codec of the user's", () => {
  /** A word is a line. An empty line is skipped. */
  const lines = {
    longest: 16,
    decode(bytes) {
      const used = bytes.indexOf(10) + 1;
      if (used === 0) return undefined;
      return used === 1
        ? { used }
        : { used, message: fromP("word", Number(Buffer.from(bytes.subarray(0, used)))) };
    },
    encode: ({ value }) => Buffer.from(`${value}\n`),
  };

  test("needs no state", async () => {
    const { p, q, link } = startFeed({ codecs: { P: lines, Q: lines } });
    for (const piece of ["1", "2\n\n", "\n3", "4\n5\n"]) p.output.write(piece);
    p.output.end();
    expect((await q.input.toArray()).join("")).toBe("12\n34\n5\n");
    q.output.end();
    await link.done;
  });

  test.each([
    ["4294967296\n", lines, "malformed", "'word' (u32) cannot be the number 4294967296"],
    ["1".repeat(16), lines, "malformed", "it is longer than 16 bytes"],
    [
      "1\n",
      { ...lines, decode: () => ({ used: 2, message: fromP("ward") }) },
      "malformed",
      "no signal 'P -> Q: ward'",
    ],
    [
      "1\n",
      { ...lines, decode: () => ({ used: 0 }) },
      "failed",
      "P's codec claims to have used 0 of 2 bytes",
    ],
    ["1\n", { ...lines, encode: () => "1\n" }, "failed", "Q's codec cannot encode 'word'"],
  ])("is not trusted: %#", async (text, codec, kind, reason) => {
    const { p, link } = startFeed({ codecs: { P: codec, Q: codec } });
    p.output.write(text);
    expect(await failureOf(link)).toMatchObject({ kind, message: expect.stringContaining(reason) });
  });
});

describe("hooks and time", () => {
  test("a choice that is made later wakes the link, and hooks keep their object", async () => {
    const hooks = {
      credit: 0,
      choose(_, usual) {
        if (this.credit === 0) return undefined;
        this.credit--;
        return usual;
      },
    };
    const { p, q, link } = startFeed({ hooks });
    const { heard } = play(q, feed.peerFraming);
    p.output.end(words(3));
    await once(q.input, "data");
    expect(link.waiting("P")).toEqual(fromP("word", 1));

    hooks.credit = 5;
    link.wake();
    await link.done;
    expect(valuesOf(await heard)).toEqual([0, 1, 2]);
    expect(hooks.credit).toBeLessThan(5);
  });

  test.each([
    ["a timer, which is no silence", "Q: set pause 30\nQ: timeout pause\nP -> Q: word", { timeout: 20 }],
    ["the clock", "P -> Q: word at posedge", { clockPeriod: 30 }],
  ])("words are paced by %s", async (_, events, options) => {
    const node = `{\nview P {\nP -> Q: word\n}\nview Q {\n${events}\n}\n}`;
    const { Link } = await linkOf(FEED.replace(/{[^]*}/, node), { timeUnit: "1ms" });
    const written = [];
    const output = new Writable({ write: (bytes, _, done) => done(void written.push(bytes)) });
    const started = performance.now();
    await new Link({ streams: { P: { input: Readable.from([words(4)]) }, Q: { output } }, ...options }).done;
    expect(Buffer.concat(written)).toEqual(words(4));
    expect(performance.now() - started).toBeGreaterThanOrEqual(60);
  });
});
