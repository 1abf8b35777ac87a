// Minimum-cost flow without capacities, by successive shortest paths. Its arrays are reused between problems.
import { addProduct, exact } from "./exact.js";
import { Waiting } from "./waiting.js";

const NONE = -1;

export class FlowNetwork {
  private nodes = 0;
  private readonly excess: number[] = [];
  private readonly potential: number[] = [];
  private readonly firstArc: number[] = [];

  // Arc 2k is the k-th that was added, and arc 2k + 1 takes its flow back.
  private arcs = 0;
  private readonly head: number[] = [];
  private readonly price: number[] = [];
  private readonly room: number[] = [];
  private readonly nextArc: number[] = [];

  // One search, and the nearest node in demand that it has reached.
  private readonly distance: number[] = [];
  private readonly arrivedBy: number[] = [];
  private readonly reached: number[] = [];
  private reachedCount = 0;
  private readonly frontier = new Waiting();
  private sink = NONE;
  private sinkDistance = Infinity;

  clear(): void {
    this.nodes = 0;
    this.arcs = 0;
  }

  /** Nodes count from 0. A negative supply is a demand. */
  addNode(supply: number): void {
    const node = this.nodes++;
    this.excess[node] = supply;
    this.potential[node] = 0;
    this.firstArc[node] = NONE;
    this.distance[node] = Infinity;
    this.arrivedBy[node] = NONE;
  }

  addArc(from: number, to: number, price: number): void {
    this.link(from, to, price, Infinity);
    this.link(to, from, -price, 0);
  }

  /** Meets every demand at least cost; false if that cannot be done. Needs balanced supplies and no negative cycle. */
  route(): boolean {
    this.findPotentials();

    // Every second node, then every fourth, and so on: along a run, each search would cover all that lies behind it.
    for (let stride = 1; stride <= this.nodes; stride *= 2) {
      for (let source = stride - 1; source < this.nodes; source += 2 * stride) {
        while (this.excess[source]! > 0) {
          const sink = this.nearestDemand(source);
          if (sink === NONE) return false;
          this.augment(source, sink);
        }
      }
    }
    return true;
  }

  /** The flow on an arc, counting arcs in the order in which they were added. */
  flowOn(index: number): number {
    return this.room[2 * index + 1]!;
  }

  cost(): number {
    let total = 0;
    for (let arc = 0; arc < this.arcs; arc += 2)
      total = addProduct(total, this.room[arc + 1]!, this.price[arc]!);
    return total;
  }

  private link(from: number, to: number, price: number, room: number): void {
    const arc = this.arcs++;
    this.head[arc] = to;
    this.price[arc] = price;
    this.room[arc] = room;
    this.nextArc[arc] = this.firstArc[from]!;
    this.firstArc[from] = arc;
  }

  /**
   * Bellman and Ford. Leaves no arc with a negative reduced price. The rounds go back and forth, since the arcs of a long
   * run come in the order of time, and a round against that order would move a bound by one step only.
   */
  private findPotentials(): void {
    const { head, price, potential } = this;
    for (let round = 0, changed = true; changed; round++) {
      if (round > this.nodes) throw new Error("a linear program over differences has no solution");

      changed = false;
      for (let k = 0; k < this.arcs; k += 2) {
        const arc = round % 2 === 0 ? k : this.arcs - 2 - k;
        const most = potential[head[arc]!]! + price[arc]!;
        if (potential[head[arc + 1]!]! <= most) continue;
        potential[head[arc + 1]!] = most;
        changed = true;
      }
    }
  }

  /** Dijkstra, up to the nearest node in demand. Leaves the reduced prices zero along the path to it. */
  private nearestDemand(source: number): number {
    const { distance, reached, potential, frontier } = this;
    distance[source] = 0;
    reached[0] = source;
    this.reachedCount = 1;
    this.sink = NONE;
    this.sinkDistance = Infinity;

    frontier.clear();
    frontier.push(source, 0, 0);
    while (frontier.lowestBound < this.sinkDistance) {
      const length = frontier.lowestBound;
      const node = frontier.pop();
      if (length === distance[node]) this.relaxFrom(node);
    }

    const { sink, sinkDistance } = this;
    for (let k = 0; k < this.reachedCount && sink !== NONE; k++) {
      potential[reached[k]!]! += Math.max(0, sinkDistance - distance[reached[k]!]!);
      distance[reached[k]!] = Infinity;
    }
    return sink;
  }

  private relaxFrom(node: number): void {
    const { distance, potential } = this;
    for (let arc = this.firstArc[node]!; arc !== NONE; arc = this.nextArc[arc]!) {
      if (this.room[arc] === 0) continue;
      const next = this.head[arc]!;
      const length = distance[node]! + this.price[arc]! - potential[node]! + potential[next]!;
      if (length >= distance[next]! || length >= this.sinkDistance) continue;

      if (distance[next] === Infinity) this.reached[this.reachedCount++] = next;
      distance[next] = length;
      this.arrivedBy[next] = arc;
      // Of nodes that are as near, the first to be reached goes first, which keeps the search close to its source.
      if (this.excess[next]! >= 0) this.frontier.push(next, length, -this.reachedCount);
      else {
        this.sink = next;
        this.sinkDistance = length;
      }
    }
  }

  private augment(source: number, sink: number): void {
    const { head, room, arrivedBy, excess } = this;
    let amount = Math.min(excess[source]!, -excess[sink]!);
    for (let node = sink; node !== source; node = head[arrivedBy[node]! ^ 1]!) {
      amount = Math.min(amount, room[arrivedBy[node]!]!);
    }

    for (let node = sink; node !== source; node = head[arrivedBy[node]! ^ 1]!) {
      const arc = arrivedBy[node]!;
      room[arc]! -= amount;
      if (arc % 2 === 0) room[arc + 1] = exact(room[arc + 1]! + amount);
    }
    excess[source]! -= amount;
    excess[sink]! += amount;
  }
}
