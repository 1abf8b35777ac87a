// Keeps its own account of the messages that pass a converter, and throws at the first that is wrong.
import { AGENTS, isAtRest, isOpen, latchAfter, shapeOf } from "./pairs.js";

export function demand(holds, complaint) {
  if (!holds) throw new Error(complaint);
}

export class Referee {
  /** How many messages each side has passed. */
  messages = [0, 0];
  latch = false;
  lastGiven = new Map();

  constructor({ channels, places, rule }, { depths, treatments, warnings }) {
    this.warnings = warnings.map(({ message }) => message);
    this.places = places.map(([first]) => first);
    this.rule = rule;
    this.accounts = new Map(
      channels.map((channel) => {
        const treatment = channel.isData ? "paired" : treatments.get(channel);
        return [channel, { held: [], delivered: 0, isFresh: false, depth: depths.get(channel), treatment }];
      }),
    );
  }

  /** The converter has taken a message. */
  taken(event, value) {
    this.pass(event);
    for (const channel of event.channels) {
      const account = this.accounts.get(channel);
      account.isFresh = true;
      if (account.treatment === "paired")
        account.held.push(...piecesOf(value, channel.source, channel.filling, channel.order));
      if (channel.isData)
        demand(account.held.length <= account.depth, `'${channel.name}' exceeds its reported depth`);
    }
  }

  given(event, value) {
    const { side, signal, again, channels } = event;
    const [port, text] = [`${side} ${signal}`, String(value)];
    this.pass(event);
    if (again) demand(this.lastGiven.get(port) === text, `the retry of '${signal}' is not the last one`);
    this.lastGiven.set(port, text);

    for (const channel of channels) {
      const account = this.accounts.get(channel);
      if (account.treatment === "paired") {
        const expected = account.held.splice(0, channel.emptying);
        const pieces = piecesOf(value, channel.target, channel.emptying, channel.order);
        demand(expected.length === pieces.length, `'${signal}' is given before it has come`);
        demand(String(expected) === String(pieces), `'${signal}' brings ${pieces} in place of ${expected}`);
      } else if (account.treatment !== "ahead" || channel.isNeverAhead) {
        demand(account.isFresh, `'${signal}' is given without a real one`);
      }
      if (account.treatment === "paired" || account.isFresh) account.delivered += channel.emptying;
      account.isFresh = false;
    }

    if (
      event.target.stop === "declared" &&
      channels.some(({ isData, isNeverAhead }) => !isData && isNeverAhead)
    ) {
      const isEarly = this.accountsFrom(side).some(([{ isData }, { held }]) => isData && held.length > 0);
      demand(!isEarly || this.isWarned(`'${signal}' before`), `'${signal}' answers data that is still held`);
    }

    // What an agent has said before it got new data is no answer to that data.
    if (channels.some(({ isData }) => isData))
      for (const [{ from }, account] of this.accounts) if (from === side) account.isFresh = false;
  }

  pass(event) {
    const { side, signal, isBarred, target } = event;
    demand(!isBarred, `the data '${signal}' is lost or invented`);
    this.latch = latchAfter(this.rule, this.latch, event);
    demand(this.latch !== undefined, `'${signal}' breaks the rule`);
    this.places[side] = target;
    this.messages[side]++;
  }

  isWarned(phrase) {
    return this.warnings.some((message) => message.includes(phrase));
  }

  /** The accounts of what a side sends. */
  accountsFrom(side) {
    return [...this.accounts].filter(([{ from }]) => from === side);
  }

  /** What must happen from now on, each with a test of whether it has. */
  goals(servesEach) {
    const accounts = [...this.accounts];
    const data = accounts.filter(([{ isData }]) => isData);
    const earlier = new Map(accounts.map(([, account]) => [account, account.delivered]));
    const hasDelivered = ([, account]) => account.delivered > earlier.get(account);

    const drain = accounts.map(([{ name }, account]) => [
      `'${name}' is stuck in the converter`,
      () => account.held.length === 0 || account.delivered > earlier.get(account),
    ]);
    const move = this.messages.map((count, side) => [
      `${AGENTS[side]} is deadlocked`,
      () => this.messages[side] > count || isAtRest(this.places[side]),
    ]);
    const groups = servesEach ? data.map((entry) => [entry]) : [];
    const deliver = [data.length > 0 ? data : accounts, ...groups].map((group) => [
      `nothing of ${group.map(([{ name }]) => `'${name}'`).join(", ")} is delivered any more`,
      () => group.some(hasDelivered) || !group.some(([channel]) => isOpen(channel, this.places)),
    ]);
    return [...drain, ...move, ...deliver];
  }
}

/** One field of a message as so many units, in the order in which they travel. */
function piecesOf(value, { signal, field }, count, order) {
  const shape = shapeOf(signal);
  if (!shape?.[field]) return [0];

  const whole = field === "" ? value : value[Object.keys(shape).indexOf(field)];
  const base = 256 ** (shape[field] / count);
  const pieces = Array.from({ length: count }, (_, piece) => Math.floor(whole / base ** piece) % base);
  return order === "big" ? pieces.reverse() : pieces;
}
