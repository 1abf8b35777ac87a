// Agents that talk to the interpreter through streams, with random timing. They follow the test's own description of
// their views, and check all that they get.
import { Interpreter } from "../../../../src/machine/interpreter.js";
import { pick } from "../../../../src/machine/random.js";

/** What a field holds in the transaction with this serial number. */
const FIELDS = { a: (serial) => serial, v: (serial) => 7 * serial + 1, r: (serial) => 3 * serial + 2 };

function insist(holds, fault) {
  if (!holds) throw new Error(fault);
}

/**
 * A party is `{ agent, most, keyType, nodes, kinds, idle }`. A node has `messages`, such as "!write", "?ok" or
 * "!write again", and the nodes that come `next` within its transaction or exchange. `kinds` and `idle` name the nodes
 * with which transactions and other exchanges begin.
 */
class Agent {
  outbox = [];
  inbox = [];
  open = new Map();
  /** The transactions and notes, in the order in which they began. */
  log = [];
  mostOpen = 0;
  notes = 0;
  events = 0;
  isDone = false;

  constructor(party, world) {
    Object.assign(this, party, { world });
    this.main = { rest: [], next: party.nodes.Hello ? ["Hello"] : [] };
  }

  /** The messages that may come next in a run, each with what is then left of it. */
  options(run, otherwise = []) {
    if (run.rest.length > 0) return [{ message: run.rest[0], rest: run.rest.slice(1), next: run.next }];
    return (run.next.length > 0 ? run.next : otherwise).map((name) => {
      const { messages, next = [] } = this.nodes[name];
      return { message: messages[0], rest: messages.slice(1), next, opens: this.kinds.includes(name) };
    });
  }

  get mainOptions() {
    if (this.isDone || (!this.keyType && this.open.size > 0)) return [];
    return this.options(this.main, [...this.kinds, ...this.idle]);
  }

  get sends() {
    const isWanted = ({ message, opens }) => {
      if (message === "!bye") return this.log.length >= this.world.length;
      if (message === "!event") return this.events < 5 && this.world.isEarly;
      if (this.main.rest.length + this.main.next.length > 0) return true;
      return this.log.length < this.world.length && (!opens || this.open.size < this.most);
    };
    return [
      ...this.mainOptions.filter(isWanted).map((option) => [undefined, option]),
      ...[...this.open.values()].flatMap((run) => this.options(run).map((option) => [run, option])),
    ].filter(([, { message }]) => message.startsWith("!"));
  }

  send([known, option]) {
    const run = known ?? (option.opens ? this.begin(this.freeKey(), this.world.serials++) : this.main);
    const signal = option.message.slice(1).split(" ")[0];
    const port = this.world.machine.inputs.find((one) => one.from === this.agent && one.signal === signal);
    let value = port.carries?.fields?.map(({ name }) => (name === "id" ? run.key : FIELDS[name](run.serial)));
    if (signal === "note") this.log.push({ serial: `note ${(value = this.notes++)}` });
    if (signal === "event") value = this.events++;
    if (port.carries?.fields?.some(({ name }) => name === "r")) this.world.outcomes.set(run.serial, signal);

    this.outbox.push({ port, value });
    this.advance(run, option);
  }

  receive() {
    const { port, value } = this.inbox.shift();
    const fields = Object.fromEntries(port.carries?.fields?.map(({ name }, k) => [name, value[k]]) ?? []);
    const fits = ({ message }) => message.split(" ")[0] === `?${port.signal}`;
    const isKeyed = this.keyType ? "id" in fields : this.open.size > 0;
    const known = isKeyed ? this.open.get(fields.id) : undefined;
    const option = (known ? this.options(known) : this.mainOptions).find(fits);
    insist(option, `${this.agent} cannot take ${port.signal} ${value}`);

    const run = known ?? (option.opens ? this.begin(fields.id, undefined) : this.main);
    if (run !== this.main) run.serial ??= fields.a;
    for (const name of Object.keys(FIELDS).filter((field) => field in fields))
      insist(fields[name] === FIELDS[name](run.serial), `${port.signal}.${name} is another transaction's`);
    if ("r" in fields)
      insist(this.world.outcomes.get(run.serial) === port.signal, "the reply is the wrong one");
    if (port.signal === "note") this.log.push({ serial: `note ${value}` });
    if (port.signal === "event") insist(value === this.events++, "an event is lost or doubled");
    this.advance(run, option);
  }

  begin(key, serial) {
    const run = { key, serial };
    this.open.set(key, run);
    this.log.push(run);
    this.mostOpen = Math.max(this.mostOpen, this.open.size);
    insist(this.open.size <= this.most, `${this.agent} has too many open`);
    return run;
  }

  advance(run, { message, rest, next }) {
    Object.assign(run, { rest, next });
    if (run !== this.main && rest.length + next.length === 0) this.open.delete(run.key);
    if (message.endsWith("bye")) this.isDone = true;
  }

  /** There is only one to spare, so keys come back at once. Wide ones differ only beyond a double's precision. */
  freeKey() {
    const keyOf = (k) =>
      this.keyType.endsWith("64") ? 2n ** 62n + BigInt(k) : this.keyType === "u8" ? k : 300 + k;
    const keys = Array.from({ length: this.most + 1 }, (_, k) => keyOf(k));
    return pick(
      keys.filter((key) => !this.open.has(key)),
      this.world.random,
    );
  }
}

/** Runs until nothing can move, and throws if anything is amiss. Returns how many the responder had open at once. */
export function converse(machine, parties, random, length = 30) {
  const world = { machine, random, length, serials: 0, outcomes: new Map(), isEarly: true };
  const agents = parties.map((party) => new Agent(party, world));
  const capacity = 1 + random(4);
  const interpreter = new Interpreter(machine, {
    now: () => 0n,
    call: ({ answer }, values) => values[answer.fallback],
    send(port, value) {
      const { inbox } = agents.find(({ agent }) => agent === port.to);
      return inbox.length < capacity && inbox.push({ port, value }) > 0;
    },
  });

  const offer = ({ agent, outbox }) => {
    const [{ port, value }] = outbox;
    if (interpreter.offer(port, value)) return outbox.shift();
    insist(
      interpreter.current[0].allows?.get(agent)?.includes(port) ?? true,
      `${port.signal} is not allowed`,
    );
  };
  const deeds = agents.flatMap((one) => [
    () => one.sends.length > 0 && (one.send(pick(one.sends, random)), true),
    () => one.inbox.length > 0 && (one.receive(), true),
    () => one.outbox.length > 0 && offer(one),
  ]);

  // Some deeds are much likelier than others, so that each stream and each side is the bottleneck in some run.
  const lots = deeds.flatMap((deed) => new Array(pick([1, 3, 12], random)).fill(deed));
  do {
    interpreter.step();
    insist(!interpreter.current[0].failed, interpreter.current[0].note);
    world.isEarly = agents[0].log.length < length / 2;
  } while ([pick(lots, random), pick(lots, random), pick(lots, random), ...deeds].some((deed) => deed()));

  const [initiator, responder] = agents;
  const isAtRest = ({ outbox, open }) => outbox.length + open.size === 0;
  insist(
    agents.every(isAtRest) && initiator.log.length >= length,
    `deadlock at: ${interpreter.current[0].note}`,
  );
  const [sent, got] = agents.map(({ log }) => log.map(({ serial }) => serial).join());
  insist(sent === got, `sent ${sent}, but got ${got}`);
  insist(
    initiator.isDone === responder.isDone && initiator.events === responder.events,
    "a signal is missing",
  );
  insist(
    machine.facts.every((fact) => interpreter.answer(fact) === 1) && interpreter.drained,
    "something is left",
  );
  return responder.mostOpen;
}
