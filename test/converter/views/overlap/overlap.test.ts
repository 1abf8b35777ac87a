import { describe, expect, test } from "@jest/globals";
import { followsScripts } from "../../../../src/machine/bench.js";
import { quicklySeeded } from "../../../../src/machine/random.js";
import { rehearse } from "../../../../src/machine/rehearsal.js";
import { UnsupportedError } from "../../../../src/text/diagnostics.js";
import { sample } from "../../../support/files.js";
import { drive, synthesise } from "../drive.js";
import { glueOf, party, randomPair, viewOf } from "./pairs.js";
import { converse } from "./streams.js";

const between = (parties, glue = "") =>
  synthesise({ P: viewOf(parties[0]), Q: viewOf(parties[1]) }, `${glueOf(parties)}\n${glue}`);
const pair = (shared, initiator, responder) => [
  party("P", { most: 3, keyType: "u16", ...shared, ...initiator }),
  party("Q", { most: 2, keyType: "u16", ...shared, ...responder }),
];

describe("agents behind streams", () => {
  test("random pairs lose, double, reorder and block nothing", () => {
    let converted = 0;
    for (let seed = 0; seed < 40; seed++) {
      const random = quicklySeeded(seed);
      const parties = randomPair(random);
      let outcome;
      try {
        outcome = between(parties);
      } catch (error) {
        if (error instanceof UnsupportedError) continue;
        throw error;
      }

      const { machine } = outcome;
      for (let run = 0; run < 2; run++) converse(machine, parties, random, 16);
      const bench = outcome.bench(random);
      expect(followsScripts(bench, rehearse(machine, bench))).toBe(true);
      converted++;
    }
    expect(converted).toBeGreaterThan(30);
  });

  const idle = ["Hello", "Ping", "Bye"];
  test.each([
    ["fewer at the responder", pair({ idle }, { most: 5, trails: true }, { trails: true }), 2],
    ["as many at the responder", pair({ idle }, { trails: true }, { most: 3 }), 3],
    ["more at the responder", pair({ idle, reads: true }, {}, { most: 8 }), 3],
    ["a responder without keys", pair({ idle, errors: true }, {}, { most: 1, keyType: undefined }), 1],
    ["wide keys to narrow ones", pair({}, { keyType: "u64" }, { keyType: "u8", retries: true }), 2],
    ["a responder that ends later", pair({}, {}, { most: 3, trails: true }), 3],
    ["posted writes and notes", pair({ posted: true, idle: ["Note", "Bye"] }, {}, { trails: true }), 2],
    ["notes one way and events the other", pair({ idle: ["Note", "Event"] }, {}, {}), 2],
    ["a request in two signals", pair({ idle }, { split: true }, {}), 2],
    ["an opening signal that is repeated", pair({ idle }, { twice: true }, { trails: true }), 2],
  ])("%s: it has as many open as both allow", (_, parties, most) => {
    const { machine } = between(parties);
    const peaks = [1, 2, 3, 4, 5, 6].map((seed) => converse(machine, parties, quicklySeeded(seed)));
    expect(Math.max(...peaks)).toBe(most);
  });

  test("they notice a converter that opens one too many", () => {
    const parties = pair({}, {}, {});
    const { machine } = between(pair({}, {}, { most: 3 }));
    expect(() => [1, 2, 3].map((seed) => converse(machine, parties, quicklySeeded(seed)))).toThrow(
      /cannot|too many/,
    );
  });
});

test("each slot has a buffer only for what it may hold while it waits", () => {
  const depthsOf = (parties) =>
    [...between(parties).depths].map(([{ signal }, depth]) => `${signal} ${depth}`);
  expect(depthsOf(pair({}, {}, { most: 3 }))).toEqual(["ok 1", "write 1"]);
  expect(depthsOf(pair({}, {}, { most: 2 }))).toEqual(["ok 1", "write 3"]);
});

describe("MQTT", () => {
  const text = (name) => sample(`mqtt-qos/${name}.hmsc`);
  const connected = (broker = text("broker")) => {
    const driven = drive(synthesise({ Publisher: text("publisher"), Broker: broker }, text("glue")).machine);
    const publish = (id) => driven.offer("Publisher", "publish", { id });
    driven.offer("Publisher", "connect");
    driven.offer("Broker", "connack");
    return { ...driven, publish };
  };
  const ids = Array.from({ length: 20 }, (_, k) => 100 - k);

  test("twenty are at the broker at once, and each is acknowledged only after it", () => {
    const { offer, publish } = connected();
    expect(ids.flatMap(publish)).toEqual(ids.map((id) => `publish ${id}`));
    expect(offer("Publisher", "pingreq")).toEqual(["pingreq"]);
    expect(offer("Broker", "puback", { id: 90 })).toEqual(["pubrec 90"]);
    expect(offer("Publisher", "pubrel", { id: 90 })).toEqual(["pubcomp 90"]);
    expect(offer("Broker", "pingresp")).toEqual(["pingresp"]);
    expect(publish(90)).toEqual(["publish 90"]);
  });

  test("a disconnect overtakes no publish", () => {
    const { offer, publish } = connected(text("broker").replace("overlap 20", "overlap 1"));
    expect([publish(5), publish(6), offer("Publisher", "disconnect")]).toEqual([["publish 5"], [], []]);
    expect(offer("Broker", "puback", { id: 5 })).toEqual(["pubrec 5", "publish 6"]);
    expect(offer("Broker", "puback", { id: 6 })).toEqual(["pubrec 6", "disconnect"]);
  });

  test.each([
    ["Broker", "puback", 7, "Broker sent a 'puback' whose 'id' is that of no open transaction"],
    ["Publisher", "pubrel", 100, "Publisher sent 'pubrel' where its transaction does not allow it"],
    ["Publisher", "publish", 100, "Publisher began a transaction with the 'id' of one that is still open"],
    ["Publisher", "publish", 7, "Publisher began more transactions at once than its view's 20"],
  ])("%s's %s with the id %d is a failure", (agent, signal, id, reason) => {
    const { offer, publish, state } = connected();
    ids.forEach(publish);
    expect(offer(agent, signal, { id })).toEqual([]);
    expect(state()).toMatchObject({ failed: true, note: reason });
  });

  test("the broker may stop only while it owes no answer", () => {
    const { offer, publish, fact } = connected(text("broker").replace(/^end /m, "end Publish, "));
    publish(1);
    expect(fact("Broker may stop")).toBe(false);
    offer("Broker", "puback", { id: 1 });
    expect([fact("Broker may stop"), fact("Publisher may stop")]).toEqual([true, false]);
  });
});

test("where only the responder overlaps, it gets the key 1 and must echo it", () => {
  const { offer, state } = drive(between(pair({}, { keyType: undefined }, { keyType: "u64" })).machine);
  expect(offer("P", "write")).toEqual(["write 1"]);
  expect(offer("Q", "ok", { id: 1n })).toEqual(["ok"]);
  offer("P", "write");
  expect(offer("Q", "ok", { id: 2n })).toEqual([]);
  expect(state().failed).toBe(true);
});

test("such a responder may send on its main path in the middle of a transaction", () => {
  const [P, Q] = pair({ idle: ["Event"] }, { keyType: undefined }, {}).map((one) =>
    viewOf(one).replace("Q -> P: event", "Q -> P: event\nP -> Q: noted"),
  );
  const { offer } = drive(synthesise({ P, Q }).machine);
  expect([offer("P", "write"), offer("Q", "event")]).toEqual([["write 1"], []]);
  expect(offer("Q", "ok", { id: 1 })).toEqual(["ok", "event"]);
});

test("bursts of any length interleave, unless one may have to wait for room", () => {
  const view = (most) => `agent P, Q
    data first, beat: { id: u8, word: u32 }
    data last: { id: u8 }
    data done: { id: u8, status: u8 }
    overlap ${most} by id: First
    node First { P -> Q: first }
    node Beat { P -> Q: beat }
    node Last {
      P -> Q: last
      Q -> P: done
    }
    start First
    First -> Beat
    Beat -> Beat, Last
    Last -> First`;
  const { offer } = drive(synthesise({ P: view(2), Q: view(2) }).machine);
  const beats = Array.from({ length: 50 }, (_, k) => `beat ${k % 2}`);
  const sent = ["first 0", "first 1", ...beats, "last 1"];
  expect(sent.flatMap((text) => offer("P", text.split(" ")[0], { id: Number(text.at(-1)) }))).toEqual(sent);
  expect(() => synthesise({ P: view(2), Q: view(1) })).toThrow(/may have to wait until Q has room/);
});

test("a responder that asks for each word is served in order", () => {
  const pull = `agent P, Q
    data write: { a: u32, v: u32 }
    data ok: { r: u32 }
    node Pull {
      Q -> P: ready
      P -> Q: write
      P -> Q: finish
      Q -> P: ok
    }
    start Pull
    Pull -> Pull`;
  const { offer } = drive(synthesise({ P: viewOf(pair({})[0]), Q: pull }).machine);
  expect([offer("P", "write", { id: 8 }), offer("Q", "ready")]).toEqual([[], ["write", "finish"]]);
  expect([offer("P", "write", { id: 9 }), offer("Q", "ok")]).toEqual([[], ["ok 8"]]);
  expect([offer("Q", "ready"), offer("Q", "ok")]).toEqual([["write", "finish"], ["ok 9"]]);
});

describe("rules", () => {
  test("one over keyed signals holds of each transaction", () => {
    const rule = "require forall t: doneP(t) implies exists s: s < t and doneQ(s)";
    const { offer } = drive(between(pair({ trails: true }), rule).machine);
    for (const id of [1, 2]) {
      offer("P", "write", { id });
      offer("Q", "ok", { id });
    }
    expect(offer("Q", "doneQ", { id: 1 })).toEqual([]);
    expect(offer("P", "releaseP", { id: 2 })).toEqual([]);
    expect(offer("P", "releaseP", { id: 1 })).toEqual(["doneP 1"]);
    expect(offer("Q", "doneQ", { id: 2 })).toEqual(["doneP 2"]);
  });

  test("one over the main path may name an opening signal", () => {
    const parties = pair({}, {}, { idle: ["Ping"] });
    const { offer } = drive(
      between(parties, "require forall t: write(t) implies exists s: s < t and ping(s)").machine,
    );
    expect([offer("P", "write", { id: 4 }), offer("Q", "pong")]).toEqual([["ping"], ["write 4"]]);
  });
});

describe("what cannot be treated exactly is refused", () => {
  const [initiator, responder] = pair({ idle: ["Ping"], errors: true }).map(viewOf);
  const edited = (from, to, glue) => () => synthesise({ P: initiator.replace(from, to), Q: responder }, glue);
  test.each([
    [/no buffer holds them all/, () => between(pair({ posted: true, split: true }))],
    [
      /may have to wait until 'note' can be given, .* block for ever/,
      () => between(pair({ split: true, idle: ["Note"] })),
    ],
    [
      /relates 'ok', of overlapping transactions, to 'ping'/,
      edited("", "", "require forall t: ok(t) implies exists s: s < t and ping(s)"),
    ],
    [/may end before this 'ok' or go on/, edited("Write -> Ok,", "Write -> Idle, Ok,")],
    [/goes on differently after 'Idle' and after 'Error'/, edited("Error -> Idle", "Error -> Ping")],
    [
      /'thanks' is part of a transaction, but has no field 'id'/,
      edited("Q -> P: ok", "Q -> P: ok\nP -> Q: thanks"),
    ],
    [/a key must be an integer/, edited(/id: u16/g, "id: f32")],
    [/the key 'id' is u8 in 'ok', but u16 in 'write'/, edited("ok: { id: u16", "ok: { id: u8")],
    [/both begins transactions and answers them/, edited("id: Write", "id: Write, Ok")],
    [
      /'pong' is outside the transactions, but is joined to 'ok'/,
      edited("", "", "map ok -> ok\nmap ok -> pong"),
    ],
  ])("%s", (message, attempt) => expect(attempt).toThrow(message));
});
