// Random changes of shape, each with what is sent and what must arrive. The values come from bytes in memory alone.
import { pick } from "../../../src/machine/random.js";

const ACCESSORS = {
  u8: "Uint8",
  u16: "Uint16",
  u32: "Uint32",
  u64: "BigUint64",
  i8: "Int8",
  i16: "Int16",
  i32: "Int32",
  i64: "BigInt64",
  f32: "Float32",
  f64: "Float64",
};
export const NUMBERS = Object.keys(ACCESSORS);
const sizeOf = (type) => Number(type.slice(1)) / 8;
const times = (count, make) => Array.from({ length: count }, (_, k) => make(k));

/** The values that lie one after another in memory of this byte order. */
function valuesIn(bytes, types, order) {
  const view = new DataView(bytes.buffer);
  let offset = 0;
  return types.map((type) => {
    offset += sizeOf(type);
    return view[`get${ACCESSORS[type]}`](offset - sizeOf(type), order === "little");
  });
}

/** Zeros, ones and sign bits are common, so that the extremes of every type are. No float is a NaN. */
function memory(order, random, ...layouts) {
  const size = layouts[0].reduce((sum, type) => sum + sizeOf(type), 0);
  for (;;) {
    const [edge, filler] = [
      pick([0, 0x7f, 0x80, 0xff], random),
      pick([0, 0xff, undefined, undefined], random),
    ];
    const bytes = Uint8Array.from({ length: size }, () => filler ?? random(256));
    bytes[order === "little" ? size - 1 : 0] = edge;
    const readings = layouts.map((types) => valuesIn(bytes, types, order));
    if (!readings.flat().some(Number.isNaN)) return readings;
  }
}

function valueOf(type, random) {
  if (type === "bool") return random(2);
  if (type.startsWith("bytes"))
    return Uint8Array.from({ length: random(Number(type.slice(6)) + 1) }, () => random(256));
  return memory("big", random, [type])[0][0];
}

const anyType = (random) => pick([...NUMBERS, "bool", "bytes 5"], random);
const anyOrder = (random) => pick(["little", "big"], random);
const recordOf = (types) => `{ ${types.map((type, k) => `f${k}: ${type}`).join(", ")} }`;
const each = (signal, values) => values.map((value) => ({ signal, value }));

/** In each shape, `$` stands for a prefix that makes its names its own. */
export function resized(from, to, order, random) {
  const size = 2 * Math.max(sizeOf(from), sizeOf(to));
  const [sent, received] = memory(
    order,
    random,
    ...[from, to].map((type) => times(size / sizeOf(type), () => type)),
  );
  return {
    lines: [`data $a: ${from}`, `data $b: ${to}`, `map $a -> $b ${order}`],
    sent: each("$a", sent),
    received: each("$b", received),
  };
}

function serialised(random) {
  const [types, order] = [times(1 + random(3), () => pick(NUMBERS, random)), anyOrder(random)];
  const unit = pick(
    NUMBERS.filter((type) => type[0] !== "f" || sizeOf(type) === 8),
    random,
  );
  const size = types.reduce((sum, type) => sum + sizeOf(type), 0);
  const count = sizeOf(unit);
  const [fields, units] = memory(
    order,
    random,
    times(count, () => types).flat(),
    times(size, () => unit),
  );
  return {
    lines: [`data $r: ${recordOf(types)}`, `data $u: ${unit}`],
    order,
    records: each(
      "$r",
      times(count, (k) => fields.slice(k * types.length, (k + 1) * types.length)),
    ),
    units: each("$u", units),
  };
}

function separated(random) {
  const types = times(2 + random(3), () => anyType(random));
  const records = times(2, () => types.map((type) => valueOf(type, random)));
  return {
    types,
    lines: [`data $r: ${recordOf(types)}`, ...types.map((type, k) => `data $s${k}: ${type}`)],
    records: each("$r", records),
    signals: types
      .flatMap((_, k) =>
        each(
          `$s${k}`,
          records.map((record) => record[k]),
        ),
      )
      .toSorted((a, b) => b.signal.localeCompare(a.signal)),
  };
}

export const SHAPES = {
  "split or merge": (random) =>
    resized(pick(NUMBERS, random), pick(NUMBERS, random), anyOrder(random), random),

  "a record into a stream": (random) => {
    const { lines, order, records, units } = serialised(random);
    return { lines: [...lines, `map $r -> $u ${order}`], sent: records, received: units };
  },

  "a stream into a record": (random) => {
    const { lines, order, records, units } = serialised(random);
    return { lines: [...lines, `map $u -> $r ${order}`], sent: units, received: records };
  },

  "fields to signals": (random) => {
    const { types, lines, records, signals } = separated(random);
    return {
      lines: [...lines, ...types.map((_, k) => `map $r.f${k} -> $s${k}`)],
      sent: records,
      received: signals,
    };
  },

  "signals to fields": (random) => {
    const { types, lines, records, signals } = separated(random);
    return {
      lines: [...lines, ...types.map((_, k) => `map $s${k} -> $r.f${k}`)],
      sent: signals,
      received: records,
    };
  },

  "fields by name": (random) => {
    const type = anyType(random);
    const sent = times(2, () => [type, "bytes 3", "u8"].map((field) => valueOf(field, random)));
    return {
      lines: [
        `data $a: { x: ${type}, text: bytes 3, spare: u8 }`,
        `data $b: { text: bytes 9, least: i64, x: ${type}, most: u64, name: bytes 4, half: f32 }`,
        "map $a -> $b",
        "drop $a.spare",
        "map -9223372036854775808 -> $b.least",
        "map 0xffffffffffffffff -> $b.most",
        'map "é" -> $b.name',
        "map -0.5 -> $b.half",
      ],
      sent: each("$a", sent),
      received: each(
        "$b",
        sent.map(([x, text]) => [text, -(2n ** 63n), x, 2n ** 64n - 1n, Uint8Array.of(0xc3, 0xa9), -0.5]),
      ),
    };
  },

  "several sources": (random) => {
    const [put, get] = [() => [random(256), valueOf("u64", random)], () => random(256)];
    const pairs = [0, 1, 2, random(3), random(3)].map((kind) => {
      const value = [put, get, () => undefined][kind]();
      const command = [() => [1, ...value], () => [2, value, 7n], () => [3, 0, 7n]][kind]();
      return [
        { signal: ["$put", "$get", "$nop"][kind], value },
        { signal: "$cmd", value: command },
      ];
    });
    return {
      lines: [
        "data $put: { at: u8, word: u64 }",
        "data $get: u8",
        "data $cmd: { op: u8, at: u8, word: u64 }",
        ...["$put", "$get", "$nop"].map((signal, k) => `map ${k + 1} -> $cmd.op upon ${signal}`),
        "map $put.at -> $cmd.at",
        "map $put.word -> $cmd.word",
        "map $get -> $cmd.at",
        "map 0 -> $cmd.at upon $nop",
        "map 7 -> $cmd.word",
      ],
      sent: pairs.map(([sent]) => sent),
      received: pairs.map(([, received]) => received),
    };
  },

  "a frame": (random) => {
    const frames = times(2, () => memory("big", random, ["u16"], ["u8", "u8"]));
    return {
      lines: ["data $a: u16", "data $b: u8", "map 0x7e -> $b upon $a", "map $a -> $b big"],
      sent: each(
        "$a",
        frames.map(([[word]]) => word),
      ),
      received: each(
        "$b",
        frames.flatMap(([, bytes]) => [0x7e, ...bytes]),
      ),
    };
  },

  "a hook of one message": (random) => {
    const [from, to] = [anyType(random), anyType(random)];
    const calls = times(2, () => ({
      values: [valueOf(from, random)],
      answer: [valueOf(to, random), random(256)],
    }));
    return {
      lines: [`data $a: ${from}`, `data $b: ${recordOf([to, "u8"])}`, "map $a -> $b by $f"],
      sent: each(
        "$a",
        calls.map(({ values }) => values[0]),
      ),
      received: each(
        "$b",
        calls.map(({ answer }) => answer),
      ),
      calls,
    };
  },

  "a hook of two messages": (random) => {
    const [x, y, to] = times(3, () => anyType(random));
    const calls = times(2, () => ({
      values: [[valueOf(x, random), random(256)], valueOf(y, random)],
      answer: valueOf(to, random),
    }));
    return {
      lines: [
        `data $a: ${recordOf([x, "u8"])}`,
        `data $b: ${y}`,
        `data $c: ${recordOf([y, to])}`,
        "map $a, $b -> $c.f1 by $f",
        "map $b -> $c.f0",
      ],
      sent: [0, 1].flatMap((k) =>
        each(
          ["$a", "$b"][k],
          calls.map(({ values }) => values[k]),
        ),
      ),
      received: each(
        "$c",
        calls.map(({ values, answer }) => [values[1], answer]),
      ),
      calls,
    };
  },

  retries: (random) => {
    const type = anyType(random);
    const [first, second] = each(
      "$a",
      times(2, () => valueOf(type, random)),
    );
    const again = (message) => ({ ...message, again: true });
    return {
      lines: [`data $a: ${type}`],
      sent: [first, again(first), second],
      received: [first, second, again(second), again(second)],
    };
  },

  "data without a value": () => ({
    lines: ["data $a, $b: {}", "map $a -> $b"],
    sent: each("$a", [undefined, undefined]),
    received: each("$b", [undefined, undefined]),
  }),
};

/** One node in which P sends all the shapes and Q receives them, each interleaving them in its own way. */
export function scenarioOf(shapes, random) {
  const own = (text, k) => text.replaceAll("$", `s${k}_`);
  const [sent, received] = ["sent", "received"].map((side) => {
    const lists = shapes.map((shape, k) =>
      shape[side].map((one) => ({ ...one, signal: own(one.signal, k) })),
    );
    return times(lists.flat().length, () =>
      pick(
        lists.filter((list) => list.length > 0),
        random,
      ).shift(),
    );
  });
  const view = (agent, messages) => [
    `view ${agent} {`,
    ...messages.map(({ signal, again }) => `P -> Q: ${signal}${again ? " again" : ""}`),
    "}",
  ];
  const declarations = shapes.flatMap(({ lines }, k) => lines.map((line) => own(line, k)));
  return {
    text: [
      "agent P, Q",
      ...declarations,
      "node A {",
      ...view("P", sent),
      ...view("Q", received),
      "}",
      "start A",
    ].join("\n"),
    sent,
    received,
    calls: new Map(shapes.flatMap(({ calls }, k) => (calls ? [[own("$f", k), calls]] : []))),
  };
}
