// The positions of the game for a converter's rules: a decision, and what the rules have to remember there.
import type { Port } from "../../machine/machine.js";
import { isMessage, type ChartEvent } from "../../scenario/scenario.js";
import type { Span } from "../../text/source.js";
import type { Channel } from "../data/channels.js";
import { signalsIn, timeoutOf, type Decision, type Part, type Sign } from "../direction/decisions.js";
import { Lettering } from "../direction/letters.js";
import { Cutter, exchangeWith } from "../direction/parts.js";
import type { Plan } from "../plan.js";
import { portIn } from "../ports.js";
import type { Monitor } from "../views/game.js";
import { Orders, type Effort, type Task, type Turn } from "./orders.js";
import type { Route } from "./route.js";

export interface Position {
  readonly decision: number;
  /** Numbers the pairs of a monitor's state and the watched signals that were taken ahead. The first is 0. */
  readonly memory: number;
  readonly moves: Move[];
}

export interface Move {
  /**
   * The converter has to put up with a `forced` move, needs one of its `own`, and makes a `spare` one only where it
   * does no harm.
   */
  readonly kind: "forced" | "own" | "spare";
  /** The watched messages that pass, in order. */
  readonly turns: readonly Turn[];
  /** Or the rule that the last of the turns breaks. */
  readonly target: Position | Span;
}

/** A watched signal that waits for its thread, after so many others of its agent. */
interface Waiting {
  readonly port: Port;
  readonly behind: number;
}

interface Memory {
  readonly state: number;
  readonly waiting: readonly Waiting[];
}

export function isPosition(target: Move["target"]): target is Position {
  return "moves" in target;
}

export function turnOf(event: ChartEvent, plan: Plan, { watched }: Monitor): Turn | undefined {
  if (!isMessage(event)) return undefined;
  const port = portIn(plan, event);
  return watched.has(port) ? { event, port } : undefined;
}

export class Arena {
  /** All that can be reached, from the first. */
  readonly positions: Position[] = [];

  private readonly known = new Map<string, Position>();
  private readonly memories: Memory[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly orders = new Map<string, Orders>();
  /** By decision: what the channels hold, which is nothing between whole nodes. */
  private readonly held = new Map<number, ReadonlyMap<Channel, number>>([[0, new Map()]]);
  private readonly cutter: Cutter;
  private readonly columns: ReadonlyMap<Port, number>;

  constructor(
    private readonly plan: Plan,
    private readonly route: Route,
    private readonly monitor: Monitor,
    private readonly effort: Effort,
  ) {
    this.cutter = new Cutter(new Lettering(plan));
    this.columns = new Map(Array.from(monitor.watched, (port, column) => [port, column]));
    this.positionOf(0, { state: 0, waiting: [] }, 0);
    for (const position of this.positions)
      for (const move of this.movesFrom(position)) position.moves.push(move);
  }

  private movesFrom({ decision: from, memory: number }: Position): Move[] {
    const [decision, memory] = [this.route.decisions[from]!, this.memories[number]!];
    const move = (kind: Move["kind"], next: number): Move => ({
      kind,
      turns: [],
      target: this.positionOf(next, memory, from),
    });
    if (decision.kind === "end") return [];
    if (decision.kind === "enter") return this.entering(decision, from, memory);

    const heard = decision.rules.filter(({ signs }) => signs.every((sign) => this.mayHaveCome(sign, memory)));
    if (decision.kind === "listen") {
      const isSettled = heard.some(({ signs }) => signs.every((sign) => this.turnOf(sign.event)));
      const takes = isSettled ? [] : this.takingAhead("forced", from, memory);
      return [...heard.map(({ next }) => move("forced", next)), ...takes];
    }

    const resort = this.route.resorts.get(from);
    return [
      ...heard.filter(timeoutOf).map(({ next }) => move("forced", next)),
      ...Array.from(decision.options.values(), (next) =>
        move(awaitsSign(this.route.decisions[next]!) ? "spare" : "own", next),
      ),
      ...(resort === undefined ? [] : [move("own", resort)]),
      ...this.takingAhead("spare", from, memory),
    ];
  }

  /** Nothing is known of signals that are not watched, except that one place holds one signal. */
  private mayHaveCome({ agent, event, behind }: Sign, { waiting }: Memory): boolean {
    if (event.kind !== "send") return true;
    return (
      waiting.find((one) => one.port.from === agent && one.behind === behind)?.port ===
      this.turnOf(event)?.port
    );
  }

  private takingAhead(kind: Move["kind"], from: number, { state, waiting }: Memory): Move[] {
    const moves = new Map<Port, Move>();
    for (const { agent, event, behind } of signalsIn(this.route.decisions[from]!)) {
      const turn = this.turnOf(event);
      if (turn === undefined || waiting.some((one) => one.port.from === agent && one.behind >= behind))
        continue;

      const next = this.monitor.after(state, turn.port);
      const more = [...waiting, { port: turn.port, behind }];
      const target =
        typeof next === "number" ? this.positionOf(from, { state: next, waiting: more }, from) : next;
      moves.set(turn.port, { kind, turns: [turn], target });
    }
    return [...moves.values()];
  }

  private entering(
    { part, next }: Decision & { readonly kind: "enter" },
    from: number,
    memory: Memory,
  ): Move[] {
    const passed = new Set<ChartEvent>();
    const waiting: Waiting[] = [];
    for (const { port, behind } of memory.waiting) {
      const sends = this.eventsOf(part, port.from).filter(({ kind }) => kind === "send");
      const event = sends[behind];
      // No agent that keeps to the scenario sends one signal, and is then asked for another.
      if (event && this.turnOf(event)?.port !== port) return [];
      if (event) passed.add(event);
      else waiting.push({ port, behind: behind - sends.length });
    }

    const key = `${from} ${Array.from(passed, ({ span }) => span.start).join()}`;
    if (!this.orders.has(key)) {
      const threads = Array.from(part.lifelines.keys(), (agent) => this.tasksOf(part, agent, passed));
      const held = new Map(this.held.get(from));
      this.orders.set(key, new Orders(threads, held, this.plan.depths));
      for (const { exchange } of threads.flat()) if (exchange) exchangeWith(held, exchange);
      this.held.set(next, new Map([...held].filter(([, count]) => count > 0)));
    }

    return this.orders
      .get(key)!
      .from(memory.state, this.monitor, this.effort)
      .map(({ turns, outcome }) => ({
        kind: "own",
        turns,
        target:
          typeof outcome === "number" ? this.positionOf(next, { state: outcome, waiting }, from) : outcome,
      }));
  }

  private eventsOf({ lifelines }: Part, agent: string): ChartEvent[] {
    return (lifelines.get(agent) ?? []).map(
      ([slot]) => this.plan.nodes[slot!.node]!.lifelines.get(agent)![slot!.position]!,
    );
  }

  private tasksOf(part: Part, agent: string, passed: ReadonlySet<ChartEvent>): Task[] {
    const slots = part.lifelines.get(agent)!;
    const number = this.plan.scenario.agents.indexOf(agent);
    return this.eventsOf(part, agent).flatMap((event, k) => {
      const { exchanges, closing } = this.cutter.dutyAt(slots[k]![0]!, number);
      const turn = passed.has(event) ? undefined : this.turnOf(event);
      const own = exchanges.length > closing.length ? exchanges[0] : undefined;
      const confirmations = closing.map((exchange) => ({ turn: undefined, exchange }));
      return turn || own ? [{ turn, exchange: own }, ...confirmations] : confirmations;
    });
  }

  private turnOf(event: ChartEvent): Turn | undefined {
    return turnOf(event, this.plan, this.monitor);
  }

  private positionOf(decision: number, memory: Memory, from: number): Position {
    const waiting = memory.waiting.map(({ port, behind }) => `${this.columns.get(port)}@${behind}`);
    const contents = `${memory.state} ${waiting.sort().join()}`;
    if (!this.numbers.has(contents)) this.numbers.set(contents, this.memories.push(memory) - 1);

    const key = `${decision} ${contents}`;
    if (!this.known.has(key)) {
      this.effort.spend(1);
      this.known.set(key, { decision, memory: this.numbers.get(contents)!, moves: [] });
      this.positions.push(this.known.get(key)!);
      if (!this.held.has(decision)) this.held.set(decision, this.held.get(from)!);
    }
    return this.known.get(key)!;
  }
}

/** Of the options of a choice, those that are not the converter's own wait for an agent's sign. */
export function awaitsSign(option: Decision): boolean {
  return option.kind === "listen" && option.chosen !== undefined;
}
