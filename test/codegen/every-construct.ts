// A machine built by hand, which uses every construct for data, with a bench whose values were worked out apart from it.
import { compare, literal, NO_PARTS, read } from "../../src/machine/machine.js";
import { valueType } from "../../src/machine/types.js";

const bytes = (most) => ({ kind: "bytes", most });
const text = (characters) => new TextEncoder().encode(characters);
const record = (name, fields) => ({
  kind: "record",
  name,
  fields: Object.entries(fields).map(([name, type]) => ({ name, type })),
});

const RECEIVED = { kind: "received" };
const member = (of, value, position) => ({ kind: "member", of, value, position });
const made = (type, ...values) => ({ kind: "record", type, values });
const piece = (type, of, value, position) => ({ kind: "piece", type, of, value, position });
const joined = (type, of, ...values) => ({ kind: "joined", type, of, values });
const widened = (type, of, value) => ({ kind: "widened", type, of, value });
const head = (queue, behind) => ({ kind: "head", queue, behind });
const ask = (hook, ...values) => ({ kind: "ask", hook, values });
const constant = (type, value) => literal(valueType(type), value);
const assign = (variable, value) => ({ kind: "assign", variable, value });
const enqueue = (queue, value) => ({ kind: "enqueue", queue, value });
const dequeue = (queue) => ({ kind: "dequeue", queue });
const variable = (name, type, bank?) => ({ name, note: name, type: valueType(type), bank });
const queue = (name, depth, type, bank?) => ({
  name,
  note: name,
  depth,
  type: type && valueType(type),
  bank,
});
const port = (from, to, signal, carries) => ({ from, to, signal, carries });
const receive = (port) => ({ kind: "receive", port });
const send = (port, value) => ({ kind: "send", port, value });
const state = (name, ...transitions) => ({ name, note: name, kind: "wait", transitions });
const component = (name, ...states) => ({ name, note: name, states });
const step = (kind, port, value) => ({ kind, note: `${kind} ${port.signal}`, port, value });
const dataHook = (name, parameters, type) => ({
  name,
  note: "Computes a value.",
  parameters: Object.entries(parameters).map(([name, type]) => ({ name, type: valueType(type) })),
  answer: { type: valueType(type), fallback: undefined, needed: true },
});

/** Two records of one name on one arrow, fields named like keywords, constants, and hooks. */
function records() {
  const [short, long] = [bytes(4), bytes(300)];
  const ours = record("cmd", { int: "i8", class: short, errno: "bool", default: "u64" });
  const theirs = record("cmd", { body: long, a_b: "i64", aB: "f32", tag: short, sum: "u16", on: "bool" });
  const [input, output] = [port("P", "Q", "cmd", ours), port("P", "Q", "cmd", theirs)];
  const [echo, fixed] = [port("converter", "Q", "echo", ours), port("converter", "Q", "text", long)];
  const sum = dataHook("double", { self: ours, text: long, new: "i8" }, "u16");
  const rewrite = dataHook("rewrite", { value: ours }, ours);
  const held = queue("commands", 2, ours);
  const [copy, last] = [variable("copy", theirs), variable("last", ours)];

  const body = widened(long, short, member(ours, head(held), 1));
  const asked = ask(sum, head(held), body, member(ours, head(held), 0));
  const fields = [body, constant("i64", -(2n ** 63n)), constant("f32", Math.fround(0.1))];
  const rest = [constant(short, text('"?\\')), asked, member(ours, head(held), 2)];
  const preparation = [
    assign(copy, made(theirs, ...fields, ...rest)),
    assign(last, constant(ours, [-128, text("ab"), 1, 2n ** 64n - 1n])),
    assign(last, ask(rewrite, read(last))),
  ];

  const commands = [
    [-5, Uint8Array.of(0, 255, 16, 1), 1, 2n ** 63n + 1n],
    [127, text(""), 0, 0n],
    [0, text("x"), 1, 7n],
  ];
  const call = (hook, values, answer) => ({ kind: "call", note: hook.name, hook, values, answer });
  return {
    inputs: [input],
    outputs: [output, echo, fixed],
    hooks: [sum, rewrite],
    variables: [copy, last],
    queues: [held],
    components: [
      component(
        "taker",
        state("take", {
          guard: { kind: "room", queue: held },
          trigger: receive(input),
          actions: [enqueue(held, RECEIVED)],
          target: 0,
        }),
      ),
      component(
        "giver",
        state("prepare", { guard: { kind: "filled", queue: held }, actions: preparation, target: 1 }),
        state("give", { trigger: send(output, read(copy)), actions: [dequeue(held)], target: 2 }),
        state("echo", { trigger: send(echo, read(last)), actions: [], target: 3 }),
        state("text", { trigger: send(fixed, constant(long, text("größe"))), actions: [], target: 0 }),
      ),
    ],
    scripts: [
      commands.map((command) => step("send", input, command)),
      commands.flatMap((command, k) => [
        call(sum, [command, command[1], command[0]], 65535 - k),
        call(rewrite, [[-128, text("ab"), 1, 2n ** 64n - 1n]], commands[2 - k]),
      ]),
      commands.flatMap(([, body, on], k) => [
        step("receive", output, [body, -(2n ** 63n), Math.fround(0.1), text('"?\\'), 65535 - k, on]),
        step("receive", echo, commands[2 - k]),
        step("receive", fixed, text("größe")),
      ]),
    ],
  };
}

/** Signed pieces of a double, in a ring that wraps, joined into other things. */
function pieces() {
  const shapes = record("shapes", { whole: "i64", low: "f32", high: "f32", real: "f64", top: "i8" });
  const [real, bits] = [port("P", "Q", "real", "f64"), port("P", "Q", "bits", "u64")];
  const output = port("P", "Q", "shapes", shapes);
  const held = queue("quarters", 5, "i16");
  const quarters = [0, 1, 2, 3];
  const heads = quarters.map((k) => head(held, k));
  const taking = (input) => ({
    guard: { kind: "room", queue: held, count: 4 },
    trigger: receive(input),
    actions: quarters.map((k) => enqueue(held, piece("i16", input.carries, RECEIVED, k))),
    target: 0,
  });
  const value = made(
    shapes,
    joined("i64", "i16", ...heads),
    joined("f32", "i16", heads[0], heads[1]),
    piece("f32", "u64", joined("u64", "i16", ...heads), 1),
    joined("f64", "i16", ...heads),
    piece("i8", "i16", heads[3], 1),
  );

  const sent = [
    -1234.5625,
    0xffffffff7f800000n,
    0x3d30000000000001n,
    0x8000000080000000n,
    0x7fe1234589abcdefn,
  ];
  const seen = sent.map((value) => {
    const view = new DataView(new ArrayBuffer(8));
    if (typeof value === "number") view.setFloat64(0, value);
    else view.setBigUint64(0, value);
    return [view.getBigInt64(0), view.getFloat32(4), view.getFloat32(0), view.getFloat64(0), view.getInt8(0)];
  });
  return {
    inputs: [real, bits],
    outputs: [output],
    queues: [held],
    components: [
      component("splitter", state("take", taking(real), taking(bits))),
      component(
        "joiner",
        state("wait", { guard: { kind: "filled", queue: held, count: 4 }, actions: [], target: 1 }),
        state("give", {
          trigger: send(output, value),
          actions: quarters.map(() => dequeue(held)),
          target: 0,
        }),
      ),
    ],
    scripts: [
      sent.map((value) => step("send", typeof value === "number" ? real : bits, value)),
      seen.map((value) => step("receive", output, value)),
    ],
  };
}

/** A store of three slots. It answers a key with what was put under it, and an unknown key with `missing`. */
function banks() {
  const entry = record("entry", { key: "u16", body: bytes(8) });
  const [put, get] = [port("R", "converter", "put", entry), port("R", "converter", "get", "u16")];
  const [got, missing] = [port("converter", "R", "got", entry), port("converter", "R", "missing", undefined)];
  const slot = variable("slot", "u8");
  const bank = { size: 3, index: slot };
  const [key, used] = [variable("key", "u16", bank), variable("used", "u8", bank)];
  const [bodies, visits] = [queue("bodies", 2, bytes(8), bank), queue("visits", 1, undefined, bank)];

  const storing = [
    assign(slot, { kind: "find", variable: used, value: constant("u8", 0) }),
    assign(key, member(entry, RECEIVED, 0)),
    { kind: "count", variable: used, by: 1 },
    enqueue(bodies, member(entry, RECEIVED, 1)),
    enqueue(visits, undefined),
  ];
  const finding = [assign(slot, { kind: "find", variable: key, value: RECEIVED, among: used })];
  const freeing = [dequeue(bodies), dequeue(visits), assign(used, constant("u8", 0))];
  const store = component(
    "store",
    state(
      "idle",
      { trigger: receive(put), actions: storing, target: 0 },
      { trigger: receive(get), actions: finding, target: 1 },
    ),
    state(
      "found",
      { guard: compare(read(slot), ">=", constant("u8", 3)), actions: [], target: 3 },
      { guard: { kind: "filled", queue: visits }, actions: [], target: 2 },
    ),
    state("got", { trigger: send(got, made(entry, read(key), head(bodies))), actions: freeing, target: 0 }),
    state("missing", { trigger: send(missing, undefined), actions: [], target: 0 }),
  );

  // The witness speaks only while the store is answering.
  const busy = port("converter", "R", "busy", undefined);
  const isAnswering = { kind: "in", component: store, states: [2, 3] };
  const witness = component(
    "witness",
    state("watch", { guard: isAnswering, actions: [], target: 1 }),
    state("tell", { trigger: send(busy, undefined), actions: [], target: 2 }),
    state("done"),
  );

  const stored = (key) => [key, text(`#${key}`)];
  const fetch = (key) => [step("send", get, key), step("receive", got, stored(key))];
  const miss = (key) => [step("send", get, key), step("receive", missing, undefined)];
  return {
    inputs: [put, get],
    outputs: [got, missing, busy],
    variables: [slot, key, used],
    queues: [bodies, visits],
    components: [store, witness],
    facts: [{ name: "answering", note: "The store has an answer to give.", holds: isAnswering }],
    scripts: [
      [
        ...[7, 65535, 9].map((key) => step("send", put, stored(key))),
        step("send", get, 0),
        step("receive", busy, undefined),
        step("receive", missing, undefined),
        ...fetch(65535),
        ...miss(65535),
        step("send", put, stored(0)),
        ...[9, 0, 7].flatMap(fetch),
      ],
    ],
  };
}

export function everyConstruct() {
  const parts = [records(), pieces(), banks()];
  const all = (name) => parts.flatMap((part) => part[name] ?? []);

  // Each part begins after the one before it has ended, so that the trace has one order.
  const scripts = parts.flatMap((part, position) => {
    const after = parts[position - 1]?.scripts.at(-1).at(-1);
    return part.scripts.map((steps, k) => ({
      party: `party ${position}.${k}`,
      steps: after ? [{ kind: "wait", note: "its turn", after, delay: 2n }, ...steps] : steps,
    }));
  });
  return {
    machine: {
      ...Object.fromEntries(Object.keys(NO_PARTS).map((name) => [name, all(name)])),
      name: "Shapes",
      summary: "a machine built by hand",
      timeUnit: 1n,
    },
    bench: { summary: "It tries every construct.", scripts, clockPeriod: 2n, patience: 100n },
  };
}
