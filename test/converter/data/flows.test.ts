// Channels between ports that are described apart, as two views describe them.
import { describe, expect, test } from "@jest/globals";
import { buffersOf } from "../../../src/converter/data/channels.js";
import { flowsOf } from "../../../src/converter/data/flows.js";
import { Ledger } from "../../../src/converter/data/ledger.js";
import { storageOf } from "../../../src/converter/data/storage.js";
import { seeded } from "../../../src/machine/random.js";
import { carriedBy, typeText } from "../../../src/machine/types.js";
import { readGlue } from "../../../src/scenario/formats/hmsc.js";

const glueOf = (lines) => readGlue({ name: "g.hmsc", text: lines.join("\n") });

/** A signal is `name` or `name: type`. P sends to Q, unless `P>Q` before it says otherwise. A field `id` is a key. */
function join(sent, received, ...lines) {
  const endpointOf = (kind, text) => {
    const [, from = "P", to = "Q", declaration] = /^(?:(\w+)>(\w+) )?(.*)$/.exec(text);
    const [signal, type] = declaration.split(/:(.*)/);
    const declared = type && glueOf([`data ${declaration}`]).data.get(signal);
    const port = { from, to, signal, carries: carriedBy(declared) };
    return { kind, port, declared, partner: kind === "send" ? to : from, repeats: false, key: "id" };
  };
  const endpoints = [
    ...sent.map((text) => endpointOf("send", text)),
    ...received.map((text) => endpointOf("receive", text)),
  ];
  return flowsOf(endpoints, glueOf(lines));
}

const channels = (flows) =>
  flows.channels.map(
    ({ signal, type, isData }) => `${signal}: ${type ? typeText(type) : isData ? "{}" : "control"}`,
  );
const obstacles = ({ passages }) => [...passages.values()].flatMap(({ obstacle }) => obstacle ?? []);

describe("channels", () => {
  test.each([
    [
      "a record that passes unchanged is one",
      ["r: {a: u8, b: bool}"],
      ["r: {a: u8, b: bool}"],
      [],
      ["r: { a: u8, b: bool }"],
    ],
    [
      "keys and constants leave a control signal",
      ["ack: {id: u8}"],
      ["ack: {id: u16, code: u8}"],
      ["map 0 -> ack.code"],
      ["ack: control"],
    ],
    [
      "a key is not held",
      ["r: {id: u8, a: u8, b: u8}"],
      ["r: {b: u8, id: u8, a: u8}"],
      [],
      ["r: { b: u8, a: u8 }"],
    ],
    ["unless a map asks for it", ["r: {id: u8}"], ["tag: u8"], ["map r.id -> tag"], ["tag: u8"]],
    [
      "fields from separate signals have one each",
      ["a: u8", "b: u8"],
      ["r: {x: u8, y: u8}"],
      ["map a -> r.x", "map b -> r.y"],
      ["r.x: u8", "r.y: u8"],
    ],
    ["a merge is named for its pieces", ["byte: u8"], ["word: u32"], ["map byte -> word big"], ["byte: u8"]],
    ["one name may have two widths", ["word: u32"], ["word: u8"], ["map word -> word big"], ["word: u8"]],
    ["bytes fit a greater maximum", ["text: bytes 3"], ["text: bytes 4"], [], ["text: bytes 4"]],
    ["data without a value stays data", ["ping: {}"], ["ping"], [], ["ping: {}"]],
    [
      "names may be swapped",
      ["a: u8", "b: u16"],
      ["a: u16", "b: u8"],
      ["map a -> b", "map b -> a"],
      ["a: u16", "b: u8"],
    ],
    [
      "a dropped field gives way to another signal",
      ["r: {x: u8, y: u8}", "a: u8"],
      ["r: {x: u8, y: u8}"],
      ["map a -> r.y", "drop r.y"],
      ["r.x: u8", "r.y: u8"],
    ],
  ])("%s", (_, sent, received, lines, expected) => {
    const flows = join(sent, received, ...lines);
    expect([channels(flows), obstacles(flows)]).toEqual([expected, []]);
  });

  test("a map holds between every two agents that have its signals, and for signals of the converter", () => {
    const ends = (...parts) => join(...parts, "map a -> b").channels.map(({ from, to }) => from + to);
    expect(ends(["a", "Q>P a", "R>P a"], ["b", "Q>P b"])).toEqual(["PQ", "QP"]);
    expect(ends(["P>converter a"], ["converter>Q b"])).toEqual(["PQ"]);
    expect(ends(["P>converter a"], ["converter>P b"])).toEqual(["PP"]);
  });

  test("'never speculate' may name either end, and only data has a buffer", () => {
    const flows = join(["a", "c", "d: u8"], ["b", "c", "d: u8"], "map a -> b", "never speculate a");
    expect(flows.channels.map(({ isNeverAhead }) => isNeverAhead)).toEqual([true, false, true]);

    const depths = new Map(flows.channels.map((channel) => [channel, 2]));
    expect(buffersOf(depths)).toEqual([{ from: "P", to: "Q", signal: "d", depth: 2 }]);
    expect([true, false].map((counts) => storageOf(flows, depths, { counts }).queues.length)).toEqual([3, 1]);
  });

  test("a key is not carried over: each side has its own, in its own type", () => {
    const flows = join(["r: {id: u8, a: u64}"], ["r: {a: u64, id: u64}"]);
    const [input, output] = flows.passages.keys();
    const ledger = new Ledger(flows, seeded(1));
    const [id, value] = ledger.send(input, false).value;
    expect([id, ledger.receive(output, false).value]).toEqual([1, [value, 1n]]);
  });
});

describe("an obstacle tells the line to write", () => {
  test.each([
    [["w: u32"], ["w: u8"], "'map w -> w little' or 'big' splits it"],
    [["w: i8"], ["w: u8"], "'map w -> w little' keeps its bits"],
    [["w: bool"], ["w: u8"], "'map w -> w by HOOK'"],
    [["w: bytes 5"], ["w: bytes 4"], "'map w -> w by HOOK'"],
    [["r: {a: u8}"], ["r: {a: u16}"], "'map r.a -> r.a little' or 'big' merges it"],
    [["r: {a: u8}"], ["r: u8"], "'map r.a -> r' takes a field"],
    [["r: {a: u8, b: u8}"], ["r: {a: u8}"], "'drop r.b' allows the loss"],
    [["r: {a: u8}"], ["r: {a: u8, b: u8}"], "'map SOURCE -> r.b'"],
    [["w"], ["w: u8"], "'map 0 -> w upon w'"],
    [["w: u8"], ["w"], "'drop w' allows the loss"],
    [["w: {}"], [], "'drop w' allows the loss"],
  ])("%j to %j", (sent, received, line) => {
    const found = obstacles(join(sent, received));
    expect(found).not.toEqual([]);
    for (const obstacle of found) expect(obstacle).toContain(line);
  });
});

describe("a wrong map is an error on its line", () => {
  const SENT = [
    "a: u8",
    "h: u16",
    "text: bytes 9",
    "go",
    "get: {x: u8}",
    "put: {x: u8, y: u16}",
    "R>P far: u8",
  ];
  const RECEIVED = [
    "b: u8",
    "w: u32",
    "f: f32",
    "short: bytes 1",
    "on: bool",
    "done",
    "cmd: {x: u8, y: u16}",
    "ack: {id: u8}",
  ];

  test.each([
    [["map txet -> b"], "did you mean 'text'?"],
    [["map b -> a"], "a map leads from what is sent to what is received"],
    [["map put.z -> b"], "'put', as it is sent, has no field 'z'"],
    [["map far -> b"], "R sends 'far' to P, but Q expects 'b' from P"],
    [["map h -> b"], "'h' is sent as u16, but 'b' is received as u8"],
    [["map a -> on big"], "by HOOK"],
    [["map text -> short"], "'text' is sent as bytes 9, but 'short' is received as bytes 1"],
    [["map go -> cmd.x"], "'map 0 -> cmd.x upon go'"],
    [["map a -> done by f"], "'done' carries no value"],
    [["map a -> ack.id"], "'ack.id' is the key"],
    [["map a -> b", "map a -> b"], "an earlier map gives the same data to 'b'"],
    [["map 256 -> b"], "from 0 to 255"],
    [["map -1 -> b"], "from 0 to 255"],
    [["map 1.5 -> b"], "a whole number"],
    [["map 1 -> on"], "true or false"],
    [["map 16777217 -> f"], "the nearest f32 is 16777216"],
    [['map "é" -> short'], "at most 1 bytes"],
    [["map 0 -> cmd"], "cannot fill the record"],
    [["map 0 -> b", "map 1 -> b"], "has a constant already"],
    [["map a -> b", "map 1 -> b"], "this constant is never used"],
    [["map a -> b by f", "map a -> w by f"], "the hook 'f' makes u32 from u8 here, but also u8 from u8"],
    [["map a -> b", "map a, h -> b by f"], "must be the only source of 'b'"],
    [["map put -> cmd", "map get -> cmd"], "'map 0 -> cmd.y upon get'"],
    [["map put -> cmd", "map go -> cmd"], "'go' feeds 'cmd' but gives no 'cmd.x'"],
    [["map a -> cmd.x", "map a -> cmd.y big"], "at different rates"],
    [["map a -> w big", "map h -> w big"], "would mix"],
    [["map a -> w big", "map get.x -> w little"], "would mix"],
  ])("%j", (lines, message) => {
    const attempt = () => join(SENT, RECEIVED, ...lines);
    expect(attempt).toThrow(new RegExp(`^g.hmsc:${lines.length}:`));
    expect(attempt).toThrow(message);
  });

  test("two agents cannot feed one channel", () => {
    expect(() => join(["a", "R>Q a"], ["converter>Q b"], "map a -> b")).toThrow(
      "P and R would both feed 'b'",
    );
  });
});
