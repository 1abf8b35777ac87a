// Each agent's events as letters: two events are the same letter if the agent itself could not tell them apart.
import type { Port } from "../../machine/machine.js";
import { reachableNodes } from "../../scenario/graph.js";
import { isMessage, type ChartEvent } from "../../scenario/scenario.js";
import type { Plan } from "../plan.js";
import { portIn } from "../ports.js";

export interface Letter {
  readonly number: number;
  /** A position among the scenario's agents. */
  readonly agent: number;
  readonly kind: ChartEvent["kind"];
  /** The first that was met. */
  readonly event: ChartEvent;
}

export function isSignal({ kind }: Letter): boolean {
  return kind === "send" || kind === "receive";
}

/** Whether an agent whose timer has run out is still on its way to that timeout after this event. */
export function leadsUpTo({ event }: Letter, timeout: Letter): boolean {
  if (event.kind === "do") return true;
  return (
    (event.kind === "set" || event.kind === "reset") &&
    "name" in timeout.event &&
    event.name !== timeout.event.name
  );
}

/** The scenario as the search for a direction reads it. Everything is worked out on first use. */
export class Lettering {
  readonly agents: readonly number[];

  private readonly letters = new Map<Port | string, Letter>();
  private readonly words: Letter[][][] = [];
  private readonly sequels: number[][] = [];
  private readonly distinctSequels = new Map<string, number[]>();
  private readonly leading = new Map<string, ReadonlySet<number>>();
  private readonly predecessors: number[][];

  constructor(readonly plan: Plan) {
    const { agents, nodes } = plan.scenario;
    this.agents = [...agents.keys()];
    this.predecessors = nodes.map(() => []);
    nodes.forEach(({ successors }, node) => {
      for (const next of successors) this.predecessors[next]!.push(node);
    });
  }

  events(node: number, agent: number): readonly ChartEvent[] {
    return this.plan.nodes[node]!.lifelines.get(this.plan.scenario.agents[agent]!) ?? [];
  }

  word(node: number, agent: number): readonly Letter[] {
    const words = (this.words[node] ??= []);
    return (words[agent] ??= this.events(node, agent).map((event) => this.letterOf(agent, event)));
  }

  isEmpty(node: number): boolean {
    return this.plan.nodes[node]!.lifelines.size === 0;
  }

  successors(node: number): readonly number[] {
    return this.plan.scenario.nodes[node]!.successors;
  }

  /**
   * The nodes that may follow, looking through empty ones. An empty one is among them if nothing happens after it.
   * Equal lists are one object, so that a search passes a hub once.
   */
  sequel(node: number): readonly number[] {
    const known = this.sequels[node];
    if (known) return known;

    const lively = this.leadingTo("events", (other) => !this.isEmpty(other));
    const isPassed = (other: number): boolean => this.isEmpty(other) && lively.has(other);
    const found = new Set(lively.has(node) ? this.successors(node) : []);
    for (const next of found) if (isPassed(next)) for (const later of this.successors(next)) found.add(later);
    const sequel = [...found].filter((next) => !isPassed(next));
    const key = sequel.join();
    if (!this.distinctSequels.has(key)) this.distinctSequels.set(key, sequel);
    return (this.sequels[node] = this.distinctSequels.get(key)!);
  }

  /** Whether the agent has an event of one of these kinds on some path that follows the node. */
  mayCome(node: number, agent: number, kinds: readonly Letter["kind"][]): boolean {
    const leading = this.leadingTo(`${agent} ${kinds.join()}`, (other) =>
      this.events(other, agent).some(({ kind }) => kinds.includes(kind)),
    );
    return this.successors(node).some((next) => leading.has(next));
  }

  /** The nodes that have a property, or lead to one that has. */
  private leadingTo(property: string, has: (node: number) => boolean): ReadonlySet<number> {
    if (!this.leading.has(property)) {
      const seeds = [...this.plan.nodes.keys()].filter(has);
      const reached = reachableNodes(-1, (node) => this.predecessors[node] ?? seeds);
      this.leading.set(property, new Set(reached.keys()));
    }
    return this.leading.get(property)!;
  }

  letterOf(agent: number, event: ChartEvent): Letter {
    const key = isMessage(event)
      ? portIn(this.plan, event)
      : `${agent} ${event.kind} ${event.name} ${event.kind === "set" ? event.duration : ""}`;
    let letter = this.letters.get(key);
    if (letter === undefined) {
      letter = { number: this.letters.size, agent, kind: event.kind, event };
      this.letters.set(key, letter);
    }
    return letter;
  }
}
