// The C link in a real program under the sanitisers, against frames that the TypeScript link's codec makes and reads.
import { beforeAll, expect, test } from "@jest/globals";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { generate } from "../../src/codegen/generate.js";
import { conversion } from "../../src/jobs/convert.js";
import { literal, NO_PARTS } from "../../src/machine/machine.js";
import { seeded } from "../../src/machine/random.js";
import { scalar } from "../../src/machine/types.js";
import { byName, ROOT, sample, scratch, succeed } from "../support/files.js";
import { describeWith } from "../support/tools.js";
import { designOf } from "./designs.js";
import { build, messagesIn } from "./link-driver.js";

const RELAY = `system Relay
agent P, Q
data cmd: { flag: bool, small: i8, mid: u16, word: i32, wide: u64, body: bytes 200, single: f32, real: f64 }
node Transfer {
  view P {
    P -> Q: req
    P -> Q: cmd
    Q -> P: ack
  }
  view Q {
    Q -> P: ready
    P -> Q: cmd
    P -> Q: finish
    Q -> P: ack
    Q: do count
  }
}
start Transfer
Transfer -> Transfer`;

const PACED = `system Relay
agent P, Q
data word: u8
data text: bytes 3
map word -> text by spell
node Transfer {
  view P {
    P -> Q: word
    Q -> P: ack
    P -> converter: doom
  }
  view Q {
    P -> Q: text at negedge
    Q: set pause 40000
    Q: timeout pause
    Q: do count
    Q -> P: ack
  }
}
start Transfer
Transfer -> Transfer`;

const fromP = (signal, value?) => ({ from: "P", to: "Q", signal, ...(value !== undefined && { value }) });
const fromQ = (signal) => ({ from: "Q", to: "P", signal });

function command(random) {
  return {
    flag: random(2) === 1,
    small: random(256) - 128,
    mid: random(65536),
    word: random(2 ** 32) - 2 ** 31,
    wide: (BigInt(random(2 ** 32)) << 32n) | BigInt(random(2 ** 32)),
    body: Uint8Array.from({ length: [0, 1, 127, 128, 200][random(5)] }, () => random(256)),
    single: [-0, Infinity, Math.fround(0.1)][random(3)],
    real: [NaN, 5e-324, -1 / 3][random(3)],
  };
}

/** It listens to P and Q at once, tells R whose signal came, and then waits for R. */
function arbiter() {
  const port = (from, to, signal) => ({ from, to, signal, carries: undefined });
  const [p, q, done] = [port("P", "R", "p"), port("Q", "R", "q"), port("R", "converter", "done")];
  const [toldP, toldQ] = [{ ...p }, { ...q }];
  const move = (kind, port, target) => ({ trigger: { kind, port }, actions: [], target });
  const states = [
    [move("receive", p, 1), move("receive", q, 2)],
    [move("send", toldP, 3)],
    [move("send", toldQ, 3)],
    [move("receive", done, 0)],
  ].map((transitions, k) => ({ name: `state ${k}`, note: "", kind: "wait", transitions }));

  const fact = (name) => ({ name, note: name, holds: literal(scalar("bool"), 1) });
  const peers = ["P", "Q", "R"].map((name) => ({
    name,
    mayStop: fact(`${name} may stop`),
    delivered: fact(`${name} delivered`),
  }));
  const machine = {
    ...NO_PARTS,
    name: "Relay",
    summary: "an arbiter",
    timeUnit: 1n,
    inputs: [p, q, done],
    outputs: [toldP, toldQ],
    hooks: [{ name: "on Q count", note: "The driver gives it.", parameters: [] }],
    components: [{ name: "arbiter", note: "", states }],
    facts: peers.flatMap(({ mayStop, delivered }) => [mayStop, delivered]),
    peers,
  };
  return { machine, bench: { summary: "", scripts: [], clockPeriod: 2n, patience: 0n } };
}

describeWith(["gcc"], "the C link", () => {
  let run, framing;
  beforeAll(async () => ({ run, framing } = await build(await designOf(conversion, RELAY))));

  const random = seeded(1);
  const commands = Array.from({ length: 40 }, () => command(random));
  const frames = (...messages) => messages.flatMap((message) => [...framing.encode(message)]);
  const pushes = (count) => commands.slice(0, count).flatMap((value) => [fromP("req"), fromP("cmd", value)]);
  const pulls = (count) => commands.slice(0, count).flatMap(() => [fromQ("ready"), fromQ("ack")]);
  const given = (count) =>
    commands.slice(0, count).flatMap((value) => [fromP("cmd", value), fromP("finish")]);
  const whole = (count, P = {}, Q = {}) => ({
    P: { sends: frames(...pushes(count)), closes: 0, ...P },
    Q: { sends: frames(...pulls(count)), ...Q },
  });
  const lines = (messages) => [
    ...Buffer.from(messages.map((message) => `\n${Buffer.from(frames(message)).toString("hex")}\n`).join("")),
  ];

  test("delivers every value in order, however the transports cut and stall, and ends both peers", () => {
    const manners = [{}, { chunk: 1 }, { chunk: 1, stalls: 60 }, { chunk: 50, stalls: 90 }];
    const cases = manners.flatMap((manner) =>
      [233, 4000].map((size) => ({ ...manner, ...whole(40, { size }, { size, readsFrom: 500 }) })),
    );
    const outcomes = run(...cases);
    expect(outcomes).toHaveLength(8);
    for (const { status, error, calls, ends, toP, toQ } of outcomes) {
      expect({ status, error, calls, ends }).toEqual({ status: "ended", error: "", calls: 40, ends: [1, 1] });
      expect(messagesIn(toQ, framing)).toEqual(given(40));
      expect(messagesIn(toP, framing)).toEqual(commands.map(() => fromQ("ack")));
    }
  });

  test("takes a codec of the user's for one peer, whose frames are longer than the default's or hold nothing", () => {
    const [reading, writing] = run(
      { chunk: 7, ...whole(9, { inLines: true, sends: lines(pushes(9)) }) },
      { chunk: 7, ...whole(9, {}, { inLines: true, sends: lines(pulls(9)) }) },
    );
    expect([reading.status, writing.status]).toEqual(["ended", "ended"]);
    expect(messagesIn(reading.toQ, framing)).toEqual(given(9));
    expect(messagesIn(Buffer.from(String(writing.toQ).replaceAll("\n", ""), "hex"), framing)).toEqual(
      given(9),
    );
  });

  test("waits for ever where nothing is owed, and ends when it is closed", () => {
    const [idle, closed, patient] = run(
      whole(2, { closes: -1 }),
      { close: 90_000, ...whole(2, { closes: -1 }) },
      { timeout: -1, P: { sends: frames(fromP("req")) } },
    );
    expect(idle).toMatchObject({ status: "idle", calls: 2, ends: [0, 0] });
    expect(closed).toMatchObject({ status: "ended", time: 91_000, ends: [1, 1] });
    expect(patient.status).toBe("idle");
  });

  test("counts the timeout from the last byte, so that a slow peer is no silent one", () => {
    const later = frames(...pushes(1)).map((byte, k) => [k * 29_000, [byte]]);
    const [{ status, toQ }] = run(whole(1, { sends: [], later }));
    expect(status).toBe("ended");
    expect(messagesIn(toQ, framing)).toEqual(given(1));
  });

  const req = () => frames(fromP("req"));
  const cmd = (body = []) => frames(fromP("cmd", { ...commands[0], body: Uint8Array.from(body) }));
  const afterReq = (bytes, rest = {}) => ({ P: { sends: [...req(), ...bytes], ...rest } });
  const BODY = 18;

  test.each([
    [
      () => ({ P: { sends: cmd() } }),
      0,
      /^unexpected: P sent a signal out of order: 'cmd'; expected 'req'; in state '.*; undelivered: 'cmd' from P$/,
    ],
    [
      () => ({ Q: { sends: req() } }),
      0,
      /^unexpected: Q sent a signal that is not its own: 'req'; expected 'ready'/,
    ],
    [() => afterReq([99]), 0, /^malformed: P sent the number of no signal; expected 'cmd'.*: 1 byte from P$/],
    [() => afterReq([128, 128, 128, 128, 16]), 0, /^malformed: P sent the number of no signal/],
    [() => afterReq([128, 128, 128, 128, 128]), 0, /^malformed: P sent a number of more than 5 bytes/],
    [() => afterReq([cmd()[0], 255, 255, 255, 255, 15]), 0, /^malformed: P sent a payload of a wrong length/],
    [() => afterReq(cmd().with(2, 2)), 0, /^malformed: P sent a bool that is neither 0 nor 1/],
    [
      () =>
        afterReq(
          cmd([7])
            .with(BODY, 201)
            .with(BODY + 1, 1),
        ),
      0,
      /^malformed: P sent more bytes than their maximum/,
    ],
    [() => afterReq(cmd([7]).with(BODY, 2)), 0, /^malformed: P sent a payload that ends within a field/],
    [() => afterReq(cmd([7]).with(BODY, 0)), 0, /^malformed: P sent a payload that goes on after/],
    [
      () => afterReq(cmd().slice(0, 12), { closes: 5 }),
      5,
      /^malformed: P has closed within a frame.*: 12 bytes from P$/,
    ],
    [
      () => afterReq(cmd(), { size: 20 }),
      0,
      /^malformed: P sent a frame that is longer than its input buffer/,
    ],
    [() => ({ P: { inLines: true, sends: [33, 10] } }), 0, /^malformed: P sent the number of no signal/],
    [() => afterReq([]), 30_000, /^timeout: P is silent; expected 'cmd'/],
    [() => ({ timeout: 70, ...afterReq(cmd().slice(0, 3)) }), 70, /^timeout: P has stopped within a frame/],
    [
      () => afterReq(cmd()),
      30_000,
      /^timeout: Q is silent; expected 'ready'.*what the converter holds from P$/,
    ],
    [() => whole(1, {}, { readsFrom: -1 }), 30_000, /^timeout: Q does not read.*\d+ bytes for Q$/],
    [() => afterReq([], { closes: 5 }), 1005, /^closed: P has closed where it may not stop; expected 'cmd'/],
    [
      () => ({ ...afterReq(cmd()), Q: { closes: 5 } }),
      1005,
      /^closed: Q has closed, and what another has sent cannot/,
    ],
    [
      () => ({ P: { later: [[9, [...req(), ...cmd()]]] }, Q: { closes: 5 } }),
      1009,
      /^closed: Q has closed, and what another has sent cannot/,
    ],
    [() => ({ Q: { breaks: 5 } }), 5, /^closed: Q cannot be read: its transport has failed/],
    [() => whole(1, {}, { hangsUp: 0 }), 0, /^closed: Q cannot be written to.*\d+ bytes for Q$/],
    [() => ({ failingCall: 2, ...whole(9) }), 0, /^failed: the hook gave up; in state .*bytes from P/],
    [
      () => whole(1, {}, { size: 20 }),
      0,
      /^failed: Q has an output buffer that is too small for a message: 'cmd'/,
    ],
    [() => ({ Q: { size: 0 } }), 0, /^failed: Q needs 'read' and an input buffer/],
  ])("case %# fails once, on time, and says why", (make, time, error) => {
    expect(run(make())[0]).toMatchObject({ status: "failed", time, error: expect.stringMatching(error) });
  });

  test("still writes what came before a fault", () => {
    const [{ error, toQ }] = run(whole(3, { sends: [...frames(...pushes(3)), 99] }, { readsFrom: 200 }));
    expect(error).toMatch(/^malformed/);
    expect(messagesIn(toQ, framing).slice(0, 5)).toEqual(given(3).slice(0, 5));
  });

  test("ends on any garbage, and ends cleanly only if it has handed on every command", () => {
    const spoilt = (bytes) => {
      const [at, manner] = [random(bytes.length), random(4)];
      if (manner === 0) return Array.from({ length: random(300) }, () => random(random(2) ? 256 : 6));
      return manner === 1
        ? bytes.slice(0, at)
        : bytes.toSpliced(at, random(2), random(manner === 2 ? 6 : 256));
    };
    const cases = Array.from({ length: 400 }, (_, seed) => {
      const { P, Q } = whole(3, {}, { closes: 0 });
      const victim = random(4) === 0 ? Q : P;
      victim.sends = spoilt(victim.sends);
      return { seed, chunk: 1 + random(40), stalls: random(50), P, Q };
    });

    const outcomes = run(...cases);
    expect(new Set(outcomes.map(({ status, error }) => error.split(":")[0] || status))).toEqual(
      new Set(["ended", "malformed", "unexpected", "closed"]),
    );
    outcomes.forEach(({ status, toQ }, k) => {
      const commandsIn = (bytes) => messagesIn(bytes, framing).filter(({ signal }) => signal === "cmd");
      if (status === "ended") expect(commandsIn(toQ)).toEqual(commandsIn(cases[k].P.sends));
    });
  });

  test("keeps a clock and a timer longer than the timeout, and reports a failed state or a hook's excess", async () => {
    const design = await designOf(conversion, PACED);
    const states = design.machine.components.flatMap(({ states }) => states);
    Object.assign(
      states.find(({ name }) => name.endsWith("doom")),
      { failed: true, note: "it is doomed" },
    );

    const paced = await build(design, "-DSPELLS");
    const sending = (word) => ({
      P: { sends: [...paced.framing.encode(fromP("word", word))] },
      Q: { later: [[50, [...paced.framing.encode(fromQ("ack"))]]] },
    });
    const [{ error, time, calls, toP, toQ }, excessive] = paced.run(sending(3), sending(4));
    expect(error).toMatch(/^failed: it is doomed; in state/);
    expect(messagesIn([...toQ, ...toP], paced.framing)).toEqual([
      fromP("text", Uint8Array.of(1, 2, 3)),
      fromQ("ack"),
    ]);
    expect(calls).toBe(1);
    expect(time).toBe(40_001);

    expect(excessive.error).toMatch(/^failed: the hook 'spell' has answered more bytes than their maximum/);
    expect(excessive.toQ).toHaveLength(0);
  });

  test("serves two rivals in turn, although a third peer speaks between them", async () => {
    const { run, framing } = await build(arbiter());
    const sending = (count, from, to, signal) => ({
      sends: Array(count)
        .fill([...framing.encode({ from, to, signal })])
        .flat(),
    });
    const [{ toR }] = run({
      P: sending(4, "P", "R", "p"),
      Q: sending(4, "Q", "R", "q"),
      R: sending(8, "R", "converter", "done"),
    });
    expect(
      messagesIn(toR, framing)
        .map(({ signal }) => signal)
        .join(""),
    ).toBe("pqpqpqpq");

    // No state has a rule here, so an error expects what the state is ready for.
    const [{ error }] = run({ P: sending(2, "P", "R", "p"), R: {} });
    expect(error).toMatch(/^timeout: R is silent; expected 'done'/);
  });

  test("the manual's program does what the manual shows", async () => {
    const manual = readFileSync(join(ROOT, "docs/transports-c.md"), "utf8");
    const block = (language) => manual.match(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "m"))[1];
    const files = await generate(await designOf(conversion, sample("push-pull.hmsc")), "c");
    const folder = scratch({ ...byName(files), "glue.c": block("c") });

    const typed = block("console").match(/(?<=^\$ ).*/gm);
    const shown = succeed(folder, ["sh", "-c", `exec 2>&1\n${typed.join("\n")}\ntest $? = 1`]);
    expect(shown).toBe(block("console").replace(/^\$ .*\n/gm, ""));
  });
});
