// The agendas through which the sequencer hands parts of the path to the threads, and the counts of who is still in them.
import {
  allOf,
  compare,
  literal,
  read,
  type Action,
  type Expression,
  type Queue,
  type Transition,
  type Variable,
} from "../machine/machine.js";
import { scalar, smallestUnsigned, type Enumeration } from "../machine/types.js";
import type { Part } from "./direction/decisions.js";
import type { Wiring } from "./wiring.js";

export class Agendas {
  /** Those in which anything happens. */
  readonly parts: readonly Part[];
  /** The nodes' own names, unless some are cut. */
  readonly names: Enumeration;
  /** For each agent, the parts that have been entered and that its thread has yet to leave. */
  readonly queues = new Map<string, Queue>();
  /** For each part, how many threads have yet to leave it. */
  readonly activity = new Map<Part, Variable>();

  private readonly members = new Map<Part, number>();
  private readonly partsOfNodes: Part[][];

  constructor(parts: readonly Part[], { plan, nodeNames }: Wiring) {
    this.parts = parts.filter(({ lifelines }) => lifelines.size > 0);
    this.partsOfNodes = plan.nodes.map(() => []);
    const isCut = parts.some(({ isWhole }) => !isWhole);
    const note = "The nodes, and the parts of them that run before and after a delayed choice.";
    const members = this.parts.map(({ name }) => name);
    this.names = isCut ? { kind: "enumeration", name: "part", note, members } : nodeNames;

    this.parts.forEach((part, position) => {
      this.members.set(part, isCut ? position : part.nodes[0]!);
      for (const node of part.nodes) this.partsOfNodes[node]!.push(part);
      this.activity.set(part, {
        name: `active in ${part.name}`,
        type: scalar(smallestUnsigned(part.lifelines.size)),
        note: `How many agents have yet to leave ${part.isWhole ? "node" : "the"} ${part.name}.`,
      });
    });

    // No part is active twice, so an agenda holds each of its agent's parts once at most.
    for (const agent of plan.scenario.agents) {
      const depth = this.parts.filter(({ lifelines }) => lifelines.has(agent)).length;
      const note = `The nodes that ${agent} has yet to leave, in order.`;
      if (depth > 0) this.queues.set(agent, { name: `${agent} agenda`, note, depth, type: this.names });
    }
  }

  member(part: Part): number {
    return this.members.get(part)!;
  }

  caughtUp(agent: string): Expression {
    return { kind: "empty", queue: this.queues.get(agent)! };
  }

  /** That no agent is in any of the nodes. */
  inactive(nodes: readonly number[], also: readonly Part[] = []): Expression[] {
    const parts = new Set([...also, ...nodes.flatMap((node) => this.partsOfNodes[node]!)]);
    return Array.from(parts, (part) => {
      const active = this.activity.get(part)!;
      return compare(read(active), "==", literal(active.type, 0));
    });
  }

  /** `begins` are the nodes of which it starts a new copy. */
  entering(part: Part, begins: readonly number[]): Omit<Transition, "target"> {
    const active = this.activity.get(part);
    if (active === undefined) return { actions: [] };

    const value = literal(this.names, this.member(part));
    return {
      guard: allOf(this.inactive(begins, [part])),
      actions: [
        { kind: "assign", variable: active, value: literal(active.type, part.lifelines.size) },
        ...Array.from(part.lifelines.keys(), (agent): Action => ({
          kind: "enqueue",
          queue: this.queues.get(agent)!,
          value,
        })),
      ],
    };
  }

  leaving(part: Part, agent: string): Action[] {
    return [
      { kind: "dequeue", queue: this.queues.get(agent)! },
      { kind: "count", variable: this.activity.get(part)!, by: -1 },
    ];
  }
}
