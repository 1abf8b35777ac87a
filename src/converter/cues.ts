// Keeps data fresh: a made signal that draws data from one agent waits for the request of the agent who gets that data.
//
// Cues are placed once the decisions are known, so they never keep two nodes from having a common beginning.
import type { Action, Port, Queue } from "../machine/machine.js";
import { isMessage, type ChartEvent, type MessageEvent } from "../scenario/scenario.js";
import type { Problem } from "../text/diagnostics.js";
import type { Channel } from "./data/channels.js";
import { demandsOf, type Demand } from "./demands.js";
import { signalsIn, type Part, type Slot } from "./direction/decisions.js";
import type { Direction } from "./direction/direction.js";
import type { PlannedNode } from "./plan.js";
import type { Stage } from "./stages.js";
import { threadsOf, waitCycle } from "./waits.js";
import { portOf, type Wiring } from "./wiring.js";

/** The positions are those in the lifelines of a part. No part is active twice, so the queue is never full. */
interface Cue extends Demand {
  readonly pollAt: number;
  readonly requestAt: number;
  readonly queue: Queue;
}

/** Each is checked by a run of its part. */
const MOST_IN_PART = 256;
const MOST_WARNINGS = 50;

export class Cues {
  private readonly byPart = new Map<Part, Cue[]>();
  private readonly stale = new Map<MessageEvent, Problem>();
  /** Agents whose timers would run on while their polls wait. */
  private readonly hurried: Set<string>;
  /** The inputs by which the converter learns of nodes. Such a request has come when its node is entered. */
  private readonly signs: Set<Port>;
  private count = 0;

  constructor(
    parts: readonly Part[],
    direction: Direction,
    private readonly wiring: Wiring,
  ) {
    const { plan, paces } = wiring;
    this.hurried = new Set(paces?.keys());
    for (const { lifelines } of plan.nodes)
      for (const [agent, events] of lifelines)
        if (events.some(({ kind }) => kind === "reset")) this.hurried.add(agent);

    const signs = direction.kind === "told" ? [] : direction.decisions.flatMap(signalsIn);
    this.signs = new Set(signs.flatMap(({ event }) => (isMessage(event) ? portOf(event, wiring) : [])));

    const demands = demandsOf(plan);
    for (const part of parts) {
      for (const node of part.nodes) for (const demand of demands[node]!) this.place(demand, node, part);
    }
  }

  get queues(): Queue[] {
    return [...this.byPart.values()].flat().map(({ queue }) => queue);
  }

  get warnings(): Problem[] {
    return [...this.stale.values()].slice(0, MOST_WARNINGS);
  }

  /** The stages of an agent's event in a part, with the cues that it gives or waits for. */
  applied(stages: readonly Stage[], part: Part, agent: string, position: number): readonly Stage[] {
    const cues = this.byPart.get(part) ?? [];
    const awaited = cues.find(({ poll, pollAt }) => poll.to === agent && pollAt === position);
    if (awaited) return [awaiting(awaited), ...stages];

    const given = cues
      .filter(({ request, requestAt }) => request.from === agent && requestAt === position)
      .map(({ queue }): Action => ({ kind: "enqueue", queue, value: undefined }));
    if (given.length === 0) return stages;

    const exits = stages[0]!.exits.map((exit) => ({ ...exit, actions: [...exit.actions, ...given] }));
    return stages.with(0, { ...stages[0]!, exits });
  }

  private place(demand: Demand, node: number, part: Part): void {
    const { poll, request, data } = demand;
    const { lifelines } = this.wiring.plan.nodes[node]!;
    const positionOf = (agent: string, event: ChartEvent): number => {
      const isIt = (slot: Slot): boolean =>
        slot.node === node && lifelines.get(agent)![slot.position] === event;
      return part.lifelines.get(agent)?.findIndex((slots) => slots.some(isIt)) ?? -1;
    };
    const [pollAt, requestAt] = [positionOf(poll.to, poll), positionOf(request.from, request)];
    const placed = this.byPart.get(part) ?? [];
    if (pollAt < 0 || placed.some((cue) => cue.poll.to === poll.to && cue.pollAt === pollAt)) return;

    const name = `${poll.signal} for ${poll.to} due ${this.count + 1}`;
    const note = `In ${part.name}, ${request.from} has sent '${request.signal}', and '${poll.signal}' is yet to be made.`;
    const cues = [
      ...placed,
      { ...demand, pollAt, requestAt, queue: { name, note, depth: 1, type: undefined } },
    ];
    const obstacle = this.obstacleTo(cues, part);
    if (obstacle === undefined) {
      this.byPart.set(part, cues);
      this.count++;
    } else if (!this.signs.has(portOf(request, this.wiring))) {
      this.stale.set(poll, {
        span: poll.span,
        message: `'${poll.signal}' may be made before ${request.from} has sent '${request.signal}', so '${data}' may be older than its request`,
        hint: obstacle,
      });
    }
  }

  /** Why the last of the cues cannot join the others. */
  private obstacleTo(cues: readonly Cue[], part: Part): string | undefined {
    const { plan } = this.wiring;
    const { poll, request, requestAt } = cues.at(-1)!;
    const remedy = `'map ${request.signal} -> ${poll.signal}' hands the request on instead`;
    if (plan.scenario.rules.length > 0) return `the rules decide when it is made; ${remedy}`;
    if (this.hurried.has(poll.to)) return `the timers of ${poll.to} would run on while it waited; ${remedy}`;
    if (cues.length > MOST_IN_PART) return `only ${MOST_IN_PART} signals of a node are held back; ${remedy}`;
    if (requestAt < 0) return "it is made before the converter knows the node";

    const isSafe = part.isWhole
      ? isFree(plan.nodes[part.nodes[0]!]!, cues, plan.depths)
      : this.waitsForNobody(part.lifelines.get(request.from)!.slice(0, requestAt + 1), request.from);
    return isSafe ? undefined : "to wait for it could be a deadlock";
  }

  /** What the channels hold when a cut part begins is not known here, so the request must depend on none. */
  private waitsForNobody(events: readonly (readonly Slot[])[], agent: string): boolean {
    return events.flat().every(({ node, position }) => {
      const { lifelines, shares } = this.wiring.plan.nodes[node]!;
      const event = lifelines.get(agent)![position]!;
      return event.kind !== "receive" && !shares.has(event);
    });
  }
}

function awaiting({ poll, request, queue }: Cue): Stage {
  return {
    name: `hold ${poll.signal}`,
    span: poll.span,
    note: `hold ${poll.signal} back until ${request.from} has sent ${request.signal}`,
    exits: [{ guard: { kind: "filled", queue }, actions: [{ kind: "dequeue", queue }] }],
  };
}

/** Whether the node gets through with the cues, and with no deeper buffers. */
function isFree(node: PlannedNode, cues: readonly Cue[], depths: ReadonlyMap<Channel, number>): boolean {
  const shares = new Map(node.shares);
  for (const { poll, request } of cues) {
    const ends = { from: request.from, to: poll.to, signal: poll.signal };
    const share = { channel: { ...ends, isData: false, type: undefined, isNeverAhead: true }, count: 1 };
    for (const event of [poll, request]) shares.set(event, [...(shares.get(event) ?? []), share]);
  }
  return !waitCycle(threadsOf({ ...node, shares }, node.ahead), (channel) => depths.get(channel) ?? 1);
}
