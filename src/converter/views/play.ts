// The test bench of a converter between views: seeded agents play against the interpreter, and the play is kept.
//
// Each send waits for the message before it, so that every target meets the agents' signals in one order.
import { evenPeriod, valuesText, type Step } from "../../machine/bench.js";
import { Interpreter, type Surroundings } from "../../machine/interpreter.js";
import type { Hook, Machine, Port } from "../../machine/machine.js";
import { pick, randomValue, type Random } from "../../machine/random.js";
import type { Value } from "../../machine/types.js";
import type { Origin } from "../agents.js";
import type { AgentBench } from "../bench.js";
import type { Endpoint } from "../data/channels.js";
import { leavesOf } from "../data/parts.js";
import { soleKey } from "../data/storage.js";
import type { Act, Actor } from "./actor.js";
import type { ProtocolEvent } from "./game.js";

/** A play goes on for at least so many messages, and then to where all may stop, but never past the second. */
const SHORTEST_PLAY = 60;
const LONGEST_PLAY = 600;

interface Player {
  readonly actor: Actor;
  readonly steps: Step[];
  /** How many nodes it has begun. */
  visits: number;
  /** The send that it has decided on, and that the converter has yet to take. */
  intent?: { readonly act: Act; readonly value: Value | undefined } | undefined;
}

export function playBench(
  machine: Machine,
  endpoints: readonly Endpoint[],
  actors: readonly Actor[],
  random: Random,
): AgentBench {
  return new Play(machine, endpoints, actors, random).run();
}

class Play implements Surroundings {
  private readonly interpreter: Interpreter;
  private readonly players: readonly Player[];
  private readonly calls: Step[] = [];
  private readonly origins = new Map<Step, Origin>();
  private readonly uses = new Map<ProtocolEvent, number>();
  private previous: Step | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly endpoints: readonly Endpoint[],
    actors: readonly Actor[],
    private readonly random: Random,
  ) {
    this.interpreter = new Interpreter(machine, this);
    this.players = actors.map((actor) => ({ actor, steps: [], visits: 0 }));
  }

  run(): AgentBench {
    this.settle();
    while (!this.isOver && this.shuffled().some((player) => this.offer(player))) this.settle();

    const clockPeriod = evenPeriod(this.machine.timeUnit);
    const scripts = this.players.map(({ actor, steps }) => ({ party: actor.agent, steps }));
    return {
      summary: "Each agent follows its own view, with seeded choices and values.",
      scripts: [{ party: "the hooks", steps: this.calls }, ...scripts].filter(
        ({ steps }) => steps.length > 0,
      ),
      clockPeriod,
      patience: clockPeriod * BigInt(2 + 2 * [...this.origins.keys()].filter(({ edge }) => edge).length),
      origins: this.origins,
    };
  }

  now(): bigint {
    return 0n;
  }

  send(port: Port, value: Value | undefined): boolean {
    if (this.origins.size >= LONGEST_PLAY) return false;

    const player = this.players.find(({ actor }) => actor.agent === port.to)!;
    const key = this.keyOf(port);
    const act = player.actor.receipt(port, key && (value as readonly Value[])[key.position!]);
    if (act === undefined) throw new Error(`the converter gives '${port.signal}' to ${port.to} out of turn`);
    this.perform(player, act, value);
    return true;
  }

  call(hook: Hook, values: readonly Value[]): Value | undefined {
    const answer = this.answerTo(hook, values);
    this.calls.push({ kind: "call", note: `the hook '${hook.name}' is called`, hook, values, answer });
    return answer;
  }

  private answerTo({ answer }: Hook, values: readonly Value[]): Value | undefined {
    if (answer === undefined) return undefined;
    if (answer.fallback !== undefined) return values[answer.fallback];

    const { type } = answer;
    if (type.kind === "scalar") return randomValue(type.scalar, this.random);
    return type.kind === "bytes" || type.kind === "record" ? randomValue(type, this.random) : undefined;
  }

  private get isOver(): boolean {
    if (this.origins.size >= LONGEST_PLAY) return true;
    const facts = this.machine.peers.flatMap(({ mayStop, delivered }) => [mayStop, delivered]);
    return this.origins.size >= SHORTEST_PLAY && facts.every((fact) => this.interpreter.answer(fact) === 1);
  }

  private settle(): void {
    this.interpreter.step();
    while (this.interpreter.awaitsEdge && this.origins.size < LONGEST_PLAY) {
      this.interpreter.clock("posedge");
      this.interpreter.clock("negedge");
    }
  }

  private shuffled(): Player[] {
    const first = this.random(this.players.length);
    return [...this.players.slice(first), ...this.players.slice(0, first)];
  }

  private offer(player: Player): boolean {
    player.intent ??= this.decide(player);
    if (player.intent === undefined) return false;

    const { act, value } = player.intent;
    if (!this.interpreter.offer(act.event.port, value)) return false;
    if (this.previous) {
      const note = `${player.actor.agent} waits for its turn`;
      player.steps.push({ kind: "wait", note, after: this.previous, delay: 0n });
    }
    this.perform(player, act, value);
    return true;
  }

  /** It prefers what it has sent least, and does not end the conversation early. */
  private decide(player: Player): Player["intent"] {
    const isEnding = this.origins.size >= SHORTEST_PLAY;
    const sends = player.actor.sends(isEnding);
    const lasting = sends.filter(({ isFinal }) => !isFinal);
    const choices = lasting.length > 0 && !isEnding ? lasting : sends;
    if (choices.length === 0) return undefined;

    const [one, other] = [pick(choices, this.random), pick(choices, this.random)];
    const act = (this.uses.get(other.event) ?? 0) < (this.uses.get(one.event) ?? 0) ? other : one;
    const { port, again } = act.event;
    const last = act.last.get(port);
    if (again || port.carries === undefined) return { act, value: last };

    // A word that repeats the one before it would hide a loss or a duplicate.
    let value = randomValue(port.carries, this.random);
    while (valuesText([value]) === valuesText([last])) value = randomValue(port.carries, this.random);

    const key = this.keyOf(port);
    return {
      act,
      value: key ? (value as readonly Value[]).with(key.position!, act.key ?? soleKey(key.type)) : value,
    };
  }

  private keyOf(port: Port): ReturnType<typeof leavesOf>[number] | undefined {
    return leavesOf(this.endpoints.find((endpoint) => endpoint.port === port)!).find(({ isKey }) => isKey);
  }

  private perform(player: Player, act: Act, value: Value | undefined): void {
    const { event } = act;
    const { kind, port, edge, node, span, begins } = event;
    const { agent } = player.actor;
    if (begins) player.visits++;

    const deed =
      kind === "send" ? `sends ${port.signal} to ${port.to}` : `receives ${port.signal} from ${port.from}`;
    const step: Step = { kind, note: `${node}: ${agent} ${deed}`, edge, port, value };
    this.origins.set(step, { step: player.visits - 1, node, agent, event: { kind, ...port, span, edge } });
    this.uses.set(event, (this.uses.get(event) ?? 0) + 1);
    act.last.set(port, value);
    this.previous = step;

    player.steps.push(step);
    act.perform();
    player.intent = undefined;
  }
}
