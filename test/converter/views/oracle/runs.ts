// Runs a converter in the interpreter between agents that walk their own graphs, with random choices, delays and refusals.
import { Interpreter } from "../../../../src/machine/interpreter.js";
import { pick } from "../../../../src/machine/random.js";
import { NONE } from "../../../../src/machine/types.js";
import { closure } from "./graphs.js";
import { AGENTS, shapeOf } from "./pairs.js";
import { demand, Referee } from "./referee.js";

/** The turns after which something that has not happened never will. Only a failing run takes them all. */
const PATIENCE = 20_000;
const LONGEST_STREAK = 20;

/** Throws at the first fault, with the last messages. Otherwise it answers with the units of data that were delivered. */
export function runOnce(meaning, claims, servesEach, random) {
  const run = new Run(meaning, claims, random);
  try {
    for (let round = 0; round < 3; round++) {
      run.wander(random(60));
      run.reach(run.referee.goals(servesEach));
      run.wander(random(10));
      run.stopOne();
      run.hurry(run.referee.goals(servesEach));
    }
  } catch (error) {
    throw new Error(`${error.message}, after: ${run.log.slice(-30).join(" ")}`, { cause: error });
  }
  return [...run.referee.accounts].reduce(
    (sum, [{ isData }, { delivered }]) => sum + (isData ? delivered : 0),
    0,
  );
}

class Run {
  log = [];
  gifts = 0;
  /** What each side is trying to send. It keeps to that until it is taken, or until it is given something. */
  intents = [undefined, undefined];
  lastSent = new Map();

  constructor(meaning, claims, random) {
    this.machine = claims.machine;
    this.random = random;
    this.referee = new Referee(meaning, claims);
    this.interpreter = new Interpreter(this.machine, {
      now: () => 0n,
      send: (port, value) => this.accepts(port, value),
      call: (_, [, usual]) => this.choice(usual),
    });
  }

  /** Each side has its own pace of sending and of accepting, in eighths. */
  wander(turns) {
    const pace = () => pick([1, 4, 7], this.random);
    this.paces = AGENTS.map(() => ({ sending: pace(), accepting: pace() }));
    this.isWhimsical = true;
    for (let turn = 0; turn < turns; turn++) {
      this.turn();
      this.inspect();
    }
    this.isWhimsical = false;
    this.paces = AGENTS.map(() => ({ sending: 4, accepting: 5 }));
  }

  /**
   * Luck in timing must not be needed: the goals are also reached if nobody ever pauses. Of two messages that wait,
   * the machine then takes the one that it tries first, as generated code does.
   */
  hurry(goals) {
    this.paces = AGENTS.map(() => ({ sending: 8, accepting: 8 }));
    const isEnabled = ({ guard, trigger }) =>
      trigger?.kind === "receive" && (!guard || this.interpreter.answer({ holds: guard }));
    this.reach(goals, () => {
      this.interpreter.step();
      const first = this.interpreter.current[0].transitions?.find(isEnabled);
      if (first) this.speak(AGENTS.indexOf(first.trigger.port.from));
    });
  }

  reach(goals, turn = () => this.turn()) {
    this.pending = goals;
    this.inspect();
    for (let turns = 0; turns < PATIENCE && this.pending.length > 0; turns++) {
      turn();
      this.inspect();
    }
    demand(this.pending.length === 0, this.pending[0]?.[0]);
  }

  /** An agent that is at an `end` says no more while it is at one, and what it has sent must arrive even so. */
  stopOne() {
    const side = this.random(2);
    if (this.referee.places[side].stop !== "declared") return;

    this.quiet = side;
    this.intents[side] = undefined;
    const data = this.referee.accountsFrom(side).filter(([{ isData }]) => isData);
    this.reach(
      data.map(([{ name }, account]) => {
        const due = account.delivered + account.held.length;
        return [`'${name}' is not delivered once ${AGENTS[side]} stops`, () => account.delivered >= due];
      }),
    );
    this.quiet = undefined;
  }

  turn() {
    const side = this.random(3);
    if (side === 2) this.interpreter.step();
    else if (this.random(16) === 0) this.trespass(side);
    else if (this.random(8) < this.paces[side].sending) this.speak(side);
  }

  speak(side) {
    const { stop, events } = this.referee.places[side];
    const choices = events.filter(({ sends }) => sends);
    if (choices.length === 0 || (this.quiet === side && stop === "declared")) return;

    const { event, value } = (this.intents[side] ??= this.intent(pick(choices, this.random)));
    const port = this.inputsOf(side).find(({ signal }) => signal === event.signal);
    if (!this.offer(side, port, value)) return;

    this.log.push(`${AGENTS[side]}!${event.signal}`);
    this.intents[side] = undefined;
    this.lastSent.set(`${side} ${event.signal}`, value);
    this.referee.taken(event, value);
  }

  intent(event) {
    if (event.again) return { event, value: this.lastSent.get(`${event.side} ${event.signal}`) };

    const shape = shapeOf(event.signal) ?? { "": 0 };
    const fields = Object.values(shape).map((bytes) => (bytes > 0 ? this.random(256 ** bytes) : undefined));
    return { event, value: "" in shape ? fields[0] : fields };
  }

  /** A signal that the view does not allow here must not be taken. */
  trespass(side) {
    const port = this.inputsOf(side).find(({ signal }) => !this.eventAt(side, true, signal));
    if (port) demand(!this.offer(side, port, undefined), `'${port.signal}' is taken out of order`);
  }

  /** While it offers something, an agent accepts nothing. */
  offer(side, port, value) {
    this.speaker = side;
    const isTaken = this.interpreter.offer(port, value);
    this.speaker = undefined;
    return isTaken;
  }

  accepts({ to, signal }, value) {
    const side = AGENTS.indexOf(to);
    const event = this.eventAt(side, false, signal);
    demand(event, `${to} is given '${signal}', which its view forbids here`);
    this.inspect();
    if (this.speaker === side || this.random(8) >= this.paces[side].accepting) return false;

    // A converter may give signals without end, and its step must return even so.
    if (++this.gifts % LONGEST_STREAK === 0) return false;

    this.log.push(`${to}?${signal}`);
    this.intents[side] = undefined;
    this.referee.given(event, value);
    return true;
  }

  /** Any answer to the hook is safe, but the goals are promised for the usual one. */
  choice(usual) {
    return this.isWhimsical ? pick([NONE, ...this.interpreter.current[0].cases.keys()], this.random) : usual;
  }

  /** Strikes out the goals that are reached, and compares what the machine says of each peer with the truth. */
  inspect() {
    this.pending &&= this.pending.filter(([, isReached]) => !isReached());
    const [{ allows, failed }] = this.interpreter.current;
    demand(!failed, "the machine has failed");

    AGENTS.forEach((agent, side) => {
      const { stop } = this.referee.places[side];
      const [least, most] = allowanceAt(this.referee.places[side]);
      const allowed = allows?.get(agent)?.map(({ signal }) => signal);
      demand(
        allowed &&
          new Set(allowed).size === allowed.length &&
          least.every((signal) => allowed.includes(signal)) &&
          allowed.every((signal) => most.includes(signal)),
        `'allows' is wrong for ${agent}`,
      );

      const { mayStop, delivered } = this.machine.peers.find(({ name }) => name === agent);
      demand(this.interpreter.answer(mayStop) === Number(stop !== "no"), `'${mayStop.name}' is wrong`);

      // A merged signal that waits is no unit, and may count either way.
      const accounts = this.referee.accountsFrom(side).map(([, account]) => account);
      const isTrue = this.interpreter.answer(delivered)
        ? accounts.every(({ held }) => held.length === 0)
        : accounts.some(({ held, isFresh }) => held.length > 0 || isFresh);
      demand(isTrue, `'${delivered.name}' is wrong`);
    });
  }

  eventAt(side, sends, signal) {
    return this.referee.places[side].events.find((event) => event.sends === sends && event.signal === signal);
  }

  inputsOf(side) {
    return this.machine.inputs.filter(({ from }) => from === AGENTS[side]);
  }
}

/**
 * The signals that must be allowed, and those that may. Where an agent can send, both are just its sends. Elsewhere a
 * send that only receives precede may come early, and must be let to if it begins a transaction.
 */
function allowanceAt(place) {
  const sendsOf = (places) =>
    places.flatMap(({ events }) => events.filter(({ sends }) => sends).map(({ signal }) => signal));
  const own = sendsOf([place]);
  if (own.length > 0) return [own, own];

  const ahead = [
    ...closure([place], ({ events }) => events.filter(({ sends }) => !sends).map(({ target }) => target)),
  ];
  return [sendsOf(ahead.filter(({ stop, number }) => stop === "declared" || number === 0)), sendsOf(ahead)];
}
