// Pairs of overlapping protocols, put together from features that each side has or lacks.
import { pick } from "../../../../src/machine/random.js";

const FIELDS = { write: "a v", addr: "a", value: "v", read: "a", ok: "r", error: "r", word: "r" };
const KEY_TYPES = ["u8", "u16", "i32", "u64", "i64"];

/**
 * The features of a transaction: `split` sends a write as two signals, `waits` with a `go` between them, and `twice`
 * repeats it. `retries` may answer `busy`, and `trails` ends with a handshake of its own. Those of both sides: `posted`
 * writes have no reply, `errors` may be one, there are `reads` too, and `idle` lists the other exchanges.
 */
export function party(agent, { most, keyType, idle = [], ...has }) {
  const [ask, answer] = agent === "P" ? "!?" : "?!";
  const own = (signal) => `${signal}${agent}`;
  const request = has.split
    ? [`${ask}addr`, ...(has.waits ? [answer + own("go")] : []), `${ask}value`]
    : [`${ask}write`, ...(has.twice ? [`${ask}write again`] : [])];
  const trailer = has.trails ? [ask + own("release"), answer + own("done")] : [];
  const replies = has.posted
    ? []
    : ["Ok", ...(has.errors ? ["Error"] : []), ...(has.retries ? ["Busy"] : [])];
  const nodes = {
    Write: { messages: has.posted ? [...request, ...trailer] : request, next: replies },
    Ok: { messages: [`${answer}ok`, ...trailer] },
    Error: { messages: [`${answer}error`] },
    Busy: { messages: [answer + own("busy"), `${request.at(-1).split(" ")[0]} again`], next: replies },
    Read: { messages: [`${ask}read`, `${answer}word`] },
    Hello: { messages: [`${ask}hello`, `${answer}welcome`] },
    Ping: { messages: [`${ask}ping`, `${answer}pong`] },
    Note: { messages: [`${ask}note`] },
    Event: { messages: [`${answer}event`] },
    Bye: { messages: [`${ask}bye`] },
  };

  const kinds = has.reads ? ["Write", "Read"] : ["Write"];
  const used = [...kinds, ...replies, ...idle].map((name) => [name, nodes[name]]);
  const others = idle.filter((name) => name !== "Hello");
  return { agent, most, keyType, nodes: Object.fromEntries(used), kinds, idle: others, split: has.split };
}

export function viewOf({ agent, most, keyType, nodes, kinds, idle }) {
  const other = agent === "P" ? "Q" : "P";
  const keyed = new Set([...kinds, "Ok", "Error", "Busy"]);
  const lines = new Set(["agent P, Q", `start ${nodes.Hello ? "Hello" : "Idle"}`, "node Idle {}"]);
  lines.add(`Idle -> ${[...kinds, ...idle].join(", ")}`).add(`end ${nodes.Bye ? "Bye" : "Idle"}`);
  if (keyType) lines.add(`overlap ${most} by id: ${kinds.join(", ")}`);

  for (const [name, { messages, next = [] }] of Object.entries(nodes)) {
    const arrows = messages.map(
      (text) => `${text[0] === "!" ? `${agent} -> ${other}` : `${other} -> ${agent}`}: ${text.slice(1)}`,
    );
    lines.add(`node ${name} {\n${arrows.join("\n")}\n}`);
    if (name !== "Bye") lines.add(`${name} -> ${next.join(", ") || "Idle"}`);

    for (const signal of messages.map((text) => text.slice(1).split(" ")[0])) {
      const fields = FIELDS[signal]?.split(" ").map((field) => `${field}: u32`) ?? [];
      if (keyType && keyed.has(name)) fields.unshift(`id: ${keyType}`);
      if (fields.length > 0) lines.add(`data ${signal}: { ${fields.join(", ")} }`);
      if (signal === "note" || signal === "event") lines.add(`data ${signal}: u32`);
    }
  }
  return [...lines].join("\n");
}

export function glueOf([initiator, responder]) {
  if (!initiator.split === !responder.split) return "";
  const pairs = [
    ["write.a", "addr.a"],
    ["write.v", "value.v"],
  ];
  return pairs.map((pair) => `map ${(initiator.split ? pair.toReversed() : pair).join(" -> ")}`).join("\n");
}

export function randomPair(random) {
  const some = (odds) => random(odds) === 0;
  const idle = ["Hello", "Ping", "Note", "Bye"].filter(() => some(2));
  if (some(5) && !idle.includes("Ping") && !idle.includes("Bye")) idle.push("Event");
  const shared = { posted: some(4), errors: some(2), reads: some(2), idle };
  const features = () => ({
    ...shared,
    split: some(3),
    waits: some(2),
    twice: some(4),
    retries: some(3),
    trails: some(3),
  });

  const isPlain = some(4) && !idle.includes("Event");
  const limits = () => ({ most: 1 + random(4), keyType: pick(KEY_TYPES, random) });
  return [
    party("P", { ...features(), ...limits() }),
    party("Q", { ...features(), ...(isPlain ? { most: 1 } : limits()) }),
  ];
}
