// Follows a policy from the start, through everything that the agents may do.
import { Overflow } from "../../../synthesis/size-limit.js";
import { Tuples } from "../../../synthesis/storage/tuples.js";
import { enforce } from "../../../text/limits.js";
import type { Step } from "./board.js";
import { meets, type Goal } from "./goals.js";
import { GraphBuilder, type Graph } from "./graph.js";
import { batchesAfter, blankMemory, decode, encode, type Memory } from "./memory.js";
import { Preferences, type Offer } from "./preferences.js";
import type { Atlas } from "./tolls.js";

export interface Policy {
  /** It remembers the order in which the units of different channels came. */
  readonly keepsOrder: boolean;
  /** Agents and channels take turns, where otherwise the first always wins. */
  readonly takesTurns: boolean;
  /** It takes nothing new for an agent that is busy, which would then never be free to begin something itself. */
  readonly isPatient: boolean;
  /** The goals that the preferences would lose, each with the positions in which its route is followed instead. */
  readonly repairs: ReadonlyMap<Goal, ReadonlySet<number>>;
}

/** A strategy whose nodes are positions with a memory. A node's edges are its turns. */
export interface Conduct extends Graph {
  /** 1 for the edges that are taken only if the user says so. */
  readonly optional: Uint8Array;
  position(node: number): number;
}

/** Undefined if it has more than `most` nodes. */
export function conductOf(atlas: Atlas, policy: Policy, most: number): Conduct | undefined {
  try {
    return new Unfolding(atlas, policy).run(most);
  } catch (error) {
    if (error instanceof Overflow) return undefined;
    throw error;
  }
}

export function optionalEdges(graph: Graph): Uint8Array {
  return Uint8Array.from(graph.sources, (source, edge) =>
    Number(!graph.step(edge)!.isSend && edge > graph.firstEdge[source]!),
  );
}

class Unfolding {
  private readonly preferences: Preferences;
  /** The repaired goals that are pursued one after another. Data is flushed whenever its sender has stopped. */
  private readonly duties: readonly Goal[];
  private readonly flushes: readonly Goal[];

  constructor(
    private readonly atlas: Atlas,
    private readonly policy: Policy,
  ) {
    const repaired = atlas.solution.goals.filter((goal) => policy.repairs.has(goal));
    this.preferences = new Preferences(atlas, policy.keepsOrder);
    this.duties = repaired.filter(({ kind }) => kind !== "flush");
    this.flushes = repaired.filter(({ kind }) => kind === "flush");
  }

  run(most: number): Conduct {
    const { board, solution } = this.atlas;
    const { arena } = solution;
    const nodes = new Tuples(most);
    const edges = new GraphBuilder(board.steps);

    nodes.numberOf(encode(0, { ...blankMemory(board), duty: this.openDuty(0, 0) }));
    for (let node = 0; node < nodes.size; node++) {
      if (node % 256 === 0) enforce(board.watch);
      const position = nodes.item(node, 0);
      const memory = decode(board, nodes.get(node));
      const offer = this.offer(position, memory);
      const turns = offer ? this.choices(offer.edge) : this.sends(position, memory);
      const isContested =
        offer?.isContested ?? new Set(turns.map((edge) => this.atlas.step(edge).agent)).size > 1;
      for (const edge of turns) {
        const code = encode(arena.targets[edge]!, this.remember(memory, { ...offer, edge, isContested }));
        edges.add(node, arena.step(edge), nodes.numberOf(code));
      }
    }

    const position = (node: number): number => nodes.item(node, 0);
    const graph = edges.finish(nodes.size, (node, cell) => arena.cell(position(node), cell));
    return { ...graph, optional: optionalEdges(graph), position };
  }

  private offer(position: number, memory: Memory): Offer | undefined {
    const goal = [...this.flushes, ...this.duties.slice(memory.duty, memory.duty + 1)].find((goal) =>
      this.policy.repairs.get(goal)!.has(position),
    );
    if (goal === undefined) return this.preferences.offer(position, memory);

    const edge = this.atlas.toGoal(goal).firstSteps(position)[0]!;
    return this.atlas.step(edge).isSend ? undefined : { edge };
  }

  private choices(usual: number): number[] {
    const { verdicts, final } = this.atlas.manners;
    const step = this.atlas.step(usual);
    if (!verdicts.has(step)) return [usual];

    const others = this.preferences.winningEdges(this.atlas.solution.arena.sources[usual]!).filter((edge) => {
      const other = this.atlas.step(edge);
      const isRival = edge !== usual && other.agent === step.agent && verdicts.has(other);
      return isRival && !final.has(other) && !this.atlas.isUnasked(edge) && !this.atlas.isHasty(edge);
    });
    return [usual, ...others];
  }

  private sends(position: number, { queue }: Memory): number[] {
    const sends = this.preferences.winningEdges(position).filter((edge) => this.atlas.step(edge).isSend);
    const steps = sends.map((edge) => this.atlas.step(edge));
    const isPatient =
      this.policy.isPatient && ![...this.policy.repairs.values()].some((own) => own.has(position));
    const heard = queue.filter((agent) => !isPatient || !this.crowds(agent, steps));
    return heard.flatMap((agent) => sends.filter((_, index) => steps[index]!.agent === agent));
  }

  /** Whether the agent would begin something for another that is about to answer. */
  private crowds(agent: number, sends: readonly Step[]): boolean {
    const { board, manners } = this.atlas;
    const isHome = ({ agent, place }: Step): boolean => manners.homes[agent]!.has(place);
    const isBusy = (other: number): boolean => sends.some((step) => step.agent === other && !isHome(step));
    return sends.some(
      (step) =>
        step.agent === agent &&
        isHome(step) &&
        step.shares.some(({ channel }) => isBusy(board.lanes[channel]!.receiver)),
    );
  }

  private remember(memory: Memory, { edge, favourite, isContested }: Offer): Memory {
    const { atlas, policy, duties } = this;
    const { arena } = atlas.solution;
    const step = atlas.step(edge);
    const target = arena.targets[edge]!;
    const isDone = duties.length > 0 && meets(duties[memory.duty]!, arena, edge);
    return {
      batches: policy.keepsOrder ? batchesAfter(atlas, memory.batches, edge) : [],
      queue:
        policy.takesTurns && isContested
          ? [...memory.queue.filter((agent) => agent !== step.agent), step.agent]
          : memory.queue,
      favourites: policy.takesTurns
        ? this.favouritesAfter(memory.favourites, edge, favourite)
        : memory.favourites,
      duty: this.openDuty(memory.duty + Number(isDone), target),
    };
  }

  /** A channel keeps its turn with an agent until the agent fills it, or answers in a way that does not help it. */
  private favouritesAfter(
    favourites: readonly number[],
    edge: number,
    chosen: number | undefined,
  ): readonly number[] {
    const { atlas } = this;
    const { sources, targets } = atlas.solution.arena;
    const { agent, isSend } = atlas.step(edge);
    if (chosen !== undefined) return favourites.with(agent, chosen);

    const channel = favourites[agent]!;
    if (!isSend || !atlas.manners.sought.includes(channel)) return favourites;

    const { distances } = atlas.toDelivery(channel);
    const [source, target] = [sources[edge]!, targets[edge]!];
    const isOver =
      atlas.held(target, channel) > atlas.held(source, channel) || distances[target]! > distances[source]!;
    return isOver ? favourites.with(agent, channel + 1) : favourites;
  }

  /** The first duty from this one on that is neither fulfilled nor out of reach. */
  private openDuty(first: number, position: number): number {
    const { duties } = this;
    for (let skipped = 0; skipped < duties.length; skipped++) {
      const duty = (first + skipped) % duties.length;
      const distance = this.atlas.toGoal(duties[duty]!).distances[position]!;
      if (distance > 0 && distance < Infinity) return duty;
    }
    return 0;
  }
}
