// Data in generated TypeScript: its limits, its ownership, its bit patterns, and its frames.
import { beforeAll, describe, expect, test } from "@jest/globals";
import { transformSync } from "esbuild";
import { runInNewContext } from "node:vm";
import { routineTexts } from "../../../src/codegen/typescript/routines.js";
import { reshaped } from "../../../src/codegen/typescript/values.js";
import { seeded } from "../../../src/machine/random.js";
import { reshape } from "../../../src/machine/reshaping.js";
import { SCALARS, widthOf } from "../../../src/machine/types.js";
import { bundle, filesOf } from "./modules.js";

const SCENARIO = `system Store
agent P, Q
data entry: { __proto__: u8, class: i16, 9: u64, real: f32, on: bool, body: bytes 200 }
data seed: u8
data key: bytes 2
map seed -> key by new
node Put {
  view P {
    P -> Q: entry
    P -> Q: seed
  }
  view Q {
    P -> Q: entry
    P -> Q: key
  }
}
start Put
Put -> Put`;

const ENTRY = {
  ["__proto__"]: 255,
  class: -2,
  9: 2n ** 64n - 2n,
  real: 1.5,
  on: true,
  body: Uint8Array.of(7, 8),
};
const message = (signal, value) => ({ from: "P", to: "Q", signal, value });
const entry = (changes = {}) => message("entry", { ...ENTRY, ...changes });

let Store, StoreLink, peerFraming;
beforeAll(async () => {
  const all = 'export * from "./store.js"; export * from "./store_link.js";';
  ({ Store, StoreLink, peerFraming } = await import(
    bundle({ ...(await filesOf(SCENARIO)), "all.ts": all }, "all.ts")
  ));
});

describe("a value outside its type", () => {
  test.each([
    [{ ["__proto__"]: 256 }, "field '__proto__' of 'entry' (u8) cannot be the number 256"],
    [{ class: -32769 }, "field 'class' of 'entry' (i16) cannot be the number -32769"],
    [{ class: 0.5 }, "cannot be the number 0.5"],
    [{ class: undefined }, "cannot be missing"],
    [{ 9: 2n ** 64n }, "(u64) cannot be the bigint 18446744073709551616"],
    [{ 9: 1 }, "(u64) cannot be the number 1"],
    [{ real: 1e39 }, "(f32) cannot be the number 1e+39"],
    [{ on: 1 }, "(bool) cannot be the number 1"],
    [{ body: new Uint8Array(201) }, "(bytes 200) cannot hold 201 bytes"],
    [{ body: "text" }, "(bytes 200) cannot be the string text"],
  ])("is refused: %#", (changes, text) => {
    const store = new Store({ send: () => true });
    expect(() => store.offer(entry(changes))).toThrow(text);
    expect(() => peerFraming.encode(entry(changes))).toThrow(text);
    expect(store.offer(entry())).toBe(true);
  });

  test("is refused from a hook too, which a link cannot do without", () => {
    const store = new Store({ send: () => true, new_: (count) => new Uint8Array(count) });
    const steps = () => [entry(), message("seed", 3)].forEach((each) => store.offer(each) && store.step());
    expect(steps).toThrow("the answer of 'new_' (bytes 2) cannot hold 3 bytes");
    expect(() => new StoreLink({ streams: {} })).toThrow("the hook 'new_' must be a function");
  });
});

test("a message that is taken may be reused by its sender", () => {
  const given = [];
  let isReady = false;
  const store = new Store({ send: (each) => isReady && given.push(each) > 0 });
  const reused = entry({ body: Buffer.of(7, 8) });
  store.offer(reused);
  reused.value.class = reused.value.body[0] = 0;

  isReady = true;
  store.step();
  expect(given.map(({ value }) => Object.entries(value))).toEqual([Object.entries(ENTRY)]);
});

describe("the default framing", () => {
  const FIELDS = [255, 0xfe, 0xff, 0xfe, ...Array(7).fill(0xff), 0, 0, 0xc0, 0x3f];

  test("has the fields in order, little-endian, behind LEB128 lengths", () => {
    const body = new Uint8Array(200).fill(5);
    const frame = Uint8Array.of(0, 0xda, 1, ...FIELDS, 1, 0xc8, 1, ...body);
    expect(peerFraming.encode(entry({ body }))).toEqual(frame);
    expect(peerFraming.decode(Uint8Array.of(...frame, 99))).toEqual({ message: entry({ body }), used: 221 });
    for (let length = 1; length < frame.length; length++) {
      expect(peerFraming.decode(frame.subarray(0, length))).toBeUndefined();
    }
  });

  test.each([
    [[2, 0], "a bool is 2"],
    [[1, 2, 7], "the payload ends within a field"],
    [[1, 0x80], "the payload ends within a field"],
    [[1, 0, 7], "goes on after its last field"],
    [[1, 0xc9, 1], "201 bytes stand where at most 200 may"],
    [[1], "has the length 16, and not 17 to 218"],
  ])("refuses a payload that ends in %j", (rest, reason) => {
    const frame = Uint8Array.of(0, FIELDS.length + rest.length, ...FIELDS, ...rest, 0, 0, 0);
    expect(() => peerFraming.decode(frame)).toThrow(reason);
  });
});

test("pieces and joins of every two types agree with the interpreter", () => {
  const random = seeded(1);
  const types = SCALARS.filter((type) => type !== "bool");
  const draw = (type) => {
    const values = Array.from({ length: widthOf(type) / 8 }, () => [0, 255, 128, random(256)][random(4)]);
    const value = reshape({ kind: "joined", type, of: "u8", values }, (byte) => byte);
    return Number.isNaN(value) ? draw(type) : value;
  };

  const reshapings = types.flatMap((whole) =>
    types.flatMap((part) => {
      const positions = Array.from({ length: widthOf(whole) / widthOf(part) }, (_, k) => k);
      if (positions.length === 0) return [];
      return Array.from({ length: 10 }, () => [
        { kind: "joined", type: whole, of: part, values: positions.map(() => draw(part)) },
        ...positions.map((position) => ({
          kind: "piece",
          type: part,
          of: whole,
          value: draw(whole),
          position,
        })),
      ]).flat();
    }),
  );

  const called = new Set();
  const call = (routine, ...operands) => called.add(routine) && `${routine}(${operands})`;
  const spelt = (value) =>
    typeof value === "bigint" ? `${value}n` : Object.is(value, -0) ? "-0" : `${value}`;
  const code = reshapings.map((each) => reshaped(each, (each.values ?? [each.value]).map(spelt), call));
  const routines = transformSync(routineTexts(called).join("\n"), { loader: "ts" }).code;
  expect([...runInNewContext(`${routines}; [${code}]`)]).toEqual(
    reshapings.map((each) => reshape(each, (value) => value)),
  );
});
